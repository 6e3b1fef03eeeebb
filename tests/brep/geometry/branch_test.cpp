#include <doctest/doctest.h>

#include <random>

#include "brep/geometry/intersection/intersect.h"

namespace unmill {
namespace {

TEST_CASE("the nearest point of an intersection is found in any stretch, across its start too") {
    const Cylinder bore{Frame(), 10}, drill{Frame::from({0, 3, 0}, {4, 0, 1}), 5};
    const Intersection meeting = intersect(bore, drill, {Vec3::Constant(-30), Vec3::Constant(30)}, 1e-6);
    REQUIRE(meeting.sections.size() == 2);
    std::mt19937 random(1);
    std::uniform_real_distribution<double> share(0, 1);
    for (const auto& [curve, whole] : meeting.sections) {
        for (int i = 0; i < 40; ++i) {
            const double start = whole.at(share(random));
            const Interval range{start, start + share(random) * whole.length()};
            const Vec3 offset{share(random), share(random), share(random)};
            const Vec3 point = point_at(curve, whole.at(share(random))) + i % 4 * offset;
            double least = infinity;
            for (int step = 0; step <= 100; ++step)
                least = std::min(least, (point_at(curve, range.at(step / 100.0)) - point).norm());
            const double t = parameter_of(curve, point, range);
            CHECK(range.contains(t));
            CHECK((point_at(curve, t) - point).norm() <= least + 1e-9);
        }
    }
}

}  // namespace
}  // namespace unmill
