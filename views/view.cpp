#include "views/view.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "brep/refusal.h"
#include "regions/carve.h"
#include "regions/extent.h"
#include "views/protrusion.h"
#include "views/rank.h"
#include "views/tree.h"

namespace unmill {
namespace {

/// A region before it has its place in the tree.
struct Draft {
    RegionId region;
    std::vector<FaceId> faces;
    std::array<std::int64_t, 7> place{};  ///< Sorts the largest first, and equal ones by where they are.
    std::optional<Feature> protrusion;
    std::vector<const Feature*> features;  ///< The recognition's, the main one first.
};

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

/// Decomposes the solid, with the root's faces in one region of their own.
RegionSolid structure_of(const Solid& solid, Reading& reading) {
    if (!reading.root) return decompose(solid, reading.partition);
    SideArray<FaceId, bool> in_root(solid.all<Face>().capacity());
    for (const FaceId face : *reading.root) in_root[face] = true;
    for (const EdgeId edge : solid.edges()) {
        const bool left = in_root[solid.face_of(forward(edge))],
                   right = in_root[solid.face_across(forward(edge))];
        if (left || right) reading.partition.joins[edge] = left == right;
    }
    RegionSolid structure = decompose(solid, reading.partition);
    for (const FaceId face : *reading.root)
        unite(structure, solid, structure.region_of(face), structure.region_of(reading.root->front()));
    return structure;
}

Draft draft_of(const Evidence& part, const RegionSolid& structure, RegionId region) {
    Draft draft{region, to_vector(structure.faces_of(region)), {}, {}, {}};
    std::ranges::sort(draft.faces);
    const Box box = outline_box(part.solid, draft.faces, part.recognition.stock.frame);
    const Vec3& low = box.min();
    const Vec3& high = box.max();
    draft.place = {-rank_of(box.diagonal().norm()),
                   rank_of(low.x()),
                   rank_of(low.y()),
                   rank_of(low.z()),
                   rank_of(high.x()),
                   rank_of(high.y()),
                   rank_of(high.z())};
    return draft;
}

/// The root first, and the others in the order of their places.
std::vector<Draft> drafts_of(const Evidence& part, const RegionSolid& structure, const Reading& reading) {
    std::vector<Draft> drafts;
    for (const RegionId region : structure.regions()) drafts.push_back(draft_of(part, structure, region));
    std::ranges::stable_sort(drafts, {}, &Draft::place);
    const auto root = std::ranges::find_if(drafts, [&](const Draft& draft) {
        if (!reading.root) return structure[draft.region].nature == Nature::additive;
        return !reading.root->empty() && draft.region == structure.region_of(reading.root->front());
    });
    if (root == drafts.end()) {
        drafts.insert(drafts.begin(), Draft{});
    } else {
        std::rotate(drafts.begin(), root, root + 1);
    }
    return drafts;
}

/// Additive regions are shaped by these features. The others are the cuts that an additive region stands for.
bool shapes_the_outside(FeatureType type) {
    return type != FeatureType::hole && type != FeatureType::pocket && type != FeatureType::slot &&
           type != FeatureType::step && type != FeatureType::groove;
}

void list_features(const Evidence& part, const RegionSolid& structure, std::vector<Draft>& drafts) {
    SideArray<RegionId, Draft*> draft_for(structure.all<Region>().capacity());
    for (Draft& draft : drafts)
        if (draft.region) draft_for[draft.region] = &draft;
    for (const Feature& feature : part.recognition.features) {
        for (const FaceId face : feature.faces) {
            const RegionId region = structure.region_of(face);
            if (structure[region].nature == Nature::additive && !shapes_the_outside(feature.type)) continue;
            std::vector<const Feature*>& listed = draft_for[region]->features;
            if (listed.empty() || listed.back() != &feature) listed.push_back(&feature);
        }
    }
    for (Draft& draft : drafts) {
        std::ranges::stable_sort(draft.features, {}, [](const Feature* feature) {
            return std::pair(is_edge_finish(feature->type), -rank_of(feature->volume));
        });
        if (&draft != &drafts.front() && structure[draft.region].nature == Nature::additive)
            draft.protrusion = protrusion_of(part, draft.faces);
    }
}

const Feature* main_feature(const Draft& draft) {
    if (draft.protrusion) return &*draft.protrusion;
    return draft.features.empty() ? nullptr : draft.features.front();
}

/// Names each region after its main feature. What has no name yet is numbered in the order of the tree.
class Builder {
public:
    Builder(const ViewPolicy& policy, RegionSolid structure)
        : policy_(policy), view_{policy.name, {}, {}, std::move(structure)} {}

    View build(std::vector<Draft> drafts, const std::vector<std::size_t>& parents) {
        std::vector<std::vector<std::size_t>> children(drafts.size());
        for (std::size_t node = drafts.size(); node-- > 1;) children[parents[node]].push_back(node);
        std::vector<std::size_t> index_of(drafts.size());
        for (std::vector<std::size_t> open{0}; !open.empty();) {
            const std::size_t node = open.back();
            open.pop_back();
            index_of[node] = view_.regions.size();
            add(std::move(drafts[node]), node == 0 ? std::nullopt : std::optional(index_of[parents[node]]));
            open.insert(open.end(), children[node].begin(), children[node].end());
        }
        return std::move(view_);
    }

private:
    std::string numbered(const std::string& type) { return fmt::format("{}-{}", type, ++counts_[type]); }

    std::string after(const Feature& feature) {
        const int count = ++counts_[feature.id];
        return count == 1 ? feature.id : fmt::format("{}.{}", feature.id, count);
    }

    void add(Draft draft, std::optional<std::size_t> parent) {
        ViewRegion region;
        region.type = policy_.root_type;
        std::string name = region.type;
        if (parent) {
            const Feature* main = main_feature(draft);
            region.type = main != nullptr ? name_of(main->type) : "unexplained";
            name = main == nullptr || draft.protrusion ? numbered(region.type) : after(*main);
            view_.regions[*parent].children.push_back(view_.regions.size());
        }
        region.id = fmt::format("{}.{}", policy_.name, name);
        if (draft.region) region.nature = view_.structure[draft.region].nature;
        if (draft.protrusion) {
            draft.protrusion->id = name;
            region.features.push_back(name);
            view_.features.push_back(std::move(*draft.protrusion));
        }
        for (const Feature* feature : draft.features) region.features.push_back(feature->id);
        region.faces = std::move(draft.faces);
        region.parent = parent;
        region.region = draft.region;
        view_.regions.push_back(std::move(region));
    }

    const ViewPolicy& policy_;
    View view_;
    std::map<std::string, int> counts_;
};

View view_of(const Evidence& part, const ViewPolicy& policy) {
    Reading reading = policy.read(part);
    check(part.solid, reading, policy.name);
    RegionSolid structure = structure_of(part.solid, reading);
    std::vector<Draft> drafts = drafts_of(part, structure, reading);
    list_features(part, structure, drafts);
    std::vector<TreeNode> nodes;
    nodes.reserve(drafts.size());
    for (const Draft& draft : drafts) nodes.push_back({draft.faces, main_feature(draft)});
    const std::vector<std::size_t> parents = parents_of(part, nodes);
    return Builder(policy, std::move(structure)).build(std::move(drafts), parents);
}

}  // namespace

View view_of(const Solid& solid, const Recognition& recognition, const ViewPolicy& policy) {
    return view_of(Evidence{solid, relief_of(solid), recognition}, policy);
}

std::vector<View> views_of(const Solid& solid, const Recognition& recognition,
                           const std::vector<ViewPolicy>& policies) {
    const Relief relief = relief_of(solid);
    std::set<std::string> names;
    std::vector<View> views;
    for (const ViewPolicy& policy : policies) {
        if (!names.insert(policy.name).second)
            throw Refusal(RefusalKind::bad_request, fmt::format("Two views are named \"{}\".", policy.name));
        views.push_back(view_of(Evidence{solid, relief, recognition}, policy));
    }
    return views;
}

}  // namespace unmill
