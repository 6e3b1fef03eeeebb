#include "brep/mesh/mesh.h"

#include <doctest/doctest.h>

#include <map>
#include <random>

#include "brep/measure/mass.h"
#include "brep/mesh/fences.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "brep/topology/seams.h"
#include "tests/support/fixture.h"
#include "tests/support/rarer_shapes.h"
#include "tests/support/swept_shapes.h"

namespace unmill {
namespace {

/// The most triangles that run along one side the same way; zero where the mesh is not closed and oriented.
int most_uses(const Mesh& mesh) {
    std::map<std::pair<std::uint32_t, std::uint32_t>, int> uses;
    for (const Triangle& triangle : mesh.triangles)
        for (int i = 0; i < 3; ++i) ++uses[{triangle.corners[i], triangle.corners[(i + 1) % 3]}];
    int most = 0;
    for (const auto& [side, count] : uses) {
        const auto back = uses.find({side.second, side.first});
        if (back == uses.end() || back->second != count) return 0;
        most = std::max(most, count);
    }
    return most;
}

void check_mesh(const Solid& solid, double chord) {
    const Mesh mesh = mesh_of(solid, chord);
    CHECK(most_uses(mesh) == 1);
    double volume = 0, farthest = 0;
    int folded = 0;
    for (const Triangle& triangle : mesh.triangles) {
        const Vec3 &a = mesh.points[triangle.corners[0]], &b = mesh.points[triangle.corners[1]],
                   &c = mesh.points[triangle.corners[2]];
        const Vec3 normal = (b - a).cross(c - a);
        volume += normal.dot(a) / 6;
        folded += normal.dot(triangle.normals[0].cast<double>()) < -Tolerance::finest ? 1 : 0;
        for (const Vec3& point : {Vec3((a + b + c) / 3), Vec3((a + b) / 2)})
            farthest = std::max(farthest, distance_to(solid.surface_of(triangle.face), point));
    }
    const Mass mass = mass_of(solid);
    CHECK(farthest <= chord);
    CHECK(folded == 0);
    CHECK(std::abs(volume - mass.volume) <= chord * mass.area);
}

TEST_CASE("meshes of every kind of face are closed, oriented and within the tolerance") {
    for (const SweptShape& shape : swept_shapes()) {
        INFO(shape.name);
        for (const double chord : {0.03, 100.0}) check_mesh(shape.solid, chord);
        check_mesh(with_seams(shape.solid), 0.1);
    }
    for (const RareShape& shape : rarer_shapes()) {
        INFO(shape.name);
        check_mesh(shape.solid, 0.05);
    }
    for (const std::string name : {"bracket", "void", "self_touching", "lofted", "cross_drilled_rod",
                                   "drilled_torus", "dimpled_sphere", "staggered_windows", "boss_and_rib"}) {
        INFO(name);
        check_mesh(load_fixture(name), 0.1);
        check_mesh(load_fixture(name, {.normalise = false}), 0.2);
    }
}

TEST_CASE("a box is twelve triangles, and a rod needs no points but those of its rims") {
    CHECK(mesh_of(make_box({Vec3::Zero(), Vec3(1, 2, 3)}), 0.01).triangles.size() == 12);
    const Mesh rod = mesh_of(make_cylinder({}, 1, 500), 0.01);
    CHECK(rod.points.size() == 2 * (rod.edges[EdgeId(0)].size() - 1));
}

TEST_CASE("edges get more points where their links would cross, or pass by a hole") {
    for (const double radius : {9.0, 0.01})
        for (const double angle : {0.1, 0.26, 2.0}) {
            const Vec2 centre = (9.995 - radius) * Vec2(std::cos(angle), std::sin(angle));
            check_mesh(extrude({Contour::circle({0, 0}, 10), {Contour::circle(centre, radius)}}, 1), 1);
        }
}

TEST_CASE("a plate of many holes has the fewest triangles that its points allow") {
    Outline plate{Contour::rectangle({0, 0}, {100, 100})};
    for (int i = 0; i < 10; ++i)
        for (int j = 0; j < 10; ++j) plate.holes.push_back(Contour::circle({5 + 10 * i, 5 + 10 * j}, 2));
    const Mesh mesh = mesh_of(extrude(plate, 2), 1);
    CHECK(most_uses(mesh) == 1);
    CHECK(mesh.triangles.size() == 2 * mesh.points.size() + 4 * (plate.holes.size() - 1));
}

TEST_CASE("a loop that touches and crosses itself keeps its area, in triangles and detours") {
    using Node = Triangulation::Node;
    constexpr std::int64_t unit = Triangulation::size / 64;
    std::mt19937 random(1);
    for (int trial = 0; trial < 100; ++trial) {
        Triangulation grid({false, false}, Vec2::Ones());
        std::vector<Node> nodes(9);
        for (Node& node : nodes) node = grid.insert(unit * GridStep{1 + random() % 7, 1 + random() % 7}, 0);
        std::vector<Stretch> stretches;
        std::int64_t area = 0;
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            const Node from = nodes[i], to = nodes[(i + 1) % nodes.size()];
            stretches.push_back({from, to, grid.place(to) - grid.place(from), {.count = 1}});
            area += turn(grid.place(from), grid.place(to));
        }
        for (const Detour& detour : put_up_fences(grid, stretches)) {
            const GridStep& start = grid.place(detour.nodes[0]);
            area -=
                detour.count * turn(grid.place(detour.nodes[1]) - start, grid.place(detour.nodes[2]) - start);
        }
        wind(grid, 1);
        const int outside = grid.winding(grid.side_from(0));
        for (Triangulation::Side side = 0; side < grid.side_count(); ++side)
            if (grid.next(side) != Triangulation::none &&
                side < std::min(grid.next(side), grid.previous(side)))
                area -= (grid.winding(side) - outside) * turn(grid.step(side), grid.step(grid.next(side)));
        CHECK(area == 0);
    }
}

TEST_CASE("a bad tolerance, or a face that its loops do not bound, is refused") {
    Solid rod = make_cylinder({}, 1, 1);
    for (const double chord : {0.0, -1.0, infinity, std::nan("")})
        CHECK_THROWS_AS(mesh_of(rod, chord), Refusal);
    rod.edit(FaceId(0)).reversed = !rod[FaceId(0)].reversed;
    CHECK_THROWS_WITH_AS(mesh_of(rod, 0.1), doctest::Contains("face 0 cannot be meshed"), Refusal);
}

}  // namespace
}  // namespace unmill
