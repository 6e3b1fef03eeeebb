#include "brep/step/derived_curves.h"

#include <functional>

#include "brep/step/chains.h"
#include "brep/step/splines.h"
#include "brep/step/surfaces.h"
#include "brep/tolerance.h"

namespace unmill::step {
namespace {

/// A curve that is known only by its points. It is smooth between its breaks, which are in its own order.
struct Path {
    std::function<Vec3(double)> point;
    std::vector<double> breaks;
};

/// Follows paths, end to end, with cubic pieces.
class Follower {
public:
    explicit Follower(const Records& records) : records_(records) {}

    void follow(const Path& path) {
        if (poles_.empty()) poles_.push_back(weighted(path.point(path.breaks.front())));
        for (std::size_t i = 1; i < path.breaks.size(); ++i) {
            const std::size_t before = poles_.size();
            follow(path, {path.breaks[i - 1], path.breaks[i]}, 0);
            records_.count_decoded(1 + poles_.size() - before);
            if (poles_.size() > limits::control_points.most)
                limits::control_points.refuse("a composite, offset or surface curve");
        }
    }

    NurbsCurve spline(const Parameters& at) {
        if (poles_.size() <= 1) at.refuse("the curve has no length");
        knots_.push_back(knots_.back());
        return make_nurbs_curve({3, std::move(knots_)}, std::move(poles_), closing_gap);
    }

private:
    void follow(const Path& path, Interval piece, int depth) {
        constexpr int deepest = 8;
        const auto at = [&](double fraction) { return path.point(piece.at(fraction)); };
        const Vec3 a = at(0), b = at(1.0 / 3), c = at(2.0 / 3), d = at(1);
        const Vec3 cubic_middle = (9 * (b + c) - a - d) / 16;
        if (depth < deepest && (cubic_middle - at(0.5)).norm() > Tolerance::finest / 4) {
            follow(path, {piece.low, piece.middle()}, depth + 1);
            follow(path, {piece.middle(), piece.high}, depth + 1);
            return;
        }
        const double length = (b - a).norm() + (c - b).norm() + (d - c).norm();
        if (!(length > Tolerance::finest)) return;
        poles_.push_back(weighted((-5 * a + 18 * b - 9 * c + 2 * d) / 6));
        poles_.push_back(weighted((2 * a - 9 * b + 18 * c - 5 * d) / 6));
        poles_.push_back(weighted(d));
        knots_.insert(knots_.end(), 3, knots_.back() + length);
    }

    const Records& records_;
    std::vector<Pole> poles_;
    std::vector<double> knots_ = {0, 0, 0, 0};
};

/// How the parameter of a basis curve's record scales to that of its Curve.
double parameter_scale(const Source& source, const Record& basis) {
    if (basis.type == "CIRCLE"_kw || basis.type == "ELLIPSE"_kw) return source.units.angle;
    if (basis.type != "LINE"_kw) return 1;
    return take_vector(source, Parameters(source.records, basis).skip(2)).norm();
}

/// A trim is a point, a parameter or both; the point is safer.
Vec3 take_trim(const Source& source, Parameters& at, const Record& basis, const Curve& curve) {
    constexpr double farthest = 1e9;
    std::optional<Vec3> point, by_parameter;
    at.list([&] {
        if (at.at_reference()) {
            point = take_point(source, at);
        } else {
            const double first = basis.type == "POLYLINE"_kw ? 1 : 0;
            by_parameter = point_at(curve, (at.real() - first) * parameter_scale(source, basis));
        }
    });
    if (!point) point = by_parameter;
    if (!point || !(point->norm() < farthest)) at.refuse("it has no usable trim");
    return *point;
}

Path path_over(const CurveReading& reading, Interval range) {
    Path path{[curve = reading.curve](double t) { return point_at(curve, t); },
              breaks_of(reading.curve, range)};
    if (reading.reversed) std::ranges::reverse(path.breaks);
    return path;
}

/// A bounded curve, with its trims.
Path path_of(const Source& source, const Record& record, int depth) {
    const CurveReading reading = read_curve(source, record, depth);
    Interval range = domain_of(reading.curve);
    if (record.type == "TRIMMED_CURVE"_kw) {
        Parameters at(source.records, record);
        const Record& basis = at.skip().reference();
        const Vec3 start = take_trim(source, at, basis, reading.curve),
                   end = take_trim(source, at, basis, reading.curve);
        range = reading.reversed ? range_between(reading.curve, end, start)
                                 : range_between(reading.curve, start, end);
        if (range.empty()) return path_over({reading.curve, !reading.reversed}, {range.high, range.low});
    }
    if (!std::isfinite(range.length()))
        source.records.refuse(record, "a curve without ends cannot be used here", RefusalKind::unsupported);
    return path_over(reading, range);
}

bool is_composite(const Record& record) {
    return record.type == "COMPOSITE_CURVE"_kw || record.type == "COMPOSITE_CURVE_ON_SURFACE"_kw;
}

NurbsCurve read_composite(const Source& source, Parameters at, int depth) {
    // Nesting multiplies the work, so one level more is all that a composite may hold.
    const int inner_depth = depth + deepest_definition / 2 - 1;
    Follower follower(source.records);
    for (const Record* segment : at.references()) {
        Parameters parts(source.records, *segment);
        const bool same_sense = parts.skip().logical();
        Path path = path_of(source, parts.reference(), inner_depth);
        if (!same_sense) std::ranges::reverse(path.breaks);
        follower.follow(path);
    }
    return follower.spline(at);
}

CurveReading read_offset(const Source& source, Parameters at, int depth) {
    const Record& record = at.reference();
    CurveReading basis = read_curve(source, record, depth + 1);
    const double distance = (basis.reversed ? -1 : 1) * take_length(source, at);
    const Vec3 reference = take_direction(source, at.skip(), Vec3::UnitZ());
    const auto moved = [&](double t) -> Vec3 {
        const CurvePoint on = evaluate(basis.curve, t);
        return on.point + distance * reference.cross(on.first).normalized();
    };
    if (const auto* line = std::get_if<Line>(&basis.curve))
        return {Line{moved(0), line->direction}, basis.reversed};
    const Interval domain = domain_of(basis.curve);
    if (!std::isfinite(domain.length())) at.refuse("a curve without ends cannot be offset");
    Follower follower(source.records);
    follower.follow({moved, breaks_of(basis.curve, domain)});
    return {follower.spline(at), basis.reversed};
}

/// The point of a surface's record at that record's own parameters.
std::function<Vec3(Vec2)> formula_of(const Source& source, const Record& record, int depth) {
    const double length = source.units.length, angle = source.units.angle;
    const Surface surface = read_surface(source, record, {}, depth + 1).surface;
    const auto scaled = [&](double u_scale, double v_scale, double v_start = 0) {
        return [=](const Vec2& uv) {
            return point_at(surface, Vec2(u_scale * uv.x(), v_start + v_scale * uv.y()));
        };
    };
    switch (record.type) {
        case "PLANE"_kw: return scaled(length, length);
        case "CYLINDRICAL_SURFACE"_kw: return scaled(angle, length);
        case "SPHERICAL_SURFACE"_kw:
        case "TOROIDAL_SURFACE"_kw: return scaled(angle, angle);
        case "CONICAL_SURFACE"_kw: {
            const Frame frame = take_frame(source, Parameters(source.records, record).skip());
            const auto* cone = std::get_if<Cone>(&surface);
            if (cone && cone->frame.z == frame.z)
                return scaled(angle, length, cone->frame.axis().height_of(frame.origin));
            break;
        }
        default: break;
    }
    if (!std::holds_alternative<NurbsSurface>(surface))
        source.records.refuse(record, "an edge is given only in the parameters of this surface",
                              RefusalKind::unsupported);
    constexpr double never_closed = -1;  // which keeps the parameters as they are written
    return [spline = read_spline_surface(source, record, never_closed)](const Vec2& uv) {
        return evaluate_spline(spline, uv).point;
    };
}

/// An unbounded line in the parameters of a surface is a line or a circle in space, or is refused.
Curve image_of_line(const std::function<Vec3(double)>& point, const Parameters& at) {
    const Vec3 a = point(0), b = point(0.5), c = point(1), check = point(-1);
    if (!Tolerance().same(a, c)) {
        const Axis line{a, (c - a).normalized()};
        if (line.distance_to(b) + line.distance_to(check) <= Tolerance::finest)
            return Line{a, line.direction};
        const Vec3 to_b = b - a, to_c = c - a, normal = to_b.cross(to_c);
        const Vec3 centre = a + (to_b.squaredNorm() * to_c - to_c.squaredNorm() * to_b).cross(normal) /
                                    (2 * normal.squaredNorm());
        const Circle circle{Frame::from(centre, normal, a - centre), (a - centre).norm()};
        if ((point_at(circle, parameter_of(circle, check)) - check).norm() <= Tolerance::finest)
            return circle;
    }
    at.refuse("its curve in the surface's parameters has no ends");
}

CurveReading read_pcurve(const Source& source, Parameters at, int depth) {
    const std::function<Vec3(Vec2)> formula = formula_of(source, at.reference(), depth);
    const std::vector<const Record*> items = Parameters(source.records, at.reference()).skip().references();
    if (items.empty()) at.refuse("it has no curve");
    const Source plane{source.records, {1, source.units.angle}};
    if (items[0]->type == "LINE"_kw) {
        const Curve line = read_curve(plane, *items[0]).curve;
        return {image_of_line([&](double t) { return formula(point_at(line, t).head<2>()); }, at)};
    }
    const Path flat = path_of(plane, *items[0], depth + 1);
    Follower follower(source.records);
    follower.follow({[&](double t) { return formula(flat.point(t).head<2>()); }, flat.breaks});
    return {follower.spline(at)};
}

}  // namespace

CurveReading read_derived_curve(const Source& source, const Record& record, int depth) {
    Parameters at(source.records, record);
    at.skip();
    if (is_composite(record)) return {read_composite(source, at, depth)};
    return record.type == "OFFSET_CURVE_3D"_kw ? read_offset(source, at, depth)
                                               : read_pcurve(source, at, depth);
}

}  // namespace unmill::step
