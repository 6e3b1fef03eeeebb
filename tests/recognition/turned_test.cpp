#include "tests/recognition/recognised.h"

namespace unmill {
namespace {

TEST_CASE("a shaft has diameters, a taper, a groove and a milled keyway") {
    const Recognised part("spindle");
    CHECK(part.census() == "1 pocket, 1 groove, 4 turned, 1 chamfer, 1 fillet");
    CHECK(part.found.stock.shape == StockShape::cylinder);
    CHECK(part.found.stock.volume == about(pi * 18 * 18 * 95));

    const Feature& journal = part.with(FeatureType::turned, &Parameters::length, 42);
    CHECK(size(journal.parameters.diameter) == about(25));
    CHECK(journal.faces.size() == 2);  // with its shoulder
    CHECK(size(part.with(FeatureType::turned, &Parameters::length, 18).parameters.angle) ==
          about(2 * to_degrees(std::atan(0.25))));

    const Parameters& groove = part.only(FeatureType::groove).parameters;
    CHECK(size(groove.width) == about(1.6));
    CHECK(size(groove.depth) == about(0.8));
    CHECK(size(groove.diameter) == about(23.4));

    const Feature& keyway = part.only(FeatureType::pocket);
    CHECK(keyway.parameters.profile == Profile::obround);
    CHECK(size(keyway.parameters.depth) == about(4));
    CHECK(is_reached_along(keyway, -Vec3::UnitX()));
    for (const Feature& feature : part.found.features) CHECK(feature.turned == (&feature != &keyway));
}

TEST_CASE("the chamfer where a cross hole enters a shaft is part of the hole") {
    const Recognised part("cross_pin");
    CHECK(part.census() == "1 hole");
    CHECK(part.only(FeatureType::hole).faces.size() > 1);
    CHECK(part.found.stock.size.x() == about(20));
}

TEST_CASE("a Woodruff keyseat is one pocket") {
    const Recognised part("keyseat");
    CHECK(part.census() == "1 pocket");
    const Feature& seat = part.only(FeatureType::pocket);
    CHECK(size(seat.parameters.width) == about(5));
    CHECK(size(seat.parameters.depth) == about(5));
    CHECK(is_reached_along(seat, -Vec3::UnitX()));
}

TEST_CASE("a hub between two lugs is no groove") {
    const Recognised part("lugged_hub");
    CHECK(part.census().find("groove") == std::string::npos);
    CHECK(part.found.unexplained.empty());
}

TEST_CASE("grooves in a face, square and round") {
    const Recognised part("face_grooves");
    CHECK(part.census() == "2 groove");
    const Feature& square = part.with(FeatureType::groove, &Parameters::width, 4);
    CHECK(size(square.parameters.depth) == about(2.5));
    CHECK(size(square.parameters.diameter) == about(46));
    CHECK(square.volume == about(pi * (23 * 23 - 19 * 19) * 2.5));
    CHECK(size(part.with(FeatureType::groove, &Parameters::width, 3).parameters.depth) == about(1.5));
}

TEST_CASE("a modelled thread is one feature on its diameter") {
    const Recognised part("stud");
    CHECK(part.census() == "1 turned, 1 thread");
    const Parameters& thread = part.only(FeatureType::thread).parameters;
    CHECK(size(thread.pitch) == doctest::Approx(2).epsilon(1e-3));
    CHECK(size(thread.diameter) == doctest::Approx(12).epsilon(1e-3));
    CHECK(thread.convex == true);
}

TEST_CASE("a solid that is all one curved face is not called stock") {
    for (const char* name : {"sphere", "torus"}) {
        const Recognised part(name);
        CHECK(part.found.stock_faces.empty());
        CHECK(part.found.features.size() == 1);
    }
}

}  // namespace
}  // namespace unmill
