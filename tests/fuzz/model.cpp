// Any bytes, as a feature model, give a plan, violations or a Refusal.

#include "views/design/model.h"

#include <algorithm>

#include "brep/refusal.h"
#include "tests/fuzz/planning.h"
#include "views/text/toml.h"

namespace unmill {
namespace {

/// Whether any string, taken as a path, could lead out of the current folder.
bool leads_outside(const text::Value& value) {
    return value.string.starts_with('/') || value.string.find("..") != std::string::npos ||
           std::ranges::any_of(value.items, leads_outside);
}

void build_and_plan(std::string_view bytes) {
    const std::string content = text::decode(bytes).text;
    if (leads_outside(text::parse_toml(content, "model.toml"))) return;
    const design::Model model = design::Model::parse(content);
    if (model.is_valid()) fuzz::plan_if_valid(*model.product().solid);
}

}  // namespace
}  // namespace unmill

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    try {
        unmill::build_and_plan({data, size});
    } catch (const unmill::Refusal&) {
        return 0;
    }
    return 0;
}
