// From a point in space to the nearest point of a surface.

#include "brep/geometry/surface.h"
#include "brep/overloaded.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

std::optional<Vec2> closed_form(const Surface& surface, const Vec3& point) {
    const auto turned = [&](const Frame& frame, auto v_of) -> std::optional<Vec2> {
        const Vec3 local = frame.local(point);
        return Vec2(angle_of(local.head<2>()), v_of(local.head<2>().norm(), local.z()));
    };
    return std::visit(
        Overloaded{
            [&](const Plane& plane) -> std::optional<Vec2> { return plane.frame.local(point).head<2>(); },
            [&](const Cylinder& cylinder) {
                return turned(cylinder.frame, [](double, double z) { return z; });
            },
            [&](const Cone& cone) {
                const double slope = std::tan(cone.half_angle);
                return turned(cone.frame, [&](double r, double z) {
                    return std::max(0.0, (r * slope + z) / (1 + slope * slope));
                });
            },
            [&](const Sphere& sphere) {
                return turned(sphere.frame, [](double r, double z) { return angle_of({r, z}); });
            },
            [&](const Torus& torus) {
                return turned(torus.frame, [&](double r, double z) {
                    return parameter_space(surface).v.clamp(angle_of({r - torus.major_radius, z}));
                });
            },
            [](const auto& /*free_form*/) { return std::optional<Vec2>(); }},
        surface);
}

struct Foot {
    Vec2 uv = Vec2::Zero();
    double distance = infinity;
    bool at_pole = false;  ///< There the descent sees only one way out, and may stop short.
};

bool is_pinched(const SurfacePoint& at, const ParameterSpace& space) {
    constexpr double share = 1e-4;
    const double along_u = at.du.norm() * space.u.length(), along_v = at.dv.norm() * space.v.length();
    return std::isfinite(along_u + along_v) &&
           std::min(along_u, along_v) < share * std::max(along_u, along_v);
}

/// The Gauss-Newton step towards `away`, kept inside the surface's borders.
Vec2 step_towards(const SurfacePoint& at, const Vec3& away, const Vec2& uv, const ParameterSpace& space) {
    const double uu = at.du.squaredNorm(), vv = at.dv.squaredNorm(), mixed = at.du.dot(at.dv);
    const double pull_u = away.dot(at.du), pull_v = away.dot(at.dv);
    const double determinant = uu * vv - mixed * mixed;
    const auto alone = [](double pull, double stiffness) { return stiffness > 0 ? pull / stiffness : 0; };
    // A long step may land on another sheet of the surface.
    const auto limited = [](double from, double step, Interval range, bool wraps) {
        const double longest = range.length() / 4;
        step = std::clamp(step, -longest, longest);
        return wraps ? step : range.clamp(from + step) - from;
    };
    const Vec2 free =
        determinant > Tolerance::roundoff * uu * vv
            ? Vec2((pull_u * vv - pull_v * mixed) / determinant, (pull_v * uu - pull_u * mixed) / determinant)
            : Vec2(uu > vv ? alone(pull_u, uu) : 0, uu > vv ? 0 : alone(pull_v, vv));
    Vec2 step(limited(uv.x(), free.x(), space.u, space.u_wraps),
              limited(uv.y(), free.y(), space.v, space.v_wraps));
    // Where one parameter is held back, the other makes the best of it.
    const Vec2 held = (step - free).cwiseAbs().cwiseProduct(Vec2(std::sqrt(uu), std::sqrt(vv)));
    if (held.x() > held.y()) {
        step.y() = limited(uv.y(), alone(pull_v - mixed * step.x(), vv), space.v, space.v_wraps);
    } else if (held.y() > 0) {
        step.x() = limited(uv.x(), alone(pull_u - mixed * step.y(), uu), space.u, space.u_wraps);
    }
    return step;
}

Foot descend(const Surface& surface, const Vec3& point, Vec2 uv) {
    constexpr int most_steps = 40;
    constexpr double close_enough = Tolerance::finest / 10;  // the step after this one would be its square
    const ParameterSpace space = parameter_space(surface);
    if (!space.u_wraps) uv.x() = space.u.clamp(uv.x());
    if (!space.v_wraps) uv.y() = space.v.clamp(uv.y());
    SurfacePoint at = evaluate(surface, uv);
    double distance = (point - at.point).norm(), damping = 1;
    for (int i = 0; i < most_steps; ++i) {
        const Vec2 step = damping * step_towards(at, point - at.point, uv, space);
        if ((step.x() * at.du + step.y() * at.dv).norm() <= close_enough) {
            const bool at_pole =
                step.x() * step.x() > Tolerance::angle * space.u.length() * space.u.length() ||
                step.y() * step.y() > Tolerance::angle * space.v.length() * space.v.length();
            return {at_pole ? uv : uv + step, distance, is_pinched(at, space)};
        }
        const SurfacePoint next = evaluate(surface, uv + step);
        const double next_distance = (point - next.point).norm();
        if (next_distance > distance) {
            damping /= 4;
            continue;
        }
        uv += step;
        at = next;
        distance = next_distance;
        damping = std::min(1.0, 2 * damping);
    }
    return {uv, distance, is_pinched(at, space)};
}

/// The parameter at which a pole has most influence.
double greville(const SplineBasis& basis, std::size_t pole) {
    double sum = 0;
    for (int i = 1; i <= basis.degree; ++i) sum += basis.knots[pole + i];
    return sum / basis.degree;
}

/// Starts from the nearest pole, and trusts the result only where it is all but on the surface.
std::optional<Vec2> from_nearest_pole(const Surface& surface, const NurbsSurface& spline, const Vec3& point) {
    constexpr double trusted_share = 1e-3;
    Box hull;
    std::size_t nearest = 0;
    double least = infinity;
    for (std::size_t i = 0; i < spline.poles.size(); ++i) {
        const Vec3 pole = position_of(spline.poles[i]);
        hull.extend(pole);
        if (const double distance = (pole - point).squaredNorm(); distance < least) {
            least = distance;
            nearest = i;
        }
    }
    const std::size_t columns = spline.v.pole_count();
    const Foot foot = descend(surface, point,
                              {greville(spline.u, nearest / columns), greville(spline.v, nearest % columns)});
    const double size = hull.diagonal().norm();
    const double trusted =
        foot.at_pole ? Tolerance::finest : std::min(trusted_share * size, Tolerance::coarsest / 10);
    if (foot.distance > trusted) return std::nullopt;
    return foot.uv;
}

std::vector<double> with_middles(const std::vector<double>& breaks) {
    constexpr std::size_t enough = 24;
    if (breaks.size() > enough) return breaks;
    std::vector<double> samples{breaks.front()};
    for (std::size_t i = 1; i < breaks.size(); ++i)
        for (const double fraction : {0.25, 0.5, 0.75, 1.0})
            samples.push_back(Interval{breaks[i - 1], breaks[i]}.at(fraction));
    return samples;
}

std::vector<double> profile_samples(const Curve& profile, const Vec3& point) {
    Interval range = domain_of(profile);
    if (!std::isfinite(range.length())) {
        const double nearest = parameter_of(profile, point);
        const double reach = std::holds_alternative<Line>(profile)
                                 ? 1 + (point_at(profile, nearest) - point).norm()
                                 : 2 + std::abs(nearest);
        range = {nearest - reach, nearest + reach};
    }
    return with_middles(breaks_of(profile, range));
}

/// Parameters spread over the part of a free-form surface where the nearest point may lie.
struct Seeds {
    const Surface& surface;
    const Vec3& point;

    std::vector<Vec2> operator()(const ExtrudedSurface& swept) const {
        std::vector<Vec2> seeds;
        for (const double u : profile_samples(swept.profile, point))
            seeds.emplace_back(u, (point - point_at(swept.profile, u)).dot(swept.direction));
        return seeds;
    }
    std::vector<Vec2> operator()(const RevolvedSurface& swept) const {
        std::vector<Vec2> seeds;
        const Vec3 to = swept.axis.radial(point);
        for (const double v : profile_samples(swept.profile, point)) {
            const Vec3 from = swept.axis.radial(point_at(swept.profile, v));
            seeds.emplace_back(angle_of({from.dot(to), from.cross(to).dot(swept.axis.direction)}), v);
        }
        return seeds;
    }
    std::vector<Vec2> operator()(const OffsetSurface& offset) const {
        return std::visit(*this, offset.basis);
    }
    template <class Bounded>
    std::vector<Vec2> operator()(const Bounded& /*kind*/) const {
        const ParameterSpace space = parameter_space(surface);
        const std::vector<double> columns = with_middles(v_breaks_of(surface, space.v));
        std::vector<Vec2> seeds;
        for (const double u : with_middles(u_breaks_of(surface, space.u)))
            for (const double v : columns) seeds.emplace_back(u, v);
        return seeds;
    }
};

Vec2 search(const Surface& surface, const Vec3& point) {
    constexpr std::size_t most_starts = 6;
    std::vector<Foot> starts;
    for (const Vec2& uv : std::visit(Seeds{surface, point}, surface))
        starts.push_back({uv, (point_at(surface, uv) - point).norm()});
    const auto last = starts.begin() + static_cast<std::ptrdiff_t>(std::min(most_starts, starts.size()));
    std::ranges::partial_sort(starts, last, {}, &Foot::distance);
    Foot best;
    for (auto start = starts.begin(); start != last && best.distance > Tolerance::finest; ++start)
        if (const Foot foot = descend(surface, point, start->uv); foot.distance < best.distance) best = foot;
    return best.uv;
}

}  // namespace

Vec2 parameters_of(const Surface& surface, const Vec3& point) {
    if (const auto uv = closed_form(surface, point)) return *uv;
    if (const auto* spline = std::get_if<NurbsSurface>(&surface))
        if (const auto uv = from_nearest_pole(surface, *spline, point)) return *uv;
    return search(surface, point);
}

Vec2 parameters_near(const Surface& surface, const Vec3& point, const Vec2& start) {
    const std::optional<Vec2> exact = closed_form(surface, point);
    if (std::holds_alternative<Plane>(surface) && exact) return *exact;
    Vec2 uv;
    if (exact) {
        uv = *exact;
    } else {
        const Foot foot = descend(surface, point, start);
        uv = foot.uv;
        // The start may have been too far away.
        if (foot.distance > (foot.at_pole ? Tolerance::finest : Tolerance::coarsest)) {
            const Vec2 other = parameters_of(surface, point);
            if ((point_at(surface, other) - point).norm() < foot.distance - Tolerance::finest / 2) uv = other;
        }
    }
    const ParameterSpace space = parameter_space(surface);
    if (space.u_wraps) uv.x() = unwrapped(uv.x(), start.x(), space.u.length());
    if (space.v_wraps) uv.y() = unwrapped(uv.y(), start.y(), space.v.length());
    return uv;
}

Vec3 normal_near(const Surface& surface, const Vec3& point) {
    if (const auto* plane = std::get_if<Plane>(&surface)) return plane->frame.z;
    if (const auto* cylinder = std::get_if<Cylinder>(&surface)) {
        const Vec3 radial = cylinder->frame.axis().radial(point);
        return radial.isZero(0) ? cylinder->frame.x : radial.normalized();
    }
    return normal_at(surface, parameters_of(surface, point));
}

double distance_to(const Surface& surface, const Vec3& point) {
    if (const auto* plane = std::get_if<Plane>(&surface))
        return std::abs(plane->frame.axis().height_of(point));
    if (const auto* cylinder = std::get_if<Cylinder>(&surface))
        return std::abs(cylinder->frame.axis().distance_to(point) - cylinder->radius);
    if (const auto* sphere = std::get_if<Sphere>(&surface))
        return std::abs((point - sphere->frame.origin).norm() - sphere->radius);
    const auto in_section = [&](const Frame& frame) {
        return Vec2(frame.axis().distance_to(point), frame.axis().height_of(point));
    };
    if (const auto* cone = std::get_if<Cone>(&surface)) {
        const Vec2 at = in_section(cone->frame), ruling = heading(cone->half_angle).reverse();
        return at.dot(ruling) < 0 ? at.norm() : std::abs(cross(at, ruling));
    }
    if (const auto* torus = std::get_if<Torus>(&surface); torus && torus->major_radius >= torus->minor_radius)
        return std::abs((in_section(torus->frame) - Vec2(torus->major_radius, 0)).norm() -
                        torus->minor_radius);
    return (point_at(surface, parameters_of(surface, point)) - point).norm();
}

}  // namespace unmill
