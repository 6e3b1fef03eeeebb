#include "brep/shapes/sweep.h"

#include <functional>

#include "brep/refusal.h"
#include "brep/topology/euler.h"

namespace unmill {
namespace {

/// Carries an outline from the xy plane of one frame to that of another, setting off along z.
struct Motion {
    Frame start, end;
    std::function<std::optional<Course>(const Vec2&)> rail;  ///< None for a corner that stays in place.
    std::function<std::optional<Sheet>(const Stroke&)> wall;
};

Vec3 place(const Frame& frame, const Vec2& point) { return frame.world({point.x(), point.y(), 0}); }

Frame shifted(const Frame& frame, const Vec3& origin) { return {origin, frame.x, frame.y, frame.z}; }

Course course_of(Solid& solid, const Frame& frame, const Stroke& stroke) {
    const Vec3 from = place(frame, stroke.from);
    if (!stroke.is_arc())
        return {solid.add<Curve>(Line{from, (place(frame, stroke.to) - from).normalized()}),
                {0, stroke.length()}};
    const Vec3 centre = place(frame, stroke.centre);
    const Circle circle{Frame::from(centre, stroke.turn * frame.z, from - centre), stroke.radius()};
    return {solid.add<Curve>(circle), {0, std::abs(stroke.turn)}};
}

/// Draws a circuit from the lone vertex of `ring`. Returns its halfedges, which bound a new face.
std::vector<HalfedgeId> draw(Solid& solid, LoopId ring, const Circuit& circuit, const Frame& frame,
                             Sheet sheet) {
    std::vector<HalfedgeId> sides;
    Corner pen{ring};
    for (std::size_t i = 0; i + 1 < circuit.size(); ++i) {
        const Stroke& stroke = circuit[i];
        sides.push_back(
            make_edge_vertex(solid, pen, place(frame, stroke.to), course_of(solid, frame, stroke)));
        pen = corner_after(solid, sides.back());
    }
    const Corner start = sides.empty() ? pen : corner_before(solid, sides.front());
    sides.push_back(make_edge_face(solid, pen, start, course_of(solid, frame, circuit.back()), sheet));
    return sides;
}

/// Moves one loop of the leading face to the end of the motion, leaving walls behind it.
void lift(Solid& solid, const std::vector<HalfedgeId>& sides, const Circuit& circuit, const Motion& motion) {
    std::vector<HalfedgeId> rails(sides.size());
    const bool round = sides.size() == 1;  // A circle gets no rail, which would be a seam.
    for (std::size_t i = 0; i < sides.size() && !round; ++i)
        if (const auto rail = motion.rail(circuit[i].from))
            rails[i] = make_edge_vertex(solid, corner_before(solid, sides[i]),
                                        place(motion.end, circuit[i].from), *rail);
    for (std::size_t i = 0; i < sides.size(); ++i) {
        const std::optional<Sheet> wall = motion.wall(circuit[i]);
        if (!wall) continue;
        Course rim = course_of(solid, motion.end, circuit[i]);
        rim.backwards = true;
        if (round) {
            const Corner top{
                make_vertex_ring(solid, solid.face_of(sides[i]), place(motion.end, circuit[i].from))};
            make_edge_face(solid, top, top, rim, *wall, std::array{solid[sides[i]].loop});
        } else {
            const HalfedgeId next_rail = rails[(i + 1) % sides.size()];
            make_edge_face(solid, corner_after(solid, next_rail ? next_rail : sides[i]),
                           corner_before(solid, rails[i] ? twin(rails[i]) : sides[i]), rim, *wall);
        }
    }
}

/// Makes a lamina of two faces back to back, and pulls them apart.
void sweep(Solid& solid, const std::vector<Circuit>& circuits, const Motion& motion) {
    const Sheet back_sheet{solid.add<Surface>(Plane{motion.start}), true};
    const Sheet front_sheet{solid.add<Surface>(Plane{motion.end})};
    FaceId back, front;
    for (const Circuit& circuit : circuits) {
        const Vec3 start = place(motion.start, circuit.front().from);
        const LoopId ring =
            back ? make_vertex_ring(solid, back, start) : make_vertex_face_shell(solid, start, back_sheet);
        back = solid[ring].face;
        const std::vector<HalfedgeId> sides = draw(solid, ring, circuit, motion.start, front_sheet);
        if (front)
            kill_face_make_ring_hole(solid, solid.face_of(sides.front()), front);
        else
            front = solid.face_of(sides.front());
        lift(solid, sides, circuit, motion);
    }
}

Sheet extruded_wall(Solid& solid, const Frame& frame, const Stroke& stroke) {
    const Vec3 from = place(frame, stroke.from);
    if (stroke.is_arc())
        return {solid.add<Surface>(Cylinder{shifted(frame, place(frame, stroke.centre)), stroke.radius()}),
                stroke.turn < 0};
    const Vec3 heading = place(frame, stroke.to) - from;
    return {solid.add<Surface>(Plane{Frame::from(from, heading.cross(frame.z), heading)})};
}

bool on_axis(const Vec2& point) { return Tolerance().same(point.x(), 0); }
bool on_axis(const Stroke& stroke) { return !stroke.is_arc() && on_axis(stroke.from) && on_axis(stroke.to); }

Frame raised(const Frame& frame, double height) { return shifted(frame, frame.axis().at(height)); }

Sheet revolved_wall(Solid& solid, const Frame& frame, const Stroke& stroke) {
    const auto sheet = [&](const Surface& surface, bool reversed) {
        return Sheet{solid.add(surface), reversed};
    };
    if (stroke.is_arc()) {
        const Frame middle = raised(frame, stroke.centre.y());
        if (on_axis(stroke.centre)) return sheet(Sphere{middle, stroke.radius()}, stroke.turn < 0);
        return sheet(Torus{middle, stroke.centre.x(), stroke.radius()}, stroke.turn < 0);
    }
    const Vec2 step = stroke.to - stroke.from;
    if (Tolerance().same(step.y(), 0)) return sheet(Plane{raised(frame, stroke.from.y())}, step.x() > 0);
    if (Tolerance().same(step.x(), 0)) return sheet(Cylinder{frame, stroke.from.x()}, step.y() < 0);
    const double flare = step.x() / step.y();
    const Vec3 apex = frame.axis().at(stroke.from.y() - stroke.from.x() / flare);
    return sheet(Cone{Frame::from(apex, flare * frame.z, frame.x), std::atan(std::abs(flare))}, step.y() < 0);
}

Course parallel_through(Solid& solid, const Frame& frame, const Vec2& point, double angle) {
    return {solid.add<Curve>(Circle{raised(frame, point.y()), point.x()}), {0, angle}};
}

/// The shell of a chain of strokes that is closed, or else runs from the axis to the axis.
void spin(Solid& solid, const Frame& frame, const Circuit& chain, bool is_void) {
    const LoopId seed =
        make_vertex_face_shell(solid, frame.origin, revolved_wall(solid, frame, chain.front()));
    const FaceId first = solid[seed].face;
    kill_vertex_ring(solid, seed);
    solid.edit(solid[first].shell).is_void = is_void;
    if (chain.size() == 1) return;

    FaceId face = first;
    const auto go_on = [&](const Vec2& corner, Sheet sheet) {
        const Corner ring{make_vertex_ring(solid, face, frame.world({corner.x(), 0, corner.y()}))};
        const Course circle = parallel_through(solid, frame, corner, full_turn);
        face = solid.face_of(make_edge_face(solid, ring, ring, circle, sheet));
    };
    for (std::size_t i = 1; i < chain.size(); ++i)
        go_on(chain[i].from, revolved_wall(solid, frame, chain[i]));
    if (on_axis(chain.front().from)) return;
    go_on(chain.front().from, {});
    kill_face_make_ring_hole(solid, face, first);
}

/// Cuts a circuit where it reaches the axis, and drops the strokes along it. The first chain is the outer
/// one: with the area on its left, it starts at the lowest contact.
std::vector<Circuit> chains_of(Circuit circuit) {
    const auto departure = [](const Stroke& stroke) {
        return on_axis(stroke.from) && !on_axis(stroke) ? stroke.from.y() : infinity;
    };
    std::rotate(circuit.begin(), std::ranges::min_element(circuit, {}, departure), circuit.end());
    std::vector<Circuit> chains;
    for (const Stroke& stroke : circuit) {
        if (on_axis(stroke)) continue;
        if (chains.empty() || on_axis(stroke.from)) chains.emplace_back();
        chains.back().push_back(stroke);
    }
    return chains;
}

void check_beside_axis(const Circuit& circuit) {
    for (const Stroke& stroke : circuit) {
        if (Tolerance().less(stroke.from.x(), 0))
            throw Refusal(RefusalKind::bad_request, "the outline crosses the axis");
        if (!stroke.is_arc()) continue;
        const Vec2 innermost = stroke.centre - Vec2(stroke.radius(), 0);
        const auto is_at = [&](const Vec2& end) { return (end - innermost).norm() <= Tolerance::finest; };
        if (innermost.x() <= Tolerance::finest && stroke.distance_to(innermost) <= Tolerance::finest &&
            is_at(stroke.from) == is_at(stroke.to))
            throw Refusal(RefusalKind::bad_request, "an arc of the outline crosses or grazes the axis");
    }
}

}  // namespace

Solid extrude(const Outline& outline, double height, const Frame& frame) {
    if (!std::isfinite(height) || Tolerance().same(height, 0))
        throw Refusal(RefusalKind::bad_request, "an extrusion needs a finite height other than zero");
    Solid solid;
    const Frame bottom = raised(frame, std::min(height, 0.0));
    const auto rail = [&](const Vec2& corner) {
        return Course{solid.add<Curve>(Line{place(bottom, corner), frame.z}), {0, std::abs(height)}};
    };
    const auto wall = [&](const Stroke& stroke) { return extruded_wall(solid, bottom, stroke); };
    sweep(solid, circuits_of(outline), {bottom, raised(bottom, std::abs(height)), rail, wall});
    return solid;
}

Solid revolve(const Outline& outline, double angle, const Frame& frame) {
    if (std::isnan(angle) || angle <= Tolerance::angle || angle > full_turn + Tolerance::angle)
        throw Refusal(RefusalKind::bad_request,
                      "a revolution needs an angle above zero, of a full turn at most");
    const std::vector<Circuit> circuits = circuits_of(outline);
    check_beside_axis(circuits.front());
    Solid solid;
    if (angle >= full_turn - Tolerance::angle) {
        for (const Circuit& circuit : circuits)
            for (const Circuit& chain : chains_of(circuit))
                spin(solid, frame, chain, solid.all<Shell>().size() > 0);
        return solid;
    }
    // The normal of a (radius, height) plane points against the turn, so the sweep starts at the far end.
    const auto section = [&](double at) {
        return Frame{frame.origin, frame.radial(at), frame.z, frame.radial(at).cross(frame.z)};
    };
    const auto rail = [&](const Vec2& corner) -> std::optional<Course> {
        if (on_axis(corner)) return std::nullopt;
        const Course arc = parallel_through(solid, frame, corner, angle);
        return Course{arc.curve, arc.range, true};
    };
    const auto wall = [&](const Stroke& stroke) {
        return on_axis(stroke) ? std::nullopt : std::optional(revolved_wall(solid, frame, stroke));
    };
    sweep(solid, circuits, {section(angle), section(0), rail, wall});
    return solid;
}

Solid make_box(const Box& box, const Frame& frame) {
    if (box.isEmpty()) throw Refusal(RefusalKind::bad_request, "the box is empty");
    return extrude({Contour::rectangle(box.min().head<2>(), box.max().head<2>())}, box.sizes().z(),
                   raised(frame, box.min().z()));
}

Solid make_cylinder(const Axis& axis, double radius, double height) {
    return extrude({Contour::circle({0, 0}, radius)}, height, Frame::from(axis.origin, axis.direction));
}

}  // namespace unmill
