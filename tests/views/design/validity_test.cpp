#include <fmt/core.h>

#include <random>

#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

std::string through_hole() {
    return "hole = { class = 'through_hole', top = 'base.top', bottom = 'base.bottom', " + at(50, 30) +
           ", diameter = 10, forbid = ['splitting'] }\n";
}

std::string blind_hole() {
    return "hole = { class = 'blind_hole', top = 'base.top', " + at(50, 30) +
           ", diameter = 10, depth = 20 }\n";
}

std::string pocket_at(double x, double depth) {
    return fmt::format(
        "pocket = {{ class = 'pocket', top = 'base.top', {}, length = 20, width = 20, depth = {}, x_axis = "
        "[1, 0, 0] }}\n",
        at(x, 30), depth);
}

/// The first edit must leave the model valid. The second must give the violations, and so must its text.
Model triggered(const std::string& features, const std::string& near_miss, const std::string& trigger,
                const std::string& violations) {
    Model model = model_with(features);
    REQUIRE(violations_of(model) == "");
    CHECK(set(model, {near_miss}) == "");
    const double volume = volume_of(model);
    CHECK(set(model, {trigger}) == violations);
    check_hints(model);
    model.abandon();
    check_volume(model, volume);
    CHECK(set(model, {trigger}) == violations);
    return model;
}

TEST_CASE("splitting: a window cuts a hole in two, though not while a strip of its side is left") {
    Model model = triggered(through_hole() +
                                "window = { class = 'passage', top = 'base.front', bottom = 'base.back', "
                                "left = { parallel = 'base.left', distance = 20 }, front = { parallel = "
                                "'base.bottom', distance = 15 }, length = 10, width = 10 }",
                            "window.length=34.9", "window.length=40", "splitting of hole");
    CHECK(model.outcome().violations[0].causes == std::vector<std::string>{"window"});
    take_hint(model, "and add hole_2");
    check_volume(model, base_volume - 40 * 10 * 60 - rod_volume(10, 30));
}

TEST_CASE("disconnection: a cut parts the block, though not while a web is left") {
    Model model = triggered(
        "saw = { class = 'extruded_cut', top = 'base.top', origin = [0, 0, 40], profile = [[20, -1], [25, "
        "-1], [25, 61], [20, 61]], depth = 5 }",
        "saw.depth=39.9", "saw.depth=40", "disconnection of base");
    check_has(model.outcome().violations[0].message,
              "piece of 48000 mm³ that is not joined to the part, because of saw");
}

TEST_CASE("disconnection: a boss comes loose when the last of its ground is cut away") {
    Model model = triggered(
        "boss = { class = 'cylinder', bottom = 'base.top', " + at(80, 30) + ", diameter = 10, length = 10 }",
        "base.length=75.1", "base.length=70", "disconnection of boss");
    take_hint(model, "accept it");
    check_volume(model, 70 * 60 * 40 + rod_volume(10, 10));
}

TEST_CASE("boundary clearance: a boss overhangs a pocket, though not while it only touches the rim") {
    Model model = triggered(pocket_at(30, 10) + "boss = { class = 'boss', bottom = 'base.top', " +
                                at(55, 30) + ", diameter = 10, height = 5 }",
                            "boss.diameter=30", "boss.diameter=31", "boundary_clearance of pocket");
    CHECK(model.outcome().violations[0].effects == std::vector<std::string>{"pocket.top"});
}

TEST_CASE("volume clearance: a pin reaches into a hole, though not while it ends at the side") {
    Model model = triggered(through_hole() +
                                "pin = { class = 'cylinder', origin = [-10, 30, 20], z_axis = [1, 0, 0], "
                                "diameter = 4, length = 20 }",
                            "pin.length=55", "pin.length=58", "volume_clearance of hole");
    take_hint(model, "let hole prevail over pin");
    check_volume(model, base_volume + rod_volume(4, 10) - rod_volume(10, 40));
}

TEST_CASE("closure: a lid shuts a cavity, though not while a gap is left") {
    Model model = triggered(
        "cavity = { class = 'extruded_cut', top = 'base.top', origin = [50, 30, 40], profile = { centre = "
        "[0, 0], diameter = 20 }, depth = 10 }\n"
        "lid = { class = 'block', bottom = 'base.top', origin = [30, 10, 40], length = 5, width = 40, height "
        "= 2 }",
        "lid.length=29.9", "lid.length=35", "closure of cavity");
    check_has(model.outcome().violations[0].message, "void of 3141.59");
}

TEST_CASE("closure: removing the vent of a cavity is noticed, though nothing is left where the vent was") {
    Model model = model_with(
        "cavity = { class = 'extruded_cut', origin = [50, 30, 30], profile = [[-20, -20], [20, -20], [20, "
        "20], [-20, 20]], depth = 10 }\n"
        "vent = { class = 'through_hole', top = 'base.top', bottom = 'cavity.top', " +
        at(50, 30) + ", diameter = 2 }");
    REQUIRE(violations_of(model) == "");
    model.apply({{Verb::remove, "vent"}});
    CHECK(violations_of(model) == "closure of cavity");
}

TEST_CASE("absorption: a pocket swallows a dent, though not while a sliver is left") {
    Model model = triggered(pocket_at(50, 5) +
                                "[features.dent]\nclass = 'extruded_cut'\ntop = 'base.top'\norigin = [10, "
                                "30, 40]\nprofile = { centre = [0, 0], diameter = 6 }\ndepth = 4",
                            "dent.origin.x=42.9", "dent.origin.x=43", "absorption of dent");
    CHECK(model.outcome().violations[0].causes == std::vector<std::string>{"pocket"});
    take_hint(model, "remove dent");
    CHECK(model.is_valid());
}

TEST_CASE("geometric: a pocket shortens a hole, though not while some of its rim is left") {
    Model model = triggered(blind_hole() + pocket_at(20, 8), "pocket.axis.1.distance=44.9",
                            "pocket.axis.1.distance=46", "geometric of hole");
    take_hint(model, "re-attach hole.top to pocket.bottom");
    check_volume(model, base_volume - 20 * 20 * 8 - rod_volume(10, 20));
}

TEST_CASE("geometric: a keyway's depth runs from the crest of its shaft, though that is cut away") {
    Model model = Model::parse(R"(format = 1
        [features.shaft]
        class = 'cylinder'
        diameter = 40
        length = 60
        [features.keyway]
        class = 'through_slot'
        top = { parallel = 'shaft.axis', distance = 'shaft.diameter / 2' }
        from = 'shaft.bottom'
        to = 'shaft.top'
        mid_x = { coplanar = 'shaft.mid_x' }
        width = 10
        depth = 5)");
    CHECK(violations_of(model) == "");
    CHECK(set(model, {"keyway.top.distance=21"}) == "geometric of keyway");
}

TEST_CASE("transmutation: a blind hole breaks through, though not while a skin is left") {
    Model model = triggered(blind_hole(), "hole.depth=39.9", "hole.depth=40", "transmutation of hole");
    take_hint(model, "make hole a through hole");
    model.undo();
    CHECK(set(model, {"hole.depth=50"}) == "transmutation of hole");
    CHECK(model.outcome().violations[0].causes == std::vector<std::string>{"base"});
    take_hint(model, "make hole a through hole");
    check_volume(model, base_volume - rod_volume(10, 40));
}

TEST_CASE("transmutation: a pocket becomes a passage, a blind slot or a through slot, however it is placed") {
    const std::string loose =
        "pocket = { class = 'pocket', top = 'base.top', origin = [60, 30, 40], length = 20, width = 20, "
        "depth = 10 }";
    for (const std::string& pocket : {pocket_at(60, 10), loose}) {
        const auto check = [&](const std::string& edit, const std::string& name, double removed) {
            Model model = model_with(pocket);
            CHECK(set(model, {edit}) == "transmutation of pocket");
            take_hint(model, "make pocket a " + name);
            check_volume(model, base_volume - removed);
        };
        check("pocket.depth=50", "passage", 20 * 20 * 40);
        check("pocket.length=200", "through slot", 100 * 20 * 10);
        if (pocket == loose) check("pocket.length=100", "blind slot", 90 * 20 * 10);
    }
}

TEST_CASE("transmutation: a pocket that opens to the side instead of the top is no other class") {
    Model model = model_with(
        "pocket = { class = 'pocket', origin = [50, 30, 40], length = 20, width = 20, depth = 10 }");
    CHECK(set(model, {"pocket.origin=[90, 30, 30]"}) == "topologic of pocket, boundary_clearance of pocket");
}

TEST_CASE("topologic: a slot bites into the bottom of a hole, though not while it passes below") {
    Model model = triggered(
        blind_hole() +
            "slot = { class = 'through_slot', top = 'base.bottom', from = 'base.front', to = 'base.back', "
            "left = { parallel = 'base.left', distance = 52 }, width = 10, depth = 5 }",
        "slot.depth=19.9", "slot.depth=20", "topologic of hole");
    check_has(model.outcome().violations[0].message,
              "hole.bottom must be completely on the boundary, but is partly off it, because of slot");
}

TEST_CASE("a blend does not change the meaning of the features that it names") {
    const Model model =
        model_with(blind_hole() +
                   "mouth = { class = 'chamfer', edges = ['hole.side', 'base.top'], size = 1 }\n"
                   "floor = { class = 'fillet', edges = ['hole.side', 'hole.bottom'], radius = 2 }");
    CHECK(violations_of(model) == "");
    CHECK(feature_of(model, "floor").is_additive);
    CHECK(!feature_of(model, "mouth").is_additive);
}

TEST_CASE("a blend between two features is made as the edit that joins them lets them prevail") {
    Model model = model_with("slot = { " + slot_at(40, 20, 10) + " }");
    model.apply(
        {{Verb::add, "pin", "{ class = 'cylinder', origin = [50, 30, 20], diameter = 6, length = 25 }"},
         {Verb::add, "foot", "{ class = 'chamfer', edges = ['pin.side', 'slot.bottom'], size = 1 }"}});
    CHECK(feature_of(model, "foot").is_additive);
    check_volume(model, base_volume - 12000 + rod_volume(6, 15) + std::numbers::pi * (3 + 1.0 / 3));
}

TEST_CASE("an edit is solved, evaluated and checked only where it reaches") {
    std::string features =
        "tray = { class = 'pocket', top = 'base.top', origin = [50, 30, 40], length = 90, width = 50, depth "
        "= 5 }\n";
    for (int i = 0; i < 24; ++i)
        features += fmt::format(
            "h{} = {{ class = 'blind_hole', top = 'tray.bottom', {}, diameter = 4, depth = 10 }}\n", i,
            at(15 + 10 * (i % 8), 15 + 15 * (i % 3)));
    Model model = model_with(features + "[constraints.floor]\nrequire = 'h9.depth = base.height / 4'");
    CHECK(set(model, {"h9.diameter=5"}) == "");
    CHECK(model.outcome().solved == std::vector<std::string>{"h9"});
    CHECK(model.outcome().evaluated == std::vector<std::string>{"h9"});
    CHECK(model.outcome().checked == std::vector<std::string>{"base", "h9", "tray"});
}

/// Boxes and rods on a coarse grid, so that they often touch, cover and part one another.
class RandomEdits {
public:
    explicit RandomEdits(unsigned seed) : random_(seed) {}

    Operation next(const Model& model) {
        const std::string id = fmt::format("f{}", pick(7));
        const std::vector<FeatureState> features = model.features();
        if (std::ranges::find(features, id, &FeatureState::id) == features.end())
            return {Verb::add, id, entry()};
        if (pick(4) == 0) return {Verb::remove, id};
        return {Verb::set, id + ".origin." + "xyz"[pick(3)], std::to_string(10 * pick(5))};
    }

private:
    int pick(unsigned count) { return static_cast<int>(random_() % count); }

    std::string entry() {
        constexpr std::array forms{
            "class = 'block', length = {}, width = {}, height = {}",
            "class = 'pocket', length = {}, width = {}, depth = {}",
            "class = 'blind_hole', diameter = 6, depth = {}",
            "class = 'extruded_cut', profile = [[-{0}, 0], [{0}, 0], [{0}, {1}], [-{0}, {1}]], depth = {2}"};
        const std::array numbers{10 * pick(10),     10 * pick(6),      10 + 10 * pick(4),
                                 10 + 10 * pick(4), 10 + 10 * pick(6), 10 + 10 * pick(3)};
        const std::string sizes =
            fmt::format(fmt::runtime(forms[pick(4)]), numbers[3], numbers[4], numbers[5]);
        return fmt::format("{{ {}, origin = [{}, {}, {}] }}", sizes, numbers[0], numbers[1],
                           pick(2) == 0 ? 40 : numbers[2]);
    }

    std::mt19937 random_;
};

TEST_CASE("checking near an edit finds just what checking everything finds") {
    int valid = 0, invalid = 0;
    for (unsigned seed = 0; seed < 6; ++seed) {
        RandomEdits edits(seed);
        Model model = model_with("");
        for (int step = 0; step < 30; ++step) {
            const Operation operation = edits.next(model);
            const std::string before = model.text();
            model.apply({operation});
            // Setting the block's size to what it is puts it into the cells again, so all is checked.
            const std::string found = violations_of(model);
            const std::string story =
                fmt::format("{}{} {} {}", before, name_of(operation.verb), operation.target, operation.value);
            CAPTURE(story);
            CHECK(set(model, {"base.length=100"}) == found);
            ++(model.is_valid() ? valid : invalid);
            if (model.is_valid())
                CHECK(volume_of(Model::parse(model.text())) == doctest::Approx(volume_of(model)));
            model.abandon();
        }
    }
    CHECK(valid > 40);
    CHECK(invalid > 40);
}

}  // namespace
}  // namespace unmill::design
