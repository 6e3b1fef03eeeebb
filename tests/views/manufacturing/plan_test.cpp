#include "views/manufacturing/plan.h"

#include <doctest/doctest.h>

#include <set>

#include "brep/cells/boolean.h"
#include "brep/measure/mass.h"
#include "brep/shapes/sweep.h"
#include "brep/topology/normalise.h"
#include "brep/topology/validate.h"
#include "tests/support/fixture.h"
#include "tests/support/refusals.h"

namespace unmill {
namespace {

using doctest::Approx;

const Vec3 down(0, 0, -1), up(0, 0, 1);

Solid box(const Vec3& low, const Vec3& high) { return make_box(Box(low, high)); }

/// `corners` are radii and heights.
Solid turned(const std::vector<Vec2>& corners, double x = 0, double y = 0) {
    return normalise(revolve({Contour::polygon(corners)}, full_turn, Frame{{x, y, 0}}));
}

Solid rod(double x, double y, double diameter, double low = -1, double high = 21) {
    return make_cylinder({{x, y, low}, up}, diameter / 2, high - low);
}

/// 60 x 40 x 20, less the cutters.
Solid block_less(std::vector<Solid> cutters) {
    return normalise(
        boolean(BooleanKind::cut, std::vector{box({0, 0, 0}, {60, 40, 20})}, std::move(cutters)).solid);
}

Solid shaft() { return turned({{0, 0}, {8, 0}, {8, 40}, {15, 40}, {15, 60}, {10, 60}, {10, 80}, {0, 80}}); }

/// Such as "1:mill[pocket-1] 2:drill[hole-1,hole-2]".
doctest::String text_of(const Plan& plan) {
    std::string text;
    for (const Operation& operation : plan.operations) {
        text += (text.empty() ? "" : " ") + std::to_string(operation.setup + 1) + ":" +
                std::string(name_of(operation.kind)) + "[";
        for (const std::size_t feature : operation.features)
            text += (text.back() == '[' ? "" : ",") + plan.recognition.features[feature].id;
        text += "]";
    }
    return text.c_str();
}

template <class Choice>
PlanOptions from(Choice stock) {
    PlanOptions options;
    options.stock = std::move(stock);
    return options;
}

PlanOptions on(Machine machine) {
    PlanOptions options;
    options.machine = machine;
    return options;
}

PlanOptions in_order(std::vector<std::string> ids) {
    PlanOptions options;
    options.order = std::move(ids);
    return options;
}

std::string plan_refusal(const Solid& part, const PlanOptions& options) {
    return refusal_of([&] { plan_of(part, options); });
}

/// Each stage is valid, and has lost what its operation says.
void check_stages(const Plan& plan) {
    double left = plan.volume;
    std::size_t next = plan.operations.size();
    for_each_stage(plan, [&](const Stage& stage) {
        CHECK(stage.operation == --next);
        CHECK(flaws_of(stage.after).empty());
        CHECK(mass_of(stage.after).volume == Approx(left));
        double removed = 0;
        for (const Solid& piece : stage.removal) removed += mass_of(piece).volume;
        CHECK(removed == Approx(plan.operations[next].removed_volume));
        left += removed;
    });
    CHECK(next == 0);
    CHECK(left == Approx(mass_of(plan.stock.solid).volume));
    CHECK(left == Approx(plan.stock.volume));
}

ShopWarning warning_in(const Plan& plan, WarningKind kind) {
    const auto found = std::ranges::find(plan.warnings, kind, &ShopWarning::kind);
    REQUIRE(found != plan.warnings.end());
    return *found;
}

TEST_CASE("a plan cuts every feature, keeps its precedences, and its stages add up") {
    for (const char* name :
         {"bracket", "spindle", "hole_stacks", "crossing_slots", "dressed_block", "slot_shapes"}) {
        CAPTURE(doctest::String(name));
        const Plan plan = plan_of(load_fixture(name));
        check_stages(plan);
        std::set<std::size_t> cut;
        for (const Operation& operation : plan.operations) {
            cut.insert(operation.features.begin(), operation.features.end());
            CHECK(operation.tool.has_value() == (operation.kind != OperationKind::residual));
        }
        CHECK(cut.size() == plan.recognition.features.size());
        for (const Precedence& precedence : plan.precedences) CHECK(precedence.earlier <= precedence.later);
    }
}

TEST_CASE("a pocket is milled before the hole in its floor, and the plan says why") {
    const Plan plan = plan_of(load_fixture("pocket_with_hole"));
    CHECK(text_of(plan) == "1:mill[pocket-1] 1:drill[hole-1]");
    CHECK(plan.setups.at(0).direction == down);
    REQUIRE(plan.precedences.size() == 1);
    CHECK(plan.precedences[0].reason == "hole-1 opens in pocket-1");
    CHECK(plan.operations[1].minutes.value_or(0) == Approx(pi * 16 * 12 / 1000 / (25 * 0.64)));
}

TEST_CASE("material where slots cross is removed once") {
    const Plan plan = plan_of(block_less({box({26, -1, 15}, {34, 41, 21}), box({-1, 15, 15}, {61, 25, 21})}));
    REQUIRE(plan.operations.size() == 1);
    CHECK(plan.operations[0].removed_volume == Approx(5 * (8 * 40 + 10 * 60 - 80)));
}

TEST_CASE("a hole is drilled once, and its steps are cut from their own ends") {
    const Plan plan =
        plan_of(block_less({turned({{0, 0}, {8, 0}, {5, 3}, {5, 16}, {10, 16}, {10, 20}, {0, 20}}, 30, 20)}));
    REQUIRE(text_of(plan) == "1:drill[hole-1] 1:counterbore[hole-1] 2:countersink[hole-1]");
    CHECK(plan.operations[0].removed_volume == Approx(500 * pi));
    CHECK(plan.operations[1].removed_volume == Approx(300 * pi));
    CHECK(plan.operations[1].direction == down);
    CHECK(plan.operations[2].removed_volume == Approx(54 * pi));
    CHECK(plan.operations[2].direction == up);
    CHECK(plan.operations[2].tool.value_or(Tool()).angle == 90);
}

TEST_CASE("a hole that no drill fits is bored, and one that nothing fits says so") {
    const Plan plan = plan_of(block_less({rod(20, 20, 8.04), rod(40, 20, 0.3)}));
    REQUIRE(text_of(plan) == "1:bore[hole-1] 1:drill[hole-2]");
    CHECK(plan.operations[0].tool.value_or(Tool()).type == ToolType::end_mill);
    CHECK_FALSE(plan.operations[1].tool);
    CHECK_FALSE(plan.operations[1].minutes);
    CHECK(plan.operations[1].missing_tool == "drill of Ø0.3 that reaches 20");
}

TEST_CASE("a shaft with shoulders both ways is turned end for end, or milled from both") {
    const Plan plan = plan_of(shaft());
    CHECK(plan.machine == Machine::mill_turn);
    REQUIRE(text_of(plan) == "1:turn[turned-1] 2:turn[turned-2]");
    CHECK_FALSE(plan.operations[0].direction);
    CHECK(plan.operations[0].removed_volume == Approx(pi * (225 - 100) * 20));
    CHECK(plan.setups[0].free_end.value_or(down).isApprox(up));

    const Plan milled = plan_of(shaft(), on(Machine::mill));
    CHECK(text_of(milled) == "1:contour[turned-1] 2:contour[turned-2]");
    CHECK(milled.operations[0].direction.value_or(up).isApprox(down));
}

TEST_CASE("a hole on the axis is drilled in the lathe's setup") {
    const Plan plan =
        plan_of(turned({{3, 0}, {15, 0}, {15, 20}, {10, 20}, {10, 40}, {3, 40}}), on(Machine::lathe));
    REQUIRE(text_of(plan) == "1:turn[turned-1] 1:drill[hole-1]");
    CHECK(plan.operations[1].direction.value_or(up).isApprox(down));
}

TEST_CASE("what a machine cannot reach is listed, and goes first as the residual") {
    for (const auto& [machine, id] : {std::pair(Machine::lathe, "pocket-1"), {Machine::mill, "groove-1"}}) {
        const Plan plan = plan_of(load_fixture("spindle"), on(machine));
        REQUIRE(!plan.unreached.empty());
        const std::size_t feature = plan.unreached[0].feature.value_or(0);
        CHECK(plan.recognition.features[feature].id == id);
        CHECK(plan.operations[0].kind == OperationKind::residual);
        CHECK(std::ranges::count(plan.operations[0].features, feature) == 1);
    }
}

TEST_CASE("a sealed void is the residual") {
    const Plan plan = plan_of(load_fixture("void"));
    REQUIRE(text_of(plan) == "1:residual[freeform-1]");
    CHECK(plan.operations[0].removed_volume == Approx(plan.stock.volume - plan.volume));
}

TEST_CASE("a larger stock is cut to size first") {
    const Solid part = load_fixture("pocket_with_hole");
    const Plan plan = plan_of(part, from(StockAllowance{2}));
    CHECK(plan.stock.volume == Approx(64 * 44 * 24));
    CHECK(text_of(plan) == "1:face[] 2:face[] 2:contour[] 2:mill[pocket-1] 2:drill[hole-1]");
    check_stages(plan);

    const Plan sawn = plan_of(part, from(BoxStock{{20, 63, 40}}));
    CHECK(text_of(sawn) == "1:contour[] 1:mill[pocket-1] 1:drill[hole-1]");
    CHECK(sawn.operations[0].removed_volume == Approx(3 * 40 * 20));

    check_stages(plan_of(part, from(BarStock{50, 70})));
    const Plan bar = plan_of(shaft(), from(BarStock{32, 80}));
    CHECK(text_of(bar) == "1:turn[] 1:turn[turned-2] 2:turn[turned-1]");
    check_stages(bar);
}

TEST_CASE("a bar may hold a part, and not the corners of its box") {
    std::vector<Vec2> corners(6);
    for (int i = 0; i < 6; ++i) corners[i] = 10 * Frame().radial(i * pi / 3).head<2>();
    const Plan plan = plan_of(normalise(extrude({Contour::polygon(corners)}, 30)), from(BarStock{22, 30}));
    CHECK(plan.unreached.empty());
    check_stages(plan);
}

TEST_CASE("a stock that does not hold the part is refused") {
    const Solid part = load_fixture("pocket_with_hole");
    CHECK(plan_refusal(part, from(BoxStock{{60, 40, 19}})).ends_with("which needs a box of 60 x 40 x 20"));
    CHECK(plan_refusal(part, from(BarStock{44, 60})).find("does not hold the part") != std::string::npos);
    CHECK(plan_refusal(shaft(), from(BarStock{29, 80})).ends_with("a bar of Ø30 x 80"));
    CHECK(
        plan_refusal(part, from(block_less({rod(5, 5, 1)}))).starts_with("the stock does not hold the part"));
    CHECK(plan_refusal(part, from(StockAllowance{-1})) == "the allowance must not be negative");
}

TEST_CASE("a second plan starts from what the first has left, at any stage") {
    const Solid part = load_fixture("bracket");
    const Plan first = plan_of(part);
    for_each_stage(first, [&](const Stage& stage) {
        const Plan second = plan_of(part, from(stage.after));
        CHECK(second.operations.size() == first.operations.size() - stage.operation - 1);
        CHECK(second.stock.volume == Approx(mass_of(stage.after).volume));
        CHECK(std::ranges::count(second.in_stock, first.operations[0].features[0]) == 1);
        CHECK(second.unreached.empty());
    });
}

TEST_CASE("a casting is faced where it stands proud, and keeps its cored pocket") {
    const Solid core = box({10, 10, 10}, {30, 30, 30});
    const Solid casting = normalise(boolean(BooleanKind::cut, box({0, 0, 0}, {60, 40, 22}), core).solid);
    const Plan plan = plan_of(block_less({core, rod(45, 20, 6)}), from(casting));
    CHECK(text_of(plan) == "1:face[] 1:drill[hole-1]");
    CHECK(plan.in_stock.size() == 1);
    check_stages(plan);
}

TEST_CASE("a cored hole is opened out, and a tube turned and bored") {
    const Plan cored = plan_of(block_less({rod(30, 20, 12)}), from(block_less({rod(30, 20, 8)})));
    CHECK(text_of(cored) == "1:drill[hole-1]");
    CHECK(cored.operations[0].removed_volume == Approx(pi * (36 - 16) * 20));
    const Plan bush = plan_of(turned({{10, 0}, {18, 0}, {18, 50}, {10, 50}}),
                              from(turned({{8, 0}, {20, 0}, {20, 50}, {8, 50}})));
    CHECK(text_of(bush) == "1:turn[] 1:drill[hole-1]");
    check_stages(bush);
}

TEST_CASE("a T-slot's neck is milled before its undercut") {
    const Plan plan = plan_of(block_less({box({25, -1, 10}, {35, 41, 21}), box({21, -1, 5}, {39, 41, 11})}));
    REQUIRE(text_of(plan) == "1:mill[slot-1] 1:mill[slot-1]");
    CHECK(!plan.operations[0].undercut);
    CHECK(plan.operations[0].removed_volume == Approx(10 * 15 * 40));
    CHECK(plan.operations[1].undercut);
    check_stages(plan);
}

TEST_CASE("a countersink must pass between the walls above it") {
    const Solid sunk = turned({{0, -1}, {1.7, -1}, {1.7, 4.3}, {3.4, 6}, {0, 6}}, 30, 20);
    const Plan plan = plan_of(block_less({box({26, -1, 6}, {34, 41, 21}), sunk}));
    const auto cut = std::ranges::find(plan.operations, OperationKind::countersink, &Operation::kind);
    REQUIRE(cut != plan.operations.end());
    CHECK(cut->tool.value_or(Tool()).diameter.value_or(infinity) <= 8);
}

TEST_CASE("warnings give the measured value and its limit") {
    const Plan plan = plan_of(block_less({box({0.5, 10, 2}, {4.5, 30, 21}), rod(20, 20, 3), rod(30, 20, 3),
                                          rod(45, 20, 8.04), rod(45, 27.32, 6)}));
    CHECK(warning_in(plan, WarningKind::sharp_corner).value == 0);
    CHECK(warning_in(plan, WarningKind::deep_pocket).value == Approx(4.5));
    const ShopWarning deep = warning_in(plan, WarningKind::deep_hole);
    CHECK(deep.features.size() == 2);
    CHECK(deep.value == Approx(20.0 / 3));
    CHECK(deep.limit == 5);
    CHECK(warning_in(plan, WarningKind::odd_drill).limit == Approx(8));
    std::vector<double> walls;
    for (const ShopWarning& warning : plan.warnings)
        if (warning.kind == WarningKind::thin_wall) walls.push_back(std::round(100 * warning.value));
    CHECK(walls == std::vector<double>{30, 50});

    const Plan tee = plan_of(block_less({box({26, -1, 10}, {34, 41, 21}), box({23, -1, 6}, {37, 41, 12})}));
    CHECK(warning_in(tee, WarningKind::undercut).value == Approx(3));
    CHECK(plan_of(load_fixture("bracket")).warnings.empty());
}

TEST_CASE("an order of the user's own is kept, or refused with the cause") {
    const Solid part = block_less({box({10, 10, 15}, {30, 30, 21}), rod(20, 20, 8, 5), rod(45, 20, 6)});
    CHECK(text_of(plan_of(part, in_order({"hole-2", "pocket-1"}))) ==
          "1:drill[hole-2] 1:mill[pocket-1] 1:drill[hole-1]");
    CHECK(plan_refusal(part, in_order({"hole-1", "hole-2", "pocket-1"})) ==
          "the order is not valid: pocket-1 must come before hole-1, because hole-1 opens in pocket-1");
    CHECK(plan_refusal(part, in_order({"hole-1", "hole-1"})) == "the order names hole-1 twice");
    CHECK(plan_refusal(part, in_order({"poket-1"})).ends_with("did you mean \"pocket-1\"?"));
}

TEST_CASE("a plan's own order is a valid one") {
    for (const char* name : {"bracket", "spindle", "hole_stacks", "overlapping_cuts", "sampler"}) {
        CAPTURE(doctest::String(name));
        const Solid part = load_fixture(name);
        const Plan plan = plan_of(part);
        std::vector<std::string> ids;
        for (const Operation& operation : plan.operations)
            for (const std::size_t feature : operation.features)
                if (const std::string& id = plan.recognition.features[feature].id;
                    std::ranges::count(ids, id) == 0)
                    ids.push_back(id);
        CHECK(plan_refusal(part, in_order(ids)).empty());
    }
}

}  // namespace
}  // namespace unmill
