#include "views/upkeep/simplify.h"

#include <fmt/format.h>

#include <map>
#include <numeric>
#include <set>

#include "brep/disjoint_sets.h"
#include "brep/refusal.h"
#include "regions/cancel/cancel.h"
#include "regions/cancel/leeway.h"
#include "views/manufacturing/blank.h"
#include "views/rank.h"

namespace unmill {
namespace {

using Group = std::vector<std::size_t>;

/// Which faces each target has, as cancels merge, part and bury them.
class Holdings {
public:
    explicit Holdings(const std::vector<Target>& targets) : faces_(targets.size()), fused_(targets.size()) {
        for (std::size_t target = 0; target < targets.size(); ++target)
            for (const FaceId face : targets[target].faces) give(face, {target});
    }

    const std::set<FaceId>& faces_of(std::size_t target) const { return faces_[target]; }
    /// A face of the target has become one with a face that stays, so the target cannot go whole.
    bool is_fused(std::size_t target) const { return fused_[target]; }

    std::set<std::size_t> holders_of(FaceId face) const {
        const auto found = holders_.find(face);
        return found == holders_.end() ? std::set<std::size_t>() : found->second;
    }

    /// The faces that no target outside the group, which is in order, needs.
    std::vector<FaceId> own_faces(const Group& group) const {
        std::set<FaceId> own;
        for (const std::size_t target : group)
            for (const FaceId face : faces_[target])
                if (std::ranges::includes(group, holders_.at(face))) own.insert(face);
        return {own.begin(), own.end()};
    }

    /// Returns the targets outside the group of which nothing is left.
    Group follow(const Solid& solid, const Group& group, const Succession& succession) {
        for (const std::size_t target : group)
            for (const FaceId face : std::exchange(faces_[target], {})) holders_[face].erase(target);
        for (const auto& [before, after] : succession.born)
            if (before && solid[before].surface == solid[after].surface) give(after, holders_of(before));
        for (const auto& [before, after] : succession.merged) {
            const std::set<std::size_t> lost = take(before), kept = holders_of(after);
            give(after, lost);
            if (lost.empty() == kept.empty()) continue;
            for (const std::size_t target : take(after)) fused_[target] = true;
        }
        Group buried;
        for (const FaceId face : succession.buried)
            for (const std::size_t target : take(face))
                if (faces_[target].empty() && !fused_[target]) buried.push_back(target);
        return buried;
    }

private:
    void give(FaceId face, const std::set<std::size_t>& targets) {
        holders_[face].insert(targets.begin(), targets.end());
        for (const std::size_t target : targets) faces_[target].insert(face);
    }

    std::set<std::size_t> take(FaceId face) {
        std::set<std::size_t> targets = std::exchange(holders_[face], {});
        for (const std::size_t target : targets) faces_[target].erase(face);
        return targets;
    }

    std::vector<std::set<FaceId>> faces_;
    std::vector<bool> fused_;
    std::map<FaceId, std::set<std::size_t>> holders_;
};

class Simplifier {
public:
    Simplifier(Solid solid, const std::vector<Target>& targets)
        : part_(std::move(solid)),
          targets_(targets),
          holdings_(targets),
          waiting_(targets.size()),
          gone_(targets.size()),
          causes_(targets.size(), Refusal(RefusalKind::bad_request, "it has no faces of its own")) {
        std::vector<std::pair<bool, std::int64_t>> keys;
        keys.reserve(targets.size());
        for (const Target& target : targets)
            keys.emplace_back(!target.blend,
                              rank_of(target.blend.value_or(part_.box_of(target.faces).diagonal().norm())));
        std::iota(waiting_.begin(), waiting_.end(), 0);
        std::ranges::stable_sort(waiting_, {}, [&](std::size_t target) { return keys[target]; });
    }

    Simplification run() {
        while (!waiting_.empty()) {
            if (!advance(Retry::nearby) && !advance(Retry::anywhere)) refuse();
            std::erase_if(waiting_, [&](std::size_t target) { return gone_[target]; });
        }
        return {part_.solid(), std::move(strides_)};
    }

private:
    /// Where something must have gone for a group that failed to be tried again. A failure can cost as much
    /// as hundreds of cancels.
    enum class Retry : std::uint8_t { nearby, anywhere };

    bool advance(Retry retry) {
        return try_each(alone(true), retry) || try_each(networks(true), retry) ||
               try_each(alone(false), retry) || try_each(networks(false), retry);
    }

    bool is_worth_trying(const Group& group, const Box& box, Retry retry) const {
        const auto failure = failures_.find(group);
        if (failure == failures_.end()) return true;
        return std::ranges::any_of(std::span(sites_).subspan(failure->second), [&](const Box& site) {
            return retry == Retry::anywhere || site.intersects(box);
        });
    }

    std::vector<Group> alone(bool blends) const {
        std::vector<Group> groups;
        for (const std::size_t target : waiting_)
            if (targets_[target].blend.has_value() == blends) groups.push_back({target});
        return groups;
    }

    /// The groups of two or more waiting targets that share faces or edges.
    std::vector<Group> networks(bool only_blends) const {
        const auto counts = [&](std::size_t target) { return !only_blends || targets_[target].blend; };
        const Solid& solid = part_.solid();
        DisjointSets sets(targets_.size());
        for (const std::size_t target : waiting_) {
            if (!counts(target)) continue;
            std::set<FaceId> near = holdings_.faces_of(target);
            for (const FaceId face : holdings_.faces_of(target))
                for (const HalfedgeId side : solid.halfedges_of(face)) near.insert(solid.face_across(side));
            for (const FaceId face : near)
                for (const std::size_t other : holdings_.holders_of(face))
                    if (counts(other)) sets.unite(target, other);
        }
        std::vector<Group> groups(targets_.size());
        for (std::size_t target = 0; target < targets_.size(); ++target)
            groups[sets.find(target)].push_back(target);
        std::erase_if(groups, [](const Group& group) { return group.size() < 2; });
        return groups;
    }

    bool try_each(std::vector<Group> groups, Retry retry) {
        const std::size_t before = strides_.size();
        for (Group& group : groups) {
            std::erase_if(group, [&](std::size_t target) { return gone_[target]; });
            if (std::ranges::any_of(group, [&](std::size_t target) { return holdings_.is_fused(target); }))
                continue;
            std::vector<FaceId> faces = holdings_.own_faces(group);
            const Box box = part_.box_of(faces);
            if (!faces.empty() && is_worth_trying(group, box, retry) &&
                attempt(std::move(group), std::move(faces)))
                sites_.push_back(box);
        }
        return strides_.size() > before;
    }

    /// Once failures have cost some seconds, each group gets only the nearest search.
    Lamina lamina_for(const Group& group, std::vector<FaceId> faces) {
        constexpr std::size_t patience = 200000;
        Effort effort{.allowance = wasted_ > patience ? 0 : Effort::plenty};
        Leeway leeway{.effort = &effort};
        const auto is_cut = [&](std::size_t target) { return targets_[target].stock.has_value(); };
        if (const auto& stock = targets_[group.front()].stock; stock && std::ranges::all_of(group, is_cut))
            leeway.stock = &(blank_ ? *blank_ : blank_.emplace(planning::solid_of(*stock)));
        try {
            return lamina_over(part_, std::move(faces), leeway);
        } catch (const Refusal&) {
            wasted_ += effort.spent;
            throw;
        }
    }

    bool attempt(Group group, std::vector<FaceId> faces) {
        try {
            Cancellation done{lamina_for(group, std::move(faces)), {}};
            done.succession = exchange(part_, done.lamina);
            const Group buried = holdings_.follow(part_.solid(), group, done.succession);
            group.insert(group.end(), buried.begin(), buried.end());
            for (const std::size_t target : group) gone_[target] = true;
            strides_.push_back({std::move(group), std::move(done.lamina)});
            return true;
        } catch (const Refusal& refusal) {
            if (group.size() == 1) causes_[group.front()] = refusal;
            failures_[group] = strides_.size();
            return false;
        }
    }

    [[noreturn]] void refuse() const {
        const std::size_t first = waiting_.front();
        std::string message =
            fmt::format("cannot cancel {}: {}", targets_[first].name,
                        holdings_.is_fused(first) ? "it has become one with a feature that stays"
                                                  : causes_[first].what());
        if (waiting_.size() > 1)
            message +=
                fmt::format(" (also left: {})", names_of(targets_, {waiting_.begin() + 1, waiting_.end()}));
        throw Refusal(causes_[first].kind(), message);
    }

    Workpiece part_;
    const std::vector<Target>& targets_;
    Holdings holdings_;
    Group waiting_;  ///< In the order in which they are tried.
    std::vector<bool> gone_;
    std::vector<Refusal> causes_;  ///< Why each failed, when it was last tried alone.
    std::vector<Stride> strides_;
    std::size_t wasted_ = 0;
    std::optional<Workpiece> blank_;
    std::vector<Box> sites_;                 ///< One for each stride.
    std::map<Group, std::size_t> failures_;  ///< How many strides had been made when each last failed.
};

}  // namespace

Simplification simplify(Solid solid, const std::vector<Target>& targets) {
    if (targets.empty()) return {std::move(solid), {}};
    return Simplifier(std::move(solid), targets).run();
}

std::string names_of(const std::vector<Target>& targets, const std::vector<std::size_t>& indices) {
    std::set<std::string_view> seen;
    std::vector<std::string_view> names;
    for (const std::size_t index : indices)
        if (seen.insert(targets[index].name).second) names.emplace_back(targets[index].name);
    return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace unmill
