#pragma once

#include <optional>
#include <string>
#include <vector>

#include "views/policy.h"

namespace unmill {

/// A node of a view's region tree.
struct ViewRegion {
    std::string id;    ///< Such as "design.boss-1" or "manufacturing.blank"; unique across views.
    std::string type;  ///< That of its main feature; else the policy's root type, or "unexplained".
    Nature nature = Nature::additive;
    std::vector<FaceId> faces;          ///< In ascending order.
    std::vector<std::string> features;  ///< Ids, the main one first: the recognition's, or the view's own.
    std::optional<std::size_t> parent;  ///< An index into the view's regions, as the children are.
    std::vector<std::size_t> children;
    RegionId region;  ///< In the view's structure; none for a root without faces.
};

/// One reading of a part. Every face is in exactly one region.
struct View {
    std::string name;
    std::vector<ViewRegion> regions;  ///< Depth first: the root, and each region before its children.
    std::vector<Feature> features;    ///< The bosses and ribs, which are features of this view alone.
    RegionSolid structure;
};

/// `recognition` is that of `solid`. Throws Refusal if the policy's reading does not fit the solid.
View view_of(const Solid& solid, const Recognition& recognition, const ViewPolicy& policy);

/// One view for each policy, in their order. Throws Refusal if two have the same name.
std::vector<View> views_of(const Solid& solid, const Recognition& recognition,
                           const std::vector<ViewPolicy>& policies = {design_policy(),
                                                                      manufacturing_policy()});

}  // namespace unmill
