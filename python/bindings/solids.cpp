#include <fmt/core.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "brep/io/write_file.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/step/writer.h"
#include "brep/topology/validate.h"
#include "cli/commands/shared/models.h"
#include "cli/html/plan_page.h"
#include "cli/output/escape.h"
#include "cli/output/features.h"
#include "cli/output/geometry.h"
#include "cli/output/plans.h"
#include "python/bindings/bindings.h"
#include "views/upkeep/simplify.h"

namespace unmill::python {
namespace {

using Path = std::filesystem::path;
using Ids = std::vector<std::string>;

/// The Python object keeps the body alive.
struct PlannedBody {
    const Body* body;
    Plan plan;
};

std::pair<std::vector<Body>, std::vector<std::string>> read(const Path& path) {
    StepFile file = cli::read_solids(path);
    for (std::string& note : file.notes) note = cli::printable(note);
    return {std::move(file.bodies), std::move(file.notes)};
}

void write(const std::vector<Body>& bodies, const Path& path) { write_file(path, to_step(bodies)); }

std::vector<EntityNumber> face_numbers(const Body& body) {
    return cli::numbers_of(body.solid, to_vector(body.solid.faces()));
}

std::string recognition_json(const Body& body) {
    const Recognition recognition = recognize(body.solid);
    return json_of([&](cli::JsonWriter& json) { cli::write_recognition(json, body.solid, recognition); });
}

Body cancelled(const Body& body, const Ids& features, const std::vector<EntityNumber>& faces,
               double fillets_under, double chamfers_under, double holes_under, const Ids& kept) {
    const std::vector<EntityNumber> known = face_numbers(body);
    for (const EntityNumber number : faces)
        if (!std::ranges::binary_search(known, number))
            throw Refusal(RefusalKind::bad_request, fmt::format("there is no face #{}", number));
    const Selection selection{.faces = faces_numbered(body.solid, faces),
                              .ids = features,
                              .fillets_under = fillets_under,
                              .chamfers_under = chamfers_under,
                              .holes_under = holes_under,
                              .kept = kept};
    return {simplify(body.solid, targets_of(body.solid, selection)).solid, body.name, body.entity,
            body.placements};
}

const Solid& checked(const Solid& solid, std::string_view role) {
    if (const Flaws flaws = flaws_of(solid); !flaws.empty())
        throw Refusal(RefusalKind::invalid_solid, fmt::format("the {} is not valid: {}", role, flaws[0]));
    return solid;
}

Machine machine_named(const std::string& name) {
    for (const Machine machine : {Machine::mill, Machine::lathe, Machine::mill_turn})
        if (name_of(machine) == name) return machine;
    throw std::invalid_argument(fmt::format("there is no machine '{}'", name));
}

PlanOptions plan_options(const Body* stock, const std::optional<std::array<double, 3>>& box,
                         const std::optional<std::array<double, 2>>& bar, double allowance,
                         const std::optional<std::string>& machine, const std::optional<Path>& tools,
                         const Ids& order) {
    PlanOptions options;
    options.stock = StockAllowance{allowance};
    if (stock != nullptr) options.stock = checked(stock->solid, "stock");
    if (box) options.stock = BoxStock{Vec3(box->data())};
    if (bar) options.stock = BarStock{(*bar)[0], (*bar)[1]};
    if (machine) options.machine = machine_named(*machine);
    if (tools) options.tools = read_tools(*tools);
    options.order = order;
    return options;
}

PlannedBody planned(const Body& body, PlanOptions options, const Specifications* specifications) {
    if (specifications != nullptr) options.specifications = specifications->all;
    return {&body, plan_of(checked(body.solid, "solid"), options)};
}

std::string plan_json(const PlannedBody& of) {
    return json_of([&](cli::JsonWriter& json) { cli::write_plan(json, of.body->solid, of.plan, {}); });
}

std::string plan_text(const PlannedBody& of) { return cli::plan_text(of.body->solid, of.plan, false); }

std::string plan_page(const PlannedBody& of, const Path& title, const std::vector<std::string>& notes) {
    return cli::plan_page(title, {{of.body->solid, of.plan, of.body->name, of.body->placements.size()}},
                          notes);
}

void bind_solid(nb::module_& module) {
    const auto volume = [](const Body& body) { return mass_of(body.solid).volume; };
    const auto area = [](const Body& body) { return mass_of(body.solid).area; };
    nb::class_<Body>(module, "Solid", "One solid, in millimetres and its own coordinates. It never changes.")
        .def_prop_ro("name", [](const Body& body) { return str_of(body.name); })
        .def_ro("entity", &Body::entity)
        .def_prop_ro("count", [](const Body& body) { return body.placements.size(); })
        .def_prop_ro("faces", face_numbers)
        .def_prop_ro("volume", volume, WithoutGil())
        .def_prop_ro("area", area, WithoutGil())
        .def("__repr__", [](const Body& body) {
            return nb::str("<unmill.Solid {!r} with {} faces>")
                .format(str_of(body.name), face_numbers(body).size());
        });
}

}  // namespace

void bind_solids(nb::module_& module) {
    using namespace nb::literals;
    bind_solid(module);
    nb::class_<PlannedBody>(module, "PlannedSolid")
        .def("json", plan_json, WithoutGil())
        .def("text", plan_text, WithoutGil())
        .def("page", plan_page, WithoutGil());
    module.def("read", read, WithoutGil());
    module.def("write", write, WithoutGil());
    module.def("recognize", recognition_json, WithoutGil());
    module.def("cancel", cancelled, WithoutGil());
    const nb::class_<PlanOptions> options(module, "PlanOptions");
    module.def("plan_options", plan_options, "stock"_a.none(), "box"_a.none(), "bar"_a.none(), "allowance"_a,
               "machine"_a.none(), "tools"_a.none(), "order"_a, WithoutGil());
    module.def("plan", planned, "solid"_a, "options"_a, "specifications"_a.none(), nb::keep_alive<0, 1>(),
               WithoutGil());
}

}  // namespace unmill::python
