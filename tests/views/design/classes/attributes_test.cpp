#include "tests/views/design/models.h"
#include "views/manufacturing/plan.h"

namespace unmill::design {
namespace {

bool was_checked(const Model& model, const std::string& id) {
    return std::ranges::count(model.outcome().checked, id) > 0;
}

std::string pocket_at(double x, double y, double side, double depth) {
    return "class = 'pocket', top = 'base.top', x_axis = [1, 0, 0], " + at(x, y) +
           ", length = " + std::to_string(side) + ", width = " + std::to_string(side) +
           ", depth = " + std::to_string(depth);
}

/// Below its mouth, a cup of material must surround it.
constexpr const char* walled_hole = R"(
    [classes.walled_hole]
    inherits = 'blind_hole'
    parameters.wall = { above = 0, default = 3 }
    parameters.mouth = { min = 0, default = 5 }
    boundary.side = ['must be boundary', 'may be subdivided']
    boundary.bottom = ['must be boundary', 'may not be subdivided']
    volumes.bore = { must_be = 'void' }
    volumes.cup = { must_be = 'material', shape = 'cylinder', diameter = 'diameter + 2 * wall', z = ['-depth - wall', '-mouth'] }
)";

Model with_walled_hole(const std::string& more = "") {
    return model_with("hole = { class = 'walled_hole', top = 'base.top', diameter = 10, depth = 20, " +
                      at(30, 30) + " }\n" + more + walled_hole);
}

TEST_CASE("section 5: a blind hole keeps a minimum wall") {
    Model model = with_walled_hole("pocket = { " + pocket_at(60, 30, 20, 10) + " }");
    REQUIRE(violations_of(model) == "");
    check_volume(model, base_volume - rod_volume(10, 20) - 4000);
    CHECK(model.product().face_names.size() == 13);

    // The pocket comes within the wall, though not near the hole itself. Just touching it is allowed.
    CHECK(set(model, {"pocket.axis.1.distance=48"}) == "");
    CHECK(set(model, {"pocket.axis.1.distance=47"}) == "topologic of hole");
    const Violation violation = model.outcome().violations[0];
    CHECK(violation.causes == std::vector<std::string>{"pocket"});
    check_has(violation.message, "the volume cup of hole must be material");
    check_hints(model);
    CHECK(set(model, {"pocket.depth=5"}) == "");  // Its mouth may be cut into.
    CHECK(set(model, {"pocket.axis.1.distance=42"}) == "");

    CHECK(set(model, {"hole.depth=38"}) == "topologic of hole");
    take_hint(model, "accept");
    CHECK(model.is_valid());
}

TEST_CASE("an attachment is checked when it is made, and again only when a change comes near") {
    Model model = with_walled_hole("pocket = { " + pocket_at(80, 30, 20, 10) + " }");
    CHECK(set(model, {"pocket.depth=12"}) == "");
    CHECK(!was_checked(model, "hole"));
    CHECK(set(model, {"pocket.axis.1.distance=48"}) == "");
    CHECK(was_checked(model, "hole"));
    model.apply(
        {{Verb::add, "second",
          "{ class = 'walled_hole', top = 'base.top', diameter = 10, depth = 20, " + at(7, 30) + " }"}});
    CHECK(violations_of(model) == "topologic of second");
    CHECK(set(model, {"second.axis.1.distance=18"}) == "topologic of hole, topologic of second");
    model.apply({{Verb::remove, "second"}});
    CHECK(violations_of(model) == "");
}

TEST_CASE("a volume that must be void may lie outside its feature") {
    Model model =
        model_with("hole = { class = 'blind_hole', top = 'base.top', diameter = 6, depth = 9, " + at(30, 30) +
                   ", volumes.spanner = { must_be = 'void', shape = 'cylinder', diameter = '4 * diameter', z "
                   "= [0, 30] } }\n"
                   "post = { class = 'boss', bottom = 'base.top', diameter = 10, height = 8, " +
                   at(50, 30) + " }");
    CHECK(violations_of(model) == "");
    CHECK(set(model, {"post.diameter=18"}) == "volume_clearance of hole");
    CHECK(model.outcome().violations[0].causes == std::vector<std::string>{"post"});
    CHECK(set(model, {"hole.diameter=5"}) == "");

    model = model_with("tray = { " + pocket_at(50, 30, 20, 10) + ", volumes.all.must_be = 'void' }");
    model.apply(
        {{Verb::add, "pin",
          "{ class = 'boss', bottom = 'tray.bottom', axis = 'tray.axis', diameter = 4, height = 5 }"}});
    CHECK(violations_of(model) == "volume_clearance of tray");
}

TEST_CASE("a channel whose walls must be boundary cannot become a step, though they may be split") {
    Model model = model_with(
        "channel = { class = 'channel', top = 'base.top', origin = [40, 30, 40], width = 20 }\n"
        "cross = { class = 'step', top = 'base.top', side = 'base.right', from = 'base.front', to = "
        "'base.back', width = 10, depth = 20 }\n"
        "notch = { " +
        pocket_at(50, 30, 10, 15) + R"(, boundary.left = 'any' }
        [classes.channel]
        inherits = 'cut'
        parameters.width = { default = 5 }
        shapes = [{ shape = 'box', x = ['-width / 2', 'width / 2'], y = [-30, 30], z = [-10, 0] }]
        boundary = { left = 'must be boundary', right = 'must be boundary', top = 'must not be boundary' })");
    REQUIRE(violations_of(model) == "");
    CHECK(set(model, {"channel.origin.x=10"}) == "topologic of channel");
    model.undo();
    CHECK(set(model, {"channel.boundary.right=may not be subdivided"}) == "topologic of channel");
    check_has(model.outcome().violations[0].message, "channel.right may not be subdivided");
    model.undo();
    model.apply({{Verb::add, "lid",
                  "{ class = 'block', origin = [25, 0, 40], length = 30, width = 5, height = 2 }"}});
    CHECK(violations_of(model) == "topologic of channel");
    CHECK(model.outcome().violations[0].effects == std::vector<std::string>{"channel.top"});
}

TEST_CASE("where two floors merge, the overlap may not be subdivided, and the rest of the other may") {
    Model model =
        model_with("seat = { " + pocket_at(40, 30, 20, 10) +
                   ", boundary.bottom = 'may not be subdivided' }\n"
                   "tray = { " +
                   pocket_at(52, 35, 20, 10) +
                   ", boundary.bottom = 'may be subdivided' }\n"
                   "drain = { class = 'blind_hole', top = 'tray.bottom', diameter = 4, depth = 5, " +
                   at(56, 35) + " }");
    REQUIRE(violations_of(model) == "");
    CHECK(std::ranges::count(model.product().face_names,
                             std::vector<std::string>{"seat.bottom", "tray.bottom"}) == 1);
    CHECK(set(model, {"drain.axis.1.distance=46"}) == "topologic of seat");
    CHECK(set(model, {"drain.axis.1.distance=35"}) == "topologic of seat");
}

TEST_CASE("a feature is cancelled while its conditional face is off the boundary") {
    Model model = model_with("tray = { " + pocket_at(75, 30, 20, 10) +
                             " }\n"
                             "mark = { class = 'blind_hole', top = 'base.top', diameter = 6, depth = 4, " +
                             at(30, 30) +
                             ", boundary.bottom = 'conditional if on boundary' }\n"
                             "edge = { class = 'chamfer', edges = ['base.top', 'mark.side'], size = 1 }");
    const double marked = base_volume - 4000 - rod_volume(6, 4) - std::numbers::pi * (3 + 1.0 / 3);
    check_volume(model, marked);
    CHECK(set(model, {"tray.axis.1.distance=30"}) == "");
    CHECK(feature_of(model, "mark").is_cancelled);
    CHECK(feature_of(model, "edge").is_cancelled);
    check_volume(model, base_volume - 4000);
    CHECK(set(model, {"tray.axis.1.distance=70"}) == "");
    CHECK(!feature_of(model, "mark").is_cancelled);
    check_volume(model, marked);
    CHECK(set(model, {"mark.depth=45"}) == "");  // It would go right through, so it is not made at all.
    check_volume(model, base_volume - 4000);
    model.undo();
    check_volume(model, marked);
}

TEST_CASE("faces of different attributes merge only if one of them says that it may") {
    Model model = model_with("seat = { " + pocket_at(40, 30, 20, 10) +
                             " }\n"
                             "tray = { " +
                             pocket_at(52, 35, 20, 8) + ", boundary.bottom = 'conditional if on boundary' }");
    CHECK(violations_of(model) == "");
    CHECK(set(model, {"seat.depth=8"}) == "topologic of tray");
    check_has(model.outcome().violations[0].message, "merges with seat.bottom");
    check_hints(model);
    CHECK(set(model, {"seat.boundary.bottom=may merge"}) == "");
    model.undo();
    take_hint(model, "let tray.bottom merge");
    CHECK(model.is_valid());
    CHECK(set(model, {"tray.depth=41"}) == "");
    CHECK(feature_of(model, "tray").is_cancelled);
}

TEST_CASE("attributes that are wrongly written are refused, with the line") {
    const auto fault = [](const std::string& keys) {
        return refusal_of([&] { model_with("tray = { " + pocket_at(50, 30, 20, 10) + ", " + keys + " }"); });
    };
    check_has(fault("boundary.left = ['must be boundary', 'must not be boundary']"),
              "model.toml:4: left cannot be both");
    check_has(fault("volumes.a.must_be = 'air'"), "unknown state of a volume");
    check_has(fault("volumes.a = { must_be = 'void', shape = 'extrusion', z = [0, 1] }"), "needs a profile");
    check_has(fault("tolerances.dept = 0.1"), "unknown parameter \"dept\"");
    check_has(fault("tolerances.depth = [0.2, 0.1]"), "lower deviation first");
    check_has(fault("tolerances.depth = 'tight'"), "a fit such as H7");
}

Plan plan_for(const Model& model, const std::vector<std::string>& order = {}) {
    const Product product = model.product();
    PlanOptions options;
    options.specifications = product.specifications;
    options.order = order;
    return plan_of(*product.solid, options);
}

/// The places of the operations that carry a feature's specification.
std::vector<std::size_t> operations_of(const Plan& plan, const std::string& id) {
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < plan.operations.size(); ++i)
        if (std::ranges::count(plan.operations[i].specifications, id, &Specification::feature) > 0)
            places.push_back(i);
    return places;
}

Model specified_model() {
    return model_with(
        "pin = { class = 'dowel', top = 'base.top', diameter = 6, depth = 12, " + at(20, 30) +
        ", tolerances = { depth = [0, 0.2], axis.1.distance = '0.002 in' }, attributes.gauge = 17 }\n"
        "bolt = { class = 'counterbore', top = 'base.top', bottom = 'base.bottom', diameter = 9, "
        "counterbore_diameter = 15, counterbore_depth = 8, attributes.shoulder.finish = 'Ra 1.6', " +
        at(50, 30) +
        " }\n"
        "tray = { " +
        pocket_at(80, 30, 20, 10) + R"(, corner_radius = 4 }
        [classes.dowel]
        inherits = 'blind_hole'
        tolerances = { diameter = 'H7', depth = 0.5 }
        attributes.ream = true)");
}

TEST_CASE("tolerances and attributes reach the operations that cut their features' faces") {
    Model model = specified_model();
    CHECK(set(model, {"base.tolerances.height=0.1", "pin.diameter=8"}) == "");
    const Plan plan = plan_for(model);
    REQUIRE(operations_of(plan, "pin").size() == 1);
    const Specification pin = plan.operations[operations_of(plan, "pin")[0]].specifications.at(0);
    REQUIRE(pin.tolerances.size() == 3);
    CHECK(pin.tolerances[0].parameter == "axis.1.distance");
    CHECK(pin.tolerances[0].lower == doctest::Approx(-0.0508));
    CHECK(pin.tolerances[1].upper == 0.2);
    CHECK(pin.tolerances[2].nominal == 8);
    CHECK(pin.tolerances[2].fit == "H7");
    REQUIRE(pin.attributes.size() == 2);
    CHECK(std::get<double>(pin.attributes[0].value) == 17);
    CHECK(std::get<bool>(pin.attributes[1].value));

    REQUIRE(operations_of(plan, "bolt").size() == 2);
    for (const std::size_t place : operations_of(plan, "bolt"))
        CHECK(plan.operations[place].specifications.at(0).attributes.size() ==
              (plan.operations[place].kind == OperationKind::counterbore ? 1 : 0));
    REQUIRE(plan.other_specifications.size() == 1);
    CHECK(plan.other_specifications[0].tolerances.at(0).nominal == 40);
}

TEST_CASE("an order may name a model's own features") {
    const Model model = specified_model();
    for (const std::vector<std::string>& order : {std::vector<std::string>{"tray", "pin"}, {"pin", "tray"}}) {
        const Plan plan = plan_for(model, order);
        CHECK(operations_of(plan, order[0]).at(0) < operations_of(plan, order[1]).at(0));
    }
    check_has(refusal_of([&] { plan_for(model, {"base"}); }), "no recognised feature has a face of base");
}

}  // namespace
}  // namespace unmill::design
