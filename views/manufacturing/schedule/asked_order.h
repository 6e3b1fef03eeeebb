#pragma once

#include "views/manufacturing/schedule/trial.h"

// The user's own order of features. These throw Refusal, with the causes.

namespace unmill::planning {

/// Each feature's first cut waits for that of the feature before it. Refuses an id that is unknown or
/// repeated.
std::vector<Wait> waits_asked(const Recognition& recognition, const std::vector<Cut>& cuts,
                              const std::vector<std::string>& order);

/// Refuses an order that goes against the waits. Those that a proof has taught are left for a proof to judge.
void check_precedence(const Recognition& recognition, const std::vector<Cut>& cuts,
                      const std::vector<Wait>& asked, std::vector<Wait> waits);

/// Refuses an order that leaves more to the residual than the free plan does.
void check_outcome(const Recognition& recognition, const std::vector<Cut>& cuts, const Trial& fixed,
                   const Trial& free);

}  // namespace unmill::planning
