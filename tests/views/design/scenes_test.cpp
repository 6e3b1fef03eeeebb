// The scenes of Bidarra and Bronsvoort, "Semantic feature modelling", by the numbers of their figures.

#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

constexpr double rounded_area(double length, double width, double radius) {
    return length * width - (4 - std::numbers::pi) * radius * radius;
}

TEST_CASE("figure 1: a pocket that follows a step would make through holes of blind ones") {
    Model model = example("blind-holes-and-pocket.toml");
    const double rest = base_volume - rounded_area(20, 40, 4) * 15;
    check_volume(model, rest - 20 * 60 * 10 - 2 * rod_volume(6, 28));
    CHECK(set(model, {"step.width=30"}) == "");
    CHECK(model.outcome().evaluated == std::vector<std::string>{"pocket", "step"});

    CHECK(set(model, {"step.width=55"}) == "transmutation of back_hole, transmutation of front_hole");
    const Violation violation = model.outcome().violations.front();
    CHECK(violation.causes == std::vector<std::string>{"pocket"});
    CHECK(violation.effects == std::vector<std::string>{"back_hole.bottom"});
    check_has(refusal_of([&] { model.text(); }), "not valid");
    check_hints(model);

    take_hint(model, "go only as far as step.width = 42");
    CHECK(model.is_valid());
    model.undo();
    take_hint(model, "make back_hole a through hole");
    take_hint(model, "make front_hole a through hole");
    check_has(model.text(), "bottom = \"pocket.bottom\"");
    check_volume(model, rest - 55 * 60 * 10 - 2 * rod_volume(6, 25));
}

TEST_CASE("figure 3: a hole that is deepened into a protrusion gets its whole depth") {
    const std::string hole =
        "hole = { class = 'blind_hole', top = 'base.top', " + at(50, 30) + ", diameter = 10, depth = 20 }\n";
    const std::string boss =
        "boss = { class = 'boss', bottom = 'base.bottom', " + at(50, 30) + ", diameter = 30, height = 20 }\n";
    for (const std::string& features : {hole + boss, boss + hole}) {
        Model model = model_with(features);
        CHECK(set(model, {"hole.depth=50"}) == "");
        CHECK(feature_of(model, "hole").prevails_over == std::vector<std::string>{"boss"});
        check_volume(model, base_volume + rod_volume(30, 20) - rod_volume(10, 50));
        CHECK(set(model, {"hole.depth=30"}) == "");
        CHECK(feature_of(model, "hole").prevails_over.empty());
    }
}

TEST_CASE("figure 4: a hole is re-attached to a feature that was added after it") {
    Model model = model_with("hole = { class = 'through_hole', top = 'base.top', bottom = 'base.bottom', " +
                             at(20, 30) + ", diameter = 10 }");
    model.apply(
        {{Verb::add, "boss",
          "{ class = 'boss', bottom = 'base.top', " + at(70, 30) + ", diameter = 30, height = 15 }"}});
    CHECK(set(model, {"hole.top=boss.top", "hole.axis=boss.axis"}) == "");
    CHECK(model.value("hole.depth") == 55);
    check_volume(model, base_volume + rod_volume(30, 15) - rod_volume(10, 55));
}

TEST_CASE("figure 5: two depths are kept equal, whichever is edited") {
    Model model = model_with(
        "slot = { class = 'blind_slot', top = 'base.top', from = 'base.front', left = { parallel = "
        "'base.left', distance = 10 }, width = 20, length = 30, depth = 12 }\n"
        "hole = { class = 'blind_hole', top = 'base.top', " +
        at(70, 30) + ", diameter = 10, depth = 25 }");
    model.apply({{Verb::constrain, "same", "hole.depth = slot.depth"}});
    CHECK(model.value("hole.depth") == 12);
    CHECK(set(model, {"slot.depth=20"}) == "");
    CHECK(model.value("hole.depth") == 20);
    CHECK(set(model, {"hole.depth=5"}) == "");
    CHECK(model.outcome().adjustments.at(0).target == "slot.depth");
    check_volume(model, base_volume - 20 * 30 * 5 - rod_volume(10, 5));
    CHECK(set(model, {"hole.depth=6", "slot.depth=7"}) == "overconstrained of hole");
    check_hints(model);
}

TEST_CASE("figure 6: a chamfer keeps to its edge when the slot that crosses it changes") {
    Model model =
        model_with("slot = { " + slot_at(40, 20, 10) +
                   " }\nchamfer = { class = 'chamfer', edges = ['base.top', 'base.back'], size = 4 }");
    const std::vector<Operation> shortening{
        {Verb::set, "slot.class", "blind_slot"}, {Verb::unset, "slot.to"}, {Verb::set, "slot.length", "30"}};
    check_volume(model, base_volume - 20 * 10 * 60 - 8 * 80);
    model.apply(shortening);
    check_volume(model, base_volume - 20 * 10 * 30 - 8 * 100);

    model.undo();
    CHECK(set(model, {"chamfer.until=slot.left"}) == "");
    check_volume(model, base_volume - 20 * 10 * 60 - 8 * 40);
    model.apply(shortening);
    check_volume(model, base_volume - 20 * 10 * 30 - 8 * 40);
    CHECK(set(model, {"slot.left.distance=50"}) == "");
    check_volume(model, base_volume - 20 * 10 * 30 - 8 * 50);
}

TEST_CASE("figure 10: two model constraints overrule the places of a slot and a passage") {
    Model model = model_with(
        "slot = { class = 'blind_slot', top = 'base.top', from = 'base.front', left = { parallel = "
        "'base.left', distance = 10 }, width = 20, length = 20, depth = 10 }\n"
        "passage = { class = 'passage', top = 'base.top', bottom = 'base.bottom', right = { parallel = "
        "'base.right', distance = 'base.length / 10' }, "
        "back = { parallel = 'base.back', distance = 10 }, length = 10, width = 10 }");
    model.apply(
        {{Verb::constrain, "aligned",
          "{ place = 'slot.left', coplanar = 'passage.left', overrules = ['slot.left', 'passage.right'] }"},
         {Verb::constrain, "inset", "{ place = 'slot.right', parallel = 'base.right', distance = 30 }"}});
    CHECK(violations_of(model) == "");
    CHECK(model.value("slot.origin.x") == 60);
    CHECK(model.value("passage.origin.x") == 55);
    CHECK(set(model, {"inset.distance=15"}) == "");
    CHECK(model.value("passage.origin.x") == 70);
    check_volume(model, base_volume - 4000 - 4000);

    model.apply({{Verb::remove, "slot"}});
    CHECK(violations_of(model) == "dependency of aligned, dependency of inset");
    check_hints(model);
}

TEST_CASE("figure 18: of a slot and a rib, the one that an edit moves prevails") {
    Model model = example("crossing-slots-and-rib.toml");
    constexpr double rib = 4 * 8 * 60, notch = 4 * 4 * 10;
    check_volume(model, base_volume - 20 * 20 * 60 - 80 * 10 * 8 + rib);

    CHECK(set(model, {"slot2.depth=16"}) == "");
    CHECK(feature_of(model, "slot2").prevails_over == std::vector<std::string>{"rib"});
    check_volume(model, base_volume - 20 * 20 * 60 - 80 * 10 * 16 + rib - notch);

    model.undo();
    CHECK(set(model, {"slot1.depth=12"}) == "");
    CHECK(feature_of(model, "rib").prevails_over == std::vector<std::string>{"slot2"});
    check_volume(model, base_volume - 20 * 12 * 60 - 80 * 10 * 8 + rib);

    // An overlap that is not new keeps its precedence, until the model is told otherwise.
    CHECK(set(model, {"slot2.depth=7"}) == "");
    check_volume(model, base_volume - 20 * 12 * 60 - 80 * 10 * 7 + rib);
    CHECK(set(model, {"slot2.prevails_over=['rib']"}) == "");
    check_volume(model, base_volume - 20 * 12 * 60 - 80 * 10 * 7 + rib - 4 * 3 * 10);
}

TEST_CASE("section 7: a session of four steps, each with its recovery") {
    const auto blind = [](const char* id, double x, double depth) {
        return id + (" = { class = 'blind_hole', top = 'base.top', " + at(x, 45)) +
               ", diameter = 4, depth = " + std::to_string(depth) + " }\n";
    };
    Model model = model_with(
        blind("a", 15, 5) + blind("b", 23, 15) + blind("c", 31, 15) +
        "step = { class = 'step', top = 'base.top', side = 'base.right', from = 'base.front', to = "
        "'base.back', width = 10, depth = 10 }\n"
        "slot = { class = 'blind_slot', top = 'base.bottom', from = 'base.front', left = { parallel = "
        "'base.left', distance = 35 }, width = 40, length = 45, depth = 8, corner_radius = 10 }\n"
        "bore = { class = 'through_hole', top = 'base.top', bottom = 'slot.bottom', diameter = 8, axis = [{ "
        "parallel = 'step.wall', distance = 30 }, { parallel = 'base.front', distance = 33 }] }\n"
        "lip = { class = 'chamfer', edges = ['slot.bottom', 'base.front'], size = 2 }");
    REQUIRE(violations_of(model) == "");

    model.apply(
        {{Verb::add, "pocket",
          "{ class = 'rounded_pocket', top = 'base.top', left = { parallel = 'base.left', distance = 8 }, "
          "back = { parallel = 'base.back', distance = 6 }, length = 32, width = 22, depth = 6, "
          "corner_radius = 3 }"}});
    CHECK(violations_of(model) == "absorption of a, geometric of b, geometric of c");
    check_has(model.outcome().violations[1].message,
              "b.depth is 15, but measures 9 in the part, because of pocket");
    check_hints(model);
    for (const std::string id : {"a", "b", "c"})
        take_hint(model, "re-attach " + id + ".top to pocket.bottom");
    CHECK(violations_of(model) == "");

    model.apply({{Verb::add, "boss",
                  "{ class = 'boss', bottom = 'base.top', diameter = 24, height = 10, "
                  "axis = [{ parallel = 'step.wall', distance = 30 }, { parallel = 'base.front', distance = "
                  "33 }] }"}});
    CHECK(violations_of(model) == "transmutation of bore");
    check_has(model.outcome().violations[0].message, "has become a blind hole");
    check_hints(model);
    take_hint(model, "re-attach bore.top to boss.top");
    CHECK(model.value("bore.depth") == 42);

    model.apply({{Verb::remove, "slot"}});
    CHECK(violations_of(model) == "dependency of bore, dependency of lip");
    check_hints(model);
    take_hint(model, "re-attach bore.bottom to base.bottom");
    take_hint(model, "remove lip");
    const double rest = base_volume - rounded_area(32, 22, 3) * 6 - rod_volume(4, 35) - rod_volume(8, 50);
    check_volume(model, rest + rod_volume(24, 10) - 10 * 10 * 60);

    CHECK(set(model, {"step.width=24"}) == "boundary_clearance of pocket");
    CHECK(model.outcome().violations[0].causes == std::vector<std::string>{"boss"});
    check_hints(model);
    CHECK(set(model, {"boss.diameter=10"}) == "");
    check_volume(model, rest + rod_volume(10, 10) - 24 * 10 * 60);
}

}  // namespace
}  // namespace unmill::design
