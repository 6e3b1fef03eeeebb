#include "regions/euler.h"

#include <random>

#include "brep/refusal.h"
#include "regions/carve.h"
#include "regions/transaction.h"
#include "tests/regions/samples.h"

namespace unmill {
namespace {

RegionSolid whole_shells(const Solid& solid) {
    RegionSolid regions;
    for (const FaceId face : solid.faces())
        if (!regions.region_of(face)) make_region_solid(regions, solid, face);
    return regions;
}

template <class Item>
Item pick(const std::vector<Item>& items, std::mt19937& random) {
    return items[random() % items.size()];
}

/// Any faces of one region: they may be in pieces, and touch each other at corners.
std::vector<FaceId> pick_faces(const RegionSolid& regions, const Solid& solid, std::mt19937& random) {
    const FaceId seed = pick(to_vector(solid.faces()), random);
    const auto odds = 2 + random() % 4;
    std::vector<FaceId> faces = to_vector(regions.faces_of(regions.region_of(seed)));
    std::erase_if(faces, [&](FaceId face) { return face != seed && random() % odds != 0; });
    std::ranges::sort(faces);
    return faces;
}

void carve_and_undo(RegionSolid& regions, const Solid& solid, std::mt19937& random) {
    const auto before = shape_of(regions);
    const std::vector<FaceId> faces = pick_faces(regions, solid, random);
    const RegionId source = regions.region_of(faces.front()), carved = carve(regions, solid, faces);
    require_valid(regions, solid);
    REQUIRE(regions[carved].face_count == faces.size());
    unite(regions, solid, carved, source);
    require_valid(regions, solid);
    REQUIRE(shape_of(regions) == before);
}

void split_and_join(RegionSolid& regions, const Solid& solid, std::mt19937& random) {
    if (regions.all<RegionEdge>().size() == 0) return;
    const RegionEdgeId edge = pick(to_vector(regions.edges()), random);
    const Path path = regions[edge].path;
    if (path.size() < 2) return;
    const RegionEdgeId rest = split_region_edge(regions, edge, 1 + random() % (path.size() - 1));
    require_valid(regions, solid);
    const bool ahead = random() % 2 == 0;
    join_region_edge(regions, ahead ? forward(edge) : backward(rest));
    require_valid(regions, solid);
    REQUIRE(regions[ahead ? edge : rest].path == path);
}

void change_at_random(RegionSolid& regions, const Solid& solid, std::mt19937& random) {
    if (random() % 2 == 0) {
        carve(regions, solid, pick_faces(regions, solid, random));
    } else {
        const std::vector<RegionId> all = to_vector(regions.regions());
        const RegionId region = pick(all, random);
        unite(regions, solid, region, pick(all, random));
    }
    require_valid(regions, solid);
}

TEST_CASE("random region operators keep the structure valid, and their inverses restore it") {
    for (const char* name : sample_names) {
        CAPTURE(doctest::String(name));
        const Solid solid = load_fixture(name);
        RegionSolid regions = whole_shells(solid);
        std::mt19937 random(1);
        for (int round = 0; round < 60; ++round) {
            carve_and_undo(regions, solid, random);
            split_and_join(regions, solid, random);
            change_at_random(regions, solid, random);
        }
        for (const RegionId region : to_vector(regions.regions()))
            unite(regions, solid, region, *regions.regions());
        CHECK(regions.all<RegionEdge>().size() == 0);
        CHECK(regions.counts().holes == regions.counts().shells - 1);
    }
}

TEST_CASE("a transaction rolls the regions back unless it is committed") {
    const Solid solid = load_fixture("bracket");
    RegionSolid regions = whole_shells(solid);
    std::mt19937 random(2);
    for (int round = 0; round < 10; ++round) {
        const auto before = shape_of(regions);
        {
            const RegionTransaction outer(regions);
            RegionTransaction inner(regions);
            for (int step = 0; step < 4; ++step) change_at_random(regions, solid, random);
            inner.commit();
        }
        require_valid(regions, solid);
        CHECK(shape_of(regions) == before);

        RegionTransaction change(regions);
        const std::vector<FaceId> faces = pick_faces(regions, solid, random);
        const RegionId source = regions.region_of(faces.front()), carved = carve(regions, solid, faces);
        CHECK(change.touched() == (carved == source ? std::vector<RegionId>() : std::vector{source, carved}));
        change.commit();
    }
}

TEST_CASE("a through hole takes a cap and a hole") {
    const Solid solid = load_fixture("drilled_block");
    RegionSolid regions = whole_shells(solid);
    const RegionId block = *regions.regions();
    std::vector<FaceId> bore = to_vector(solid.faces());
    std::erase_if(bore, [&](FaceId face) { return !axis_of(solid.surface_of(face)); });
    const std::vector<HalfedgeId> rims = solid.halfedges_of(bore.at(0));
    REQUIRE(rims.size() == 2);

    const RegionId cap = make_loop_region(regions, solid, {rims[0]}, {});
    CHECK_FALSE(flaws_of(regions, solid).empty());
    kill_region_make_loop_hole(regions, cap, block);
    require_valid(regions, solid);
    const RegionId hole = make_loop_region(regions, solid, {rims[1]}, bore);
    require_valid(regions, solid);
    CHECK(regions.counts() == RegionCounts{1, 1});
    CHECK(to_vector(regions.loops_of(hole)).size() == 2);
    CHECK_THROWS_AS(kill_region_solid(regions, solid, block), Refusal);

    kill_loop_region(regions, regions.along(rims[1]));
    make_region_kill_loop_hole(regions, regions[regions.along(rims[0])].loop);
    kill_loop_region(regions, regions.along(rims[0]));
    require_valid(regions, solid);
    kill_region_solid(regions, solid, block);
    CHECK(regions.all<Region>().size() == 0);
    CHECK(regions.counts() == RegionCounts{});
}

TEST_CASE("the operators on a block's band of sides") {
    const Solid solid = load_fixture("block");
    RegionSolid regions = whole_shells(solid);
    const FaceId top = *solid.faces();
    const HalfedgeId rim = solid.halfedges_of(top).front();
    const HalfedgeId down = solid[twin(rim)].next, base = solid[down].next, up = solid[base].next;
    const std::array side{solid.face_of(down)};
    // Each loop starts at the vertex where `down` meets it.
    const auto loop_from = [&](HalfedgeId first) {
        return to_vector(Ring(first, [&](HalfedgeId step) { return solid[step].next; }));
    };
    make_loop_region(regions, solid, loop_from(rim), std::array{top});
    make_loop_region(regions, solid, loop_from(solid[twin(base)].next), std::array{solid.face_across(base)});
    const auto before = shape_of(regions);

    CHECK_THROWS_AS(make_edge_region(regions, solid, {down}, side), Refusal);
    CHECK_THROWS_AS(make_edge_kill_loop(regions, solid, {up}), Refusal);
    CHECK_THROWS_AS(make_edge_kill_loop(regions, solid, {rim}), Refusal);
    CHECK_THROWS_AS(make_region_kill_loop_hole(regions, solid, side), Refusal);
    CHECK_THROWS_AS(kill_edge_region(regions, regions.along(rim)), Refusal);
    CHECK(shape_of(regions) == before);

    const RegionEdgeId bridge = make_edge_kill_loop(regions, solid, {down});
    require_valid(regions, solid);
    CHECK(regions.all<RegionLoop>().size() == 3);
    CHECK_THROWS_AS(kill_edge_region(regions, regions.along(rim)), Refusal);

    split_region_edge(regions, edge_of(regions.along(rim)), 1);
    split_region_edge(regions, edge_of(regions.along(base)), 3);
    const RegionId made = make_edge_region(regions, solid, {up}, side);
    require_valid(regions, solid);
    CHECK(to_vector(regions.halfedges_of(regions[made].loop)).size() == 4);

    kill_edge_region(regions, regions.along(up));
    kill_edge_make_loop(regions, bridge);
    require_valid(regions, solid);
    CHECK(shape_of(regions) == before);
}

TEST_CASE("the region validator finds what is changed beside the operators") {
    const Solid solid = load_fixture("block");
    RegionSolid regions = whole_shells(solid);
    const RegionId rest = *regions.regions(), top = carve(regions, solid, std::array{*solid.faces()});
    const RegionHalfedgeId side = forward(*regions.edges());
    SUBCASE("a face") { regions.move(regions[rest].face, top); }
    SUBCASE("a lost face") { regions.move(regions[rest].face, RegionId()); }
    SUBCASE("a loop") { regions.move(regions[top].loop, rest); }
    SUBCASE("a link") { regions.edit(side).next = twin(side); }
    SUBCASE("a path") { regions.edit(edge_of(side)).path.pop_back(); }
    SUBCASE("a count") { ++regions.edit_counts().holes; }
    CHECK_FALSE(flaws_of(regions, solid).empty());
}

}  // namespace
}  // namespace unmill
