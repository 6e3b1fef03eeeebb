#pragma once

#include "recognition/recognisers.h"
#include "recognition/swept/traces.h"

namespace unmill {

/// Faces read as a section that is swept down against `up`, onto a floor or right through.
struct Sweep {
    Vec3 up;
    Faces floors;
    Faces walls;    ///< Those of the outline.
    Faces islands;  ///< The walls of what stands inside it.
    Faces blends;   ///< The fillets and slopes between floor and walls.
    int island_count = 0;

    Faces faces() const;
};

/// The simplest sweeps that explain a hint's faces; some may be left over. Sweeps may share a wall.
std::vector<Sweep> sweeps_in(const Part& part, const Faces& hint);

/// Where one floor is that of several slots, those slots.
std::vector<Sweep> crossing_slots(const Part& part, const Sweep& sweep);

/// The record of a sweep: a pocket, slot, step, profile or broken-out hole, with its sizes.
Feature describe(const Part& part, const Sweep& sweep);

/// A sweep seen along `up`, as on a drawing.
Feature describe_from_above(const Part& part, const Sweep& sweep);
/// Faces that all run along `axis` and do not close round it, seen end on. `up` is the open side, if known.
Feature describe_end_on(const Part& part, const Faces& faces, const Vec3& axis,
                        const std::optional<Vec3>& up);

/// How high the face is that the walls enter: their top, or that of a chamfer or round on their rim.
double entry_level(const Part& part, std::span<const FaceId> walls, const Vec3& up);

/// Joins features, and `loose` faces, that follow one another round one contour. Each contour keeps what it
/// was joined from as an alternative.
Features with_contours(const Part& part, Features features, const Faces& loose);

}  // namespace unmill
