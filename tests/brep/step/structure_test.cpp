#include <doctest/doctest.h>
#include <fmt/core.h>

#include "tests/brep/step/step_text.h"

namespace unmill {
namespace {

using doctest::Approx;
using Reference = StepText::Reference;

void append(std::vector<Reference>& faces, const std::vector<Reference>& more) {
    faces.insert(faces.end(), more.begin(), more.end());
}

Reference cube(StepText& step) { return step.solid(step.box_faces({0, 0, 0}, {1, 1, 1})); }

Reference relate(StepText& step, const Reference& first, const Reference& second, const Vec3& in_first,
                 const Vec3& in_second) {
    const Reference from = step.frame(in_first), to = step.frame(in_second);
    const Reference motion = step.add(fmt::format("ITEM_DEFINED_TRANSFORMATION('','',{},{})", from, to));
    return step.add(
        fmt::format("(REPRESENTATION_RELATIONSHIP('','',{},{})REPRESENTATION_RELATIONSHIP_WITH_"
                    "TRANSFORMATION({})SHAPE_REPRESENTATION_RELATIONSHIP())",
                    first, second, motion));
}

TEST_CASE("each solid has the units of its own representation") {
    StepText step;
    step.product("inch", step.representation({cube(step)}, 25.4));
    step.product("metric", step.representation({cube(step)}));
    const StepFile file = step.read();
    REQUIRE(file.bodies.size() == 2);
    CHECK(file.bodies[0].name == "inch");
    CHECK(volume_of(file) == Approx(25.4 * 25.4 * 25.4 + 1));
}

TEST_CASE("assemblies place parts, through relationships and mapped items") {
    StepText step;
    const Reference part = step.representation({}), pair = step.representation({}, 10);
    step.product("part", part);
    step.add(fmt::format("SHAPE_REPRESENTATION_RELATIONSHIP('','',{},{})", part,
                         step.representation({cube(step)})));
    relate(step, part, pair, {0, 0, 0}, {1, 0, 0});
    relate(step, part, pair, {0, 0, 1}, {2, 0, 0});
    const Reference map = step.add(fmt::format("REPRESENTATION_MAP({},{})", step.frame({0, 0, 0}), pair));
    const auto mapped = [&](const Vec3& at) {
        return step.add(fmt::format("MAPPED_ITEM('',{},{})", map, step.frame(at)));
    };
    step.product("top", step.representation({mapped({0, 0, 0}), mapped({0, 5, 0})}));

    const StepFile file = step.read();
    REQUIRE(file.bodies.size() == 1);
    CHECK(file.bodies[0].name == "part");
    REQUIRE(file.bodies[0].placements.size() == 4);
    CHECK(file.bodies[0].placements[3].translation().isApprox(Vec3(20, 5, -1)));
}

TEST_CASE("the product structure overrules a relationship that is written backwards") {
    StepText step;
    const Reference part = step.representation({cube(step)}), top = step.representation({});
    const Reference child = step.product("part", part), parent = step.product("top", top);
    const Reference usage =
        step.add(fmt::format("NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{},{},$)", parent, child));
    const Reference shape = step.add("PRODUCT_DEFINITION_SHAPE('',''," + usage + ")");
    step.add(fmt::format("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({},{})",
                         relate(step, top, part, {7, 0, 0}, {0, 0, 0}), shape));
    CHECK(step.read().bodies[0].placements.at(0).translation().isApprox(Vec3(7, 0, 0)));
}

TEST_CASE("an assembly that holds itself is refused") {
    StepText step;
    const Reference a = step.representation({cube(step)}), b = step.representation({});
    relate(step, a, b, {0, 0, 0}, {0, 0, 0});
    relate(step, b, a, {0, 0, 0}, {0, 0, 0});
    check_refused(step.text(), RefusalKind::bad_entity, "contains itself");
}

TEST_CASE("loose surfaces are sewn, across gaps and where corners fall on edges") {
    StepText step;
    std::vector<Reference> faces = step.box_faces({0, 0, 0}, {2, 3, 4});
    faces.pop_back();
    faces.push_back(step.polygon({{0, 0, 4.0004}, {1, 0, 4.0004}, {1, 3, 4.0004}, {0, 3, 4.0004}}));
    SUBCASE("closed, with one face inside out") {
        step.representation({step.surfaces(faces),
                             step.surfaces({step.polygon({{1, 0, 4}, {1, 3, 4}, {2, 3, 4}, {2, 0, 4}})})});
        const StepFile file = parse_step(step.text());
        CHECK(volume_of(file) == Approx(24).epsilon(1e-3));
        CHECK(file.bodies.at(0).solid.tolerance().length() >= 0.0004);
        CHECK(file.bodies.at(0).solid.all<Face>().size() == 6);
    }
    SUBCASE("open") {
        step.representation({step.surfaces(faces)});
        check_refused(step.text(), RefusalKind::no_solid, "open surfaces");
        step.solid(faces);
        check_refused(step.text(), RefusalKind::invalid_solid, "not closed");
    }
}

TEST_CASE("loose surfaces inside others bound a void, and those beside them a solid") {
    StepText step;
    std::vector<Reference> faces = step.box_faces({1, 1, 1}, {2, 2, 2});
    append(faces, step.box_faces({0, 0, 0}, {3, 3, 3}));
    append(faces, step.box_faces({5, 0, 0}, {7, 1, 1}));
    step.representation({step.surfaces(faces)});
    const StepFile file = step.read();
    CHECK(file.bodies.size() == 2);
    CHECK(volume_of(file) == Approx(27 - 1 + 2));
}

TEST_CASE("surfaces beside a solid are left out with a note") {
    StepText step;
    step.representation({cube(step), step.surfaces({step.polygon({{0, 0, 4}, {1, 0, 4}, {1, 3, 4}})})});
    CHECK(step.read().notes.back() == "loose surfaces beside the solids are left out");
}

TEST_CASE("shells are turned right side out") {
    for (const std::string_view sense : {".T.", ".F."}) {
        StepText step;
        const auto shell = [&](const Vec3& low, const Vec3& high) {
            return step.add(
                fmt::format("ORIENTED_CLOSED_SHELL('',*,{},{})",
                            step.add("CLOSED_SHELL(''," + list_of(step.box_faces(low, high)) + ")"), sense));
        };
        const Reference outer = shell({0, 0, 0}, {3, 3, 3});
        step.add(fmt::format("BREP_WITH_VOIDS('',{},({}))", outer, shell({1, 1, 1}, {2, 2, 2})));
        CHECK(volume_of(step.read()) == Approx(26));
    }
}

TEST_CASE("where a solid touches itself, each side has its own edges and vertices") {
    for (const Vec3& corner : {Vec3(1, 1, 0), Vec3(1, 1, 1)}) {
        StepText step;
        std::vector<Reference> faces = step.box_faces({0, 0, 0}, {1, 1, 1});
        append(faces, step.box_faces(corner, corner + Vec3::Ones()));
        step.solid(faces);
        const Solid solid = step.read().bodies.at(0).solid;
        CHECK(solid.all<Shell>().size() == 2);
        CHECK(solid.all<Edge>().size() == 24);
        CHECK(solid.all<Vertex>().size() == 16);
    }
}

}  // namespace
}  // namespace unmill
