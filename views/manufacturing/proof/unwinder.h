#pragma once

#include "views/manufacturing/proof/budget.h"
#include "views/manufacturing/proof/ledger.h"

namespace unmill::proof {

/// Cancels from `part` all the passes that it can within the budget, last first, keeping to the lessons that
/// `unwinding` already has. Fills in all of `unwinding` but the residual's volume.
void unwind_once(Workpiece& part, const Blank& blank, const std::vector<Pass>& passes, Order order,
                 Budget& budget, Unwinding& unwinding);

}  // namespace unmill::proof
