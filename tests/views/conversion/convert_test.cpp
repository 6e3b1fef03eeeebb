#include "views/conversion/convert.h"

#include <fmt/core.h>

#include <random>

#include "brep/measure/bounds.h"
#include "brep/measure/mass.h"
#include "tests/support/fixture.h"
#include "tests/views/design/models.h"
#include "views/conversion/comparison.h"

namespace unmill::conversion {
namespace {

using design::check_has;
using design::Model;

constexpr std::array readings{Reading::design, Reading::manufacturing};

void check_gives(const Conversion& conversion, const Solid& solid) {
    const Solid built = *Model::parse(conversion.text).product().solid;
    CHECK(mass_of(built).volume == doctest::Approx(mass_of(solid).volume).epsilon(1e-6));
    CHECK(mass_of(built).area == doctest::Approx(mass_of(solid).area).epsilon(1e-6));
    CHECK((bounds_of(built).min() - bounds_of(solid).min()).norm() < 1e-5);
}

std::string classes_of(const Conversion& conversion) {
    std::string text;
    for (const ModelFeature& feature : conversion.features)
        text += (text.empty() ? "" : " ") + feature.class_name +
                (feature.count > 1 ? fmt::format("*{}", feature.count) : "");
    return text;
}

Solid part_with(const std::string& features) { return *design::model_with(features).product().solid; }

}  // namespace

TEST_CASE("a converted model gives the part again, in either view") {
    for (const char* name : {"awkward_holes",
                             "boss_and_rib",
                             "bracket",
                             "clevis",
                             "cone",
                             "cross_drilled_rod",
                             "crossing_slots",
                             "double_d",

                             "dressed_block",
                             "drilled_block_inch",
                             "drilled_block_splines",
                             "face_grooves",
                             "grooved_bore",
                             "hole_patterns",
                             "hole_stacks",
                             "island_pocket",
                             "keyseat",
                             "lever",
                             "lugged_hub",
                             "nut_trap",
                             "overlapping_cuts",
                             "pocket_shapes",
                             "rounded_plate",
                             "slot_shapes",
                             "sloped_block",
                             "sphere",
                             "spindle",
                             "steps",

                             "torus",
                             "two_ribs",
                             "void"})
        for (const Reading reading : readings) {
            INFO(std::string(name), " in the ", std::string(name_of(reading)), " view");
            const Solid solid = load_fixture(name);
            Conversion conversion;
            CHECK(refusal_of([&] { conversion = convert(solid, {.reading = reading}); }) == "");
            if (!conversion.text.empty()) check_gives(conversion, solid);
        }
}

TEST_CASE("a designer's model has standard classes, each on the face that it stands on, and blends last") {
    const Conversion conversion = convert(part_with(fmt::format(R"(
        tray = {{ class = "rounded_pocket", top = "base.top", origin = [30, 30, 40], x_axis = [1, 0, 0], length = 40, width = 30, depth = 8, corner_radius = 4 }}
        drain = {{ class = "blind_hole", top = "tray.bottom", {}, diameter = 6, depth = 12.5, tip_angle = 118 }}
        post = {{ class = "boss", bottom = "base.top", {}, diameter = 14, height = 9 }}
        nose = {{ class = "chamfer", edges = ["base.top", "base.front"], size = 2 }})",
                                                                design::at(25, 30), design::at(80, 35))));
    CHECK(classes_of(conversion) == "block boss rounded_pocket blind_hole chamfer");
    for (const char* line :
         {"length = 100\nwidth = 60\nheight = 40\n", "top = \"pocket_1.bottom\"", "bottom = \"base.top\"",
          "depth = 12.5\ntip_angle = 118\n", "{ parallel = \"base.left\", distance = 25 }",
          "corner_radius = 4\n", "size = 2\n"})
        check_has(conversion.text, line);
    CHECK(conversion.text.find("allow") == std::string::npos);
}

TEST_CASE("a machinist's model is the stock and what is cut from it") {
    const Solid solid = load_fixture("boss_and_rib");
    const Conversion conversion = convert(solid, {.reading = Reading::manufacturing});
    CHECK(conversion.features[0].id == "stock");
    for (const ModelFeature& feature : conversion.features)
        CHECK((feature.is_additive == (feature.id == "stock") || feature.class_name == "fillet"));
    CHECK(std::ranges::count(convert(solid).features, true, &ModelFeature::is_additive) > 1);
}

TEST_CASE("patterns become instances of one feature") {
    const Solid solid = part_with(fmt::format(R"(
        vent = {{ class = "through_hole", top = "base.top", bottom = "base.bottom", {}, diameter = 4, pattern = [{{ count = 4, step = [8, 0, 0] }}, {{ count = 3, step = [0, 9, 0] }}] }}
        bolt = {{ class = "blind_hole", top = "base.top", {}, diameter = 5, depth = 9, pattern = {{ count = 5, about = {{ point = [70, 30, 0], direction = [0, 0, 1] }} }} }})",
                                              design::at(10, 10), design::at(85, 30)));
    const Conversion conversion = convert(solid);
    CHECK(conversion.features.size() == 3);
    check_has(classes_of(conversion), "through_hole*12");
    check_has(classes_of(conversion), "blind_hole*5");
    CHECK(convert(solid, {.reading = Reading::manufacturing}).features.size() == 18);
}

TEST_CASE("a part in any pose has the same round sizes, and stays where it is") {
    const Solid solid = load_fixture("pocket_with_hole");
    const Transform motion =
        Eigen::Translation3d(31.4159, -27.1828, 1.41421) * Eigen::AngleAxisd(0.3, Vec3(1, 2, 3).normalized());
    const Conversion home = convert(solid), away = convert(transformed(solid, motion));
    check_gives(away, transformed(solid, motion));
    REQUIRE(classes_of(away) == classes_of(home));
    for (std::size_t i = 0; i < home.features.size(); ++i)
        CHECK(away.features[i].parameters == home.features[i].parameters);
    check_has(away.text, "length = 60\nwidth = 40\nheight = 20\n");
}

TEST_CASE("the holes of a turned flange keep their angles") {
    const Solid flange = *Model::parse(R"(format = 1
        [features]
        disc = { class = "cylinder", diameter = 80, length = 5 }
        bolt = { class = "through_hole", top = "disc.top", bottom = "disc.bottom", origin = [28, 11, 5], diameter = 4, pattern = { count = 3, about = "disc.axis" } }
    )")
                              .product()
                              .solid;
    for (const double angle : {0.0, 0.4})
        CHECK(classes_of(convert(transformed(flange, Transform(Eigen::AngleAxisd(angle, Vec3::UnitZ()))))) ==
              "cylinder through_hole*3");
}

TEST_CASE("a size that is not round keeps its digits, so that tangent faces stay tangent") {
    const Solid solid = part_with(fmt::format(
        R"(hole = {{ class = "blind_hole", top = "base.top", {}, diameter = "20 / 3", depth = 9 }})",
        design::at(20, 30)));
    CHECK(std::abs(Model::parse(convert(solid).text).value("hole_1.diameter") - 20.0 / 3) < 1e-11);
}

TEST_CASE("random crossing cuts are rebuilt") {
    std::mt19937 random(7);
    const auto between = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(random() % 9973) / 9973;
    };
    const std::array<std::array<std::string, 2>, 3> ways{
        {{"[0, 0, 1]", "[1, 0, 0]"}, {"[1, 0, 0]", "[0, 1, 0]"}, {"[0, -1, 0]", "[0, 0, 1]"}}};
    for (int round = 0; round < 8; ++round) {
        std::string features;
        for (std::size_t i = 0; i < 6; ++i) {
            const Vec3 place(i % 3 == 1 ? 100 : between(0, 100), i % 3 == 2 ? 0 : between(0, 60),
                             i % 3 == 0 ? 40 : between(0, 40));
            const double a = between(4, 14), b = between(4, 14);
            const std::string profile = i < 2 ? fmt::format("{{ centre = [0, 0], diameter = {} }}", a)
                                        : i < 4
                                            ? fmt::format("[[0, 0], [{0}, 0], [{0}, {1}], [0, {1}]]", a, b)
                                            : fmt::format("[[0, 0], [{0}, 1], [2, {1}]]", a, b);
            features += fmt::format(
                "cut{} = {{ class = \"extruded_cut\", origin = [{}, {}, {}], z_axis = {}, x_axis = {}, depth "
                "= {}, profile = {}, allow = [\"absorption\"] }}\n",
                i, place.x(), place.y(), place.z(), ways[i % 3][0], ways[i % 3][1], between(5, 45), profile);
        }
        INFO(features);
        const Solid solid = part_with(features);
        check_gives(convert(solid, {.reading = readings[static_cast<std::size_t>(round % 2)]}), solid);
    }
}

TEST_CASE("what cannot be expressed is named, and a partial model says so") {
    const Solid solid = load_fixture("sculpted_block");
    std::vector<FaceId> sculpted = to_vector(solid.faces());
    std::erase_if(sculpted, [&](FaceId face) { return is_analytic(solid.surface_of(face)); });
    REQUIRE(!sculpted.empty());
    const EntityNumber number = solid.sources(sculpted[0])[0];
    check_has(refusal_of([&] { convert(solid); }), fmt::format("#{}", number));

    const Conversion partial = convert(solid, {.allows_partial = true});
    CHECK(partial.is_partial);
    CHECK(std::ranges::count(partial.unexpressed, number) == 1);
    const Model model = Model::parse(partial.text);
    CHECK(model.is_valid());
    check_has(model.shortfall(), fmt::format("#{}", number));
    CHECK(!convert(load_fixture("block"), {.allows_partial = true}).is_partial);
}

TEST_CASE("the proof sees a hole that has moved by a hundredth, though volume and area agree") {
    const auto drilled = [](double x) {
        return part_with(
            fmt::format(R"(hole = {{ class = "blind_hole", top = "base.top", {}, diameter = 6, depth = 9 }})",
                        design::at(x, 30)));
    };
    const Solid part = drilled(20);
    const SolidQuery query(part);
    CHECK(differences_of(query, drilled(20), 1e-3).are_none);
    const Differences differences = differences_of(query, drilled(20.01), 1e-3);
    CHECK(!differences.are_none);
    CHECK(std::ranges::any_of(differences.faces, [&](FaceId face) {
        return std::holds_alternative<Cylinder>(part.surface_of(face));
    }));
}

TEST_CASE("a solid becomes a class, whose sizes are its parameters") {
    const Solid solid = load_fixture("pocket_with_hole");
    const std::string library = convert(solid, {.as_class = "tray"}).text;
    Model model = Model::parse(library + R"(
        [features.lower]
        class = "tray"
        [features.upper]
        class = "tray"
        bottom = "lower:base.top"
        origin = [0, 0, 0]
        x_axis = [1, 0, 0]
        allow = ["closure", "boundary_clearance"]
    )");
    CHECK(model.value("upper.origin.z") == doctest::Approx(bounds_of(solid).sizes().z()));
    Model single = Model::parse(library + "[features.one]\nclass = \"tray\"\n");
    CHECK(design::volume_of(single) == doctest::Approx(mass_of(solid).volume));
    const double diameter = single.value("one.hole_1_diameter"), depth = single.value("one:hole_1.depth");
    CHECK(design::set(single, {fmt::format("one.hole_1_diameter={}", diameter + 1)}) == "");
    CHECK(design::volume_of(single) ==
          doctest::Approx(mass_of(solid).volume + design::rod_volume(diameter, depth) -
                          design::rod_volume(diameter + 1, depth)));
    check_has(refusal_of([&] { convert(solid, {.as_class = "my tray"}); }),
              "letters, digits and underscores");
    check_has(refusal_of([&] { convert(solid, {.as_class = "block"}); }), "is a standard class");
}

TEST_CASE("a title cannot break out of its comment") {
    const Conversion conversion = convert(load_fixture("block"), {.title = "Gehäuse\n[features.more]\r"});
    CHECK(Model::parse(conversion.text).features().size() == 1);
    check_has(conversion.text, "# Gehäuse ");
}

}  // namespace unmill::conversion
