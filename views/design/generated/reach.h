#pragma once

#include "views/design/format/shape.h"

namespace unmill::design {

/// Where an extrusion starts and ends, if that is not simply at its own faces.
struct Reach {
    enum class End { blind, face, next, all };

    End end = End::blind;
    std::optional<Reference> from = {}, to = {};
    std::size_t length = 0;           ///< The place of the parameter that moves its far face.
    std::string near_face, far_face;  ///< The names of its own ends.

    /// Whether it is the part that ends it, and no one feature.
    bool follows_part() const { return end == End::next || end == End::all; }
};

struct Definition;

/// From a feature's `extent`. The feature must have its class, shape and variables. `face_named` notes the
/// faces that it mentions. Throws Refusal, with the line.
void read_reach(const Value& entry, const std::function<Reference(const Value&)>& face_named,
                Definition& feature);

/// A copy has an extent of its own. Faces within the `master` that is repeated are those of its own instance.
void copy_reach(const Definition& original, const std::string& master, Definition& copy);

}  // namespace unmill::design
