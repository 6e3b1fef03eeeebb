#pragma once

#include "recognition/part/clearance.h"
#include "recognition/swept/traces.h"

namespace unmill {

/// Whether no point of `others` is behind the surface of any of `faces`, which must not be convex.
bool lie_before(const Part& part, std::span<const FaceId> others, std::span<const FaceId> faces);

/// Whether one convex volume can have all the faces on its boundary. A face that the feature shares with
/// another may go on behind the faces that it meets.
bool is_convex(const Part& part, std::span<const FaceId> faces);

/// The convex prism that faces bound: walls along one axis, and perhaps a floor square to it.
struct Cutter {
    Frame frame;  ///< z points away from the floor.
    Traces walls;
    Interval height;  ///< Of the faces.
    bool floored = false;
};

/// Nothing, if the faces are no prism. They must be convex together.
std::optional<Cutter> cutter_of(const Part& part, std::span<const FaceId> faces);

/// The volume that is sure to have been cut, if the faces are one feature's.
Prism least_volume(const Part& part, const Cutter& cutter, std::span<const FaceId> faces);

/// The section inside the walls, out to beyond the stock where there is none.
Polygon widest_section(const Part& part, const Cutter& cutter);

/// Whether that section holds no material from the floor, or from below the stock, to above it.
bool is_complete(const Part& part, const Cutter& cutter);

/// Empty for faces that are not one convex prism, even without their inner fillets and chamfers.
Reach reach_of(const Part& part, Faces faces);

}  // namespace unmill
