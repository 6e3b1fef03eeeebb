#include <set>

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "regions/convexity.h"
#include "tests/support/fixture.h"
#include "tests/support/valid.h"
#include "tests/views/known_parts.h"
#include "tests/views/upkeep/blocks.h"
#include "tests/views/upkeep/fresh.h"

namespace unmill {
namespace {

doctest::Approx exactly(double volume) { return doctest::Approx(volume).epsilon(1e-9); }

void check_fresh(const ViewedPart& part) {
    check_valid(part.solid());
    CHECK(doctest::String(differences_from_fresh(part).c_str()) == "");
}

/// The ids of all features and regions, with their faces.
std::map<std::string, std::vector<FaceId>> ids_of(const ViewedPart& part) {
    std::map<std::string, std::vector<FaceId>> ids;
    for (const Feature& feature : part.recognition().features) ids[feature.id] = feature.faces;
    for (const View& view : part.views())
        for (const ViewRegion& region : view.regions) ids[region.id] = region.faces;
    return ids;
}

std::string feature_with(const ViewedPart& part, FaceId face) {
    for (const Feature& feature : part.recognition().features)
        if (std::ranges::binary_search(feature.faces, face)) return feature.id;
    return "none";
}

bool is_concave(const Solid& solid) {
    return std::ranges::any_of(to_vector(solid.edges()), [&](EdgeId edge) {
        return convexity_of(solid, edge) == EdgeConvexity::concave;
    });
}

TEST_CASE("three open steps are cancelled in all six orders, with concave volumes") {
    const Box blank(Vec3(0, 0, 0), Vec3(60, 40, 30));
    const std::array steps{Box(Vec3(40, 0, 20), Vec3(60, 40, 30)), Box(Vec3(0, 0, 15), Vec3(60, 10, 30)),
                           Box(Vec3(45, 0, 0), Vec3(60, 15, 30))};
    const CutBlock block(make_box(blank), {make_box(steps[0]), make_box(steps[1]), make_box(steps[2])});
    std::array<std::size_t, 3> order{0, 1, 2};
    do {
        CAPTURE(100 * order[0] + 10 * order[1] + order[2]);
        const Box &first = steps.at(order[0]), &second = steps.at(order[1]), &third = steps.at(order[2]);
        const std::array gains{first.volume() - first.intersection(second).volume() -
                                   first.intersection(third).volume() +
                                   first.intersection(second).intersection(third).volume(),
                               second.volume() - second.intersection(third).volume(), third.volume()};
        ViewedPart part(block.solid);
        std::vector<std::string> ids;
        ids.reserve(order.size());
        for (const std::size_t step : order) ids.push_back(feature_with(part, block.faces[step].front()));
        for (std::size_t i = 0; i < ids.size(); ++i) {
            const Lamina lamina = part.cancel(ids[i]).cancellation.lamina;
            const Solid volume = volume_of(lamina);
            check_valid(volume);
            CHECK(lamina.gain == exactly(gains.at(i)));
            CHECK(mass_of(volume).volume == exactly(gains.at(i)));
            if (i != 1) CHECK(is_concave(volume) == (i == 0));
            check_fresh(part);
        }
        CHECK(part.solid().all<Face>().size() == 6);
        CHECK(mass_of(part.solid()).volume == exactly(blank.volume()));
        CHECK(tree_of(part.views()[1]) == "blank");
    } while (std::ranges::next_permutation(order).found);
}

TEST_CASE("without the slot between them two ribs are one, and the round slots in their flanks are holes") {
    const auto channel = [](double from, double to) {
        return make_box({Vec3(from, 0, 10), Vec3(to, 100, 30)});
    };
    const CutBlock block(make_box({Vec3(0, 0, 0), Vec3(90, 100, 30)}),
                         {channel(40, 50), channel(0, 30), channel(60, 90),
                          make_cylinder({{41.5, 25, 18}}, 3, 12), make_cylinder({{48.5, 75, 18}}, 3, 12)});
    ViewedPart part(block.solid);
    // Recognition already takes a third of a bore for what is left of a hole.
    CHECK(tree_of(part.views()[0]) == "base(+rib(hole) +rib(hole))");
    CHECK(tree_of(part.views()[1]) == "blank(step step slot hole hole)");
    const auto is_whole_bore = [&](std::size_t tool) {
        return std::ranges::any_of(block.faces[tool], [&](FaceId face) {
            return area_of(part.solid(), face) == exactly(full_turn * 3 * 12);
        });
    };
    CHECK((!is_whole_bore(3) && !is_whole_bore(4)));
    const std::string step = feature_with(part, block.faces[1].front());

    const Upkeep upkeep = part.cancel(feature_with(part, block.faces[0].front()));
    const double in_flank = 9 * (pi / 3 - std::sqrt(3) / 4), in_slot = 9 * pi - in_flank;
    CHECK(upkeep.cancellation.lamina.gain == exactly(10 * 100 * 20 - 2 * in_slot * 12));
    CHECK(mass_of(part.solid()).volume == exactly(90 * 100 * 10 + 30 * 100 * 20 - 2 * pi * 9 * 12));
    CHECK(tree_of(part.views()[0]) == "base(+rib(hole hole))");
    CHECK(tree_of(part.views()[1]) == "blank(step step hole hole)");
    CHECK(part.views()[0].features.at(0).parameters.width.value_or(0) == exactly(30));
    CHECK((is_whole_bore(3) && is_whole_bore(4)));
    CHECK(feature_with(part, block.faces[1].front()) == step);
    check_fresh(part);
}

/// Cancels features and regions in a random order while any will go, and returns how many went.
int cancel_at_random(ViewedPart& part, std::mt19937& random) {
    int count = 0;
    std::set<std::string> refused, retired;
    for (auto before = ids_of(part); refused.size() < before.size(); before = ids_of(part)) {
        const std::string id = std::next(before.begin(), static_cast<int>(random() % before.size()))->first;
        if (!refused.insert(id).second) continue;
        CAPTURE(id);
        const double volume = mass_of(part.solid()).volume;
        try {
            const double gain = part.cancel(id).cancellation.lamina.gain;
            CHECK(mass_of(part.solid()).volume == doctest::Approx(volume + gain));
            refused.clear();
            ++count;
        } catch (const Refusal&) {
            CHECK(ids_of(part) == before);
        }
        check_fresh(part);
        const auto after = ids_of(part);
        for (const auto& entry : after) CHECK(!retired.contains(entry.first));
        for (const auto& entry : before)
            if (!after.contains(entry.first)) retired.insert(entry.first);
    }
    return count;
}

TEST_CASE("whatever is cancelled from a random block, in whatever order, the views equal fresh ones") {
    for (unsigned seed = 1; seed <= 20; ++seed) {
        CAPTURE(seed);
        std::mt19937 random(seed);
        ViewedPart part(random_block(random).solid);
        CHECK(cancel_at_random(part, random) > 0);
    }
}

TEST_CASE("the same holds with blends, bosses, turned faces and a void") {
    std::mt19937 random(1);
    for (const std::string name :
         {"bracket", "boss_and_rib", "pocket_and_island", "two_ribs", "notched_angle", "hole_stacks",
          "crossing_slots", "grooved_bore", "clevis", "void"}) {
        CAPTURE(name);
        ViewedPart part(load_fixture(name));
        CHECK(cancel_at_random(part, random) > 0);
    }
}

TEST_CASE("one hole among many goes without any other being read again, or losing its id") {
    ViewedPart part(perforated_plate(5, 4));
    auto expected = ids_of(part);
    const Upkeep upkeep = part.cancel("hole-7");
    CHECK(upkeep.cancellation.lamina.gain == exactly(pi * 4 * 5));
    CHECK(upkeep.reread.empty());
    for (const char* id : {"hole-7", "design.hole-7", "manufacturing.hole-7"}) CHECK(expected.erase(id) == 1);
    CHECK(ids_of(part) == expected);
    check_fresh(part);
}

TEST_CASE("a hole in a pocket's floor keeps its id, and finds a new parent, when the pocket goes") {
    ViewedPart part(load_fixture("pocket_with_hole"));
    CHECK(part.cancel("manufacturing.pocket-1").cancellation.lamina.gain == exactly((800 - 16 * pi) * 8));
    CHECK(tree_of(part.views()[1]) == "blank(hole)");
    CHECK(part.views()[1].regions.at(1).id == "manufacturing.hole-1");
    CHECK(part.recognition().features.at(0).parameters.depth.value_or(0) == exactly(20));
}

TEST_CASE("a refused cancel leaves everything as it was, also where a policy refuses its result") {
    ViewPolicy fussy = manufacturing_policy();
    fussy.read = [read = fussy.read](const Evidence& evidence) {
        if (evidence.recognition.features.size() < 3) throw Refusal(RefusalKind::bad_request, "too plain");
        return read(evidence);
    };
    ViewedPart part(perforated_plate(2, 2), {design_policy(), fussy});
    part.cancel("hole-1");
    const auto before = ids_of(part);
    CHECK_THROWS_WITH_AS(part.cancel("hole-2"), "cannot cancel hole-2: too plain", Refusal);
    CHECK_THROWS_AS(part.cancel("hole-1"), Refusal);
    CHECK_THROWS_AS(part.cancel("design.base"), Refusal);
    CHECK_THROWS_AS(part.cancel(std::vector{part.recognition().stock_faces.front()}), Refusal);
    CHECK(ids_of(part) == before);
    CHECK(mass_of(part.solid()).volume == exactly(30 * 30 * 5 - 3 * pi * 4 * 5));
    check_fresh(part);
}

}  // namespace
}  // namespace unmill
