#include <cmath>

#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

using Names = std::vector<std::string>;

std::string hole(const std::string& id, const std::string& keys) {
    return id + " = { class = 'blind_hole', top = 'base.top', " + keys + " }\n";
}

TEST_CASE("a feature follows what it depends on, and never moves that") {
    Model model = model_with("slot = { " + slot_at(20, 25, 5) + " }");
    CHECK(set(model, {"slot.depth=base.height / 4"}) == "");
    CHECK(set(model, {"base.height=20", "base.width=80"}) == "");
    check_volume(model, 100 * 80 * 20 - 25 * 5 * 80);

    CHECK(set(model, {"slot.length=50"}) == "overconstrained of slot");
    CHECK(model.outcome().violations[0].effects == Names{"slot.from", "slot.to", "slot.length"});
    check_hints(model);
    take_hint(model, "set slot.length to 80");
    CHECK(set(model, {"base.width=70"}) == "");
    CHECK(model.outcome().adjustments.at(0).after == "70");
}

TEST_CASE("the numbers of a file must agree with its constraints") {
    Model model = model_with(hole("a", at(20, 20) + ", diameter = 5, depth = 10") +
                             hole("b", at(40, 20) + ", diameter = 5, depth = 12") +
                             "[constraints.same]\nrequire = 'a.depth = b.depth'");
    CHECK(violations_of(model) == "overconstrained of a");
    CHECK(model.outcome().violations[0].effects == Names{"b.depth", "a.depth", "same"});
    check_hints(model);
    CHECK(set(model, {"a.diameter=6"}) == "overconstrained of a");
    take_hint(model, "let same overrule a.depth");
    check_volume(model, base_volume - rod_volume(6, 12) - rod_volume(5, 12));
}

TEST_CASE("a freedom without a value is named, and one with a value stays put") {
    Model model = model_with(hole("hole", "axis = { parallel = 'base.left', distance = 20 }, diameter = 5"));
    CHECK(violations_of(model) == "underconstrained of hole");
    CHECK(model.outcome().violations[0].effects == Names{"hole.depth", "hole.origin.y"});
    check_hints(model);
    CHECK(set(model, {"hole.depth=10", "hole.origin=[0, 25, 0]"}) == "");
    CHECK(set(model, {"base.height=50", "base.width=90"}) == "");
    CHECK(feature_of(model, "hole").origin == std::array<double, 3>{20, 25, 50});
    check_has(model.text(), "origin = [20, 25, 50]");

    const Model unturned = model_with("pocket = { class = 'pocket', top = 'base.top', " + at(50, 30) +
                                      ", length = 20, width = 10, depth = 5 }");
    check_has(unturned.outcome().violations.at(0).message, "how it is turned");
}

TEST_CASE("geometric and algebraic constraints are solved together") {
    Model model = model_with("slot = { " + slot_at(20, 10, 10) + " }\n" +
                             hole("hole", at(70, 30) + ", diameter = 8, depth = 10"));
    model.apply(
        {{Verb::constrain, "floor", "{ place = 'slot.bottom', parallel = 'base.bottom', distance = 25 }"},
         {Verb::constrain, "section", "slot.width * slot.depth = 4 * hole.diameter ^ 2 + 44"}});
    CHECK(model.value("slot.depth") == 15);
    CHECK(model.value("slot.width") == 20);
    // The depth is now the user's, so the floor can only be kept by the block.
    CHECK(set(model, {"slot.depth=6", "slot.width=30"}) == "");
    CHECK(model.value("base.height") == 31);
    CHECK(model.value("hole.diameter") == doctest::Approx(std::sqrt(34)));
    check_volume(model, 100 * 60 * 31 - 180 * 60 - rod_volume(std::sqrt(34), 10));
}

TEST_CASE("of several solutions, the one nearest to the stored values is taken") {
    const std::string pins = hole("a", at(35, 30) + ", diameter = 4, depth = 5") +
                             hole("b", at(65, 30) + ", diameter = 4, depth = 5");
    const std::string reach =
        "axis = [{ parallel = 'a.axis', distance = 25 }, { parallel = 'b.axis', distance = 25 }], diameter = "
        "4, depth = 5, ";
    CHECK(model_with(pins + hole("c", reach + "origin = [45, 40, 0]")).value("c.origin.y") == 50);
    CHECK(model_with(pins + hole("c", reach + "origin = [45, 20, 0]")).value("c.origin.y") == 10);

    // No point with the stored x is near enough, so the stored y stays instead.
    const Model far = model_with(
        pins +
        hole("c",
             "axis = { parallel = 'a.axis', distance = 10 }, diameter = 4, depth = 5, origin = [90, 36, 0]"));
    CHECK(far.value("c.origin.x") == doctest::Approx(43));
    CHECK(far.value("c.origin.y") == doctest::Approx(36));

    Model model = model_with(hole("hole", at(50, 30) + ", diameter = 4, depth = 11"));
    model.apply({{Verb::constrain, "either", "(hole.depth - 10) * (hole.depth - 30) = 0"}});
    CHECK(model.value("hole.depth") == 10);
}

TEST_CASE("a constraint of the model moves a free body, and turns it") {
    Model model =
        model_with("lid = { class = 'block', length = 20, width = 10, height = 5, origin = [10, 10, 40] }");
    model.apply({{Verb::constrain, "skew", "{ place = 'lid.left', intersecting = 'base.left', angle = 30 }"},
                 {Verb::constrain, "flat", "{ place = 'lid.bottom', attach = 'base.top' }"}});
    CHECK(feature_of(model, "lid").x_axis[0] == doctest::Approx(std::sqrt(0.75)));
    CHECK(feature_of(model, "base").x_axis[0] == 1);
    CHECK(set(model, {"base.height=50"}) == "");
    check_volume(model, 100 * 60 * 50 + 1000);
}

TEST_CASE("a default that has given way to a distance does not move it back later") {
    Model model = model_with(hole("hole", at(60, 30) + ", diameter = 6, depth = 5") +
                             "[constraints.odd]\nrequire = 'hole.tip_angle = 2 * hole.axis.1.distance'");
    CHECK(set(model, {"hole.depth=8", "base.origin.y=3"}) == "");
    CHECK(model.value("hole.tip_angle") == 120);
    CHECK(feature_of(model, "hole").origin == std::array<double, 3>{60, 33, 40});
}

TEST_CASE("features follow a base in any pose") {
    Model model = example("bracket.toml");
    const double volume = volume_of(model);
    CHECK(set(model,
              {"base.origin=[300, -20, 7.5]", "base.z_axis=[1, 2, -3]", "base.x_axis=[0.3, 1, 0.2]"}) == "");
    check_volume(model, volume);
}

TEST_CASE("a feature is turned by an angle, to either side") {
    for (const double angle : {30, -30}) {
        const Model model =
            model_with("pocket = { class = 'pocket', top = 'base.top', " + at(50, 30) +
                       ", left = { intersecting = 'base.left', angle = " + std::to_string(angle) +
                       " }, length = 20, width = 10, depth = 5 }");
        CHECK(feature_of(model, "pocket").x_axis[1] == doctest::Approx(angle / 60));
        check_volume(model, base_volume - 1000);
        const Model ribbed =
            model_with("rib = { class = 'rib', bottom = 'base.top', " + at(50, 30) +
                       ", left = { intersecting = 'base.left', angle = " + std::to_string(angle) +
                       " }, length = 20, width = 2, height = 5 }");
        CHECK(feature_of(ribbed, "rib").x_axis[1] == doctest::Approx(angle / 60));
    }
}

TEST_CASE("dimension constraints name the value and its range") {
    Model model = example("bracket.toml");
    CHECK(set(model, {"bore.diameter=-3"}) == "dimension of bore");
    check_has(model.outcome().violations[0].message,
              "bore.diameter is -3, but the class through_hole requires diameter > 0");
    check_hints(model);
    model.abandon();
    CHECK(set(model, {"left_pocket.corner_radius=20"}) == "dimension of left_pocket");
    take_hint(model, "set left_pocket.corner_radius to 15");
    CHECK(set(model, {"right_pocket.depth=14"}) == "dimension of floor");
    check_hints(model);
    model.abandon();
    CHECK(set(model, {"nose.size=30"}) == "dimension of nose");
    check_hints(model);
}

TEST_CASE("taking a new constraint back also restores the values that gave way to it") {
    Model model = model_with(hole("hole", at(20, 20) + ", diameter = 5, depth = 10"));
    model.apply({{Verb::constrain, "deep", "hole.depth = base.length"}});
    CHECK(violations_of(model) == "transmutation of hole");
    take_hint(model, "take the change back");
    check_volume(model, base_volume - rod_volume(5, 10));
}

TEST_CASE("a cycle of dependencies is a violation that can be mended") {
    Model model = model_with("slot = { " + slot_at(20, 25, 5) + " }");
    CHECK(set(model, {"base.height=slot.depth * 4"}) == "dependency of base, dependency of slot");
    check_hints(model);
}

TEST_CASE("a dependent can be detached from a feature that is removed, and stays where it was") {
    Model model = example("blind-holes-and-pocket.toml");
    const double volume = volume_of(model);
    model.apply({{Verb::remove, "step"}});
    CHECK(violations_of(model) == "dependency of pocket");
    take_hint(model, "detach pocket from step");
    CHECK(model.value("pocket.origin.x") == 35);
    check_volume(model, volume + 20 * 10 * 60);
}

TEST_CASE("undo goes back step by step, and a refused batch changes nothing") {
    Model model = example("bracket.toml");
    const std::string text = model.text();
    const double volume = volume_of(model);
    model.apply({{Verb::define, "gap", "3"}, {Verb::remove, "keyway"}, {Verb::set, "nose.size", "gap - 1"}});
    const double edited = volume_of(model);
    CHECK(edited == doctest::Approx(volume + 12 * 4 * 80 + (4.5 - 2) * 120));
    check_has(refusal_of([&] { set(model, {"bolt=8", "bore.top=wall.lefft"}); }), "did you mean \"left\"");
    check_volume(model, edited);
    CHECK(set(model, {"bolt=8"}) == "");
    CHECK(model.outcome().evaluated == Names{"bolt1", "bolt2", "bolt3", "bolt4"});
    CHECK(model.undo());
    check_volume(model, edited);
    CHECK(model.undo());
    CHECK(!model.undo());
    CHECK(model.text() == text);
    check_volume(model, volume);
}

Model bar_with(const std::string& features) {
    return Model::parse("format = 1\n[features]\nbar = { class = 'cylinder', diameter = 30, length = 80 }\n" +
                        features);
}

std::string groove(const std::string& keys) {
    return "g = { top = { parallel = 'bar.top', distance = 10 }, width = 3, " + keys + " }\n";
}

Hint first_hint(const Model& model) { return model.outcome().violations.at(0).hints.at(0); }

TEST_CASE("a groove follows the round face that it is attached to") {
    for (const std::string diameter : {"", ", diameter = 26"}) {
        Model model = bar_with(groove("class = 'shaft_groove', mouth = 'bar.side', depth = 2" + diameter));
        CHECK(model.value("g.diameter") == 26);
        for (const int bar : {28, 32}) {
            REQUIRE(set(model, {"bar.diameter=" + std::to_string(bar)}) == "");
            CHECK(model.value("g.depth") == 2);
            check_volume(model, rod_volume(bar, 77) + rod_volume(bar - 4, 3));
        }
        REQUIRE(set(model, {"g.depth=5"}) == "");
        check_volume(model, rod_volume(32, 77) + rod_volume(22, 3));
    }
    Model tube = bar_with(
        "bore = { class = 'through_hole', top = 'bar.top', bottom = 'bar.bottom', axis = 'bar.axis', "
        "diameter = 10 }\n" +
        groove("class = 'bore_groove', mouth = 'bore.side', depth = 2, diameter = 14"));
    REQUIRE(set(tube, {"bore.diameter=16"}) == "");
    check_volume(tube, rod_volume(30, 80) - rod_volume(16, 77) - rod_volume(20, 3));
}

TEST_CASE("attached round faces of two sizes are a conflict") {
    Model grooved = bar_with(groove("class = 'shaft_groove', mouth = 'bar.side', depth = 5, diameter = 26"));
    CHECK(violations_of(grooved) == "overconstrained of g");
    check_hints(grooved);
    CHECK(first_hint(grooved).suffices);

    Model model = bar_with(
        "nose = { class = 'boss', bottom = 'bar.top', side = 'bar.side', diameter = 20, height = 5 }");
    CHECK(violations_of(model) == "overconstrained of nose");
    take_hint(model, "only coaxial");
    check_volume(model, rod_volume(30, 80) + rod_volume(20, 5));
}

TEST_CASE("the depth of a groove that only shares an axis is measured") {
    Model model = bar_with(groove("class = 'shaft_groove', axis = 'bar.axis', depth = 2, diameter = 26"));
    REQUIRE(violations_of(model) == "");
    REQUIRE(set(model, {"bar.diameter=28"}) == "geometric of g");
    check_has(model.outcome().violations.front().message, "g.depth is 2, but measures 1");
    check_hints(model);
    take_hint(model, "attach g.mouth to bar.side");
    check_volume(model, rod_volume(28, 77) + rod_volume(24, 3));
}

TEST_CASE("a free size is first offered the attachments that its class has") {
    Model model =
        model_with("h = { class = 'through_hole', top = 'base.top', origin = [10, 20, 0], diameter = 10 }");
    CHECK(first_hint(model).operations == std::vector<Operation>{{Verb::set, "h.bottom", "base.bottom"}});
    check_hints(model);

    Model slotted = model_with(
        "s = { class = 'through_slot', top = 'base.top', from = 'base.front', "
        "left = { parallel = 'base.left', distance = 20 }, width = 10, depth = 5 }");
    take_hint(slotted, "attach s.to to base.back");
    check_volume(slotted, base_volume - 3000);
}

TEST_CASE("a hole whose point breaks through is offered the greatest depth that fits") {
    Model model = model_with(hole("h", "axis = 'base.axis', diameter = 30, depth = 35, tip_angle = 118"));
    CHECK(first_hint(model).text == "set h.depth to 30");
    check_hints(model);
}

TEST_CASE("a way back comes before a hint that brings new violations") {
    Model model =
        model_with("c = { class = 'through_hole', origin = [50, 30, 40], diameter = 10, depth = 40 }");
    REQUIRE(violations_of(model) == "");
    model.apply({{Verb::unset, "c.depth"}, {Verb::set, "c.origin.x", "500"}});
    REQUIRE(violations_of(model) == "underconstrained of c");
    CHECK(first_hint(model).suffices);
    CHECK_FALSE(model.outcome().violations.front().hints.back().suffices);
}

TEST_CASE("the more violations there are, the fewer get hints of their own") {
    std::string parameters = "[parameters]\nsize = 1\n";
    for (int i = 0; i < 200; ++i) parameters += "p" + std::to_string(i) + " = 'size'\n";
    Model model = model_with(parameters);
    const std::vector<Violation>& violations = model.apply({{Verb::remove, "size"}}).violations;
    REQUIRE(violations.size() == 200);
    CHECK(std::ranges::count_if(violations, [](const Violation& each) { return each.hints.size() > 1; }) ==
          10);
    CHECK(violations.back().hints.at(0).text == "take the change back");
}

TEST_CASE("STEP is told from a model, whatever comes before its first keyword") {
    for (const std::string start : {"", "\r\n  ", "/* a */\n/* b */ "})
        check_has(refusal_of([&] { Model::parse(start + "ISO-10303-21;\nHEADER;"); }), "this is a STEP file");
}

}  // namespace
}  // namespace unmill::design
