#pragma once

#include "views/design/format/shape.h"
#include "views/design/model.h"

// The validity conditions of a class, or of one feature. Reading them throws Refusal, with the line.

namespace unmill::design {

enum class Nature { additive, subtractive };

/// How much of a face must be on the part's boundary.
enum class Presence { any, completely_on, partly_on, completely_off, partly_off };

inline bool is_closure(Presence presence) {
    return presence == Presence::completely_off || presence == Presence::partly_off;
}

std::string name_of(Presence presence);

/// A volume that must be all material, or all void. It is no part of the cellular model.
struct Zone {
    bool is_material = false;
    std::shared_ptr<const Shape> shape;  ///< None for the feature's own volume.
};

struct Validity {
    std::map<std::string, Presence> boundary;
    std::set<std::string> conditional;  ///< The faces without which the feature is left out of the part.
    std::set<std::string> undivided;    ///< Those that may not be subdivided.
    std::set<std::string> mergeable;    ///< Those that may become one with a face of another attribute.
    std::map<std::string, Zone> zones;
    std::set<ViolationKind> forbidden;

    /// Takes in a table's `boundary`, `forbid` and `allow`. With no shape, faces' names are not checked.
    void amend(const Value& table, const Shape* shape);
    /// Takes in its `volumes`.
    void amend_zones(const Value& table, const Binder& binder);
};

}  // namespace unmill::design
