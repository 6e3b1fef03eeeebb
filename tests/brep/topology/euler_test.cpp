#include "brep/topology/euler.h"

#include <functional>
#include <map>
#include <random>
#include <set>

#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "brep/topology/transaction.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

/// The connectivity, in terms that do not depend on the ids of loops, faces and shells.
auto structure_of(const Solid& solid) {
    using Cycle = std::set<std::tuple<HalfedgeId, HalfedgeId, VertexId>>;
    std::map<ShellId, std::multiset<std::set<Cycle>>> by_shell;
    for (const FaceId face : solid.faces()) {
        std::set<Cycle> cycles;
        for (const LoopId loop : solid.loops_of(face)) {
            Cycle cycle{{HalfedgeId(), HalfedgeId(), solid[loop].lone_vertex}};
            for (const HalfedgeId side : solid.halfedges_of(loop))
                cycle.emplace(side, solid[side].next, solid.origin(side));
            cycles.insert(cycle);
        }
        by_shell[solid[face].shell].insert(cycles);
    }
    std::multiset<std::multiset<std::set<Cycle>>> shells;
    for (const auto& [shell, faces] : by_shell) shells.insert(faces);
    return shells;
}

class Monkey {
public:
    using Undo = std::function<void()>;

    Monkey(Solid& solid, unsigned seed) : solid_(solid), random_(seed) {}

    /// Applies some operator that makes things, and returns its inverse; or nothing, where it does not apply.
    Undo make() {
        Solid& solid = solid_;
        const LoopId loop = any(solid.loops());
        const FaceId face = solid[loop].face;
        const LoopId other = any(solid.loops_of(face));
        switch (random_() % 7) {
            case 0:
                return [&solid, made = solid[make_vertex_face_shell(solid, point_, {})].face] {
                    kill_vertex_face_shell(solid, made);
                };
            case 1:
                return [&solid, made = make_edge_vertex(solid, corner(loop), point_, {})] {
                    kill_edge_vertex(solid, made);
                };
            case 2: {
                if (!solid[loop].halfedge) return {};
                const EdgeId edge = edge_of(corner(loop).leaving);
                split_edge(solid, edge, 0, point_);
                return [&solid, edge] { join_edges(solid, forward(edge), {}); };
            }
            case 3: {
                const std::vector<LoopId> rings(other == loop ? 0 : 1, other);
                const Corner from = corner(loop), to = corner(loop);
                return [&solid, made = make_edge_face(solid, from, to, course(), {}, rings)] {
                    kill_edge_face(solid, made);
                };
            }
            case 4: {
                if (other == loop) return {};
                const Corner from = corner(loop), to = corner(other);
                return [&solid, made = make_edge_kill_ring(solid, from, to, course())] {
                    kill_edge_make_ring(solid, made);
                };
            }
            case 5:
                if (other == loop) return {};
                return [&solid, face, made = make_face_kill_ring_hole(solid, loop, {})] {
                    kill_face_make_ring_hole(solid, made, face);
                };
            default:
                return
                    [&solid, made = make_vertex_ring(solid, face, point_)] { kill_vertex_ring(solid, made); };
        }
    }

    /// Applies whichever operator that kills things fits a random place.
    void kill() {
        const LoopId loop = any(solid_.loops());
        const FaceId host = any(solid_.faces());
        const HalfedgeId side = corner(loop).leaving;
        if (!side) {
            if (host != solid_[loop].face) kill_face_make_ring_hole(solid_, solid_[loop].face, host);
            return;
        }
        const HalfedgeId next = solid_[side].next;
        if (next == twin(side))
            kill_edge_vertex(solid_, side);
        else if (next != side && solid_[twin(next)].next == twin(side))
            join_edges(solid_, side, {});
        else if (solid_[side].loop == solid_[twin(side)].loop)
            kill_edge_make_ring(solid_, side);
        else if (host != solid_[loop].face && random_() % 2 == 0)
            kill_face_make_ring_hole(solid_, solid_[loop].face, host);
        else
            dissolve_edge(solid_, side);
    }

private:
    template <class Range>
    auto any(const Range& range) -> decltype(*range.begin()) {
        const auto ids = to_vector(range);
        return ids[random_() % ids.size()];
    }
    Corner corner(LoopId loop) {
        return solid_[loop].halfedge ? Corner{loop, any(solid_.halfedges_of(loop))} : Corner{loop};
    }
    Course course() { return {{}, {}, random_() % 2 == 0}; }

    Solid& solid_;
    std::mt19937 random_;
    Vec3 point_ = Vec3::Zero();
};

Solid cube() { return make_box(Box(Vec3(0, 0, 0), Vec3(1, 1, 1))); }

TEST_CASE("random operators keep the topology sound, and their inverses and rolling back restore it") {
    for (unsigned seed = 0; seed < 12; ++seed) {
        CAPTURE(seed);
        Solid solid;
        make_vertex_face_shell(solid, Vec3::Zero(), {});
        Monkey monkey(solid, seed);
        for (int step = 0; step < 100; ++step) {
            const auto before = structure_of(solid);
            if (const Monkey::Undo undo = monkey.make()) undo();
            REQUIRE(text_of(topology_flaws(solid)) == "");
            REQUIRE((structure_of(solid) == before));

            Transaction change(solid);
            monkey.make();
            monkey.make();
            REQUIRE(text_of(topology_flaws(solid)) == "");
            monkey.kill();
            REQUIRE(text_of(topology_flaws(solid)) == "");
            if (step % 4 != 0 && solid.all<Loop>().size() > 0) {
                change.commit();
            } else {
                change.roll_back();
                REQUIRE((structure_of(solid) == before));
            }
        }
    }
}

TEST_CASE("dissolving both seams of a torus leaves a face without loops") {
    Solid solid;
    const Corner start{make_vertex_face_shell(solid, Vec3::Zero(), {})};
    const HalfedgeId parallel = make_edge_face(solid, start, start, {}, {});
    kill_face_make_ring_hole(solid, solid.face_of(parallel), solid.face_across(parallel));
    const HalfedgeId meridian =
        make_edge_kill_ring(solid, corner_before(solid, parallel), corner_before(solid, twin(parallel)), {});
    CHECK(text_of(topology_flaws(solid)) == "");
    dissolve_edge(solid, parallel);
    dissolve_edge(solid, meridian);
    CHECK(text_of(topology_flaws(solid)) == "");
    CHECK(solid.all<Face>().size() == 1);
    CHECK(solid.all<Loop>().size() + solid.all<Edge>().size() + solid.all<Vertex>().size() == 0);
}

TEST_CASE("a merged face keeps the source numbers of both") {
    Solid solid = cube();
    const HalfedgeId side = forward(EdgeId(0));
    solid.set_sources(solid.face_of(side), {9});
    solid.set_sources(solid.face_across(side), {4});
    CHECK(solid.sources(solid[kill_edge_face(solid, side)].face) == std::vector<EntityNumber>{4, 9});
}

TEST_CASE("an operator whose precondition fails changes nothing") {
    Solid solid = cube();
    const auto before = structure_of(solid);
    const HalfedgeId side = forward(EdgeId(0));
    const Corner here = corner_before(solid, side), there = corner_before(solid, twin(side));
    CHECK_THROWS_AS(kill_vertex_face_shell(solid, solid.face_of(side)), Refusal);
    CHECK_THROWS_AS(split_edge(solid, edge_of(side), 2, Vec3::Zero()), Refusal);
    CHECK_THROWS_AS(join_edges(solid, side, {}), Refusal);
    CHECK_THROWS_AS(make_edge_vertex(solid, Corner{here.loop}, Vec3::Zero(), {}), Refusal);
    CHECK_THROWS_AS(kill_edge_vertex(solid, side), Refusal);
    CHECK_THROWS_AS(make_edge_face(solid, here, there, {}, {}), Refusal);
    CHECK_THROWS_AS(kill_edge_face(solid, HalfedgeId()), Refusal);
    CHECK_THROWS_AS(make_edge_kill_ring(solid, here, there, {}), Refusal);
    CHECK_THROWS_AS(kill_edge_make_ring(solid, side), Refusal);
    CHECK_THROWS_AS(make_face_kill_ring_hole(solid, here.loop, {}), Refusal);
    CHECK_THROWS_AS(kill_face_make_ring_hole(solid, FaceId(0), FaceId(0)), Refusal);
    CHECK((structure_of(solid) == before));
}

TEST_CASE("an outer transaction undoes what an inner one committed") {
    Solid solid = cube();
    {
        const Transaction outer(solid);
        Transaction inner(solid);
        split_edge(solid, EdgeId(0), 0.5, point_at(solid.curve_of(EdgeId(0)), 0.5));
        solid.set_sources(FaceId(0), {7});
        inner.verify_and_commit();
        CHECK(solid.all<Edge>().size() == 13);
    }
    CHECK(solid.all<Edge>().size() == 12);
    CHECK(solid.sources(FaceId(0)).empty());
    check_valid(solid);
}

TEST_CASE("a change that spoils the solid is refused and undone") {
    Solid solid = cube();
    Transaction change(solid);
    SUBCASE("a moved vertex") { solid.edit(VertexId(0)).point.x() += 0.1; }
    SUBCASE("a merge of faces on different surfaces") { kill_edge_face(solid, forward(EdgeId(0))); }
    SUBCASE("a surface moved in place") { std::get<Plane>(solid.edit(SurfaceId(0))).frame.origin.z() += 1; }
    SUBCASE("a broken link") { solid.edit(forward(EdgeId(0))).next = forward(EdgeId(7)); }
    SUBCASE("a face turned over") { solid.edit(FaceId(3)).reversed = true; }
    CHECK_THROWS_AS(change.verify_and_commit(), Refusal);
    check_valid(solid);
}

TEST_CASE("a change to one hole among many touches only that hole") {
    Outline plate{Contour::rectangle({0, 0}, {200, 4})};
    for (int i = 1; i < 50; ++i) plate.holes.push_back(Contour::circle({4 * i, 2}, 1));
    Solid solid = extrude(plate, 1);
    const EdgeId rim = to_vector(solid.edges()).back();
    Transaction change(solid);
    split_edge(solid, rim, 1, point_at(solid.curve_of(rim), 1));
    CHECK(change.touched().edges.size() == 2);
    CHECK(change.touched().faces.empty());
    change.verify_and_commit();
}

}  // namespace
}  // namespace unmill
