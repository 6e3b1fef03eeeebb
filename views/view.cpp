#include "views/view.h"

#include "views/drawing.h"

namespace unmill {

View view_of(const Solid& solid, const Recognition& recognition, const ViewPolicy& policy) {
    return std::move(views_of(solid, recognition, {policy}).front());
}

std::vector<View> views_of(const Solid& solid, const Recognition& recognition,
                           const std::vector<ViewPolicy>& policies) {
    check_names(policies);
    const Relief relief = relief_of(solid);
    std::vector<View> views;
    for (const ViewPolicy& policy : policies) {
        ViewLedger ledger;
        draw(views.emplace_back(), ledger, {solid, relief, recognition}, policy);
    }
    return views;
}

}  // namespace unmill
