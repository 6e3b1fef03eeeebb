#include "brep/measure/face_query.h"

#include "brep/geometry/ray.h"

namespace unmill {
namespace {

using Points = boost::container::static_vector<Vec3, 4>;

/// The points of an analytic surface that can be the highest along `direction` without being on an edge.
Points summits_of(const Surface& surface, const Vec3& direction) {
    if (const auto* cone = std::get_if<Cone>(&surface)) return {cone->frame.origin};
    if (const auto* sphere = std::get_if<Sphere>(&surface))
        return {sphere->frame.origin + sphere->radius * direction};
    const auto* torus = std::get_if<Torus>(&surface);
    if (torus == nullptr) return {};
    // Where a whole circle is highest, either an edge crosses it or any of its points will do.
    const Frame frame = Frame::from(torus->frame.origin, torus->frame.z, direction);
    const double major = torus->major_radius, minor = torus->minor_radius;
    Points points;
    if (major + minor * direction.dot(frame.x) >= 0)
        points.push_back(frame.origin + major * frame.x + minor * direction);
    if (major <= minor)
        for (const double side : {-1, 1})
            points.push_back(frame.axis().at(side * std::sqrt(minor * minor - major * major)));
    return points;
}

/// The fractional parts of multiples of these spread evenly over a square.
Vec2 spread(int index) {
    const Vec2 point = Vec2(0.5, 0.5) + index * Vec2(0.7548776662466927, 0.5698402909980532);
    return point - Vec2(point.array().floor());
}

/// False only where the whole curve stays within `heights` along `direction`.
bool may_leave(const Curve& curve, const Vec3& direction, const Interval& heights) {
    constexpr double noise = Tolerance::finest / 100;
    if (const auto* circle = std::get_if<Circle>(&curve))
        return !heights.contains(direction.dot(circle->frame.origin),
                                 noise - circle->radius * circle->frame.z.cross(direction).norm());
    const auto* spline = std::get_if<NurbsCurve>(&curve);
    return spline == nullptr || !std::ranges::all_of(spline->poles, [&](const Pole& pole) {
               return heights.contains(direction.dot(pole.head<3>()) / pole.w(), noise);
           });
}

Box box_round(const Chart& chart, const Frame& plane) {
    Box box;
    for (const Chart::Piece& piece : chart.pieces()) {
        const Vec3 start = plane.world({piece.from.x(), piece.from.y(), 0});
        if (piece.slack.isZero(0)) {
            box.extend(start);
            continue;
        }
        const Vec3 end = plane.world({piece.to.x(), piece.to.y(), 0});
        const Vec3 room = piece.slack.x() * plane.x.cwiseAbs() + piece.slack.y() * plane.y.cwiseAbs();
        box.extend(Box(start.cwiseMin(end) - room, start.cwiseMax(end) + room));
    }
    return box;
}

}  // namespace

FaceQuery::FaceQuery(const Solid& solid, FaceId face) : face_(face), trim_(solid, face) {
    if (const auto* plane = std::get_if<Plane>(&chart().surface())) {
        box_ = box_round(chart(), plane->frame);
    } else {
        box_ = is_analytic(chart().surface()) ? analytic_box() : patchwork_.emplace(chart()).box();
    }
    if (box_.isEmpty()) return;
    box_.min().array() -= solid.tolerance().length();
    box_.max().array() += solid.tolerance().length();
}

Box FaceQuery::analytic_box() const {
    const Solid& solid = chart().solid();
    Box box;
    for (const LoopId loop : solid.loops_of(face_)) {
        for (const HalfedgeId side : solid.halfedges_of(loop)) {
            const Edge& edge = solid[edge_of(side)];
            box.extend(solid[solid.origin(side)].point);
            if (!std::holds_alternative<Line>(solid[edge.curve]))
                box.extend(box_of(solid[edge.curve], edge.range));
        }
    }
    if (std::holds_alternative<Cylinder>(chart().surface())) return box;
    for (int i = 0; i < 3; ++i) {
        box.min()[i] = -crest(-Vec3::Unit(i), -box.min()[i]);
        box.max()[i] = crest(Vec3::Unit(i), box.max()[i]);
    }
    return box;
}

Location FaceQuery::locate(const Vec3& point) const {
    return trim_.locate(parameters_of(chart().surface(), point));
}

template <class Wanted>
bool FaceQuery::any_crossing(const Axis& ray, Interval reach, const Wanted& wanted) const {
    const Surface& surface = chart().surface();
    if (patchwork_)
        return std::ranges::any_of(patchwork_->crossings(surface, ray, reach),
                                   [&](const Patchwork::Crossing& at) { return wanted(at.distance, at.uv); });
    return std::ranges::any_of(crossings_of(surface, ray, reach), [&](double distance) {
        return box_.contains(ray.at(distance)) && wanted(distance, parameters_of(surface, ray.at(distance)));
    });
}

FaceQuery::Hits FaceQuery::hits(const Axis& ray, Interval reach) const {
    Hits found;
    any_crossing(ray, reach, [&](double distance, const Vec2& uv) {
        if (const Location location = trim_.locate(uv); location != Location::outside)
            found.push_back({face_, distance, normal(uv), location == Location::boundary});
        return false;
    });
    return found;
}

bool FaceQuery::blocks(const Axis& ray, Interval reach) const {
    return any_crossing(ray, reach, [&](double /*distance*/, const Vec2& uv) {
        return trim_.locate(uv) == Location::inside;
    });
}

Interval FaceQuery::extent(const Vec3& direction) const {
    const Solid& solid = chart().solid();
    Interval range;
    boost::container::small_vector<const Edge*, 16> curved;
    for (const LoopId loop : solid.loops_of(face_)) {
        for (const HalfedgeId side : solid.halfedges_of(loop)) {
            const Edge& edge = solid[edge_of(side)];
            range.extend(direction.dot(solid[solid.origin(side)].point));
            if (!std::holds_alternative<Line>(solid[edge.curve])) curved.push_back(&edge);
        }
    }
    for (const Edge* edge : curved)
        if (may_leave(solid[edge->curve], direction, range))
            range.extend(extent_of(solid[edge->curve], edge->range, direction));
    return {-crest(-direction, -range.low), crest(direction, range.high)};
}

double FaceQuery::crest(const Vec3& direction, double floor) const {
    const Surface& surface = chart().surface();
    if (patchwork_) {
        for (const Vec2& uv : patchwork_->summits(surface, direction, floor)) {
            const double height = direction.dot(point_at(surface, uv));
            if (height > floor && trim_.locate(uv) != Location::outside) floor = height;
        }
        return floor;
    }
    for (const Vec3& point : summits_of(surface, direction))
        if (direction.dot(point) > floor && locate(point) != Location::outside) floor = direction.dot(point);
    return floor;
}

std::vector<Axis> FaceQuery::samples(std::size_t count) const {
    const ParameterSpace& space = chart().space();
    Eigen::AlignedBox2d span = chart().span();
    const bool closed =
        span.isEmpty() || (chart().closes_above() && trim_.locate(span.min()) == Location::inside);
    if (closed) span = {Vec2(space.u.low, space.v.low), Vec2(space.u.high, space.v.high)};
    if (chart().net_turns() != 0) {
        const bool below = chart().net_turns() * chart().sense() < 0;
        if (const double pole = below ? space.v.low : space.v.high; std::isfinite(pole))
            span.extend(Vec2(span.min().x(), pole));
    }
    std::vector<Axis> found;
    found.reserve(count);
    const auto offer = [&](const Vec2& uv) {
        if (!space.v_wraps && !space.v.contains(uv.y())) return false;
        if (trim_.locate(uv) != Location::inside) return false;
        found.push_back({point_at(chart().surface(), uv), normal(uv)});
        return true;
    };
    for (int i = 1; i <= 3 * static_cast<int>(count) && found.size() < count; ++i)
        offer(span.min() + (0.04 + 0.92 * spread(i).array()).matrix().cwiseProduct(span.sizes()));

    // A thin face fills little of its span, so the rest are taken from beside its edges.
    const std::vector<Chart::Piece>& pieces = chart().pieces();
    const std::size_t stride = std::max<std::size_t>(1, pieces.size() / (2 * count));
    for (std::size_t i = 0; i < pieces.size() && 2 * found.size() < count + 1; i += stride) {
        if (!pieces[i].edge) continue;
        const Vec2 middle = chart().split(pieces[i]).first.to;
        const Vec2 heading = (pieces[i].to - pieces[i].from).cwiseQuotient(span.sizes()).normalized();
        const Vec2 inwards = chart().sense() * Vec2(-heading.y(), heading.x()).cwiseProduct(span.sizes());
        for (const double depth : {0.02, 0.002, 0.0002})
            if (offer(middle + depth * inwards)) break;
    }
    return found;
}

}  // namespace unmill
