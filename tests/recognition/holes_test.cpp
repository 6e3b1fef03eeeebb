#include "brep/shapes/sweep.h"
#include "brep/topology/normalise.h"
#include "tests/recognition/recognised.h"

namespace unmill {
namespace {

const Feature& hole(const Recognised& part, double diameter) {
    return part.with(FeatureType::hole, &Parameters::diameter, diameter);
}

TEST_CASE("a hole is a stack of segments") {
    const Recognised part("hole_stacks");
    CHECK(part.census() == "7 hole, 1 groove");

    const Parameters& counterbored = hole(part, 5.5).parameters;
    CHECK(size(counterbored.counterbore_diameter) == about(9.5));
    CHECK(size(counterbored.counterbore_depth) == about(5.4));
    CHECK(size(counterbored.depth) == about(24));
    REQUIRE(counterbored.segments.size() == 2);
    CHECK(counterbored.segments[1].length == about(18.6));
    CHECK(hole(part, 5.5).volume == about(pi / 4 * (9.5 * 9.5 * 5.4 + 5.5 * 5.5 * 18.6)));
    CHECK(hole(part, 5.5).access.size() == 1);

    CHECK(size(hole(part, 4.4).parameters.countersink_diameter) == about(8.8));
    CHECK(size(hole(part, 4.4).parameters.countersink_angle) == about(90));
    CHECK(hole(part, 7).parameters.through == true);
    CHECK(size(hole(part, 7).parameters.draft) == about(to_degrees(std::atan(0.05))));
    CHECK(hole(part, 7.6).parameters.bottom == Bottom::spherical);
    CHECK(size(hole(part, 7.6).parameters.depth) == about(9));

    const Feature& two_ended = hole(part, 6.3);
    CHECK(two_ended.parameters.segments.size() == 3);
    CHECK(size(two_ended.parameters.counterbore_diameter) == about(13));
    CHECK(two_ended.second_access.value_or(Vec3::Zero()).z() == about(1));
}

TEST_CASE("a drill point is not counted in the depth, and a tap drill is only a guess") {
    const Recognised part("hole_stacks");
    const Feature& drilled = hole(part, 6.8);
    CHECK(size(drilled.parameters.depth) == about(14));
    CHECK(drilled.parameters.bottom == Bottom::conical);
    CHECK(size(drilled.parameters.tip_angle) == about(118));
    CHECK(drilled.likely_threads == std::vector<std::string>{"M8"});
    CHECK_FALSE(drilled.parameters.pitch);
    CHECK(hole(part, 5.5).likely_threads.empty());
}

TEST_CASE("inch drills and drawn minor diameters suggest threads too") {
    const auto guesses = [](double diameter) {
        const Outline plate{Contour::rectangle({0, 0}, {30, 20}), {Contour::circle({10, 10}, diameter / 2)}};
        return Recognised(normalise(extrude(plate, 9))).only(FeatureType::hole).likely_threads;
    };
    CHECK(guesses(0.201 * 25.4) == std::vector<std::string>{"1/4-20 UNC"});
    CHECK(guesses(4.134) == std::vector<std::string>{"M5"});
}

TEST_CASE("a groove in a bore leaves one hole") {
    const Recognised part("hole_stacks");
    CHECK(size(hole(part, 16).parameters.depth) == about(24));
    const Feature& groove = part.only(FeatureType::groove);
    CHECK(size(groove.parameters.width) == about(2.5));
    CHECK(size(groove.parameters.depth) == about(1.8));
    CHECK(size(groove.parameters.diameter) == about(19.6));
    CHECK(groove.undercut);
}

TEST_CASE("holes on slopes, broken out, or crossing come out whole") {
    const Recognised part("awkward_holes");
    CHECK(size(hole(part, 8.2).parameters.depth) == about(15 + (16 + 4.1) / 2));
    CHECK(size(hole(part, 9.4).parameters.depth) == about(30));
    CHECK(size(hole(part, 5.4).parameters.depth) == about(40));
    CHECK(hole(part, 5.4).faces.size() == 2);
    CHECK(is_reached_along(hole(part, 5.4), Vec3::UnitY()));
    CHECK(is_reached_along(hole(part, 5.4), -Vec3::UnitY()));
}

TEST_CASE("holes on different axes are no counterbore") {
    const Recognised part("awkward_holes");
    CHECK_FALSE(hole(part, 5.8).parameters.counterbore_diameter);
    CHECK(size(hole(part, 5.8).parameters.depth) == about(22));
    const Feature& recess = hole(part, 15);
    CHECK(recess.parameters.bottom == Bottom::flat);
    CHECK(size(recess.parameters.depth) == about(8));
    REQUIRE(recess.alternatives.size() == 1);
    CHECK(recess.alternatives[0][0].type == FeatureType::pocket);
}

TEST_CASE("a hole in two half-cylinders is counted once") {
    const Recognised part("sampler_halved");
    CHECK(part.census() == "3 hole, 1 pocket, 1 slot, 1 step, 1 chamfer");
    CHECK(part.solid.sources(hole(part, 7.4).faces.front()).size() == 2);
}

TEST_CASE("a countersink whose fitted axis is a little off stays with its hole") {
    Solid solid = load_fixture("hole_stacks");
    for (const SurfaceId surface : solid.all<Surface>().ids())
        if (auto* cone = std::get_if<Cone>(&solid.edit(surface));
            cone != nullptr && cone->half_angle == about(pi / 4))
            cone->frame = Frame::from(cone->frame.origin, cone->frame.z + Vec3(1e-4, 0, 0), cone->frame.x);
    const Recognised part(solid);
    CHECK(part.census() == "7 hole, 1 groove");
    CHECK(size(hole(part, 4.4).parameters.countersink_diameter) == doctest::Approx(8.8).epsilon(1e-3));
}

TEST_CASE("a dimple whose rim is only nearly a circle is a hole") {
    Solid solid = revolve({Contour({0, 0})
                               .line_to({20, 0})
                               .line_to({20, 10})
                               .line_to({5, 10})
                               .arc_to({0, 5}, -pi / 2)
                               .close()});
    for (const EdgeId edge : solid.edges()) {
        if (std::get<Circle>(solid.curve_of(edge)).radius > 6) continue;
        const Interval range = solid[edge].range;
        SplineBasis basis{1, {range.low}};
        std::vector<Pole> poles;
        for (int i = 0; i <= 600; ++i) {
            basis.knots.push_back(range.at(i / 600.0));
            poles.push_back(weighted(point_at(solid.curve_of(edge), basis.knots.back())));
        }
        basis.knots.push_back(range.high);
        solid.edit(solid[edge].curve) = make_nurbs_curve(basis, poles, 1e-6);
    }
    const Recognised part(solid);
    CHECK(part.census() == "1 hole");
    CHECK(hole(part, 10).parameters.bottom == Bottom::spherical);
}

TEST_CASE("the bores of a clevis are not merged across air, but are noted as coaxial") {
    const Recognised part("clevis");
    REQUIRE(part.census() == "2 hole, 1 slot");
    const Feature& first = part.found.features[0];
    const Feature& second = part.found.features[1];
    CHECK(size(first.parameters.depth) + size(second.parameters.depth) == about(9 + 7));
    CHECK(first.axis_group != 0);
    CHECK(first.axis_group == second.axis_group);
    CHECK(first.cut_group == second.cut_group);
}

TEST_CASE("rows, grids and circles are patterns, with their pitch") {
    const Recognised part("hole_patterns");
    REQUIRE(part.found.patterns.size() == 3);
    const auto pattern = [&](PatternType type) {
        return *std::ranges::find(part.found.patterns, type, &Pattern::type);
    };
    CHECK(pattern(PatternType::linear).members.size() == 4);
    CHECK(pattern(PatternType::linear).pitch[0] == about(11));
    CHECK(pattern(PatternType::grid).counts == std::vector{3, 2});
    CHECK(pattern(PatternType::grid).pitch[1] == about(22));
    CHECK(pattern(PatternType::circular).pitch[0] == about(72));
    CHECK(size(pattern(PatternType::circular).diameter) == about(42));
}

TEST_CASE("400 holes are one grid") {
    Outline plate{Contour::rectangle({0, 0}, {260, 200})};
    for (int i = 0; i < 25; ++i)
        for (int j = 0; j < 16; ++j) plate.holes.push_back(Contour::circle({10 + 10 * i, 10 + 12 * j}, 2));
    const Recognised part(normalise(extrude(plate, 3)));
    CHECK(part.census() == "400 hole");
    REQUIRE(part.found.patterns.size() == 1);
    CHECK(part.found.patterns[0].counts == std::vector{25, 16});
}

}  // namespace
}  // namespace unmill
