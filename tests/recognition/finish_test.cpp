#include "tests/recognition/recognised.h"

namespace unmill {
namespace {

TEST_CASE("a plate's corner rounds are fillets, not turned") {
    const Recognised part("rounded_plate");
    CHECK(part.census() == "4 fillet");
    CHECK(part.found.stock.shape == StockShape::box);
    for (const Feature& fillet : part.found.features) {
        CHECK(size(fillet.parameters.radius) == about(7));
        CHECK(fillet.parameters.convex == true);
        CHECK(fillet.volume == about((1 - pi / 4) * 49 * 4));
        CHECK(std::abs(fillet.access.at(0).z()) == about(1));
    }
}

TEST_CASE("a tangent chain is one fillet or one chamfer") {
    const Recognised part("dressed_block");
    CHECK(part.census() == "1 chamfer, 5 fillet");
    CHECK(part.with(FeatureType::fillet, &Parameters::radius, 2).faces.size() == 8);
    const Feature& chamfer = part.only(FeatureType::chamfer);
    CHECK(chamfer.faces.size() == 8);
    CHECK(size(chamfer.parameters.size) == about(1.2));
    CHECK(size(chamfer.parameters.angle) == about(45));
    CHECK(is_reached_along(chamfer, Vec3::UnitZ()));
}

TEST_CASE("fillets take in their corners, as far as one tool sees") {
    const Recognised part("pillow");
    REQUIRE(part.census() == "2 fillet");
    CHECK(part.found.features[0].faces.size() + part.found.features[1].faces.size() == 12 + 8);
    for (const Feature& fillet : part.found.features) CHECK(fillet.access.size() == 1);
}

TEST_CASE("the edge of a lever is one contour") {
    const Recognised part("lever");
    const Feature& profile = part.only(FeatureType::profile);
    CHECK(size(profile.parameters.depth) == about(5));
    CHECK(size(profile.largest_cutter) == about(24));
    CHECK(profile.faces.size() == 5);
}

TEST_CASE("a slope is faced square on") {
    const Recognised part("sloped_block");
    CHECK(part.census() == "1 face");
    CHECK(part.only(FeatureType::face).access.at(0).isApprox(-Vec3(16, 0, 64).normalized(), 1e-6));
    CHECK(part.only(FeatureType::face).volume == about(64 * 16 / 2.0 * 30));
}

TEST_CASE("lettering is one marking, not several pockets") {
    const Recognised part("lettered_plate");
    CHECK(part.census() == "1 pocket, 1 marking");
    const Feature& marking = part.only(FeatureType::marking);
    CHECK(marking.faces.size() == 7 + 9 + 13);
    CHECK(size(marking.parameters.length) == about(24));
    CHECK(size(marking.parameters.depth) == about(0.4));
}

TEST_CASE("a sculpted face is free form") {
    const Recognised part("sculpted_block");
    CHECK(part.census() == "1 freeform");
    CHECK(is_reached_along(part.only(FeatureType::freeform), -Vec3::UnitZ()));
}

}  // namespace
}  // namespace unmill
