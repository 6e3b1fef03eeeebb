#include "brep/cells/boolean.h"

#include "brep/measure/mass.h"
#include "brep/measure/solid_query.h"
#include "brep/refusal.h"
#include "brep/step/writer.h"
#include "tests/brep/cells/operands.h"
#include "tests/support/fixture.h"
#include "tests/support/valid.h"

namespace unmill {
namespace {

using enum BooleanKind;

constexpr std::array all_tiers{Tier::planes, Tier::cylinders, Tier::quadrics, Tier::tori};

Solid box(const Vec3& low, const Vec3& high) { return box_between(low, high).solid; }
Solid rod(const Axis& axis, double radius, double length) {
    return rod_along(axis, radius, radius, length).solid;
}
double volume_of(const Solid& solid) { return mass_of(solid).volume; }
doctest::Approx about(double value, double share = 1e-7) { return doctest::Approx(value).epsilon(share); }

bool is_in(BooleanKind kind, bool in_first, bool in_second) {
    return kind == fuse ? in_first || in_second : in_first && in_second == (kind == common);
}

/// All three results, against the operands' own formulas and volumes.
void check_pair(const Primitive& a, const Primitive& b, std::mt19937& random,
                const Transform& motion = Transform::Identity()) {
    INFO(doctest::String((a.name + " with " + b.name).c_str()));
    std::vector<double> volumes;
    for (const BooleanKind kind : {fuse, cut, common}) {
        const Solid result = boolean(kind, a.solid, b.solid).solid;
        volumes.push_back(volume_of(result));
        const SolidQuery query(result);
        for (int i = 0; i < 30; ++i) {
            const Vec3 point = motion * random_point(random);
            const double first = a.depth(point), second = b.depth(point);
            if (std::min(std::abs(first), std::abs(second)) < 1e-4) continue;
            CHECK((query.locate(point) == Location::inside) == is_in(kind, first < 0, second < 0));
        }
    }
    CHECK(volumes[0] + volumes[2] == about(volume_of(a.solid) + volume_of(b.solid), 1e-5));
    CHECK(volumes[1] + volumes[2] == about(volume_of(a.solid), 1e-5));
}

TEST_CASE("Booleans on a coarse grid agree with membership in the operands") {
    std::mt19937 random(1);
    for (const Tier tier : all_tiers) {
        for (int i = 0; i < 25; ++i) {
            const Primitive a = random_primitive(random, tier), b = random_primitive(random, tier);
            check_pair(a, b, random);
        }
    }
}

TEST_CASE("Booleans across a ladder of offsets are right or refused, and right when clear of the tolerance") {
    std::mt19937 random(2);
    for (const Tier tier : all_tiers) {
        for (int i = 0; i < 5; ++i) {
            const Primitive a = random_primitive(random, tier), b = random_primitive(random, tier);
            const Vec3 direction = random_point(random).normalized();
            for (const double offset : {1e-10, 1e-7, 5e-7, 1e-6, 2e-6, 1e-5, 1e-4, 1e-2}) {
                CAPTURE(offset);
                try {
                    check_pair(a, moved(b, Transform(Eigen::Translation3d(offset * direction))), random);
                } catch (const Refusal& refusal) {
                    const bool is_near_tolerance = offset >= 1e-7 && offset <= 1e-4;
                    CHECK_MESSAGE(is_near_tolerance, doctest::String(refusal.what()));
                }
            }
        }
    }
}

TEST_CASE("Booleans depend neither on the order of the operands nor on a rigid motion") {
    std::mt19937 random(3);
    for (const Tier tier : all_tiers) {
        for (int i = 0; i < 8; ++i) {
            const Primitive a = random_primitive(random, tier), b = random_primitive(random, tier);
            const Transform motion = random_motion(random);
            check_pair(moved(a, motion), moved(b, motion), random, motion);
            for (const BooleanKind kind : {fuse, common}) {
                const Solid plain = boolean(kind, a.solid, b.solid).solid;
                const Solid other =
                    boolean(kind, transformed(b.solid, motion), transformed(a.solid, motion)).solid;
                CHECK(other.all<Face>().size() == plain.all<Face>().size());
                CHECK(other.all<Shell>().size() == plain.all<Shell>().size());
                CHECK(volume_of(other) == about(volume_of(plain), 1e-6));
                CHECK(mass_of(other).area == about(mass_of(plain).area, 1e-6));
            }
        }
    }
}

TEST_CASE("a corner cut from a block and fused back gives the block") {
    const Solid corner = box({20, 20, 10}, {40, 40, 20});
    const Solid whole = boolean(fuse, boolean(cut, box({0, 0, 0}, {40, 40, 20}), corner).solid, corner).solid;
    CHECK(volume_of(whole) == about(32000));
    CHECK(whole.all<Face>().size() == 6);
    CHECK(whole.all<Edge>().size() == 12);
}

TEST_CASE("a tab tangent to a tube's bore gives the same solid wherever the seam lay") {
    const Solid tube = boolean(cut, rod({}, 10, 20), rod({}, 8, 20)).solid,
                tab = box({8, -3, 5}, {20, 3, 15});
    const Solid first = boolean(fuse, tube, tab).solid;
    const double outside = 6 * 20 - (3 * std::sqrt(91.0) + 100 * std::asin(0.3));
    CHECK(volume_of(first) == about(pi * 36 * 20 + 10 * outside));
    for (const double angle : {1e-7, 1e-4, 0.3, pi / 2, pi}) {
        const Solid result =
            boolean(fuse, transformed(tube, Transform(Eigen::AngleAxisd(angle, Vec3::UnitZ()))), tab).solid;
        CHECK(volume_of(result) == about(volume_of(first)));
        CHECK(result.all<Face>().size() == first.all<Face>().size());
        CHECK(result.all<Edge>().size() == first.all<Edge>().size());
    }
}

TEST_CASE("a sphere less a central slab gives two caps, along any axis") {
    for (const Vec3& axis : {Vec3(1, 0, 0), Vec3(0, 1, 0), Vec3(0, 0, 1), Vec3(1, 2, 3)}) {
        const Solid slab =
            transformed(box({-20, -20, -2.5}, {20, 20, 2.5}), Frame::from(Vec3::Zero(), axis).placement());
        const Solid caps = boolean(cut, ball_at({}, 10).solid, slab).solid;
        REQUIRE(caps.all<Shell>().size() == 2);
        for (const ShellId cap : caps.shells()) CHECK(mass_of(caps, cap).volume == about(1325.36, 1e-5));
    }
}

TEST_CASE("a solid with itself gives itself, or nothing") {
    for (const char* name : {"block", "cone", "sphere", "torus", "void", "self_touching", "cross_drilled_rod",
                             "dressed_block", "sampler"}) {
        INFO(doctest::String(name));
        const Solid solid = load_fixture(name);
        CHECK(boolean(cut, solid, solid).solid.all<Face>().size() == 0);
        for (const BooleanKind kind : {fuse, common}) {
            const Solid result = boolean(kind, solid, solid).solid;
            CHECK(result.all<Face>().size() == solid.all<Face>().size());
            CHECK(volume_of(result) == about(volume_of(solid)));
        }
    }
}

TEST_CASE("equal cylinders that cross meet in ellipses") {
    const Solid both =
        boolean(common, rod({{0, 0, -10}}, 5, 20), rod({{-10, 0, 0}, Vec3::UnitX()}, 5, 20)).solid;
    CHECK(volume_of(both) == about(16.0 / 3 * 125));
    CHECK(both.all<Face>().size() == 4);
    for (const EdgeId edge : both.edges()) CHECK(std::holds_alternative<Ellipse>(both.curve_of(edge)));
}

TEST_CASE("Viviani's curve stays exact, and is written as a spline within the tolerance") {
    const Solid both = boolean(common, ball_at({}, 10).solid, rod({{5, 0, -20}}, 5, 40)).solid;
    const double volume = (2 * pi / 3 - 8.0 / 9) * 1000;
    CHECK(volume_of(both) == about(volume));
    for (const EdgeId edge : both.edges()) {
        CHECK(std::holds_alternative<IntersectionCurve>(both.curve_of(edge)));
        CHECK(along(both, forward(edge), 0.3).origin.norm() == about(10, 1e-13));
    }
    const Solid read = parse_step(to_step(both)).bodies.front().solid;
    CHECK(volume_of(read) == about(volume));
    CHECK(read.tolerance().length() < 2 * Tolerance::finest);
}

TEST_CASE("results may have voids, touch themselves along an edge, or have an apex on a face") {
    const Solid block = box({0, 0, 0}, {20, 20, 20});
    const Solid hollow = boolean(cut, block, ball_at({{10, 10, 10}}, 5).solid).solid;
    CHECK(std::ranges::count(to_vector(hollow.shells()), true,
                             [&](ShellId shell) { return hollow[shell].is_void; }) == 1);

    const Solid pinched = boolean(cut, block, rod({{5, 10, 0}}, 5, 20)).solid;
    CHECK(pinched.all<Face>().size() == 8);
    CHECK(volume_of(parse_step(to_step(pinched)).bodies.front().solid) == about(8000 - 500 * pi));

    const Solid spiked = boolean(cut, block, rod_along({{10, 10, 0}}, 5, 0, 20).solid).solid;
    CHECK(volume_of(spiked) == about(8000 - 500 * pi / 3));
    CHECK(boolean(fuse, block, box({20, 20, 0}, {30, 30, 20})).solid.all<Shell>().size() == 2);
}

TEST_CASE("faces and edges know where they came from, and what has become of them") {
    const Solid block = box({0, 0, 0}, {30, 20, 10});
    const Combination slotted = boolean(cut, block, box({10, -5, 5}, {20, 25, 15}));
    std::size_t halved_faces = 0, halved_edges = 0, new_edges = 0;
    for (const FaceId face : block.faces())
        halved_faces += slotted.faces_from({OperandId(0), face}).size() - 1;
    for (const EdgeId edge : block.edges())
        halved_edges += slotted.edges_from({OperandId(0), edge}).size() - 1;
    for (const EdgeId edge : slotted.solid.edges()) new_edges += slotted.edge_origins[edge].empty() ? 1 : 0;
    CHECK(halved_faces == 1);
    CHECK(halved_edges == 2);
    CHECK(new_edges == 8);

    const Combination longer = boolean(fuse, block, box({20, 0, 0}, {50, 20, 10}));
    std::size_t shared_faces = 0, shared_edges = 0;
    for (const FaceId face : longer.solid.faces()) shared_faces += longer.face_origins[face].size() - 1;
    for (const EdgeId edge : longer.solid.edges()) shared_edges += longer.edge_origins[edge].size() - 1;
    CHECK(shared_faces == 4);
    CHECK(shared_edges == 4);
}

TEST_CASE("a free-form face passes through unless it would be cut") {
    const Solid part = load_fixture("sculpted_block");
    const Box bounds = SolidQuery(part).box();
    const Vec3 below(bounds.center().x(), bounds.center().y(), -5);
    const Solid dimpled = boolean(cut, part, rod({below}, 2, 6)).solid;
    CHECK(volume_of(dimpled) == about(volume_of(part) - 4 * pi));
    CHECK_THROWS_WITH_AS(boolean(cut, part, rod({below}, 2, 200)),
                         doctest::Contains("of operand 1 is free-form"), Refusal);
}

}  // namespace
}  // namespace unmill
