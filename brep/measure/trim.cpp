// A point is inside where the loops wind round it. The count is the area integral of mass.cpp with a spike
// at the point for its density, so wrapping loops and poles need no rules of their own.

#include "brep/measure/trim.h"

#include "brep/measure/mass.h"

namespace unmill {
namespace {

/// Counts the pieces that pass above a point.
struct Crossings {
    const Chart& chart;
    Vec2 margin;  ///< The tolerance, in parameters.
    int count = 0;
    bool on_boundary = false;

    bool is_beside(const Chart::Piece& piece, const Vec2& point) const {
        const double before = piece.from.x() - point.x(), after = piece.to.x() - point.x();
        return std::max(std::min(before, after), -std::max(before, after)) > piece.slack.x() + margin.x();
    }

    bool is_below(const Chart::Piece& piece, const Vec2& point) const {
        return point.y() - std::max(piece.from.y(), piece.to.y()) > piece.slack.y() + margin.y();
    }

    void add(const Chart::Piece& piece, Vec2 point) {
        const ParameterSpace& space = chart.space();
        if (!space.v_wraps && is_below(piece, point)) return;
        const Vec2 middle = (piece.from + piece.to) / 2;
        int laps = 0;
        if (space.u_wraps) point.x() = unwrapped(point.x(), middle.x(), space.u.length());
        if (is_beside(piece, point)) return;
        if (space.v_wraps) {
            const double v = unwrapped(point.y(), middle.y(), space.v.length());
            laps = static_cast<int>(std::lround((v - point.y()) / space.v.length()));
            point.y() = v;
        }
        add_unwrapped(piece, point, laps, 0);
    }

    /// The chord stands in for the piece unless the point is near enough to tell them apart.
    void add_unwrapped(const Chart::Piece& piece, const Vec2& point, int laps, int depth) {
        constexpr int deepest = 20;
        const Vec2 step = piece.to - piece.from, offset = point - piece.from;
        const Vec2 clearance = (offset - step / 2).cwiseAbs() - step.cwiseAbs() / 2 - piece.slack - margin;
        if (clearance.x() > 0) return;
        if (clearance.y() <= 0) {
            const Vec2 chord = step.cwiseQuotient(margin), arm = offset.cwiseQuotient(margin);
            const double along =
                chord.isZero(0) ? 0 : std::clamp(arm.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
            const double distance = (arm - along * chord).norm(),
                         stray = piece.slack.cwiseQuotient(margin).norm();
            if (stray > 1 && distance <= 1 + 2 * stray && depth < deepest) {
                if (add_arc(piece, point)) return;
                const auto [first, second] = chart.split(piece);
                add_unwrapped(first, point, laps, depth + 1);
                add_unwrapped(second, point, laps, depth + 1);
                return;
            }
            on_boundary = on_boundary || distance <= 1 + stray / 2;
        }
        if ((piece.from.x() > point.x()) == (piece.to.x() > point.x())) return;
        const int above = offset.x() / step.x() * step.y() > offset.y() ? 1 : 0;
        count += (step.x() < 0 ? 1 : -1) * (above + laps);
    }

    /// An arc in a plane needs no halving: two chords that meet at the point's foot tell the same as it does.
    bool add_arc(const Chart::Piece& piece, const Vec2& point) {
        const auto* plane = std::get_if<Plane>(&chart.surface());
        const auto* circle = std::get_if<Circle>(&chart.solid().curve_of(piece.edge));
        if (plane == nullptr || circle == nullptr || circle->radius <= 10 * margin.x()) return false;
        if (!Tolerance::parallel(plane->frame.z, circle->frame.z)) return false;
        const Vec2 centre = plane->frame.local(circle->frame.origin).head<2>();
        const Vec2 first = piece.from - centre, last = piece.to - centre, arm = point - centre;
        const double sweep = cross(first, last);
        const bool has_foot = cross(first, arm) * sweep > 0 && cross(arm, last) * sweep > 0;
        const Vec2 foot = has_foot ? Vec2(centre + circle->radius * arm.normalized()) : piece.to;
        add_unwrapped({EdgeId(), 0, 1, piece.from, foot}, point, 0, 0);
        if (has_foot) add_unwrapped({EdgeId(), 0, 1, foot, piece.to}, point, 0, 0);
        return true;
    }
};

/// Of a sphere or a torus with a hole, and else zero.
double closed_area(const Surface& surface) {
    if (const auto* sphere = std::get_if<Sphere>(&surface))
        return 2 * full_turn * sphere->radius * sphere->radius;
    const auto* torus = std::get_if<Torus>(&surface);
    if (torus == nullptr || torus->major_radius <= torus->minor_radius) return 0;
    return full_turn * full_turn * torus->major_radius * torus->minor_radius;
}

}  // namespace

Trim::Trim(const Solid& solid, FaceId face) : chart_(solid, face), base_winding_(winding_at_infinity()) {
    index_pieces();
}

/// What the crossings leave open on a closed surface, chosen so that the face's area is a part of the whole.
int Trim::winding_at_infinity() const {
    if (!chart_.closes_above()) return 0;
    const ParameterSpace& space = chart_.space();
    double area = 0, error = 0;
    for (const Chart::Piece& piece : chart_.pieces()) {
        const Vec2 step = piece.to - piece.from;
        area -= step.x() * (piece.from.y() + step.y() / 2 - space.v.low);
        error += (piece.slack.x() * std::abs(step.y()) + piece.slack.y() * std::abs(step.x())) / 2;
    }
    for (const Chart::Lap& lap : chart_.laps()) area += lap.turns * lap.u * space.v.length();
    const double whole = space.u.length() * space.v.length();
    double wholes = (chart_.sense() * area + error) / whole;
    // Chords cannot tell a sliver from all but a sliver, but the exact area can.
    if (const double all = closed_area(chart_.surface()); all > 0 && !chart_.pieces().empty()) {
        const double nearest = std::round(wholes);
        if (std::abs(wholes - nearest) <= 2 * error / whole + Tolerance::roundoff && error < whole / 8)
            wholes = nearest + (area_of(chart_.solid(), chart_.face()) > all / 2 ? -0.5 : 0.5);
    }
    if (!space.v_wraps) return wholes <= 0 ? 1 : 0;
    return 1 - static_cast<int>(std::ceil(wholes));
}

std::size_t Trim::column_of(double u) const {
    if (chart_.space().u_wraps) u = unwrapped(u, columns_span_.middle(), columns_span_.length());
    const auto count = static_cast<double>(columns_.size());
    return static_cast<std::size_t>(
        std::clamp((u - columns_span_.low) / columns_span_.length() * count, 0.0, count - 1));
}

void Trim::index_pieces() {
    constexpr std::size_t fewest_pieces = 48, pieces_per_column = 6, most_columns = 512;
    const std::vector<Chart::Piece>& pieces = chart_.pieces();
    if (pieces.size() < fewest_pieces) return;
    const Eigen::AlignedBox2d& span = chart_.span();
    columns_span_ = chart_.space().u_wraps ? chart_.space().u : Interval{span.min().x(), span.max().x()};
    if (columns_span_.length() <= 0) return;
    columns_.resize(std::min(pieces.size() / pieces_per_column, most_columns));
    // The spare width lets a point find a boundary that is just beyond its own column.
    const double spare = columns_span_.length() / static_cast<double>(4 * columns_.size());
    for (std::uint32_t i = 0; i < pieces.size(); ++i) {
        const Chart::Piece& piece = pieces[i];
        const double reach = piece.slack.x() + spare;
        const std::size_t last = column_of(std::max(piece.from.x(), piece.to.x()) + reach);
        for (std::size_t column = column_of(std::min(piece.from.x(), piece.to.x()) - reach);;
             column = (column + 1) % columns_.size()) {
            columns_[column].push_back(i);
            if (column == last) break;
        }
    }
}

Location Trim::locate(const Vec2& uv) const {
    const ParameterSpace& space = chart_.space();
    const double tolerance = chart_.solid().tolerance().length();
    Vec2 margin(tolerance, tolerance);
    constexpr double widest_share = 0.01;  // at a pole, any change of u is within the tolerance
    if (const auto* cylinder = std::get_if<Cylinder>(&chart_.surface())) {
        margin.x() = std::min(tolerance / cylinder->radius, widest_share * full_turn);
    } else if (!std::holds_alternative<Plane>(chart_.surface())) {
        const SurfacePoint at = evaluate(chart_.surface(), uv);
        margin = {std::min(tolerance / at.du.norm(), widest_share * space.u.length()),
                  std::min(tolerance / at.dv.norm(), widest_share * space.v.length())};
    }
    // A point exactly in line with a vertex could be rounded to one side of it, and a period later to the
    // other.
    constexpr double nudge = 0.0137;
    const Vec2 point(uv.x() + nudge * margin.x(), uv.y());

    Crossings crossings{chart_, margin};
    if (columns_.empty()) {
        for (const Chart::Piece& piece : chart_.pieces()) crossings.add(piece, point);
    } else {
        for (const std::uint32_t piece : columns_[column_of(point.x())])
            crossings.add(chart_.pieces()[piece], point);
    }
    if (crossings.on_boundary) return Location::boundary;
    for (const Chart::Lap& lap : chart_.laps())
        crossings.count += lap.turns * static_cast<int>(std::floor((lap.u - point.x()) / space.u.length()));
    return chart_.sense() * crossings.count + base_winding_ > 0 ? Location::inside : Location::outside;
}

}  // namespace unmill
