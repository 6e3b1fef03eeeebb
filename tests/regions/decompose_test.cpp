#include "regions/decompose.h"

#include "brep/shapes/sweep.h"
#include "tests/regions/samples.h"

namespace unmill {
namespace {

/// How many faces are convex, concave and mixed.
std::array<int, 3> convexities_of(const Solid& solid) {
    const Relief relief = relief_of(solid);
    std::array<int, 3> counts{};
    for (const FaceId face : solid.faces()) ++counts.at(static_cast<std::size_t>(relief.faces[face]));
    return counts;
}

RegionSolid regions_of(const Solid& solid, Nature mixed) {
    const Relief relief = relief_of(solid);
    return decompose(solid, partition_of(solid, relief, natures_of(solid, relief, mixed)));
}

TEST_CASE("a plane has the convexity of its outer loop, and a curved face that of its bend") {
    CHECK(convexities_of(load_fixture("block")) == std::array{6, 0, 0});
    CHECK(convexities_of(load_fixture("pocket_with_hole")) == std::array{6, 2, 4});
    CHECK(convexities_of(load_fixture("two_ribs")) == std::array{7, 0, 5});
    CHECK(convexities_of(load_fixture("void")) == std::array{6, 1, 0});
}

TEST_CASE("a fillet is concave with its ground and a boundary to a round boss") {
    const Solid solid = load_fixture("boss_and_rib");
    const Relief relief = relief_of(solid);
    std::multiset<Joint> joints;
    for (const FaceId face : solid.faces())
        if (std::holds_alternative<Torus>(solid.surface_of(face)))
            for (const HalfedgeId side : solid.halfedges_of(face))
                joints.insert(relief.joints[edge_of(side)]);
    CHECK(joints == std::multiset{Joint::concave, Joint::inflection});
}

TEST_CASE("loops that wrap are not inner ones") {
    // Of six loops on the two cylinders, only the hole's mouths in the rod enclose anything.
    const Relief relief = relief_of(load_fixture("cross_drilled_rod"));
    CHECK(std::count(relief.inner.begin(), relief.inner.end(), true) == 2);
}

TEST_CASE("every sample decomposes into its patches, whichever way mixed faces go") {
    for (const char* name : sample_names) {
        CAPTURE(doctest::String(name));
        const Solid solid = load_fixture(name);
        const Relief relief = relief_of(solid);
        for (const Nature mixed : {Nature::additive, Nature::subtractive}) {
            const Partition partition = partition_of(solid, relief, natures_of(solid, relief, mixed));
            const RegionSolid regions = decompose(solid, partition);
            require_valid(regions, solid);
            CHECK(regions.all<Region>().size() == patches_of(solid, partition.joins).size());
            for (const FaceId face : solid.faces())
                CHECK(regions[regions.region_of(face)].nature == partition.natures[face]);
        }
    }
}

TEST_CASE("each hole through a plate is a region and a handle") {
    Outline outline{Contour::rectangle({0, 0}, {210, 110})};
    for (int row = 1; row <= 10; ++row)
        for (int column = 1; column <= 20; ++column)
            outline.holes.push_back(Contour::circle({10 * column, 10 * row}, 3));
    const Solid plate = extrude(outline, 5);
    const RegionSolid regions = regions_of(plate, Nature::subtractive);
    require_valid(regions, plate);
    CHECK(regions.all<Region>().size() == 201);
    CHECK(regions.counts() == RegionCounts{1, 200});
}

}  // namespace
}  // namespace unmill
