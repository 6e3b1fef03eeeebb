#include "cli/commands/shared/models.h"

#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "brep/io/write_file.h"
#include "cli/output/conversions.h"
#include "cli/output/relations.h"
#include "python/bindings/bindings.h"
#include "views/conversion/edits.h"

namespace unmill::python {
namespace {

using design::Model;
using Verb = design::Operation::Verb;

Verb verb_named(const std::string& name) {
    for (const Verb verb : {Verb::set, Verb::unset, Verb::add, Verb::constrain, Verb::define, Verb::remove,
                            Verb::move, Verb::relate, Verb::unrelate, Verb::convert})
        if (name_of(verb) == name) return verb;
    throw std::invalid_argument("there is no operation '" + name + "'");
}

/// Each is a verb, a target and a value.
using Words = std::vector<std::array<std::string, 3>>;

std::vector<design::Operation> operations_of(const Words& words) {
    std::vector<design::Operation> operations;
    operations.reserve(words.size());
    for (const auto& [verb, target, value] : words) operations.push_back({verb_named(verb), target, value});
    return operations;
}

/// Empty, or else the state with the violations of an edit in a view's terms, which has not reached the
/// model.
std::string apply_words(Model& model, const Words& words) {
    conversion::Translation translation = conversion::translate(model, operations_of(words));
    design::Outcome unmatched;
    unmatched.violations = std::move(translation.violations);
    if (!unmatched.violations.empty())
        return json_of([&](cli::JsonWriter& json) { cli::write_model(json, model, unmatched); });
    model.apply(translation.operations);
    return "";
}

Solid placed(const Body& body) {
    return body.placements.size() == 1 ? transformed(body.solid, body.placements[0]) : body.solid;
}

/// The solid's model, with the operations applied, and the new solid if that is valid.
std::pair<Model, std::optional<Body>> edited_solid(const Body& body, const Words& words) {
    conversion::EditedSolid edited = conversion::edit_solid(placed(body), operations_of(words), body.name);
    if (!edited.solid) return {std::move(edited.model), std::nullopt};
    const std::vector<Transform> places =
        body.placements.size() == 1 ? std::vector{Transform::Identity()} : body.placements;
    return {std::move(edited.model), Body{*edited.solid, body.name, body.entity, places}};
}

/// Its text, and its JSON.
std::pair<std::string, std::string> converted(const Body& body, bool is_design, bool allows_partial,
                                              const std::string& as_class) {
    const conversion::Conversion made = conversion::convert(
        placed(body),
        {.reading = is_design ? conversion::Reading::design : conversion::Reading::manufacturing,
         .allows_partial = allows_partial,
         .as_class = as_class,
         .title = body.name});
    return {made.text, json_of([&](cli::JsonWriter& json) { cli::write_conversion(json, made); })};
}

std::string state_json(const Model& model) {
    return json_of([&](cli::JsonWriter& json) { cli::write_model(json, model, model.outcome()); });
}

std::string relations_json(const Model& model, const std::vector<std::string>& words) {
    const design::RelationGraph graph = model.relations();
    return json_of(
        [&](cli::JsonWriter& json) { cli::write_relations(json, filtered(graph, words), faults_of(graph)); });
}

std::string relations_dot(const Model& model, const std::vector<std::string>& words, bool by_features) {
    return cli::graph_of("", filtered(model.relations(), words), by_features);
}

std::string measure_json(const Model& model, const std::string& subject, const std::string& target) {
    return json_of(
        [&](cli::JsonWriter& json) { cli::write_measurement(json, model.measure(subject, target)); });
}

std::pair<Body, std::vector<std::vector<std::string>>> product_of(const Model& model,
                                                                  const std::filesystem::path& path) {
    design::Product product = model.product();
    return {cli::body_of(product, path), std::move(product.face_names)};
}

std::pair<Body, Specifications> specified_product(const Model& model, const std::filesystem::path& path) {
    design::Product product = model.product();
    return {cli::body_of(product, path), {std::move(product.specifications)}};
}

}  // namespace

// A model changes, so its methods keep the GIL, and two threads cannot be in one at once.
void bind_models(nb::module_& module) {
    const nb::class_<Specifications> opaque(module, "Specifications");
    module.def("convert", converted, WithoutGil());
    module.def("write_text",
               [](const std::filesystem::path& path, const std::string& text) { write_file(path, text); });
    nb::class_<Model>(module, "Model")
        .def_static("read", &Model::read, WithoutGil())
        .def_static("parse", &Model::parse, WithoutGil())
        .def_static("of_edited", edited_solid, WithoutGil())
        .def("apply", apply_words)
        .def("undo", &Model::undo)
        .def("abandon", &Model::abandon)
        .def("is_valid", &Model::is_valid)
        .def("json", state_json)
        .def("value", &Model::value)
        .def("relations", relations_json)
        .def("relations_dot", relations_dot)
        .def("measure", measure_json)
        .def("product", product_of)
        .def("specified_product", specified_product)
        .def("text", [](const Model& model) { return model.text(); })
        .def("save", &Model::save);
}

}  // namespace unmill::python
