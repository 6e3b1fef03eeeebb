#include "views/manufacturing/plan.h"

#include <random>
#include <set>

#include "brep/shapes/sweep.h"
#include "brep/topology/normalise.h"
#include "tests/views/known_parts.h"
#include "views/manufacturing/setups.h"

namespace unmill {
namespace {

using Indices = std::vector<std::size_t>;
using enum FeatureType;

const Vec3 down(0, 0, -1), up(0, 0, 1), east(1, 0, 0);

/// Features in a tree of regions, without a solid.
struct Job {
    Recognition recognition;
    View view{"manufacturing", {ViewRegion{}}, {}, {}};

    /// The feature's region has the index of the feature plus one; the blank's is zero.
    Feature& add(FeatureType type, std::vector<Vec3> access, double size = 1, std::size_t parent = 0) {
        Feature& feature = recognition.features.emplace_back();
        feature.id = std::to_string(recognition.features.size());
        feature.type = type;
        feature.access = std::move(access);
        feature.parameters.depth = feature.volume = size;
        add_region(feature.id, parent);
        return feature;
    }
    void add_region(const std::string& feature, std::size_t parent) {
        ViewRegion& region = view.regions.emplace_back();
        region.features = {feature};
        region.parent = parent;
    }
    Plan plan() const { return plan_of(Solid(), recognition, view); }
};

/// Such as "1:mill[0] 2:drill[1,2]".
doctest::String text_of(const Plan& plan) {
    std::string text;
    for (const Operation& operation : plan.operations) {
        text += (text.empty() ? "" : " ") + std::to_string(operation.setup) + ":" +
                std::string(name_of(operation.kind)) + "[";
        for (const std::size_t feature : operation.features)
            text += (text.back() == '[' ? "" : ",") + std::to_string(feature);
        text += "]";
    }
    return text.c_str();
}

TEST_CASE("a pocket is milled before the hole in its floor, in one setup") {
    const KnownPart part = pocket_with_hole();
    const Plan plan = plan_of(part.solid, part.recognition);
    CHECK(text_of(plan) == "1:mill[1] 1:drill[0]");
    CHECK(plan.setups == 1);
    CHECK(plan.operations[1].direction == down);
}

TEST_CASE("equal features share an operation, even where one of them has to wait") {
    Job job;
    job.add(hole, {down}, 5);
    job.add(hole, {down}, 8);
    job.add(hole, {down}, 5 + Tolerance::finest / 2, 2);
    job.add(hole, {down}, 5);
    job.add(chamfer, {down}, 5);
    const Plan plan = job.plan();
    CHECK(text_of(plan) == "1:drill[1] 1:drill[0,2,3] 1:chamfer[4]");
    CHECK(plan.operations[1].removed_volume == doctest::Approx(15));
}

TEST_CASE("the tree overrules the customary order, and may bring a direction back") {
    Job job;
    job.add(hole, {down});
    job.add(slot, {east}, 1, 1).undercut = true;
    job.add(pocket, {down}, 1, 2);
    CHECK(text_of(job.plan()) == "1:drill[0] 2:mill[1] 3:mill[2]");
    CHECK(job.plan().operations[1].undercut);
}

TEST_CASE("a feature is cut from its natural direction where that costs no setup") {
    Job job;
    job.add(pocket, {east}, 9);
    job.add(pocket, {east}, 8);
    job.add(pocket, {down}, 7);
    job.add(slot, {down, east});
    CHECK(text_of(job.plan()) == "1:mill[0] 1:mill[1] 2:mill[3] 2:mill[2]");
}

TEST_CASE("turning comes first, and what no tool reaches comes last") {
    Job job;
    job.add(freeform, {});
    job.add(pocket, {up});
    job.add(turned, {}, 1, 2).turned = true;
    job.add(groove, {}, 1, 3).turned = true;
    const Plan plan = job.plan();
    CHECK(text_of(plan) == "1:turn[2] 1:groove[3] 2:mill[1] 2:residual[0]");
    CHECK_FALSE(plan.operations[0].direction);
}

TEST_CASE("only unexplained faces make a residual of a part without features") {
    Job job;
    CHECK(job.plan().operations.empty());
    job.recognition.unexplained = {FaceId(0)};
    CHECK(text_of(job.plan()) == "1:residual[]");
}

TEST_CASE("two holes that each open into the other are both drilled") {
    Job job;
    job.add(hole, {down}, 2);
    job.add(hole, {down}, 1, 1);
    job.add_region("1", 2);
    CHECK(text_of(job.plan()) == "1:drill[0] 1:drill[1]");
}

/// A bore of 10, counterbored to 20 by 4 at the top and countersunk to 16 at the bottom.
void add_hole_with_two_ends(Job& job, std::size_t parent = 0) {
    Feature& both = job.add(hole, {down}, (400 + 325 + 129) * pi, parent);
    both.second_access = up;
    both.parameters.segments = {{SegmentKind::cylinder, 20, 20, 4},
                                {SegmentKind::cylinder, 10, 10, 13},
                                {SegmentKind::cone, 10, 16, 3}};
}

TEST_CASE("a hole with steps at both ends is cut from each, and its volume is counted once") {
    Job job;
    add_hole_with_two_ends(job);
    const Plan plan = job.plan();
    REQUIRE(text_of(plan) == "1:drill[0] 2:drill[0]");
    CHECK(plan.operations[0].direction == down);
    CHECK_FALSE(plan.operations[0].far_end);
    CHECK(plan.operations[0].removed_volume == doctest::Approx(800 * pi));
    CHECK(plan.operations[1].direction == up);
    CHECK(plan.operations[1].far_end);
    CHECK(plan.operations[1].removed_volume == doctest::Approx(54 * pi));
}

TEST_CASE("the bore is drilled from the far end where that setup has to come first") {
    Job job;
    job.add(pocket, {up});
    job.add(slot, {down}, 1, 1);
    add_hole_with_two_ends(job);
    const Plan plan = job.plan();
    REQUIRE(text_of(plan) == "1:mill[0] 1:drill[2] 2:mill[1] 2:drill[2]");
    CHECK(plan.operations[1].far_end);
    CHECK(plan.operations[1].removed_volume == doctest::Approx(554 * pi));
    CHECK(plan.operations[3].removed_volume == doctest::Approx(300 * pi));
}

TEST_CASE("each end of a hole waits only for the pocket on its own side") {
    Job job;
    job.add(pocket, {down}, 2);
    job.add(pocket, {up});
    add_hole_with_two_ends(job, 1);
    job.add_region("3", 2);
    CHECK(text_of(job.plan()) == "1:mill[0] 1:drill[2] 2:mill[1] 2:drill[2]");
}

/// `corners` are radii and heights.
Plan plan_for_shaft(const std::vector<Vec2>& corners) {
    const Solid shaft = normalise(revolve({Contour::polygon(corners)}));
    return plan_of(shaft, recognize(shaft));
}

TEST_CASE("a shaft with shoulders both ways is turned end for end") {
    const Plan plan =
        plan_for_shaft({{0, 0}, {8, 0}, {8, 40}, {15, 40}, {15, 60}, {10, 60}, {10, 80}, {0, 80}});
    REQUIRE(plan.operations.size() == 2);
    CHECK(plan.setups == 2);
    CHECK_FALSE(plan.operations[0].direction);
    CHECK(plan.operations[0].removed_volume == doctest::Approx(pi * (225 - 64) * 40));
    CHECK(plan.operations[0].free_end.value().isApprox(down));
    CHECK(plan.operations[1].free_end.value().isApprox(up));
}

TEST_CASE("a groove near the chuck does not cost a shaft a second setup") {
    const Plan plan = plan_for_shaft(
        {{0, 0}, {15, 0}, {15, 10}, {12, 10}, {12, 14}, {15, 14}, {15, 60}, {10, 60}, {10, 80}, {0, 80}});
    REQUIRE(plan.operations.size() == 2);
    CHECK(plan.setups == 1);
    CHECK(plan.operations[1].kind == OperationKind::groove);
    CHECK(plan.operations[1].free_end.value().isApprox(up));
}

/// Whether `left` more setups can cut the rest, by trying every order. Parents come before their children.
bool can_finish(const Options& options, const Indices& parents, const std::vector<bool>& cut,
                std::size_t left) {
    if (std::ranges::count(cut, false) == 0) return true;
    for (std::size_t direction = 0; direction < 4 && left > 0; ++direction) {
        std::vector<bool> after = cut;
        for (std::size_t i = 0; i < cut.size(); ++i)
            if (std::ranges::count(options[i], direction) > 0 && (parents[i] == i || after[parents[i]]))
                after[i] = true;
        if (after != cut && can_finish(options, parents, after, left - 1)) return true;
    }
    return false;
}

TEST_CASE("random small jobs get valid setups, and no fewer would do") {
    std::mt19937 random(1);
    for (int round = 0; round < 200; ++round) {
        Options options(9);
        Indices parents;
        std::vector<Digraph::Arc> arcs;
        for (std::size_t i = 0; i < options.size(); ++i) {
            const std::set<std::size_t> directions{random() % 4, random() % 4};
            options[i].assign(directions.begin(), directions.end());
            parents.push_back(random() % (i + 1));
            if (parents[i] != i) arcs.emplace_back(parents[i], i);
        }
        const Setups setups = setups_of(Digraph(options.size(), arcs), options);
        for (std::size_t i = 0; i < options.size(); ++i) {
            CHECK(std::ranges::count(options[i], setups.directions.at(setups.of_feature[i])) == 1);
            CHECK(setups.of_feature[parents[i]] <= setups.of_feature[i]);
        }
        CHECK_FALSE(
            can_finish(options, parents, std::vector<bool>(options.size()), setups.directions.size() - 1));
    }
}

TEST_CASE("a job too large to search still gets every feature cut once") {
    Job job;
    for (int i = 0; i < 300; ++i)
        job.add(hole, {Frame().radial(i * pi / 300), -Frame().radial(i * pi / 300)});
    const Plan plan = job.plan();
    std::set<std::size_t> cut;
    for (const Operation& operation : plan.operations)
        cut.insert(operation.features.begin(), operation.features.end());
    CHECK(cut.size() == 300);
    CHECK(plan.operations.size() == 300);
    CHECK(plan.setups == 300);
}

}  // namespace
}  // namespace unmill
