#include "cli/output/callouts.h"

#include <doctest/doctest.h>

#include <ostream>

#include "cli/output/geometry.h"

namespace unmill::cli {
namespace {

Feature feature_of(FeatureType type, const std::string& id) {
    Feature feature;
    feature.type = type;
    feature.id = id;
    return feature;
}

TEST_CASE("a blind hole gives its depth, and a through hole does not") {
    Feature hole = feature_of(FeatureType::hole, "hole-1");
    hole.parameters.diameter = 5;
    hole.parameters.depth = 12;
    hole.parameters.through = true;
    CHECK(callout_of(hole) == "Ø5 through");

    hole.parameters.through = false;
    hole.parameters.tip_angle = 118;
    hole.parameters.countersink_diameter = 10.4;
    hole.parameters.countersink_angle = 90;
    CHECK(callout_of(hole) == "Ø5 x 12 deep, 118° point, countersink Ø10.4 x 90°");
}

TEST_CASE("a count cannot be taken for a size") {
    Feature slot = feature_of(FeatureType::slot, "slot-1");
    slot.parameters.width = 8;
    slot.parameters.length = 40;
    Recognition recognition;
    recognition.features = {slot, slot, feature_of(FeatureType::face, "face-1"),
                            feature_of(FeatureType::face, "face-2")};
    CHECK(callout_of(recognition, {0, 1}) == "2 x (8 wide x 40 long)");
    CHECK(callout_of(recognition, {2, 3}).empty());
}

TEST_CASE("ids make a range only where none is missing") {
    Recognition recognition;
    for (int i = 1; i <= 4; ++i)
        recognition.features.push_back(feature_of(FeatureType::hole, "hole-" + std::to_string(i)));
    CHECK(ids_text(recognition, {3, 1, 2}) == "hole-2 to hole-4");
    CHECK(ids_text(recognition, {0, 1, 3}) == "hole-1, hole-2, hole-4");
}

TEST_CASE("a direction is named by its axis where it has one") {
    CHECK(direction_text(-Vec3::UnitX()) == "-X");
    CHECK(direction_text({0, 0.6, -0.8}) == "(0, 0.6, -0.8)");
}

}  // namespace
}  // namespace unmill::cli
