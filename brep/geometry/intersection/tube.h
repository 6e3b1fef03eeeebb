#pragma once

#include "brep/geometry/intersection/intersect.h"

namespace unmill {

/// A cylinder, cone, sphere or torus as the envelope of balls that move along a spine. Each ball touches it
/// in a ring. The station `s` of a ring is its height on a straight spine, and its angle on a round one.
class Tube {
public:
    /// `surface` must outlive it. A straight spine is cut to what passes through `region`.
    Tube(const Surface& surface, const Box& region);

    const Surface& surface() const { return surface_; }
    bool is_straight() const { return straight_; }
    Interval stations() const { return stations_; }
    /// A length over which it bends markedly.
    double girth() const { return girth_; }

    /// The centre of the ball, and the direction in which it moves.
    Axis spine(double s) const;
    /// How fast the ball grows with the distance that it moves.
    double growth() const;
    Section ring(double s) const;
    /// The line or circle that crosses all rings at one `angle` round them.
    Section rail(double angle) const;
    /// The station and angle of a point of the surface.
    Vec2 place_of(const Vec3& point) const;
    /// The change of station that moves a ring by about `length`.
    double stride(double length) const;

private:
    const Surface& surface_;
    const Frame& frame_;
    bool straight_;
    Interval stations_{0, full_turn};
    double spine_radius_ = 0, radius_ = 0, slope_ = 0, girth_ = 0;
};

}  // namespace unmill
