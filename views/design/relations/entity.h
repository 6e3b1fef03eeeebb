#pragma once

#include <array>

#include "views/design/format/expression.h"

namespace unmill::design {

using Triple = std::array<double, 3>;
using TripleFormula = std::array<Expression, 3>;

/// A face or a datum, as constraints see it: formulas in its feature's parameters and coordinates.
struct Entity {
    /// What it stands for in relations that ask only for a place: a curved face for its axis or centre.
    enum class Kind { plane, axis, point };

    Kind kind = Kind::plane;
    TripleFormula point;
    TripleFormula direction;  ///< Of any length. A face's points out of the shape.
    bool is_face = true;
    std::optional<Expression> radius = {};  ///< Of a cylinder, sphere or circle.
};

}  // namespace unmill::design
