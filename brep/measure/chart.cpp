#include "brep/measure/chart.h"

#include "brep/refusal.h"

namespace unmill {
namespace {

Sphere with_poles_clear_of_edges(const Solid& solid, FaceId face, const Sphere& sphere) {
    constexpr int samples_per_edge = 8, candidates = 12;
    std::vector<Vec3> boundary;
    for (const HalfedgeId side : solid.halfedges_of(face))
        for (int i = 0; i < samples_per_edge; ++i)
            boundary.emplace_back(
                (along(solid, side, 1.0 * i / samples_per_edge).origin - sphere.frame.origin) /
                sphere.radius);

    // A golden spiral has no direction that a designer would choose, so no edge passes exactly through one.
    Vec3 best = sphere.frame.z;
    double least = infinity;
    for (int i = 0; i < candidates; ++i) {
        const double height = (i + 0.37) / candidates, angle = (i + 0.37) * full_turn / std::numbers::phi;
        const Vec3 pole =
            std::sqrt(1 - height * height) * sphere.frame.radial(angle) + height * sphere.frame.z;
        double nearness = 0;
        for (const Vec3& direction : boundary) nearness = std::max(nearness, std::abs(direction.dot(pole)));
        if (nearness < least) {
            least = nearness;
            best = pole;
        }
    }
    return {Frame::from(sphere.frame.origin, best), sphere.radius};
}

bool may_have_poles(const Surface& surface) {
    if (const auto* torus = std::get_if<Torus>(&surface)) return torus->major_radius <= torus->minor_radius;
    return std::holds_alternative<Cone>(surface) || !is_analytic(surface);
}

constexpr double probe = 0.4;  // off the middle, where an S-shaped piece would cross its chord

/// `between` is the piece's point at `probe`.
Vec2 slack_of(const Vec2& from, const Vec2& between, const Vec2& to) {
    return 2 * (between - from - probe * (to - from)).cwiseAbs();
}

bool is_exactly_about(const Circle& circle, const Axis& axis) {
    const double astray =
        axis.distance_to(circle.frame.origin) + circle.radius * circle.frame.z.cross(axis.direction).norm();
    return astray <= Tolerance::finest / 100 && circle.radius > Tolerance::coarsest;
}

int periods_between(double from, double to, Interval period) {
    return static_cast<int>(std::lround((to - from) / period.length()));
}

}  // namespace

Chart::Chart(const Solid& solid, FaceId face)
    : solid_(&solid), face_(face), space_(parameter_space(solid.surface_of(face))) {
    constexpr std::size_t usual_count = 8;
    pieces_.reserve(usual_count);
    if (const auto* sphere = std::get_if<Sphere>(&solid.surface_of(face))) {
        turned_sphere_ = with_poles_clear_of_edges(solid, face, *sphere);
        // A seam alone encloses nothing, and roundoff would decide between the whole sphere and none of it.
        const auto is_seam = [&](HalfedgeId side) { return solid.face_across(side) == face; };
        if (std::ranges::all_of(solid.halfedges_of(face), is_seam)) return;
    }
    for (const LoopId loop : solid.loops_of(face)) trace(loop);
    for (const Piece& piece : pieces_) {
        span_.extend(Vec2(piece.from.cwiseMin(piece.to) - piece.slack));
        span_.extend(Vec2(piece.from.cwiseMax(piece.to) + piece.slack));
    }
}

void Chart::trace(LoopId loop) {
    const std::size_t first = pieces_.size();
    std::optional<Vec2> position;
    for (const HalfedgeId side : solid_->halfedges_of(loop)) trace(side, position);
    if (!position) return;

    const Vec2 start = pieces_[first].from;
    const int u_turns = space_.u_wraps ? periods_between(start.x(), position->x(), space_.u) : 0;
    const int v_turns = space_.v_wraps ? periods_between(start.y(), position->y(), space_.v) : 0;
    Vec2 end = start;
    if (u_turns != 0) end.x() += u_turns * space_.u.length();
    if (v_turns != 0) end.y() += v_turns * space_.v.length();
    bridge(*position, end);
    net_turns_ += u_turns;
    if (v_turns != 0) laps_.push_back({start.x(), v_turns});
}

void Chart::trace(HalfedgeId side, std::optional<Vec2>& position) {
    const EdgeId edge = edge_of(side);
    const Curve& curve = solid_->curve_of(edge);
    Interval range = (*solid_)[edge].range;
    if (may_have_poles(surface())) {
        // At a pole any u is right, so an edge stops just short of its vertices and a bridge does the rest.
        constexpr double short_by = 1e-5;
        range = {range.at(short_by), range.at(1 - short_by)};
    }
    const bool straight = std::holds_alternative<Line>(curve);
    const std::vector<double> breaks = straight ? std::vector<double>() : breaks_of(curve, range);
    const std::size_t count = straight ? 1 : breaks.size() - 1;
    const auto cut = [&](std::size_t i) {
        const std::size_t index = is_forward(side) ? i : count - i;
        return straight ? range.at(static_cast<double>(index)) : breaks[index];
    };

    const Vec3 start = point_at(curve, cut(0));
    Vec2 from = position ? parameters_near(surface(), start, *position) : parameters_of(surface(), start);
    if (!is_analytic(surface())) {
        // Coming from inside the edge keeps the right side of a pole.
        const Vec3 inner = point_at(curve, (cut(0) + cut(1)) / 2);
        from = parameters_near(surface(), start, parameters_near(surface(), inner, from));
        if (position && space_.u_wraps) from.x() = unwrapped(from.x(), position->x(), space_.u.length());
    }
    if (position) bridge(*position, from);
    if (!trace_evenly({edge, cut(0), cut(count), from, from}, count)) {
        for (std::size_t i = 0; i < count; ++i) {
            add(piece_of(edge, cut(i), cut(i + 1), from), 0);
            from = pieces_.back().to;
        }
    }
    position = pieces_.back().to;
}

/// Most curved edges are circles in a plane or round an axis, whose pieces follow from one another. Returns
/// false, and adds nothing, for any other edge.
bool Chart::trace_evenly(const Piece& whole, std::size_t count) {
    const auto* circle = std::get_if<Circle>(&solid_->curve_of(whole.edge));
    if (circle == nullptr) return false;
    const double step = (whole.end - whole.start) / static_cast<double>(count);
    Piece piece{whole.edge, whole.start, whole.start, whole.from, whole.from};
    const auto advance = [&](std::size_t i, const Vec2& to) {
        const double end = i == count ? whole.end : whole.start + static_cast<double>(i) * step;
        piece = pieces_.emplace_back(Piece{whole.edge, piece.end, end, piece.to, to});
    };
    if (const auto* plane = std::get_if<Plane>(&surface())) {
        const Frame& frame = plane->frame;
        const Vec2 centre = frame.local(circle->frame.origin).head<2>();
        Eigen::Matrix2d spokes;
        spokes << frame.local_direction(circle->frame.x).head<2>(),
            frame.local_direction(circle->frame.y).head<2>();
        spokes *= circle->radius;
        const Eigen::Matrix2d turn = turn_by(step), to_probe = turn_by(probe * step);
        Vec2 unit = heading(whole.start);
        for (std::size_t i = 1; i <= count; ++i) {
            const Vec2 between = centre + spokes * (to_probe * unit);
            unit = turn * unit;
            advance(i, centre + spokes * unit);
            pieces_.back().slack = slack_of(piece.from, between, piece.to);
        }
        return true;
    }
    const std::optional<Axis> axis = is_analytic(surface()) ? axis_of(surface()) : std::nullopt;
    if (!axis || !is_exactly_about(*circle, *axis)) return false;
    const double sense = circle->frame.z.dot(axis->direction) > 0 ? 1 : -1;
    for (std::size_t i = 1; i <= count; ++i)
        advance(i, whole.from + Vec2(sense * static_cast<double>(i) * step, 0));
    return true;
}

Chart::Piece Chart::piece_of(EdgeId edge, double start, double end, const Vec2& from,
                             const std::optional<Vec2>& to) const {
    const Curve& curve = solid_->curve_of(edge);
    const auto at = [&](double t, const Vec2& near) {
        return parameters_near(surface(), point_at(curve, t), near);
    };
    if (std::holds_alternative<Line>(curve) && is_analytic(surface()))
        return {edge, start, end, from, at(end, from)};

    const Vec2 between = at(start + probe * (end - start), to ? Vec2(from + probe * (*to - from)) : from);
    const Vec2 last = to ? *to : at(end, from + (between - from) / probe);
    return {edge, start, end, from, last, slack_of(from, between, last)};
}

std::pair<Chart::Piece, Chart::Piece> Chart::split(const Piece& piece) const {
    const double middle = (piece.start + piece.end) / 2;
    const Vec2 uv = parameters_near(surface(), point_at(solid_->curve_of(piece.edge), middle),
                                    (piece.from + piece.to) / 2);
    return {piece_of(piece.edge, piece.start, middle, piece.from, uv),
            piece_of(piece.edge, middle, piece.end, uv, piece.to)};
}

/// A piece that goes far round the surface may have been unwrapped the wrong way, so it is traced in halves.
void Chart::add(const Piece& piece, int depth, std::size_t first) {
    constexpr int deepest = 24;
    // A pole costs a piece or two at each depth. Along the core of a thin tube, no piece is ever short.
    constexpr std::size_t most_pieces = 500;
    if (depth == 0) first = pieces_.size();
    if (pieces_.size() > first + most_pieces)
        throw Refusal(RefusalKind::invalid_solid, "a face is thinner than the gap between it and its edge");
    constexpr double longest_share = 0.2;
    const Vec2 reach = (piece.to - piece.from).cwiseAbs() + piece.slack;
    const bool too_long = (space_.u_wraps && reach.x() > longest_share * space_.u.length()) ||
                          (space_.v_wraps && reach.y() > longest_share * space_.v.length());
    if (!too_long) {
        pieces_.push_back(piece);
        return;
    }
    const Curve& curve = solid_->curve_of(piece.edge);
    if (depth == deepest ||
        solid_->tolerance().same(point_at(curve, piece.start), point_at(curve, piece.end))) {
        pieces_.push_back({EdgeId(), 0, 1, piece.from, piece.to});  // the edge runs through a pole
        return;
    }
    const double middle = (piece.start + piece.end) / 2;
    add(piece_of(piece.edge, piece.start, middle, piece.from), depth + 1, first);
    add(piece_of(piece.edge, middle, piece.end, pieces_.back().to), depth + 1, first);
}

void Chart::bridge(const Vec2& from, const Vec2& to) {
    // A gap of roundoff is closed by moving the last piece's end, so that no line can slip through it.
    if ((to - from).squaredNorm() <= Tolerance::roundoff * Tolerance::roundoff * (1 + to.squaredNorm())) {
        pieces_.back().to = to;
    } else {
        pieces_.push_back({EdgeId(), 0, 1, from, to});
    }
}

bool Chart::closes_above() const {
    constexpr double pinched = 1e-3;
    if (space_.v_wraps) return true;
    if (!space_.u_wraps || !std::isfinite(space_.v.length())) return false;
    const auto girth = [&](double v) { return evaluate(surface(), {space_.u.middle(), v}).du.norm(); };
    return girth(space_.v.high) <= pinched * girth(space_.v.middle());
}

}  // namespace unmill
