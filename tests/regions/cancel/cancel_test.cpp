#include "regions/cancel/cancel.h"

#include <random>

#include "brep/cells/boolean.h"
#include "brep/geometry/intersection/contacts.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/shapes/blend.h"
#include "brep/shapes/sweep.h"
#include "regions/cancel/potentials.h"
#include "tests/support/fixture.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

Solid box(double x0, double y0, double z0, double x1, double y1, double z1) {
    return make_box(Box(Vec3(x0, y0, z0), Vec3(x1, y1, z1)));
}

Solid less(Solid solid, std::vector<Solid> tools) {
    return boolean(BooleanKind::cut, std::vector{std::move(solid)}, std::move(tools)).solid;
}

/// Cancels the faces that `tool` leaves on `before`, which must give `before` again.
void check_undone(const Solid& before, const Solid& tool, BooleanKind kind = BooleanKind::cut) {
    const Combination made = boolean(kind, before, tool);
    std::vector<FaceId> feature = to_vector(made.solid.faces());
    std::erase_if(feature,
                  [&](FaceId face) { return made.face_origins[face].front().operand == OperandId(0); });
    Workpiece part(made.solid);
    const Cancellation done = cancel(part, feature);
    check_valid(part.solid());
    const double gain = mass_of(before).volume - mass_of(made.solid).volume;
    CHECK(done.lamina.gain == doctest::Approx(gain));
    CHECK(mass_of(volume_of(done.lamina)).volume == doctest::Approx(std::abs(gain)));
    CHECK(mass_of(part.solid()).area == doctest::Approx(mass_of(before).area));
    CHECK(part.solid().all<Face>().size() == before.all<Face>().size());
    CHECK(part.solid().all<Edge>().size() == before.all<Edge>().size());
}

TEST_CASE("a cut is undone, with the faces and edges that it parted joined again") {
    const Solid block = box(0, 0, 0, 40, 30, 20);
    check_undone(block, box(10, -1, 12, 20, 31, 21));
    check_undone(block, box(25, 20, 12, 41, 31, 21));
    check_undone(block, make_cylinder({{0, 15, 5}, Vec3::UnitZ()}, 6, 20));
    const Solid bar = make_cylinder({}, 10, 50);
    check_undone(bar, box(6, -20, 10, 20, 20, 30));
    check_undone(bar, make_cylinder({{-20, 2, 25}, Vec3::UnitX()}, 4, 40));
    check_undone(bar, revolve({Contour::rectangle({7, 20}, {12, 24})}));
}

TEST_CASE("added material is undone, also where it lengthens a side") {
    const Solid block = box(0, 0, 0, 40, 30, 20);
    check_undone(block, box(0, 0, 19, 10, 10, 30), BooleanKind::fuse);
    const Solid angle = less(block, {box(10, -1, 8, 41, 31, 21)});
    for (const EdgeId edge : angle.edges())
        if (along(angle, forward(edge), 0.5).origin.isApprox(Vec3(10, 15, 8)))
            check_undone(angle, fillet_volume(angle, edge, 3).volume, BooleanKind::fuse);
}

TEST_CASE("a slot that ends inside the feature does not run on to the wall of another cut") {
    // Each slot could close on the other's wall, which takes less area than meeting it twice.
    const Solid crossed =
        less(box(0, 0, 0, 60, 60, 30), {box(-1, 28, 5, 61, 32, 31), box(28, -1, 8, 32, 61, 31)});
    check_undone(crossed, box(15, 15, 3, 45, 45, 31));
}

TEST_CASE("a side that the feature cut away beside it is found farther off") {
    const Solid wedge =
        less(box(0, 0, 0, 40, 30, 20), {extrude({Contour::polygon({{30, -1}, {41, -1}, {41, 20}})}, 22,
                                                Frame::from({0, 0, -1}, Vec3::UnitZ()))});
    check_undone(wedge, box(-1, 10, 12, 41, 31, 21));
}

TEST_CASE("a pin that reaches into the feature joins the material that fills it") {
    const Solid frame = less(box(0, 0, 0, 40, 30, 40), {box(10, -1, 15, 41, 31, 30)});
    const Solid pocket = box(20, 10, 5, 32, 20, 16),
                pin = make_cylinder({{26, 15, 10}, Vec3::UnitZ()}, 2, 25);
    const Combination cut = boolean(BooleanKind::cut, frame, pocket);
    const Combination pinned = boolean(BooleanKind::fuse, cut.solid, pin);
    std::vector<FaceId> feature;
    for (const FaceId face : pinned.solid.faces())
        if (const OperandFace origin = pinned.face_origins[face].front();
            origin.operand == OperandId(0) && cut.face_origins[origin.face].front().operand == OperandId(1))
            feature.push_back(face);
    Workpiece part(pinned.solid);
    const Cancellation done = cancel(part, feature);
    check_valid(part.solid());
    CHECK(done.succession.buried.size() == 1);
    CHECK(mass_of(part.solid()).volume == doctest::Approx(mass_of(frame).volume + pi * 4 * 15));
}

TEST_CASE("a cancel that would seal a cavity, or part the solid, is refused and changes nothing") {
    const auto check_refused = [](const Solid& solid, const char* cause) {
        std::vector<FaceId> round = to_vector(solid.faces());
        std::erase_if(round,
                      [&](FaceId face) { return !std::holds_alternative<Cylinder>(solid.surface_of(face)); });
        Workpiece part(solid);
        CHECK_THROWS_WITH_AS(cancel(part, round), cause, Refusal);
        check_valid(part.solid());
        CHECK(mass_of(part.solid()).volume == mass_of(solid).volume);
    };
    const Solid rod = make_cylinder({{10, 10, 12}, Vec3::UnitZ()}, 2, 20);
    check_refused(less(box(0, 0, 0, 20, 20, 20), {box(5, 5, 5, 15, 15, 15), rod}), "it would seal a cavity");
    check_refused(boolean(BooleanKind::fuse, std::vector{box(0, 0, 0, 20, 20, 15), box(0, 0, 30, 20, 20, 40)},
                          std::vector{rod})
                      .solid,
                  "the part would fall apart");
}

TEST_CASE("a feature may be free-form, but a neighbour that must be extended may not") {
    const Solid solid = load_fixture("sculpted_block");
    std::vector<FaceId> sculpted = to_vector(solid.faces());
    std::erase_if(sculpted, [&](FaceId face) { return is_analytic(solid.surface_of(face)); });
    REQUIRE(!sculpted.empty());
    const Workpiece part(solid);
    CHECK_THROWS_WITH_AS(lamina_over(part, {solid.face_across(solid.halfedges_of(sculpted.front()).front())}),
                         doctest::Contains("free-form"), Refusal);

    Solid grooved = less(box(0, 0, 0, 40, 30, 20), {make_cylinder({{20, -1, 21}, Vec3::UnitY()}, 5, 32)});
    for (const FaceId face : to_vector(grooved.faces())) {
        const auto* cylinder = std::get_if<Cylinder>(&grooved.surface_of(face));
        if (cylinder == nullptr) continue;
        grooved.edit(grooved[face].surface) =
            ExtrudedSurface{Circle{cylinder->frame, cylinder->radius}, cylinder->frame.z};
        Workpiece swept(grooved);
        cancel(swept, {face});
        CHECK(mass_of(swept.solid()).volume == doctest::Approx(40 * 30 * 20));
    }
}

TEST_CASE("the box of a flat arc is never empty") {
    std::mt19937 random(5);
    std::uniform_real_distribution<double> between(-10, 10);
    for (int i = 0; i < 2000; ++i) {
        const Vec3 origin(between(random), between(random), between(random));
        const Frame frame = Frame::from(origin, {1e-16 * between(random), 1e-16 * between(random), 1});
        const double start = between(random);
        REQUIRE(!box_of(Circle{frame, 5}, {start, start + 0.6}).isEmpty());
    }
}

/// The cost of some potentials, if they keep every tension in its range.
std::optional<std::int64_t> cost_of(const std::vector<int>& potentials,
                                    const std::vector<cancelling::Tension>& tensions) {
    std::int64_t cost = 0;
    for (const cancelling::Tension& tension : tensions) {
        const int value = tension.at(potentials);
        if (value < tension.low || value > tension.high) return std::nullopt;
        cost += value > tension.rest ? (value - tension.rest) * tension.rise
                                     : (tension.rest - value) * tension.fall;
    }
    return cost;
}

TEST_CASE("potentials are found where any exist, and are as cheap as the best of all") {
    constexpr int count = 4, widest = 6;
    std::mt19937 random(1);
    const auto between = [&](int low, int high) {
        return low + static_cast<int>(random() % static_cast<unsigned>(high - low + 1));
    };
    int solved = 0;
    for (int round = 0; round < 100; ++round) {
        std::vector<cancelling::Tension> tensions;
        for (int i = 1; i < 2 * count - 1; ++i)
            tensions.push_back({static_cast<std::uint32_t>(i % count),
                                static_cast<std::uint32_t>(between(0, i < count ? i - 1 : count - 1)),
                                between(-1, 1), between(-1, 0), between(0, 1), 0, between(1, 9),
                                between(1, 9)});
        std::optional<std::int64_t> least;
        for (int a = -widest; a <= widest; ++a)
            for (int b = -widest; b <= widest; ++b)
                for (int c = -widest; c <= widest; ++c)
                    if (const auto cost = cost_of({0, a, b, c}, tensions); cost && (!least || cost < least))
                        least = cost;
        std::optional<std::vector<int>> found = cancelling::feasible_potentials(count, tensions);
        REQUIRE(found.has_value() == least.has_value());
        if (!found) continue;
        cancelling::cheapen(*found, tensions);
        CHECK(cost_of(*found, tensions) == least);
        ++solved;
    }
    CHECK(solved > 20);
}

}  // namespace
}  // namespace unmill
