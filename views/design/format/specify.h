#pragma once

#include <algorithm>

#include "views/design/format/entries.h"
#include "views/design/specification.h"

namespace unmill::design {

/// Takes in the `tolerances` and `attributes` of a class's or a feature's table, key by key. `sizes` are the
/// names that may have a tolerance. Throws Refusal, with the line.
void amend(Specification& specification, const Value& table, const std::vector<std::string>& sizes);

/// The same, for parameters or variables.
template <class Named>
void amend(Specification& specification, const Value& table, const std::vector<Named>& sizes) {
    std::vector<std::string> names(sizes.size());
    std::ranges::transform(sizes, names.begin(), &Named::name);
    amend(specification, table, names);
}

}  // namespace unmill::design
