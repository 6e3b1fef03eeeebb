#include "brep/cells/cellular_union.h"

#include <doctest/doctest.h>

#include <map>

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "tests/brep/cells/operands.h"
#include "tests/support/fixture.h"

namespace unmill {
namespace {

/// For each set of owners, by their names: the count of cells, of their faces, and their volume.
using Census = std::map<std::vector<int>, Vec3>;

Census census_of(const CellularUnion& cells, const std::vector<int>& names) {
    Census census;
    for (const Cell& cell : cells.cells()) {
        std::vector<int> owners;
        for (const OperandId owner : cell.owners) owners.push_back(names[owner.index()]);
        std::ranges::sort(owners);
        census.try_emplace(owners, Vec3::Zero()).first->second +=
            Vec3(1, static_cast<double>(cell.faces.size()), mass_of(cells.shape_of(cell).solid).volume);
    }
    return census;
}

void check_same(const Census& found, const Census& expected) {
    REQUIRE(found.size() == expected.size());
    for (const auto& [owners, sums] : expected) CHECK((found.at(owners) - sums).norm() < 1e-3);
}

CellularUnion union_of(const std::vector<Solid>& solids, const std::vector<int>& order) {
    CellularUnion cells;
    for (const int i : order) cells.add(solids[static_cast<std::size_t>(i)]);
    return cells;
}

TEST_CASE("a slot in a block makes two cells, whose faces know their owners") {
    CellularUnion cells;
    const OperandId block = cells.add(box_between({0, 0, 0}, {30, 20, 10}).solid);
    const OperandId slot = cells.add(box_between({10, 0, 5}, {20, 20, 10}).solid);
    REQUIRE(cells.cells().size() == 2);
    CHECK(cells.cells_of(block).size() == 2);
    const std::vector<Cell> shared = cells.cells_of(slot);
    REQUIRE(shared.size() == 1);
    CHECK(shared[0].owners == Owners{block, slot});
    std::size_t on_both = 0, on_block = 0;
    for (const CellFace face : shared[0].faces) on_both += cells[face.facet].faces.size() - 1;
    for (const FaceId face : cells[block].faces()) on_block += cells.facets_of({block, face}).size();
    CHECK(on_both == 3);
    CHECK(on_block == 10);

    cells.remove(slot);
    CHECK(cells.facets().size() == 6);
    CHECK(cells.combine([](const Owners&) { return true; }).solid.all<Edge>().size() == 12);
    CHECK_THROWS_AS(cells.remove(slot), Refusal);
    CHECK_THROWS_AS(cells.shape_of(shared[0]), Refusal);
}

TEST_CASE("a void belongs to the cell around it") {
    CellularUnion cells;
    cells.add(box_between({0, 0, 0}, {40, 20, 20}).solid);
    cells.add(box_between({18, -5, -5}, {22, 25, 25}).solid);
    cells.add(ball_at({{8, 10, 10}}, 3).solid);
    std::vector<std::size_t> face_counts;
    for (const Cell& cell : cells.cells())
        if (cell.owners == Owners{OperandId(0)})
            face_counts.push_back(cells.shape_of(cell).solid.all<Face>().size());
    std::ranges::sort(face_counts);
    CHECK(face_counts == std::vector<std::size_t>{6, 7});
}

TEST_CASE("cells add up to their operands, in any order, and removal undoes adding") {
    std::mt19937 random(4);
    for (const Tier tier : {Tier::planes, Tier::cylinders, Tier::quadrics, Tier::tori}) {
        for (int round = 0; round < 4; ++round) {
            std::vector<Solid> solids(4);
            for (Solid& solid : solids) solid = random_primitive(random, tier).solid;
            CellularUnion cells = union_of(solids, {0, 1, 2, 3});
            const Census census = census_of(cells, {0, 1, 2, 3});
            std::array<double, 4> volumes{};
            for (const auto& [owners, sums] : census)
                for (const int owner : owners) volumes.at(static_cast<std::size_t>(owner)) += sums.z();
            for (std::size_t i = 0; i < solids.size(); ++i)
                CHECK(volumes.at(i) == doctest::Approx(mass_of(solids[i]).volume).epsilon(1e-6));
            check_same(census_of(union_of(solids, {3, 1, 0, 2}), {3, 1, 0, 2}), census);

            cells.remove(OperandId(1));
            check_same(census_of(cells, {0, 1, 2, 3}), census_of(union_of(solids, {0, 2, 3}), {0, 2, 3}));
            cells.add(solids[1]);
            check_same(census_of(cells, {0, 1, 2, 3, 1}), census);
        }
    }
}

TEST_CASE("one more hole in a plate leaves every other facet as it was") {
    CellularUnion cells;
    cells.add(box_between({0, 0, 0}, {60, 60, 5}).solid);
    const auto drill = [&](double x, double y) { return cells.add(rod_along({{x, y, 0}}, 2, 2, 5).solid); };
    for (int i = 1; i < 6; ++i)
        for (int j = 1; j < 6; ++j) drill(10 * i, 10 * j);
    const std::vector<FacetId> before = cells.facets();
    const OperandId hole = drill(25, 25);
    CHECK(cells.facets().size() == before.size() + 3);
    CHECK(std::ranges::includes(cells.facets(), before));
    cells.remove(hole);
    CHECK(cells.facets() == before);
}

TEST_CASE("an operand that is refused leaves the union as it was") {
    const Solid part = load_fixture("sculpted_block");
    CellularUnion cells(part.tolerance());
    cells.add(part);
    const std::vector<FacetId> before = cells.facets();
    CHECK_THROWS_AS(cells.add(rod_along({{10, 10, -5}}, 2, 2, 200).solid), Refusal);
    CHECK_THROWS_AS(cells.add(Solid(Tolerance(Tolerance::coarsest))), Refusal);
    CHECK(cells.facets() == before);
    CHECK(cells.add(rod_along({{10, 10, -5}}, 2, 2, 6).solid) == OperandId(1));
    CHECK(cells.cells().size() == 3);
}

}  // namespace
}  // namespace unmill
