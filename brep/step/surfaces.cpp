#include "brep/step/surfaces.h"

#include "brep/overloaded.h"
#include "brep/step/chains.h"
#include "brep/step/curves.h"
#include "brep/step/splines.h"
#include "brep/tolerance.h"

namespace unmill::step {
namespace {

using Samples = std::span<const Vec3>;

SurfaceReading read_cone(const Source& source, Parameters& at, Samples samples) {
    Frame frame = take_frame(source, at);
    const double radius = take_length(source, at), angle = source.units.angle * at.real();
    if (std::abs(angle) > pi / 2 + Tolerance::angle) at.refuse("its half angle is more than a right angle");
    if (std::abs(angle) < Tolerance::roundoff) {
        if (radius <= 0) at.refuse("it has neither a radius nor an angle");
        return {Cylinder{frame, radius}};
    }
    frame.origin -= radius / std::tan(angle) * frame.z;
    double side = 0;
    for (const Vec3& point : samples) side += frame.axis().height_of(point);
    // The normal points away from the axis on both sides of the apex.
    if ((samples.empty() ? angle : side) < 0) frame = {frame.origin, frame.x, -frame.y, -frame.z};
    if (std::abs(angle) > pi / 2 - Tolerance::roundoff) return {Plane{frame}, true};
    return {Cone{frame, std::abs(angle)}};
}

/// The record's formula covers the sheet of the opposite major radius too, with the normal turned inwards.
SurfaceReading read_torus(const Source& source, Parameters& at, Samples samples) {
    const Frame frame = take_frame(source, at);
    const double major = take_length(source, at), minor = take_size(source, at);
    const bool outer_is_meant = at.at_end() || at.logical();
    if (std::abs(major) < Tolerance::finest) return {Sphere{frame, minor}};
    if (std::abs(major) >= minor) return {Torus{frame, std::abs(major), minor}, major < 0};

    const auto misfit = [&](double radius) {
        double worst = 0;
        for (const Vec3& point : samples) {
            const Vec2 from_tube(frame.axis().distance_to(point) - radius, frame.axis().height_of(point));
            worst = std::max(worst, std::abs(from_tube.norm() - minor));
        }
        return worst;
    };
    const double meant = outer_is_meant ? major : -major;
    const double radius = misfit(-meant) + Tolerance::finest < misfit(meant) / 2 ? -meant : meant;
    return {Torus{frame, radius, minor}, radius != meant};
}

/// `distance` is along the normal of `basis.surface` itself.
SurfaceReading offset(SurfaceReading basis, double distance, const Parameters& at) {
    const auto grow = [&](double& radius) {
        radius += distance;
        if (radius <= 0) at.refuse("the offset turns its surface inside out");
    };
    std::optional<Surface> wrapped;
    std::visit(
        Overloaded{
            [&](Plane& plane) { plane.frame.origin += distance * plane.frame.z; },
            [&](Cylinder& cylinder) { grow(cylinder.radius); },
            [&](Cone& cone) { cone.frame.origin -= distance / std::sin(cone.half_angle) * cone.frame.z; },
            [&](Sphere& sphere) { grow(sphere.radius); }, [&](Torus& torus) { grow(torus.minor_radius); },
            [&](OffsetSurface& other) { other.distance += distance; },
            [&](auto& free_form) {
                wrapped = OffsetSurface{std::move(free_form), distance};
            }},
        basis.surface);
    if (wrapped) basis.surface = std::move(*wrapped);
    return basis;
}

}  // namespace

SurfaceReading read_surface(const Source& source, const Record& record, Samples samples, int depth) {
    if (depth > deepest_definition) refuse_chain(source.records, record);
    if (record.is_complex) return {read_spline_surface(source, record)};
    Parameters at(source.records, record);
    at.skip();
    const auto take_basis = [&] { return read_surface(source, at.reference(), samples, depth + 1); };
    switch (record.type) {
        case "PLANE"_kw: return {Plane{take_frame(source, at)}};
        case "CYLINDRICAL_SURFACE"_kw: return {Cylinder{take_frame(source, at), take_size(source, at)}};
        case "CONICAL_SURFACE"_kw: return read_cone(source, at, samples);
        case "SPHERICAL_SURFACE"_kw: return {Sphere{take_frame(source, at), take_size(source, at)}};
        case "TOROIDAL_SURFACE"_kw:
        case "DEGENERATE_TOROIDAL_SURFACE"_kw: return read_torus(source, at, samples);
        case "B_SPLINE_SURFACE_WITH_KNOTS"_kw:
        case "UNIFORM_SURFACE"_kw:
        case "QUASI_UNIFORM_SURFACE"_kw:
        case "BEZIER_SURFACE"_kw: return {read_spline_surface(source, record)};
        case "SURFACE_OF_LINEAR_EXTRUSION"_kw: {
            CurveReading profile = read_curve(source, at.reference(), depth + 1);
            return {ExtrudedSurface{std::move(profile.curve), take_vector(source, at).normalized()},
                    profile.reversed};
        }
        case "SURFACE_OF_REVOLUTION"_kw: {
            CurveReading profile = read_curve(source, at.reference(), depth + 1);
            return {RevolvedSurface{std::move(profile.curve), take_axis(source, at)}, profile.reversed};
        }
        case "OFFSET_SURFACE"_kw: {
            SurfaceReading basis = take_basis();
            const double distance = (basis.reversed ? -1 : 1) * take_length(source, at);
            return offset(std::move(basis), distance, at);
        }
        case "RECTANGULAR_TRIMMED_SURFACE"_kw: {
            SurfaceReading basis = take_basis();
            const bool u_agrees = at.skip(4).logical();
            if (u_agrees != at.logical()) basis.reversed = !basis.reversed;
            return basis;
        }
        case "CURVE_BOUNDED_SURFACE"_kw: return take_basis();
        case "SURFACE_REPLICA"_kw: {
            const SurfaceReading parent = read_surface(source, at.reference(), {}, depth + 1);
            return {transformed(parent.surface, placement_of(source, at.reference())), parent.reversed};
        }
        default: source.records.refuse(record, "a surface belongs here, and this is none that unmill knows");
    }
}

bool may_have_two_sheets(const Record& record) {
    switch (record.type) {
        case "CONICAL_SURFACE"_kw:
        case "TOROIDAL_SURFACE"_kw:
        case "DEGENERATE_TOROIDAL_SURFACE"_kw:
        case "OFFSET_SURFACE"_kw:
        case "RECTANGULAR_TRIMMED_SURFACE"_kw:
        case "CURVE_BOUNDED_SURFACE"_kw: return true;
        default: return false;
    }
}

}  // namespace unmill::step
