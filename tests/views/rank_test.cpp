#include "views/rank.h"

#include <doctest/doctest.h>

namespace unmill {
namespace {

TEST_CASE("the volume of a part of kilometres still ranks above a small one, either way round") {
    for (const double huge : {3e17, 1e300, HUGE_VAL}) {
        CHECK(rank_of(huge) > rank_of(1e12));
        CHECK(-rank_of(huge) == rank_of(-huge));
    }
    CHECK(rank_of(NAN) == rank_of(-HUGE_VAL));
}

}  // namespace
}  // namespace unmill
