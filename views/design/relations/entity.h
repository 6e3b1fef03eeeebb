#pragma once

#include <array>

#include "views/design/format/expression.h"

namespace unmill::design {

using Triple = std::array<double, 3>;
using TripleFormula = std::array<Expression, 3>;

/// A face or a datum, as constraints see it: formulas in its feature's parameters and coordinates.
struct Entity {
    /// What it stands for where only its place counts: a curved face for its axis, a conic for its plane.
    enum class Kind { plane, axis, point };
    /// Curves come before surfaces. `revolved` is any other curved face, such as a cone or a torus.
    enum class Form {
        point,
        line,
        ellipse,
        hyperbola,
        space_curve,
        plane,
        cylinder,
        ellipsoid,
        hyperboloid,
        revolved,
    };

    /// The rest of a conic, quadric or space curve. Its centre is `point`, and its z axis `direction`.
    struct Algebra {
        Form form = Form::ellipsoid;
        std::vector<Expression> radii = {};             ///< Along x, y and z, as far as it has them.
        std::optional<TripleFormula> x_direction = {};  ///< None if it is round about z.
        std::vector<std::string> surfaces =
            {};  ///< Of a space curve, unless its feature's relations give them.
    };

    Kind kind = Kind::plane;
    TripleFormula point;
    TripleFormula direction;  ///< Of any length. A face's points out of the shape.
    bool is_face = true;
    std::optional<Expression> radius = {};  ///< Of a round cylinder.
    std::optional<Algebra> algebra = {};
    Expression bulge = 1;  ///< Negative for a curved face whose shape is on the side away from its axis.

    Form form() const {
        if (algebra) return algebra->form;
        if (kind != Kind::axis) return kind == Kind::plane ? Form::plane : Form::point;
        return radius ? Form::cylinder : is_face ? Form::revolved : Form::line;
    }
};

inline bool is_conic(Entity::Form form) {
    return form == Entity::Form::ellipse || form == Entity::Form::hyperbola;
}
inline bool is_quadric(Entity::Form form) {
    return form > Entity::Form::plane && form < Entity::Form::revolved;
}
inline bool has_radii(Entity::Form form) { return is_conic(form) || is_quadric(form); }

std::string_view name_of(Entity::Form form);

}  // namespace unmill::design
