#include "views/design/objects/objects.h"

#include <fmt/core.h>

#include "brep/measure/mass.h"
#include "brep/shapes/sweep.h"
#include "tests/support/fixture.h"
#include "tests/views/design/models.h"
#include "views/matching/matching.h"

namespace unmill::design {
namespace {

using doctest::Approx;

/// It lies beside the fixtures, so it names them without a folder.
Model beside_fixtures(const std::string& features) {
    return Model::parse("format = 1\n[features]\n" + features,
                        fixture_path("drilled_block").replace_filename("model.toml"));
}

void check_solid(const Model& model, double volume) {
    REQUIRE(violations_of(model) == "");
    CHECK(volume_of(model) == Approx(volume));
}

/// In drilled_block.step, a block of 40 x 30 x 20 with a hole of 10.
constexpr double drilled_volume = 24000 - rod_volume(10, 20);

/// The name of the face of that file which has this point.
std::string face_at(const Vec3& point) {
    const Solid solid = load_fixture("drilled_block");
    for (const FaceId face : solid.faces())
        if (distance_to(solid.surface_of(face), point) <= Tolerance::finest)
            return fmt::format("face{}", solid.sources(face).front());
    return "";
}
std::string bore() { return face_at({25, 15, 10}); }

std::size_t count_of(const std::string& text, const std::string& part) {
    std::size_t count = 0;
    for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
    return count;
}

TEST_CASE("a solid from a file is a feature with named faces, which can be placed, repeated and cut") {
    Model model =
        beside_fixtures(fmt::format("part = {{ class = 'solid_protrusion', file = 'drilled_block.step', "
                                    "names = {{ lid = '{}', bore = '{}' }} }}\n"
                                    "seat = {{ class = 'blind_hole', top = 'part.lid', axis = 'part.bore', "
                                    "diameter = 14, depth = 5, boundary.bottom = 'partly on' }}",
                                    face_at({1, 1, 20}), bore()));
    const double seat = rod_volume(14, 5) - rod_volume(10, 5);
    check_solid(model, drilled_volume - seat);
    CHECK(set(model, {"part.origin=[100, 0, 0]", "part.z_axis=[0, 1, 0]"}) == "");
    CHECK(Tolerance().same(Vec3(feature_of(model, "seat").z_axis.data()), Vec3::UnitY()));
    CHECK(set(model, {"part.pattern={ count = 3, step = [40, 0, 0] }"}) == "");
    CHECK(volume_of(model) == Approx(3 * drilled_volume - seat));

    check_solid(
        beside_fixtures("base = { class = 'block', length = 100, width = 60, height = 40 }\n"
                        "nest = { class = 'solid_cut', file = 'drilled_block.step', origin = [10, 10, 20] }"),
        base_volume - drilled_volume);
    check_has(refusal_of([] { beside_fixtures("a = { class = 'solid_cut', file = 'none.step' }"); }),
              "model.toml:3: none.step");
    check_has(
        refusal_of([] { beside_fixtures("a = { class = 'solid_cut', file = 'block.step', faces = [1] }"); }),
        "no face 1");
}

TEST_CASE("a file is found beside the model, when an edit names it and after saving elsewhere") {
    Model model = beside_fixtures("");
    model.apply({{Verb::add, "part", "{ class = 'solid_protrusion', file = 'block.step' }"}});
    CHECK(set(model, {"part.file=drilled_block.step"}) == "");
    const std::filesystem::path elsewhere = fixture_path("bracket").replace_filename("moved.toml");
    const std::string text = model.text(elsewhere);
    check_has(text, "../tests/fixtures/step/drilled_block.step");
    CHECK(volume_of(Model::parse(text, elsewhere)) == Approx(drilled_volume));
}

TEST_CASE("an object becomes a feature that the model's text holds, and any feature gives its solid back") {
    Object rod{make_cylinder({{50, 30, 40}}, 5, 8)};
    for (const FaceId face : rod.solid.faces())
        if (distance_to(rod.solid.surface_of(face), {50, 30, 48}) == 0) rod.names["crown"] = {face};
    Model model = model_with("");
    model.apply(
        {add_object("stud", rod),
         {Verb::add, "dimple",
          "{ class = 'blind_hole', top = 'stud.crown', origin = [50, 30, 0], diameter = 2, depth = 1 }"}});
    check_volume(model, base_volume + rod_volume(10, 8) - rod_volume(2, 1));

    const Object back = object_of(model, "stud");
    CHECK(mass_of(back.solid).volume == Approx(rod_volume(10, 8)));
    CHECK(area_of(back.solid, back.names.at("crown").at(0)) == Approx(rod_volume(10, 1)));
    CHECK(!object_of(model, "dimple").is_additive);
    const Object flange = object_of(example("fixture-plate.toml"), "flange");
    CHECK(mass_of(flange.solid).volume == Approx(rod_volume(22, 25) + 5 * rod_volume(5.5, 25)));
    CHECK(flange.names.contains("flange:hole:5.side"));
    check_has(refusal_of([&] { object_of(model, "stub"); }), "stud");
}

TEST_CASE("faces of a file, or of the model, are closed into a feature") {
    check_solid(
        beside_fixtures(fmt::format(
            "plug = {{ class = 'solid_protrusion', file = 'drilled_block.step', faces = ['{}'] }}", bore())),
        rod_volume(10, 20));

    Model model = model_with("slot = { " + slot_at(10, 8, 5) + " }");
    const Object channel = object_from_faces(model, {"slot.left", "slot.right", "slot.bottom"});
    CHECK(!channel.is_additive);
    CHECK(channel.names.at("closure").size() == 3);
    model.apply({add_object("second", channel), {Verb::set, "second.origin", "[50, 0, 0]"}});
    check_volume(model, base_volume - 2 * 8 * 5 * 60);
    CHECK(measures_of(model, "second").faces.back() == "slot_right");
    check_has(refusal_of([&] { object_from_faces(model, {"slot.top"}); }), "slot.top");
}

TEST_CASE("a solid is divided into features, by its faces or by a template, and stays the same part") {
    Model model = beside_fixtures(
        "part = { class = 'solid_protrusion', file = 'drilled_block.step', origin = [5, 6, 7], z_axis = [1, "
        "1, 0] }");
    SUBCASE("faces") { model.apply(split_off(model, "part", {{"bore_1", {bore()}}})); }
    SUBCASE("template") {
        model.apply(
            split_template(model, "part", {make_cylinder({}, 1, 4), false, {true, false, true}, "bore"}));
    }
    REQUIRE(violations_of(model) == "");
    CHECK(volume_of(model) == Approx(drilled_volume));
    CHECK(measures_of(model, "part").volume == Approx(24000));
    CHECK(set(model, {"part.origin.x=300"}) == "");
    CHECK(volume_of(model) == Approx(drilled_volume));
    model.apply({{Verb::remove, "bore_1"}});
    CHECK(volume_of(model) == Approx(24000));
}

TEST_CASE("extrusions share a profile, and follow its shape and its place") {
    Model model = model_with(
        "outline = { class = 'profile', origin = [20, 20, 40], profile = [[0, 0], ['depth', 0], { to = [0, "
        "6], name = 'slope' }] }\n"
        "here = { class = 'extruded_cut', profile = 'outline', depth = 3 }\n"
        "there = { class = 'extruded_protrusion', profile = 'outline', bottom = 'base.top', origin = [70, "
        "20, 0], height = 2 }\n"
        "[parameters]\ndepth = 10");
    check_volume(model, base_volume - 30);
    CHECK(!feature_of(model, "outline").is_material);
    CHECK(measures_of(model, "outline").area == Approx(30));
    CHECK(measures_of(model, "outline").length == Approx(16 + std::hypot(10, 6)));
    CHECK(set(model, {"depth=20"}) == "");
    check_volume(model, base_volume - 60);
    CHECK(set(model, {"outline.profile.3.to.y=9", "outline.origin.y=30"}) == "");
    check_volume(model, base_volume - 90);
    CHECK(feature_of(model, "here").origin[1] == Approx(30));
    check_has(model.text(), "profile = 'outline', depth");
    model.undo();
    check_volume(model, base_volume - 60);

    model.apply({{Verb::remove, "outline"}});
    CHECK(violations_of(model) == "dependency of here, dependency of there");
    check_has(refusal_of([] { model_with("a = { class = 'extruded_cut', profile = 'base', depth = 3 }"); }),
              "class profile");
}

TEST_CASE("the members of a class share a profile too") {
    check_volume(
        model_with(
            "twin = { class = 'pair', origin = [30, 30, 40], size = 6 }\n"
            "[classes.pair]\nparameters.size = { default = 4 }\n"
            "features.shape = { class = 'profile', profile = { centre = [0, 0], diameter = 'size' } }\n"
            "features.a = { class = 'extruded_cut', profile = 'shape', depth = 5 }\n"
            "features.b = { class = 'extruded_cut', profile = 'shape', depth = 2, origin = [20, 0, 0] }"),
        base_volume - rod_volume(6, 7));
}

TEST_CASE("a wire is the path of a sweep") {
    Model model = model_with(
        "route = { class = 'wire', origin = [0, 30, 20], path = [[0, 0, 0], { to = [50, 0, 0], bend = 10 }, "
        "[50, 0, 20]] }\n"
        "duct = { class = 'swept_cut', path = 'route', profile = { centre = [0, 0], diameter = 4 } }");
    const double length = 50 + 5 * pi;
    CHECK(measures_of(model, "route").length == Approx(length));
    check_volume(model, base_volume - rod_volume(4, length));
    CHECK(set(model, {"route.path.2.bend=20", "route.path.3.z=30", "route.origin=[0, 20, 10]"}) == "");
    check_volume(model, base_volume - rod_volume(4, 40 + 10 * pi));
    CHECK(count_of(step_of(model, "route"), "TRIMMED_CURVE") == 3);
    check_has(refusal_of([&] { object_of(model, "route"); }), "no volume");
    CHECK(set(model, {"route.path.2.bend=99"}) == "dimension of route");
}

TEST_CASE("sheets and sets of faces add nothing, but are referred to, repeated, measured and written") {
    Model model = model_with(
        "fence = { class = 'sheet', origin = [30, 10, 0], height = 50, faces = ['near', 'side3'], profile = "
        "[[0, 0], { to = [20, 0], name = 'near' }, [20, 8], [0, 8]] }\n"
        "hole = { class = 'through_hole', top = 'base.top', bottom = 'base.bottom', diameter = 4, "
        "axis = [{ coplanar = 'fence.near' }, { coplanar = 'fence.side3' }] }\n"
        "painted = { class = 'face_set', faces = ['base.top', 'base.left', 'hole.side'], pattern = { count = "
        "2, step = [0, 0, 99] } }");
    check_volume(model, base_volume - rod_volume(4, 40));
    CHECK(feature_of(model, "hole").origin[0] == Approx(50));
    CHECK(feature_of(model, "painted:2").origin[2] == Approx(99));
    CHECK(measures_of(model, "fence").area == Approx(28 * 50));
    CHECK(measures_of(model, "fence").length == Approx(2 * 78));
    CHECK(measures_of(model, "painted").faces ==
          std::vector<std::string>{"base.left", "base.sides", "base.top", "hole.side"});
    CHECK(set(model, {"base.length=80"}) == "");
    CHECK(measures_of(model, "painted:2").area == Approx(80 * 60 + 60 * 40 + 160 * pi));
    const std::string text = step_of(model, "painted");
    CHECK(count_of(text, "ADVANCED_FACE") == 6);
    CHECK(count_of(text, "OPEN_SHELL") == 4);

    const Model from_file = beside_fixtures(fmt::format(
        "lining = {{ class = 'face_set', file = 'drilled_block.step', faces = ['{}'] }}", bore()));
    CHECK(measures_of(from_file, "lining").area == Approx(200 * pi));
}

}  // namespace
}  // namespace unmill::design
