#pragma once

#include "views/design/format/definition.h"

namespace unmill::design {

/// The condition in a `when`: a comparison, or else that features and faces have a point in common.
struct Proviso {
    std::optional<Condition> comparison;
    std::vector<Reference> meeting = {};
    std::set<std::string> inputs = {};  ///< The items that it names.
};

/// `define`, for an entry that has `when`. The item depends on all that any of its cases names.
Definition define_by_cases(Role role, const Value& entry, const Library& library,
                           const std::vector<bool>& holding);

}  // namespace unmill::design
