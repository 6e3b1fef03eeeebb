#include "brep/shapes/outline.h"

#include "brep/refusal.h"
#include "brep/tolerance.h"

namespace unmill {

Vec2 Stroke::at(double fraction) const {
    if (!is_arc()) return from + fraction * (to - from);
    return centre + Eigen::Rotation2Dd(fraction * turn) * (from - centre);
}

Vec2 Stroke::left_at(const Vec2& point) const {
    return is_arc() ? Vec2((turn * (centre - point)).normalized()) : (to - from).unitOrthogonal();
}

double Stroke::distance_to(const Vec2& point) const {
    const Vec2 middle = at(0.5) - centre, arm = point - centre;
    const double fraction = is_arc() ? 0.5 + std::atan2(cross(middle, arm), middle.dot(arm)) / turn
                                     : (point - from).dot(to - from) / (to - from).squaredNorm();
    return (at(std::clamp(fraction, 0.0, 1.0)) - point).norm();
}

Contour Contour::polygon(const std::vector<Vec2>& corners) {
    Contour contour(corners.empty() ? Vec2::Zero() : corners.front());
    for (std::size_t i = 1; i < corners.size(); ++i) contour.line_to(corners[i]);
    return contour.close();
}

Contour Contour::rectangle(const Vec2& low, const Vec2& high) {
    return polygon({low, {high.x(), low.y()}, high, {low.x(), high.y()}});
}

Contour Contour::circle(const Vec2& centre, double radius) {
    if (radius < 0) throw Refusal(RefusalKind::bad_request, "a circle's radius must be positive");
    Contour contour(centre + Vec2(radius, 0));
    contour.strokes_.push_back({contour.start_, contour.start_, full_turn, centre});
    return contour;
}

Contour& Contour::line_to(const Vec2& end) {
    strokes_.push_back({pen(), end});
    return *this;
}

Contour& Contour::arc_to(const Vec2& end, double turn) {
    if (std::abs(turn) >= full_turn)
        throw Refusal(RefusalKind::bad_request, "an arc must turn by less than a full turn");
    if (std::abs(turn) <= Tolerance::angle) return line_to(end);
    const Vec2 half = (end - pen()) / 2;
    strokes_.push_back({pen(), end, turn, pen() + half + Vec2(-half.y(), half.x()) / std::tan(turn / 2)});
    return *this;
}

Contour& Contour::close() { return (pen() - start_).norm() <= Tolerance::finest ? *this : line_to(start_); }

}  // namespace unmill
