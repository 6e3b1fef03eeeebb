#include "recognition/part/part.h"

#include "brep/parallel.h"
#include "recognition/part/polygon.h"
#include "recognition/part/stock.h"

namespace unmill {
namespace {

constexpr double chord_angle = pi / 10;
constexpr int most_chords = 32;

/// Appends the points of an edge between its vertices, and returns the sag.
double sample_between(const Curve& curve, Interval range, std::vector<Vec3>& points) {
    if (std::holds_alternative<Line>(curve)) return 0;
    if (const auto* circle = std::get_if<Circle>(&curve)) {
        const int chords =
            std::max(2, static_cast<int>(std::ceil(range.length() / chord_angle - Tolerance::angle)));
        const double step = range.length() / chords;
        const Vec2 turn = heading(step);
        Vec3 arm = circle->radius * circle->frame.radial(range.low);
        for (int i = 1; i < chords; ++i) {
            arm = turn.x() * arm + turn.y() * circle->frame.z.cross(arm);
            points.emplace_back(circle->frame.origin + arm);
        }
        return circle->radius * step * step / 8;
    }
    const std::vector<double> breaks = breaks_of(curve, range);
    const auto pieces = static_cast<double>(breaks.size() - 1);
    const int chords = static_cast<int>(std::min<double>(most_chords, std::max(4.0, 2 * pieces)));
    double sag = 0;
    Vec3 before = points.back(), last = before;
    for (int i = 1; i <= chords; ++i) {
        const double position = pieces * i / chords;
        const auto piece = static_cast<std::size_t>(std::min(position, pieces - 1));
        const Vec3 next = point_at(
            curve, Interval{breaks[piece], breaks[piece + 1]}.at(position - static_cast<double>(piece)));
        // A chord sags a quarter as much as one of twice its length; half leaves room for uneven steps.
        if (i > 1) sag = std::max(sag, across(last - before, (next - before).normalized()).norm() / 2);
        if (i < chords) points.push_back(next);
        before = last;
        last = next;
    }
    return sag;
}

double rough_area(const Chart& chart, const Vec3& inner_point) {
    const Surface& surface = chart.surface();
    const ParameterSpace& space = chart.space();
    const double base = std::isfinite(space.v.low) ? space.v.low : 0;
    double area = 0;
    for (const Chart::Piece& piece : chart.pieces())
        area -= (piece.to.x() - piece.from.x()) * ((piece.from.y() + piece.to.y()) / 2 - base);
    for (const Chart::Lap& lap : chart.laps()) area += lap.turns * lap.u * space.v.length();
    area *= chart.sense();
    if (std::holds_alternative<Plane>(surface)) return std::abs(area);
    if (const auto* cylinder = std::get_if<Cylinder>(&surface)) return std::abs(area) * cylinder->radius;
    if (chart.closes_above()) {
        const double whole = space.u.length() * space.v.length();
        area -= (std::ceil(area / whole) - 1) * whole;
    }
    const SurfacePoint at = evaluate(surface, parameters_of(surface, inner_point));
    return std::abs(area) * at.du.cross(at.dv).norm();
}

/// The range of a wrapping parameter over a face: all but the one gap between its edges that is outside it.
Interval arc_of(const FaceQuery& face, int parameter, const Vec3& inner_point) {
    const Chart& chart = face.chart();
    std::vector<Interval> arcs;
    for (const Chart::Piece& piece : chart.pieces()) {
        const Interval arc{std::min(piece.from[parameter], piece.to[parameter]),
                           std::max(piece.from[parameter], piece.to[parameter])};
        if (!piece.edge && arc.length() > Tolerance::tangency) continue;  // the jump across an apex
        if (!arcs.empty() && arcs.back().overlap(arc) >= -Tolerance::tangency) {
            arcs.back().extend(arc);
        } else {
            arcs.push_back(arc);
        }
    }
    for (const Interval& gap : gaps_between(std::move(arcs))) {
        if (gap.length() <= Tolerance::angle) continue;
        Vec2 uv = parameters_of(chart.surface(), inner_point);
        uv[parameter] = gap.middle();
        const bool beyond_the_axis = parameter == 1 && !chart.space().v_wraps &&
                                     !chart.space().v.contains(unwrapped(uv.y(), 0, full_turn));
        if (beyond_the_axis || face.locate(point_at(chart.surface(), uv)) != Location::inside)
            return {gap.high, gap.low + full_turn};
    }
    return {0, full_turn};
}

double size_of(const Box& box) { return box.isEmpty() ? 0 : box.diagonal().norm(); }

// Files give directions to six digits or more, which over the part is this share of its size.
constexpr double noise_share = 1e-6;

}  // namespace

Part::Part(const Solid& solid)
    : query_(solid),
      tolerance_(std::max(2 * solid.tolerance().length(), noise_share * size_of(query_.box()))),
      margin_(std::max(2 * tolerance_.length(), 2 * Tolerance::angle * size_of(query_.box()))),
      faces_(to_vector(solid.faces())),
      facts_(solid.all<Face>().capacity()),
      polylines_(solid.all<Edge>().capacity()) {
    trace_edges();
    study_faces();
    stock_ = stock_of(*this);
    for (const FaceId face : faces_) facts_[face].on_stock = lies_on(*this, face, stock_);
    rank_faces();
    find_edge_breaks();
    index_outlines();
}

void Part::trace_edges() {
    const Solid& body = solid();
    std::vector<std::size_t> ends;
    ends.reserve(body.all<Edge>().size());
    edge_points_.reserve(4 * body.all<Edge>().size());
    for (const EdgeId edge : body.edges()) {
        edge_points_.push_back(body[body.origin(forward(edge))].point);
        polylines_[edge].sag = sample_between(body.curve_of(edge), body[edge].range, edge_points_);
        edge_points_.push_back(body[body.target(forward(edge))].point);
        ends.push_back(edge_points_.size());
    }
    std::size_t start = 0, i = 0;
    for (const EdgeId edge : body.edges()) {
        polylines_[edge].points = std::span(edge_points_).subspan(start, ends[i] - start);
        start = ends[i++];
    }
}

void Part::study_faces() {
    const Solid& body = solid();
    const Convexity convexity = convexity_of(body);
    // Reserved in full, so that the spans stay good.
    links_.reserve(2 * body.all<Edge>().size());
    face_points_.reserve(2 * edge_points_.size());
    for (const FaceId face : faces_) {
        Facts& facts = facts_[face];
        const std::size_t first_link = links_.size(), first_point = face_points_.size();
        for (const LoopId loop : body.loops_of(face)) {
            for (const HalfedgeId side : body.halfedges_of(loop)) {
                links_.push_back({body.face_across(side), side, convexity.edges[edge_of(side)]});
                const std::span<const Vec3> chain = polylines_[edge_of(side)].points;
                if (is_forward(side)) {
                    face_points_.insert(face_points_.end(), chain.begin(), chain.end() - 1);
                } else {
                    face_points_.insert(face_points_.end(), chain.rbegin(), chain.rend() - 1);
                }
            }
        }
        facts.links = std::span(links_).subspan(first_link);
        facts.points = std::span(face_points_).subspan(first_point);
        facts.bend = convexity.bends[face];
        facts.straight_edged = facts.bend == Bend::flat && facts.points.size() == facts.links.size();
    }
    for_each_in_parallel(body.all<Face>(), ItemCost::microsecond, [&](FaceId face) {
        Facts& facts = facts_[face];
        if (const std::vector<Axis> inner = query_[face].samples(1); !inner.empty()) {
            facts.sample = inner.front();
        } else {  // a sliver, no wider than the tolerance
            const Vec3 point =
                facts.points.empty() ? point_at(surface(face), Vec2::Zero()) : facts.points.front();
            facts.sample = {point, outward_normal(body, face, point)};
        }
        facts.area = rough_area(query_[face].chart(), facts.sample.origin);
        if (axis_of(surface(face))) facts.arc = arc_of(query_[face], 0, facts.sample.origin);
        if (as<Torus>(face) != nullptr) facts.tube_arc = arc_of(query_[face], 1, facts.sample.origin);
    });
}

void Part::rank_faces() {
    // Coarse steps keep rounding from deciding between equal faces.
    constexpr double steps_per_doubling = 64;
    const double step = 10 * margin_;
    std::vector<std::pair<std::array<double, 4>, FaceId>> keyed;
    keyed.reserve(faces_.size());
    for (const FaceId face : faces_) {
        Vec3 middle = Vec3::Zero();
        for (const Vec3& point : points(face)) middle += point;
        middle =
            stock_.frame.local(middle / std::max<double>(1, static_cast<double>(points(face).size()))) / step;
        keyed.push_back({{-std::round(steps_per_doubling * std::log2(area(face) + Tolerance::roundoff)),
                          -std::round(middle.z()), std::round(middle.y()), std::round(middle.x())},
                         face});
    }
    std::ranges::sort(keyed);
    for (std::uint32_t i = 0; i < keyed.size(); ++i) {
        faces_[i] = keyed[i].second;
        facts_[faces_[i]].rank = i;
    }
}

void Part::find_edge_breaks() {
    for (const FaceId face : faces_) {
        Facts& facts = facts_[face];
        if (facts.on_stock) continue;
        facts.blend_radius = find_blend_radius(*this, face);
        if (!facts.blend_radius) facts.bevel = find_bevel(*this, face);
        // Half a turn is the end of a slot, not a corner.
        const bool corner = as<Cylinder>(face) == nullptr || facts.arc.length() < pi - Tolerance::tangency;
        facts.inner_break = facts.bevel ? facts.bevel->even && !facts.bevel->convex
                                        : facts.blend_radius && facts.bend == Bend::concave && corner;
    }
}

void Part::index_outlines() {
    outlines_.reserve(solid().all<Edge>().size() + faces_.size());
    for (const EdgeId edge : solid().edges())
        if (!is_inner_break(solid().face_of(forward(edge))) &&
            !is_inner_break(solid().face_of(backward(edge))))
            outlines_.push_back(polylines_[edge]);
    for (const FaceId face : faces_)
        if (!is_inner_break(face)) outlines_.push_back({std::span(&facts_[face].sample.origin, 1), 0});
    std::vector<Box> boxes(outlines_.size());
    for (std::size_t i = 0; i < boxes.size(); ++i)
        for (const Vec3& point : outlines_[i].points) boxes[i].extend(point);
    outline_tree_ = BoxTree(boxes);
}

void Part::sort(Faces& faces) const {
    std::ranges::sort(faces, {}, [&](FaceId face) { return rank(face); });
    faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
}

std::optional<Vec3> Part::direction_of(const Link& link) const {
    const auto* line = std::get_if<Line>(&solid().curve_of(edge_of(link.side)));
    if (line == nullptr) return std::nullopt;
    return is_forward(link.side) ? line->direction : Vec3(-line->direction);
}

double Part::length(EdgeId edge) const {
    if (const auto* circle = std::get_if<Circle>(&solid().curve_of(edge)))
        return circle->radius * solid()[edge].range.length();
    const std::span<const Vec3> chain = polylines_[edge].points;
    double sum = 0;
    for (std::size_t i = 1; i < chain.size(); ++i) sum += (chain[i] - chain[i - 1]).norm();
    return sum;
}

bool Part::is_outer_break(FaceId face) const {
    const Facts& facts = facts_[face];
    return facts.bevel ? facts.bevel->convex : facts.blend_radius && facts.bend == Bend::convex;
}

Interval Part::extent(FaceId face, const Vec3& direction) const {
    if (!facts_[face].straight_edged) return query_[face].extent(direction);
    Interval range;
    for (const Vec3& point : points(face)) range.extend(direction.dot(point));
    return range;
}

Interval Part::extent(std::span<const FaceId> faces, const Vec3& direction) const {
    Interval range;
    for (const FaceId face : faces) range.extend(extent(face, direction));
    return range;
}

bool Part::is_aligned(const Vec3& direction) const {
    const Frame& frame = stock_.frame;
    return Tolerance::parallel(direction, frame.x) || Tolerance::parallel(direction, frame.y) ||
           Tolerance::parallel(direction, frame.z);
}

}  // namespace unmill
