#include "views/conversion/edits.h"

#include <fmt/core.h>

#include "brep/cells/boolean.h"
#include "brep/measure/bounds.h"
#include "brep/measure/mass.h"
#include "brep/shapes/sweep.h"
#include "recognition/recognize.h"
#include "tests/support/fixture.h"
#include "tests/views/design/models.h"

namespace unmill::conversion {
namespace {

using design::check_has;
using design::Model;
using design::Operation;
using design::Verb;
using design::ViolationKind;

/// Two pads on a plate to a designer; a slot 25 wide and a step to a machinist.
Model two_pads(const std::string& more = "") {
    return Model::parse(R"(format = 1
        [features]
        plate = { class = "block", length = 100, width = 40, height = 18 }
        first = { class = "block", bottom = "plate.top", left = { coplanar = "plate.left" }, front = { coplanar = "plate.front" }, length = 20, width = "plate.width", height = 12 }
        second = { class = "block", bottom = "plate.top", left = { parallel = "plate.left", distance = 45 }, front = { coplanar = "plate.front" }, length = 25, width = "plate.width", height = 12 }
    )" + more);
}

std::vector<Operation> setting(const std::string& key, double value) {
    return {{Verb::set, key, fmt::format("{}", value)}};
}

Parameters recognised(const Model& model, const std::string& id) {
    const std::vector<Feature> features = recognize(*model.product().solid).features;
    REQUIRE(std::ranges::count(features, id, &Feature::id) == 1);
    return std::ranges::find(features, id, &Feature::id)->parameters;
}

}  // namespace

TEST_CASE("a wider slot moves the walls of the pads that share its faces, and nothing else") {
    Model model = two_pads();
    const design::Outcome outcome = apply_edits(model, setting("slot-1.width", 31));
    CHECK(outcome.violations.empty());
    CHECK(outcome.adjustments.size() == 3);
    CHECK(model.value("first.length") == 17);
    CHECK(model.value("second.left.distance") == 48);
    CHECK(model.value("second.length") == 22);
    CHECK(*recognised(model, "slot-1").width == doctest::Approx(31));
}

TEST_CASE("a design edit of a machinist's model changes the cut round it") {
    const Solid solid =
        *design::model_with(
             fmt::format(R"(post = {{ class = "boss", bottom = "base.top", {}, diameter = 14, height = 9 }})",
                         design::at(30, 30)))
             .product()
             .solid;
    Model model = Model::parse(convert(solid, {.reading = Reading::manufacturing}).text);
    CHECK(apply_edits(model, setting("boss-1.height", 12)).violations.empty());
    design::check_volume(model, design::base_volume + design::rod_volume(14, 12));
    CHECK(model.value("stock.height") == 52);
    CHECK(apply_edits(model, setting("boss-1.diameter", 20)).violations.empty());
    design::check_volume(model, design::base_volume + design::rod_volume(20, 12));
}

TEST_CASE("a feature that both views have is edited under its own name") {
    Model model = design::model_with(
        R"(tray = { class = "pocket", top = "base.top", origin = [30, 30, 40], x_axis = [1, 0, 0], length = 40, width = 30, depth = 8 })");
    CHECK(translate(model, setting("pocket-1.corner_radius", 5)).operations ==
          setting("tray.corner_radius", 5));
    CHECK(translate(model, setting("tray.depth", 5)).operations == setting("tray.depth", 5));
    CHECK(translate(model, {{Verb::remove, "pocket-1"}}).operations ==
          std::vector<Operation>{{Verb::remove, "tray"}});
    check_has(refusal_of([&] { translate(model, setting("hole-1.depth", 5)); }), "it has stock, pocket-1");
}

TEST_CASE("where no single change matches, those that could are named") {
    Model model = design::model_with(fmt::format(R"(
        left = {{ class = "blind_hole", top = "base.top", {}, diameter = "bolt", depth = 9 }}
        right = {{ class = "blind_hole", top = "base.top", {}, diameter = "bolt", depth = 12 }}
        [parameters]
        bolt = 6)",
                                                 design::at(20, 30), design::at(70, 30)));
    const std::string before = model.text();
    const design::Outcome outcome = apply_edits(model, setting("hole-1.diameter", 8));
    CHECK(model.text() == before);
    REQUIRE(outcome.violations.size() == 1);
    std::string hints;
    for (const design::Hint& hint : outcome.violations[0].hints) hints += hint.text + "\n";
    check_has(hints, "diameter = 8, in place of an expression");
    check_has(hints, "bolt = 8, which differs from it at");
    model.apply(outcome.violations[0].hints.back().operations);
    CHECK(*recognised(model, "hole-1").diameter == doctest::Approx(8));
}

TEST_CASE("validity is kept in both views") {
    Model model = two_pads("[constraints.strong]\nrequire = \"first.length >= 18\"\n");
    const design::Outcome broken = apply_edits(model, setting("slot-1.depth", 45));
    REQUIRE(!broken.violations.empty());
    check_has(broken.violations[0].message, "in the manufacturing view");
    CHECK(model.is_valid());

    const design::Outcome weak = apply_edits(model, setting("slot-1.width", 31));
    REQUIRE(!weak.violations.empty());
    CHECK(!weak.violations[0].hints.empty());
}

TEST_CASE("each size that a machinist's model lists does what its name says") {
    for (const char* name :
         {"hole_stacks", "slot_shapes", "pocket_shapes", "face_grooves", "spindle", "dressed_block"}) {
        const Solid solid = load_fixture(name);
        const Conversion conversion = convert(solid, {.reading = Reading::manufacturing});
        Model model = Model::parse(conversion.text);
        std::size_t changed = 0;
        for (const ModelFeature& feature : conversion.features)
            for (const auto& parameter : feature.parameters) {
                const std::string& size = parameter.first;
                if (size != "diameter" && size != "width" && size != "radius" && size != "size") continue;
                INFO(std::string(name), ": ", feature.id, ".", size);
                if (model.apply(setting(feature.id + "." + size, parameter.second + 0.1))
                        .violations.empty()) {
                    CHECK(std::abs(mass_of(*model.product().solid).volume - mass_of(solid).volume) > 1e-4);
                    ++changed;
                }
                model.undo();
            }
        CHECK(2 * changed >= conversion.features.size());
    }
}

TEST_CASE("another corner radius changes no id") {
    Model model = design::model_with(R"(
        near = { class = "pocket", top = "base.top", origin = [25, 30, 40], x_axis = [1, 0, 0], length = 30, width = 20, depth = 8, corner_radius = 3 }
        far = { class = "pocket", top = "base.top", origin = [75, 30, 40], x_axis = [1, 0, 0], length = 30, width = 20, depth = 8, corner_radius = 4 })");
    CHECK(*recognised(model, "pocket-1").corner_radius == doctest::Approx(3));
    CHECK(apply_edits(model, setting("pocket-1.corner_radius", 5)).violations.empty());
    CHECK(*recognised(model, "pocket-1").corner_radius == doctest::Approx(5));
    CHECK(*recognised(model, "pocket-2").corner_radius == doctest::Approx(4));
}

TEST_CASE("a solid is edited by the ids that recognition gives") {
    const Solid solid = load_fixture("pocket_with_hole");
    const EditedSolid edited = edit_solid(solid, setting("hole-1.diameter", 7.5));
    CHECK(*recognised(edited.model, "hole-1").diameter == doctest::Approx(7.5));
    CHECK(mass_of(*edited.solid).volume == doctest::Approx(design::volume_of(edited.model)));
    const EditedSolid refused = edit_solid(solid, setting("hole-1.diameter", -1));
    CHECK(refused.solid == nullptr);
    CHECK(refused.model.outcome().violations.at(0).kind == ViolationKind::dimension);
}

TEST_CASE("a view's size is changed where the model has it, under whatever name, or else refused") {
    const EditedSolid trap = edit_solid(load_fixture("nut_trap"), setting("pocket-1.width", 4));
    CHECK(*recognised(trap.model, "pocket-1").width == doctest::Approx(4));
    for (const char* name : {"nut_trap", "keyseat"})
        check_has(refusal_of([&] { edit_solid(load_fixture(name), setting("pocket-1.depth", 5.5)); }),
                  "depth");
    for (const ModelFeature& feature :
         convert(load_fixture("keyseat"), {.reading = Reading::manufacturing}).features)
        if (feature.recognised_as == "pocket-1") CHECK(feature.parameters.empty());
}

TEST_CASE("another angle turns all of a chamfer alike") {
    const Solid solid = load_fixture("dressed_block");
    CHECK(edit_solid(solid, setting("chamfer-1.angle", 30)).solid->all<Face>().size() ==
          solid.all<Face>().size());
}

TEST_CASE("one of two slots that share a floor is deepened") {
    const Model model = Model::parse(convert(load_fixture("crossing_slots")).text);
    CHECK(translate(model, setting("slot-1.depth", 7)).operations == setting("slot_1.depth", 7));
}

TEST_CASE("a hole through a slope or a shaft can be widened") {
    const Solid wedge = extrude({Contour::polygon({{0, 0}, {50, 0}, {50, 10}, {0, 30}})}, 30);
    for (const Solid& blank : {wedge, make_cylinder({{25, 15, 0}, Vec3::UnitZ()}, 15, 30)}) {
        const auto drilled = [&](double diameter) {
            return boolean(BooleanKind::cut, blank,
                           make_cylinder({{22, -1, 15}, Vec3::UnitY()}, diameter / 2, 40))
                .solid;
        };
        const EditedSolid edited = edit_solid(drilled(8), setting("hole-1.diameter", 12));
        REQUIRE(edited.solid != nullptr);
        CHECK(mass_of(*edited.solid).volume == doctest::Approx(mass_of(drilled(12)).volume));
    }
}

TEST_CASE("a hole in a part with sculpted faces is widened and narrowed, and those faces stay") {
    const Solid sculpted = load_fixture("sculpted_block");
    const Box box = bounds_of(sculpted);
    const Vec3 foot(box.center().x(), box.center().y(), box.min().z());
    const Solid solid =
        boolean(BooleanKind::cut, sculpted, make_cylinder({foot, Vec3::UnitZ()}, 2, 1.5)).solid;
    for (const double diameter : {3, 6}) {
        const EditedSolid edited = edit_solid(solid, setting("hole-1.diameter", diameter));
        REQUIRE(edited.solid != nullptr);
        CHECK(!edited.model.shortfall().empty());
        CHECK(edited.solid->all<Face>().size() == solid.all<Face>().size());
        CHECK(mass_of(sculpted).volume - mass_of(*edited.solid).volume ==
              doctest::Approx(design::rod_volume(diameter, 1.5)));
    }
}

}  // namespace unmill::conversion
