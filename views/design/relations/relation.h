#pragma once

#include "views/design/format/expression.h"

namespace unmill::design {

/// A geometric constraint between two entities.
struct Relation {
    enum class Kind { attach, coplanar, parallel, perpendicular, intersecting, coaxial };

    Kind kind = Kind::attach;
    Reference subject, target;
    std::optional<Expression> measure = {};  ///< The distance of `parallel`, or the angle of `intersecting`.
    std::string key = {};                    ///< Its path in the item's entry.
};

}  // namespace unmill::design
