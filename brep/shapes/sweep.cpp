#include "brep/shapes/sweep.h"

#include <functional>

#include "brep/refusal.h"
#include "brep/shapes/inset.h"
#include "brep/topology/euler.h"

namespace unmill {
namespace {

/// Carries an outline from the xy plane of one frame to that of another, setting off along z.
struct Motion {
    Frame start, end;
    /// Of the corner between two strokes; none where it stays in place.
    std::function<std::optional<Course>(const Stroke&, const Stroke&)> rail;
    std::function<std::optional<Wall>(const Stroke&)> wall;
};

Course course_of(Solid& solid, Track track) {
    return {solid.add(std::move(track.curve)), track.range, track.backwards};
}

Course course_of(Solid& solid, const Frame& frame, const Stroke& stroke) {
    return course_of(solid, track_of(frame, stroke));
}

Sheet sheet_of(Solid& solid, Wall wall) { return {solid.add(std::move(wall.surface)), wall.reversed}; }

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
void lift(Solid& solid, const std::vector<HalfedgeId>& sides, const Circuit& circuit, const Circuit& end,
          const Motion& motion) {
    std::vector<HalfedgeId> rails(sides.size());
    const bool round = sides.size() == 1;  // A circle gets no rail, which would be a seam.
    for (std::size_t i = 0; i < sides.size() && !round; ++i)
        if (const auto rail = motion.rail(circuit[(i + sides.size() - 1) % sides.size()], circuit[i]))
            rails[i] = make_edge_vertex(solid, corner_before(solid, sides[i]), place(motion.end, end[i].from),
                                        *rail);
    for (std::size_t i = 0; i < sides.size(); ++i) {
        const std::optional<Wall> wall = motion.wall(circuit[i]);
        if (!wall) continue;
        const Sheet sheet = sheet_of(solid, *wall);
        Course rim = course_of(solid, motion.end, end[i]);
        rim.backwards = true;
        if (round) {
            const Corner top{
                make_vertex_ring(solid, solid.face_of(sides[i]), place(motion.end, end[i].from))};
            make_edge_face(solid, top, top, rim, sheet, std::array{solid[sides[i]].loop});
        } else {
            const HalfedgeId next_rail = rails[(i + 1) % sides.size()];
            make_edge_face(solid, corner_after(solid, next_rail ? next_rail : sides[i]),
                           corner_before(solid, rails[i] ? twin(rails[i]) : sides[i]), rim, sheet);
        }
    }
}

/// Makes a lamina of two faces back to back, and pulls them apart. The circuits become `ends` on the way.
void sweep(Solid& solid, const std::vector<Circuit>& circuits, const std::vector<Circuit>& ends,
           const Motion& motion) {
    const Sheet back_sheet{solid.add<Surface>(Plane{motion.start}), true};
    const Sheet front_sheet{solid.add<Surface>(Plane{motion.end})};
    FaceId back, front;
    for (std::size_t i = 0; i < circuits.size(); ++i) {
        const Circuit& circuit = circuits[i];
        const Vec3 start = place(motion.start, circuit.front().from);
        const LoopId ring =
            back ? make_vertex_ring(solid, back, start) : make_vertex_face_shell(solid, start, back_sheet);
        back = solid[ring].face;
        const std::vector<HalfedgeId> sides = draw(solid, ring, circuit, motion.start, front_sheet);
        if (front)
            kill_face_make_ring_hole(solid, solid.face_of(sides.front()), front);
        else
            front = solid.face_of(sides.front());
        lift(solid, sides, circuit, ends[i], motion);
    }
}

bool on_axis(const Vec2& point) { return Tolerance().same(point.x(), 0); }
bool on_axis(const Stroke& stroke) { return !stroke.is_arc() && on_axis(stroke.from) && on_axis(stroke.to); }

Course parallel_through(Solid& solid, const Frame& frame, const Vec2& point, double angle) {
    return {solid.add<Curve>(Circle{raised(frame, point.y()), point.x()}), {0, angle}};
}

/// The shell of a chain of strokes that is closed, or else runs from the axis to the axis.
void spin(Solid& solid, const Frame& frame, const Circuit& chain, bool is_void) {
    const LoopId seed =
        make_vertex_face_shell(solid, frame.origin, sheet_of(solid, revolved_wall(frame, chain.front())));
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
        go_on(chain[i].from, sheet_of(solid, revolved_wall(frame, chain[i])));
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

Solid extrude(const Outline& outline, double height, const Frame& frame, double draft) {
    if (!std::isfinite(height) || Tolerance().same(height, 0))
        throw Refusal(RefusalKind::bad_request, "an extrusion needs a finite height other than zero");
    if (std::isnan(draft) || std::abs(draft) >= pi / 2 - Tolerance::angle)
        throw Refusal(RefusalKind::bad_request, "a draft must be less than a right angle");
    const double rise = std::abs(height),
                 lean = Tolerance().same(rise * std::tan(draft), 0) ? 0 : std::tan(draft);
    std::vector<Circuit> low = circuits_of(outline), high = lean == 0 ? low : inset(low, rise * lean);
    if (height < 0) std::swap(low, high);
    const double slope = height < 0 ? -lean : lean;

    Solid solid;
    const Frame bottom = raised(frame, std::min(height, 0.0));
    const auto rail = [&](const Stroke& before, const Stroke& after) {
        return course_of(solid, hip_of(bottom, before, after, slope, rise));
    };
    const auto wall = [&](const Stroke& stroke) { return extruded_wall(bottom, stroke, slope); };
    sweep(solid, low, high, {bottom, raised(bottom, rise), rail, wall});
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
    const auto rail = [&](const Stroke& /*before*/, const Stroke& after) -> std::optional<Course> {
        if (on_axis(after.from)) return std::nullopt;
        const Course arc = parallel_through(solid, frame, after.from, angle);
        return Course{arc.curve, arc.range, true};
    };
    const auto wall = [&](const Stroke& stroke) {
        return on_axis(stroke) ? std::nullopt : std::optional(revolved_wall(frame, stroke));
    };
    sweep(solid, circuits, circuits, {section(angle), section(0), rail, wall});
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
