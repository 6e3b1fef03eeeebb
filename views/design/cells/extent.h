#pragma once

#include "brep/cells/origins.h"
#include "views/design/solving/evaluator.h"

namespace unmill::design {

/// The volume of one feature, in the model's coordinates.
struct Extent {
    Solid solid;
    SideArray<FaceId, std::vector<std::string>> names;  ///< Of each face; none, or several.
    Nature nature = Nature::additive;
    std::map<std::string, Solid> zones = {};  ///< The volumes beside it that must be void or material.
    Box watched = {};   ///< A change of the part in here concerns it, even where that misses `solid`.
    double length = 0;  ///< Of a feature whose reach decides that parameter.
    bool is_cancelled =
        false;  ///< It is left out of the part, since a conditional face is not on the boundary.
};

/// In millimetres: where a double's last digits reach the tolerance.
inline constexpr double farthest = 1e7;

using ExtentLookup = std::function<const Extent&(const std::string& id)>;

// These throw Refusal where the sizes give no solid.

Extent swept_extent(const Graph& graph, const std::string& id);
/// Any shape, with the sizes and the pose of a feature. `lead` is for its first sweep.
Extent extent_of_shape(const Evaluator& evaluator, const std::string& id, const Shape& shape,
                       double lead = 0);
/// With one of its shape's own blends.
Extent blended(Extent extent, const Evaluator& evaluator, const std::string& id, const EdgeBlend& blend);
/// A blend is made on the extents of the features that it names, so no other feature can change it.
Extent blend_extent(const Graph& graph, const std::string& id, const ExtentLookup& extent_of);

/// The chosen cells of some extents, whose faces keep their names, with the nature of the first.
Extent combined(std::vector<Extent> extents, const std::function<bool(const Owners&)>& is_chosen);
Extent without(Extent extent, Extent cutter);
inline Extent united(std::vector<Extent> extents) {
    return combined(std::move(extents), [](const Owners& /*owners*/) { return true; });
}

inline Vec3 vector_of(const DualTriple& triple) { return Vec3(values_of(triple).data()); }

}  // namespace unmill::design
