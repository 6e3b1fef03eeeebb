#include "brep/step/writing/geometry.h"

#include <span>

#include "brep/geometry/intersection/branch.h"
#include "brep/tolerance.h"

namespace unmill::step_writer {
namespace {

std::string coordinates(const Vec3& v) { return list({real(v.x()), real(v.y()), real(v.z())}); }

/// The multiplicities, and the distinct knots.
std::pair<std::string, std::string> knot_lists(const SplineBasis& basis) {
    std::vector<std::string> counts, values;
    for (auto knot = basis.knots.begin(); knot != basis.knots.end();) {
        const auto next = std::upper_bound(knot, basis.knots.end(), *knot);
        counts.push_back(std::to_string(next - knot));
        values.push_back(real(*knot));
        knot = next;
    }
    return {list(counts), list(values)};
}

bool is_rational(const std::vector<Pole>& poles) {
    return std::ranges::any_of(poles, [&](const Pole& pole) { return pole.w() != poles.front().w(); });
}

std::string weights_of(std::span<const Pole> poles) {
    std::vector<std::string> weights;
    for (const Pole& pole : poles) weights.push_back(real(pole.w()));
    return list(weights);
}

struct Geometry {
    Records& records;

    Reference direction(const Vec3& v) const { return records.add("DIRECTION('',{})", coordinates(v)); }
    Reference vector(const Vec3& v) const { return records.add("VECTOR('',{},1.)", direction(v)); }
    std::string points(std::span<const Pole> poles) const {
        std::vector<Reference> references;
        for (const Pole& pole : poles) references.push_back(add_point(records, position_of(pole)));
        return list(references);
    }
    template <class... Sizes>
    Reference placed(std::string_view type, const Frame& frame, Sizes... sizes) const {
        return records.add("{}('',{})", type, (add_frame(records, frame) + ... + (',' + real(sizes))));
    }

    Reference operator()(const Line& line) const {
        const Reference origin = add_point(records, line.origin);
        return records.add("LINE('',{},{})", origin, vector(line.direction));
    }
    Reference operator()(const Circle& circle) const { return placed("CIRCLE", circle.frame, circle.radius); }
    Reference operator()(const Ellipse& conic) const {
        return placed("ELLIPSE", conic.frame, conic.x_radius, conic.y_radius);
    }
    Reference operator()(const Hyperbola& conic) const {
        return placed("HYPERBOLA", conic.frame, conic.x_radius, conic.y_radius);
    }
    Reference operator()(const Parabola& conic) const {
        return placed("PARABOLA", conic.frame, conic.focal_length);
    }
    Reference operator()(const NurbsCurve& spline) const {
        const std::string shape = fmt::format("{},{},.UNSPECIFIED.,{},.F.", spline.basis.degree,
                                              points(spline.poles), logical(spline.basis.wraps));
        const auto [counts, values] = knot_lists(spline.basis);
        const std::string knots = fmt::format("{},{},.UNSPECIFIED.", counts, values);
        if (!is_rational(spline.poles))
            return records.add("B_SPLINE_CURVE_WITH_KNOTS('',{},{})", shape, knots);
        return records.add(
            "(BOUNDED_CURVE()B_SPLINE_CURVE({})B_SPLINE_CURVE_WITH_KNOTS({})CURVE()"
            "GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE({})REPRESENTATION_ITEM(''))",
            shape, knots, weights_of(spline.poles));
    }
    Reference operator()(const IntersectionCurve& meeting) const {
        return (*this)(fit_spline(meeting, meeting.branch->domain(), Tolerance::finest / 4));
    }

    Reference operator()(const Plane& plane) const { return placed("PLANE", plane.frame); }
    Reference operator()(const Cylinder& cylinder) const {
        return placed("CYLINDRICAL_SURFACE", cylinder.frame, cylinder.radius);
    }
    Reference operator()(const Cone& cone) const {
        return placed("CONICAL_SURFACE", cone.frame, 0.0, cone.half_angle);
    }
    Reference operator()(const Sphere& sphere) const {
        return placed("SPHERICAL_SURFACE", sphere.frame, sphere.radius);
    }
    Reference operator()(const Torus& torus) const {
        const Frame& frame = torus.frame;
        if (torus.major_radius >= torus.minor_radius)
            return placed("TOROIDAL_SURFACE", frame, torus.major_radius, torus.minor_radius);
        return records.add("DEGENERATE_TOROIDAL_SURFACE('',{},{},{},{})", add_frame(records, frame),
                           real(std::abs(torus.major_radius)), real(torus.minor_radius),
                           logical(torus.major_radius > 0));
    }
    Reference operator()(const NurbsSurface& spline) const {
        std::vector<std::string> rows, weights;
        for (std::size_t i = 0; i < spline.u.pole_count(); ++i) {
            const auto row =
                std::span(spline.poles).subspan(i * spline.v.pole_count(), spline.v.pole_count());
            rows.push_back(points(row));
            weights.push_back(weights_of(row));
        }
        const std::string shape =
            fmt::format("{},{},{},.UNSPECIFIED.,{},{},.F.", spline.u.degree, spline.v.degree, list(rows),
                        logical(spline.u.wraps), logical(spline.v.wraps));
        const auto [u_counts, u_values] = knot_lists(spline.u);
        const auto [v_counts, v_values] = knot_lists(spline.v);
        const std::string knots =
            fmt::format("{},{},{},{},.UNSPECIFIED.", u_counts, v_counts, u_values, v_values);
        if (!is_rational(spline.poles))
            return records.add("B_SPLINE_SURFACE_WITH_KNOTS('',{},{})", shape, knots);
        return records.add(
            "(BOUNDED_SURFACE()B_SPLINE_SURFACE({})B_SPLINE_SURFACE_WITH_KNOTS({})"
            "GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE({})REPRESENTATION_ITEM('')SURFACE())",
            shape, knots, list(weights));
    }
    Reference operator()(const ExtrudedSurface& swept) const {
        const Reference profile = add_curve(records, swept.profile);
        return records.add("SURFACE_OF_LINEAR_EXTRUSION('',{},{})", profile, vector(swept.direction));
    }
    Reference operator()(const RevolvedSurface& swept) const {
        const Reference profile = add_curve(records, swept.profile),
                        origin = add_point(records, swept.axis.origin);
        const Reference axis =
            records.add("AXIS1_PLACEMENT('',{},{})", origin, direction(swept.axis.direction));
        return records.add("SURFACE_OF_REVOLUTION('',{},{})", profile, axis);
    }
    Reference operator()(const OffsetSurface& offset) const {
        return records.add("OFFSET_SURFACE('',{},{},.F.)", std::visit(*this, offset.basis),
                           real(offset.distance));
    }
};

}  // namespace

Reference add_point(Records& records, const Vec3& point) {
    return records.add("CARTESIAN_POINT('',{})", coordinates(point));
}

Reference add_frame(Records& records, const Frame& frame) {
    const Geometry geometry{records};
    const Reference origin = add_point(records, frame.origin), z = geometry.direction(frame.z);
    return records.add("AXIS2_PLACEMENT_3D('',{},{},{})", origin, z, geometry.direction(frame.x));
}

Reference add_curve(Records& records, const Curve& curve) { return std::visit(Geometry{records}, curve); }

Reference add_surface(Records& records, const Surface& surface) {
    return std::visit(Geometry{records}, surface);
}

}  // namespace unmill::step_writer
