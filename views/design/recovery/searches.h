#pragma once

#include "views/design/session.h"

// Searches for what a hint could say. They make trials, so the session changes on the way, but ends as it
// was.

namespace unmill::design {

/// The faces that this one could be attached to, once `samples` have given its feature a place and a size.
/// They are those of the features that it depends on, the nearest in the graph first.
std::vector<Reference> hosts_for(Session& session, const Reference& face,
                                 const std::vector<Operation>& samples);

/// The largest round value below its own that bisection finds to leave a size's feature without violations.
std::optional<double> largest_sound_size(Session& session, const Reference& size);

}  // namespace unmill::design
