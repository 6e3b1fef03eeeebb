#pragma once

#include "brep/shapes/outline.h"
#include "brep/topology/solid.h"

// Solids without seams, built by the Euler operators. These throw Refusal for a bad outline or size.

namespace unmill {

/// Sweeps an outline in the frame's xy plane along its z, upwards or, for a negative `height`, downwards.
/// The walls lean in by the angle `draft` on their way, or out where it is negative, and corners stay sharp.
/// A draft under which a stroke would vanish, or the outline meet itself, is refused.
Solid extrude(const Outline& outline, double height, const Frame& frame = {}, double draft = 0);

/// Turns an outline of (radius, height) points about the frame's z, from its x towards its y. The outline may
/// reach the axis at corners and along lines. In a full turn, its holes become voids.
Solid revolve(const Outline& outline, double angle = full_turn, const Frame& frame = {});

/// `box` is in the coordinates of `frame`.
Solid make_box(const Box& box, const Frame& frame = {});
Solid make_cylinder(const Axis& axis, double radius, double height);

}  // namespace unmill
