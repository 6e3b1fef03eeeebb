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
        Expression turn;                                  ///< Of an arc, anticlockwise.
        std::vector<std::string> names;                   ///< Of the face that the stroke sweeps.
        bool is_horizontal = false, is_vertical = false;  ///< As its constraints say.
    };

    std::vector<Corner> corners;
    std::optional<Expression> diameter = {};
};

/// A point of a path, with the way to it from the one before.
struct Stop {
    TripleFormula to;
    std::optional<TripleFormula> through = {};  ///< The way is an arc through this point, and else a line.
    Expression bend = {};                       ///< The radius that rounds the corner here.
};

/// Profiles that are extruded along z from `low` to `high`, turned about z by the angle `high`, or carried
/// along a `path`.
struct Sweep {
    bool is_revolved = false;
    std::vector<Profile> profiles;  ///< The boundary, then the holes.
    Expression low, high;
    /// The angle by which an extrusion's walls lean in, from the profile at the end that is nearer to z = 0.
    Expression draft;
    std::vector<Stop> path;
    std::array<std::string, 2> cap_names;
    TripleFormula origin;
    std::array<Triple, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
};

/// What a chamfer or fillet does to the edges that its feature names.
struct EdgeBlend {
    bool is_round = false;
    Expression size, other_size;
    // Of one among other shapes: the faces of those that its edges are between, and the name of its own.
    std::vector<std::array<std::string, 2>> edges = {};
    std::string name = "face";
};

/// A number of a sketch that its constraints decide. It is a variable of each feature.
struct Unknown {
    std::string name;
    Expression guess;
};

/// The union of sweeps, or else a blend.
struct Shape {
    std::vector<Sweep> sweeps;
    std::vector<EdgeBlend> own_blends;  ///< Of the edges of that union, one after the other.
    std::vector<Unknown> unknowns;
    std::vector<Condition> equations;  ///< The constraints of its sketches.
    std::optional<EdgeBlend> blend;
    std::map<std::string, Entity> entities;
    std::set<std::string> faces;
    std::set<std::string> groups;  ///< Those of `faces` that only gather others, as `sides` does.
    bool is_round = true;          ///< Turning it about its z changes nothing.
    bool can_mirror = true;        ///< It is made of boxes, whose opposite faces may change places.
    /// Of a solid from a file, and of what has no volume.
    std::shared_ptr<const struct Given> given;
};

/// The `profile`, `holes` and `path` of a feature, for the shapes that leave them open.
struct GivenProfile {
    const Value& feature;
    Binder binder;
};

/// Whether one of the tables in a class's `shapes` leaves its profile or its path to each feature.
bool lacks_profile(const Value& table);

/// From the tables of a class's `shapes` and `datums`. Throws Refusal, with the line.
Shape read_shape(const std::vector<Value>& shapes, const std::vector<Value>& datums, const Binder& binder,
                 const GivenProfile* given);

/// Of unit length. Refuses one without any.
Triple read_direction(const Value& value);
/// Right-handed and of unit length, from a table's `z_axis` and `x_axis`, which may be missing.
std::array<Triple, 3> read_axes(const Value& table);

}  // namespace unmill::design
