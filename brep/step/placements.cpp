#include "brep/step/placements.h"

#include "brep/limits.h"
#include "brep/tolerance.h"

namespace unmill::step {
namespace {

/// The list of a point or direction; in the plane, z is zero.
Vec3 coordinates_of(const Records& records, const Record& record) {
    Parameters parameters(records, record);
    parameters.skip().open();
    const double x = parameters.real(), y = parameters.real(),
                 z = parameters.at_end() ? 0 : parameters.real();
    if (!parameters.at_end()) parameters.refuse("it has more than three coordinates");
    return {x, y, z};
}

bool is_frame(const Record& record) {
    return record.type == "AXIS2_PLACEMENT_3D"_kw || record.type == "AXIS2_PLACEMENT_2D"_kw;
}

Frame frame_of(const Source& source, const Record& record) {
    Parameters parameters(source.records, record);
    const Vec3 origin = take_point(source, parameters.skip());
    const bool in_space = record.type == "AXIS2_PLACEMENT_3D"_kw;
    const Vec3 z = in_space ? take_direction(source, parameters, Vec3::UnitZ()) : Vec3::UnitZ();
    const Vec3 usual_x = Tolerance::parallel(z, Vec3::UnitX()) ? Vec3::UnitY() : Vec3::UnitX();
    return Frame::from(origin, z, take_direction(source, parameters, usual_x));
}

}  // namespace

Vec3 point_of(const Source& source, const Record& record) {
    Vec3 point = source.units.length * coordinates_of(source.records, record);
    if (const double far = point.lpNorm<Eigen::Infinity>(); far > limits::length.most)
        limits::length.refuse(source.records.place_of(record), far);
    return point;
}

Vec3 take_point(const Source& source, Parameters& from) {
    return point_of(source, from.reference("CARTESIAN_POINT"_kw, "a point"));
}

Vec3 take_direction(const Source& source, Parameters& from, const Vec3& otherwise) {
    if (!from.at_reference() && from.omitted()) return otherwise;
    const Record& record = from.reference("DIRECTION"_kw, "a direction");
    const Vec3 direction = coordinates_of(source.records, record);
    const double length = direction.norm();
    if (length == 0) source.records.refuse(record, "the direction has no length");
    return direction / length;
}

Vec3 take_vector(const Source& source, Parameters& from) {
    Parameters vector(source.records, from.reference("VECTOR"_kw, "a vector"));
    const Vec3 direction = take_direction(source, vector.skip(), Vec3::UnitZ());
    const double magnitude = vector.real();
    // Some systems write no magnitude, as nothing but the parameters of a line depend on it.
    return direction * source.units.length * (std::abs(magnitude) > Tolerance::roundoff ? magnitude : 1);
}

Axis take_axis(const Source& source, Parameters& from) {
    Parameters axis(source.records, from.reference("AXIS1_PLACEMENT"_kw, "an axis"));
    return {take_point(source, axis.skip()), take_direction(source, axis, Vec3::UnitZ())};
}

Frame take_frame(const Source& source, Parameters& from) {
    const Record& record = from.reference();
    if (!is_frame(record)) from.refuse_type(record, "a placement");
    return frame_of(source, record);
}

double take_length(const Source& source, Parameters& from) {
    const double length = source.units.length * from.real();
    if (std::abs(length) > limits::length.most) limits::length.refuse(from.place(), length);
    return length;
}

double take_size(const Source& source, Parameters& from) {
    const double size = take_length(source, from);
    if (size <= 0) from.refuse("its radius must be above zero");
    return size;
}

Transform placement_of(const Source& source, const Record& record) {
    if (is_frame(record)) return frame_of(source, record).placement();
    if (record.type != "CARTESIAN_TRANSFORMATION_OPERATOR_3D"_kw)
        source.records.refuse(record, "a placement belongs here");
    // It inherits two names and a description, of which systems write one or all.
    int count = 0;
    for (Parameters all(source.records, record); !all.at_end(); all.skip()) ++count;
    constexpr int own_parameters = 5;
    Parameters parameters(source.records, record);
    const Vec3 x = take_direction(source, parameters.skip(count - own_parameters), Vec3::UnitX());
    const Vec3 y = take_direction(source, parameters, Vec3::Zero());
    const Vec3 origin = take_point(source, parameters);
    const double scale = parameters.omitted() ? 1 : parameters.real();
    const Frame frame = Frame::from(origin, take_direction(source, parameters, Vec3::UnitZ()), x);
    if (std::abs(scale - 1) > Tolerance::angle || frame.y.dot(y) < 0)
        source.records.refuse(record, "it scales or mirrors what it places", RefusalKind::unsupported);
    return frame.placement();
}

}  // namespace unmill::step
