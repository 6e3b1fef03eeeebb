#include "tests/support/swept_shapes.h"

#include "brep/shapes/sweep.h"

namespace unmill {

std::vector<SweptShape> swept_shapes() {
    const Frame frame = Frame::from({3, -2, 5}, {1, 2, 3});
    const auto turned = [&](const Outline& outline, double angle = full_turn) {
        return revolve(outline, angle, frame);
    };
    const Contour obround =
        Contour({0, 0}).line_to({6, 0}).arc_to({6, 4}, pi).line_to({0, 4}).arc_to({0, 0}, pi);
    const Outline plate{Contour::rectangle({20, -5}, {-5, 10}), {obround, Contour::circle({15, 2}, 3)}};
    const Contour triangle = Contour::polygon({{0, 0}, {3, 0}, {0, 4}});
    const Contour half_disc = Contour({0, -2}).arc_to({0, 2}, pi).close();
    const Contour bracket =
        Contour::polygon({{0, 1}, {0, 0}, {3, 0}, {3, 4}, {0, 4}, {0, 3}, {1, 3}, {1, 1}});
    const Contour coved = Contour({0, 0}).line_to({3, 0}).arc_to({2, 1}, -pi / 2).line_to({0, 1}).close();
    const Outline tube{Contour::rectangle({2, 0}, {8, 4}), {Contour::circle({5, 2}, 1)}};
    const double root = std::sqrt(2.0);
    return {
        {"box", make_box(Box(Vec3(1, 1, 1), Vec3(3, 4, 5)), frame), 6, 24, 52},
        {"cylinder", make_cylinder(frame.axis(), 2, 5), 3, 20 * pi, 28 * pi},
        {"plate", extrude(plate, -2, frame), 11, 2 * (351 - 13 * pi),
         2 * (351 - 13 * pi) + 2 * (92 + 10 * pi)},
        {"cone", turned({triangle}), 2, 12 * pi, 24 * pi},
        {"most of a cone", turned({triangle}, 1.5 * pi), 4, 9 * pi, 18 * pi + 12},
        {"funnel", turned({Contour::polygon({{0, 0}, {3, 0}, {3, 4}})}), 3, 24 * pi, 48 * pi},
        {"sphere", turned({half_disc}), 1, 32 * pi / 3, 16 * pi},
        {"wedge of a sphere", turned({half_disc}, pi / 2), 3, 8 * pi / 3, 8 * pi},
        {"dome", turned({Contour({2, 0}).arc_to({0, 2}, pi / 2).line_to({0, 0}).close()}), 2, 16 * pi / 3,
         12 * pi},
        {"torus", turned({Contour::circle({5, 1}, 2)}), 1, 40 * pi * pi, 40 * pi * pi},
        {"elbow", turned({Contour::circle({5, 1}, 2)}, pi / 2), 3, 10 * pi * pi, 10 * pi * pi + 8 * pi},
        {"lemon", turned({Contour({0, -1}).arc_to({0, 1}, pi / 2).close()}), 1, pi * (10.0 / 3 - pi),
         root * pi * (4 - pi)},
        {"apple", turned({Contour({0, -1}).arc_to({0, 1}, 1.5 * pi).close()}), 1, pi * (10.0 / 3 + 3 * pi),
         root * pi * (4 + 3 * pi)},
        {"coved disc", turned({coved}), 3, pi * (29.0 / 3 - 1.5 * pi), pi * (11 + 3 * pi)},
        {"closed can", turned({bracket}), 6, 34 * pi, 48 * pi},
        {"ring with a void", turned(tube), 5, 10 * pi * (24 - pi), 10 * pi * (20 + 2 * pi)},
        {"bent tube", turned(tube, pi), 7, 5 * pi * (24 - pi), 5 * pi * (20 + 2 * pi) + 2 * (24 - pi)},
    };
}

}  // namespace unmill
