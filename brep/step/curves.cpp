#include "brep/step/curves.h"

#include "brep/step/chains.h"
#include "brep/step/derived_curves.h"
#include "brep/step/splines.h"
#include "brep/tolerance.h"

namespace unmill::step {
namespace {

/// The curve in space, which a few systems leave out for the curves on the surfaces.
const Record& main_curve(Parameters parameters) {
    if (!parameters.omitted()) return parameters.reference();
    for (const Record* other : parameters.references())
        if (other->type == "PCURVE"_kw) return *other;
    parameters.refuse("it has no curve");
}

CurveReading read_complex_curve(const Source& source, const Record& record, int depth) {
    if (Parameters::of_part(source.records, record, "B_SPLINE_CURVE"_kw))
        return {read_spline_curve(source, record)};
    if (const auto part = Parameters::of_part(source.records, record, "SURFACE_CURVE"_kw))
        return read_curve(source, main_curve(*part), depth + 1);
    source.records.refuse(record, "a curve belongs here, and this is none that unmill knows");
}

/// A spline's own ends are by far the likeliest, and need no search.
double spline_parameter(const Curve& curve, const Vec3& point, double likely) {
    return (point_at(curve, likely) - point).norm() <= closing_gap ? likely : parameter_of(curve, point);
}

}  // namespace

CurveReading read_curve(const Source& source, const Record& record, int depth) {
    if (depth > deepest_definition) refuse_chain(source.records, record);
    if (record.is_complex) return read_complex_curve(source, record, depth);
    Parameters at(source.records, record);
    at.skip();
    switch (record.type) {
        case "LINE"_kw: return {Line{take_point(source, at), take_vector(source, at).normalized()}};
        case "CIRCLE"_kw: return {Circle{take_frame(source, at), take_size(source, at)}};
        case "ELLIPSE"_kw:
            return {Ellipse{take_frame(source, at), take_size(source, at), take_size(source, at)}};
        case "HYPERBOLA"_kw:
            return {Hyperbola{take_frame(source, at), take_size(source, at), take_size(source, at)}};
        case "PARABOLA"_kw: return {Parabola{take_frame(source, at), take_size(source, at)}};
        case "B_SPLINE_CURVE_WITH_KNOTS"_kw:
        case "UNIFORM_CURVE"_kw:
        case "QUASI_UNIFORM_CURVE"_kw:
        case "BEZIER_CURVE"_kw: return {read_spline_curve(source, record)};
        case "POLYLINE"_kw: return {read_polyline(source, record)};
        case "SURFACE_CURVE"_kw:
        case "SEAM_CURVE"_kw:
        case "INTERSECTION_CURVE"_kw:
        case "BOUNDED_SURFACE_CURVE"_kw: return read_curve(source, main_curve(at), depth + 1);
        case "TRIMMED_CURVE"_kw: {
            CurveReading basis = read_curve(source, at.reference(), depth + 1);
            basis.reversed = basis.reversed == at.skip(2).logical();
            return basis;
        }
        case "CURVE_REPLICA"_kw: {
            const CurveReading parent = read_curve(source, at.reference(), depth + 1);
            return {transformed(parent.curve, placement_of(source, at.reference())), parent.reversed};
        }
        case "COMPOSITE_CURVE"_kw:
        case "COMPOSITE_CURVE_ON_SURFACE"_kw:
        case "OFFSET_CURVE_3D"_kw:
        case "PCURVE"_kw:
        case "BOUNDED_PCURVE"_kw: return read_derived_curve(source, record, depth);
        default: source.records.refuse(record, "a curve belongs here, and this is none that unmill knows");
    }
}

Interval range_between(const Curve& curve, const Vec3& start, const Vec3& end) {
    if (const auto* line = std::get_if<Line>(&curve))
        return {(start - line->origin).dot(line->direction), (end - line->origin).dot(line->direction)};
    const bool is_spline = std::holds_alternative<NurbsCurve>(curve);
    const std::optional<double> period = period_of(curve);
    const Interval domain = domain_of(curve);
    const bool one_point = Tolerance().same(start, end);
    if (one_point && is_spline && !period &&
        (point_at(curve, domain.low) - point_at(curve, domain.high)).norm() < Tolerance::coarsest)
        return domain;

    const double low = is_spline ? spline_parameter(curve, start, domain.low) : parameter_of(curve, start);
    if (one_point) return {low, low + period.value_or(0)};
    const double high = is_spline ? spline_parameter(curve, end, domain.high) : parameter_of(curve, end);
    return {low, period && high <= low ? high + *period : high};
}

}  // namespace unmill::step
