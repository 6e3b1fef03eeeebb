#pragma once

#include "views/design/relations/entity.h"
#include "views/design/relations/relation.h"

namespace unmill::design {

/// Why such a relation cannot be between such entities; empty if it can.
std::string mismatch_of(const Relation& relation, const Entity& subject, const Entity& target);

/// Whether it is a space curve whose surfaces are the targets of its two relations.
inline bool is_open_curve(const Entity& entity) {
    return entity.form() == Entity::Form::space_curve && entity.algebra->surfaces.empty();
}

}  // namespace unmill::design
