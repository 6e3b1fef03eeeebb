#include "brep/shapes/sweep.h"
#include "brep/topology/euler.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

void check_flaw(const Solid& solid, const char* words) {
    CHECK(text_of(flaws_of(solid)).c_str() == doctest::Contains(words));
}

TEST_CASE("each kind of flaw is named") {
    Solid solid = make_box(Box(Vec3(0, 0, 0), Vec3(1, 2, 3)));
    const HalfedgeId side = forward(EdgeId(0));
    const FaceId face = solid.face_of(side);
    solid.set_sources(face, {42});
    check_valid(solid);

    SUBCASE("a dangling id") {
        solid.remove(VertexId(0));
        check_flaw(solid, "not linked into its loops");
    }
    SUBCASE("links that disagree") {
        solid.edit(side).next = side;
        check_flaw(solid, "not linked into its loops");
    }
    SUBCASE("a loop that its face does not list") {
        solid.edit(face).loop = {};
        check_flaw(solid, "a loop of face #42 is not on that face's list");
    }
    SUBCASE("two fans at one vertex") {
        const VertexId kept(0), gone(6);
        for (const HalfedgeId leaving : solid.halfedges_of(gone)) solid.edit(leaving).origin = kept;
        solid.remove(gone);
        check_flaw(solid, "one fan");
    }
    SUBCASE("a stray vertex") {
        solid.add(Vertex{});
        check_flaw(solid, "has no edge");
    }
    SUBCASE("an empty shell") {
        solid.add(Shell{});
        check_flaw(solid, "has no face");
    }
    SUBCASE("a shell in two pieces") {
        solid.add(Face{solid[face].shell, {}, solid[face].surface});
        check_flaw(solid, "not connected");
        check_flaw(solid, "Euler-Poincare");
    }
    SUBCASE("two shells in one piece") {
        solid.edit(face).shell = solid.add(Shell{});
        check_flaw(solid, "connected to another shell");
    }
    SUBCASE("missing geometry") {
        solid.edit(face).surface = {};
        solid.edit(edge_of(side)).curve = {};
        CHECK(topology_flaws(solid).empty());
        check_flaw(solid, "face #42 has no surface");
        check_flaw(solid, "has no curve");
    }
    SUBCASE("a vertex off its edges") {
        solid.edit(VertexId(0)).point.z() += 0.25;
        check_flaw(solid, "ends 0.25 mm from its vertex");
    }
    SUBCASE("edges off their face") {
        Frame& frame = std::get<Plane>(solid.edit(solid[face].surface)).frame;
        frame.origin += 0.5 * frame.z;
        check_flaw(solid, "lies 0.5 mm off face #42");
    }
    SUBCASE("a lone vertex off its face") {
        make_vertex_ring(solid, face, {9, 9, 9});
        check_flaw(solid, "a lone vertex lies");
    }
    SUBCASE("loops against the normal") {
        solid.edit(face).reversed = !solid[face].reversed;
        check_flaw(solid, "the loops of face #42 run against its normal");
    }
    SUBCASE("a void that holds material") {
        solid.edit(solid[face].shell).is_void = true;
        check_flaw(solid, "inside out");
    }
}

}  // namespace
}  // namespace unmill
