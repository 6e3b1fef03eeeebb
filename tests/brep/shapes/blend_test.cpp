#include "brep/shapes/blend.h"

#include "brep/cells/boolean.h"
#include "brep/measure/mass.h"
#include "brep/measure/solid_query.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

// What a fillet of radius 1 takes from a square corner: its area, and how far its centroid is from each face.
constexpr double corner_area = 1 - pi / 4, corner_arm = (10 - 3 * pi) / (12 - 3 * pi);

Frame slant() { return Frame::from({3, -2, 1}, {1, 2, 2}, {2, 1, 0}); }

/// The edge nearest to a point of the slanted frame.
EdgeId edge_at(const Solid& solid, const Vec3& local) {
    const Vec3 point = slant().world(local);
    return std::ranges::min(to_vector(solid.edges()), {}, [&](EdgeId edge) {
        const Curve& curve = solid.curve_of(edge);
        return (point_at(curve, parameter_of(curve, point, solid[edge].range)) - point).norm();
    });
}

Solid prism(const Contour& contour, double height = 5) { return extrude({contour}, height, slant()); }
Solid turned(const Contour& contour) { return revolve({contour}, full_turn, slant()); }
Contour obround(double radius) {
    return Contour({0, -radius})
        .line_to({6, -radius})
        .arc_to({6, radius}, pi)
        .line_to({0, radius})
        .arc_to({0, -radius}, pi);
}

void check_blend(const Solid& solid, const Blend& blend, bool convex, std::size_t edges, double volume) {
    check_valid(blend.volume);
    CHECK(blend.volume.tolerance().length() == Tolerance::finest);
    CHECK(blend.convex == convex);
    CHECK(blend.edges.size() == edges);
    CHECK(mass_of(blend.volume).volume == doctest::Approx(volume).epsilon(1e-8));
    const SolidQuery part(solid), tool(blend.volume);
    for (const FaceId face : blend.volume.faces())
        for (const Axis& sample : tool[face].samples(4))
            CHECK(part.locate(sample.origin) != (convex ? Location::outside : Location::inside));

    const Solid blended = boolean(convex ? BooleanKind::cut : BooleanKind::fuse, solid, blend.volume).solid;
    check_valid(blended);
    CHECK(mass_of(blended).volume - mass_of(solid).volume == doctest::Approx(convex ? -volume : volume));
}

/// Where the faces meet squarely. `length` is that of the path of a point so far from both of them.
void check_square_blends(const Solid& solid, const Vec3& point, bool convex, std::size_t edges,
                         double (*length)(double)) {
    const EdgeId edge = edge_at(solid, point);
    check_blend(solid, fillet_volume(solid, edge, 1), convex, edges, corner_area * length(corner_arm));
    check_blend(solid, chamfer_volume(solid, edge, 1), convex, edges, length(1.0 / 3) / 2);
}

TEST_CASE("blends of straight edges have the volumes of prisms") {
    const Solid angle = prism(Contour::polygon({{0, 0}, {6, 0}, {6, 3}, {3, 3}, {3, 6}, {0, 6}}));
    check_square_blends(angle, {6, 0, 2}, true, 1, [](double) { return 5.0; });
    check_square_blends(angle, {3, 3, 2}, false, 1, [](double) { return 5.0; });
    check_square_blends(angle, {5, 3, 5}, true, 1, [](double) { return 3.0; });

    const Solid wedge = prism(Contour::polygon({{0, 0}, {10, 0}, {0, 10}}));
    check_square_blends(wedge, {5, 0, 5}, true, 1, [](double arm) { return 10 - arm; });
    check_blend(wedge, fillet_volume(wedge, edge_at(wedge, {10, 0, 2}), 1), true, 1,
                5 * (1 / std::tan(pi / 8) - 3 * pi / 8));
}

TEST_CASE("a chamfer's first size lies on the face of the edge's forward side") {
    const Solid block = prism(Contour::rectangle({0, 0}, {8, 8}));
    for (const EdgeId edge : block.edges()) {
        const Axis middle = along(block, forward(edge), 0.5);
        const Vec3 inwards =
            outward_normal(block, block.face_of(forward(edge)), middle.origin).cross(middle.direction);
        const Blend blend = chamfer_volume(block, edge, 2, 1);
        CHECK(SolidQuery(blend.volume).locate(middle.origin + 1.9 * inwards) == Location::boundary);
    }
}

TEST_CASE("blends of circles have the volumes of Pappus's rule") {
    const Solid bush = turned(Contour::polygon({{2, 0}, {9, 0}, {9, 3}, {5, 3}, {5, 6}, {2, 6}}));
    check_square_blends(bush, {9, 0, 0}, true, 1, [](double arm) { return full_turn * (9 - arm); });
    check_square_blends(bush, {2, 0, 6}, true, 1, [](double arm) { return full_turn * (2 + arm); });
    check_square_blends(bush, {5, 0, 3}, false, 1, [](double arm) { return full_turn * (5 + arm); });
    check_square_blends(prism(Contour::circle({0, 0}, 1)), {1, 0, 5}, true, 1,
                        [](double arm) { return full_turn * (1 - arm); });
}

TEST_CASE("a blend follows a tangent chain, closed or open") {
    check_square_blends(prism(obround(2)), {3, 2, 5}, true, 4,
                        [](double arm) { return 12 + full_turn * (2 - arm); });
    check_square_blends(prism(obround(1)), {7, 0, 0}, true, 4,
                        [](double arm) { return 12 + full_turn * (1 - arm); });
    const Solid slotted = extrude({Contour::rectangle({-9, -9}, {15, 9}), {obround(2)}}, 5, slant());
    check_square_blends(slotted, {3, 2, 0}, true, 4, [](double arm) { return 12 + full_turn * (2 + arm); });
    const Solid tongue = prism(Contour({0, -2}).line_to({6, -2}).arc_to({6, 2}, pi).line_to({0, 2}).close());
    for (const Vec3& point : {Vec3(8, 0, 5), Vec3(3, 2, 0), Vec3(3, -2, 0)})
        check_square_blends(tongue, point, true, 3, [](double arm) { return 12 + pi * (2 - arm); });
}

TEST_CASE("a fillet is tangent to faces that are curved in section") {
    // In a half disc of radius 5, a circle of radius 1 that touches both sides has its centre at (sqrt 15,
    // 1).
    const double reach = std::sqrt(15), angle = std::atan2(1, reach);
    const Solid half_rod = prism(Contour({5, 0}).arc_to({-5, 0}, pi).close());
    check_blend(half_rod, fillet_volume(half_rod, edge_at(half_rod, {5, 0, 2}), 1), true, 1,
                5 * (25 * angle - reach - (pi / 2 + angle)) / 2);

    const Solid dome = turned(Contour({0, 0}).line_to({5, 0}).arc_to({0, 5}, pi / 2).close());
    const Vec2 foot = 1.25 * Vec2(reach, 1);
    const Solid rounded = turned(Contour({0, 0})
                                     .line_to({reach, 0})
                                     .arc_to(foot, pi / 2 + angle)
                                     .arc_to({0, 5}, pi / 2 - angle)
                                     .close());
    check_blend(dome, fillet_volume(dome, edge_at(dome, {5, 0, 0}), 1), true, 1,
                mass_of(dome).volume - mass_of(rounded).volume);
}

TEST_CASE("edges that do not suit a blend are refused") {
    const auto check_refused = [](const Solid& solid, const Vec3& point, double radius, const char* cause) {
        CHECK_THROWS_WITH_AS(fillet_volume(solid, edge_at(solid, point), radius), doctest::Contains(cause),
                             Refusal);
    };
    const Contour half_disc = Contour({5, 0}).arc_to({-5, 0}, pi).close();
    const Solid key = prism(obround(2)), block = prism(Contour::rectangle({0, 0}, {8, 8}));
    check_refused(key, {6, 2, 2}, 1, "tangent");
    check_refused(key, {3, 2, 5}, 3, "no room");
    check_refused(block, {4, 0, 0}, 6, "too narrow");
    check_refused(block, {4, 0, 0}, 0, "finite size");
    check_refused(prism(half_disc), {0, 0, 0}, 1, "one flat face");
    check_refused(prism(half_disc), {5, 0, 2}, 3, "no room");
    check_refused(prism(Contour({5, 0}).arc_to({-5, 0}, 2).close()), {0, 3, 0}, 1, "at a slant");
    check_refused(extrude({half_disc}, 2, slant(), 0.1), {4.9, 0.1, 1}, 1, "neither straight nor circular");
    check_refused(extrude({obround(2)}, 2, slant(), 0.1), {6, 1.9, 1}, 1, "section changes");
    CHECK_THROWS_AS(chamfer_volume(block, EdgeId(), 1), Refusal);
}

}  // namespace
}  // namespace unmill
