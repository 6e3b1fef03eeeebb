#include <cmath>

#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

constexpr double half_turn = std::numbers::pi;

/// Of a frustum with square ends of these sides.
double frustum_volume(double first, double second, double height) {
    return height * (first * first + first * second + second * second) / 3;
}

TEST_CASE("a draft leans the walls in, away from the attached face") {
    const std::string square =
        "origin = [50, 30, 40], profile = [[-10, -10], [10, -10], [10, 10], [-10, 10]]";
    const double side = 20 - 2 * 8 * std::tan(half_turn / 18);
    Model model = model_with("cut = { class = 'extruded_cut', top = 'base.top', depth = 8, " + square + " }");
    check_volume(model, base_volume - 3200);
    CHECK(set(model, {"cut.draft=10"}) == "");
    check_volume(model, base_volume - frustum_volume(20, side, 8));
    CHECK(std::ranges::count(model.product().face_names, std::vector<std::string>{"cut.side2"}) == 1);
    CHECK(set(model, {"cut.draft=60"}) == "dimension of cut");

    // A hole in a leaning wall is square to it.
    model = model_with(
        "pad = { class = 'extruded_protrusion', bottom = 'base.top', height = 8, draft = 10, " + square +
        " }\n"
        "hole = { class = 'blind_hole', top = 'pad.side3', origin = [59, 30, 44], diameter = 2, "
        "depth = 3 }");
    check_volume(model, base_volume + frustum_volume(20, side, 8) - rod_volume(2, 3));
}

}  // namespace
}  // namespace unmill::design
