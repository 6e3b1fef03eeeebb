#pragma once

#include "views/design/format/shape.h"

namespace unmill::design {

/// The `profile` and `holes` of a table, with a name for each stroke. Corners that are only `near` a place
/// become unknowns of `shape`, and the strokes' constraints its equations, both named by their paths after
/// `prefix`. Throws Refusal, with the line.
std::vector<Profile> read_sketch(const Value& table, const Binder& binder, const std::string& prefix,
                                 Shape& shape);

/// A stroke of a profile, as formulas. Angles are degrees, anticlockwise from x.
struct StrokeFormula {
    using Point = std::array<Expression, 2>;

    StrokeFormula(const Profile& profile, std::size_t place);

    bool is_line() const { return turn == 0; }
    Expression chord() const;
    Expression bearing() const;  ///< Of its chord.
    // Of an arc or a circle.
    Point centre() const;
    Expression radius() const;

    Point from, to;
    Expression dx, dy, turn;
    std::optional<Expression> diameter;         ///< Of a circle, whose centre is `to`.
    bool is_level = false, is_upright = false;  ///< A line that is so whatever the sizes.
};

}  // namespace unmill::design
