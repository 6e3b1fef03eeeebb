#pragma once

#include "views/manufacturing/proof/ledger.h"

namespace unmill::proof {

/// The work, as `Effort` counts it, that may go on attempts which fail: about a second's. After that the
/// search is cut short, and what fails is left to the residual.
inline constexpr std::size_t patience = 60000;

/// Cancels from `part` all the passes that it can, last first, keeping to the lessons that `unwinding`
/// already has. Fills in all of `unwinding` but the residual's volume and lamina, and returns the faces that
/// are left off the stock. The work of failed attempts is added to `wasted`.
std::vector<FaceId> unwind_once(Workpiece& part, const Blank& blank, const std::vector<Pass>& passes,
                                Order order, Unwinding& unwinding, std::size_t& wasted);

}  // namespace unmill::proof
