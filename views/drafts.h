#pragma once

#include <memory>

#include "views/drawing.h"

namespace unmill {

/// A region before it has its place in the tree.
struct RegionDraft {
    std::vector<FaceId> faces;  ///< In ascending order.
    Nature nature = Nature::additive;
    RegionId region = {};
    RegionPlace place = {};
    std::optional<std::size_t> former = {};  ///< The same region in the last drawing, if it is untouched.
    std::string name = {};                   ///< Its id, less the view's name.
    std::unique_ptr<Feature> protrusion = {};
    std::vector<const Feature*> features = {};  ///< The recognition's, the main one first.

    const Feature* main() const;
    std::string_view type() const;
};

/// The faces and natures of the regions that a policy reads. A root that it gives comes first.
/// Throws Refusal if the reading does not fit the solid.
std::vector<RegionDraft> drafts_of(const Solid& solid, Reading reading, const std::string& policy);

RegionPlace place_of(const Evidence& part, const std::vector<FaceId>& faces);

void list_features(const Evidence& part, std::vector<RegionDraft>& drafts);

}  // namespace unmill
