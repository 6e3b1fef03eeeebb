#include "views/drafts.h"

#include <fmt/core.h>

#include "brep/refusal.h"
#include "regions/extent.h"
#include "views/rank.h"

namespace unmill {
namespace {

void check(const Solid& solid, const Reading& reading, const std::string& name) {
    const auto require = [&](bool condition, std::string_view flaw) {
        if (!condition)
            throw Refusal(RefusalKind::bad_request, fmt::format("The policy \"{}\" {}.", name, flaw));
    };
    const Partition& partition = reading.partition;
    require(partition.natures.size() >= solid.all<Face>().capacity() &&
                partition.joins.size() >= solid.all<Edge>().capacity(),
            "leaves out faces or edges");
    for (const EdgeId edge : solid.edges())
        require(!partition.joins[edge] || partition.natures[solid.face_of(forward(edge))] ==
                                              partition.natures[solid.face_across(forward(edge))],
                "joins an additive face to a subtractive one");
    if (!reading.root) return;
    for (const FaceId face : *reading.root)
        require(solid.all<Face>().contains(face) && partition.natures[face] == Nature::additive,
                "gives the root a face that is not an additive one");
}

/// Additive regions are shaped by these features. The others are the cuts that an additive region stands for.
bool shapes_the_outside(FeatureType type) {
    return type != FeatureType::hole && type != FeatureType::pocket && type != FeatureType::slot &&
           type != FeatureType::step && type != FeatureType::groove;
}

}  // namespace

const Feature* RegionDraft::main() const {
    if (protrusion) return protrusion.get();
    return features.empty() ? nullptr : features.front();
}

std::string_view RegionDraft::type() const {
    const Feature* feature = main();
    return feature != nullptr ? name_of(feature->type) : "unexplained";
}

std::vector<RegionDraft> drafts_of(const Solid& solid, Reading reading, const std::string& policy) {
    check(solid, reading, policy);
    std::vector<RegionDraft> drafts;
    SideArray<FaceId, bool> in_root(solid.all<Face>().capacity());
    if (reading.root) {
        for (const FaceId face : *reading.root) in_root[face] = true;
        for (const EdgeId edge : solid.edges())
            if (in_root[solid.face_of(forward(edge))] || in_root[solid.face_across(forward(edge))])
                reading.partition.joins[edge] = false;
        drafts.emplace_back();
    }
    for (std::vector<FaceId>& patch : patches_of(solid, reading.partition.joins)) {
        const FaceId first = patch.front();
        if (in_root[first]) {
            drafts.front().faces.push_back(first);
        } else {
            drafts.push_back({std::move(patch), reading.partition.natures[first]});
        }
    }
    return drafts;
}

RegionPlace place_of(const Evidence& part, const std::vector<FaceId>& faces) {
    const Box box = outline_box(part.solid, faces, part.recognition.stock.frame);
    const Vec3& low = box.min();
    const Vec3& high = box.max();
    return {-rank_of(box.diagonal().norm()),
            rank_of(low.x()),
            rank_of(low.y()),
            rank_of(low.z()),
            rank_of(high.x()),
            rank_of(high.y()),
            rank_of(high.z())};
}

void list_features(const Evidence& part, std::vector<RegionDraft>& drafts) {
    SideArray<FaceId, RegionDraft*> holders(part.solid.all<Face>().capacity());
    for (RegionDraft& draft : drafts)
        for (const FaceId face : draft.faces) holders[face] = &draft;
    for (const Feature& feature : part.recognition.features) {
        for (const FaceId face : feature.faces) {
            if (holders[face]->nature == Nature::additive && !shapes_the_outside(feature.type)) continue;
            std::vector<const Feature*>& listed = holders[face]->features;
            if (listed.empty() || listed.back() != &feature) listed.push_back(&feature);
        }
    }
    for (RegionDraft& draft : drafts) {
        if (draft.features.size() < 2) continue;
        std::ranges::stable_sort(draft.features, {}, [](const Feature* feature) {
            return std::pair(is_edge_finish(feature->type), -rank_of(feature->volume));
        });
    }
}

}  // namespace unmill
