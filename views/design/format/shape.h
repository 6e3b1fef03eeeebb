#pragma once

#include <array>
#include <map>
#include <set>

#include "views/design/format/entries.h"
#include "views/design/relations/entity.h"

// The shape of a feature, as formulas in its parameters and in its own coordinates.

namespace unmill::design {

/// A closed chain of lines and arcs, or a circle about its one corner.
struct Profile {
    /// With the stroke that ends at it.
    struct Corner {
        Expression x, y;
        Expression turn;                 ///< Of an arc, anticlockwise.
        std::vector<std::string> names;  ///< Of the face that the stroke sweeps.
    };

    std::vector<Corner> corners;
    std::optional<Expression> diameter = {};
};

/// Profiles that are extruded along z from `low` to `high`, or turned about z by the angle `high`.
struct Sweep {
    bool is_revolved = false;
    std::vector<Profile> profiles;  ///< The boundary, then the holes.
    Expression low, high;
    /// The angle by which an extrusion's walls lean in, from the profile at the end that is nearer to z = 0.
    Expression draft;
    std::array<std::string, 2> cap_names;
    TripleFormula origin;
    std::array<Triple, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
};

/// What a chamfer or fillet does to the edges that its feature names.
struct EdgeBlend {
    bool is_round = false;
    Expression size, other_size;
};

/// The union of sweeps, or else a blend.
struct Shape {
    std::vector<Sweep> sweeps;
    std::optional<EdgeBlend> blend;
    std::map<std::string, Entity> entities;
    std::set<std::string> faces;
    bool is_round = true;    ///< Turning it about its z changes nothing.
    bool can_mirror = true;  ///< It is made of boxes, whose opposite faces may change places.
    /// Of a solid from a file, and of what has no volume.
    std::shared_ptr<const struct Given> given;
};

/// The `profile` and `holes` of a feature, for the shapes that leave them open.
struct GivenProfile {
    const Value& feature;
    Binder binder;
};

/// Whether one of the tables in a class's `shapes` leaves its profile to each feature.
bool lacks_profile(const Value& table);

/// From the tables of a class's `shapes` and `datums`. Throws Refusal, with the line.
Shape read_shape(const std::vector<Value>& shapes, const std::vector<Value>& datums, const Binder& binder,
                 const GivenProfile* given);

/// Of unit length. Refuses one without any.
Triple read_direction(const Value& value);
/// Right-handed and of unit length, from a table's `z_axis` and `x_axis`, which may be missing.
std::array<Triple, 3> read_axes(const Value& table);

}  // namespace unmill::design
