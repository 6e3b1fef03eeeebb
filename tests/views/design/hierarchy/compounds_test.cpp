#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

using Names = std::vector<std::string>;

/// A boss with a chamfer, and a hole that goes through it into what it stands on.
const char* const classes = R"(
[classes.post]
parameters.size = { above = 0, default = 10 }
parameters.height = { above = 0 }
parameters.bore = { above = 0 }
parameters.wall = { above = 0 }
constraints = ["size = bore + 2 * wall", "wall >= 2"]
datums.seat = { point = [0, 0, 0], normal = [0, 0, 1] }
datums.crown = { point = [0, 0, "height"], normal = [0, 0, -1] }
interface = { attach = ["seat"], round = true }
features.stud = { class = "boss", bottom = "seat", axis = "axis", diameter = "size", height = "height" }
features.hole = { class = "blind_hole", top = "stud.top", axis = "stud.axis", diameter = "bore", depth = "height + 5" }
features.bevel = { class = "chamfer", edges = ["stud.top", "stud.side"], size = 1 }

[classes.pair]
parameters.gap = { default = 20 }
datums.seat = { point = [0, 0, 0], normal = [0, 0, 1] }
interface.attach = ["seat"]

[classes.pair.features.post]
class = "post"
origin = ["-gap / 2", 0, 0]
height = 8
bore = 4
pattern = { count = 2, step = ["gap", 0, 0] }
)";

constexpr double post_volume(double size, double height, double bore) {
    return rod_volume(size, height) - rod_volume(bore, height + 5) - std::numbers::pi * (size / 2 - 1.0 / 3);
}

Model post_with(const std::string& keys) {
    return model_with("post = { class = 'post', seat = 'base.top', " + at(30, 30) + ", " + keys + " }" +
                      classes);
}

std::string refusal_with(const std::string& tables) {
    return refusal_of([&] { Model::parse("format = 1\n" + tables); });
}

TEST_CASE("A compound adds and removes, and any sufficient values give the rest") {
    for (const char* values : {"size = 12, bore = 4", "wall = 4, bore = 4", "wall = 4, size = 12"})
        check_volume(post_with(std::string("height = 8, ") + values), base_volume + post_volume(12, 8, 4));
    check_volume(post_with("height = 8, bore = 4"), base_volume + post_volume(10, 8, 4));
    const Model attached = post_with("bore = 4, crown = { parallel = 'base.bottom', distance = 47 }");
    CHECK(attached.value("post.height") == doctest::Approx(7));
    CHECK(attached.value("post:hole.depth") == doctest::Approx(12));
    CHECK(feature_of(attached, "post:hole").derived_from == "post");
    CHECK(violations_of(post_with("bore = 4")) == "underconstrained of post");
    CHECK(violations_of(post_with("height = 8, bore = 4, wall = 4, size = 9")) == "overconstrained of post");
}

TEST_CASE("A broken inequality and a member's violation are laid at the compound, with hints") {
    Model model = post_with("height = 8, bore = 4");
    CHECK(set(model, {"post.bore=8", "post.size=10"}) == "dimension of post");
    check_hints(model);
    model.abandon();
    CHECK(set(model, {"base.height=4"}) == "transmutation of post");
    CHECK(model.outcome().violations.front().member == "post:hole");
    check_hints(model);
}

TEST_CASE("Compounds nest and repeat, on any face, and only what changes is evaluated") {
    Model model = model_with(
        std::string(
            "two = { class = 'pair', seat = 'base.front', origin = [30, 0, 20], z_axis = [0, -1, 0], x_axis "
            "= [1, 0, 1], "
            "pattern = { mirror = 'base.mid_x' } }\n"
            "one = { class = 'post', seat = 'base.top', origin = [30, 30, 40], height = 8, bore = 4 }") +
        classes);
    check_volume(model, base_volume + 5 * post_volume(10, 8, 4));
    const FeatureState far = feature_of(model, "two:2:post:2:hole");
    CHECK(far.origin[0] == doctest::Approx(70 - 10 / std::numbers::sqrt2));
    CHECK(far.origin[1] == doctest::Approx(-8));
    CHECK(far.origin[2] == doctest::Approx(20 + 10 / std::numbers::sqrt2));
    CHECK(set(model, {"one.bore=5"}).empty());
    CHECK(model.outcome().evaluated == Names{"one:hole"});
    // The class is the master of all five holes.
    CHECK(set(model, {"one:hole.depth=height + 6"}).empty());
    const auto evaluated = [&](const char* member) {
        return std::ranges::count_if(model.outcome().evaluated,
                                     [&](const std::string& id) { return id.ends_with(member); });
    };
    CHECK(evaluated(":hole") == 5);
    CHECK(evaluated(":stud") == 0);
    check_volume(model, base_volume + 4 * (post_volume(10, 8, 4) - rod_volume(4, 1)) + post_volume(10, 8, 5) -
                            rod_volume(5, 1));
}

TEST_CASE("Others name a member's faces, and a constraint on one moves the whole compound") {
    Model model = model_with(
        std::string(
            "two = { class = 'pair', seat = 'base.top', origin = [30, 30, 40], x_axis = [1, 0, 0] }\n") +
        classes);
    model.apply({{Verb::constrain, "flush", "{ place = 'two:post:2:stud.axis', coplanar = 'base.mid_x' }"}});
    CHECK(feature_of(model, "two").origin[0] == doctest::Approx(40));
    CHECK(feature_of(model, "two:post:stud").origin[0] == doctest::Approx(30));
    check_volume(model, base_volume + 2 * post_volume(10, 8, 4));
    check_has(refusal_of([&] { model.value("two.post.height"); }), "write two:post.height");
    check_has(refusal_of([&] { set(model, {"two:pots.height=3"}); }), "did you mean \"two:post\"");
}

TEST_CASE("Removing a feature removes the classes that nothing else is an instance of") {
    Model model = model_with(
        std::string(
            "two = { class = 'pair', seat = 'base.top', origin = [30, 30, 40], x_axis = [1, 0, 0] }\n"
            "one = { class = 'post', seat = 'base.top', origin = [80, 30, 40], height = 8, bore = 4 }") +
        classes);
    model.apply({{Verb::remove, "two"}});
    CHECK(model.text().find("pair") == std::string::npos);
    check_volume(model, base_volume + post_volume(10, 8, 4));
    model.apply({{Verb::remove, "one:bevel"}});
    check_volume(model, base_volume + rod_volume(10, 8) - rod_volume(4, 13));
    model.apply({{Verb::remove, "one"}});
    CHECK(model.text().find("classes") == std::string::npos);
    while (model.undo()) continue;
    check_volume(model, base_volume + 3 * post_volume(10, 8, 4));
}

TEST_CASE("A class that inherits overrides members key by key, and may tie them") {
    const Model model =
        model_with("post = { class = 'drilled', seat = 'base.top', origin = [30, 30, 40], height = 8 }" +
                   std::string(classes) +
                   "[classes.drilled]\ninherits = 'post'\nconstraints = ['hole.diameter = stud.height / 2']\n"
                   "features.hole = { class = 'through_hole', unset = 'depth', bottom = 'floor' }\n"
                   "datums.floor = { point = [0, 0, -40], normal = [0, 0, -1] }");
    CHECK(model.value("post.wall") == doctest::Approx(3));
    check_volume(model, base_volume + post_volume(10, 8, 4) - rod_volume(4, 35));
}

TEST_CASE("A definition is checked on its defaults, and its faults have a file and a line") {
    const std::string head = "[classes.a]\nparameters.size.default = 5\n";
    const std::string member = "features.x = { class = 'cylinder', diameter = 'size', length = 2 }\n";
    CHECK(refusal_with(head + member).empty());
    check_has(refusal_with(head + "constraints = ['size > 6']\n" + member),
              "model.toml:4: the class a fails with its defaults: a.size is 5");
    check_has(
        refusal_with("[classes.a]\nparameters.size = {}\nconstraints = ['size = 1', 'size * size = 4']\n" +
                     member),
        "model.toml:4: the class a fails with its defaults");
    CHECK(refusal_with(
              "[classes.a]\nparameters = { size = {}, b = {} }\nconstraints = ['size = sqrt(b - 50)']\n" +
              member)
              .empty());
    check_has(refusal_with(head + "features.x = { class = 'cylinder', diameter = 'size' }"),
              "model.toml:4: the class a");
    check_has(refusal_with(head + "features.x = { class = 'cylinder', diameter = 'sise', length = 2 }"),
              "model.toml:4: in a: unknown parameter \"sise\"");
    check_has(refusal_with(head + member +
                           "features.y = { class = 'fillet', radius = 9, edges = ['x.top', 'x.side'] }"),
              "model.toml:5: the class a fails with its defaults: a:y has no shape");
    check_has(refusal_with(head + "features.x.class = 'cylindre'"), "model.toml:4: unknown class");
    check_has(refusal_with("[classes]\na.features.x.class = 'b'\nb.features.y.class = 'a'"),
              "model.toml:4: the class a contains itself: a > b > a");
}

TEST_CASE("Limits that leave no value are refused, with or without defaults") {
    const std::string head = "[classes.a]\ninherits = 'blind_hole'\nparameters.diameter = ";
    check_has(refusal_with(head + "{ min = 8, max = 3 }"),
              "the limits contradict each other: diameter >= 8 and diameter <= 3");
    check_has(refusal_with(head + "{ max = 0 }"), "diameter > 0 and diameter <= 0");
    CHECK(refusal_with(head + "{ min = 3, max = 3 }").empty());
}

TEST_CASE("The depth and the size of a hierarchy are bounded") {
    const auto tower = [](int levels, const std::string& more) {
        std::string text = "[classes]\nc0.features.x = { class = 'cylinder', diameter = 1, length = 1 }\n";
        for (int i = 1; i < levels; ++i)
            text += "c" + std::to_string(i) + ".features.x = { class = 'c" + std::to_string(i - 1) + "'" +
                    more + " }\n";
        return text;
    };
    CHECK(refusal_with(tower(16, "")).empty());
    check_has(refusal_with(tower(17, "")), "compounds in compounds is 16");
    check_has(refusal_with(tower(3, ", pattern = { count = 101, step = [1, 0, 0] }")),
              "instances of one feature is 10000");
}

TEST_CASE("The bearing's bolt holes are instances of one feature") {
    Model model = example("bearing.toml");
    const double before = volume_of(model);
    CHECK(set(model, {"bolt_hole.diameter=10"}).empty());
    CHECK(model.outcome().evaluated.size() == 6);
    check_volume(model, before - 6 * (rod_volume(10, 10) - rod_volume(8, 10)));
    CHECK(set(model, {"flange.bolts=8"}).empty());
    check_volume(model, before + 6 * rod_volume(8, 10) - 8 * rod_volume(10, 10));
}

}  // namespace
}  // namespace unmill::design
