#include "brep/topology/seams.h"

#include "brep/geometry/isoline.h"
#include "brep/measure/mass.h"
#include "brep/shapes/sweep.h"
#include "brep/topology/seam_route.h"
#include "tests/support/fixture.h"
#include "tests/support/rarer_shapes.h"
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

TEST_CASE("faces on offset and swept surfaces get seams too") {
    for (const RareShape& shape : rarer_shapes()) {
        INFO(shape.name);
        const Solid cut = with_seams(shape.solid);
        check_valid(cut);
        CHECK(mass_of(cut).volume == doctest::Approx(shape.volume));
        CHECK(curved_loop_counts(cut) == std::vector<std::size_t>{1});
    }
}

/// Parts a rectangle of parameters from the first face, which is on a torus.
void add_patch(Solid& solid, const Vec2& low, double size) {
    const FaceId face(0);
    const Surface surface = solid.surface_of(face);
    const std::array<Vec2, 4> corners{low, low + Vec2(size, 0), low + Vec2(size, size), low + Vec2(0, size)};
    Corner pen{make_vertex_ring(solid, face, point_at(surface, low))};
    HalfedgeId first;
    for (int i = 0; i < 4; ++i) {
        const int along = i % 2;
        const auto [curve, range] =
            isoline(surface, 1 - along, corners[i][1 - along], {low[along], low[along] + size}).value();
        const Course course{solid.add(curve), range, i >= 2};
        if (i == 3) {
            make_edge_face(solid, pen, corner_before(solid, first), course, {solid[face].surface});
        } else {
            const HalfedgeId side = make_edge_vertex(solid, pen, point_at(surface, corners[i + 1]), course);
            if (i == 0) first = side;
            pen = corner_after(solid, side);
        }
    }
}

TEST_CASE("a torus whose holes lie across all its circles is cut open through them") {
    Solid solid = revolve({Contour::circle({5, 0}, 2)});
    for (int i = 0; i < 5; ++i) add_patch(solid, i * full_turn / 5 * Vec2(1, 2), 1.5);
    check_valid(solid);
    const Solid cut = with_seams(solid);
    check_valid(cut);
    CHECK(mass_of(cut).volume == doctest::Approx(40 * pi * pi));
    for (const LoopId loop : cut.loops_of(FaceId(0))) CHECK(trace_of(cut, loop, {}).turns.isZero());
    CHECK(cut.all<Edge>().size() > solid.all<Edge>().size());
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
