#pragma once

#include <array>

#include "brep/step/syntax/records.h"

namespace unmill::step {

/// The records from which reading starts. All others are reached by reference.
enum class Role { none, solid, surfaces, representation, relationship, definition, occurrence, document };

inline constexpr std::array<std::pair<Keyword, Role>, 17> roles{{
    {"MANIFOLD_SOLID_BREP"_kw, Role::solid},
    {"BREP_WITH_VOIDS"_kw, Role::solid},
    {"FACETED_BREP"_kw, Role::solid},
    {"SHELL_BASED_SURFACE_MODEL"_kw, Role::surfaces},
    {"FACE_BASED_SURFACE_MODEL"_kw, Role::surfaces},
    {"SHAPE_REPRESENTATION"_kw, Role::representation},
    {"ADVANCED_BREP_SHAPE_REPRESENTATION"_kw, Role::representation},
    {"ELEMENTARY_BREP_SHAPE_REPRESENTATION"_kw, Role::representation},
    {"FACETED_BREP_SHAPE_REPRESENTATION"_kw, Role::representation},
    {"MANIFOLD_SURFACE_SHAPE_REPRESENTATION"_kw, Role::representation},
    {"NON_MANIFOLD_SURFACE_SHAPE_REPRESENTATION"_kw, Role::representation},
    {"SHAPE_REPRESENTATION_RELATIONSHIP"_kw, Role::relationship},
    {"REPRESENTATION_RELATIONSHIP"_kw, Role::relationship},
    {"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION"_kw, Role::relationship},
    {"SHAPE_DEFINITION_REPRESENTATION"_kw, Role::definition},
    {"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"_kw, Role::occurrence},
    {"DOCUMENT_FILE"_kw, Role::document},
}};

/// Every record is asked, and nearly all have none: the digest's first bits tell that without a search.
inline Role role_of(const Record& record) {
    constexpr int bits = 10;
    constexpr auto slot = [](Keyword type) { return static_cast<std::uint64_t>(type) >> (64 - bits); };
    static constexpr auto may_have_role = [slot] {
        std::array<bool, 1 << bits> flags{};
        for (const auto& entry : roles) flags[slot(entry.first)] = true;
        return flags;
    }();
    if (!may_have_role[slot(record.type)]) return Role::none;
    for (const auto& [type, role] : roles)
        if (type == record.type) return role;
    return Role::none;
}

}  // namespace unmill::step
