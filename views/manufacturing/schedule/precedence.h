#pragma once

#include "views/digraph.h"
#include "views/manufacturing/cuts/cuts.h"

namespace unmill::planning {

/// One cut must come after another.
struct Wait {
    std::size_t earlier = 0, later = 0;
    PrecedenceKind kind = PrecedenceKind::opening;

    auto operator<=>(const Wait&) const = default;
};

/// The two neighbours with which a chamfer shares most of its boundary, or those that a fillet is tangent to.
Faces blended_by(const Part& part, FaceId face, FeatureType type);

/// What the part's faces and its manufacturing tree ask for. It has no cycles.
std::vector<Wait> waits_of(const Brief& brief, const std::vector<Cut>& cuts);

/// For each wait, whether it is on a cycle of waits.
std::vector<bool> on_cycles(const std::vector<Wait>& waits);

/// Where cuts would wait for each other, as two holes can that each open into the other, the waits with the
/// weakest reason are dropped.
std::vector<Wait> without_cycles(std::vector<Wait> waits);

/// Such as "hole-1 opens in pocket-1".
std::string reason_for(const Wait& wait, const Recognition& recognition, const std::vector<Cut>& cuts);

}  // namespace unmill::planning
