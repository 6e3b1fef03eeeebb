#include <fmt/core.h>

#include <cmath>
#include <random>

#include "tests/views/design/models.h"
#include "views/design/relations/relation_graph.h"

namespace unmill::design {
namespace {

using doctest::Approx;
using Names = std::vector<std::string>;
using Point = std::array<double, 3>;

std::string datum(const std::string& id, const std::string& form, const std::string& keys) {
    return fmt::format("{} = {{ class = 'datum_{}', {} }}\n", id, form, keys);
}

EntityState entity_in(const Model& model, const std::string& name) {
    const std::vector<EntityState> entities = model.relations().entities;
    return entities.at(std::ranges::find(entities, name, &EntityState::name) - entities.begin());
}

double value_at(const Polynomial& f, const Point& p) {
    const auto [x, y, z] = p;
    return f[0] * x * x + f[1] * y * y + f[2] * z * z + f[3] * x * y + f[4] * x * z + f[5] * y * z +
           f[6] * x + f[7] * y + f[8] * z + f[9];
}

bool lies_on(const EntityState& entity, const Point& point) {
    return std::ranges::all_of(entity.equations,
                               [&](const Polynomial& f) { return std::abs(value_at(f, point)) < 1e-6; });
}

bool is_found(const Model& model, const std::string& subject, const std::string& kind,
              const std::string& target) {
    return std::ranges::count(model.measure(subject, target).relations, kind) == 1;
}

const std::string bore =
    "hole = { class = 'blind_hole', top = 'base.top', diameter = 10, depth = 12, " + at(30, 20) + " }\n";

TEST_CASE("faces are half-spaces that hold the material, and closure faces and axes are virtual") {
    const Model model = model_with(
        bore + "ring = { class = 'groove', top = 'base.top', diameter = 20, width = 2, depth = 3, " +
        at(70, 30) + " }");
    for (const char* name : {"base.top", "hole.side", "hole.bottom"}) CHECK(entity_in(model, name).is_real);
    for (const char* name : {"hole.top", "hole.axis", "hole.mid_x"}) CHECK(!entity_in(model, name).is_real);
    const auto sign_at = [&](const char* name, const Point& point) {
        return value_at(entity_in(model, name).equations.at(0), point);
    };
    CHECK(sign_at("base.top", {1, 1, 39}) == Approx(-1));
    CHECK(sign_at("hole.bottom", {30, 20, 27}) == Approx(-1));
    CHECK(sign_at("hole.side", {30, 20, 35}) > 0);
    CHECK(sign_at("hole.side", {36, 20, 35}) < 0);
    CHECK(sign_at("ring.outer", {70, 30, 39}) > 0);
    CHECK(sign_at("ring.inner", {70, 30, 39}) < 0);
    CHECK(lies_on(entity_in(model, "hole.side"), {33, 24, 7}));
    CHECK(entity_in(model, "hole.axis").equations.size() == 2);
    CHECK(lies_on(entity_in(model, "hole.axis"), {30, 20, -5}));
}

TEST_CASE("an entity may be any central quadric or conic, in any pose") {
    const std::string pose = ", origin = [1, 2, 3], z_axis = [1, 0, 0], x_axis = [0, 1, 0]",
                      radii = "radius_x = 2, radius_y = 3";
    const Model model =
        model_with(datum("egg", "ellipsoid", radii + ", radius_z = 4" + pose) +
                   datum("waist", "hyperboloid", radii + ", radius_z = 4" + pose) +
                   datum("tube", "elliptic_cylinder", radii + pose) + datum("oval", "ellipse", radii + pose) +
                   datum("bow", "hyperbola", radii + pose));
    const double root = std::numbers::sqrt2;
    CHECK(lies_on(entity_in(model, "egg.surface"), {5, 2, 3}));
    CHECK(lies_on(entity_in(model, "waist.surface"), {5, 2 + 2 * root, 3}));
    CHECK(lies_on(entity_in(model, "tube.surface"), {77, 2, 6}));
    CHECK(lies_on(entity_in(model, "oval.curve"), {1, 2, 6}));
    CHECK(!lies_on(entity_in(model, "oval.curve"), {2, 2, 6}));
    CHECK(lies_on(entity_in(model, "bow.curve"), {1, 2 + 2 * root, 6}));
    CHECK(entity_in(model, "egg.centre").equations.size() == 3);
    CHECK(feature_of(model, "egg").is_datum);
    check_volume(model, base_volume);
}

TEST_CASE("a revolved arc about the axis is a sphere, whose centre can be found") {
    const Model model = model_with(
        "dome = { class = 'revolved_protrusion', origin = [50, 30, 40], profile = [[0, 0], [8, 0], { to = "
        "[0, 8], arc = 90, name = 'cap' }] }\n" +
        datum("middle", "point", "point = { concentric = 'dome.cap' }"));
    CHECK(entity_in(model, "dome.cap").form == "ellipsoid");
    CHECK(lies_on(entity_in(model, "dome.cap"), {50, 38, 40}));
    CHECK(entity_in(model, "middle.point").point == Point{50, 30, 40});
}

TEST_CASE("the relations between two entities are measured") {
    const Model model = model_with(bore + "slot = { " + slot_at(35, 20, 5) + " }\n" +
                                   "wide = { class = 'blind_hole', top = 'base.bottom', diameter = 16, depth "
                                   "= 4, axis = 'hole.axis' }\n" +
                                   datum("slope", "plane", "z_axis = [1, 0, 1]") +
                                   datum("skew", "axis", "origin = [0, 23, 0], z_axis = [1, 0, 1]"));
    const auto found = [&](const char* subject, const char* target) {
        return model.measure(subject, target).relations;
    };
    CHECK(found("slot.top", "hole.top") == Names{"coincident", "parallel"});
    CHECK(found("slot.top", "base.top") == Names{"coplanar", "parallel"});
    CHECK(found("slot.left", "base.top") == Names{"perpendicular", "intersecting"});
    CHECK(found("slope.plane", "base.top") == Names{"intersecting"});
    CHECK(found("hole.side", "slot.left") == Names{"tangent", "parallel"});
    CHECK(found("wide.side", "hole.side") == Names{"concentric", "coaxial", "parallel", "coplanar"});
    CHECK(found("skew.axis", "hole.axis").empty());
    CHECK(model.measure("slot.bottom", "base.bottom").distance == 35);
    CHECK(model.measure("slope.plane", "base.top").angle == 45);
    CHECK(model.measure("skew.axis", "hole.axis").distance == 3);
    CHECK(model.measure("hole.side", "base.left").gap == 25);
    CHECK(model.measure("hole.side", "wide.side").gap == 3);
    CHECK(!model.measure("hole.side", "base.top").gap);
    check_has(refusal_of([&] { model.measure("hole.sid", "base.top"); }), "hole.side");
}

TEST_CASE("each relation creates an entity, and is maintained when the reference moves and turns") {
    struct Case {
        std::string form, entity, kind, target, more = {}, sizes = {};
    };
    const std::string oval = "radius_x = 3, radius_y = 2, ", egg = oval + "radius_z = 4, ";
    const std::vector<Case> cases{
        {"plane", "plane", "coincident", "base.top"},
        {"plane", "plane", "coincident", "hole.bottom"},
        {"cylinder", "surface", "coincident", "hole.side"},
        {"ellipsoid", "surface", "coincident", "egg.surface"},
        {"axis", "axis", "coincident", "hole.axis"},
        {"point", "point", "coincident", "waist.surface"},
        {"point", "point", "coincident", "oval.curve"},
        {"plane", "plane", "coplanar", "base.front", ", reversed = true"},
        {"axis", "axis", "coplanar", "base.top"},
        {"axis", "axis", "coplanar", "hole.axis"},
        {"circle", "curve", "coplanar", "oval.curve", "", "radius = 2, "},
        {"point", "point", "coplanar", "oval.curve"},
        {"plane", "plane", "parallel", "base.left", ", distance = 7"},
        {"axis", "axis", "parallel", "hole.axis", ", distance = 7"},
        {"plane", "plane", "perpendicular", "base.top"},
        {"axis", "axis", "perpendicular", "base.left"},
        {"plane", "plane", "intersecting", "base.top", ", angle = 30"},
        {"plane", "plane", "intersecting", "base.top"},
        {"axis", "axis", "intersecting", "hole.axis"},
        {"axis", "axis", "intersecting", "hole.axis", ", angle = 40, meet = true"},
        {"plane", "plane", "tangent", "hole.side"},
        {"plane", "plane", "tangent", "egg.surface"},
        {"plane", "plane", "tangent", "waist.surface"},
        {"axis", "axis", "tangent", "oval.curve"},
        {"circle", "curve", "tangent", "oval.curve", "", "radius = 2, "},
        {"sphere", "surface", "tangent", "waist.surface", "", "radius = 2, "},
        {"sphere", "surface", "tangent", "hole.side", ", side = 'inside'", "radius = 2, "},
        {"sphere", "surface", "tangent", "egg.surface", ", side = 'around'", "radius = 20, "},
        {"ellipsoid", "surface", "tangent", "egg.surface", "", egg},
        {"elliptic_cylinder", "surface", "tangent", "hole.side", ", side = 'inside'", oval},
        {"ellipsoid", "surface", "concentric", "egg.surface", "", egg},
        {"circle", "curve", "concentric", "oval.curve", "", "radius = 2, "},
        {"point", "point", "concentric", "waist.surface"},
        {"hyperboloid", "surface", "coaxial", "hole.side", "", egg},
    };
    const std::string place =
        "axis = 'hole.axis', mid_x = 'hole.mid_x', mid_z = 'hole.top', radius_x = 6, radius_y = 9";
    Model model =
        model_with(bore + datum("egg", "ellipsoid", place + ", radius_z = 5") +
                   datum("waist", "hyperboloid", place + ", radius_z = 5") + datum("oval", "ellipse", place));
    for (const Case& each : cases) {
        const std::string table = fmt::format("{{ class = 'datum_{}', {}{} = {{ {} = '{}'{} }} }}", each.form,
                                              each.sizes, each.entity, each.kind, each.target, each.more);
        INFO(table);
        const auto check_holds = [&] {
            CHECK(violations_of(model) == "");
            CHECK((model.is_valid() && is_found(model, "made." + each.entity, each.kind, each.target)));
        };
        model.apply({{Verb::add, "made", table}});
        check_holds();
        set(model, {"base.origin=[5, -3, 2]", "base.z_axis=[1, 2, 5]", "base.height=30", "hole.diameter=11"});
        check_holds();
        model.undo();
        model.undo();
    }
}

TEST_CASE("a point is where three surfaces meet, and a space curve where two do") {
    Model model =
        model_with(bore + datum("ball", "sphere", "radius = 13, origin = [30, 20, 40]") +
                   datum("seam", "curve", "curve = ['hole.side', 'ball.surface']") +
                   datum("spot", "point", "origin = [34, 20, 30], point = ['seam.curve', 'hole.mid_y']"));
    CHECK(entity_in(model, "spot.point").point == Point{35, 20, 28});
    CHECK(lies_on(entity_in(model, "seam.curve"), {30, 25, 52}));
    CHECK(set(model, {"hole.diameter=24"}) == "");
    CHECK(entity_in(model, "spot.point").point == Point{42, 20, 35});
}

TEST_CASE("features are placed against free entities, and against a class's datums") {
    Model model =
        model_with(datum("line", "plane", "plane = { parallel = 'base.left', distance = 30 }") +
                   datum("mark", "point",
                         "point = ['line.plane', 'base.top', { parallel = 'base.front', distance = 20 }]") +
                   "hole = { class = 'seat', top = 'base.top', axis = { coincident = 'mark.point' }, "
                   "diameter = 10, depth = 12 }\n" +
                   datum("ball", "sphere", "surface = { coincident = 'hole.ball' }") +
                   "[classes.seat]\ninherits = 'blind_hole'\n"
                   "datums.ball = { form = 'ellipsoid', point = [0, 0, 'diameter / 2 - depth'], radius = "
                   "'diameter / 2' }");
    CHECK(feature_of(model, "ball").origin == Point{30, 20, 33});
    CHECK(set(model, {"line.plane.distance=60", "hole.diameter=8"}) == "");
    CHECK(feature_of(model, "ball").origin == Point{60, 20, 32});
    CHECK(model.value("ball.radius") == 4);
    check_volume(model, base_volume - rod_volume(8, 12));
}

TEST_CASE("a tangency places a feature, or decides its size") {
    const std::string boss = "{ class = 'boss', bottom = 'base.top', height = 5, ";
    Model model = model_with(
        "a = " + boss +
        "diameter = 12, side = [{ tangent = 'base.left', side = 'inside' }, { tangent = 'base.front', side = "
        "'inside' }] }\n" +
        "b = { class = 'blind_hole', top = 'base.top', depth = 5, side = { tangent = 'a.side' }, " +
        at(18, 11) + " }");
    CHECK(feature_of(model, "a").origin == Point{6, 6, 40});
    CHECK(model.value("b.diameter") == Approx(14));
    CHECK(set(model, {"a.diameter=10"}) == "");
    CHECK(model.value("b.diameter") == Approx(2 * (std::hypot(13, 6) - 5)));
}

TEST_CASE("tangent ellipsoids touch, and do not cross") {
    std::mt19937 random(7);
    const auto number = [&](double low) { return low + static_cast<double>(random() % 1000) / 200; };
    const auto sizes = [&] {
        std::array<double, 6> n{};
        for (std::size_t i = 0; i < n.size(); ++i) n[i] = number(i < 3 ? 2 : -2.4);
        return fmt::format("radius_x = {}, radius_y = {}, radius_z = {}, z_axis = [{}, {}, {}]", n[0], n[1],
                           n[2], n[3], n[4], n[5]);
    };
    for (int i = 0; i < 4; ++i) {
        const std::string first = datum("a", "ellipsoid", sizes());
        const Model model =
            model_with(first + datum("b", "ellipsoid",
                                     sizes() + ", origin = [1, 1, 9], surface = { tangent = 'a.surface' }"));
        REQUIRE(violations_of(model) == "");
        const FeatureState b = feature_of(model, "b");
        const Polynomial own = entity_in(model, "b.surface").equations.at(0),
                         other = entity_in(model, "a.surface").equations.at(0);
        double least = HUGE_VAL;
        constexpr int rays = 100000;  // which a spiral spreads evenly
        for (int ray = 0; ray < rays; ++ray) {
            const double z = 2 * (ray + 0.5) / rays - 1,
                         turn = ray * 2 * std::numbers::pi * std::numbers::phi, r = std::sqrt(1 - z * z);
            const auto along = [&](double t) {
                return Point{b.origin[0] + t * r * std::cos(turn), b.origin[1] + t * r * std::sin(turn),
                             b.origin[2] + t * z};
            };
            least = std::min(least, value_at(other, along(1 / std::sqrt(value_at(own, along(1)) + 1))));
        }
        CHECK(least > -1e-6);
        CHECK(least < 0.005);
    }
}

TEST_CASE("a relation that does not suit its entities, or is met the wrong way, is named") {
    const auto refusal_for = [](const std::string& lines) {
        return refusal_of([&] { model_with(bore + lines); });
    };
    check_has(refusal_for(datum("a", "plane", "plane = { tangent = 'base.top' }")), "is curved");
    check_has(refusal_for(datum("a", "plane", "plane = { coincident = 'hole.side' }")), "plane and cylinder");
    check_has(refusal_for(datum("a", "sphere", "radius = 1, surface = { concentric = 'hole.side' }")),
              "use coaxial");
    check_has(refusal_for(datum("a", "point", "point = { perpendicular = 'base.top' }")), "has no direction");
    check_has(refusal_for(datum("a", "curve", "curve = 'base.top'")), "two surfaces");
    check_has(refusal_for("[classes.a]\ndatums.b = { form = 'elipse', radius = 1 }"), "ellipse");
    check_has(refusal_for("[classes.a]\ndatums.b = { form = 'ellipse', radii = [1, 0] }"), "above 0");
    Model model = model_with(bore + "[constraints.a]\nplace = 'hole.top'\ncoincident = 'base.top'");
    check_has(model.outcome().violations.at(0).message, "face opposite ways");
    check_hints(model);
    model = model_with(bore + "[constraints.a]\nplace = 'hole.bottom'\nintersecting = 'base.top'");
    check_has(model.outcome().violations.at(0).message, "must intersect");
}

}  // namespace
}  // namespace unmill::design
