#pragma once

#include "views/design/session.h"

namespace unmill::design {

/// `proposals_for`, where a member or a copy is at fault. They change what it is derived from.
std::vector<Hint> proposals_for_derived(Session& session, const Violation& violation);

}  // namespace unmill::design
