#include <cmath>
#include <random>

#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

/// A window from front to back, between the heights 20 and 30, leaves two decks.
constexpr const char* window =
    "window = { class = 'passage', top = 'base.front', bottom = 'base.back', origin = [50, 0, 25], "
    "x_axis = [1, 0, 0], length = 40, width = 10 }\n";
constexpr double windowed = base_volume - 24000;

std::string hole_with(const std::string& extent, double x = 50) {
    return "hole = { class = 'through_hole', top = 'base.top', diameter = 8, " + at(x, 30) +
           ", extent = " + extent + " }\n";
}

bool was_evaluated(const Model& model, const std::string& id) {
    return std::ranges::count(model.outcome().evaluated, id) > 0;
}

TEST_CASE("through next ends at the first face on its way, and follows the part") {
    Model model = model_with(window + hole_with("'through next'"));
    REQUIRE(violations_of(model) == "");
    check_volume(model, windowed - rod_volume(8, 10));
    CHECK(model.value("hole.depth") == 10);

    CHECK(set(model, {"window.origin.z=15"}) == "");
    CHECK(model.value("hole.depth") == 20);
    check_volume(model, windowed - rod_volume(8, 20));

    model.apply({{Verb::remove, "window"}});
    check_volume(model, base_volume - rod_volume(8, 40));
    model.undo();
    CHECK(model.value("hole.depth") == 20);
    check_volume(model, windowed - rod_volume(8, 20));

    model.apply(
        {{Verb::add, "far",
          "{ class = 'blind_hole', top = 'base.top', diameter = 4, depth = 5, " + at(10, 10) + " }"}});
    CHECK(!was_evaluated(model, "hole"));
    CHECK(model.text().find("depth = 20") == std::string::npos);
}

TEST_CASE("through all goes on to the last face, even of what is added later") {
    Model model = model_with(window + hole_with("'through all'"));
    check_volume(model, windowed - rod_volume(8, 30));
    model.apply(
        {{Verb::add, "foot",
          "{ class = 'boss', bottom = 'base.bottom', diameter = 20, height = 7, " + at(50, 30) + " }"}});
    REQUIRE(violations_of(model) == "");
    CHECK(model.value("hole.depth") == 47);
    check_volume(model, windowed + rod_volume(20, 7) - rod_volume(8, 37));
    CHECK(set(model, {"foot.axis.1.distance=20"}) == "");
    CHECK(model.value("hole.depth") == 40);
}

TEST_CASE("what depends on an extent follows it") {
    Model model = model_with(
        window + hole_with("'through next'") +
        "twin = { class = 'blind_hole', top = 'base.top', diameter = 4, depth = 'hole.depth', " + at(10, 10) +
        " }\n"
        "edge = { class = 'chamfer', edges = ['hole.side', 'window.back'], size = 1 }");
    const double chamfer = pi * (4 + 1.0 / 3);
    REQUIRE(violations_of(model) == "");
    check_volume(model, windowed - rod_volume(8, 10) - rod_volume(4, 10) - chamfer);
    CHECK(set(model, {"window.origin.z=15"}) == "");
    check_volume(model, windowed - rod_volume(8, 20) - rod_volume(4, 20) - chamfer);
}

TEST_CASE("a counterbore's limits are held against the depth that its extent gives") {
    Model model = model_with(
        "hole = { class = 'counterbore', top = 'base.top', diameter = 8, counterbore_diameter = 14, "
        "counterbore_depth = 25, extent = 'through all', " +
        at(50, 30) + " }");
    REQUIRE(violations_of(model) == "");
    check_volume(model, base_volume - rod_volume(8, 15) - rod_volume(14, 25));
    CHECK(set(model, {"base.height=20"}) == "dimension of hole");
    model.undo();
    model.apply({{Verb::constrain, "deep", "hole.depth = 33"}});
    CHECK(violations_of(model) == "overconstrained of hole");
}

/// Of a square prism of side 6 between a plane through the axis of a cylinder and that cylinder.
double up_to_cylinder(double radius) {
    return 6 * (3 * std::sqrt(radius * radius - 9) + radius * radius * std::asin(3 / radius));
}

TEST_CASE("an extent runs from one curved face to another") {
    const std::string square =
        "profile = [[-3, -3], [3, -3], [3, 3], [-3, 3]], origin = [25, 30, 20], z_axis = [-1, 0, 0]";
    const std::string bores =
        "a = { class = 'through_hole', top = 'base.top', bottom = 'base.bottom', diameter = 20, " +
        at(25, 30) +
        " }\n"
        "b = { class = 'through_hole', top = 'base.top', bottom = 'base.bottom', diameter = 16, " +
        at(75, 30) + " }\n";
    const auto expected = [](double second) {
        return base_volume - rod_volume(20, 40) - rod_volume(second, 40) - 36 * 50 + up_to_cylinder(10) +
               up_to_cylinder(second / 2);
    };
    const std::string start = bores + "link = { class = 'extruded_cut', " + square + ", extent = ";
    for (const char* extent : {"{ from = 'a.side', to = 'b.side' }",
                               "{ from = 'a.side', to = 'through next' }", "'through next'"}) {
        Model model = model_with(start + extent + " }");
        REQUIRE(violations_of(model) == "");
        check_volume(model, expected(16));
        CHECK(set(model, {"b.diameter=30"}) == "");
        check_volume(model, expected(30));
        CHECK(model.value("link.depth") == doctest::Approx(50 - std::sqrt(15 * 15 - 9)));
    }
    // The face that it starts from may be behind its own, and the one that it ends at must stop all of it.
    Model model = model_with(bores + "link = { class = 'extruded_cut', " + square +
                             ", extent = { from = 'a.side', to = 'b.side' } }");
    CHECK(set(model, {"link.origin.x=45"}) == "");
    check_volume(model, expected(16));
    CHECK(set(model, {"b.diameter=4"}) == "dimension of link");
    check_has(model.outcome().violations[0].message, "b.side does not cross its whole profile");
}

TEST_CASE("a round hole ends in a bore, or at a slanted plane") {
    const std::string bore =
        "bore = { class = 'through_hole', top = 'base.front', bottom = 'base.back', diameter = 16, origin = "
        "[50, 0, 20] }\n";
    const double flat =
        volume_of(model_with(bore + "hole = { class = 'extruded_cut', top = 'base.top', depth = 20, origin = "
                                    "[50, 30, 40], profile = { centre = [0, 0], diameter = 8 } }"));
    check_volume(model_with(bore + hole_with("'through next'")), flat);
    check_volume(model_with(bore + hole_with("{ to = 'bore.side' }")), flat);
    check_volume(model_with(bore + hole_with("'through all'")), 2 * flat - base_volume + rod_volume(16, 60));

    const Model model = model_with(
        "ramp = { class = 'extruded_cut', top = 'base.front', bottom = 'base.back', origin = [0, 0, 0], "
        "profile = [[0, 0], [100, 0], { to = [0, 20], name = 'slope' }] }\n" +
        hole_with("{ to = 'ramp.slope' }"));
    check_volume(model, base_volume - 60000 - rod_volume(8, 30));
}

TEST_CASE("a protrusion fills the air up to the next face") {
    Model model =
        model_with(std::string(window) +
                   "post = { class = 'extruded_protrusion', bottom = 'window.front', origin = [50, 30, 20], "
                   "profile = { centre = [0, 0], diameter = 6 }, extent = 'through next' }");
    check_volume(model, windowed + rod_volume(6, 10));
    CHECK(set(model, {"window.width=20"}) == "");
    check_volume(model, base_volume - 48000 + rod_volume(6, 20));
    CHECK(set(model, {"post.origin.y=0"}) == "dimension of post");
    check_has(model.outcome().violations[0].message, "no next face");
}

TEST_CASE("each instance of a pattern has its own extent") {
    Model model =
        model_with(window + hole_with("'through next', pattern = { count = 2, step = [35, 0, 0] }"));
    check_volume(model, windowed - rod_volume(8, 50));
    CHECK(set(model, {"window.length=90"}) == "");
    check_volume(model, base_volume - 54000 - rod_volume(8, 20));
}

TEST_CASE("a class that inherits a compound may turn a member's blind extent into another") {
    const std::string classes = R"(
        [classes.port]
        datums.seat = { point = [0, 0, 0], normal = [0, 0, 1] }
        interface = { attach = ['seat'], round = true }
        features.bore = { class = 'extruded_cut', origin = [0, 0, 0], profile = { centre = [0, 0], diameter = 8 }, depth = 4 }
        [classes.open_port]
        inherits = 'port'
        features.bore = { unset = ['depth'], extent = 'through next' })";
    Model model = model_with(std::string(window) + "port = { class = 'port', seat = 'base.top', " +
                             at(50, 30) + " }" + classes);
    check_volume(model, windowed - rod_volume(8, 4));
    CHECK(set(model, {"port.class=open_port"}) == "");
    check_volume(model, windowed - rod_volume(8, 10));
}

TEST_CASE("whatever the edits that led to it, a model with extents is what its text gives") {
    Model model = model_with(
        window + hole_with("'through next'") +
        "all = { class = 'through_hole', top = 'base.left', origin = [0, 20, 12], diameter = 5, extent = "
        "'through all' }\n"
        "slant = { class = 'extruded_cut', origin = [20, 45, 50], z_axis = [-1, 0.2, 2], profile = { centre "
        "= [0, 0], diameter = 5 }, extent = 'through next' }\n"
        "foot = { class = 'boss', bottom = 'base.bottom', origin = [50, 30, 0], diameter = 24, height = 6 }\n"
        "mark = { class = 'extruded_cut', top = 'base.top', origin = [70, 15, 40], profile = { centre = [0, "
        "0], diameter = 6 }, depth = 14, boundary.bottom = 'conditional if on boundary' }");
    const std::vector<std::pair<std::string, int>> keys{
        {"window.origin.x", 25}, {"window.origin.z", 8}, {"window.length", 10},  {"hole.axis.1.distance", 30},
        {"foot.origin.x", 30},   {"all.origin.z", 8},    {"slant.origin.x", 10}, {"mark.depth", 10}};
    std::mt19937 random(8);
    int valid = 0;
    for (int step = 0; step < 40; ++step) {
        const auto& [key, least] = keys[random() % keys.size()];
        if (set(model, {key + "=" + std::to_string(least + static_cast<int>(random() % 25) + 0.37)})
                .empty()) {
            check_volume(model, volume_of(model));
            ++valid;
        } else {
            model.undo();
        }
    }
    CHECK(valid > 20);
}

TEST_CASE("an extent that is wrongly written is refused") {
    const auto fault = [](const std::string& features) { return refusal_of([&] { model_with(features); }); };
    check_has(fault(hole_with("'thru all'")), "model.toml:4: unknown extent \"thru all\"");
    check_has(fault(hole_with("'through all', depth = 5")), "decides its depth");
    check_has(fault(hole_with("{ to = 'base.botom' }")), "unknown face");
    check_has(
        fault(
            "ring = { class = 'revolved_cut', profile = [[1, 0], [2, 0], [2, 1]], extent = 'through all' }"),
        "takes no extent");
    check_has(model_with(hole_with("{ to = 'base.left' }")).outcome().violations.at(0).message,
              "parallel to base.left");
}

}  // namespace
}  // namespace unmill::design
