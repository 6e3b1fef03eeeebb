#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "cli/commands/diff.h"
#include "cli/html/diff_page.h"
#include "python/bindings/bindings.h"

namespace unmill::python {
namespace {

using cli::ComparedInput;
using cli::Comparison;

ComparedInput from_solid(const Body& body) { return {std::vector{body}, body.name}; }

Comparison compared(const ComparedInput& before, const ComparedInput& after, const PlanOptions* plan,
                    std::optional<double> tolerance, bool same_pose) {
    return cli::compare(before, after,
                        {plan != nullptr ? std::optional(*plan) : std::nullopt, tolerance, same_pose});
}

std::string comparison_json(const Comparison& comparison) {
    return json_of([&](cli::JsonWriter& json) { cli::write_comparison(json, comparison); });
}

}  // namespace

void bind_diffs(nb::module_& module) {
    using namespace nb::literals;
    nb::class_<ComparedInput>(module, "Version")
        .def_static("read", cli::read_version, WithoutGil())
        .def_static("of_solid", from_solid, WithoutGil())
        .def_static("of_model", cli::version_of);
    nb::class_<Comparison>(module, "Comparison")
        .def("json", comparison_json, WithoutGil())
        .def("text", cli::comparison_text, WithoutGil())
        .def("page", cli::diff_page, WithoutGil());
    module.def("diff", compared, "before"_a, "after"_a, "plan"_a.none(), "tolerance"_a.none(), "same_pose"_a,
               WithoutGil());
}

}  // namespace unmill::python
