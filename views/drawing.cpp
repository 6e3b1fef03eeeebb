#include "views/drawing.h"

#include <fmt/core.h>

#include <set>

#include "brep/refusal.h"
#include "regions/site.h"
#include "views/drafts.h"
#include "views/protrusion.h"
#include "views/tree.h"

namespace unmill {
namespace {

constexpr std::size_t nowhere = std::numeric_limits<std::size_t>::max();

/// For each face, the index of the region or draft that has it.
template <class Regions>
SideArray<FaceId, std::size_t> holders_in(const Regions& regions, const Solid& solid) {
    SideArray<FaceId, std::size_t> holders(solid.all<Face>().capacity(), nowhere);
    for (std::size_t i = 0; i < regions.size(); ++i)
        for (const FaceId face : regions[i].faces) holders[face] = i;
    return holders;
}

class Draughtsman {
public:
    Draughtsman(View& view, ViewLedger& ledger, const Evidence& part, const ViewPolicy& policy)
        : view_(view), ledger_(ledger), part_(part), policy_(policy) {}

    std::vector<Reassignment> draw(std::span<const FaceId> touched) {
        Reading reading = policy_.read(part_);
        const bool has_root = reading.root.has_value();
        drafts_ = drafts_of(part_.solid, std::move(reading), policy_.name);
        view_.name = policy_.name;
        old_regions_ = std::exchange(view_.regions, {});
        old_holders_ = holders_in(old_regions_, part_.solid);

        find_untouched(touched);
        sort_by_place(has_root);
        carve_regions();
        list_features(part_, drafts_);
        find_protrusions();
        inherit_names();
        return build_tree(find_parents());
    }

private:
    std::string name_of_old(std::size_t index) const {
        return old_regions_[index].id.substr(policy_.name.size() + 1);
    }

    void find_untouched(std::span<const FaceId> touched) {
        std::vector<bool> is_touched(old_regions_.size());
        for (const FaceId face : touched)
            if (old_holders_[face] != nowhere) is_touched[old_holders_[face]] = true;
        for (RegionDraft& draft : drafts_) {
            const std::size_t old = draft.faces.empty() ? nowhere : old_holders_[draft.faces.front()];
            if (old != nowhere && old != 0 && !is_touched[old] && old_regions_[old].faces == draft.faces &&
                old_regions_[old].nature == draft.nature)
                draft.former = old;
        }
    }

    /// The root first, which is the largest additive region unless it is given.
    void sort_by_place(bool has_root) {
        const auto rest = drafts_.begin() + (has_root ? 1 : 0);
        for (auto draft = rest; draft != drafts_.end(); ++draft)
            draft->place = draft->former ? ledger_.places[*draft->former] : place_of(part_, draft->faces);
        std::ranges::stable_sort(rest, drafts_.end(), {}, &RegionDraft::place);
        const auto root = std::ranges::find(drafts_, Nature::additive, &RegionDraft::nature);
        if (root == drafts_.end()) {
            drafts_.emplace(drafts_.begin());
        } else {
            std::rotate(drafts_.begin(), root, root + 1);
        }
        drafts_.front().former.reset();
    }

    /// The largest come last, so that they are what is left, and their boundaries are never walked.
    void carve_regions() {
        for (std::size_t node = drafts_.size(); node-- > 0;) {
            RegionDraft& draft = drafts_[node];
            if (draft.faces.empty()) continue;
            draft.region = gather(view_.structure, part_.solid, draft.faces);
            view_.structure.edit(draft.region).nature = draft.nature;
        }
    }

    void find_protrusions() {
        std::map<FaceId, Feature> known;
        for (Feature& feature : std::exchange(view_.features, {}))
            known.emplace(feature.faces.front(), std::move(feature));
        for (std::size_t node = 1; node < drafts_.size(); ++node) {
            RegionDraft& draft = drafts_[node];
            if (draft.nature != Nature::additive) continue;
            const auto old = known.find(draft.faces.front());
            if (draft.former && old != known.end()) {
                draft.protrusion = std::make_unique<Feature>(std::move(old->second));
            } else if (std::optional<Feature> found = protrusion_of(part_, draft.faces)) {
                draft.protrusion = std::make_unique<Feature>(std::move(*found));
            }
        }
    }

    /// A changed region keeps the id of one that had some of its faces, its type, and its main feature.
    void inherit_names() {
        for (std::size_t node = 1; node < drafts_.size(); ++node)
            if (const auto former = drafts_[node].former) drafts_[node].name = name_of_old(*former);
        std::set<std::size_t> taken;
        for (std::size_t node = 1; node < drafts_.size(); ++node) {
            RegionDraft& draft = drafts_[node];
            for (std::size_t i = 0; i < draft.faces.size() && draft.name.empty(); ++i) {
                const std::size_t old = old_holders_[draft.faces[i]];
                if (old == nowhere || old == 0 || old_regions_[old].type != draft.type()) continue;
                const bool is_same = draft.protrusion || draft.features.empty() ||
                                     old_regions_[old].features.front() == draft.features.front()->id;
                if (is_same && taken.insert(old).second) draft.name = name_of_old(old);
            }
        }
    }

    /// The root, and the regions that can be reached from a change without crossing the root; ascending.
    std::vector<std::size_t> near_the_change() const {
        const SideArray<FaceId, std::size_t> holders = holders_in(drafts_, part_.solid);
        std::vector<bool> is_near(drafts_.size());
        std::vector<std::size_t> near;
        const auto reach = [&](std::size_t node) {
            if (!is_near[node]) near.push_back(node);
            is_near[node] = true;
        };
        const auto reach_across = [&](FaceId face) {
            for (const HalfedgeId side : part_.solid.halfedges_of(face))
                reach(holders[part_.solid.face_across(side)]);
        };
        for (std::size_t node = 0; node < drafts_.size(); ++node)
            if (!drafts_[node].former) reach(node);
        for (const FaceId face : drafts_.front().faces)
            if (old_holders_[face] != 0) reach_across(face);
        for (std::size_t i = 1; i < near.size() && near.size() < drafts_.size(); ++i)
            for (const FaceId face : drafts_[near[i]].faces) reach_across(face);
        std::ranges::sort(near);
        return near;
    }

    std::vector<std::size_t> find_parents() const {
        std::vector<std::size_t> parents(drafts_.size()), successors(old_regions_.size());
        for (std::size_t node = 0; node < drafts_.size(); ++node)
            if (const auto former = drafts_[node].former) successors[*former] = node;
        for (std::size_t node = 0; node < drafts_.size(); ++node)
            if (const auto former = drafts_[node].former)
                parents[node] = successors[old_regions_[*former].parent.value_or(0)];

        const std::vector<std::size_t> near = near_the_change();
        std::vector<TreeNode> nodes;
        nodes.reserve(near.size());
        for (const std::size_t node : near) nodes.push_back({drafts_[node].faces, drafts_[node].main()});
        const std::vector<std::size_t> found = parents_of(part_, nodes);
        for (std::size_t i = 0; i < near.size(); ++i) parents[near[i]] = near[found[i]];
        return parents;
    }

    std::vector<Reassignment> build_tree(const std::vector<std::size_t>& parents) {
        std::vector<std::vector<std::size_t>> children(drafts_.size());
        for (std::size_t node = drafts_.size(); node-- > 1;) children[parents[node]].push_back(node);
        std::vector<std::size_t> index_of(drafts_.size());
        std::vector<Reassignment> moves;
        ledger_.places.clear();
        view_.regions.reserve(drafts_.size());
        for (std::vector<std::size_t> open{0}; !open.empty();) {
            const std::size_t node = open.back();
            open.pop_back();
            index_of[node] = view_.regions.size();
            add(drafts_[node], node == 0 ? std::nullopt : std::optional(index_of[parents[node]]));
            open.insert(open.end(), children[node].begin(), children[node].end());
            if (drafts_[node].former) continue;
            for (const FaceId face : view_.regions.back().faces)
                if (old_holders_[face] == nowhere ||
                    old_regions_[old_holders_[face]].id != view_.regions.back().id)
                    moves.push_back({face, index_of[node]});
        }
        return moves;
    }

    /// A region is named after its main feature. What has no name yet is numbered in the order of the tree.
    std::string new_name(const RegionDraft& draft) {
        if (draft.protrusion || draft.features.empty())
            return fmt::format("{}-{}", draft.type(), ++ledger_.issued[std::string(draft.type())]);
        const std::string& id = draft.features.front()->id;
        const int count = ++ledger_.issued[id];
        return count == 1 ? id : fmt::format("{}.{}", id, count);
    }

    void add(RegionDraft& draft, std::optional<std::size_t> parent) {
        if (parent) view_.regions[*parent].children.push_back(view_.regions.size());
        if (draft.name.empty()) draft.name = parent ? new_name(draft) : policy_.root_type;
        ViewRegion& region = view_.regions.emplace_back();
        region.id = policy_.name + '.' + draft.name;
        region.type = parent ? draft.type() : policy_.root_type;
        region.nature = draft.nature;
        if (draft.protrusion) {
            draft.protrusion->id = draft.name;
            region.features.push_back(draft.name);
            view_.features.push_back(std::move(*draft.protrusion));
        }
        for (const Feature* feature : draft.features) region.features.push_back(feature->id);
        region.faces = std::move(draft.faces);
        region.parent = parent;
        region.region = draft.region;
        ledger_.places.push_back(draft.place);
    }

    View& view_;
    ViewLedger& ledger_;
    const Evidence& part_;
    const ViewPolicy& policy_;
    std::vector<RegionDraft> drafts_;
    std::vector<ViewRegion> old_regions_;
    SideArray<FaceId, std::size_t> old_holders_;
};

}  // namespace

std::vector<Reassignment> draw(View& view, ViewLedger& ledger, const Evidence& part, const ViewPolicy& policy,
                               std::span<const FaceId> touched) {
    return Draughtsman(view, ledger, part, policy).draw(touched);
}

void check_names(const std::vector<ViewPolicy>& policies) {
    std::set<std::string> names;
    for (const ViewPolicy& policy : policies)
        if (!names.insert(policy.name).second)
            throw Refusal(RefusalKind::bad_request, fmt::format("Two views are named \"{}\".", policy.name));
}

}  // namespace unmill
