#include "views/conversion/editing/targets.h"

#include <fmt/format.h>

#include "brep/refusal.h"
#include "views/conversion/drafting/entries.h"

namespace unmill::conversion {

using design::Operation;
using design::Reference;

Target::Target(const std::string& text) : key(Reference::from(text)) {
    names_view = (key.item == "design" || key.item == "manufacturing") && !key.name.empty();
    const std::string view = key.item;
    if (names_view) key = Reference::from(key.name);
    const bool adds = key.item == "base" || key.item.starts_with("boss") || key.item.starts_with("rib") ||
                      key.item.starts_with("pad");
    reading = (names_view ? view == "design" : adds) ? Reading::design : Reading::manufacturing;
}

Reading reading_of(const std::vector<Operation>& operations) {
    const bool is_design = std::ranges::any_of(operations, [](const Operation& operation) {
        return Target(operation.target).reading == Reading::design;
    });
    return is_design ? Reading::design : Reading::manufacturing;
}

design::Model model_for(const Solid& solid, std::vector<Operation>& operations, const std::string& title) {
    const Reading reading = reading_of(operations);
    const Conversion conversion =
        convert(solid, {.reading = reading, .allows_partial = true, .finds_patterns = false, .title = title});
    std::vector<std::string> ids;
    for (const ModelFeature& feature : conversion.features)
        ids.push_back(feature.recognised_as.empty() ? feature.id : feature.recognised_as);
    for (Operation& operation : operations) {
        const Target target(operation.target);
        if (target.is_a_view_s() &&
            std::ranges::count(conversion.features, model_id(target.key.item), &ModelFeature::id) == 0)
            throw Refusal(RefusalKind::bad_request,
                          fmt::format("the {} view has no feature {} that can be edited; it has {}",
                                      name_of(reading), target.key.item, fmt::join(ids, ", ")));
        operation.target = model_id(target.key.item) + (target.key.name.empty() ? "" : "." + target.key.name);
    }
    return design::Model::parse(conversion.text);
}

}  // namespace unmill::conversion
