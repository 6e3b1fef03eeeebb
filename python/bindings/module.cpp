#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/vector.h>

#include "brep/refusal.h"
#include "cli/inputs.h"
#include "cli/run.h"
#include "python/bindings/bindings.h"

namespace unmill::python {
namespace {

void translate_refusal(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Refusal& refusal) {
        const nb::object type = nb::module_::import_("unmill._errors").attr("Refusal");
        PyErr_SetObject(type.ptr(), type(str_of(name_of(refusal.kind())), str_of(refusal.what())).ptr());
    }
}

int run_program(const std::vector<nb::bytes>& arguments) {
    std::vector<std::string> words;
    words.reserve(arguments.size());
    for (const nb::bytes& word : arguments) words.emplace_back(word.c_str(), word.size());
    const nb::gil_scoped_release others_may_run;
    return cli::run_as_process(words);
}

std::vector<nb::bytes> files_at(const std::filesystem::path& path) {
    std::vector<cli::Input> inputs;
    {
        const nb::gil_scoped_release others_may_run;
        inputs = cli::find_inputs({path});
    }
    std::vector<nb::bytes> files;
    files.reserve(inputs.size());
    for (const cli::Input& input : inputs) files.emplace_back(input.path.data(), input.path.size());
    return files;
}

}  // namespace

nb::str str_of(std::string_view bytes) {
    return nb::steal<nb::str>(
        PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

}  // namespace unmill::python

NB_MODULE(_core, module) {
    using namespace unmill::python;
    nb::set_leak_warnings(false);  // A notebook or a daemon thread may hold solids until the process ends.
    nb::register_exception_translator(translate_refusal);
    module.attr("version") = UNMILL_VERSION;
    module.def("run_program", run_program);
    module.def("files_at", files_at);
    bind_solids(module);
    bind_arrays(module);
    bind_models(module);
    bind_hierarchies(module);
    bind_diffs(module);
    bind_objects(module);
}
