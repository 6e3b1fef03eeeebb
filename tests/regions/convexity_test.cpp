#include "regions/convexity.h"

#include <doctest/doctest.h>

#include <map>

#include "brep/shapes/sweep.h"

namespace unmill {
namespace {

/// Of the upright edges of a contour's extrusion.
std::map<EdgeConvexity, int> corners_of(const Contour& contour) {
    const Solid solid = extrude({contour}, 5);
    std::map<EdgeConvexity, int> counts;
    for (const EdgeId edge : solid.edges())
        if (std::abs(along(solid, forward(edge), 0.5).direction.z()) > 0.5)
            ++counts[convexity_of(solid, edge)];
    return counts;
}

TEST_CASE("corners are convex, concave or smooth") {
    auto counts = corners_of(Contour({0, 0})
                                 .line_to({8, 0})
                                 .line_to({8, 4})
                                 .line_to({4, 4})
                                 .line_to({4, 8})
                                 .arc_to({0, 8}, pi)
                                 .close());
    CHECK(counts[EdgeConvexity::convex] == 3);
    CHECK(counts[EdgeConvexity::concave] == 1);
    CHECK(counts[EdgeConvexity::smooth] == 2);
}

TEST_CASE("faces that fold back on each other are not smooth") {
    auto knife = corners_of(Contour({0, 0}).line_to({4, 0}).line_to({4, 4}).arc_to({0, 0}, -pi / 2));
    CHECK(knife[EdgeConvexity::convex] == 3);
    auto crack = corners_of(Contour({0, 0})
                                .arc_to({4, 4}, pi / 2)
                                .line_to({-3, 4})
                                .line_to({-3, -3})
                                .line_to({4, -3})
                                .line_to({4, 0})
                                .close());
    CHECK(crack[EdgeConvexity::concave] == 1);
    CHECK(crack[EdgeConvexity::smooth] == 0);
}

}  // namespace
}  // namespace unmill
