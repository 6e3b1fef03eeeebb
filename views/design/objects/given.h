#pragma once

#include "views/design/format/shape.h"

// The shapes that are not generated volumes: a solid that is given whole, and those without any volume.

namespace unmill::design {

struct Extent;

struct Given {
    /// In the order of `given_kinds`.
    enum class Kind { solid, faces, sheet, profile, wire };

    Kind kind = Kind::solid;
    /// From a file, in the feature's coordinates. A sheet or profile is on the shape's sweep instead.
    std::shared_ptr<const Extent> body = {};
    std::set<std::string> shown = {};    ///< The names of those faces of either that the feature consists of.
    std::vector<Value> borrowed = {};    ///< The faces of other features that it consists of.
    std::vector<Stop> path = {};         ///< Of a wire.
    std::vector<std::string> keys = {};  ///< Those that it has left to each feature.
};

std::vector<std::string> given_kinds();

/// Whether a table of a class's `shapes` is of one of those kinds.
bool is_given(const Value& table);
/// Whether such a table leaves its file, faces, profile or path to each feature.
bool is_left_open(const Value& table);

/// Without the class's datums. Throws Refusal, with the line.
Shape read_given(const Value& table, const Binder& binder, const GivenProfile* feature);

inline bool has_volume(const Shape& shape) { return !shape.given || shape.given->kind == Given::Kind::solid; }

}  // namespace unmill::design
