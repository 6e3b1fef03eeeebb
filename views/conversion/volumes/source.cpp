#include "views/conversion/volumes/source.h"

#include "recognition/part/grouping.h"

namespace unmill::conversion {
namespace {

/// Parts that are only noise are dropped, and the largest is positive.
Vec3 squared(Vec3 direction) {
    direction.normalize();
    direction = (direction.array().abs() <= Tolerance::angle).select(0.0, direction).normalized();
    const double lead = direction.dot(Vec3(1.0003, 1.0002, 1.0001).cwiseProduct(direction.cwiseAbs2()));
    return lead < 0 ? Vec3(Vec3::Zero() - direction) : direction;
}

/// The angles that points cover, less the widest gap between them.
Interval fan_of(std::vector<double> angles) {
    constexpr double widest_chord = 0.9;  // radians; edges are sampled more finely
    if (angles.empty()) return whole_turn;
    std::ranges::sort(angles);
    Interval fan{angles.front(), angles.back()};
    for (std::size_t i = 1; i < angles.size(); ++i)
        if (const Interval other{angles[i], angles[i - 1] + full_turn}; other.length() < fan.length())
            fan = other;
    return fan.length() > full_turn - widest_chord ? whole_turn : fan;
}

Interval centred(double middle, double length) { return {middle - length / 2, middle + length / 2}; }

}  // namespace

Source::Source(const Solid& solid, const Stock& stock, double gap)
    : home_(home_of(stock)),
      solid_(transformed(solid, home_.placement().inverse())),
      part_(solid_),
      gap_(gap),
      clearance_(std::max({3 * solid.tolerance().length(), 10 * gap, Tolerance::angle * stock.size.norm()})),
      stock_(stock_of(stock)) {}

Volume Source::stock_of(const Stock& stock) const {
    const Contour outline = stock.shape == StockShape::cylinder
                                ? Contour::circle(Vec2::Zero(), rounded(stock.size.x() / 2))
                                : [&] {
                                      const Window window = window_of(part_.faces(), Motion());
                                      return Contour::rectangle(window.min(), window.max());
                                  }();
    return {Motion(), {outline.strokes()}, span_of(part_.faces(), Motion()), true};
}

Motion Source::along(const Vec3& direction, const Vec3& x) const {
    const Vec3 z = squared(direction);
    const Vec3 side = Tolerance::parallel(z, x.normalized()) ? Vec3(Vec3::UnitY()) : x;
    return {Frame::from(Vec3::Zero(), z, squared(across(side, z)))};
}

Motion Source::about(const Axis& axis) const {
    Motion motion = along(axis.direction);
    const Vec2 centre = motion.section_of(axis.at(axis.height_of(part_.query().box().center())));
    motion.frame.origin = motion.point_at({rounded(centre.x()), rounded(centre.y())}, 0);
    motion.is_revolved = true;
    return motion;
}

bool Source::same(const Motion& a, const Motion& b) const {
    return a.is_revolved == b.is_revolved && Tolerance::parallel(a.frame.z, b.frame.z) &&
           (a.frame.origin - b.frame.origin).norm() <= clearance_;
}

std::vector<Motion> Source::motions_of(FaceId face) const {
    std::vector<Motion> motions;
    const auto offer = [&](const Motion& motion) {
        if (std::ranges::none_of(motions, [&](const Motion& known) { return same(known, motion); }) &&
            carrier_of(face, motion))
            motions.push_back(motion);
    };
    if (const std::optional<Axis> axis = axis_of(part_.surface(face))) {
        offer(along(axis->direction));
        offer(about(*axis));
        return motions;
    }
    const auto* ball = part_.as<Sphere>(face);
    for (const Link& link : part_.links(face)) {
        const std::optional<Axis> axis = axis_of(part_.surface(link.face));
        if (axis) offer(ball != nullptr ? about(*axis) : along(axis->direction));
        if (!part_.is_plane(link.face)) continue;
        const Vec3 edge = part_.normal(face).cross(part_.normal(link.face));
        if (ball != nullptr) offer(about({ball->frame.origin, part_.normal(link.face)}));
        if (ball == nullptr && edge.norm() > Tolerance::tangency) offer(along(edge));
    }
    for (int i = 2; i >= 0; --i)
        offer(ball != nullptr ? about({ball->frame.origin, Vec3::Unit(i)}) : along(Vec3::Unit(i)));
    return motions;
}

Carrier Source::line_through(const Vec2& point, Vec2 direction) const {
    direction.normalize();
    direction = (direction.array().abs() <= Tolerance::angle).select(0.0, direction).normalized();
    if (direction.x() * direction.y() != 0) return {point, direction};
    const Vec2 normal = direction.unitOrthogonal();
    return {rounded(point.dot(normal)) * normal, direction};
}

Carrier Source::circle_about(const Vec2& centre, double radius) const {
    return {{rounded(centre.x()), rounded(centre.y())}, Vec2::UnitX(), rounded(2 * radius) / 2};
}

std::optional<Carrier> Source::carrier_of(FaceId face, const Motion& motion) const {
    const Frame& frame = motion.frame;
    const Axis& sample = part_.sample(face);
    const Vec2 place = motion.section_of(sample.origin);
    const std::optional<Axis> axis = axis_of(part_.surface(face));
    if (!is_analytic(part_.surface(face)) || (axis && !Tolerance::parallel(axis->direction, frame.z)))
        return std::nullopt;
    const auto* cylinder = part_.as<Cylinder>(face);
    if (!motion.is_revolved) {
        if (cylinder != nullptr)
            return circle_about(motion.section_of(axis->at(axis->height_of(sample.origin))),
                                cylinder->radius);
        if (!part_.is_plane(face) || !Tolerance::perpendicular(sample.direction, frame.z))
            return std::nullopt;
        return line_through(place, frame.local_direction(sample.direction).head<2>().unitOrthogonal());
    }
    if (part_.is_plane(face))
        return Tolerance::parallel(sample.direction, frame.z) ? std::optional(line_through(place, {1, 0}))
                                                              : std::nullopt;
    const auto* ball = part_.as<Sphere>(face);
    const Vec2 centre = motion.section_of(ball != nullptr ? ball->frame.origin : axis->origin);
    if (frame.axis().distance_to(ball != nullptr ? ball->frame.origin
                                                 : axis->at(axis->height_of(sample.origin))) > 4 * gap_)
        return std::nullopt;
    if (ball != nullptr) return circle_about({0, centre.y()}, ball->radius);
    if (cylinder != nullptr) return line_through({cylinder->radius, 0}, {0, 1});
    if (const auto* torus = part_.as<Torus>(face))
        return circle_about({torus->major_radius, centre.y()}, torus->minor_radius);
    const double slope = part_.as<Cone>(face)->half_angle;
    return line_through({0, centre.y()}, {std::sin(slope), std::cos(slope) * axis->direction.dot(frame.z)});
}

std::optional<Trace> Source::wall_of(FaceId face, const Motion& motion) const {
    const std::optional<Carrier> carrier = carrier_of(face, motion);
    if (!carrier) return std::nullopt;
    const auto parameter_of = [&](const Vec3& point) {
        return carrier->parameter_of(motion.section_of(point));
    };
    const Surface& surface = part_.surface(face);
    const Axis& sample = part_.sample(face);
    Trace trace{*carrier, {}};
    if (!motion.is_revolved && carrier->is_circle()) {
        const Vec3 middle =
            sample.origin +
            Vec3(part_.as<Cylinder>(face)->frame.radial(part_.arc(face).middle()) * carrier->radius) -
            axis_of(surface)->radial(sample.origin);
        trace.range = centred(parameter_of(middle), part_.arc(face).length());
    } else if (part_.as<Torus>(face) != nullptr) {
        trace.range = centred(parameter_of(point_at(surface, {0, part_.tube_arc(face).middle()})),
                              part_.tube_arc(face).length());
    } else {
        trace.range.extend(parameter_of(sample.origin));
        for (const Vec3& point : part_.points(face)) trace.range.extend(parameter_of(point));
    }
    // An apex, a pole and the middle of a disc are on no edge.
    if (motion.is_revolved && part_.as<Cylinder>(face) == nullptr && part_.as<Torus>(face) == nullptr)
        for (const double pole : {-pi / 2, pi / 2}) {
            const double on_axis =
                carrier->is_circle() ? pole : carrier->parameter_of({0, carrier->origin.y()});
            if (part_.query()[face].locate(motion.point_at(carrier->at(on_axis), 0)) == Location::inside)
                trace.range.extend(on_axis);
        }
    const Vec2 place = motion.section_of(sample.origin);
    const Vec2 left =
        carrier->is_circle() ? Vec2(carrier->origin - place) : carrier->direction.unitOrthogonal();
    trace.has_air_on_left = left.dot(motion.section_of(sample.at(gap_)) - place) > 0;
    return trace;
}

bool Source::is_cap(FaceId face, const Motion& motion) const {
    if (!part_.is_plane(face)) return false;
    const Axis& normal = part_.sample(face);
    if (!motion.is_revolved) return Tolerance::parallel(normal.direction, motion.frame.z);
    return Tolerance::perpendicular(normal.direction, motion.frame.z) &&
           std::abs(normal.height_of(motion.frame.origin)) <= 4 * gap_;
}

double Source::level_near(const Vec3& direction, double offset, double spare) const {
    std::optional<double> level;
    for (const FaceId face : part_.faces()) {
        if (!part_.is_plane(face) || !Tolerance::parallel(part_.normal(face), direction)) continue;
        const double found = part_.sample(face).origin.dot(direction);
        if (std::abs(found - offset) < (level ? std::abs(*level - offset) - gap_ : clearance_ / 2))
            level = found;
    }
    if (level) return rounded(*level);
    if (const std::optional<double> round = round_number_near(offset, rounding())) return *round;
    if (spare == 0) return offset;
    const double step = std::pow(10, std::floor(std::log10(std::abs(spare))));
    return std::round((offset + spare) / step) * step;
}

Interval Source::extent_of(std::span<const FaceId> faces, const Vec3& direction, double spare) const {
    const Interval extent = part_.extent(faces, direction);
    return {level_near(direction, extent.low, -spare), level_near(direction, extent.high, spare)};
}

Interval Source::angles_of(FaceId face, const Motion& motion) const {
    const auto angle_of = [&](const Vec3& point) {
        const Vec3 local = motion.frame.local(point);
        return std::atan2(local.y(), local.x());
    };
    if (axis_of(part_.surface(face))) {
        const Vec2 middle(part_.arc(face).middle(),
                          parameters_of(part_.surface(face), part_.sample(face).origin).y());
        return centred(angle_of(point_at(part_.surface(face), middle)), part_.arc(face).length());
    }
    std::vector<double> angles;
    for (const Vec3& point : part_.points(face))
        if (motion.frame.axis().distance_to(point) > clearance_) angles.push_back(angle_of(point));
    return fan_of(std::move(angles));
}

Interval Source::span_of(std::span<const FaceId> faces, const Motion& motion, double spare) const {
    if (!motion.is_revolved) return extent_of(faces, motion.frame.z, spare);
    Interval span;
    for (const FaceId face : faces) {
        const Interval angles = angles_of(face, motion);
        span.extend(centred(unwrapped(angles.middle(), span.empty() ? 0 : span.middle(), full_turn),
                            angles.length()));
    }
    if (span.length() >= full_turn - Tolerance::tangency) return whole_turn;
    for (double* end : {&span.low, &span.high})
        if (const double whole = to_radians(std::round(to_degrees(*end)));
            std::abs(whole - *end) <= 10 * Tolerance::angle)
            *end = whole;
    return span;
}

Window Source::window_of(std::span<const FaceId> faces, const Motion& motion, double spare) const {
    const Interval up = extent_of(faces, motion.is_revolved ? motion.frame.z : motion.frame.y, spare);
    Interval side{0, 0};
    if (motion.is_revolved) {
        for (const FaceId face : faces) {
            for (const Vec3& point : part_.points(face)) side.extend(motion.section_of(point).x());
            const std::optional<Trace> wall = wall_of(face, motion);
            if (wall && wall->carrier.is_circle() &&
                std::abs(unwrapped(wall->range.middle(), 0, full_turn)) < wall->range.length() / 2)
                side.extend(wall->carrier.at(0).x());
        }
        side.high = round_number_near(side.high, rounding()).value_or(side.high + spare);
    } else {
        side = extent_of(faces, motion.frame.x, spare);
    }
    return {Vec2(side.low, up.low), Vec2(side.high, up.high)};
}

Interval Source::stock_extent(const Vec3& direction) const {
    const Vec3 centre = stock_.box.center(), half = stock_.box.sizes() / 2;
    const double reach = stock_.circuits[0].size() == 1
                             ? half.x() * direction.head<2>().norm() + half.z() * std::abs(direction.z())
                             : half.dot(direction.cwiseAbs());
    // A side that would only touch a corner of the stock keeps clear of it.
    const bool is_askew = direction.cwiseAbs().maxCoeff() < 1 - Tolerance::roundoff;
    const Interval extent = centred(centre.dot(direction), 2 * reach);
    return is_askew ? Interval{std::floor(extent.low - 0.5), std::ceil(extent.high + 0.5)} : extent;
}

Interval Source::span_of(const Motion& motion) const {
    return motion.is_revolved ? whole_turn : stock_extent(motion.frame.z);
}

Window Source::window_of(const Motion& motion) const {
    const Interval up = stock_extent(motion.is_revolved ? motion.frame.z : motion.frame.y);
    Interval side = stock_extent(motion.frame.x);
    if (motion.is_revolved) {
        side = {0, 0};
        for (int i = 0; i < 8; ++i)
            side.extend(
                std::ceil(motion.section_of(stock_.box.corner(static_cast<Box::CornerType>(i))).x() + 0.5));
        if (stock_.circuits[0].size() == 1 && same(motion, about({}))) side.high = stock_.window.max().x();
    }
    return {Vec2(side.low, up.low), Vec2(side.high, up.high)};
}

}  // namespace unmill::conversion
