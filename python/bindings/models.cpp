#include "cli/commands/models.h"

#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "cli/output/relations.h"
#include "python/bindings/bindings.h"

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
void apply_words(Model& model, const std::vector<std::array<std::string, 3>>& words) {
    std::vector<design::Operation> operations;
    operations.reserve(words.size());
    for (const auto& [verb, target, value] : words) operations.push_back({verb_named(verb), target, value});
    model.apply(operations);
}

std::string state_json(const Model& model) {
    return json_of(
        [&](cli::JsonWriter& json) { cli::write_model(json, model, model.outcome().adjustments); });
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
    nb::class_<Model>(module, "Model")
        .def_static("read", &Model::read, WithoutGil())
        .def_static("parse", &Model::parse, WithoutGil())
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
