#pragma once

#include "brep/shapes/outline.h"
#include "brep/topology/solid.h"

namespace unmill::conversion {

using Window = Eigen::AlignedBox2d;

/// How a section moves: along the frame's z, or about it. A point is a place in the section and a travel. A
/// revolution's section is in radius and height, and its travel is the angle from x.
struct Motion {
    Frame frame;
    bool is_revolved = false;

    Vec2 section_of(const Vec3& point) const;
    Vec3 point_at(const Vec2& place, double travel) const;
    /// Whether the point's travel is in `span`.
    bool passes(const Vec3& point, const Interval& span) const;
};

inline constexpr Interval whole_turn{0, full_turn};

/// An area of lines and arcs, swept. It holds material or air.
struct Volume {
    Volume(Motion given, std::vector<Circuit> outline, Interval travel, bool adds);

    bool contains(const Vec3& point) const;
    bool is_whole_turn() const { return motion.is_revolved && span.length() >= full_turn - Tolerance::angle; }
    std::size_t stroke_count() const;

    Motion motion;
    std::vector<Circuit> circuits;  ///< The boundary, then the holes, with the area on their left.
    Interval span;
    bool is_additive = false;
    Window window;  ///< The least round the section.
    Box box;        ///< Not tight.
};

/// Holds all that a window sweeps.
Box box_of(const Motion& motion, const Window& window, const Interval& span);

/// Points of the volume's faces with their outward normals: all over, and `inset` from each edge and corner.
std::vector<Axis> skin_of(const Volume& volume, double inset);

/// Throws Refusal where the kernel cannot make it.
Solid solid_of(const Volume& volume);
Outline outline_of(const std::vector<Circuit>& circuits);

}  // namespace unmill::conversion
