#pragma once

#include "views/manufacturing/schedule/precedence.h"

namespace unmill::planning {

/// What a schedule must keep to.
struct Rules {
    std::vector<Wait> waits;                     ///< Without cycles.
    std::vector<std::vector<std::size_t>> ways;  ///< Those that each cut may take, by index; at least one.
    std::size_t leading = 0;  ///< So many cuts, from the first, come before all the others.
};

/// A cut in its place.
struct Placing {
    std::size_t cut = 0;
    Way way;  ///< With the tool that it gets.
};

/// The cuts in machining order: in the fewest setups that can be found, and then the fewest tool changes.
std::vector<Placing> schedule_of(const std::vector<Cut>& cuts, const Rules& rules, const ToolRack& rack);

/// Lets those of each setup share tools. A setup is a run of ways with one hold.
void share_tools(const std::vector<Way*>& ways, const ToolRack& rack);

/// Whether one tool serves both. Tools that are missing are the same where the same is asked of them.
bool has_same_tool(const Tooling& first, const Tooling& second);

/// The setups and the tool changes, which compare in that order.
std::pair<std::size_t, std::size_t> cost_of(const std::vector<Placing>& schedule);

}  // namespace unmill::planning
