#include "tests/views/design/models.h"
#include "views/design/hierarchy/hierarchy.h"

namespace unmill::design {
namespace {

using Names = std::vector<std::string>;

Names own_features(const Model& model) {
    Names ids;
    for (const FeatureState& feature : model.features())
        if (feature.derived_from.empty()) ids.push_back(feature.id);
    return ids;
}

std::string note_of(const Model& model, const std::string& id) {
    const std::vector<Attribute> attributes = feature_of(model, id).specification.attributes;
    return attributes.empty() ? "" : std::get<std::string>(attributes.front().value);
}

/// A slot, a hole in its floor that is half as wide, and a second hole beside the slot.
Model drained() {
    return model_with(
        "slot = { " + slot_at(20, 20, 10) + ", attributes.note = 'coolant' }\n" +
        "drain = { class = 'blind_hole', top = 'slot.bottom', axis = 'slot.axis', diameter = 10, depth = "
        "'base.height / 4 + wall' }\n"
        "pin = { class = 'blind_hole', top = 'base.top', diameter = 4, depth = 5, axis = "
        "[{ parallel = 'slot.right', distance = 10 }, { coplanar = 'base.mid_y' }] }\n"
        "[parameters]\nwall = 2\n[constraints]\nfit.require = 'drain.diameter = slot.width / 2'");
}

constexpr double drained_volume = base_volume - 12000 - rod_volume(10, 12) - rod_volume(4, 5);

Model blocks_with(const std::string& more) {
    return model_with(
        "a = { class = 'block', length = 20, width = 20, height = 10, origin = [10, 10, 40] }\n"
        "b = { class = 'block', length = 5, width = 20, height = 10, origin = [10, 10, 40] }\n"
        "c = { class = 'block', length = 5, width = 20, height = 10, origin = [25, 10, 40] }\n" +
        more);
}

TEST_CASE("A hierarchy is navigated from features to instances and back") {
    const Hierarchy bearing = hierarchy_of(example("bearing.toml"));
    CHECK(child_instances(bearing, "(model)") == Names{"fillet:1", "flange:1", "tube:1"});
    CHECK(child_instances(bearing, "flange").size() == 7);
    CHECK(child_instances(bearing, "flange:plate").empty());
    CHECK(feature_instances(bearing, "flange:bolt_hole").size() == 6);
    CHECK(instanced_feature(bearing, "flange:bolt_hole:4") == "flange:bolt_hole");
    CHECK(parent_feature(bearing, "flange:bolt_hole:4") == "flange");
    CHECK(bearing.instances.at("flange:bolt_hole:4").origin == std::array{-35.0, 0.0, 10.0});
    check_has(refusal_of([&] { child_instances(bearing, "flang"); }),
              "unknown id \"flang\"; did you mean \"flange\"");
    check_has(refusal_of([&] { parent_feature(bearing, "tube"); }), "tube is a feature, and not an instance");

    const Hierarchy shared =
        hierarchy_of(blocks_with("ab = { class = 'intersection', of = ['a', 'b'] }\nac = { class = "
                                 "'intersection', of = ['a', 'c'] }"));
    CHECK(feature_instances(shared, "a") == Names{"ab:a:1", "ac:a:1"});
    CHECK(parent_feature(shared, "ac:a:1") == "ac");
}

TEST_CASE("The five invariants hold, and a model that would break one is refused") {
    const Hierarchy sound = hierarchy_of(example("bearing.toml"));
    CHECK(flaws_of(sound).empty());
    const auto flaw_after = [&](const auto& change) {
        Hierarchy broken = sound;
        change(broken);
        return flaws_of(broken).at(0);
    };
    check_has(flaw_after([](Hierarchy& h) { h.features["tube"].children.emplace_back("fillet"); }),
              "is no instance");
    check_has(flaw_after([](Hierarchy& h) { h.instances["tube:1"].feature = "flange:1"; }), "is no feature");
    check_has(flaw_after([](Hierarchy& h) { h.features["tube:wall"].children = {"tube:1"}; }),
              "part of itself");
    check_has(flaw_after([](Hierarchy& h) { h.features["stray"]; }), "2 features have no instance");
    check_has(flaw_after([](Hierarchy& h) { h.features["(model)"].children.pop_back(); }),
              "tube does not lie under");

    check_has(
        refusal_of([] { blocks_with("ab = { class = 'union', of = ['a', 'n'] }\n[parameters]\nn = 1"); }),
        "n is not a feature");
    const Model circle =
        blocks_with("p = { class = 'union', of = ['a', 'q'] }\nq = { class = 'union', of = ['b', 'p'] }");
    CHECK(violations_of(circle) == "dependency of p, dependency of q");
    check_has(refusal_of([&] { hierarchy_of(circle); }), "p depends on itself");
}

TEST_CASE("Part of a model becomes a class, whose relations are its own") {
    Model model = drained();
    CHECK(group(model, "drained", {"slot", "drain"}).empty());
    CHECK(own_features(model) == Names{"base", "drained", "pin"});
    check_has(model.text(), "[classes.drained.constraints.fit]");
    check_has(model.text(), "drained:slot.right");
    CHECK(note_of(model, "drained:slot") == "coolant");
    check_volume(model, drained_volume);

    // It follows the rest of the model as its members did.
    Model plain = drained();
    const Names edits{"base.height=48", "base.width=80", "wall=3"};
    CHECK(set(plain, edits).empty());
    CHECK(set(model, edits).empty());
    check_volume(model, volume_of(plain));
    CHECK(feature_of(model, "drained:drain").origin == feature_of(plain, "drain").origin);
    CHECK(set(model, {"drained.slot_width=16"}).empty());
    CHECK(model.value("drained:drain.diameter") == doctest::Approx(8));

    // A second feature of it is attached by its datums alone, the other way across the block.
    const double before = volume_of(model);
    model.apply({{Verb::add, "under",
                  "{ class = 'drained', base_top = 'base.bottom', base_front = 'base.front', base_back = "
                  "'base.back', "
                  "base_left = 'base.right', slot_left_distance = 10 }"}});
    check_volume(model, before - 20 * 10 * 80 - rod_volume(10, 12));
}

TEST_CASE("Grouping is refused where the class could not stand, and changes nothing") {
    Model model = drained();
    const std::string text = model.text();
    check_has(refusal_of([&] { group(model, "ends", {"base", "drain"}); }), "depends on itself");
    check_has(refusal_of([&] { group(model, "pin", {"slot"}); }), "is taken");
    check_has(refusal_of([&] { group(model, "x", {"slit"}); }), "did you mean \"slot\"");
    CHECK(model.text() == text);
    Model bearing = example("bearing.toml");
    check_has(refusal_of([&] { group(bearing, "neck", {"tube", "fillet"}); }), "fillet is made on flange");
}

TEST_CASE("Reducing takes one level away, and the members still follow their frame") {
    Model model = example("bearing.toml");
    const double volume = volume_of(model);
    model.apply({{Verb::define, "plate", "1"}});
    CHECK(reduce(model, "flange") == Renamings{{"plate", "plate_2"}});
    CHECK(own_features(model) == Names{"bolt_hole", "fillet", "flange", "plate_2", "tube"});
    CHECK(hierarchy_of(Model::parse(model.text())).features.at("plate_2").formerly == "plate");
    CHECK(model.text().find("classes.flange.") == std::string::npos);
    check_volume(model, volume);
    CHECK(set(model, {"flange.origin=[5, 0, 0]", "flange.z_axis=[0, 1, 0]", "flange.bolts=4"}).empty());
    check_volume(model, volume + 2 * rod_volume(8, 10));
    CHECK(feature_of(model, "bolt_hole").origin == std::array{40.0, 10.0, 0.0});
    check_has(refusal_of([&] { reduce(model, "fillet"); }), "is not made of other features");
}

TEST_CASE("A level inside a class is reduced in that class") {
    Model model = example("bearing.toml");
    const double volume = volume_of(model);
    group(model, "bearing", {"flange", "tube", "fillet"});
    CHECK(child_instances(hierarchy_of(model), "bearing").size() == 3);
    reduce(model, "bearing:tube");
    CHECK(parent_feature(hierarchy_of(model), "bearing:bore:1") == "bearing");
    CHECK(set(model, {"bearing.tube_inner=20"}).empty());
    check_volume(model, volume + rod_volume(24, 50) - rod_volume(20, 50));
}

TEST_CASE("A union inside a union or a difference is reduced to its operands") {
    Model model = blocks_with(
        "bc = { class = 'union', of = ['b', 'c'] }\nrest = { class = 'difference', of = ['a', 'bc'] }");
    reduce(model, "bc");
    CHECK(child_instances(hierarchy_of(model), "rest") == Names{"rest:a:1", "rest:b:1", "rest:c:1"});
    check_volume(model, base_volume + 2000);
    check_has(refusal_of([&] { reduce(model, "rest"); }), "it is no union");
    Model pair = blocks_with("bc = { class = 'union', of = ['b', 'c'] }\n");
    pair.apply({{Verb::remove, "a"}});
    reduce(pair, "bc");
    CHECK(own_features(pair) == Names{"b", "base", "c"});
}

TEST_CASE("Eliminating a hierarchy leaves one object, and what was related to it stays so") {
    Model model = example("bearing.toml");
    const double volume = volume_of(model);
    set(model, {"flange.origin=[5, 0, 0]", "flange.z_axis=[0, 1, 0]", "flange.attributes.note=cast"});
    eliminate(model, "flange");
    CHECK(child_instances(hierarchy_of(model), "flange").empty());
    CHECK(model.text().find("[classes.flange.") == std::string::npos);
    CHECK(note_of(model, "flange") == "cast");
    check_volume(model, volume);
    CHECK(set(model, {"flange.origin.x=20"}).empty());
    CHECK(feature_of(model, "tube:wall").origin[0] == doctest::Approx(20));
    // The bore goes through the flange too, which a tube alone would not.
    check_has(refusal_of([&] { eliminate(model, "tube"); }), "cannot eliminate the hierarchy of tube");

    Model blocks = blocks_with(
        "ab = { class = 'intersection', of = ['a', 'b'], pattern = { count = 2, step = [0, 25, 0] } }\n"
        "ac = { class = 'intersection', of = ['a', 'c'] }");
    eliminate(blocks, "ab");
    CHECK(own_features(blocks) == Names{"a", "ab", "ac", "base", "c"});
    CHECK(feature_instances(hierarchy_of(blocks), "ab").size() == 2);
    check_volume(blocks, base_volume + 3000);
}

TEST_CASE("A feature is replaced by another model, and keeps its id, its place and its instances") {
    Model model = example("bearing.toml");
    const double volume = volume_of(model);
    set(model, {"flange:bolt_hole.attributes.note=clearance"});
    replace(
        model, "flange:bolt_hole",
        Model::parse("format = 1\nfeatures.any = { class = 'counterbore', origin = [0, 0, 0], diameter = 8, "
                     "depth = 30, counterbore_diameter = 12, counterbore_depth = 4 }"));
    check_volume(model, volume - 6 * (rod_volume(12, 4) - rod_volume(8, 4)));
    CHECK(note_of(model, "flange:bolt_hole:5") == "clearance");

    Model tower = blocks_with(
        "ab = { class = 'intersection', of = ['a', 'b'], pattern = { count = 2, step = [0, 25, 0] } }");
    replace(
        tower, "ab",
        Model::parse(
            "format = 1\n[features]\nfoot = { class = 'cylinder', diameter = 8, length = 5, origin = [70, "
            "15, 40] }\n"
            "tip = { class = 'boss', bottom = 'foot.top', axis = 'foot.axis', diameter = 4, height = 5 }"));
    CHECK(own_features(tower) == Names{"ab", "base", "c"});
    check_volume(tower, base_volume + 1000 + 2 * (rod_volume(8, 5) + rod_volume(4, 5)));
}

TEST_CASE("Combined models keep their ids and attributes, and conflicts are recorded") {
    Model model = example("bearing.toml"), other = example("bearing.toml");
    const double volume = volume_of(model);
    set(other, {"flange.origin=[85, 0, -10]", "flange.bolts=3", "flange.x_axis=[1, 0, 0]",
                "bolt_hole.diameter=6", "tube.attributes.note=spare"});
    other.apply({{Verb::define, "only_here", "1"}});
    CHECK(combine(model, other) == Renamings{{"fillet", "fillet_2"},
                                             {"flange", "flange_2"},
                                             {"tube", "tube_2"},
                                             {"classes.flange", "classes.flange_2"}});
    check_volume(model, volume + volume_of(other));
    const Model saved = Model::parse(model.text());
    CHECK(hierarchy_of(saved).features.at("tube_2").formerly == "tube");
    CHECK(feature_of(saved, "tube_2").class_name == "tube");
    CHECK(note_of(saved, "tube_2") == "spare");
    CHECK(saved.value("only_here + flange_2:bolt_hole:3.diameter") == 7);
    model.undo();
    check_volume(model, volume);
}

TEST_CASE("An instance may have attributes of its own") {
    const Model model = model_with(
        "pin = { class = 'boss', bottom = 'base.top', diameter = 4, height = 5, origin = [10, 10, 40], "
        "attributes.note = 'plain', instances = [{ origin = [20, 10, 40] }, "
        "{ origin = [30, 10, 40], attributes.note = 'datum' }] }");
    CHECK(note_of(model, "pin:2") == "plain");
    CHECK(note_of(model, "pin:3") == "datum");
    CHECK(model.value("pin:1.origin.x") == 10);
}

}  // namespace
}  // namespace unmill::design
