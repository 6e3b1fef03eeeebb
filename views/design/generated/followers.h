#pragma once

#include "views/design/cells/cellular_model.h"
#include "views/design/hierarchy/volumes.h"

// Most extents follow from their features' own numbers. Those of *followers* depend on the part: they end at
// its next or last face, or are left out unless a face is on its boundary. A follower sees the features that
// do not depend on it, and other followers only if it depends on them, so no order of edits matters.

namespace unmill::design {

bool is_follower(const Definition& feature);
/// Whether it is one, or its extent is made from that of one.
bool rests_on_follower(const Graph& graph, const std::string& id);

/// Of a feature that has a reach. Throws Refusal where nothing ends it.
Extent reaching_extent(Volumes& volumes, const Definition& feature);

/// Adds to a feature's bare extent its zones, and whether it is cancelled. Throws Refusal.
Extent completed(Extent extent, Volumes& volumes, const Definition& feature);

/// Adds to `stale` the followers that a change of the part in `box` concerns.
void outdate_followers(const Graph& graph, const CellularModel& cells, const Box& box, Ids& stale);
/// Adds those that the stale features concern, and what is made on them. `volumes` must be those of `stale`.
void outdate_followers(Volumes& volumes, const CellularModel& cells, Ids& stale);

/// The lengths that stale features' extents give them, where those are not the lengths last solved.
std::map<std::string, double> new_lengths(Volumes& volumes, const Ids& stale);

/// Gives a feature the length that has been measured. False if it has been given that already.
bool hold_length(Graph& graph, const std::string& id, double length);

/// For a feature that has been given a measured length, and does not keep it.
Violation mismeasured(const Item& feature, double length);

/// Those of these features that have just been read again start from the lengths that they had.
void recall_lengths(Graph& graph, const Ids& ids);

}  // namespace unmill::design
