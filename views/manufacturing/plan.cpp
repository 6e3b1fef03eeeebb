#include "views/manufacturing/plan.h"

#include <map>
#include <set>

#include "views/manufacturing/likeness.h"
#include "views/manufacturing/precedence.h"
#include "views/manufacturing/setups.h"
#include "views/rank.h"

namespace unmill {
namespace {

using Indices = std::vector<std::size_t>;

/// Where the tree leaves a choice: from the outside in, roughing before holes, and edges last.
constexpr std::array customary_order{FeatureType::face,     FeatureType::turned, FeatureType::profile,
                                     FeatureType::step,     FeatureType::slot,   FeatureType::pocket,
                                     FeatureType::freeform, FeatureType::hole,   FeatureType::groove,
                                     FeatureType::thread,   FeatureType::fillet, FeatureType::chamfer,
                                     FeatureType::marking};

OperationKind kind_for(const Feature& feature) {
    switch (feature.type) {
        case FeatureType::face: return OperationKind::face;
        case FeatureType::hole: return OperationKind::drill;
        case FeatureType::chamfer: return OperationKind::chamfer;
        case FeatureType::thread: return OperationKind::thread;
        case FeatureType::marking: return OperationKind::engrave;
        case FeatureType::groove: return feature.turned ? OperationKind::groove : OperationKind::mill;
        case FeatureType::profile: return feature.turned ? OperationKind::turn : OperationKind::contour;
        default: return feature.turned ? OperationKind::turn : OperationKind::mill;
    }
}

/// The features that pass `is_wanted`, in the customary order and the larger first.
template <class Wanted>
Indices features_where(const Recognition& recognition, Wanted is_wanted) {
    Indices chosen;
    for (std::size_t index = 0; index < recognition.features.size(); ++index)
        if (is_wanted(recognition.features[index])) chosen.push_back(index);
    std::ranges::stable_sort(chosen, {}, [&](std::size_t index) {
        const Feature& feature = recognition.features[index];
        return std::pair(std::ranges::find(customary_order, feature.type), -rank_of(feature.volume));
    });
    return chosen;
}

/// Puts the features into runs, each of one batch, as `precedence` allows. A batch is its setup and its kind
/// of feature. One whose features are all ready goes before one that would have to be taken up again.
std::vector<Indices> runs_of(const Digraph& precedence, const std::vector<Digraph::Arc>& batch_of) {
    struct Batch {
        Indices ready;
        std::size_t waiting = 0;
    };
    std::map<Digraph::Arc, Batch> batches;
    for (const Digraph::Arc& batch : batch_of) ++batches[batch].waiting;
    std::set<std::tuple<std::size_t, bool, std::size_t>> queue;
    const auto offer = [&](std::size_t feature) {
        const auto [setup, kind] = batch_of[feature];
        Batch& batch = batches[batch_of[feature]];
        batch.ready.push_back(feature);
        queue.erase({setup, true, kind});
        queue.emplace(setup, --batch.waiting > 0, kind);
    };

    Frontier frontier(precedence, batch_of.size());
    std::ranges::for_each(frontier.start(), offer);
    std::vector<Indices> runs;
    while (!queue.empty()) {
        const Digraph::Arc batch(std::get<0>(*queue.begin()), std::get<2>(*queue.begin()));
        queue.erase(queue.begin());
        Indices ready = std::exchange(batches[batch].ready, {});
        std::ranges::sort(ready);
        if (runs.empty() || batch_of[runs.back().front()] != batch) runs.emplace_back();
        runs.back().insert(runs.back().end(), ready.begin(), ready.end());
        for (const std::size_t feature : ready) std::ranges::for_each(frontier.finish(feature), offer);
    }
    return runs;
}

class Planner {
public:
    Planner(const Solid& solid, const Recognition& recognition, const View& manufacturing)
        : solid_(solid), recognition_(recognition), view_(manufacturing) {}

    Plan plan() {
        schedule(features_where(recognition_, [](const Feature& feature) { return feature.turned; }));
        schedule(features_where(
            recognition_, [](const Feature& feature) { return !feature.turned && !feature.access.empty(); }));
        const Indices unreached = features_where(
            recognition_, [](const Feature& feature) { return !feature.turned && feature.access.empty(); });
        if (!unreached.empty() || !recognition_.unexplained.empty())
            add(OperationKind::residual, unreached, std::max(plan_.setups, 1), {});
        return std::move(plan_);
    }

private:
    /// The features are all turned, or all milled. The lathe counts as one direction.
    void schedule(const Indices& chosen) {
        DirectionNumbers directions;
        Options options;
        for (const std::size_t index : chosen) {
            const Feature& feature = recognition_.features[index];
            Indices& numbers = options.emplace_back();
            for (const Vec3& direction :
                 feature.turned ? std::vector{recognition_.stock.frame.z} : feature.access)
                if (const std::size_t number = directions.number_of(direction);
                    std::ranges::count(numbers, number) == 0)
                    numbers.push_back(number);
        }
        const Digraph precedence = precedence_of(recognition_, view_, chosen);
        const Setups setups = setups_of(precedence, options);

        FeatureNumbers kinds(solid_.tolerance());
        std::vector<Digraph::Arc> batch_of;
        for (std::size_t node = 0; node < chosen.size(); ++node)
            batch_of.emplace_back(setups.of_feature[node],
                                  kinds.number_of(recognition_.features[chosen[node]]));

        std::size_t previous = Digraph::unreached;
        for (Indices& run : runs_of(precedence, batch_of)) {
            const std::size_t setup = setups.of_feature[run.front()];
            const bool is_new = std::exchange(previous, setup) != setup;
            for (std::size_t& node : run) node = chosen[node];
            const Feature& first = recognition_.features[run.front()];
            add(kind_for(first), run, plan_.setups + (is_new ? 1 : 0),
                first.turned ? std::nullopt : std::optional(directions[setups.directions[setup]]));
        }
    }

    void add(OperationKind kind, const Indices& features, int setup, const std::optional<Vec3>& direction) {
        Operation operation{kind, features, setup, direction};
        for (const std::size_t index : features) {
            operation.undercut = operation.undercut || recognition_.features[index].undercut;
            operation.removed_volume += recognition_.features[index].volume;
        }
        plan_.operations.push_back(std::move(operation));
        plan_.setups = setup;
    }

    const Solid& solid_;
    const Recognition& recognition_;
    const View& view_;
    Plan plan_;
};

}  // namespace

Plan plan_of(const Solid& solid, const Recognition& recognition, const View& manufacturing) {
    return Planner(solid, recognition, manufacturing).plan();
}

Plan plan_of(const Solid& solid, const Recognition& recognition) {
    return plan_of(solid, recognition, view_of(solid, recognition, manufacturing_policy()));
}

std::string_view name_of(OperationKind kind) {
    constexpr std::array names{"face",    "turn",    "groove", "drill",   "mill",
                               "contour", "chamfer", "thread", "engrave", "residual"};
    return names.at(static_cast<std::size_t>(kind));
}

}  // namespace unmill
