#pragma once

#include "views/comparison/diff.h"

// Patterns and operations are groups of features, and are known again by their members. In both versions the
// features must already have the ids that they share.

namespace unmill::comparison {

std::vector<PatternChange> pattern_changes(const Recognition& before, const Recognition& after, double gap);

PlanChanges plan_changes(Plan before, Plan after, double gap);

}  // namespace unmill::comparison
