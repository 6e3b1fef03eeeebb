#include "views/design/relations/contact.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "views/design/format/precision.h"

namespace unmill::design {
namespace {

using Form = Entity::Form;
using Side = Relation::Side;

constexpr double quarter_turn = std::numbers::pi / 2;

/// In a quadric's own axes, whose equation is then `sum of weights[i] * x[i]^2 = 1`.
Triple weights_of(const Figure& quadric) {
    Triple weights{};
    for (std::size_t i = 0; i < quadric.radii.size(); ++i)
        weights[i] = quadric.sign_along(i) / std::pow(quadric.radii[i].value, 2);
    return weights;
}

/// The nearest point has `x[i] = p[i] / (1 + t * weights[i])`, for the one `t` that puts it on the surface
/// and leaves all those divisors positive.
Triple foot_on(const Triple& weights, Triple p) {
    constexpr int halvings = 100;
    constexpr double nearly_singular = 1e-3;
    // A point in a plane of symmetry may have several feet. It is given one side.
    for (double& part : p) part = std::copysign(std::max(std::abs(part), grain / lever), part);
    const auto foot = [&](double t) {
        return Triple{p[0] / (1 + t * weights[0]), p[1] / (1 + t * weights[1]), p[2] / (1 + t * weights[2])};
    };
    const auto excess = [&](const Triple& x) {
        return dot(weights, {x[0] * x[0], x[1] * x[1], x[2] * x[2]}) - 1;
    };
    const auto [least, most] = std::ranges::minmax(weights);
    double low = -1 / most, high = least < 0 ? -1 / least : std::sqrt(dot(p, p) / most);
    while (least >= 0 && excess(foot(high)) > 0) high *= 2;
    double t = 0;
    for (int i = 0; i < halvings; ++i) {
        const double middle = (low + high) / 2;
        if (!(1 + middle * most > 0 && 1 + middle * least > 0) || middle == t) break;
        t = middle;
        (excess(foot(t)) > 0 ? low : high) = t;
    }
    // Where a divisor is nearly zero it has few good digits, and the surface gives that coordinate better.
    Triple x = foot(t);
    const std::size_t worst = std::ranges::find(weights, t < 0 ? most : least) - weights.begin();
    if (1 + t * weights[worst] < nearly_singular)
        x[worst] = std::copysign(std::sqrt(std::max(0.0, x[worst] * x[worst] - excess(x) / weights[worst])),
                                 p[worst]);
    return x;
}

Triple normal_at(const Triple& weights, const Triple& foot) {
    Triple normal{weights[0] * foot[0], weights[1] * foot[1], weights[2] * foot[2]};
    const double length = std::sqrt(dot(normal, normal));
    for (double& part : normal) part /= length;
    return normal;
}

/// Where a function is least between two bounds: the best of some samples, refined.
template <class Function>
std::pair<double, double> least_of(const Function& function, double low, double high) {
    constexpr int samples = 16;
    const double step = (high - low) / samples;
    double best = low, least = HUGE_VAL;
    for (int i = 0; i < samples; ++i) {
        const double at = low + (i + 0.5) * step, value = function(at);
        if (value < least) std::tie(best, least) = std::pair(at, value);
    }
    std::uintmax_t most_steps = 100;
    return boost::math::tools::brent_find_minima(function, best - step, best + step,
                                                 std::numeric_limits<double>::digits, most_steps);
}

/// A point of a figure, in its own axes and in its radii. `length` scales the axis that has no radius.
Triple unit_point(Form form, double around, double along, double length) {
    const double c = std::cos(around), s = std::sin(around);
    switch (form) {
        case Form::line: return {0, 0, length * std::tan(along)};
        case Form::cylinder: return {c, s, length * std::tan(along)};
        case Form::hyperbola: return {1 / c, s / c, 0};
        case Form::hyperboloid: return {c / std::cos(along), s / std::cos(along), std::tan(along)};
        default: return {c * std::cos(along), s * std::cos(along), std::sin(along)};
    }
}

DualTriple point_on(const Figure& figure, const Triple& unit) {
    DualTriple point = figure.point;
    for (std::size_t i = 0; i < 3; ++i) {
        const Dual height = i < figure.radii.size() ? unit[i] * figure.radii[i] : Dual{unit[i]};
        for (std::size_t j = 0; j < 3; ++j) point[j] = point[j] + height * figure.axis(i)[j];
    }
    return point;
}

DualTriple within(const Figure& figure, const DualTriple& vector) {
    return {dot(vector, figure.axis(0)), dot(vector, figure.axis(1)), dot(vector, figure.axis(2))};
}

/// The least of `way` times the signed distance from `quadric`, over the points of `other`.
Dual extreme_distance(const Figure& quadric, const Figure& other, double way) {
    const Triple weights = weights_of(quadric),
                 centre = values_of(within(quadric, other.point - quadric.point));
    std::array<Triple, 3> axes{};
    for (std::size_t i = 0; i < 3; ++i)
        for (std::size_t j = 0; j < 3; ++j)
            axes[j][i] = dot(other.axis(i), quadric.axis(j)).value *
                         (i < other.radii.size() ? other.radii[i].value : 1);
    const double length = std::sqrt(dot(centre, centre)) + quadric.radii[0].value;
    const auto distance = [&](double around, double along) {
        const Triple unit = unit_point(other.form, around, along, length);
        const Triple p{centre[0] + dot(axes[0], unit), centre[1] + dot(axes[1], unit),
                       centre[2] + dot(axes[2], unit)};
        const Triple foot = foot_on(weights, p);
        return way * dot(normal_at(weights, foot), {p[0] - foot[0], p[1] - foot[1], p[2] - foot[2]});
    };
    const bool is_straight = other.form == Form::line || other.form == Form::cylinder;
    const bool is_level = is_conic(other.form) ||
                          (is_straight && quadric.form == Form::cylinder && are_parallel(quadric, other));
    const auto best_along = [&](double around) {
        return is_level ? std::pair(0.0, distance(around, 0))
                        : least_of([&](double along) { return distance(around, along); }, -quarter_turn,
                                   quarter_turn);
    };
    const double around =
        other.form == Form::line
            ? 0
            : least_of([&](double at) { return best_along(at).second; }, 0, 4 * quarter_turn).first;
    return way * signed_distance(quadric, point_on(other, unit_point(other.form, around,
                                                                     best_along(around).first, length)));
}

/// Of the distance from a figure's centre to its tangent planes that face as `plane` does.
Dual squared_reach(const Figure& other, const Figure& plane) {
    Dual square;
    for (std::size_t i = 0; i < other.radii.size(); ++i) {
        const Dual reach = other.radii[i] * dot(other.axis(i), plane.direction);
        square = square + other.sign_along(i) * (reach * reach);
    }
    return square;
}

/// `side` is 1 for the side that the plane faces, and else -1.
Dual gap_to_plane(const Figure& plane, const Figure& other, double side) {
    const Dual square = squared_reach(other, plane);
    const Dual height = side * dot(other.point - plane.point, plane.direction);
    // This is never zero, and leads to the directions that have a tangent plane.
    if (square.value < 0) return (square - height * height) / other.radii[0];
    if (square.value == 0) return Dual{0} + height;
    const double reach = std::sqrt(square.value);
    return height - chain(reach, square, 0.5 / reach);
}

/// A sphere, a round cylinder or a line: all that is at one distance from a point or an axis.
bool is_offset(const Figure& figure) {
    return figure.is_point() || figure.form == Form::line ||
           (figure.form == Form::cylinder && figure.is_round);
}

Dual radius_of(const Figure& offset) { return offset.radii.empty() ? Dual() : offset.radii[0]; }

Dual gap_inside(const Figure& inner, const Figure& outer) {
    if (is_offset(inner) && is_offset(outer) && (inner.is_point() || outer.is_axis()))
        return radius_of(outer) - radius_of(inner) - axis_distance(inner, outer);
    if (inner.is_point()) return -1.0 * signed_distance(outer, inner.point) - radius_of(inner);
    return extreme_distance(outer, inner, -1);
}

Dual gap_outside(const Figure& first, const Figure& second) {
    if (is_offset(first) && is_offset(second))
        return axis_distance(first, second) - radius_of(first) - radius_of(second);
    const bool is_swapped =
        first.is_point() ? is_quadric(second.form) : second.form > first.form && !second.is_point();
    const Figure &quadric = is_swapped ? second : first, &other = is_swapped ? first : second;
    if (other.is_point() && is_quadric(quadric.form))
        return signed_distance(quadric, other.point) - radius_of(other);
    if (other.is_point()) return extreme_distance(other, quadric, 1);
    // The distance of its points cannot tell that one shape is around the other.
    if (has_radii(other.form) && is_conic(other.form) == is_conic(quadric.form)) {
        const double along =
            quadric.form == Form::cylinder ? dot(other.point - quadric.point, quadric.direction).value : 0;
        const Dual depth = signed_distance(other, point_on(quadric, {0, 0, along}));
        if (depth.value < 0) return depth - quadric.radii[0];
    }
    return extreme_distance(quadric, other, 1);
}

}  // namespace

Dual signed_distance(const Figure& quadric, const DualTriple& point) {
    const DualTriple local = within(quadric, point - quadric.point);
    const Triple weights = weights_of(quadric), foot = foot_on(weights, values_of(local)),
                 normal = normal_at(weights, foot);
    Dual distance;
    for (std::size_t i = 0; i < quadric.radii.size(); ++i)
        distance = distance + normal[i] * (local[i] - foot[i] / quadric.radii[i].value * quadric.radii[i]);
    return distance;
}

Dual gap_between(const Figure& subject, const Figure& target, Side side) {
    const double way = side == Side::outside ? 1 : -1;
    if (target.form == Form::plane) return gap_to_plane(target, subject, way);
    if (subject.form == Form::plane) return gap_to_plane(subject, target, way);
    if (side == Side::outside) return gap_outside(subject, target);
    return side == Side::inside ? gap_inside(subject, target) : gap_inside(target, subject);
}

bool has_tangent_plane(const Figure& figure, const Figure& plane) {
    return squared_reach(figure, plane).value >= 0;
}

bool are_parallel(const Figure& a, const Figure& b) {
    return lever * length_of(constant(values_of(cross(a.direction, b.direction)))).value <= slack;
}

Dual skew_distance(const Figure& subject, const Figure& target) {
    return dot(subject.point - target.point, normalised(cross(subject.direction, target.direction)));
}

Dual axis_distance(const Figure& subject, const Figure& target) {
    const DualTriple apart = subject.point - target.point;
    if (subject.is_point() && target.is_point()) return length_of(apart);
    if (!subject.is_point() && !target.is_point() && !are_parallel(subject, target))
        return length_of({skew_distance(subject, target)});
    const Figure& axis = subject.is_point() ? target : subject;
    return length_of({dot(apart, axis.squares[0]), dot(apart, axis.squares[1])});
}

}  // namespace unmill::design
