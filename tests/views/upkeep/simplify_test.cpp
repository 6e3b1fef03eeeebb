#include "views/upkeep/simplify.h"

#include "brep/cells/boolean.h"
#include "brep/measure/mass.h"
#include "brep/shapes/blend.h"
#include "brep/shapes/sweep.h"
#include "tests/support/fixture.h"
#include "tests/support/refusals.h"
#include "tests/support/valid.h"
#include "tests/views/upkeep/blocks.h"

namespace unmill {
namespace {

Solid box(const Vec3& low, const Vec3& high) { return make_box({low, high}); }
Solid plate() { return box({0, 0, 0}, {60, 40, 20}); }
Solid cut(Solid solid, Solid tool) {
    return boolean(BooleanKind::cut, std::move(solid), std::move(tool)).solid;
}

EdgeId edge_at(const Solid& solid, const Vec3& point) {
    return std::ranges::min(to_vector(solid.edges()), {}, [&](EdgeId edge) {
        const Curve& curve = solid.curve_of(edge);
        return (point_at(curve, parameter_of(curve, point, solid[edge].range)) - point).norm();
    });
}

Solid with_blend(Solid solid, Blend blend) {
    const BooleanKind kind = blend.convex ? BooleanKind::cut : BooleanKind::fuse;
    return boolean(kind, std::move(solid), std::move(blend.volume)).solid;
}

Solid rounded(const Solid& solid, const Vec3& point, double radius) {
    return with_blend(solid, fillet_volume(solid, edge_at(solid, point), radius));
}

/// 40 x 20 x 8 deep, with corners of radius 4.
Solid plate_with_pocket() {
    Solid solid = cut(plate(), box({10, 10, 12}, {50, 30, 20}));
    for (const double x : {10, 50})
        for (const double y : {10, 30}) solid = rounded(solid, {x, y, 16}, 4);
    return solid;
}
constexpr double plate_volume = 60 * 40 * 20, sharp_pocket = 40 * 20 * 8,
                 round_pocket = sharp_pocket - (4 - pi) * 16 * 8;

Solid simplified(const Solid& solid, const Selection& selection) {
    return simplify(solid, targets_of(solid, selection)).solid;
}

void check_result(const Solid& solid, const Selection& selection, double volume, std::size_t faces) {
    const Simplification done = simplify(solid, targets_of(solid, selection));
    check_valid(done.solid);
    CHECK(mass_of(done.solid).volume == doctest::Approx(volume).epsilon(1e-9));
    CHECK(done.solid.all<Face>().size() == faces);
    double gain = 0;
    for (const Stride& stride : done.strides) gain += stride.lamina.gain;
    CHECK(mass_of(solid).volume + gain == doctest::Approx(volume).epsilon(1e-9));
}

Selection named(std::vector<std::string> ids) { return {.ids = std::move(ids)}; }

std::string selection_refusal(const Solid& solid, const Selection& selection) {
    return refusal_of([&] { simplified(solid, selection); });
}

TEST_CASE("a pocket's rim fillet is cancelled without sealing the pocket") {
    check_result(rounded(plate_with_pocket(), {30, 10, 20}, 1), {.fillets_under = 2},
                 plate_volume - round_pocket, 15);
}

TEST_CASE("a round on a sharp wedge is cancelled") {
    const Solid wedge = extrude({Contour::polygon({{0, 0}, {60, -5}, {60, 5}})}, 20);
    const Solid blunt = rounded(wedge, {0, 0, 10}, 1);
    Selection round;
    for (const FaceId face : blunt.faces())
        if (std::holds_alternative<Cylinder>(blunt.surface_of(face))) round.faces.push_back(face);
    check_result(blunt, round, 60 * 5 * 20, 5);
    check_result(blunt, {.fillets_under = 2}, 60 * 5 * 20, 5);
}

TEST_CASE("walls that touch only blends get their sharp edges back") {
    const Solid soft = rounded(rounded(plate_with_pocket(), {30, 10, 20}, 1), {30, 10, 12}, 2);
    check_result(soft, {.fillets_under = 3}, plate_volume - round_pocket, 15);
    check_result(soft, {.fillets_under = 5}, plate_volume - sharp_pocket, 11);
    check_result(soft, {.ids = {"pocket-1"}, .fillets_under = 1.5}, plate_volume, 6);
}

TEST_CASE("rules take what is under their size, combine, and spare what is to be kept") {
    Solid solid = cut(plate(), make_cylinder({{15, 20, 0}}, 2, 20));
    solid = cut(solid, make_cylinder({{40, 20, 0}}, 5, 20));
    solid = with_blend(solid, chamfer_volume(solid, edge_at(solid, {45, 20, 20}), 1));
    solid = with_blend(solid, chamfer_volume(solid, edge_at(solid, {0, 20, 20}), 2));
    const double small = pi * 4 * 20, large = pi * 25 * 20, entry = pi * (5 + 1.0 / 3), edge = 2 * 40;
    check_result(solid, {.holes_under = 4}, plate_volume - small - large - entry - edge, 10);
    check_result(solid, {.holes_under = 10}, plate_volume - large - entry - edge, 9);
    check_result(solid, {.chamfers_under = 2}, plate_volume - small - large - edge, 9);
    check_result(solid, {.chamfers_under = infinity, .holes_under = infinity}, plate_volume, 6);
    check_result(solid, {.chamfers_under = 3, .holes_under = 20, .kept = {"hole-1"}},
                 plate_volume - large - entry, 8);
}

TEST_CASE("the round ends of a slot are no fillets") {
    const Contour obround =
        Contour({20, 18}).line_to({40, 18}).arc_to({40, 22}, pi).line_to({20, 22}).arc_to({20, 18}, pi);
    CHECK(targets_of(cut(plate(), extrude({obround}, 20)), {.fillets_under = infinity}).empty());
}

TEST_CASE("a slot leaves the floor that it shares to the slot that stays") {
    const Solid crossed = cut(cut(plate(), box({25, 0, 15}, {35, 40, 20})), box({0, 17, 15}, {60, 23, 20}));
    const double wide = 10 * 40 * 5, narrow = 6 * 60 * 5;
    const std::vector<Feature> slots = recognize(crossed).features;
    REQUIRE(slots.size() == 2);
    for (const Feature& slot : slots)
        check_result(crossed, named({slot.id}), plate_volume - (slot.parameters.width > 8 ? narrow : wide),
                     10);
    check_result(crossed, named({"slot-1", "slot-2"}), plate_volume, 6);
}

TEST_CASE("bosses and ribs are taken away") {
    const Solid solid = load_fixture("boss_and_rib");
    const double base = 60 * 40 * 10, bore = pi * 9 * 10, rib = 4 * 30 * 8;
    check_result(solid, named({"rib-1"}), mass_of(solid).volume - rib, solid.all<Face>().size() - 5);
    check_result(solid, named({"boss-1"}), base - bore + rib, 12);
    check_result(solid, named({"design.boss-1", "rib-1", "hole-1"}), base, 6);
}

TEST_CASE("a cut that its neighbours cannot close is filled up to the stock") {
    // A plate with no side on its box: only its top and bottom are beside the contour.
    const Solid lens = extrude({Contour({-20, 0}).arc_to({20, 0}, pi / 2).arc_to({-20, 0}, pi / 2)}, 5);
    const Recognition recognition = recognize(lens);
    Selection all;
    for (const Feature& feature : recognition.features) all.ids.push_back(feature.id);
    check_result(lens, all, recognition.stock.volume, 6);
}

TEST_CASE("a cut takes the chamfer on its edge with it, and is only ever filled") {
    const Solid stepped = cut(plate(), box({30, -1, 10}, {61, 41, 21}));
    check_result(with_blend(stepped, chamfer_volume(stepped, edge_at(stepped, {60, 20, 10}), 2)),
                 named({"step-1"}), plate_volume, 6);
    const Solid ribbed = load_fixture("boss_and_rib");
    CHECK(mass_of(simplified(ribbed, named({"face-1"}))).volume ==
          doctest::Approx(mass_of(ribbed).volume + 480));
}

TEST_CASE("a feature of a random block is cancelled as if it had never been cut") {
    for (unsigned seed = 1; seed <= 20; ++seed) {
        CAPTURE(seed);
        std::mt19937 random(seed);
        const CutBlock block = random_block(random);
        const Solid truth = block.without(0), result = simplified(block.solid, {.faces = block.faces[0]});
        CHECK(mass_of(result).volume == doctest::Approx(mass_of(truth).volume).epsilon(1e-8));
        CHECK(result.all<Face>().size() == truth.all<Face>().size());
    }
}

TEST_CASE("what cannot be cancelled is an error that names it") {
    const Contour nose = Contour({0, 0}).line_to({30, 0}).arc_to({30, 4}, pi).line_to({0, 4}).close();
    Solid tongue = cut(extrude({nose}, 40), make_cylinder({{10, 0, 20}, Vec3::UnitY()}, 2, 4));
    CHECK(selection_refusal(tongue, {.fillets_under = 3, .holes_under = 5})
              .starts_with("cannot cancel fillet-1: "));
    CHECK(selection_refusal(tongue, named({"hole-2"})).find("hole-2") != std::string::npos);
    CHECK(selection_refusal(tongue, {.holes_under = 5, .kept = {"hole-2"}}).find("hole-2") !=
          std::string::npos);
    CHECK(selection_refusal(tongue, named({"design.base"})).find("root") != std::string::npos);
    CHECK(selection_refusal(plate(), {.faces = {FaceId(0)}}).starts_with("cannot cancel the given faces: "));
    CHECK(selection_refusal(plate(), {.faces = {FaceId(99)}}).find("not one of the solid's") !=
          std::string::npos);
}

}  // namespace
}  // namespace unmill
