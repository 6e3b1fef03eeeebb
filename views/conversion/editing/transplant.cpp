#include "views/conversion/editing/transplant.h"

#include "brep/cells/boolean.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"

namespace unmill::conversion {

Solid transplanted(const Solid& part, const Solid& before, const Solid& after) {
    constexpr double slack = 1e-4;  // of the volume that changes
    Solid changed = part;
    for (const bool adds : {false, true}) {
        const Solid change = boolean(BooleanKind::cut, adds ? after : before, adds ? before : after).solid;
        if (change.all<Face>().size() == 0) continue;
        const Mass start = mass_of(changed), mass = mass_of(change);
        changed = boolean(adds ? BooleanKind::fuse : BooleanKind::cut, std::move(changed), change).solid;
        if (std::abs(mass_of(changed).volume - start.volume - (adds ? 1 : -1) * mass.volume) >
            slack * mass.volume + part.tolerance().length() * mass.area)
            throw Refusal(RefusalKind::unsupported, "the edit reaches faces that no feature model gives");
    }
    // A change that stopped short of the part's true boundary, or ran past it, has left faces of its own.
    const double gained = mass_of(changed).area - mass_of(part).area;
    const double expected = mass_of(after).area - mass_of(before).area;
    if (std::abs(gained - expected) >
        slack * std::abs(expected) + 10 * part.tolerance().length() * std::sqrt(mass_of(part).area))
        throw Refusal(RefusalKind::unsupported, "the edit reaches faces that no feature model gives");
    return changed;
}

}  // namespace unmill::conversion
