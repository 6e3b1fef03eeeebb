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
        : solid_(solid),
          recognition_(recognition),
          view_(manufacturing),
          is_begun_(recognition.features.size()) {}

    Plan plan() {
        schedule(features_where(recognition_, [](const Feature& feature) { return feature.turned; }));
        schedule(features_where(
            recognition_, [](const Feature& feature) { return !feature.turned && !feature.access.empty(); }));
        const Indices unreached = features_where(
            recognition_, [](const Feature& feature) { return !feature.turned && feature.access.empty(); });
        if (!unreached.empty() || !recognition_.unexplained.empty()) {
            Operation residual;
            residual.features = unreached;
            residual.setup = std::max(plan_.setups, 1);
            add(std::move(residual));
        }
        return std::move(plan_);
    }

private:
    /// The features are all turned, or all milled.
    void schedule(const Indices& chosen) {
        const std::vector<Cut> cuts = cuts_of(solid_, recognition_, chosen);
        DirectionNumbers directions;
        Options options;
        for (const Cut& cut : cuts) {
            Indices& numbers = options.emplace_back();
            for (const Vec3& direction : cut.directions)
                if (const std::size_t number = directions.number_of(direction);
                    std::ranges::count(numbers, number) == 0)
                    numbers.push_back(number);
        }
        const Digraph precedence = precedence_of(recognition_, view_, cuts);
        const Setups setups = setups_of(precedence, options);

        FeatureNumbers kinds(solid_.tolerance());
        std::vector<Digraph::Arc> batch_of;
        for (std::size_t node = 0; node < cuts.size(); ++node) {
            const std::size_t kind = kinds.number_of(recognition_.features[cuts[node].feature]);
            batch_of.emplace_back(setups.of_feature[node], 2 * kind + (cuts[node].far_end ? 1 : 0));
        }

        std::size_t previous = Digraph::unreached;
        for (const Indices& run : runs_of(precedence, batch_of)) {
            const std::size_t setup = setups.of_feature[run.front()];
            Operation operation = operation_for(cuts[run.front()], directions[setups.directions[setup]]);
            operation.setup = plan_.setups + (std::exchange(previous, setup) != setup ? 1 : 0);
            for (const std::size_t node : run) operation.features.push_back(cuts[node].feature);
            add(std::move(operation));
        }
    }

    Operation operation_for(const Cut& cut, const Vec3& direction) const {
        const Feature& feature = recognition_.features[cut.feature];
        Operation operation;
        operation.kind = kind_for(feature);
        operation.far_end = cut.far_end;
        if (feature.turned) {
            operation.free_end = -direction;
        } else {
            operation.direction = direction;
        }
        return operation;
    }

    void add(Operation operation) {
        for (const std::size_t index : operation.features) {
            const Feature& feature = recognition_.features[index];
            operation.undercut = operation.undercut || feature.undercut;
            if (is_begun_[index]) {
                operation.removed_volume += volume_of_steps(feature, operation.far_end);
            } else {
                const double left = feature.second_access ? volume_of_steps(feature, !operation.far_end) : 0;
                operation.removed_volume += feature.volume - left;
            }
            is_begun_[index] = true;
        }
        plan_.setups = operation.setup;
        plan_.operations.push_back(std::move(operation));
    }

    const Solid& solid_;
    const Recognition& recognition_;
    const View& view_;
    std::vector<bool> is_begun_;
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
