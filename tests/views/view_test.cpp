#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "brep/topology/normalise.h"
#include "regions/extent.h"
#include "tests/regions/samples.h"
#include "tests/views/known_parts.h"
#include "views/dependencies.h"

namespace unmill {
namespace {

using Ids = std::vector<std::string>;
using enum FeatureType;

View design_of(const KnownPart& part) { return view_of(part.solid, part.recognition, design_policy()); }

KnownPart prism_of(const std::vector<Vec2>& corners) {
    return KnownPart(normalise(extrude({Contour::polygon(corners)}, 40)));
}

TEST_CASE("each view is a tree over all faces, on a valid structure") {
    for (const char* name : sample_names) {
        CAPTURE(doctest::String(name));
        const KnownPart part(load_fixture(name));
        std::set<std::string> ids;
        const std::vector<View> views = part.views();
        for (const View& view : views) {
            require_valid(view.structure, part.solid);
            std::size_t faces = 0;
            for (std::size_t index = 0; index < view.regions.size(); ++index) {
                const ViewRegion& region = view.regions[index];
                CHECK(ids.insert(region.id).second);
                CHECK((region.parent ? *region.parent < index : index == 0));
                for (const FaceId face : region.faces) CHECK(view.structure.region_of(face) == region.region);
                faces += region.faces.size();
            }
            CHECK(faces == part.solid.all<Face>().size());
        }
        CHECK(views[1].regions[0].faces == part.recognition.stock_faces);
        for (const ViewRegion& region : views[1].regions)
            CHECK((region.nature == Nature::subtractive) == region.parent.has_value());
    }
}

TEST_CASE("a hole from a pocket's floor to the outside is the pocket's child in both views") {
    const std::vector<View> views = pocket_with_hole().views();
    CHECK(tree_of(views[0]) == "base(pocket(hole))");
    CHECK(tree_of(views[1]) == "blank(pocket(hole))");
    CHECK(views[1].regions[2].features == Ids{"hole-1"});
    CHECK(independent_regions(views) == Ids{"design.hole-1", "manufacturing.hole-1"});

    const Impact impact = impact_of(views, "design.pocket-1");
    CHECK(impact.direct == Ids{"manufacturing.pocket-1"});
    CHECK(impact.indirect == Ids{"design.hole-1", "manufacturing.hole-1"});
    CHECK(impact_of(views, "design.hole-1").indirect.empty());
}

TEST_CASE("two ribs on a base are a slot and a step in a blank") {
    const std::vector<View> views = two_ribs().views();
    CHECK(tree_of(views[0]) == "base(+rib +rib)");
    CHECK(tree_of(views[1]) == "blank(step slot)");
    for (const Feature& feature : views[0].features) {
        CHECK(feature.parameters.length.value() == doctest::Approx(40));
        CHECK(feature.parameters.width.value() == doctest::Approx(10));
        CHECK(feature.parameters.height.value() == doctest::Approx(20));
    }
    CHECK(dependencies_of(views).size() == 8);
    CHECK(independent_regions(views).empty());

    const Impact impact = impact_of(views, "design.rib-2");
    CHECK(impact.direct == Ids{"manufacturing.blank", "manufacturing.step-1", "manufacturing.slot-1"});
    CHECK(impact.indirect == Ids{"design.base", "design.rib-1"});
}

TEST_CASE("the design view takes the simpler reading") {
    KnownPart channel = prism_of({{0, 0}, {60, 0}, {60, 20}, {55, 20}, {55, 5}, {5, 5}, {5, 20}, {0, 20}});
    CHECK(tree_of(design_of(channel.with(slot, {5, 5, 0}, {55, 20, 40}))) == "base(slot)");
    KnownPart rebate = prism_of({{0, 0}, {60, 0}, {60, 20}, {6, 20}, {6, 16}, {0, 16}});
    CHECK(tree_of(design_of(rebate.with(step, {0, 16, 0}, {6, 20, 40}))) == "base(step)");
    const KnownPart angle = prism_of({{0, 0}, {60, 0}, {60, 5}, {5, 5}, {5, 20}, {0, 20}});
    CHECK(tree_of(design_of(angle)) == "base(+rib)");
    const KnownPart tee = prism_of({{0, 0}, {60, 0}, {60, 5}, {40, 5}, {40, 15}, {20, 15}, {20, 5}, {0, 5}});
    CHECK(tree_of(design_of(tee)) == "base(+boss)");
}

TEST_CASE("a boss has its sizes without its fillet, and holds the hole through it") {
    const View view =
        design_of(KnownPart(load_fixture("boss_and_rib")).with(hole, {12, 17, 0}, {18, 23, 22}));
    REQUIRE(tree_of(view) == "base(+rib +boss(hole))");
    const Feature& round = view.features[1];
    CHECK(view.regions[2].features == Ids{round.id});
    CHECK(round.faces.size() == 3);
    CHECK(round.parameters.diameter.value() == doctest::Approx(16));
    CHECK(round.parameters.height.value() == doctest::Approx(12));
    CHECK(round.frame.origin.isApprox(Vec3(15, 20, 10)));
}

TEST_CASE("an island is a boss in its pocket") {
    const std::vector<View> views =
        KnownPart(load_fixture("pocket_and_island")).with(pocket, {10, 5, 4}, {50, 35, 10}).views();
    CHECK(tree_of(views[0]) == "base(pocket(+boss))");
    CHECK(tree_of(views[1]) == "blank(pocket)");
}

TEST_CASE("a deep step is no child of the shallow ones that hold most of its rim") {
    KnownPart part(load_fixture("notched_angle"));
    part.with(step, {0, 45, 35}, {45, 60, 40}).with(step, {55, 45, 35}, {100, 60, 40});
    const View view = part.with(step, {0, 0, 10}, {100, 45, 40}).views()[1];
    CHECK(tree_of(view) == "blank(step step step)");
    CHECK(view.regions[1].features == Ids{"step-3"});
}

TEST_CASE("a slot along a step's floor is the step's child") {
    KnownPart part(load_fixture("slot_in_a_step"));
    part.with(slot, {70, 0, 11}, {80, 40, 15}).with(step, {60, 0, 15}, {90, 40, 20});
    // The slot parts the floor, and a region is connected.
    CHECK(tree_of(part.views()[1]) == "blank(step(slot) step)");
}

TEST_CASE("a groove in a bore is the bore's child") {
    KnownPart part(load_fixture("grooved_bore"));
    part.with(groove, {-8, -8, 14}, {8, 8, 18})
        .with(hole, {-5, -5, 0}, {5, 5, 30})
        .with(turned, {-20, -20, 0}, {20, 20, 30});
    const View view = design_of(part);
    REQUIRE(tree_of(view) == "base(hole(groove) hole)");
    CHECK(view.regions[1].id == "design.hole-1");
    CHECK(view.regions[3].id == "design.hole-1.2");
}

TEST_CASE("a step that is mostly cut from the blank is not the child of the steps that it crosses") {
    const Solid solid = load_fixture("bracket");
    const Recognition recognition = recognize(solid);
    const View view = view_of(solid, recognition, manufacturing_policy());
    for (const ViewRegion& region : view.regions) {
        if (region.type == "step") CHECK(region.parent == 0);
        if (region.type == "pocket") CHECK(view.regions[region.parent.value()].type == "step");
    }
    CHECK(std::ranges::count(view.regions, "step", &ViewRegion::type) == 3);
}

TEST_CASE("a blank may have no faces") {
    const KnownPart ball(load_fixture("sphere"));
    CHECK(tree_of(ball.views()[0]) == "base");
    CHECK(tree_of(ball.views()[1]) == "blank(unexplained)");
}

TEST_CASE("ids follow the geometry, not the order of the entities") {
    const auto places = [](const std::vector<double>& order) {
        Outline outline{Contour::rectangle({0, 0}, {50, 20})};
        for (const double x : order) outline.holes.push_back(Contour::circle({x, 10}, 3));
        const KnownPart part(extrude(outline, 5));
        std::vector<long> found;
        for (const ViewRegion& region : design_of(part).regions)
            found.push_back(std::lround(outline_box(part.solid, region.faces, {}).center().x()));
        return found;
    };
    CHECK(places({40, 10, 30, 20}) == std::vector<long>{25, 10, 20, 30, 40});
    CHECK(places({20, 30, 40, 10}) == std::vector<long>{25, 10, 20, 30, 40});
}

TEST_CASE("a further view is one more policy") {
    const ViewPolicy moulding{"moulding", "body", [](const Evidence& part) {
                                  const auto natures = natures_of(part.solid, part.relief, Nature::additive);
                                  return Reading{partition_of(part.solid, part.relief, natures), {}};
                              }};
    const KnownPart part = pocket_with_hole();
    const std::vector<View> views =
        views_of(part.solid, part.recognition, {design_policy(), manufacturing_policy(), moulding});
    CHECK(tree_of(views[2]) == "body(pocket(hole))");
    CHECK(views[2].regions[1].faces.size() == 1);
    CHECK(impact_of(views, "design.pocket-1").direct ==
          Ids{"manufacturing.pocket-1", "moulding.body", "moulding.pocket-1"});
    CHECK_THROWS_AS(views_of(part.solid, part.recognition, {moulding, moulding}), Refusal);
    CHECK_THROWS_AS(
        view_of(part.solid, part.recognition, {"empty", "root", [](const Evidence&) { return Reading{}; }}),
        Refusal);
}

TEST_CASE("an unknown region is refused with the likeliest ids first") {
    const std::vector<View> views = two_ribs().views();
    CHECK(has_region(views, "design.rib-1"));
    CHECK_FALSE(has_region(views, "slot-1"));
    CHECK_THROWS_WITH_AS(
        impact_of(views, "slot-1"),
        doctest::Contains("no region \"slot-1\". The regions are manufacturing.slot-1, design.base"),
        Refusal);
}

}  // namespace
}  // namespace unmill
