#pragma once

#include "regions/cancel/lamina.h"
#include "views/upkeep/selection.h"

namespace unmill {

/// One cancel, and the targets that went with it: several where none would go alone, or one buried another.
struct Stride {
    std::vector<std::size_t> targets;
    Lamina lamina;
};

struct Simplification {
    Solid solid;
    std::vector<Stride> strides;  ///< In the order in which they were made.
};

/// Cancels all the targets: blends first, and the smaller first. One that fails is tried again once others
/// have gone, and at last together with those that it touches. Throws Refusal, naming each that is left.
Simplification simplify(Solid solid, const std::vector<Target>& targets);

/// The names of some targets, with commas between them, and each name once.
std::string names_of(const std::vector<Target>& targets, const std::vector<std::size_t>& indices);

}  // namespace unmill
