#include "tests/fuzz/planning.h"

#include <tbb/global_control.h>

#include "brep/limits.h"
#include "brep/topology/validate.h"
#include "views/manufacturing/plan.h"

/// On one thread, an input always has the same coverage.
extern "C" int LLVMFuzzerInitialize(int*, char***) {  // NOLINT(readability-identifier-naming)
    static const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
    unmill::limits::instances.most = 40;
    return 0;
}

namespace unmill::fuzz {

void plan_if_valid(const Solid& solid) {
    if (flaws_of(solid).empty()) plan_of(solid);
}

}  // namespace unmill::fuzz
