#include "views/design/hierarchy/frames.h"

#include <algorithm>

#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"

namespace unmill::design {
namespace {

DualTriple plus(const DualTriple& a, const Dual& scale, const DualTriple& b) {
    return {a[0] + scale * b[0], a[1] + scale * b[1], a[2] + scale * b[2]};
}

DualTriple outer_direction(const Pose& frame, const DualTriple& local) {
    DualTriple sum;
    for (std::size_t i = 0; i < 3; ++i) sum = plus(sum, local[i], frame.axes[i]);
    return sum;
}

DualTriple outer_point(const Pose& frame, const DualTriple& local) {
    return plus(frame.origin, {1}, outer_direction(frame, local));
}

DualTriple inner_direction(const Pose& frame, const DualTriple& outer) {
    return {dot(outer, frame.axes[0]), dot(outer, frame.axes[1]), dot(outer, frame.axes[2])};
}

/// That of the model for no id.
Pose pose_of(const Evaluator& evaluator, const std::string& id) {
    return id.empty() ? Pose() : Pose{evaluator.point(id, {}), evaluator.axes_of(id)};
}

/// Applies a map of directions, which leaves the point `from` at `to`.
template <class Map>
Pose mapped(Pose pose, const DualTriple& from, const DualTriple& to, const Map& map) {
    pose.origin = plus(to, {1}, map(pose.origin - from));
    std::ranges::transform(pose.axes, pose.axes.begin(), map);
    return pose;
}

class Mover {
public:
    Mover(const Evaluator& evaluator, const Motion& motion)
        : evaluator_(evaluator), motion_(motion), frame_(pose_of(evaluator, motion.frame)) {}

    Pose moved(Pose pose) const {
        if (motion_.placement) return placed(pose, motion_.repetition->placements[*motion_.placement]);
        for (std::size_t i = 0; i < motion_.steps.size(); ++i)
            if (motion_.steps[i] > 0)
                pose = repeated(pose, motion_.repetition->repeats[i], static_cast<double>(motion_.steps[i]),
                                static_cast<double>(motion_.counts[i]));
        return pose;
    }

private:
    DualTriple value_of(const TripleFormula& formula) const {
        return {evaluator_.value("", formula[0]), evaluator_.value("", formula[1]),
                evaluator_.value("", formula[2])};
    }

    Pose placed(const Pose& pose, const Placement& placement) const {
        const Pose master = pose_of(evaluator_, motion_.master);
        Pose goal{outer_point(frame_, value_of(placement.origin)), master.axes};
        for (std::size_t i = 0; placement.axes && i < 3; ++i)
            goal.axes[i] = outer_direction(frame_, constant((*placement.axes)[i]));
        return mapped(pose, master.origin, goal.origin, [&](const DualTriple& direction) {
            return outer_direction(goal, inner_direction(master, direction));
        });
    }

    Pose repeated(const Pose& pose, const Repeat& repeat, double steps, double count) const {
        const DualTriple given = outer_direction(frame_, value_of(repeat.direction));
        if (repeat.kind == Repeat::Kind::step) return {plus(pose.origin, {steps}, given), pose.axes};
        const DualTriple point = repeat.entity ? evaluator_.place(*repeat.entity).point
                                               : outer_point(frame_, value_of(repeat.point));
        const DualTriple axis =
            repeat.entity ? evaluator_.place(*repeat.entity).direction : normalised(given);
        if (repeat.kind == Repeat::Kind::mirror)
            return mapped(pose, point, point,
                          [&](const DualTriple& each) { return plus(each, -2 * dot(each, axis), axis); });
        const Expression angle = steps * repeat.angle.value_or(360 / count);
        const Dual sine = evaluator_.value("", {"sin", {angle}}),
                   cosine = evaluator_.value("", {"cos", {angle}});
        return mapped(pose, point, point, [&](const DualTriple& each) {
            const DualTriple side = cross(axis, each);
            return plus(plus(each, sine, side), Dual{1} - cosine, cross(axis, side));
        });
    }

    const Evaluator& evaluator_;
    const Motion& motion_;
    Pose frame_;
};

Pose frame_of(const Evaluator& evaluator, const Definition& feature) {
    if (!feature.copy) return pose_of(evaluator, feature.frame);
    return Mover(evaluator, feature.copy->motion).moved(pose_of(evaluator, feature.copy->original->id));
}

/// A member has its origin twice: in its frame, and then in the model.
DualTriple origin_in_frame(const Evaluator& evaluator, const Definition& feature) {
    DualTriple local;
    for (std::size_t i = 0; !feature.copy && i < 3; ++i)
        local[i] = evaluator.variable(feature.id, feature.variables.size() - 6 + i);
    return local;
}

bool has_frame(const Definition& feature) {
    return (feature.copy || !feature.frame.empty()) && feature.has_pose();
}

/// Keeps the z axis of a feature where it starts in its frame, or else its turn about that.
auto keeping(const Evaluator& start, const Definition& feature, bool keeps_z) {
    const Pose frame = frame_of(start, feature);
    std::array<Triple, 2> squares{};
    for (std::size_t i = 0; i < squares.size(); ++i)
        squares[i] = values_of(inner_direction(frame, start.axes_of(feature.id)[i]));
    return [&feature, keeps_z, squares](const Evaluator& evaluator, std::vector<Dual>& errors) {
        const Pose now = frame_of(evaluator, feature);
        const DualTriple axis = evaluator.axes_of(feature.id)[keeps_z ? 2 : 0];
        for (std::size_t i = keeps_z ? 0 : 1; i < squares.size(); ++i)
            errors.push_back(lever * dot(axis, outer_direction(now, constant(squares[i]))));
    };
}

}  // namespace

Pose motion_of(const Evaluator& evaluator, const Copy& copy) {
    return Mover(evaluator, copy.motion).moved({});
}

std::array<Triple, 3> frame_axes(const Evaluator& evaluator, const Definition& feature) {
    const Pose frame = has_frame(feature) ? frame_of(evaluator, feature) : Pose();
    return {values_of(frame.axes[0]), values_of(frame.axes[1]), values_of(frame.axes[2])};
}

State state_in_frame(const Graph& graph, const std::string& id, State state) {
    const Definition& feature = graph.definition(id);
    if (feature.frame.empty() || !feature.has_pose() || graph.find(feature.frame) == nullptr) return state;
    const Pose frame = pose_of(Evaluator(graph), feature.frame);
    for (Triple& axis : state.axes) axis = values_of(inner_direction(frame, constant(axis)));
    std::copy(state.values.end() - 6, state.values.end() - 3, state.values.end() - 3);
    return state;
}

void start_in_frame(const Evaluator& evaluator, const Definition& feature, State& state) {
    if (!has_frame(feature)) return;
    const Pose frame = frame_of(evaluator, feature);
    for (Triple& axis : state.axes) axis = values_of(outer_direction(frame, constant(axis)));
    std::ranges::copy(values_of(outer_point(frame, origin_in_frame(evaluator, feature))),
                      state.values.end() - 3);
}

void follow_frame(const Evaluator& evaluator, const Definition& feature, std::vector<Demand>& demands) {
    if (!has_frame(feature)) return;
    const auto is_firmer = [](const Demand& demand) { return demand.firmness != Firmness::pose; };
    for (auto demand = std::stable_partition(demands.begin(), demands.end(), is_firmer);
         demand != demands.end(); ++demand) {
        // A constraint from outside moves the whole compound before it moves one member.
        if (is_derived(feature.id)) demand->firmness = feature.copy ? Firmness::fixed : Firmness::fallback;
        if (demand->key.name.ends_with("_axis"))
            demand->errors = keeping(evaluator, feature, demand->key.name == "z_axis");
    }
    demands.push_back({{feature.id, "class"},
                       "the place of " + feature.id + " in its frame",
                       Firmness::fixed,
                       [&feature](const Evaluator& now, std::vector<Dual>& errors) {
                           const DualTriple wanted =
                               outer_point(frame_of(now, feature), origin_in_frame(now, feature));
                           std::ranges::copy(now.point(feature.id, {}) - wanted, std::back_inserter(errors));
                       }});
}

}  // namespace unmill::design
