// A face that goes round its surface lies between two ends, each a wrapping loop or a pole. The seam is an
// isoline from one to the other. A torus with no such end is first given both, by a closed seam.

#include "brep/topology/seams.h"

#include "brep/geometry/isoline.h"
#include "brep/measure/chart.h"
#include "brep/topology/seam_route.h"

namespace unmill {
namespace {

void clear_seams(Solid& solid, FaceId face) {
    for (const HalfedgeId side : solid.halfedges_of(face))
        if (solid.all<Edge>().contains(edge_of(side)) && solid.face_across(side) == face)
            dissolve_edge(solid, side);
    for (const LoopId loop : to_vector(solid.loops_of(face)))
        if (!solid[loop].halfedge) kill_vertex_ring(solid, loop);
}

/// Turns a sphere so that no edge comes near a pole; if it can, so that a circle becomes a parallel.
void turn_sphere(Solid& solid, FaceId face, const Sphere& sphere) {
    constexpr double nearest = 0.999;  // the cosine of the angle from a pole to an edge
    const std::vector<HalfedgeId> sides = solid.halfedges_of(face);
    const auto is_clear = [&](const Frame& frame) {
        return std::ranges::all_of(sides, [&](HalfedgeId side) {
            const Interval heights =
                extent_of(solid.curve_of(edge_of(side)), solid[edge_of(side)].range, frame.z);
            const double middle = frame.origin.dot(frame.z);
            return std::max(heights.high - middle, middle - heights.low) < nearest * sphere.radius;
        });
    };
    std::vector<Frame> frames;
    for (const HalfedgeId side : sides)
        if (const auto* circle = std::get_if<Circle>(&solid.curve_of(edge_of(side))))
            frames.push_back(Frame::from(sphere.frame.origin, circle->frame.z, circle->frame.x));
    frames.push_back(sphere.frame);
    const auto frame = std::ranges::find_if(frames, is_clear);
    const SurfaceId turned = frame != frames.end() ? solid.add<Surface>(Sphere{*frame, sphere.radius})
                                                   : solid.add(Chart(solid, face).surface());
    solid.edit(face).surface = turned;
}

/// Turns a round surface about its axis. Other kernels misplace the holes of a face whose seam is elsewhere.
void start_u_at(Solid& solid, FaceId face, double angle) {
    Surface surface = solid.surface_of(face);
    if (angle == 0 || !is_analytic(surface)) return;
    const auto turn = [&](auto& kind) {
        if constexpr (requires { kind.frame; })
            kind.frame = Frame::from(kind.frame.origin, kind.frame.z, kind.frame.radial(angle));
    };
    std::visit(turn, surface);
    const SurfaceId turned = solid.add(std::move(surface));
    solid.edit(face).surface = turned;
}

class Cutter {
public:
    Cutter(Solid& solid, FaceId face)
        : solid_(solid),
          face_(face),
          surface_(solid.surface_of(face)),
          space_(parameter_space(surface_)),
          poles_(poles_of(surface_, solid.tolerance().length())),
          sense_(solid[face].reversed ? -1 : 1) {
        for (const LoopId loop : solid.loops_of(face)) holes_.push_back(trace_of(solid, loop, poles_));
    }

    void run() {
        if (poles_.empty() && space_.v_wraps && surrounds_its_loops() && !cut_round())
            cut_round_through_holes();
        const int fixed =
            std::ranges::any_of(holes_, [](const LoopTrace& trace) { return trace.turns.x() != 0; }) ||
                    !poles_.empty()
                ? 0
                : 1;
        // The face is on the left of its loops: above one that rises in u, but below one that rises in v.
        const int rising = fixed == 0 ? sense_ : -sense_;
        const bool whole = poles_.size() > 1 && surrounds_its_loops();
        std::optional<LoopTrace> lower =
            take([&](const LoopTrace& trace) { return trace.turns[fixed] * rising > 0; });
        std::optional<LoopTrace> upper =
            take([&](const LoopTrace& trace) { return trace.turns[fixed] * rising < 0; });
        if (whole) lower = tip_at(poles_.front());
        if (lower && !upper) upper = tip_beyond(*lower, 1);
        if (upper && !lower) lower = tip_beyond(*upper, -1);
        if (!lower || !upper) return;
        const Route route = best_route(solid_, fixed, *lower, *upper, holes_);
        cut(fixed, route);
        if (fixed == 0 && !holes_.empty()) start_u_at(solid_, face_, route.value);
    }

private:
    /// Whether all loops are holes, in a face that is the rest of a closed surface.
    bool surrounds_its_loops() const {
        return std::ranges::all_of(holes_, [&](const LoopTrace& trace) {
            const std::vector<LoopTrace::Sample>& samples = trace.samples;
            double area = 0;
            for (std::size_t i = 1; i < samples.size(); ++i)
                area += cross(samples[i - 1].uv - samples[0].uv, samples[i].uv - samples[0].uv);
            return trace.turns.isZero() && !trace.tip && area * sense_ < 0;
        });
    }

    template <class Wanted>
    std::optional<LoopTrace> take(const Wanted& wanted) {
        const auto found = std::ranges::find_if(holes_, wanted);
        if (found == holes_.end()) return std::nullopt;
        LoopTrace trace = std::move(*found);
        holes_.erase(found);
        return trace;
    }

    /// The loop that visits a pole, or else a new one that is only a vertex there.
    LoopTrace tip_at(double v) {
        const auto visits = [&](const LoopTrace& trace) { return trace.tip && trace.tip->v == v; };
        if (std::optional<LoopTrace> visitor = take(visits)) return *visitor;
        LoopTrace trace;
        trace.loop = make_vertex_ring(solid_, face_, point_at(surface_, {space_.u.low, v}));
        trace.tip = {HalfedgeId(), v};
        return trace;
    }

    std::optional<LoopTrace> tip_beyond(const LoopTrace& end, int direction) {
        const double start = end.tip ? end.tip->v : end.span.center().y(), period = space_.v.length();
        const auto distance = [&](double v) {
            double ahead = direction * (v - start);
            if (space_.v_wraps) ahead = unwrapped(ahead, period / 2, period);
            return ahead > Tolerance::angle ? ahead : infinity;
        };
        const auto pole = std::ranges::min_element(poles_, {}, distance);
        if (pole == poles_.end() || distance(*pole) == infinity) return std::nullopt;
        return tip_at(*pole);
    }

    Course course_along(int fixed, double value, Interval span) {
        if (auto exact = isoline(surface_, fixed, value, span))
            return {solid_.add(std::move(exact->first)), exact->second};
        return {solid_.add<Curve>(fitted_isoline(surface_, fixed, value, span)), span};
    }

    /// Parts one loop into two that go round the surface.
    HalfedgeId close_seam(Corner from, Corner to, Course course) {
        const HalfedgeId seam = make_edge_face(solid_, from, to, course, {});
        kill_face_make_ring_hole(solid_, solid_.face_of(seam), face_);
        return seam;
    }

    /// A closed seam that is clear of the holes, if there is room for one.
    bool cut_round() {
        for (const int fixed : {1, 0}) {
            const Interval period = fixed == 0 ? space_.u : space_.v, span = fixed == 0 ? space_.v : space_.u;
            for (const double value : trial_values(period, fixed, holes_)) {
                const auto in_the_way = [&](const LoopTrace& hole) {
                    return hole.is_near(fixed, value, period.length());
                };
                if (std::ranges::any_of(holes_, in_the_way)) continue;
                const Course course = course_along(fixed, value, span);
                const Corner start{
                    make_vertex_ring(solid_, face_, point_at(solid_[course.curve], course.range.low))};
                const HalfedgeId seam = close_seam(start, start, course);
                for (const HalfedgeId side : {seam, twin(seam)})
                    holes_.push_back(trace_of(solid_, solid_[side].loop, poles_));
                return true;
            }
        }
        return false;
    }

    /// From the top of one hole, round the surface and over any others, to its bottom.
    void cut_round_through_holes() {
        const LoopTrace first = std::move(holes_.back());
        holes_.pop_back();
        cut(0, round_route(solid_, first, holes_));
        holes_.clear();
        for (const LoopId loop : solid_.loops_of(face_)) holes_.push_back(trace_of(solid_, loop, poles_));
    }

    /// Splits edges so that every stop is at a vertex. An edge keeps its start, so later places go first.
    void make_corners(std::vector<Stop>& stops) {
        std::vector<std::pair<double, Stop*>> splits;
        for (Stop& stop : stops) {
            const HalfedgeId side = stop.corner.leaving;
            if (stop.fraction > 0)
                splits.emplace_back(
                    solid_[edge_of(side)].range.at(is_forward(side) ? stop.fraction : 1 - stop.fraction),
                    &stop);
        }
        std::ranges::sort(splits, std::greater());
        for (const auto& [parameter, stop] : splits) {
            const HalfedgeId side = stop->corner.leaving;
            const EdgeId edge = edge_of(side);
            const Vec3 point = point_at(solid_.curve_of(edge), parameter);
            // Both ends of a seam on a torus may be at one place, on the two sides of the closed seam.
            if (!solid_.tolerance().same(point, solid_[solid_.target(forward(edge))].point)) {
                const EdgeId rest = split_edge(solid_, edge, parameter, point);
                for (Stop& other : stops)
                    if (other.fraction == 0 && other.corner.leaving == backward(edge))
                        other.corner.leaving = backward(rest);
            }
            *stop = {is_forward(side) ? corner_after(solid_, side) : corner_before(solid_, side), 0,
                     stop->height};
        }
    }

    void cut(int fixed, Route route) {
        make_corners(route.stops);
        const auto corner = [&](const Stop& stop) {  // Loops merge on the way, but halfedges stay.
            return stop.corner.leaving ? corner_before(solid_, stop.corner.leaving) : stop.corner;
        };
        for (std::size_t i = 0; i < route.stops.size(); i += 2) {
            const Stop &from = route.stops[i], &to = route.stops[i + 1];
            const Course course = course_along(fixed, route.value, {from.height, to.height});
            if (corner(from).loop == corner(to).loop) {
                close_seam(corner(from), corner(to), course);
            } else {
                make_edge_kill_ring(solid_, corner(from), corner(to), course);
            }
        }
    }

    Solid& solid_;
    FaceId face_;
    const Surface& surface_;
    ParameterSpace space_;
    std::vector<double> poles_;
    int sense_;
    std::vector<LoopTrace> holes_;  ///< All loops at first; the two ends are then taken out.
};

}  // namespace

Solid with_seams(Solid solid) {
    for (const FaceId face : solid.faces()) {
        const Surface& surface = solid.surface_of(face);
        if (!parameter_space(surface).u_wraps) continue;
        clear_seams(solid, face);
        if (const auto* sphere = std::get_if<Sphere>(&surface)) turn_sphere(solid, face, *sphere);
        Cutter(solid, face).run();
    }
    return solid;
}

}  // namespace unmill
