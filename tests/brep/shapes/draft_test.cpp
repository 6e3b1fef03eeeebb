#include <functional>

#include "brep/cells/boolean.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "brep/step/writer.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

/// Drafts by 1 in 4 over a height of 2, up and down, in and out. `area` is that of the inset outline.
void check_drafts(const Outline& outline, const std::function<double(double)>& area) {
    constexpr int steps = 200;
    const Frame frame = Frame::from({1, 2, 3}, {1, 1, 2});
    for (const double inset : {0.5, -0.5}) {
        double volume = 0;  // by Simpson's rule
        for (int i = 0; i < steps; ++i)
            volume += (area(inset * i / steps) + 4 * area(inset * (i + 0.5) / steps) +
                       area(inset * (i + 1) / steps)) /
                      (3 * steps);
        for (const double height : {2, -2}) {
            const Solid solid = extrude(outline, height, frame, std::atan(inset / 2));
            check_valid(solid);
            CHECK(mass_of(solid).volume == doctest::Approx(volume).epsilon(1e-8));
            const Solid block = make_box(
                {Vec3(-30, -30, std::min(0.0, 2 * height)), Vec3(30, 30, std::max(0.0, 2 * height))}, frame);
            CHECK(mass_of(block).volume - mass_of(boolean(BooleanKind::cut, block, solid).solid).volume ==
                  doctest::Approx(volume));
            CHECK(mass_of(parse_step(to_step(solid)).bodies.front().solid).volume == doctest::Approx(volume));
        }
    }
}

/// The part of a disc beyond a line at `distance` from its centre.
double cap(double radius, double distance) {
    return radius * radius * std::acos(distance / radius) -
           distance * std::sqrt(radius * radius - distance * distance);
}

/// What two discs share.
double lens(double first, double second, double apart) {
    const double chord_at = (apart * apart + first * first - second * second) / (2 * apart);
    return cap(first, chord_at) + cap(second, apart - chord_at);
}

TEST_CASE("drafts of lines, holes and tangent arcs have the volumes of their sections") {
    check_drafts({Contour::rectangle({0, 0}, {10, 8}), {Contour::circle({5, 4}, 1)}},
                 [](double d) { return (10 - 2 * d) * (8 - 2 * d) - pi * (1 + d) * (1 + d); });
    check_drafts({Contour({0, 0}).line_to({6, 0}).arc_to({6, 4}, pi).line_to({0, 4}).arc_to({0, 0}, pi)},
                 [](double d) { return 12 * (2 - d) + pi * (2 - d) * (2 - d); });
    check_drafts({Contour::polygon({{0, 0}, {6, 0}, {6, 3}, {3, 3}, {3, 6}, {0, 6}})},
                 [](double d) { return 27 - 24 * d + 4 * d * d; });
}

TEST_CASE("sharp ends of arcs move along parabolas, hyperbolas and ellipses") {
    check_drafts({Contour({3, 0}).arc_to({-3, 0}, pi).close()}, [](double d) { return cap(3 - d, d); });
    // Circles of 13 and 15, 14 apart, meet at (5, 12) and (5, -12).
    const double small = 2 * std::atan2(12, 5), large = 2 * std::atan2(12, 9);
    check_drafts({Contour({5, -12}).arc_to({5, 12}, small).arc_to({5, -12}, large)},
                 [](double d) { return lens(13 - d, 15 - d, 14); });
    check_drafts({Contour({5, 12}).arc_to({5, -12}, full_turn - small).arc_to({5, 12}, -large)},
                 [](double d) { return pi * (13 - d) * (13 - d) - lens(13 - d, 15 + d, 14); });
}

TEST_CASE("a draft under which the outline collapses or crosses is refused") {
    const auto check_refused = [](const Outline& outline, double height, const char* cause) {
        CHECK_THROWS_WITH_AS(extrude(outline, height, {}, pi / 4), doctest::Contains(cause), Refusal);
    };
    const Contour square = Contour::rectangle({0, 0}, {10, 10});
    check_refused({square}, 5, "collapses");
    check_refused({square}, 80, "collapses");
    check_refused({Contour::circle({0, 0}, 2)}, 3, "collapses");
    check_refused({square, {Contour::circle({5, 5}, 3)}}, 1.5, "crosses");
    check_refused({Contour({3, 0}).arc_to({-3, 0}, pi).close()}, 16, "loses its corner");
    CHECK_THROWS_AS(extrude({square}, 1, {}, pi / 2), Refusal);
    CHECK_THROWS_AS(extrude({square}, 1, {}, std::nan("")), Refusal);
}

}  // namespace
}  // namespace unmill
