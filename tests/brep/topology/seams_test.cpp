#include "brep/topology/seams.h"

#include "brep/measure/mass.h"
#include "tests/support/fixture.h"
#include "tests/support/swept_shapes.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

/// The number of loops of each curved face, in ascending order.
std::vector<std::size_t> curved_loop_counts(const Solid& solid) {
    std::vector<std::size_t> counts;
    for (const FaceId face : solid.faces())
        if (!std::holds_alternative<Plane>(solid.surface_of(face)))
            counts.push_back(to_vector(solid.loops_of(face)).size());
    std::ranges::sort(counts);
    return counts;
}

TEST_CASE("seams give each swept face one loop, and leave the shape as it was") {
    for (const SweptShape& shape : swept_shapes()) {
        INFO(shape.name);
        const Solid cut = with_seams(shape.solid);
        check_valid(cut);
        CHECK(mass_of(cut).volume == doctest::Approx(shape.volume));
        for (const std::size_t count : curved_loop_counts(cut)) CHECK(count == 1);
        CHECK(with_seams(cut).all<Edge>().size() == cut.all<Edge>().size());
    }
}

TEST_CASE("seams keep clear of holes") {
    for (const std::string name : {"cross_drilled_rod", "drilled_torus"}) {
        INFO(name);
        const Solid cut = with_seams(load_fixture(name));
        check_valid(cut);
        CHECK(curved_loop_counts(cut) == std::vector<std::size_t>{1, 3});
    }
}

TEST_CASE("a seam runs from hole to hole where there is no way past") {
    const Solid solid = load_fixture("staggered_windows"), cut = with_seams(solid);
    check_valid(cut);
    CHECK(curved_loop_counts(solid).back() == 4);
    CHECK(curved_loop_counts(cut).back() == 2);
    CHECK(mass_of(cut).volume == doctest::Approx(mass_of(solid).volume));
}

}  // namespace
}  // namespace unmill
