#include <fmt/core.h>

#include <functional>
#include <map>
#include <set>

#include "views/comparison/features.h"

namespace unmill::comparison {
namespace {

// What speaks against two features being one. To remove one and add the other costs 1. A change of size in
// place is cheaper than a move, so two holes that swap diameters have not swapped places.
constexpr double size_cost = 0.1, size_ratio_cost = 0.1, type_cost = 0.25, new_faces_cost = 0.1;
constexpr double leaving_cost = 0.3, travel_cost = 0.15;
/// Features of two types with no face in common are one only if their boxes agree to this share.
constexpr double same_place = 0.25;
constexpr std::size_t neighbours_tried = 8;

using Indices = std::vector<std::size_t>;

/// Equal for features of equal sizes, unless a size lies at the border between two steps.
std::string sizes_key(const Item& item, double gap) {
    constexpr double gaps_in_step = 16, set_off = 0.137;
    std::string key = item.type;
    for (const auto& [name, value] : item.parameters)
        if (const auto* size = std::get_if<double>(&value))
            key += fmt::format(" {}", std::floor(*size / gap / gaps_in_step + set_off));
    return key;
}

/// From 0 for equal numbers to 1 for those that have nothing in common.
double unlikeness(const std::vector<ValueChange>& changes) {
    double most = 0;
    for (const ValueChange& change : changes) {
        const double* old = change.before ? std::get_if<double>(&*change.before) : nullptr;
        const double* now = change.after ? std::get_if<double>(&*change.after) : nullptr;
        const bool are_numbers = old != nullptr && now != nullptr;
        most = std::max(most, are_numbers ? std::abs(*old - *now) / (std::abs(*old) + std::abs(*now)) : 1);
    }
    return most;
}

bool has_left(const Item& item, const Fits& fits) {
    return std::ranges::any_of(item.faces, [&](FaceId face) { return fits[face].fit == Fit::off; });
}

/// The places of some features, to find those near a point.
class Neighbourhood {
public:
    Neighbourhood(const Items& items, const Indices& members) : items_(items), members_(members) {
        std::vector<Box> places;
        for (const std::size_t member : members) places.emplace_back(items[member].box.center());
        tree_ = BoxTree(places);
    }

    /// Each with its distance.
    std::vector<std::pair<double, std::size_t>> within(const Vec3& point, double radius) const {
        std::vector<std::pair<double, std::size_t>> found;
        tree_.search([&](const Box& box) { return box.squaredExteriorDistance(point) <= radius * radius; },
                     [&](std::uint32_t i) {
                         found.emplace_back((items_[members_[i]].box.center() - point).norm(), members_[i]);
                         return true;
                     });
        return found;
    }

    /// The search starts with `radius`, and widens until it has enough.
    Indices nearest(const Vec3& point, double radius) const {
        const std::size_t wanted = std::min(neighbours_tried, members_.size());
        std::vector<std::pair<double, std::size_t>> found;
        for (; found.size() < wanted && std::isfinite(radius); radius *= 2) found = within(point, radius);
        Indices nearest(std::min(wanted, found.size()));
        std::ranges::partial_sort(found, found.begin() + std::ssize(nearest));
        for (std::size_t i = 0; i < nearest.size(); ++i) nearest[i] = found[i].second;
        return nearest;
    }

private:
    const Items& items_;
    const Indices& members_;
    BoxTree tree_;
};

class Matcher {
public:
    Matcher(const Scene& scene, const Items& before, const Items& after)
        : scene_(scene),
          before_(before),
          after_(after),
          is_settled_{std::vector<bool>(before.size()), std::vector<bool>(after.size())} {
        count_shared_faces();
    }

    std::vector<Couple> couples() {
        settle_by([](const Item& item) { return item.is_root() ? item.type : ""; });
        settle_by([](const Item& item) { return item.model_id; });
        settle_the_kept();
        settle_the_shifted();

        std::set<Pair> pairs;
        for (const auto& [pair, count] : shared_) pairs.insert(pair);
        propose_by([](const Item&) { return std::string(); }, pairs);
        propose_by([](const Item& item) { return item.type; }, pairs);
        propose_by([&](const Item& item) { return sizes_key(item, scene_.gap); }, pairs);
        for (const Pair& pair : pairs)
            if (is_open(pair)) candidates_.push_back({pair.first, pair.second, cost_of(pair)});
        return assign(before_.size(), after_.size(), candidates_);
    }

private:
    using Pair = std::pair<std::size_t, std::size_t>;
    using Key = std::function<std::string(const Item&)>;
    using Group = std::array<Indices, 2>;

    bool is_open(const Pair& pair) const {
        return !is_settled_[0][pair.first] && !is_settled_[1][pair.second];
    }

    void settle(const Pair& pair) {
        candidates_.push_back({pair.first, pair.second, 0});
        is_settled_[0][pair.first] = is_settled_[1][pair.second] = true;
    }

    void count_shared_faces() {
        SideArray<FaceId, Indices> holders(scene_.overlay.after.size());
        for (std::size_t i = 0; i < after_.size(); ++i)
            for (const FaceId face : after_[i].faces)
                if (scene_.overlay.after[face].fit != Fit::off) holders[face].push_back(i);
        for (std::size_t i = 0; i < before_.size(); ++i)
            for (const FaceId face : partners_of(before_[i].faces, scene_.overlay.before))
                for (const std::size_t holder : holders[face])
                    if (after_[holder].family == before_[i].family) ++shared_[{i, holder}];
    }

    /// The features that are not settled, of each version, by their key.
    std::map<std::string, Group> groups_by(const Key& key) const {
        std::map<std::string, Group> groups;
        for (std::size_t side = 0; side < 2; ++side) {
            const Items& items = side == 0 ? before_ : after_;
            for (std::size_t i = 0; i < items.size(); ++i)
                if (!is_settled_[side][i]) groups[key(items[i])][side].push_back(i);
        }
        return groups;
    }

    /// Those that alone have a name in both versions.
    void settle_by(const Key& name) {
        for (const auto& [key, group] : groups_by(name))
            if (!key.empty() && group[0].size() == 1 && group[1].size() == 1)
                settle({group[0][0], group[1][0]});
    }

    /// What has stayed exactly as it was takes no part in explaining the rest.
    void settle_the_kept() {
        for (const auto& [pair, count] : shared_) {
            const Item &old = before_[pair.first], &now = after_[pair.second];
            if (is_open(pair) && count == now.faces.size() &&
                partners_of(now.faces, scene_.overlay.after) == old.faces &&
                change_of(scene_, &old, &now).change == Change::kept)
                settle(pair);
        }
    }

    Vec3 drift_of(const Group& group) const {
        const auto middle_of = [](const Items& items, const Indices& members) {
            Vec3 sum = Vec3::Zero();
            for (const std::size_t member : members) sum += items[member].box.center();
            return Vec3(sum / static_cast<double>(members.size()));
        };
        return middle_of(after_, group[1]) - middle_of(before_, group[0]);
    }

    /// Equal features that have all moved by one step are simpler told so than by which is now nearest to
    /// which, unless others have taken all their places: then they were resized.
    void settle_the_shifted() {
        const Indices open = groups_by([](const Item&) { return std::string(); })[""][1];
        const Neighbourhood everything(after_, open);
        for (const auto& [name, group] :
             groups_by([&](const Item& item) { return sizes_key(item, scene_.gap); })) {
            if (group[0].size() < 2 || group[0].size() != group[1].size()) continue;
            const Neighbourhood later(after_, group[1]);
            const Vec3 drift = drift_of(group);
            std::map<std::size_t, std::size_t> earlier_of;
            bool leaves_a_place = false;
            for (const std::size_t old : group[0]) {
                const Vec3 place = before_[old].box.center();
                for (const auto& [distance, now] : later.within(place + drift, scene_.gap))
                    earlier_of.emplace(now, old);
                leaves_a_place = leaves_a_place || everything.within(place, scene_.gap).empty();
            }
            if (leaves_a_place && earlier_of.size() == group[1].size())
                for (const auto& [now, old] : earlier_of)
                    if (is_open({old, now})) settle({old, now});
        }
    }

    /// Within each group: the nearest, and the nearest if the whole group has moved together.
    void propose_by(const Key& key, std::set<Pair>& pairs) const {
        for (const auto& [name, group] : groups_by(key)) {
            if (group[0].empty() || group[1].empty()) continue;
            const Neighbourhood later(after_, group[1]);
            const Vec3 drift = drift_of(group);
            for (const std::size_t old : group[0]) {
                const Box& box = before_[old].box;
                for (const Vec3& place : {Vec3(box.center()), Vec3(box.center() + drift)})
                    for (const std::size_t now : later.nearest(place, box.sizes().minCoeff() + scene_.gap))
                        pairs.emplace(old, now);
            }
        }
    }

    double cost_of(const Pair& pair) const {
        const Item &old = before_[pair.first], &now = after_[pair.second];
        const auto shared = shared_.find(pair);
        const double share = shared == shared_.end()
                                 ? 0
                                 : static_cast<double>(shared->second) /
                                       static_cast<double>(std::max(old.faces.size(), now.faces.size()));
        const std::vector<ValueChange> changes = differences(old, now, scene_.gap);
        const double size = std::max({old.box.diagonal().norm(), now.box.diagonal().norm(), scene_.gap});
        const double stray =
            std::max((old.box.min() - now.box.min()).norm(), (old.box.max() - now.box.max()).norm());
        const bool is_there = old.type == now.type ? old.box.intersects(now.box) : stray <= same_place * size;
        if (old.family != now.family || (!changes.empty() && share == 0 && !is_there)) return 1;
        // What was there already, though read as something else, is not where another feature has gone.
        if (share == 0 && !(has_left(old, scene_.overlay.before) && has_left(now, scene_.overlay.after)))
            return 1;

        // Distances are squared, so that a row that shifts is cheaper than one member that jumps it.
        const double distance = (old.box.center() - now.box.center()).norm();
        const auto squared = [](double ratio) { return std::min(1.0, ratio * ratio); };
        return (changes.empty() ? 0 : size_cost + size_ratio_cost * unlikeness(changes)) +
               (old.type == now.type ? 0 : type_cost) + new_faces_cost * (1 - share) +
               leaving_cost * squared(2 * distance / size) +
               travel_cost * squared(distance / scene_.before.diagonal());
    }

    const Scene& scene_;
    const Items &before_, &after_;
    std::map<Pair, std::size_t> shared_;  ///< How many of the later feature's faces lie on the earlier's.
    std::array<std::vector<bool>, 2> is_settled_;
    std::vector<Candidate> candidates_;
};

}  // namespace

std::vector<Couple> couples_of(const Scene& scene, const Items& before, const Items& after) {
    return Matcher(scene, before, after).couples();
}

}  // namespace unmill::comparison
