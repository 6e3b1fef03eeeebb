#include "brep/cells/boolean.h"

#include "brep/cells/cellular_union.h"

namespace unmill {

Combination boolean(BooleanKind kind, Solid first, Solid second) {
    std::vector<Solid> firsts, seconds;
    firsts.push_back(std::move(first));
    seconds.push_back(std::move(second));
    return boolean(kind, std::move(firsts), std::move(seconds));
}

Combination boolean(BooleanKind kind, std::vector<Solid> first, std::vector<Solid> second) {
    const OperandId first_of_second(first.size());
    std::ranges::move(second, std::back_inserter(first));
    double coarsest = 0;
    for (const Solid& solid : first) coarsest = std::max(coarsest, solid.tolerance().length());

    CellularUnion cells{Tolerance(coarsest)};
    for (Solid& solid : first) cells.add(std::move(solid));
    return cells.combine([&](const Owners& owners) {
        const bool in_first = owners.front() < first_of_second, in_second = owners.back() >= first_of_second;
        return kind == BooleanKind::fuse || (in_first && in_second == (kind == BooleanKind::common));
    });
}

}  // namespace unmill
