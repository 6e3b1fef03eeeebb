#pragma once

#include "brep/topology/validate.h"

// The stages of validation that look at no geometry.

namespace unmill {

/// "face #12", or by its index where it has no STEP number. These are safe on broken links.
std::string describe(const Solid& solid, FaceId face);
std::string describe(const Solid& solid, EdgeId edge);

/// Dangling ids, links that disagree, and lists that miss a member.
Flaws link_flaws(const Solid& solid, const Scope& scope);

/// Each shell is one connected piece that obeys the Euler-Poincare formula. The links must be sound.
Flaws shell_flaws(const Solid& solid);

}  // namespace unmill
