#pragma once

#include <vector>

#include "brep/geometry/space.h"

namespace unmill {

/// A line or an arc in the plane.
struct Stroke {
    Vec2 from, to;
    double turn = 0;  ///< The angle of an arc, positive anticlockwise; zero on a line.
    Vec2 centre = Vec2::Zero();

    bool is_arc() const { return turn != 0; }
    double radius() const { return (from - centre).norm(); }
    /// Negative where the centre is on the right.
    double signed_radius() const { return std::copysign(radius(), turn); }
    double length() const { return is_arc() ? radius() * std::abs(turn) : (to - from).norm(); }
    Vec2 at(double fraction) const;
    /// The unit normal, to the left, at a point of the stroke.
    Vec2 left_at(const Vec2& point) const;
    double distance_to(const Vec2& point) const;
};

/// A chain of strokes, drawn as with a pen: `Contour({0, 0}).line_to({4, 0}).arc_to({4, 2}, pi).close()`.
class Contour {
public:
    explicit Contour(const Vec2& start) : start_(start) {}

    static Contour polygon(const std::vector<Vec2>& corners);
    static Contour rectangle(const Vec2& low, const Vec2& high);
    static Contour circle(const Vec2& centre, double radius);

    Contour& line_to(const Vec2& end);
    /// `turn` is the arc's angle: positive anticlockwise, and less than a full turn.
    Contour& arc_to(const Vec2& end, double turn);
    /// Draws a line back to the start, unless the pen is there.
    Contour& close();

    const std::vector<Stroke>& strokes() const { return strokes_; }

private:
    const Vec2& pen() const { return strokes_.empty() ? start_ : strokes_.back().to; }

    Vec2 start_;
    std::vector<Stroke> strokes_;
};

/// A connected area of the plane. Its contours may run either way round.
struct Outline {
    Contour boundary;
    std::vector<Contour> holes = {};
};

/// A closed chain with the area on its left, in which no two neighbours lie on one line or circle.
using Circuit = std::vector<Stroke>;

/// The boundary, then the holes. Throws Refusal where a contour is open, has a stroke without length, or
/// meets itself or another, and where a hole is not in the area.
std::vector<Circuit> circuits_of(const Outline& outline);

/// Those checks alone, for a boundary and its holes.
void check_circuits(const std::vector<Circuit>& circuits);

bool encloses(const Circuit& circuit, const Vec2& point);
/// Negative for a clockwise chain.
double signed_area(const Circuit& circuit);

}  // namespace unmill
