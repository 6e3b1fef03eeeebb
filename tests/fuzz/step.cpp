// Any bytes, as a STEP file, give plans or a Refusal.

#include "brep/refusal.h"
#include "brep/step/reader.h"
#include "tests/fuzz/planning.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace unmill;
    try {
        for (const Body& body : parse_step({data, size}).bodies) fuzz::plan_if_valid(body.solid);
    } catch (const Refusal&) {
        return 0;
    }
    return 0;
}
