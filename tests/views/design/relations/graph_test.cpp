#include <fmt/format.h>

#include "tests/views/design/models.h"
#include "views/design/relations/relation_graph.h"

namespace unmill::design {
namespace {

using Names = std::vector<std::string>;
using Place = std::array<double, 3>;

Model slot_and_hole() { return example("slot-and-hole-by-relations.toml"); }

double volume_at_depth(double depth) { return 80 * 50 * 30 - 30 * 50 * depth - rod_volume(8, 24 - depth); }

RelationState relation_in(const Model& model, const std::string& key) {
    const std::vector<RelationState> relations = model.relations().relations;
    return relations.at(std::ranges::find(relations, key, &RelationState::key) - relations.begin());
}

/// Such as `parallel, one-way, bound`.
std::string sort_of(const Model& model, const std::string& key) {
    const RelationState relation = relation_in(model, key);
    return fmt::format("{}, {}, {}", relation.kind, name_of(relation.scope), name_of(relation.mode));
}

Names arcs_of(const RelationGraph& graph) {
    Names arcs;
    for (const FeatureRelation& arc : graph.feature_relations)
        arcs.push_back(
            fmt::format("{} {} {}: {}", arc.from, arc.is_two_way ? "<>" : ">", arc.to, arc.relations.size()));
    return arcs;
}

/// Applies one operation, and gives the violations.
std::string perform(Model& model, Verb verb, const std::string& target, const std::string& value = "") {
    model.apply({{verb, target, value}});
    return violations_of(model);
}

std::string adjustments_of(const Model& model) {
    Names words;
    for (const Adjustment& each : model.outcome().adjustments)
        words.push_back(each.target + "=" + each.after);
    return fmt::format("{}", fmt::join(words, "; "));
}

TEST_CASE("the depth of the example's hole is derived from its distance to the block's bottom") {
    Model model = slot_and_hole();
    check_volume(model, volume_at_depth(10));
    CHECK(feature_of(model, "hole").origin == Place{40, 25, 20});
    CHECK(sort_of(model, "hole.depth") == "parallel, intrinsic, derived");
    CHECK(sort_of(model, "hole.diameter") == "radius, intrinsic, bound");
    CHECK(sort_of(model, "hole.bottom") == "parallel, one-way, bound");
    CHECK(set(model, {"slot.depth=5"}) == "");
    CHECK(model.value("hole.depth") == 19);
    check_volume(model, volume_at_depth(5));
}

TEST_CASE("a derived measure follows its entities, and expressions can use it") {
    Model model = model_with(
        "slot = { " + slot_at(20, 25, 5) + ", right = { parallel = 'base.right' } }\n" +
        "hole = { class = 'blind_hole', top = 'base.top', diameter = 4, depth = 'slot.right.distance / 5', " +
        at(10, 10) + " }");
    CHECK(sort_of(model, "slot.right") == "parallel, one-way, derived");
    CHECK(model.value("hole.depth") == 11);
    CHECK(set(model, {"base.length=120"}) == "");
    CHECK(model.value("hole.depth") == 15);
    CHECK(perform(model, Verb::unset, "slot.left") == "underconstrained of slot");
    CHECK(model.outcome().violations[0].effects == Names{"slot.origin.x"});
}

TEST_CASE("a notifier binds nothing, and tells of each change of its relation or its measure") {
    Model model = slot_and_hole();
    CHECK(model.outcome().notices.empty());
    CHECK(set(model, {"slot.depth=5"}) == "");
    REQUIRE(model.outcome().notices.size() == 1);
    CHECK(model.outcome().notices[0].before == "parallel, at distance 20 and angle 0");
    CHECK(model.outcome().notices[0].after == "parallel, at distance 25 and angle 0");
    CHECK(perform(model, Verb::constrain, "wall", "{ watch = ['hole.side', 'slot.left'] }") == "");
    CHECK(model.outcome().notices.empty());
    CHECK(set(model, {"hole.diameter=30"}) == "");
    REQUIRE(model.outcome().notices.size() == 1);
    check_has(model.outcome().notices[0].after, "tangent");
    CHECK(model.value("wall.tangent") == 1);
    CHECK(perform(model, Verb::constrain, "thick", "floor.distance >= 22") == "");
    CHECK(set(model, {"slot.depth=9"}) == "dimension of thick");
}

TEST_CASE("intrinsic relations, binary and hyper, decide a feature's sizes") {
    const std::string classes = R"([classes.even_bore]
inherits = "blind_counterbore"
relations.even = { parallel = ["top", "shoulder", "bottom"], distance = "diameter" })";
    Model model = model_with(
        "bore = { class = 'even_bore', top = 'base.top', diameter = 6, counterbore_diameter = 12, " +
        at(30, 30) + " }\n" + classes);
    check_volume(model, base_volume - rod_volume(12, 6) - rod_volume(6, 6));
    CHECK(relation_in(model, "bore.relations.even").entities ==
          Names{"bore.top", "bore.shoulder", "bore.bottom"});
    CHECK(set(model, {"bore.depth=20"}) == "");
    CHECK(model.value("bore.diameter") == 10);
    check_has(refusal_of([&] { perform(model, Verb::unrelate, "bore.relations.even"); }),
              "belongs to a class");

    CHECK(perform(model, Verb::relate, "base.top", "{ parallel = 'base.bottom', distance = 'length / 2' }") ==
          "");
    CHECK(model.value("base.height") == 50);
    CHECK(perform(model, Verb::unrelate, "base.relations.top_bottom") == "");
    CHECK(adjustments_of(model) == "base.relations=; base.height=50");
    check_has(refusal_of([&] { set(model, {"base.relations.a={ tangent = ['top', 'left'] }"}); }),
              "is curved");
    check_has(
        refusal_of([&] {
            model_with("[classes.a]\ninherits = 'block'\nrelations.b = { parallel = ['top', 'botom'] }");
        }),
        "model.toml:6");
}

TEST_CASE("the graph has two levels, and can be filtered") {
    Model model = slot_and_hole();
    const RelationGraph graph = model.relations();
    CHECK(faults_of(graph).empty());
    CHECK(graph.features == Names{"base", "hole", "slot"});
    CHECK(arcs_of(graph) == Names{"base > hole: 1", "base <> slot: 5", "slot > hole: 3"});
    CHECK(arcs_of(filtered(graph, {"one-way"})) ==
          Names{"base > hole: 1", "base > slot: 4", "slot > hole: 3"});
    CHECK(filtered(graph, {"extrinsic", "parallel", "hole"}).relations.size() == 3);
    CHECK(filtered(graph, {"notifier"}).entities.size() == 2);
    // A block's nine entities hang together by eight relations.
    CHECK(filtered(graph, {"intrinsic", "base"}).relations.size() == 8);
    check_has(refusal_of([&] { filtered(graph, {"paralel"}); }), "parallel");
}

TEST_CASE("each condition of a valid graph is checked") {
    const RelationGraph sound = slot_and_hole().relations();
    const auto fault_after = [&](const auto& spoil) {
        RelationGraph graph = sound;
        spoil(graph, *std::ranges::find(graph.relations, "hole.bottom", &RelationState::key));
        return fmt::format("{}", fmt::join(faults_of(graph), "; "));
    };
    check_has(fault_after([](auto& graph, auto&) { graph.entities.push_back(graph.entities[0]); }),
              "just one feature");
    check_has(fault_after([](auto&, auto& each) { each.scope = RelationState::Scope::intrinsic; }),
              "within one feature");
    check_has(fault_after([](auto&, auto& each) { each.entities[0] = "hole.top"; }), "between two features");
    check_has(fault_after([](auto&, auto& each) { each.holds = false; }), "does not hold");
    check_has(fault_after(
                  [](auto& graph, auto&) { graph.feature_relations.push_back(graph.feature_relations[0]); }),
              "the one set");
    check_has(fault_after([](auto& graph, auto&) { graph.feature_relations[0].is_two_way = true; }),
              "does not run");
    Model model = slot_and_hole();
    check_has(refusal_of([&] { perform(model, Verb::relate, "base.bottom", "hole.bottom"); }),
              "already related, by hole.bottom");
    perform(model, Verb::constrain, "again", "{ place = 'base.bottom', parallel = 'hole.bottom' }");
    check_has(faults_of(model.relations()).at(0), "related twice");
}

TEST_CASE("a relation is erased and added as its entities lie, and a size takes its place or gives way") {
    Model model = slot_and_hole();
    CHECK(perform(model, Verb::unrelate, "hole.bottom") == "");
    CHECK(adjustments_of(model) == "hole.bottom=; hole.depth=14");
    CHECK(set(model, {"slot.depth=5"}) == "");
    CHECK(perform(model, Verb::relate, "hole.bottom", "base.bottom") == "");
    CHECK(adjustments_of(model) == R"(hole.bottom={ parallel = "base.bottom", distance = 11 }; hole.depth=)");
    CHECK(set(model, {"hole.bottom.distance=6"}) == "");
    check_volume(model, volume_at_depth(5));
    CHECK(perform(model, Verb::unrelate, "slot.left") == "");
    CHECK(perform(model, Verb::relate, "slot.right", "base.left") == "");
    CHECK(feature_of(model, "hole").origin == Place{40, 25, 25});
    check_has(refusal_of([&] { perform(model, Verb::unrelate, "hole.botom"); }), "hole.bottom");
}

TEST_CASE("every relation converts to every mode and direction, and nothing moves") {
    Model model = slot_and_hole();
    for (const char* key :
         {"slot.top", "slot.from", "slot.left", "hole.top", "hole.mid_x", "hole.bottom", "floor"}) {
        for (const std::string goal : {"bound", "derived", "notifier", "two-way"}) {
            if (goal == "two-way" && key == std::string("floor")) continue;
            INFO(key, " to ", goal);
            REQUIRE(perform(model, Verb::convert, key, goal) == "");
            check_volume(model, volume_at_depth(10));
            CHECK(feature_of(model, "hole").origin == Place{40, 25, 20});
            const std::string now = goal == "bound" || goal == "derived" || key == std::string("floor")
                                        ? key
                                        : std::string(key).replace(4, 1, "_");
            check_has(sort_of(model, now), goal);
            model.undo();
        }
    }
    CHECK(perform(model, Verb::convert, "hole.bottom", "two-way") == "");
    CHECK(set(model, {"hole.depth=10"}) == "");
    CHECK(model.value("slot.depth") == 14);
    CHECK(perform(model, Verb::convert, "hole_bottom", "one-way") == "");
    CHECK(set(model, {"hole.depth=12"}) == "");
    CHECK(model.value("slot.depth") == 14);
    CHECK(perform(model, Verb::convert, "hole.depth", "derived") == "");
    CHECK(sort_of(model, "hole.depth") == "parallel, intrinsic, derived");
    check_has(refusal_of([&] { perform(model, Verb::convert, "hole.top", "loose"); }), "loose");
}

TEST_CASE("moving a face changes the parameter that places it, and its neighbours follow") {
    Model model = slot_and_hole();
    model.move("slot.bottom", 5);
    CHECK(adjustments_of(model) == "slot.depth=5");
    CHECK(model.outcome().notices.size() == 1);
    check_volume(model, volume_at_depth(5));
    model.move("hole.bottom", -2);
    CHECK(adjustments_of(model) == "hole.bottom.distance=4");
    model.move("hole.side", -1);
    CHECK(adjustments_of(model) == "hole.diameter=10");
    model.move("slot.left", 3);
    CHECK(adjustments_of(model) == "slot.left.distance=28");
    CHECK(feature_of(model, "hole").origin[0] == 43);
    model.move("slot.left", 3, true);
    CHECK(adjustments_of(model) == "slot.width=27; slot.left.distance=31");
    CHECK(perform(model, Verb::move, "hole.axis", "[1, 2, 0]") == "");
    CHECK(adjustments_of(model) == "hole.mid_x.distance=-16; hole.mid_y.distance=-27");
    CHECK(perform(model, Verb::move, "slot.left", "{ by = -1, keep = 'slot.mid_x' }") == "");
    CHECK(model.value("slot.width") == 29);
    model.move("base.left", 10);
    CHECK(adjustments_of(model) == "base.length=90; base.origin=[-10, 0, 0]");
    model.apply({{Verb::set, "base.height", "35"}, {Verb::move, "base.top", "2"}});
    CHECK(model.value("base.height") == 37);
}

TEST_CASE("a move that a relation rules out is refused, and one that breaks the model has hints") {
    Model model = slot_and_hole();
    const std::string text = model.text();
    check_has(refusal_of([&] { model.move("slot.top", 1); }), "held by slot.top = { coplanar");
    check_has(refusal_of([&] { model.move("hole.axis", 1); }), "give a vector");
    check_has(refusal_of([&] { perform(model, Verb::move, "slot.left", "far"); }), "takes a distance");
    CHECK(model.text() == text);
    CHECK(!model.undo());
    model.move("slot.bottom", -15);
    CHECK(violations_of(model) == "dimension of hole");
    check_hints(model);
}

TEST_CASE("a move reaches the model's parameters, and the features that two-way relations tie") {
    Model model = model_with(
        "a = { " + slot_at(20, 10, 5) + " }\nb = { " + slot_at(50, 10, 5) + " }\n" +
        "[parameters]\nwall = 5\n[constraints.rib]\nplace = 'b.left'\nparallel = 'a.right'\ndistance = 20");
    model.move("a.right", -4);
    CHECK(adjustments_of(model) == "a.left.distance=24; b.left.distance=54");
    CHECK(set(model, {"a.depth=wall", "base.height=8 * wall"}) == "");
    model.move("a.bottom", 7);
    CHECK(adjustments_of(model) == "wall=6");
    CHECK(model.value("base.height") == 48);
}

TEST_CASE("turning a face turns what a bound relation holds to it, whose derived measure follows") {
    const std::string pocket = "class = 'pocket', top = 'base.top', length = 10, width = 16, depth = 5, ";
    Model model = model_with("a = { " + pocket + "origin = [30, 30, 40] }\nb = { " + pocket +
                             "origin = [70, 30, 40] }\n" +
                             "[constraints.square]\nplace = 'b.front'\nperpendicular = "
                             "'a.left'\n[constraints.along]\nplace = 'b.left'\nparallel = 'a.right'");
    model.move("a.right", -2);
    CHECK(feature_of(model, "b").origin == Place{70, 30, 40});
    CHECK(model.value("along.distance") == 28);
    CHECK(perform(model, Verb::move, "a.left", "{ turn = 30, about = 'a.axis' }") == "");
    CHECK(feature_of(model, "a").origin == Place{32, 30, 40});
    CHECK(feature_of(model, "b").x_axis[1] == doctest::Approx(0.5));
    check_volume(model, base_volume - 2 * 800);
}

TEST_CASE("moving one wall of a profile moves its corners along the walls beside it") {
    Model model = Model::parse(
        "format = 1\n[features.a]\nclass = 'extruded_protrusion'\nheight = 2\nprofile = [[0, 0], [40, 0], "
        "[30, 10], [0, 10]]");
    model.move("a.side4", 5);
    check_has(model.text(), "profile = [[0, 0], [40, 0], [25, 15], [0, 15]]");
    model = Model::parse(
        "format = 1\n[features.a]\nclass = 'revolved_protrusion'\nprofile = [[0, 0], [9, 0], [9, 5], [4, 5], "
        "[4, 20], [0, 20]]");
    model.move("a.side5", 1);
    model.move("a.side4", 2);
    check_volume(model, rod_volume(18, 7) + rod_volume(10, 13));
}

TEST_CASE("relations and moves work on members and instances") {
    Model model = example("bearing.toml");
    const RelationGraph graph = model.relations();
    CHECK(faults_of(graph).empty());
    CHECK(arcs_of(graph) == Names{"flange > tube: 2"});
    CHECK(sort_of(model, "flange:bolt_hole.top") == "coplanar, intrinsic, bound");
    CHECK(relation_in(model, "flange:bolt_hole.pattern").entities.size() == 6);
    CHECK(model.measure("flange:bolt_hole:2.side", "flange:bolt_hole:3.side").gap == 27);
    model.move("flange:plate.top", 2);
    CHECK(adjustments_of(model) == "flange.thickness=12");
    CHECK(perform(model, Verb::move, "flange:bolt_hole:4.axis", "[-1, 0, 0]") == "");
    CHECK(adjustments_of(model) == "flange.bolt_circle=72");
    model.move("flange:bolt_hole:3.side", -1);
    CHECK(model.value("flange:bolt_hole:5.diameter") == 10);
    CHECK(perform(model, Verb::add, "pin",
                  "{ class = 'datum_cylinder', surface = 'flange:bolt_hole:4.side' }") == "");
    CHECK(feature_of(model, "pin").origin[0] == -36);
    CHECK(perform(model, Verb::relate, "tube:wall.top", "flange:plate.top") == "");
    model.move("flange:plate.top", 3);
    CHECK(model.value("tube.length") == 53);
}

}  // namespace
}  // namespace unmill::design
