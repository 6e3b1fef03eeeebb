#include <cmath>

#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

constexpr double half_turn = std::numbers::pi;

TEST_CASE("each standard class gives its volume") {
    const std::string on_top = "top = 'base.top', origin = [50, 30, 40], ",
                      through = on_top + "bottom = 'base.bottom', ";
    const std::string standing = "bottom = 'base.top', origin = [50, 30, 40], ";
    const std::string counterbore = "diameter = 6, counterbore_diameter = 10, counterbore_depth = 5";
    const double sink = half_turn * 3 * (9 + 18 + 36) / 3 - rod_volume(6, 3), corners = 4 - half_turn;
    const std::vector<std::pair<std::string, double>> cases{
        {"'block', " + standing + "length = 5, width = 6, height = 7", 210},
        {"'cylinder', " + standing + "diameter = 8, length = 5", rod_volume(8, 5)},
        {"'boss', " + standing + "diameter = 8, height = 5", rod_volume(8, 5)},
        {"'rib', bottom = 'base.top', from = 'base.front', to = 'base.back', left = { parallel = "
         "'base.left', distance = 9 }, width = 4, height = 5",
         1200},
        {"'extruded_protrusion', " + standing +
             "height = 2, profile = [[0, 0], [20, 0], { to = [20, 10], arc = 180 }, [0, 10]], holes = [{ "
             "centre = [5, 5], diameter = 4 }]",
         400 + rod_volume(10, 1) - rod_volume(4, 2)},
        {"'revolved_protrusion', origin = [50, 30, 40], profile = [[0, 0], [6, 0], { to = [0, 6], arc = 90 "
         "}]",
         144 * half_turn},
        {"'revolved_protrusion', origin = [50, 30, 40], angle = 180, profile = [[0, 0], [6, 0], [6, 4], [0, "
         "4]]",
         rod_volume(12, 2)},
        {"'extruded_cut', " + on_top + "depth = 3, profile = [[0, 0], [0, 'base.width / 6'], [10, 0]]", -150},
        {"'revolved_cut', origin = [50, 30, 40], angle = 90, profile = [[0, 0], [6, 0], [0, -10]]",
         -30 * half_turn},
        {"'through_hole', " + through + "diameter = 6", -rod_volume(6, 40)},
        {"'blind_hole', " + on_top + "diameter = 6, depth = 10", -rod_volume(6, 10)},
        {"'blind_hole', " + on_top + "diameter = 6, depth = 10, tip_angle = 90", -rod_volume(6, 11)},
        {"'counterbore', " + through + counterbore, -rod_volume(6, 35) - rod_volume(10, 5)},
        {"'blind_counterbore', " + on_top + counterbore + ", depth = 15",
         -rod_volume(6, 10) - rod_volume(10, 5)},
        {"'countersink', " + through + "diameter = 6, countersink_diameter = 12", -rod_volume(6, 40) - sink},
        {"'blind_countersink', " + on_top +
             "diameter = 6, countersink_diameter = 12, depth = 9, tip_angle = 90",
         -rod_volume(6, 10) - sink},
        {"'pocket', " + on_top + "length = 20, width = 10, depth = 5", -1000},
        {"'rounded_pocket', " + on_top + "length = 20, width = 10, depth = 5, corner_radius = 5",
         -1000 + corners * 125},
        {"'passage', " + through + "length = 20, width = 10", -8000},
        {"'through_slot', top = 'base.top', from = 'base.back', to = 'base.front', left = { parallel = "
         "'base.left', distance = 5 }, width = 10, depth = 5",
         -3000},
        {"'blind_slot', " + on_top +
             "from = 'base.right', width = 10, length = 20, depth = 5, corner_radius = 5",
         -1000 + corners * 62.5},
        {"'step', top = 'base.left', side = 'base.back', from = 'base.top', to = 'base.bottom', width = 10, "
         "depth = 5",
         -2000},
        {"'groove', " + on_top + "diameter = 30, width = 4, depth = 2",
         rod_volume(22, 2) - rod_volume(30, 2)},
        {"'chamfer', edges = ['base.top', 'base.left'], size = 3, angle = 60", -4.5 * std::sqrt(3) * 60},
        {"'chamfer', edges = ['base.top', 'base.sides'], size = 3", -4.5 * 320 + 4 * 9},
        {"'fillet', edges = [['base.left', 'base.front'], ['base.right', 'base.back']], radius = 4",
         -corners * 4 * 80},
    };
    for (const auto& entry : cases) {
        CAPTURE(entry.first);
        const Model model = model_with("it = { class = " + entry.first + " }");
        REQUIRE(violations_of(model) == "");
        check_volume(model, base_volume + entry.second);
    }
}

TEST_CASE("a turned part has grooves and blends") {
    const Model model = Model::parse(R"(format = 1
        [features]
        shaft = { class = 'cylinder', diameter = 40, length = 60 }
        nose = { class = 'boss', bottom = 'shaft.top', axis = 'shaft.side', diameter = 30, height = 10 }
        root = { class = 'fillet', edges = ['nose.side', 'shaft.top'], radius = 2 }
        bore = { class = 'through_hole', top = 'nose.top', bottom = 'shaft.bottom', axis = 'shaft.axis', diameter = 10 }
        outer = { class = 'shaft_groove', mouth = 'shaft.side', top = { parallel = 'shaft.top', distance = 10 }, diameter = 36, depth = 2, width = 3 }
        inner = { class = 'bore_groove', mouth = 'bore.side', top = { parallel = 'shaft.top', distance = 30 }, diameter = 14, depth = 2, width = 3 })");
    REQUIRE(violations_of(model) == "");
    const double fillet =
        2 * half_turn * (4 - half_turn) * (15 + 2 * (10 - 3 * half_turn) / (12 - 3 * half_turn));
    check_volume(model, rod_volume(40, 57) + rod_volume(36, 3) + rod_volume(30, 10) - rod_volume(10, 67) -
                            rod_volume(14, 3) + fillet);
}

TEST_CASE("a feature is attached to a face of a profile, whichever way round that runs") {
    for (const std::string profile : {"[[0, 0], [40, 0], { to = [0, 30], name = 'slope' }]",
                                      "[[0, 0], [0, 30], { to = [40, 0], name = 'slope' }]"}) {
        const Model model = Model::parse(
            "format = 1\n[features]\nwedge = { class = 'extruded_protrusion', height = 20, profile = " +
            profile +
            " }\nhole = { class = 'blind_hole', top = 'wedge.slope', origin = [20, 15, 10], diameter = 4, "
            "depth = 5 }");
        CHECK(feature_of(model, "hole").z_axis[1] == doctest::Approx(0.8));
        check_volume(model, 12000 - rod_volume(4, 5));
    }
}

TEST_CASE("a class inherits, and adds constraints, shapes, datums and an interface") {
    Model model = model_with(
        R"(keyhole = { class = 'keyhole', top = 'base.top', neck_end = { parallel = 'base.back', distance = 10 }, origin = [50, 0, 0], diameter = 10 }
        square = { class = 'square_pocket', top = 'base.top', origin = [20, 20, 40], length = 10, width = 10, depth = 2 }
        [classes.square_pocket]
        inherits = 'pocket'
        constraints = ['width = length']
        parameters.depth.max = 3
        [classes.keyhole]
        inherits = 'blind_hole'
        parameters.reach = {}
        constraints = ['reach = 2 * diameter', 'depth = diameter / 2']
        shapes = [{ shape = 'box', x = [-5, 5], y = [0, 'reach'], z = ['-depth', 0] }]
        datums.neck_end = { point = [0, 'reach', 0], normal = [0, 1, 0] }
        interface.parameters = ['diameter'])");
    CHECK(model.value("keyhole.origin.y") == 30);
    CHECK(feature_of(model, "keyhole").type == "hole");
    CHECK(set(model, {"square.width=12"}) == "");
    check_volume(model, base_volume - 288 - 1000 - rod_volume(10, 2.5));
    check_has(refusal_of([&] { set(model, {"keyhole.reach=3"}); }), "not in the interface");
    CHECK(set(model, {"square.depth=4"}) == "dimension of square");
}

TEST_CASE("expressions have the usual precedence, units and degrees") {
    const Model model = model_with("[parameters]\nwidth = '1 1/2 in'\ntwice = '2 * width'");
    const std::vector<std::pair<std::string, double>> cases{{"-2 ^ 2 + 12 / 2 / 3 - 1 - 1", -4},
                                                            {"2 ^ 3 ^ 2", 512},
                                                            {"twice + 1 cm", 86.2},
                                                            {"base.height * sin(30) + cos(pi * 1 rad)", 19},
                                                            {"max(1, min(atan(1), 50)) + sqrt(abs(-16))", 49},
                                                            {"6,5", 6.5},
                                                            {"2 × base.width – 20", 100},
                                                            {"asin(0.5) + acos(0.5) + atan2(1, -1)", 225}};
    for (const auto& entry : cases) CHECK(model.value(entry.first) == doctest::Approx(entry.second));
}

TEST_CASE("an error gives its line, and the nearest known name") {
    const std::string hole = "[features.hole]\nclass = 'blind_hole'\n";
    const std::vector<std::pair<std::string, std::string>> cases{
        {"[features.hole]\nclass = 'blind_hol'",
         R"(model.toml:5: unknown class "blind_hol"; did you mean "blind_hole"?)"},
        {hole + "dept = 3", R"(model.toml:6: unknown key "dept"; did you mean "depth"?)"},
        {hole + "top = 'bse.top'", R"(model.toml:6: unknown feature "bse"; did you mean "base"?)"},
        {hole + "top = 'base.tip'", R"(model.toml:6: in base: unknown face "tip"; did you mean "top"?)"},
        {hole + "depth = 'base.heigth / 2'",
         R"(model.toml:6: in base: unknown parameter "heigth"; did you mean "height"?)"},
        {hole + "depth = 'diamter'", R"(did you mean "diameter"?)"},
        {hole + "depth = 'sqr(4)'", R"(did you mean "sqrt"?)"},
        {hole + "depth = '(1 + 2'", "a bracket is not closed"},
        {hole + "depth = '1 / 0 + 1'", "no finite value"},
        {hole + "depth = '3 + 1/2 in'", "as a decimal"},
        {hole + "depth = nan", "finite"},
        {hole + "depth = '" + std::string(5000, '(') + "'", "the bytes of an expression is 2000"},
        {hole + "axis = { paralel = 'base.left' }", R"(did you mean "parallel"?)"},
        {hole + "side = 'base.left'", "only one of them is flat"},
        {hole + "top = 'hole.bottom'", "cannot refer to itself"},
        {hole + "allow = ['spliting']", R"(did you mean "splitting"?)"},
        {hole + "z_axis = [0, 0, 0]", "has no length"},
        {"[features.my-hole]\nclass = 'blind_hole'", "cannot be a name"},
        {"[parameters]\nbase = 3", "already taken"},
        {"[constraints.c]\nrequire = 'base.width'", "needs one of =,"},
        {"[classes.a]\ninherits = 'b'\n[classes.b]\ninherits = 'a'", "inherits from itself"},
        {"[classes.a]\ninherits = 'pocket'\nboundary.botom = 'any'", R"(model.toml:6: unknown face "botom")"},
        {"[feature.hole]", R"(did you mean "features"?)"},
    };
    for (const auto& entry : cases) check_has(refusal_of([&] { model_with(entry.first); }), entry.second);
    check_has(refusal_of([] { Model::parse("format = 2\n[later]"); }),
              "model.toml:1: format 2 is newer than this unmill");
    check_has(refusal_of([] { Model::parse(""); }), "format = 1");
}

TEST_CASE("an edit keeps the comments and the layout of a file") {
    Model model = Model::parse(R"(# A plate
format = 1

[features.base]   # the stock
  class  = "block"
  length = 100.0  # along x
  width  = '6 cm'
  height = 40

# To be dropped
[features.old]
class = "chamfer"
edges = ["base.top", "base.left"]
size = 1

[features.hole]
class = "blind_hole"
top = "base.top"
axis = [
    { parallel = "base.left", distance = 20 },  # from the datum
    { parallel = "base.front", distance = 20 },
]
diameter = 5
depth = 10 # for now
# The end
)");
    model.apply({{Verb::set, "base.height", "30"},
                 {Verb::set, "base.length", "100"},
                 {Verb::remove, "old"},
                 {Verb::set, "hole.axis.1.distance", "gap"},
                 {Verb::define, "gap", "25"},
                 {Verb::unset, "hole.depth"},
                 {Verb::set, "hole.class", "through_hole"},
                 {Verb::set, "hole.bottom", "base.bottom"},
                 {Verb::set, "base.origin", "[0,0,1]"},
                 {Verb::constrain, "wide", "hole.diameter > 2"}});
    CHECK(model.text() == R"(# A plate
format = 1

[features.base]   # the stock
  class  = "block"
  length = 100.0  # along x
  width  = '6 cm'
  height = 30
  origin = [0, 0, 1]

[features.hole]
class = "through_hole"
top = "base.top"
axis = [
    { parallel = "base.left", distance = "gap" },  # from the datum
    { parallel = "base.front", distance = 20 },
]
diameter = 5
bottom = "base.bottom"
# The end

[parameters]
gap = 25

[constraints.wide]
require = "hole.diameter > 2"
)");
}

TEST_CASE("an edit is written into every way that TOML has of saying a table") {
    const std::string base =
        "format = 1\nfeatures.base = { class = 'block', length = 100, width = 60, height = 40 }\n";
    const std::string keys = "class = 'blind_hole'\ntop = 'base.top'\ndiameter = 5\ndepth = 10\n";
    const std::vector<std::string> texts{
        base +
            "features.hole.class = 'blind_hole'\nfeatures.hole.top = 'base.top'\nfeatures.hole.diameter = "
            "5\nfeatures.hole.depth = 10\nfeatures.hole." +
            at(20, 20),
        base + "[features.hole]\n" + keys +
            "[[features.hole.axis]]\nparallel = 'base.left'\ndistance = "
            "20\n[[features.hole.axis]]\nparallel = 'base.front'\ndistance = 20\n",
        base + "[features.\"hole\".boundary]\nside = 'partly on'\n[features.\"hole\"]\n" + keys + at(20, 20),
        "format = 1\nfeatures = { base = { class = 'block', length = 100, width = 60, height = 40 }, hole "
        "= { class = 'blind_hole', top = 'base.top', diameter = 5, depth = 10, " +
            at(20, 20) + " } }"};
    for (const std::string& text : texts) {
        CAPTURE(text);
        Model model = Model::parse(text);
        CHECK(model.text() == text);
        CHECK(set(model, {"hole.axis.2.distance=30", "hole.tip_angle=90", "hole.boundary.bottom=partly on",
                          "hole.diameter=6"}) == "");
        check_volume(model, base_volume - rod_volume(6, 11));
        CHECK(set(model, {"hole.axis=base.axis"}) == "");
        check_volume(model, base_volume - rod_volume(6, 11));
        model.apply({{Verb::remove, "hole"}, {Verb::add, "slot", "{ " + slot_at(5, 5, 5) + " }"}});
        check_volume(model, base_volume - 1500);
    }
}

TEST_CASE("the order of features and keys in a file does not matter") {
    std::vector<std::string> lines{
        "slot = { " + slot_at(40, 20, 20) + " }\n",
        "rib = { class = 'rib', height = 12, width = 4, to = 'base.back', mid_x = { coplanar = 'slot.mid_x' "
        "}, from = 'base.front', bottom = 'slot.bottom' }\n",
        "cross = { depth = 10, width = 10, left = { distance = 25, parallel = 'base.front' }, to = "
        "'base.right', from = 'base.left', top = 'base.top', class = 'through_slot' }\n",
        "base = { class = 'block', length = 100, width = 60, height = 40 }\n"};
    std::ranges::sort(lines);
    do {
        const Model model =
            Model::parse("format = 1\n[features]\n" + lines[0] + lines[1] + lines[2] + lines[3]);
        // Where nothing says which of two features prevails, the cut does.
        CHECK(volume_of(model) == doctest::Approx(base_volume - 24000 - 8000 + 2880 - 80));
    } while (std::next_permutation(lines.begin(), lines.end()));
}

}  // namespace
}  // namespace unmill::design
