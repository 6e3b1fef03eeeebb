#include "views/manufacturing/proof/unwind.h"

#include "brep/cells/boolean.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "tests/support/valid.h"
#include "views/manufacturing/proof/groundwork.h"

namespace unmill {
namespace {

Solid box(double x0, double y0, double z0, double x1, double y1, double z1) {
    return make_box(Box(Vec3(x0, y0, z0), Vec3(x1, y1, z1)));
}

/// A stock less some tools, with a pass for each.
struct Job {
    Job(Solid blank, const std::vector<Solid>& tools, const std::vector<Vec3>& directions)
        : stock(std::move(blank)) {
        const Combination cut = boolean(BooleanKind::cut, std::vector{stock}, tools);
        part = cut.solid;
        for (const Vec3& direction : directions) passes.push_back({{}, FeatureType::pocket, {direction}});
        for (const FaceId face : part.faces())
            for (const OperandFace origin : cut.face_origins[face])
                if (origin.operand.index() > 0) passes[origin.operand.index() - 1].faces.push_back(face);
    }

    /// Unwinds, and checks that every stage and removal is a valid solid and that they add up.
    Unwinding unwound(Order order = Order::preferred, double effort = 1) const {
        Groundwork groundwork(part, stock, effort);
        Unwinding unwinding = unwind(groundwork, passes, order);
        double expected = mass_of(part).volume;
        for_each_stage(part, unwinding, [&](std::size_t count, const Solid& shape) {
            check_valid(shape);
            CHECK(mass_of(shape).volume == doctest::Approx(expected));
            if (count > 0) expected += mass_of(volume_of(unwinding.removals[count - 1].lamina)).volume;
        });
        CHECK(expected + unwinding.residual_volume == doctest::Approx(mass_of(stock).volume));
        return unwinding;
    }

    Solid stock, part;
    std::vector<Pass> passes;
};

std::vector<std::size_t> order_of(const Unwinding& unwinding) {
    std::vector<std::size_t> order;
    for (const Removal& removal : unwinding.removals) order.push_back(removal.passes.front());
    return order;
}

TEST_CASE("a concave fillet removes the corner that the step's tool leaves") {
    const Solid tool = extrude({Contour({20, 13})
                                    .arc_to({23, 10}, pi / 2)
                                    .line_to({41, 10})
                                    .line_to({41, 31})
                                    .line_to({20, 31})
                                    .close()},
                               22, Frame::from({0, 0, -1}, Vec3::UnitZ()));
    Job job(box(0, 0, 0, 40, 30, 20), {tool}, {-Vec3::UnitY()});
    const auto blend = std::ranges::find_if(job.passes[0].faces, [&](FaceId face) {
        return std::holds_alternative<Cylinder>(job.part.surface_of(face));
    });
    const Pass fillet{{*blend}, FeatureType::fillet, {-Vec3::UnitY()}};
    job.passes[0].faces.erase(blend);
    job.passes.push_back(fillet);
    const Unwinding unwinding = job.unwound();
    REQUIRE(order_of(unwinding) == std::vector<std::size_t>{0, 1});
    CHECK(!unwinding.has_residual);
    CHECK(unwinding.removals[1].volume == doctest::Approx(pi * 9 / 4 * 20));
}

TEST_CASE("a groove in a bore is put after the bore, or refused in a fixed order") {
    Job grooved(
        make_cylinder({}, 20, 30),
        {revolve({Contour::rectangle({4, 10}, {12, 14})}), make_cylinder({{0, 0, -1}, Vec3::UnitZ()}, 8, 32)},
        {-Vec3::UnitZ(), -Vec3::UnitZ()});
    grooved.passes[0].undercut = true;
    CHECK(order_of(grooved.unwound()) == std::vector<std::size_t>{1, 0});
    CHECK(!grooved.unwound().lessons.empty());
    CHECK(grooved.unwound(Order::fixed).has_residual);
}

TEST_CASE("material that the tool cannot see is the residual, with its own solid") {
    const Job job(box(0, 0, 0, 40, 30, 20), {box(10, 10, -1, 20, 20, 8)}, {-Vec3::UnitZ()});
    const Unwinding unwinding = job.unwound();
    CHECK(unwinding.removals.empty());
    CHECK(unwinding.residual_causes == std::vector<std::string>{"some of its faces look away from the tool"});
    CHECK(mass_of(residual_of(job.part, job.stock, unwinding).value_or(job.stock)).volume ==
          doctest::Approx(800));
}

TEST_CASE("a pass that no one direction sees is cut in parts") {
    const Frame below = Frame::from({0, 0, -1}, Vec3::UnitZ());
    const Solid left = extrude({Contour::polygon({{-1, -1}, {6, -1}, {-1, 6}})}, 22, below);
    const Solid right = extrude({Contour::polygon({{41, 31}, {34, 31}, {41, 24}})}, 22, below);
    Job job(box(0, 0, 0, 40, 30, 20), {left, right}, {Vec3::UnitX(), -Vec3::UnitX()});
    job.passes = {{{job.passes[0].faces[0], job.passes[1].faces[0]},
                   FeatureType::chamfer,
                   {Vec3::UnitX(), -Vec3::UnitX()}}};
    const Unwinding unwinding = job.unwound();
    CHECK(!unwinding.has_residual);
    REQUIRE(order_of(unwinding) == std::vector<std::size_t>{0, 0});
    CHECK(unwinding.removals[0].direction != unwinding.removals[1].direction);
}

TEST_CASE("a whole side is faced off, and a part that touches no side of its stock is inside the residual") {
    Job job(box(0, 0, 0, 40, 30, 20), {box(-1, -1, 15, 41, 31, 21)}, {-Vec3::UnitZ()});
    CHECK(job.unwound().removals.front().volume == doctest::Approx(40 * 30 * 5));
    job.stock = box(-1, -1, -1, 41, 31, 21);
    job.passes.clear();
    CHECK(residual_of(job.part, job.stock, job.unwound()));
}

TEST_CASE("a cut that the budget cannot pay for is left to the residual, which says so") {
    const Job job(box(0, 0, 0, 40, 30, 20), {box(-1, -1, 15, 10, 31, 21), box(30, -1, 15, 41, 31, 21)},
                  {-Vec3::UnitZ(), -Vec3::UnitZ()});
    CHECK(!job.unwound().has_residual);
    const Unwinding starved = job.unwound(Order::preferred, 1e-4);
    CHECK(starved.residual_volume == doctest::Approx(2 * 10 * 30 * 5));
    CHECK(starved.residual_causes ==
          std::vector<std::string>(2, "the search for it was given up as too long"));
}

TEST_CASE("a cut is not given up for the length of its neighbours' outlines") {
    constexpr int count = 30;
    std::vector<Solid> notches;
    notches.reserve(count);
    for (int i = 0; i < count; ++i) notches.push_back(box(-1, 2 * i + 1, 15, 3, 2 * i + 2, 21));
    const Job job(box(0, 0, 0, 40, 2 * count + 1, 20), notches, std::vector<Vec3>(count, -Vec3::UnitZ()));
    const Workpiece part(job.part), stock(job.stock);
    Effort effort{.limit = 200};
    CHECK(lamina_over(part, job.passes[count / 2].faces, {.stock = &stock, .effort = &effort}).gain ==
          doctest::Approx(3 * 5));
    CHECK(effort.spent > 200);
}

TEST_CASE("a layout in which nothing closes is not made again, though one beside it is") {
    const Job job(box(0, 0, 0, 40, 30, 20), {box(-1, -1, 15, 10, 31, 21)}, {-Vec3::UnitZ()});
    const Workpiece part(job.part);
    DeadEnds dead_ends;
    const auto work_on = [&](const std::vector<FaceId>& faces) {
        Effort effort{.dead_ends = &dead_ends};
        CHECK_THROWS_AS(lamina_over(part, faces, {.effort = &effort}), Refusal);
        return effort.spent;
    };
    // Nothing closes a prism that has lost an end.
    std::vector<FaceId> ends = to_vector(job.part.faces());
    std::erase_if(ends, [&](FaceId face) { return job.part.halfedges_of(face).size() != 6; });
    REQUIRE(ends.size() == 2);
    const std::size_t first = work_on({ends[0]}), second = work_on({ends[0]});
    CHECK(second < first);
    CHECK(work_on({ends[1]}) > second);
}

}  // namespace
}  // namespace unmill
