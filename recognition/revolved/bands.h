#pragma once

#include "recognition/part/grouping.h"

namespace unmill {

/// A face of revolution, or a plane square to the axis, seen in a section through the axis.
struct Band {
    FaceId face;
    Interval height;                         ///< Along the axis.
    double low_radius = 0, high_radius = 0;  ///< At the two ends of that range.
    Interval radii;
    int radial = 0;  ///< 1 where it faces away from the axis, -1 towards it, 0 for a plane.
    bool faces_up = false, faces_down = false;  ///< Along the axis and against it, anywhere.
};

using Bands = std::vector<Band>;

/// The faces that share one axis.
struct Spindle {
    Axis axis;
    Faces faces;
};

/// Gathers cylinders, cones, tori and domes by axis. An axis points as the part's own axes do.
std::vector<Spindle> spindles_of(const Part& part, std::span<const FaceId> faces);

/// Whether the face is a surface of revolution about `axis`, or a plane square to it.
bool is_about(const Part& part, FaceId face, const Axis& axis);

/// As `Band::radial`.
int radial_sense(const Part& part, FaceId face, const Axis& axis);

Band band_of(const Part& part, FaceId face, const Axis& axis);
/// From the lowest up.
Bands bands_of(const Part& part, std::span<const FaceId> faces, const Axis& axis);
Interval height_of(const Bands& bands);
Interval radii_of(const Bands& bands);

/// The widest angle about the axis that faces on one surface leave open.
double opening_of(const Part& part, std::span<const FaceId> faces);

/// The volume between the axis and the bands, which must not overlap in height but where they share a
/// surface.
double volume_inside(const Part& part, const Bands& bands, const Axis& axis);

/// Whether a cylinder about the axis holds no material.
bool is_bore_clear(const Part& part, const Axis& axis, double radius, Interval height);

/// Whether `axis` is that of a bar of stock, so that a lathe can cut about it.
bool is_lathe_axis(const Part& part, const Axis& axis);

}  // namespace unmill
