#pragma once

#include "views/design/relations/reading.h"

namespace unmill::design {

/// One direction of a pattern.
struct Repeat {
    enum class Kind { step, turn, mirror };

    Kind kind = Kind::step;
    std::string count;                     ///< The master's variable; none for a mirror.
    std::optional<Reference> entity = {};  ///< The axis or the plane, unless a point and direction give it.
    TripleFormula point = {}, direction = {};
    std::optional<Expression> angle = {};  ///< Of each step; else they fill the circle.
};

/// A copy with a pose of its own.
struct Placement {
    std::string name;  ///< Empty where it goes by its number.
    TripleFormula origin = {};
    std::optional<std::array<Triple, 3>> axes = {};  ///< Else those of the master.
};

/// A feature's `pattern` and `instances`, in the coordinates of the model or class that it is in.
struct Repetition {
    std::vector<Repeat> repeats;
    std::vector<Placement> placements;
    std::vector<Mention> mentions;  ///< What the copies depend on, though the master does not.
};

/// Where one instance of a feature is: so many steps along each repeat, or else at a placement.
struct Motion {
    std::string master, frame;
    std::shared_ptr<const Repetition> repetition;
    std::vector<std::size_t> counts, steps = {};
    std::optional<std::size_t> placement = {};
};

/// A copy is its original, moved. That is the master, or something derived from it.
struct Copy {
    std::shared_ptr<const Definition> original;
    Motion motion;
    std::string recipe;  ///< Equal for copies that are made alike.
};

/// Adds the counts to the feature's variables. Throws Refusal, with the line.
void read_repetition(const Value& entry, const Naming& naming, Definition& feature);

/// None unless it is a whole number from 1. Throws Refusal for one that is too large.
std::optional<std::size_t> count_of(double value, const Value& where);

}  // namespace unmill::design
