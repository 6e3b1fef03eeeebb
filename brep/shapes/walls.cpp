#include "brep/shapes/walls.h"

#include "brep/tolerance.h"

namespace unmill {

Track track_of(const Frame& frame, const Stroke& stroke) {
    const Vec3 from = place(frame, stroke.from);
    if (!stroke.is_arc())
        return {Line{from, (place(frame, stroke.to) - from).normalized()}, {0, stroke.length()}};
    const Vec3 centre = place(frame, stroke.centre);
    return {Circle{Frame::from(centre, stroke.turn * frame.z, from - centre), stroke.radius()},
            {0, std::abs(stroke.turn)}};
}

Wall extruded_wall(const Frame& frame, const Stroke& stroke, double slope) {
    if (!stroke.is_arc()) {
        const Vec3 from = place(frame, stroke.from), heading = (place(frame, stroke.to) - from).normalized();
        return {Plane{Frame::from(from, heading.cross(frame.z) + slope * frame.z, heading)}};
    }
    const Frame middle = shifted(frame, place(frame, stroke.centre));
    if (slope == 0) return {Cylinder{middle, stroke.radius()}, stroke.turn < 0};
    const double apex = stroke.signed_radius() / slope;
    return {Cone{Frame::from(middle.axis().at(apex), -apex * frame.z, frame.x), std::atan(std::abs(slope))},
            stroke.turn < 0};
}

Wall revolved_wall(const Frame& frame, const Stroke& stroke) {
    const Tolerance tolerance;
    if (stroke.is_arc()) {
        const Frame middle = raised(frame, stroke.centre.y());
        if (tolerance.same(stroke.centre.x(), 0)) return {Sphere{middle, stroke.radius()}, stroke.turn < 0};
        return {Torus{middle, stroke.centre.x(), stroke.radius()}, stroke.turn < 0};
    }
    const Vec2 step = stroke.to - stroke.from;
    if (tolerance.same(step.y(), 0)) return {Plane{raised(frame, stroke.from.y())}, step.x() > 0};
    if (tolerance.same(step.x(), 0)) return {Cylinder{frame, stroke.from.x()}, step.y() < 0};
    const double flare = step.x() / step.y();
    const Vec3 apex = frame.axis().at(stroke.from.y() - stroke.from.x() / flare);
    return {Cone{Frame::from(apex, flare * frame.z, frame.x), std::atan(std::abs(flare))}, step.y() < 0};
}

}  // namespace unmill
