#include <random>

#include "brep/cells/boolean.h"
#include "tests/views/comparison/versions.h"

namespace unmill::comparison::testing {
namespace {

TEST_CASE("a pocket keeps its id when its corner radius goes from 3 to 5, and so does all else") {
    const std::string others = pocket("other", 60, 30, 4) + hole("drain", 15, 45, 6);
    const design::Model before = model_with(pocket("tray", 10, 10, 3) + others);
    const design::Model after = model_with(pocket("tray", 10, 10, 5) + others);

    const SolidChanges plain = changes_of(solid_of(before), solid_of(after), {});
    CHECK(summary_of(plain) == "pocket-1 resized");
    CHECK(summary_of(plain, design_view) == "pocket-1 resized");
    const FeatureChange& tray = feature_of(plain, "pocket-1");
    check_parameter(tray, "corner_radius", 3, 5);
    CHECK(tray.parameters.size() == 1);
    CHECK(tray.displacement.isZero());

    // Here the second part, read alone, numbers its pockets the other way round.
    design::Model deeper = model_with(pocket("tray", 10, 10, 3) + others);
    deeper.apply({{design::Operation::Verb::set, "other.depth", "other.length / 2"}});
    const SolidChanges swapped = changes_of(solid_of(before), solid_of(deeper), {});
    CHECK(summary_of(swapped) == "pocket-2 resized");
    CHECK(feature_of(swapped, "pocket-2").after->own_id == "pocket-1");
    CHECK(swapped.plan->after.recognition.features.at(1).id == "pocket-2");

    for (const std::size_t view : {design_view, manufacturing_view}) {
        CHECK(summary_of(changes_of(before, after), view) == "tray resized");
        CHECK(summary_of(changes_of(before, solid_of(after)), view) == "tray resized");
    }
    CHECK(feature_of(changes_of(solid_of(before), after), "pocket-1").after->model_id == "tray");
}

TEST_CASE("holes that swap their diameters are resized where they are") {
    const SolidChanges changes =
        changes_of(plate({90, 40}, {{10, 12, 3}, {50, 25, 4}}), plate({90, 40}, {{10, 12, 4}, {50, 25, 3}}));
    CHECK(summary_of(changes) == "hole-1 resized, hole-2 resized");
    check_parameter(feature_of(changes, "hole-1"), "diameter", 8, 6);
    CHECK(feature_of(changes, "hole-1").displacement.isZero());
}

TEST_CASE("an added feature gets an id that the earlier version does not use") {
    const std::string kept = hole("kept", 20, 20, 6);
    const design::Model before = model_with(kept + hole("gone", 50, 40, 4));
    const design::Model after = model_with(kept + hole("fresh", 80, 15, 12));
    CHECK(summary_of(changes_of(solid_of(before), solid_of(after))) == "hole-2 removed, hole-3 added");
    CHECK(summary_of(changes_of(before, after)) == "gone removed, fresh added");

    const SolidChanges renamed = changes_of(model_with(kept), model_with(hole("other", 20, 20, 6)));
    CHECK(renamed.change == Change::kept);
    CHECK(feature_of(renamed, "kept", design_view).after->model_id == "other");
}

TEST_CASE("a pattern gains and loses members") {
    const Solid four = plate({100, 30}, grid(4, 1)), five = plate({100, 30}, grid(5, 1));
    const SolidChanges more = changes_of(four, five), fewer = changes_of(five, four);
    CHECK(summary_of(more) == "hole-5 added");
    REQUIRE(more.patterns.size() == 1);
    CHECK(more.patterns[0].change == Change::changed);
    CHECK(more.patterns[0].gained == std::vector<std::string>{"hole-5"});
    CHECK(count_of(fewer, Change::removed) == 1);
    CHECK(fewer.patterns.at(0).lost.size() == 1);
}

TEST_CASE("a feature keeps its id when its type changes") {
    const design::Model blind = model_with(hole("drain", 30, 20, 8));
    const design::Model through = model_with(
        "drain = { class = 'through_hole', top = 'base.top', bottom = 'base.bottom', diameter = 8, " +
        at(30, 20) + " }");
    CHECK(summary_of(changes_of(solid_of(blind), solid_of(through))) == "hole-1 retyped");
    CHECK(summary_of(changes_of(blind, through), design_view) == "drain retyped");
    CHECK(feature_of(changes_of(solid_of(blind), solid_of(through)), "hole-1").displacement.isZero());
    const auto with_recess = [](double front) {
        return boolean(BooleanKind::cut, plate({90, 50}, {}), make_box({Vec3(30, front, 4), Vec3(42, 30, 8)}))
            .solid;
    };
    CHECK(summary_of(changes_of(with_recess(0), with_recess(4))) == "slot-1 retyped");
}

TEST_CASE("each view tells of a higher boss in its own terms") {
    const auto with_boss = [](double height) {
        return part_with(
            fmt::format("stud = {{ class = 'boss', bottom = 'base.top', diameter = 12, height = {}, {} }}",
                        height, at(30, 20)));
    };
    const SolidChanges changes = changes_of(with_boss(10), with_boss(14));
    CHECK(summary_of(changes, design_view) == "boss-1 resized");
    CHECK(summary_of(changes) == "blank resized, step-1 resized");
    CHECK(!feature_of(changes, "step-1").is_reread);
}

TEST_CASE("faces that are only read differently are marked so") {
    const Solid block = make_box({Vec3::Zero(), Vec3(90, 50, 20)});
    const Solid studded = boolean(BooleanKind::fuse, block, make_cylinder({{30, 20, 20}}, 6, 10)).solid;
    // Beside a taller pin, the stud's top is no longer on the stock, and has to be faced.
    const Solid taller = boolean(BooleanKind::fuse, studded, make_cylinder({{70, 30, 20}}, 3, 25)).solid;
    const SolidChanges changes = changes_of(studded, taller);
    CHECK(summary_of(changes, design_view) == "face-1 added, boss-2 added");
    CHECK(feature_of(changes, "face-1").change == Change::added);
    CHECK(feature_of(changes, "face-1").is_reread);
}

TEST_CASE("sizes within the tolerance are kept") {
    const auto with_radius = [](double radius) { return plate({90, 40}, {{10, 12, radius}}); };
    CHECK(changes_of(with_radius(3), with_radius(3.0001)).change == Change::kept);
    CHECK(summary_of(changes_of(with_radius(3), with_radius(3.002))) == "hole-1 resized");
    CHECK(changes_of(with_radius(3), with_radius(3.002), {std::nullopt, 0.01}).change == Change::kept);
    CHECK_THROWS_AS(diff(with_radius(3), with_radius(3), {std::nullopt, 0.0}), Refusal);
}

TEST_CASE("the plans differ in the operations, tools, setups and time that an edit touches") {
    const std::string kept = pocket("tray", 10, 10, 3) + hole("vent", 80, 15, 5);
    const std::string below =
        "sump = { class = 'blind_hole', top = 'base.bottom', diameter = 12, depth = 6, " + at(70, 40) + " }";
    const PlanChanges plans = changes_of(model_with(kept + hole("drain", 50, 45, 6)),
                                         model_with(kept + hole("drain", 50, 45, 8) + below), {})
                                  .plan.value();
    CHECK(std::ranges::count(plans.operations, Change::kept, &OperationChange::change) == 2);
    CHECK(std::ranges::count(plans.operations, Change::added, &OperationChange::change) == 1);
    const auto changed = std::ranges::find(plans.operations, Change::changed, &OperationChange::change);
    REQUIRE(changed != plans.operations.end());
    CHECK(changed->values.at(0).name == "tool");
    CHECK(plans.after.recognition.features[plans.after.operations[*changed->after].features.at(0)].id ==
          "drain");
    CHECK(std::ranges::count(plans.tools, Change::added, &ToolChange::change) == 2);
    CHECK(std::ranges::count(plans.tools, Change::removed, &ToolChange::change) == 1);
    CHECK(plans.setups.at(1).change == Change::added);
    CHECK(plans.after.minutes > plans.before.minutes);
}

TEST_CASE("one hole of many is found, and so are all of them") {
    std::vector<Vec3> holes = grid(25, 20);
    const Solid part = plate({280, 230}, holes);
    holes[137].z() = 2.5;
    const SolidChanges one = changes_of(part, transformed(plate({280, 230}, holes), odd_motion()));
    CHECK(count_of(one, Change::resized) == 1);
    CHECK(count_of(one, Change::kept) == holes.size());
    CHECK(count_of(changes_of(part, plate({280, 230}, grid(25, 20, {12, 13}, 3))), Change::resized) ==
          holes.size());
}

TEST_CASE("the diff of a random edit names the edited feature and no other") {
    struct Cut {
        bool is_hole, is_there;
        double x, y, size, depth;
    };
    const auto model_of = [](const std::vector<Cut>& cuts) {
        std::string text;
        for (std::size_t i = 0; i < cuts.size(); ++i) {
            const Cut& cut = cuts[i];
            const std::string id = fmt::format("cut{}", i);
            if (cut.is_there)
                text += cut.is_hole ? hole(id, cut.x + 8, cut.y + 7, cut.size, cut.depth)
                                    : pocket(id, cut.x, cut.y, 3, cut.size + 12, cut.depth);
        }
        return model_with(text);
    };
    std::mt19937 random(11);
    const auto up_to = [&](unsigned most) { return static_cast<double>(random() % (most + 1)); };
    for (int round = 0; round < 25; ++round) {
        CAPTURE(round);
        std::vector<Cut> before;
        for (const double x : {3, 35, 67})
            for (const double y : {4, 34})
                before.push_back(
                    {up_to(1) > 0, true, x + up_to(3), y + up_to(5), 4 + 2 * up_to(2), 6 + 3 * up_to(1)});
        std::vector<Cut> after = before;
        const std::size_t victim = random() % before.size();
        const Change change = std::array{Change::resized, Change::resized, Change::moved, Change::removed,
                                         Change::added}[round % 5];
        if (change == Change::resized) (round % 5 == 0 ? after[victim].size : after[victim].depth) += 2;
        if (change == Change::moved) after[victim].x += 2.5;
        if (change == Change::removed) after[victim].is_there = false;
        if (change == Change::added) before[victim].is_there = false;

        const design::Model old = model_of(before), now = model_of(after);
        const std::string expected = fmt::format("cut{} {}", victim, name_of(change));
        const SolidChanges models = changes_of(old, now);
        CHECK(summary_of(models, design_view) == expected);
        CHECK(summary_of(models) == expected);

        const SolidChanges solids = changes_of(solid_of(old), transformed(solid_of(now), odd_motion()));
        const Appearance& edited = feature_of(models, fmt::format("cut{}", victim)).latest();
        const std::string summary = summary_of(solids), id = summary.substr(0, summary.find(' '));
        REQUIRE(summary == fmt::format("{} {}", id, name_of(change)));
        CHECK(feature_of(solids, id).latest().frame.origin.isApprox(edited.frame.origin));
    }
}

}  // namespace
}  // namespace unmill::comparison::testing
