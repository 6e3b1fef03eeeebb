#pragma once

#include "views/design/relations/figure.h"

// What each relation means, as equations. The same ones measure a relation and maintain it.

namespace unmill::design {

/// What a relation asks of the subject's direction, and the target's outward one.
struct Alignment {
    bool is_parallel = false;               ///< Either way round.
    std::optional<Expression> cosine = {};  ///< Otherwise, if it asks for an angle.
};

Alignment alignment_of(const Relation& relation, const Figure& subject, const Figure& target);
/// Whether it also asks that their x axes be parallel.
bool aligns_x(const Relation& relation, const Figure& subject, const Figure& target);

/// Appends the errors of a relation that suits its entities, which are zero where it holds. `value_of` is
/// for its measure.
void add_errors(const Relation& relation, const Figure& subject, const Figure& target,
                const Expression::Lookup& value_of, std::vector<Dual>& errors);

/// What equations cannot ask for: that coincident planes face one way, and intersecting entities are not
/// parallel. Says which of those fails, if one does.
std::string flaw_in(const Relation& relation, const Figure& subject, const Figure& target);

/// Between what two entities stand for, and zero where those cross. From a plane it runs into the material
/// behind the target, or else towards the back of the subject.
Dual distance_from(const Figure& subject, const Figure& target);
/// From 0 to 180 between two planes or two axes, and from -90 to 90 between one of each. Zero for a point.
Dual angle_from(const Figure& subject, const Figure& target);

}  // namespace unmill::design
