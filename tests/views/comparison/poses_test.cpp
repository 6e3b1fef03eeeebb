#include "brep/cells/boolean.h"
#include "brep/step/writer.h"
#include "tests/views/comparison/versions.h"

namespace unmill::comparison::testing {
namespace {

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

}  // namespace
}  // namespace unmill::comparison::testing
