#include "cli/commands/hierarchies.h"

#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "python/bindings/bindings.h"

namespace unmill::python {
namespace {

using design::Hierarchy;
using design::Model;

/// The same operation, with its renamings as pairs.
template <class... Arguments>
auto with_pairs(design::Renamings (*operation)(Model&, Arguments...)) {
    return [operation](Model& model, Arguments... arguments) {
        std::vector<std::pair<std::string, std::string>> pairs;
        for (const auto& [before, after] : operation(model, arguments...)) pairs.emplace_back(before, after);
        return pairs;
    };
}

std::string hierarchy_json(const Hierarchy& hierarchy) {
    return json_of([&](cli::JsonWriter& json) { cli::write_hierarchy(json, hierarchy); });
}

}  // namespace

void bind_hierarchies(nb::module_& module) {
    nb::class_<Hierarchy>(module, "Hierarchy")
        .def_static("of", design::hierarchy_of)
        .def("json", hierarchy_json)
        .def("parent_feature", design::parent_feature)
        .def("child_instances", design::child_instances)
        .def("feature_instances", design::feature_instances)
        .def("instanced_feature", design::instanced_feature);
    module.def("group", with_pairs(design::group));
    module.def("reduce", with_pairs(design::reduce));
    module.def("eliminate", with_pairs(design::eliminate));
    module.def("copy_class", with_pairs(design::copy_class));
    module.def("replace", with_pairs(design::replace));
    module.def("combine", with_pairs(design::combine));
}

}  // namespace unmill::python
