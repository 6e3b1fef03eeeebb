#pragma once

#include "brep/cells/origins.h"
#include "views/design/solving/evaluator.h"

namespace unmill::design {

/// The volume of one feature, in the model's coordinates.
struct Extent {
    Solid solid;
    SideArray<FaceId, std::vector<std::string>> names;  ///< Of each face; none, or several.
    Nature nature = Nature::additive;
};

using ExtentLookup = std::function<const Extent&(const std::string& id)>;

// These throw Refusal where the sizes give no solid.

Extent swept_extent(const Graph& graph, const std::string& id);
/// A blend is made on the extents of the features that it names, so no other feature can change it.
Extent blend_extent(const Graph& graph, const std::string& id, const ExtentLookup& extent_of);

/// The chosen cells of some extents, whose faces keep their names, with the nature of the first.
Extent combined(std::vector<Extent> extents, const std::function<bool(const Owners&)>& is_chosen);
inline Extent united(std::vector<Extent> extents) {
    return combined(std::move(extents), [](const Owners& /*owners*/) { return true; });
}

inline Vec3 vector_of(const DualTriple& triple) { return Vec3(values_of(triple).data()); }

}  // namespace unmill::design
