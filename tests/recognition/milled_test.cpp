#include "tests/recognition/recognised.h"

namespace unmill {
namespace {

void check_sizes(const Feature& feature, double length, double width, double depth) {
    CHECK(size(feature.parameters.length) == about(length));
    CHECK(size(feature.parameters.width) == about(width));
    CHECK(size(feature.parameters.depth) == about(depth));
}

TEST_CASE("pockets have a profile, an outline, a volume and a largest cutter") {
    const Recognised part("pocket_shapes");
    CHECK(part.census() == "5 pocket");
    const auto pocket = [&](Profile profile) { return part.with(FeatureType::pocket, profile); };
    check_sizes(pocket(Profile::obround), 28, 10, 5);
    CHECK(pocket(Profile::obround).volume == about((18 * 10 + pi * 25) * 5));
    check_sizes(pocket(Profile::hexagon), 18, 9 * std::sqrt(3), 6);
    CHECK(pocket(Profile::triangle).volume == about(24 * 18 / 2.0 * 7));
    CHECK(size(pocket(Profile::triangle).largest_cutter) == about(12));

    const Feature bent = pocket(Profile::general);
    check_sizes(bent, 32, 30, 8);
    CHECK(bent.volume == about((30 * 10 + 12 * 22) * 8));
    CHECK(size(bent.largest_cutter) == about(10));
    REQUIRE(bent.parameters.outline.size() == 6);
    for (std::size_t i = 0; i < 6; ++i)
        CHECK(Tolerance().same(
            (bent.parameters.outline[i].end - bent.parameters.outline[(i + 1) % 6].start).norm(), 0));

    const Feature window = pocket(Profile::rectangle);
    check_sizes(window, 24, 20, 16);
    CHECK(window.parameters.through == true);
    CHECK(size(window.largest_cutter) == about(6));
    CHECK(window.access.size() == 2);
}

TEST_CASE("a pocket does not take the depth of the hole in its floor") {
    const Recognised part("pocket_with_hole");
    check_sizes(part.only(FeatureType::pocket), 40, 20, 8);
    CHECK(part.only(FeatureType::pocket).parameters.through == false);
    CHECK(size(part.only(FeatureType::hole).parameters.depth) == about(12));
}

TEST_CASE("islands and blends belong to their pocket") {
    const Recognised part("island_pocket");
    CHECK(part.census() == "1 pocket");
    const Feature& pocket = part.only(FeatureType::pocket);
    check_sizes(pocket, 66, 38, 9);
    CHECK(pocket.parameters.islands == 2);
    CHECK(size(pocket.parameters.corner_radius) == about(5));
    CHECK(size(pocket.parameters.floor_radius) == about(1.5));
}

TEST_CASE("a drafted pocket is measured at its opening") {
    const Recognised part("drafted_pocket");
    check_sizes(part.only(FeatureType::pocket), 40, 24, 10);
    CHECK(size(part.only(FeatureType::pocket).parameters.draft) == about(3));
}

TEST_CASE("a pocket may have an open side") {
    const Recognised part("open_pocket");
    const Feature& pocket = part.only(FeatureType::pocket);
    check_sizes(pocket, 36, 26, 6);
    CHECK(pocket.parameters.open_sides == 1);
    CHECK(pocket.parameters.profile == Profile::general);
    CHECK(pocket.volume == about(24 * 26 * 6));
}

TEST_CASE("a chamfer in a pocket's corner is part of it, and one on its rim is not") {
    const Recognised part("chamfered_pocket");
    CHECK(part.census() == "1 pocket, 1 chamfer");
    const Feature& pocket = part.only(FeatureType::pocket);
    check_sizes(pocket, 30, 20, 8);
    CHECK(pocket.faces.size() == 6);
    REQUIRE(pocket.alternatives.size() == 1);
    CHECK(pocket.alternatives[0].size() == 2);
}

TEST_CASE("a pocket's bottom may have facets") {
    const Recognised part("nut_trap");
    CHECK(part.census() == "1 pocket");
    check_sizes(part.only(FeatureType::pocket), 8, 3.4, 10.3);
    CHECK(part.only(FeatureType::pocket).parameters.through == false);
}

TEST_CASE("a window is as deep as the plate, whichever rim is chamfered") {
    const Recognised part("chamfered_window");
    CHECK(part.census() == "1 pocket, 1 chamfer");
    check_sizes(part.only(FeatureType::pocket), 24, 14, 5);
}

TEST_CASE("a double-D bore is a through pocket") {
    const Recognised part("double_d");
    CHECK(part.census() == "1 pocket");
    check_sizes(part.only(FeatureType::pocket), 12, 9, 7);
    CHECK(part.only(FeatureType::pocket).parameters.through == true);
}

TEST_CASE("slots of every profile") {
    const Recognised part("slot_shapes");
    CHECK(part.census() == "7 slot");
    const auto slot = [&](Profile profile) { return part.with(FeatureType::slot, profile); };
    check_sizes(slot(Profile::vee), 48, 12, 6);
    CHECK(slot(Profile::vee).volume == about(36 * 48));
    CHECK_FALSE(slot(Profile::vee).undercut);
    check_sizes(slot(Profile::tee), 48, 8, 16);
    CHECK(slot(Profile::tee).undercut);
    check_sizes(slot(Profile::dovetail), 48, 14, 7);
    CHECK(slot(Profile::dovetail).undercut);
    for (const double depth : {4.5, 10.5})
        CHECK(part.with(FeatureType::slot, &Parameters::depth, depth).parameters.profile == Profile::round);

    const Feature& square = part.with(FeatureType::slot, &Parameters::depth, 5);
    check_sizes(square, 48, 8, 5);
    CHECK(square.parameters.open_ends == 2);
    CHECK(square.access.size() == 1);  // its ends are open, but too far apart for a tool
    const Feature& blind = part.with(FeatureType::slot, &Parameters::depth, 4);
    check_sizes(blind, 30, 12, 4);
    CHECK(blind.parameters.open_ends == 1);
    CHECK(size(blind.largest_cutter) == about(12));
}

TEST_CASE("crossing slots share their floor") {
    const Recognised part("crossing_slots");
    CHECK(part.census() == "2 slot");
    check_sizes(part.with(FeatureType::slot, &Parameters::width, 9), 54, 9, 6);
    check_sizes(part.with(FeatureType::slot, &Parameters::width, 12), 70, 12, 6);
    for (const Feature& slot : part.found.features) CHECK(slot.faces.size() == 5);
}

TEST_CASE("features that others part come out whole, and a parted slot could be two") {
    const Recognised part("parted_features");
    CHECK(part.census() == "1 hole, 1 pocket, 2 slot");
    check_sizes(part.only(FeatureType::pocket), 46, 22, 7);
    const Feature& shallow = part.with(FeatureType::slot, &Parameters::width, 7);
    check_sizes(shallow, 80, 7, 4);
    REQUIRE(shallow.alternatives.size() == 1);
    REQUIRE(shallow.alternatives[0].size() == 2);
    CHECK(size(shallow.alternatives[0][0].parameters.length) +
              size(shallow.alternatives[0][1].parameters.length) ==
          about(70));
}

TEST_CASE("walls that share no surface are joined by the volume that they close") {
    const Recognised part("overlapping_cuts");
    CHECK(part.census() == "2 pocket, 1 slot");
    check_sizes(part.with(FeatureType::pocket, Profile::hexagon), 22, 11 * std::sqrt(3), 20);
    check_sizes(part.with(FeatureType::pocket, Profile::rectangle), 42, 7, 20);
}

TEST_CASE("steps, right across and in a corner") {
    const Recognised part("steps");
    CHECK(part.census() == "2 step");
    const Feature& across = part.with(FeatureType::step, &Parameters::depth, 7);
    check_sizes(across, 46, 16, 7);
    CHECK(across.volume == about(46 * 16 * 7));
    CHECK(is_reached_along(across, -Vec3::UnitZ()));
    CHECK(is_reached_along(across, -Vec3::UnitX()));
    const Feature& corner = part.with(FeatureType::step, &Parameters::depth, 5);
    check_sizes(corner, 24, 18, 5);
    CHECK(corner.volume == about((24 * 18 - 16 + 4 * pi) * 5));
    CHECK(size(corner.largest_cutter) == about(8));
}

}  // namespace
}  // namespace unmill
