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

}  // namespace
}  // namespace unmill::design
