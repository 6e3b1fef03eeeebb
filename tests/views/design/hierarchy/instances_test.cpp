#include <cmath>

#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

using Names = std::vector<std::string>;

/// A hole of diameter 4 and depth 10 in the top of `base`, with more keys.
std::string hole_with(const std::string& keys, double x = 10, double y = 10) {
    return "hole = { class = 'blind_hole', top = 'base.top', diameter = 4, depth = 10, " + at(x, y) + ", " +
           keys + " }\n";
}

constexpr double hole_volume = rod_volume(4, 10);

void check_origin(const Model& model, const std::string& id, const std::array<double, 3>& expected) {
    for (std::size_t i = 0; i < expected.size(); ++i)
        CHECK(feature_of(model, id).origin[i] == doctest::Approx(expected[i]));
}

TEST_CASE("A pattern is a row, a grid, a circle or an arc of instances") {
    const Model row = model_with(hole_with("pattern = { count = 8, step = [10, 0, 0] }"));
    check_volume(row, base_volume - 8 * hole_volume);
    check_origin(row, "hole:8", {80, 10, 40});
    CHECK(feature_of(row, "hole:8").copy_of == "hole");

    const Model grid = model_with(hole_with(
        "pattern = [{ count = 4, step = [10, 0, 0] }, { count = 3, step = [0, 'base.width / 4', 0] }]"));
    check_volume(grid, base_volume - 12 * hole_volume);
    check_origin(grid, "hole:6", {20, 25, 40});

    const Model circle = model_with(hole_with("pattern = { count = 6, about = 'base.axis' }", 70, 30));
    check_volume(circle, base_volume - 6 * hole_volume);
    check_origin(circle, "hole:2", {60, 30 + std::sqrt(300), 40});

    const Model arc = model_with(hole_with(
        "pattern = { count = 3, angle = 90, about = { point = [50, 30, 0], direction = [0, 0, -1] } }", 70,
        30));
    check_origin(arc, "hole:2", {50, 10, 40});
    check_origin(arc, "hole:3", {30, 30, 40});
}

TEST_CASE("An instance may have a pose and a name of its own, and others attach to its faces") {
    Model model = model_with(hole_with("instances = [{ origin = [30, 30, 40] }, { name = 'lying', origin = "
                                       "[100, 30, 20], z_axis = [1, 0, 0] }]") +
                             "pilot = { class = 'blind_hole', top = 'hole:lying.bottom', axis = "
                             "'hole:lying.axis', diameter = 2, depth = 5 }");
    CHECK(violations_of(model) == "topologic of hole");
    CHECK(model.outcome().violations.front().member == "hole:lying");
    CHECK(set(model, {"hole.boundary.bottom=partly on"}).empty());
    check_volume(model, base_volume - 3 * hole_volume - rod_volume(2, 5));
    check_origin(model, "pilot", {90, 30, 20});
    CHECK(set(model, {"hole.depth=15"}).empty());
    check_origin(model, "pilot", {85, 30, 20});
    CHECK(model.value("hole:2.depth + hole:2.origin.x") == 45);
}

TEST_CASE("Any shape is mirrored, also one that is turned or is a blend") {
    Model model = model_with(
        "vee = { class = 'revolved_cut', profile = [[4, -6], [12, -2], [12, 0], [4, 0]], angle = 100, "
        "origin = [20, 15, 40], pattern = [{ mirror = 'base.mid_x' }, { mirror = 'base.mid_y' }] }\n"
        "edge = { class = 'fillet', edges = ['base.left', 'base.front'], radius = 3, pattern = { mirror = "
        "'base.mid_x' } }");
    const double vee = 100.0 / 360 * 2 * std::numbers::pi * (16 * 8 + 16 * (4 + 8.0 / 3));
    check_volume(model, base_volume - 4 * vee - 2 * 40 * (9 - rod_volume(6, 1) / 4));
    check_origin(model, "vee:4", {80, 45, 40});
    CHECK(feature_of(model, "vee:2").is_mirrored);
    CHECK(!feature_of(model, "vee:4").is_mirrored);
    // The mirror image fills just what the original would, were it cut there.
    model.apply({{Verb::add, "probe",
                  "{ class = 'revolved_cut', profile = [[4, -6], [12, -2], [12, 0], [4, 0]], angle = 100, "
                  "origin = [80, 15, 40], x_axis = [0.17364817766693041, 0.984807753012208, 0] }"}});
    CHECK(violations_of(model) == "absorption of probe, absorption of vee");
}

TEST_CASE("A change of the master reaches every instance, and nothing else is evaluated") {
    Model model = model_with(hole_with("pattern = { count = 3, step = [10, 0, 0] }") + "slot = { " +
                             slot_at(70, 10, 5) + " }");
    CHECK(set(model, {"hole.diameter=6"}).empty());
    CHECK(model.outcome().evaluated == Names{"hole", "hole:2", "hole:3"});
    check_volume(model, base_volume - 3 * rod_volume(6, 10) - 3000);
    CHECK(set(model, {"slot.depth=6"}).empty());
    CHECK(model.outcome().evaluated == Names{"slot"});
    check_has(refusal_of([&] { set(model, {"hole:2.depth=3"}); }), "hole:2 is an instance of hole");
    model.apply({{Verb::remove, "hole"}});
    CHECK(model.features().size() == 2);
    model.undo();
    check_volume(model, base_volume - 3 * rod_volume(6, 10) - 3600);
}

TEST_CASE("Each instance is checked, and the hints change the master") {
    Model model = model_with(hole_with("pattern = { count = 5, step = [20, 0, 0] }"));
    CHECK(set(model, {"hole.pattern.count=6"}) == "absorption of hole");
    CHECK(model.outcome().violations.front().member == "hole:6");
    check_hints(model);
    take_hint(model, "set hole.pattern.count to 5");
    check_volume(model, base_volume - 5 * hole_volume);
}

TEST_CASE("An instance has its master's precedence") {
    const Model model =
        model_with("slot = { " + slot_at(10, 20, 10) + ", pattern = { count = 2, step = [40, 0, 0] } }\n" +
                   "pin = { class = 'boss', bottom = 'slot.bottom', axis = 'slot.axis', diameter = 4, "
                   "height = 10, pattern = { count = 2, step = [40, 0, 0] } }");
    check_volume(model, base_volume - 24000 + 2 * hole_volume);
}

TEST_CASE("A count may follow the solution, and a lost instance is a broken dependency") {
    Model model =
        model_with(hole_with("pattern = { count = 'base.length / 20', step = [20, 0, 0] }") +
                   "last = { class = 'blind_hole', top = 'base.top', diameter = 4, depth = 10, axis = "
                   "[{ coplanar = 'hole:5.mid_x' }, { parallel = 'base.front', distance = 40 }] }");
    check_volume(model, base_volume - 6 * hole_volume);
    CHECK(set(model, {"base.length=140"}).empty());
    check_volume(model, 1.4 * base_volume - 8 * hole_volume);
    CHECK(set(model, {"base.length=130"}) == "dimension of hole");
    check_hints(model);
    CHECK(set(model, {"base.length=80"}) == "dependency of last");
    check_has(model.outcome().violations.front().message, "hole has no member or instance 5");
    check_hints(model);
    model.abandon();
    check_volume(model, 1.4 * base_volume - 8 * hole_volume);
}

TEST_CASE("A wrong pattern is refused with its line") {
    const auto refusal = [](const std::string& keys) {
        return refusal_of([&] { model_with(hole_with(keys)); });
    };
    check_has(refusal("pattern = { count = 2.5, step = [1, 0, 0] }"),
              "model.toml:4: count must be a whole number");
    check_has(refusal("pattern = { count = 2 }"), "needs one of step, about and mirror");
    check_has(refusal("pattern = { count = 2, step = [0, 0, 0] }"), "step has no length");
    check_has(refusal("pattern = { count = 2, about = 'base.top' }"), "model.toml:4: base.top has no axis");
    check_has(refusal("pattern = { mirror = 'bas.top' }"), "did you mean \"base\"");
    check_has(refusal("pattern = { count = 1e9, step = [1, 0, 0] }"), "is 10000, and this has 1000000000");
    check_has(refusal("pattern = [{ count = 200, step = [1, 0, 0] }, { count = 200, step = [0, 1, 0] }]"),
              "instances of one feature is 10000");
    check_has(refusal("instances = [{ name = 'a', origin = [1, 1, 1] }, { name = 'a', origin = [2, 2, 2] }]"),
              "two members or instances are named hole:a");
}

TEST_CASE("Features are composed by union, difference and intersection") {
    Model model = model_with(
        "a = { class = 'block', length = 20, width = 20, height = 10, origin = [10, 10, 40] }\n"
        "b = { class = 'block', length = 20, width = 20, height = 20, origin = [15, 20, 40] }\n"
        "both = { class = 'intersection', of = ['a', 'b'] }");
    check_volume(model, base_volume + 1500);
    CHECK(feature_of(model, "a").is_operand);
    CHECK(set(model, {"both.class=union"}).empty());
    check_volume(model, base_volume + 4000 + 8000 - 1500);
    CHECK(set(model, {"both.class=difference"}).empty());
    check_volume(model, base_volume + 2500);
    CHECK(set(model, {"b.length=2", "b.pattern={ count = 3, step = [4, 0, 0] }"}).empty());
    check_volume(model, base_volume + 4000 - 600);
    CHECK(model.outcome().evaluated == Names{"both"});
    model.apply(
        {{Verb::add, "bevel", "{ class = 'chamfer', edges = ['both.a.top', 'both.a.front'], size = 2 }"}});
    check_volume(model, base_volume + 3400 - 40);
    model.apply({{Verb::remove, "bevel"}});
    CHECK(set(model, {"both.nature=subtractive", "a.origin.z=30", "b.origin.z=30"}).empty());
    check_volume(model, base_volume - 3400);
    CHECK(set(model, {"both.class=intersection", "b.origin.x=60"}) == "dimension of both");
}

TEST_CASE("Removing a composed feature removes the operands that no other has") {
    Model model = model_with(
        "a = { class = 'block', length = 20, width = 20, height = 10, origin = [10, 10, 40] }\n"
        "b = { class = 'block', length = 5, width = 20, height = 10, origin = [10, 10, 40] }\n"
        "c = { class = 'block', length = 5, width = 20, height = 10, origin = [25, 10, 40] }\n"
        "ab = { class = 'intersection', of = ['a', 'b'] }\nac = { class = 'intersection', of = ['a', 'c'] }");
    model.apply({{Verb::remove, "ab"}});
    CHECK(model.text().find("\nb =") == std::string::npos);
    CHECK(feature_of(model, "a").is_operand);
    check_volume(model, base_volume + 1000);
}

TEST_CASE("A chamfer ends at a slot only while the slot cuts its edge") {
    Model model = model_with(
        "slot = { class = 'extruded_cut', top = 'base.top', depth = 10, origin = [40, 0, 40], "
        "profile = [[0, 'start'], [20, 'start'], [20, 30], [0, 30]] }\n"
        "bevel = { class = 'chamfer', edges = ['base.top', 'base.front'], size = 2, "
        "when = { meets = ['slot', 'base.top', 'base.front'], until = 'slot.side1' } }\n"
        "[parameters]\nstart = 0");
    check_volume(model, base_volume - 6000 - 2 * 40);
    CHECK(set(model, {"start=10"}).empty());
    check_volume(model, base_volume - 4000 - 2 * 100);
    CHECK(set(model, {"start=0"}).empty());
    check_volume(model, base_volume - 6000 - 2 * 40);
}

TEST_CASE("A constraint or a value holds on a condition") {
    Model model = model_with(
        hole_with("when = { holds = 'base.length > 150', diameter = 8 }") +
        "[constraints.shallow]\nrequire = 'hole.depth = base.height / 4'\nwhen = 'base.height < 30'");
    CHECK(set(model, {"base.height=32"}).empty());
    CHECK(model.value("hole.depth") == 10);
    CHECK(set(model, {"base.height=20"}).empty());
    check_volume(model, base_volume / 2 - rod_volume(4, 5));
    CHECK(set(model, {"base.length=200"}).empty());
    check_volume(model, base_volume - rod_volume(8, 5));
    CHECK(set(model, {"base.length=100", "base.height=40", "hole.depth=12"}).empty());
    check_volume(model, base_volume - rod_volume(4, 12));
    model.apply({{Verb::constrain, "fickle", "{ require = 'hole.depth = 5', when = 'hole.depth > 8' }"}});
    CHECK(violations_of(model) == "overconstrained of fickle");
    check_hints(model);
}

}  // namespace
}  // namespace unmill::design
