// The equations hold with a face either way round, so it is here that a feature's way round is chosen.

#include <algorithm>

#include "brep/tolerance.h"
#include "views/design/hierarchy/frames.h"
#include "views/design/relations/contact.h"
#include "views/design/relations/errors.h"
#include "views/design/solving/equations.h"

namespace unmill::design {
namespace {

using Axes = Eigen::Matrix3d;  // one in each column

/// For a size that nothing has given yet: neither zero nor one, where equations are often singular.
constexpr double first_guess = 10;

Vec3 vector_of(const Triple& triple) { return Vec3(triple.data()); }

Axes matrix_of(const std::array<Triple, 3>& axes) {
    Axes matrix;
    for (int i = 0; i < 3; ++i) matrix.col(i) = vector_of(axes[i]);
    return matrix;
}

std::array<Triple, 3> triples_of(const Axes& matrix) {
    std::array<Triple, 3> axes{};
    for (int i = 0; i < 3; ++i) axes[i] = {matrix(0, i), matrix(1, i), matrix(2, i)};
    return axes;
}

/// That a direction of the feature's make an angle with one of the model's.
struct Wish {
    Vec3 local, world;
    double cosine = 1;
    bool is_parallel = true;
    double outwards = 1;  ///< -1 where `world` points into the material.
    double way = 1;       ///< Which of the two turns that give the angle.
};

/// None for a relation that any way round can meet.
std::optional<Wish> wish_of(const Relation& relation, const Figure& subject, const Figure& target,
                            const Evaluator& evaluator) {
    using Kind = Relation::Kind;
    const Alignment alignment = alignment_of(relation, subject, target);
    Wish wish{vector_of(values_of(subject.direction)),
              target.outward * vector_of(values_of(target.direction))};
    if (!wish.local.allFinite() || !wish.world.allFinite() || (!alignment.is_parallel && !alignment.cosine))
        return std::nullopt;
    if (relation.kind == Kind::coplanar) wish.world *= target.outward;
    if (relation.kind == Kind::coincident) wish.world *= subject.outward;
    if (relation.is_reversed) wish.world = -wish.world;
    if (alignment.cosine) {
        wish.cosine = evaluator.value("", *alignment.cosine).value;
        wish.is_parallel = false;
        if (relation.measure && !relation.is_derived && evaluator.value("", *relation.measure).value < 0)
            wish.way = -1;
    }
    return wish;
}

/// The feature must be at the origin, with the model's axes.
std::vector<Wish> wishes_of(const Definition& definition, const Evaluator& evaluator, bool reversed) {
    std::vector<Wish> wishes;
    for (const Relation& relation : definition.relations) {
        const Figure subject = figure_of(evaluator, relation.subject),
                     target = figure_of(evaluator, relation.target);
        std::optional<Wish> wish = wish_of(relation, subject, target, evaluator);
        if (!wish) continue;
        if (relation.kind == Relation::Kind::attach && subject.is_flat) {
            if (definition.type->nature == Nature::additive) wish->outwards = -1;
            wish->world *= wish->outwards;
            if (reversed && !wishes.empty()) wish->world = -wish->world;
        }
        wishes.push_back(*wish);
        if (aligns_x(relation, subject, target))
            wishes.push_back(
                {vector_of(values_of(subject.squares[0])), vector_of(values_of(target.squares[0]))});
    }
    std::ranges::stable_sort(wishes, std::greater(), &Wish::is_parallel);
    return wishes;
}

/// The least turn that brings `from` to `to`; a half turn is about `pivot` if it can be.
Axes turn_between(const Vec3& from, const Vec3& to, const Vec3& pivot) {
    const Vec3 normal = from.cross(to);
    const Vec3 axis = normal.norm() > Tolerance::roundoff ? Vec3(normal.normalized())
                                                          : Frame::from(Vec3::Zero(), from, pivot).x;
    return Eigen::AngleAxisd(angle_between(from, to), axis).toRotationMatrix();
}

/// Spins `axes` about `pivot` to grant a wish. False if that can make no difference.
bool spin(Axes& axes, const Vec3& pivot, const Wish& wish, const Axes* kept) {
    const Vec3 now = axes * wish.local;
    if (Tolerance::parallel(now, pivot) || Tolerance::parallel(wish.world, pivot)) return false;
    const Vec3 from = across(now, pivot), to = across(wish.world, pivot);
    const double facing = std::atan2(pivot.dot(from.cross(to)), from.dot(to));
    const double share = (wish.cosine - now.dot(pivot) * wish.world.dot(pivot)) / (from.norm() * to.norm());
    const double off = wish.is_parallel ? 0 : wish.way * std::acos(std::clamp(share, -1.0, 1.0));
    const auto spun = [&](double angle) -> Axes { return Eigen::AngleAxisd(facing + angle, pivot) * axes; };
    const Axes first = spun(off), second = spun(wish.is_parallel ? pi : -off);
    axes = kept != nullptr && (second - *kept).norm() < (first - *kept).norm() - Tolerance::angle ? second
                                                                                                  : first;
    return true;
}

/// The z axis, unless a wish is not met and no spin about that can change it. The solver could not leave
/// such a start, where the angle has no slope.
Vec3 pivot_for(const Axes& axes, const Wish& wish) {
    const Vec3 now = axes * wish.local;
    if (!Tolerance::parallel(now, wish.world)) return axes.col(2);
    return Frame::from(Vec3::Zero(), now, Tolerance::parallel(now, axes.col(2)) ? axes.col(0) : axes.col(2))
        .x;
}

Axes axes_for(const Definition& definition, const std::vector<Wish>& wishes) {
    const Axes kept = matrix_of(definition.axes.value_or(Sweep().axes));
    Axes axes = kept;
    auto wish = wishes.begin();
    Vec3 pivot = axes.col(2);
    if (wish != wishes.end() && wish->is_parallel) {
        pivot = wish->outwards * wish->world;
        axes = turn_between(axes * wish->local, wish->world, axes.col(0)) * axes;
        ++wish;
    } else if (wish != wishes.end()) {
        pivot = pivot_for(axes, *wish);
    }
    while (wish != wishes.end() && !spin(axes, pivot, *wish, definition.states_x_axis ? &kept : nullptr))
        ++wish;
    if (wish == wishes.end() || !definition.shape->can_mirror || definition.states_x_axis) return axes;
    // A box can face three ways as it is asked to, even where those are left-handed.
    const Vec3 third = pivot.cross(axes * wish->local).normalized();
    const auto last = std::find_if(wish, wishes.end(), [&](const Wish& other) {
        return other.is_parallel && Tolerance::parallel(axes * other.local, third);
    });
    if (last != wishes.end() && (axes * last->local).dot(last->world) < 0)
        axes -= 2 * third * third.transpose() * axes;
    return axes;
}

/// The turn that a relation needs, where it leaves the angle open but rules out the one that there is:
/// entities that must intersect are parallel, or a plane lies inside the asymptotes of what it must touch.
std::optional<Eigen::AngleAxisd> way_out(const Relation& relation, const Figure& subject,
                                         const Figure& target, const Vec3& z) {
    const Vec3 own = vector_of(values_of(subject.direction)), other = vector_of(values_of(target.direction));
    if (relation.kind == Relation::Kind::intersecting && !flaw_in(relation, subject, target).empty())
        return Eigen::AngleAxisd(pi / 2, subject.is_flat == target.is_flat
                                             ? Frame::from(Vec3::Zero(), own, z).x
                                             : own.cross(other).normalized());
    if (relation.kind != Relation::Kind::tangent) return std::nullopt;
    if (subject.form == Entity::Form::plane && !has_tangent_plane(target, subject))
        return Eigen::AngleAxisd(turn_between(own, vector_of(values_of(target.squares[0])), z));
    if (target.form == Entity::Form::plane && !has_tangent_plane(subject, target))
        return Eigen::AngleAxisd(turn_between(vector_of(values_of(subject.squares[0])), other, z));
    return std::nullopt;
}

/// Takes such turns, unless they would upset another relation.
void take_ways_out(const Definition& definition, const Evaluator& evaluator, State& state) {
    for (const Relation& relation : definition.relations) {
        if (relation.kind != Relation::Kind::tangent && !relation.is_derived) continue;
        const std::optional<Eigen::AngleAxisd> turn =
            way_out(relation, figure_of(evaluator, relation.subject), figure_of(evaluator, relation.target),
                    vector_of(state.axes[2]));
        const auto is_upset = [&](const Relation& other) {
            const Figure face = figure_of(evaluator, other.subject);
            const Alignment alignment = alignment_of(other, face, figure_of(evaluator, other.target));
            return (alignment.is_parallel || alignment.cosine) &&
                   !Tolerance::parallel(vector_of(values_of(face.direction)), turn->axis());
        };
        if (turn && std::ranges::none_of(definition.relations, is_upset))
            state.axes = triples_of(*turn * matrix_of(state.axes));
    }
}

}  // namespace

void set_start(const Graph& graph, const std::string& id, bool reversed, States& states) {
    const Definition& definition = graph.definition(id);
    State& state = states[id] = {};
    for (const Variable& variable : definition.variables)
        state.values.push_back(
            variable.stored().value_or(variable.firmness == Firmness::pose ? 0 : first_guess));
    const Evaluator evaluator(graph, &states);
    for (int pass = 0; pass < 2; ++pass) {  // One expression may use another.
        for (std::size_t i = 0; i < definition.variables.size(); ++i) {
            const Variable& variable = definition.variables[i];
            const double value =
                evaluator.value(id, variable.given.value_or(variable.guess.value_or(state.values[i]))).value;
            if (std::isfinite(value)) state.values[i] = value;
        }
    }
    if (!definition.has_pose()) return;
    std::vector<Wish> wishes = wishes_of(definition, evaluator, reversed);
    const Axes into_frame = matrix_of(frame_axes(evaluator, definition)).transpose();
    for (Wish& wish : wishes) wish.world = into_frame * wish.world;
    state.axes = triples_of(axes_for(definition, wishes));
    start_in_frame(evaluator, definition, state);
    take_ways_out(definition, evaluator, state);
}

void rotate(std::array<Triple, 3>& axes, const Triple& turn) {
    const double angle = vector_of(turn).norm();
    if (angle > 0) axes = triples_of(Eigen::AngleAxisd(angle, vector_of(turn) / angle) * matrix_of(axes));
}

}  // namespace unmill::design
