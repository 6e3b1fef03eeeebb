#pragma once

#include "views/manufacturing/proof/unwind.h"
#include "views/manufacturing/schedule/schedule.h"

namespace unmill::planning {

/// One unwinding. There are two where the stock is first cut down to the part's own box or bar.
struct Leg {
    Unwinding unwinding;
    std::vector<std::size_t> cuts;  ///< That of each pass.
    bool is_squaring = false;
};

/// A schedule, and what its proof made of it.
struct Trial {
    double part_volume = 0;
    std::vector<Leg> legs;
    /// One for each removal of the legs in turn, with the cut that decides its tool.
    std::vector<Placing> placings;
    std::vector<std::size_t> failed;  ///< The cuts that were left to a residual, in ascending order.
    std::vector<Wait> lessons;
    Rules rules;                   ///< Those that it was scheduled by, and what it has taught.
    bool is_as_planned = false;    ///< The proof cost its schedule nothing.
    std::size_t setups_added = 0;  ///< By the proof, to those of its schedule.
};

/// Schedules the job and proves it, and again with what that teaches, and keeps the best. Throws Refusal,
/// with the causes, where the features that `order` names cannot be cut in that order.
Trial best_trial(const Brief& brief, const Job& job, const std::vector<std::string>& order, double effort);

/// Those of its waits that it has kept to.
std::vector<Wait> waits_kept(const Trial& trial);

}  // namespace unmill::planning
