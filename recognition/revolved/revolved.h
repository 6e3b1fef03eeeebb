#pragma once

#include "recognition/recognisers.h"
#include "recognition/revolved/bands.h"

namespace unmill {

/// The holes on one axis, and the grooves in them, from the faces that look towards it.
Features holes_on(const Part& part, const Axis& axis, const Faces& inward);
/// The record of a hole with these faces, which are all about `axis`.
Feature describe_hole(const Part& part, const Axis& axis, const Faces& faces);

/// The turned diameters on one axis, and the grooves in them, from the faces that look away from it.
Features turned_on(const Part& part, const Axis& axis, const Faces& outward);

/// The ring-shaped recesses in faces: an inward wall around an outward one, or a vee or round channel.
Features face_grooves_on(const Part& part, const Axis& axis, const Faces& rings);
/// A groove in a shaft or a bore, if the faces have a wall on each side.
std::optional<Feature> radial_groove(const Part& part, const Axis& axis, const Faces& faces);

/// The planes square to the axis that stand in an inner corner with one of the faces.
Faces shoulders_of(const Part& part, const Axis& axis, const Faces& faces);

/// The metric and unified threads whose tap drill has this diameter.
std::vector<std::string> threads_tapped_from(double diameter);

}  // namespace unmill
