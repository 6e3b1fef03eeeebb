#pragma once

#include <nanobind/nanobind.h>

#include <string>
#include <string_view>

#include "cli/output/json.h"
#include "views/design/specification.h"

// The private module `unmill._core`, which python/unmill/_core.pyi describes. The package's own functions
// check the arguments and name the results.

namespace unmill::python {

namespace nb = nanobind;

// Each is defined in the source file of its name, and listed in module.cpp.
void bind_solids(nb::module_& module);
void bind_arrays(nb::module_& module);
void bind_models(nb::module_& module);
void bind_hierarchies(nb::module_& module);
void bind_diffs(nb::module_& module);
void bind_objects(nb::module_& module);

/// What a model's product hands on to its plan.
struct Specifications {
    std::vector<design::Specification> all;
};

/// For a function that touches no Python object, so that other threads run meanwhile.
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

/// With U+FFFD for each byte that is not UTF-8.
nb::str str_of(std::string_view bytes);

/// One JSON object, whose fields `write_fields` gives to the writer.
template <class WriteFields>
std::string json_of(const WriteFields& write_fields) {
    std::string text;
    cli::JsonWriter json(text);
    json.object([&] { write_fields(json); });
    return text;
}

}  // namespace unmill::python
