#include <cmath>

#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

/// Of a frustum with square ends of these sides.
double frustum_volume(double first, double second, double height) {
    return height * (first * first + first * second + second * second) / 3;
}

TEST_CASE("a draft leans the walls in, away from the attached face") {
    const std::string square =
        "origin = [50, 30, 40], profile = [[-10, -10], [10, -10], [10, 10], [-10, 10]]";
    const double side = 20 - 2 * 8 * std::tan(pi / 18);
    Model model = model_with("cut = { class = 'extruded_cut', top = 'base.top', depth = 8, " + square + " }");
    check_volume(model, base_volume - 3200);
    CHECK(set(model, {"cut.draft=10"}) == "");
    check_volume(model, base_volume - frustum_volume(20, side, 8));
    CHECK(std::ranges::count(model.product().face_names, std::vector<std::string>{"cut.side2"}) == 1);
    CHECK(set(model, {"cut.draft=60"}) == "dimension of cut");

    // A hole in a leaning wall is square to it.
    model = model_with(
        "pad = { class = 'extruded_protrusion', bottom = 'base.top', height = 8, draft = 10, " + square +
        " }\n"
        "hole = { class = 'blind_hole', top = 'pad.side3', origin = [59, 30, 44], diameter = 2, "
        "depth = 3 }");
    check_volume(model, base_volume + frustum_volume(20, side, 8) - rod_volume(2, 3));
}

/// An extruded protrusion 1 high, so that its volume is the area of its profile.
Model sheet_of(const std::string& keys) {
    return Model::parse("format = 1\n[features.plate]\nclass = 'extruded_protrusion'\nheight = 1\n" + keys);
}

constexpr const char* obround = R"(profile = [
    { to = [0, 0], name = 'tail', near_arc = 150, radius = 5, tangent = ['back', 'front'] },
    { near = [25, 3], name = 'front', horizontal = true, length = 30 },
    { near = [33, 12], name = 'nose', near_arc = 200, tangent = ['front', 'back'] },
    { near = [-2, 9], name = 'back', parallel = 'front' },
]
)";

TEST_CASE("a sketch's constraints fix its rough corners and arcs") {
    Model model = sheet_of(obround);
    CHECK(violations_of(model) == "");
    check_volume(model, 300 + 25 * pi);
    CHECK(model.value("plate.profile.3.y") == doctest::Approx(10));
    CHECK(set(model, {"plate.profile.2.length=400", "plate.profile.1.radius=12"}) == "");
    check_volume(model, 400 * 24 + 144 * pi);
}

TEST_CASE("each constraint of a sketch decides what it says") {
    const double root = std::sqrt(3.0);
    const std::vector<std::pair<std::string, double>> cases{
        {"[[0, 0], { near = [9, 1], angle = 0, length = 10, name = 'a' }, "
         "{ near = [4, 7], intersecting = 'a', angle = 60, equal = 'a' }]",
         25 * root},
        {"[{ to = [0, 0], vertical = true }, { near = [9, 1], x = 10, y = 0, name = 'a' }, "
         "{ near = [11, 5], perpendicular = 'a' }, { near = [1, 6], parallel = 'a', distance = 7 }]",
         70},
        {"[[0, 0], { to = [4, 0], name = 'a' }, [4, 2], [6, 2], { near = [6, 1], vertical = true }, "
         "{ near = [9, 1], collinear = 'a', length = 4 }, [10, 5], [0, 5]]",
         46},
        {"[[0, 0], [10, 0], { near = [1, 9], near_arc = 80, centre = [0, 0], length = '5 * pi' }]", 25 * pi},
        {"[{ to = [0, 0], name = 'left' }, { to = [20, 0], name = 'front' }, [20, 20], [0, 20]]\n"
         "holes = [{ near = [8, 7], diameter = 4, x = 9, y = 10, name = 'eye' }]",
         400 - 4 * pi},
        {"{ centre = [3, 4], diameter = 20, name = 'rim' }\n"
         "holes = [{ near = [9, 4], diameter = 16, concentric = 'rim' }]",
         36 * pi},
    };
    for (const auto& [profile, area] : cases) {
        const Model model = sheet_of("profile = " + profile);
        const doctest::String shown = profile.c_str();
        REQUIRE_MESSAGE(violations_of(model) == "", shown);
        check_volume(model, area);
    }

    // A line and a circle are tangent though they do not meet, and so are two circles.
    const Model model = sheet_of(
        "profile = [[-30, -30], [30, -30], [30, 0], { to = [20, 0], name = 'ledge' }, [20, 30], [-30, 30]]\n"
        "holes = [{ near = [1, 5], diameter = 8, x = 0, tangent = 'ledge' }]");
    CHECK(model.value("plate.holes.1.y") == doctest::Approx(4));
    const Model pair = sheet_of(
        "profile = [[-30, -30], [30, -30], { to = [30, 30], arc = 180, name = 'nose' }, [-30, 30]]\n"
        "holes = [{ near = [-2, 1], diameter = 8, y = 0, tangent = 'nose' }]");
    CHECK(pair.value("plate.holes.1.x") == doctest::Approx(-4));
}

TEST_CASE("a sketch is solved with the rest of the model") {
    // The class's width is not given: a wall of the sketch is placed, and the width follows.
    Model model = model_with(R"(
        wedge = { class = 'wedge', top = 'base.top', foot = { parallel = 'base.front', distance = 10 }, back = { parallel = 'base.left', distance = 10 }, depth = 5 }
        [constraints.same]
        require = 'wedge.width = base.height / 2'
        [classes.wedge]
        inherits = 'cut'
        parameters = { width = { default = 10 }, depth = { default = 1 } }
        interface.attach = ['top']
        [[classes.wedge.shapes]]
        shape = 'extrusion'
        z = ['-depth', 0]
        profile = [
            { to = [0, 0], name = 'back', vertical = true },
            { near = [10, 0], name = 'foot', horizontal = true, length = 'width' },
            { near = [0, 10], intersecting = 'foot', angle = 45 },
        ])");
    REQUIRE(violations_of(model) == "");
    check_volume(model, base_volume - 5 * 200);
    CHECK(set(model, {"base.height=60"}) == "");
    check_volume(model, 360000 - 5 * 450);
}

TEST_CASE("two shapes of a class share the sketch that a feature gives") {
    const Model model = Model::parse(std::string(R"(format = 1
        [classes.stack]
        inherits = 'extruded_protrusion'
        shapes = [{ shape = 'extrusion', z = [-2, 0] }]
        [features.plate]
        class = 'stack'
        height = 1
    )") + obround);
    check_volume(model, 3 * (300 + 25 * pi));
}

TEST_CASE("the instances of a sketched feature have its solved walls") {
    const Model model = model_with(R"(
        hole = { class = 'blind_hole', top = 'pad:2.end', origin = [0, 15, 43], diameter = 2, depth = 4 }
        [features.pad]
        class = 'extruded_protrusion'
        origin = [10, 10, 'base.height']
        height = 6
        pattern = { count = 2, step = [40, 0, 0] }
        profile = [[0, 0], { near = [9, 1], horizontal = true, length = 20 }, { near = [9, 9], name = 'end', vertical = true, length = 10 }, [0, 10]])");
    check_volume(model, base_volume + 2400 - rod_volume(2, 4));
    CHECK(feature_of(model, "hole").origin[0] == doctest::Approx(70));
}

TEST_CASE("a sketch with too few constraints, or too many, says which") {
    Model model = sheet_of(obround);
    model.apply({{Verb::unset, "plate.profile.2.length"}});
    CHECK(violations_of(model) == "underconstrained of plate");
    check_hints(model);
    model.undo();
    CHECK(set(model, {"plate.profile.3.radius=7"}) == "overconstrained of plate");
    check_has(model.outcome().violations[0].message, "plate.profile.3.radius = 7");
    take_hint(model, "unset plate.profile.3.radius");
    CHECK(model.is_valid());

    const auto fault = [](const std::string& last) {
        return refusal_of(
            [&] { sheet_of("profile = [[0, 0], { to = [9, 0], name = 'foot' },\n" + last + "]"); });
    };
    check_has(fault("{ near = [0, 9], parallel = 'fot' }"), "model.toml:6: unknown stroke \"fot\"");
    check_has(fault("{ near = [0, 9], radius = 3 }"), "radius is only for arcs");
    check_has(fault("{ near = [0, 9], to = [0, 9] }"), "either to or near");
    check_has(fault("{ near = [0, 9], distance = 3 }"), "distance needs parallel");
}

Model pipe_along(const std::string& path, const std::string& profile = "{ centre = [0, 0], diameter = 4 }") {
    return Model::parse("format = 1\n[features.pipe]\nclass = 'swept_protrusion'\nprofile = " + profile +
                        "\npath = " + path);
}

TEST_CASE("a profile is swept along lines, bends, arcs and mitres") {
    const std::vector<std::pair<std::string, double>> paths{
        {"[[0, 0, 0], [0, 0, -20]]", 20},
        {"[[0, 0, 0], { to = [0, 0, 20], bend = 5 }, { to = [30, 0, 20], bend = 8 }, [30, 25, 20]]",
         75 - 26 + 6.5 * pi},
        {"[[0, 0, 0], [20, 0, 0], { to = [20, 20, 0], through = [30, 10, 0] }, [5, 20, 0]]", 35 + 10 * pi},
        {"[[0, 0, 0], [20, 0, 0], [20, 30, 0], [20, 42, 16]]", 70},
        {"[[0, 0, 0], { to = [0, 10, 0], bend = 10 }, { to = [20, 10, 0], bend = 10 }, [20, 0, 0]]", 10 * pi},
        {"[[0, 0, 0], [20, 0, 0], [20, 20, 0], [0, 20, 0], [0, 0, 0]]", 80},
    };
    for (const auto& [path, length] : paths) {
        const doctest::String shown = path.c_str();
        CAPTURE(shown);
        check_volume(pipe_along(path), rod_volume(4, length));
        check_volume(pipe_along(path, "[[-2, -1], [2, -1], [2, 1], [-2, 1]]"), 8 * length);
    }
    const auto fault = [](const std::string& path) {
        return pipe_along(path).outcome().violations.at(0).message;
    };
    check_has(fault("[[0, 0, 0], { to = [9, 0, 0], bend = 1 }, [9, 9, 0]]"), "too tight");
    check_has(fault("[[0, 0, 0], { to = [9, 0, 0], bend = 10 }, [9, 20, 0]]"), "too short");
    check_has(fault("[[0, 0, 0], [9, 0, 0], { to = [9, 9, 0], through = [11, 5, 0] }]"),
              "kink beside an arc");
    check_has(fault("[[0, 0, 0], [9, 0, 0], [3, 0, 0]]"), "turns right back");
}

TEST_CASE("a swept profile stands upright, with its x to the right, and its faces keep their names") {
    // The groove runs anticlockwise, so it lies outside its path.
    Model model = model_with(R"(
        [features.seal]
        class = 'swept_cut'
        origin = [20, 15, 'base.height']
        profile = [[0, 0], [0, -2], { to = [3, -2], name = 'floor' }, [3, 0]]
        path = [[0, 0, 0], { to = [60, 0, 0], bend = 5 }, { to = [60, 30, 0], bend = 5 }, { to = [0, 30, 0], bend = 5 }, { to = [0, 0, 0], bend = 5 }])");
    check_volume(model, base_volume - 6 * (140 + 2 * pi * 6.5));
    CHECK(std::ranges::count(model.product().face_names, std::vector<std::string>{"seal.floor"}) == 1);

    model = model_with(R"(
        duct = { class = 'swept_cut', start = 'base.top', origin = [30, 30, 0], profile = { centre = [0, 0], diameter = 6 }, path = [[0, 0, 0], { to = [0, 0, -20], bend = 10 }, [70, 0, -20]] }
        port = { class = 'blind_hole', top = 'base.right', axis = 'duct.end_axis', diameter = 10, depth = 5, boundary.bottom = 'partly on' })");
    check_volume(model, base_volume - rod_volume(6, 65 + 5 * pi) - rod_volume(10, 5));
}

TEST_CASE("a class rounds and chamfers the edges of its own shapes") {
    const std::string tub = R"(
        tub = { class = 'tub', top = 'base.top', origin = [50, 30, 0], diameter = 20, depth = 10 }
        [classes.tub]
        inherits = 'cut'
        parameters = { diameter = {}, depth = {}, radius = { default = 3 } }
        interface.attach = ['top']
        boundary.round = 'must be boundary'
        shapes = [
            { shape = 'cylinder', diameter = 'diameter', z = ['-depth', 0] },
            { shape = 'cylinder', diameter = 'diameter + 10', z = [-4, 0], names = { side = 'wide', bottom = 'ledge' } },
            { shape = 'fillet', radius = 'radius', edges = ['bottom', 'side'], name = 'round' },
            { shape = 'chamfer', size = 1, edges = ['ledge', 'side'] },
        ])";
    Model model = model_with(tub);
    const double spandrel = 9 * (1 - pi / 4), centroid = 3 * (10 - 3 * pi) / (12 - 3 * pi);
    check_volume(model, base_volume - rod_volume(20, 6) - rod_volume(30, 4) +
                            2 * pi * (10 - centroid) * spandrel - pi * (10 + 1.0 / 3));
    CHECK(std::ranges::count(model.product().face_names, std::vector<std::string>{"tub.chamfer"}) == 1);
    CHECK(set(model, {"tub.radius=12"}) == "dimension of tub");
}

}  // namespace
}  // namespace unmill::design
