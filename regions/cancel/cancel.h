#pragma once

#include "regions/cancel/exchange.h"

namespace unmill {

/// Extends the faces beside `feature` until they close over it, and trims those that are in the way. The
/// feature may be any set of faces, connected or not, added or cut. Nothing is changed. Throws Refusal, with
/// the cause, where they do not close.
Lamina lamina_over(const Workpiece& part, std::vector<FaceId> feature);

struct Cancellation {
    Lamina lamina;
    Succession succession;
};

/// Restores the part to what it was before `feature` was made. Throws Refusal, leaving the part as it was.
Cancellation cancel(Workpiece& part, std::vector<FaceId> feature);

}  // namespace unmill
