#include "views/comparison/diff.h"

#include <fmt/format.h>

#include <random>
#include <set>

#include "brep/cells/boolean.h"
#include "brep/shapes/sweep.h"
#include "brep/step/writer.h"
#include "tests/support/fixture.h"
#include "tests/views/design/models.h"
#include "views/comparison/assignment.h"

namespace unmill::comparison {
namespace {

using design::at;
using design::model_with;

const DiffOptions features_only{std::nullopt, std::nullopt};
constexpr std::size_t design_view = 0, manufacturing_view = 1;

SolidChanges changes_of(const Version& before, const Version& after,
                        const DiffOptions& options = features_only) {
    Diff result = diff(before, after, options);
    REQUIRE(result.solids.size() == 1);
    return std::move(result.solids.front());
}

/// Such as `pocket resized, hole-3 added`.
std::string summary_of(const SolidChanges& changes, std::size_t view = manufacturing_view) {
    std::vector<std::string> words;
    for (const FeatureChange& feature : changes.views.at(view).features)
        if (feature.change != Change::kept)
            words.push_back(fmt::format("{} {}", feature.id, name_of(feature.change)));
    if (!changes.before->other_faces.empty() || !changes.after->other_faces.empty())
        words.emplace_back("other faces");
    return fmt::format("{}", fmt::join(words, ", "));
}

const FeatureChange& feature_of(const SolidChanges& changes, const std::string& id,
                                std::size_t view = manufacturing_view) {
    const std::vector<FeatureChange>& features = changes.views.at(view).features;
    const auto found = std::ranges::find(features, id, &FeatureChange::id);
    REQUIRE(found != features.end());
    return *found;
}

std::size_t count_of(const SolidChanges& changes, Change change) {
    return std::ranges::count(changes.views.at(manufacturing_view).features, change, &FeatureChange::change);
}

void check_parameter(const FeatureChange& feature, const std::string& name, double before, double after) {
    const auto found = std::ranges::find(feature.parameters, name, &ValueChange::name);
    REQUIRE(found != feature.parameters.end());
    CHECK(std::get<double>(found->before.value()) == doctest::Approx(before));
    CHECK(std::get<double>(found->after.value()) == doctest::Approx(after));
}

Solid solid_of(const design::Model& model) { return *model.product().solid; }
Solid part_with(const std::string& features) { return solid_of(model_with(features)); }

std::string hole(const std::string& id, double x, double y, double diameter, double depth = 10) {
    return fmt::format("{} = {{ class = 'blind_hole', top = 'base.top', {}, diameter = {}, depth = {} }}\n",
                       id, at(x, y), diameter, depth);
}

std::string pocket(const std::string& id, double x, double y, double radius, double length = 20,
                   double depth = 8) {
    return fmt::format(
        "{} = {{ class = 'pocket', top = 'base.top', left = {{ parallel = 'base.left', distance = {} }}, "
        "front = {{ parallel = 'base.front', distance = {} }}, length = {}, width = 14, depth = {}, "
        "corner_radius = {} }}\n",
        id, x, y, length, depth, radius);
}

/// Each hole is an x, a y and a radius.
Solid plate(const Vec2& size, const std::vector<Vec3>& holes, double thickness = 8) {
    Outline outline{Contour::rectangle({0, 0}, size)};
    for (const Vec3& bore : holes) outline.holes.push_back(Contour::circle(bore.head<2>(), bore.z()));
    return extrude(outline, thickness);
}

std::vector<Vec3> grid(int columns, int rows, const Vec2& first = {12, 13}, double radius = 2) {
    std::vector<Vec3> holes;
    for (int i = 0; i < columns * rows; ++i) {
        const int row = i / columns;
        holes.emplace_back(first.x() + 10 * (i % columns), first.y() + 10 * row, radius);
    }
    return holes;
}

Transform odd_motion() {
    return Eigen::Translation3d(31, -7, 12) * Eigen::AngleAxisd(0.9, Vec3(1, 2, 3).normalized());
}

TEST_CASE("an assignment has the least cost of all") {
    constexpr std::size_t size = 5;
    std::mt19937 random(5);
    for (int round = 0; round < 100; ++round) {
        std::vector<Candidate> candidates;
        for (std::size_t i = 0; i < size * size; ++i)
            candidates.push_back(
                {i / size, i % size, std::min(1.0, static_cast<double>(random() % 200) / 100)});
        double least = infinity, found = 0;
        std::array<std::size_t, size> order{0, 1, 2, 3, 4};
        do {
            double cost = 0;
            for (std::size_t i = 0; i < size; ++i) cost += candidates[i * size + order[i]].cost;
            least = std::min(least, cost);
        } while (std::ranges::next_permutation(order).found);
        std::set<std::size_t> columns;
        for (const Couple& couple : assign(size, size, candidates)) {
            if (couple.before)
                found += couple.after ? candidates[*couple.before * size + *couple.after].cost : 1;
            if (couple.after) CHECK(columns.insert(*couple.after).second);
        }
        CHECK(columns.size() == size);
        CHECK(found == doctest::Approx(least));
    }
}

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

TEST_CASE("a part has no changes, however it was saved") {
    const std::vector<std::pair<std::string, std::string>> twins{{"drilled_block", "drilled_block_halved"},
                                                                 {"drilled_block", "drilled_block_inch"},
                                                                 {"drilled_block", "drilled_block_splines"},
                                                                 {"sampler_splines", "sampler_halved"}};
    for (const auto& [one, other] : twins) {
        const SolidChanges changes = changes_of(load_fixture(one), load_fixture(other), {});
        CHECK(changes.change == Change::kept);
        CHECK(summary_of(changes).empty());
        for (const OperationChange& operation : changes.plan->operations)
            CHECK(operation.change == Change::kept);
    }
    CHECK(changes_of(design::example("bracket.toml"), load_fixture("bracket")).same_shape);
}

TEST_CASE("a part in another pose has one motion, and no feature has moved") {
    for (const char* name :
         {"bracket", "spindle", "sculpted_block", "lofted", "lugged_hub", "drilled_torus", "sphere"}) {
        CAPTURE(name);
        const Solid part = load_fixture(name);
        const SolidChanges changes =
            changes_of(part, parse_step(to_step(transformed(part, odd_motion()))).bodies);
        CHECK(changes.change == Change::moved);
        CHECK(summary_of(changes).empty());
    }
    const Solid part = plate({90, 40}, {{10, 12, 3}, {50, 25, 4}});
    const Transform half_turn = Eigen::Translation3d(90, 40, 0) * Eigen::AngleAxisd(pi, Vec3::UnitZ());
    for (const Transform& motion : {odd_motion(), half_turn, Transform(Eigen::Translation3d(5, 0, 0))}) {
        const std::string others = pocket("tray", 10, 10, 3) + hole("vent", 80, 15, 5);
        const SolidChanges changes =
            changes_of(part_with(others + hole("drain", 50, 45, 6)),
                       transformed(part_with(others + hole("drain", 53, 45, 6)), motion));
        CHECK(changes.motion.value().isApprox(motion));
        CHECK(summary_of(changes) == "hole-1 moved");
        CHECK(feature_of(changes, "hole-1").displacement.isApprox(Vec3(3, 0, 0)));
        CHECK(changes_of(part, transformed(part, motion)).change == Change::moved);
    }
}

TEST_CASE("features that all move on their base are no motion of the part") {
    for (const double shift : {1.0, 6.0, 9.0, 73.0}) {
        const SolidChanges changes =
            changes_of(plate({200, 50}, grid(6, 3)), plate({200, 50}, grid(6, 3, {12 + shift, 13})));
        CHECK(!changes.motion);
        for (const FeatureChange& feature : changes.views[manufacturing_view].features)
            CHECK(feature.displacement.isApprox(Vec3(feature.id == "blank" ? 0 : shift, 0, 0)));
    }
}

TEST_CASE("an edit that mirrors a part is a turn, unless the poses are known to be the same") {
    const design::Model left = model_with(hole("drain", 20, 30, 6)),
                        right = model_with(hole("drain", 80, 30, 6));
    CHECK(changes_of(solid_of(left), solid_of(right)).change == Change::moved);
    CHECK(summary_of(changes_of(solid_of(left), solid_of(right), {std::nullopt, std::nullopt, true})) ==
          "hole-1 moved");
    CHECK(summary_of(changes_of(left, right), design_view) == "drain moved");
}

TEST_CASE("a resized base leaves its features where they are") {
    const Solid part = plate({90, 50}, grid(3, 2));
    const SolidChanges longer = changes_of(part, plate({110, 50}, grid(3, 2)));
    CHECK(!longer.motion);
    CHECK(summary_of(longer) == "blank resized");
    CHECK(summary_of(longer, design_view) == "base resized");
    check_parameter(feature_of(longer, "blank"), "length", 90, 110);
    CHECK(summary_of(changes_of(part, transformed(plate({110, 50}, grid(3, 2)), odd_motion()))) ==
          "blank resized");

    const SolidChanges thicker = changes_of(part, plate({90, 50}, grid(3, 2), 12));
    CHECK(count_of(thicker, Change::resized) == 7);
    check_parameter(feature_of(thicker, "hole-4"), "depth", 8, 12);
    CHECK(feature_of(thicker, "hole-4").displacement.isZero());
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

TEST_CASE("a shape that differs is never unchanged, though all sizes are") {
    // A window with a tooth, which is no parameter of it.
    const auto with_tooth = [](double tooth) {
        Outline outline{Contour::rectangle({0, 0}, {90, 50})};
        outline.holes.push_back(Contour::polygon(
            {{10, 10}, {50, 10}, {50, 30}, {35, 30}, {35, tooth}, {25, tooth}, {25, 30}, {10, 30}}));
        return extrude(outline, 8);
    };
    const Diff result = diff(with_tooth(22), with_tooth(21), features_only);
    CHECK(!result.is_unchanged());
    CHECK(summary_of(result.solids[0]) == "pocket-1 reshaped");
    CHECK(feature_of(result.solids[0], "pocket-1").after->changed_faces.size() == 1);

    // The sloping roof of a round void is in no feature.
    const auto with_void = [](double roof) {
        const Solid above =
            make_box({Vec3(-40, -40, 0), Vec3(40, 40, 40)}, Frame::from({24, 18, roof}, {1, 0.7, 3.9}));
        const Solid room = boolean(BooleanKind::cut, make_cylinder({{20, 15, 10}}, 8, 10), above).solid;
        return boolean(BooleanKind::cut, make_box({Vec3::Zero(), Vec3(50, 40, 30)}), room).solid;
    };
    const SolidChanges hollow = changes_of(with_void(18), with_void(17.8));
    CHECK(hollow.change == Change::changed);
    CHECK(summary_of(hollow) == "other faces");
    CHECK(hollow.after->other_faces.size() == 1);
}

TEST_CASE("a pole that moves in the middle of a spline is a change, though no edge does") {
    const auto with_dent = [](double depth) {
        const SplineBasis basis{3, {0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 6, 6, 6}};
        std::vector<Pole> poles;
        for (int i = 0; i < 9; ++i)
            for (int k = 0; k < 9; ++k)
                poles.push_back(weighted({5.0 * i, 4.0 * k, i == 5 && k == 3 ? 8 - depth : 8}));
        Solid part = plate({40, 32}, {});
        for (const FaceId face : part.faces()) {
            if (outward_normal(part, face, Vec3::Zero()).z() < 0.5) continue;
            part.edit(face).surface =
                part.add<Surface>(make_nurbs_surface(basis, basis, poles, Tolerance::finest));
            part.edit(face).reversed = false;
        }
        return part;
    };
    CHECK(changes_of(with_dent(1), transformed(with_dent(1), odd_motion())).change == Change::moved);
    const SolidChanges changes = changes_of(with_dent(1), with_dent(1.05));
    CHECK(summary_of(changes) == "freeform-1 reshaped");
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

TEST_CASE("solids are paired whatever their order and names, and their copies by place") {
    const auto shift = [](double x) { return Transform(Eigen::Translation3d(x, 0, 20)); };
    const Solid pin = make_cylinder({}, 3, 20);
    const std::vector<Body> before{{plate({90, 40}, {{10, 12, 3}}), "plate", 1, {Transform::Identity()}},
                                   {pin, "pin", 2, {shift(0), shift(30), shift(60)}},
                                   {load_fixture("sphere"), "ball", 3, {shift(200)}}};
    const std::vector<Body> after{{pin, "", 1, {shift(65), shift(0), shift(30)}},
                                  {make_box({Vec3::Zero(), Vec3(4, 5, 6)}), "", 2, {shift(-90)}},
                                  {plate({90, 40}, {{10, 12, 4}}), "", 3, {Transform::Identity()}}};
    const Diff result = diff(before, after, features_only);
    std::vector<std::string> words;
    for (const SolidChanges& solid : result.solids)
        words.push_back(fmt::format("{} {}", solid.count, name_of(solid.change)));
    REQUIRE(fmt::format("{}", fmt::join(words, ", ")) == "1 changed, 2 kept, 1 moved, 1 removed, 1 added");
    CHECK(summary_of(result.solids[0]) == "hole-1 resized");
    CHECK(result.solids[2].motion->translation().isApprox(Vec3(5, 0, 0)));

    std::vector<Body> moved = before;
    for (Body& body : moved)
        for (Transform& placement : body.placements) placement = odd_motion() * placement;
    const Diff turned = diff(before, moved, features_only);
    CHECK(turned.is_unchanged());
    for (const SolidChanges& solid : turned.solids) CHECK(solid.motion.value().isApprox(odd_motion()));
}

TEST_CASE("mirror images are not mistaken for each other when their assembly turns") {
    const auto hand = [](double side) {
        const auto box = [&](const Vec3& low, const Vec3& high) {
            const Vec3 mirror(side, 1, 1);
            return make_box(Box(Vec3(low.cwiseProduct(mirror))).extend(Vec3(high.cwiseProduct(mirror))));
        };
        return boolean(BooleanKind::cut, box({10, 0, 0}, {50, 30, 20}), box({15, 4, 12}, {25, 12, 20})).solid;
    };
    const Transform half_turn(Eigen::AngleAxisd(pi, Vec3::UnitY()));
    const auto pair_at = [&](const Transform& place) {
        return std::vector<Body>{{hand(1), "", 1, {place}}, {hand(-1), "", 2, {place}}};
    };
    const Diff result = diff(pair_at(Transform::Identity()), pair_at(half_turn), features_only);
    CHECK(result.is_unchanged());
    CHECK(result.solids.at(0).after->body == 0);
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
}  // namespace unmill::comparison
