#include "brep/shapes/sweep.h"

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "tests/support/swept_shapes.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

void check_refused(const Outline& outline, const char* cause) {
    CHECK_THROWS_WITH_AS(extrude(outline, 1), doctest::Contains(cause), Refusal);
}

TEST_CASE("sweeps have the volumes and areas of their closed forms, and no seams") {
    for (const SweptShape& shape : swept_shapes()) {
        INFO(shape.name);
        check_valid(shape.solid);
        CHECK(shape.solid.all<Face>().size() == shape.faces);
        CHECK(mass_of(shape.solid).volume == doctest::Approx(shape.volume).epsilon(1e-8));
        CHECK(mass_of(shape.solid).area == doctest::Approx(shape.area).epsilon(1e-8));
        for (const EdgeId edge : shape.solid.edges())
            CHECK(shape.solid.face_of(forward(edge)) != shape.solid.face_across(forward(edge)));
    }
}

TEST_CASE("strokes on one line or circle give one face") {
    const Contour square = Contour::polygon({{1, 0}, {2, 0}, {2, 1}, {2, 2}, {0, 2}, {0, 0}});
    CHECK(extrude({square}, 1).all<Face>().size() == 6);
    const Solid rod = extrude({Contour({1, 0}).arc_to({-1, 0}, pi).arc_to({1, 0}, pi)}, 1);
    check_valid(rod);
    CHECK(rod.all<Edge>().size() == 2);
}

TEST_CASE("bad outlines are refused") {
    const Contour square = Contour::rectangle({0, 0}, {10, 10});
    check_refused({Contour({0, 0})}, "empty");
    check_refused({Contour({0, 0}).line_to({1, 0}).line_to({1, 1})}, "is open");
    check_refused({Contour::rectangle({0, 0}, {0, 5})}, "without length");
    check_refused({Contour::circle({0, 0}, 0)}, "without length");
    check_refused({Contour::circle({0, 0}, std::nan(""))}, "not finite");
    check_refused({Contour::polygon({{0, 0}, {4, 0}})}, "touches itself");
    check_refused({Contour::polygon({{0, 0}, {4, 4}, {4, 0}, {0, 3}})}, "crosses");
    check_refused({Contour({0, 0}).line_to({0, 1}).line_to({4, 1}).line_to({4, 0}).arc_to({0, 0}, pi)},
                  "crosses");
    check_refused({square, {Contour::circle({2, 5}, 2)}}, "touches");
    check_refused({square, {Contour::circle({4, 5}, 2), Contour::circle({6, 6}, 2)}}, "crosses");
    check_refused({square, {Contour::circle({20, 5}, 2)}}, "outside");
    check_refused({square, {Contour::circle({5, 5}, 3), Contour::circle({5, 5}, 1)}}, "outside");
}

TEST_CASE("bad sizes and outlines across the axis are refused") {
    const Outline square{Contour::rectangle({0, 0}, {1, 1})};
    CHECK_THROWS_AS(extrude(square, 0), Refusal);
    CHECK_THROWS_AS(revolve(square, 0), Refusal);
    CHECK_THROWS_AS(revolve(square, 7), Refusal);
    CHECK_THROWS_AS(revolve({Contour::rectangle({-1, 0}, {1, 1})}), Refusal);
    CHECK_THROWS_AS(revolve({Contour::circle({1, 0}, 2)}), Refusal);
    CHECK_THROWS_AS(make_box(Box()), Refusal);
    CHECK_THROWS_AS(make_cylinder({}, -1, 1), Refusal);
}

}  // namespace
}  // namespace unmill
