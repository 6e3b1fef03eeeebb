#pragma once

#include <optional>

#include "brep/shapes/walls.h"

// Strokes moved to their left by a distance, or to their right by a negative one.

namespace unmill {

/// Where the lines or circles of two strokes that follow each other then meet; none if they part on the way.
std::optional<Vec2> inset_corner(const Stroke& before, const Stroke& after, double distance);

/// The same strokes, between their new corners. Throws Refusal where one vanishes, or they meet each other.
std::vector<Circuit> inset(const std::vector<Circuit>& circuits, double distance);

/// Where the extruded walls of two strokes meet, up to `height`: a line, or a conic at a sharp end of an arc.
/// The corner must last that far.
Track hip_of(const Frame& frame, const Stroke& before, const Stroke& after, double slope, double height);

}  // namespace unmill
