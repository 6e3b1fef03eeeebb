#pragma once

#include "views/design/session.h"

namespace unmill::design {

/// Gives the violations of the session's last operation their hints. Each is tried on the model, and undone.
void add_hints(Session& session);

/// The reactions that may end a violation, the likeliest first. They concern only the features involved.
/// Finding some takes a trial, so the session changes on the way, but ends as it was.
std::vector<Hint> proposals_for(Session& session, const Violation& violation);

/// Calls `look` with the operations performed, and then undoes them. False if they are refused.
bool try_out(Session& session, const std::vector<Operation>& operations, const std::function<void()>& look);

/// The operations that remove items with all that depends on them.
std::vector<Operation> removal_of(const Graph& graph, const Ids& ids);

}  // namespace unmill::design
