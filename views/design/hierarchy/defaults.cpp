#include <fmt/core.h>

#include <algorithm>

#include "brep/refusal.h"
#include "views/design/generated/followers.h"
#include "views/design/hierarchy/expansion.h"
#include "views/design/hierarchy/masters.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/volumes.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

using enum ViolationKind;

/// A model of one feature, which is named after its class and is given nothing but a place.
class Specimen {
public:
    Specimen(const Library& library, const FeatureClass& type) {
        Value entry = typed_value("{ origin = [0, 0, 0], x_axis = [1, 0, 0] }", type.name);
        entry.span = type.table.span;
        entry.source = type.table.source;
        set_path(entry, "class", typed_value(text::toml_string(type.name), type.name));
        Value root;
        set_path(root, "features." + type.name, entry);
        const Ids all = load(graph_, library, root).edited;
        violations_ = settle_layouts(graph_, library, all, all).violations;
        const std::vector<std::string> keys = keys_of(graph_.items());
        const Ids ids(keys.begin(), keys.end());
        if (violations_.empty()) violations_ = check_dependencies(graph_, ids);
        if (!violations_.empty()) return;
        Solution solution = solve(graph_, ids);
        for (auto& [id, state] : solution.states) graph_.settle(id, std::move(state));
        violations_ = std::move(solution.violations);
    }

    const Graph& graph() const { return graph_; }
    const std::vector<Violation>& violations() const { return violations_; }
    bool has(ViolationKind kind, const std::string& id) const {
        return std::ranges::any_of(
            violations_, [&](const Violation& each) { return each.kind == kind && each.feature == id; });
    }

private:
    Graph graph_;
    std::vector<Violation> violations_;
};

/// Equations may be met only far from where the solver starts for a parameter without a default.
bool can_be_met_elsewhere(Library library, const FeatureClass& type) {
    for (const double scale : {1.0, 100.0, 1000.0}) {
        for (const double growth : {2.0, 0.5}) {
            FeatureClass guessed = type;
            double guess = scale;
            for (Parameter& parameter : guessed.parameters)
                if (!parameter.fallback) parameter.fallback = guess *= growth;
            library[type.name] = std::make_shared<const FeatureClass>(guessed);
            if (!Specimen(library, guessed).has(overconstrained, type.name)) return true;
        }
    }
    return false;
}

[[noreturn]] void refuse(const Graph& graph, const FeatureClass& type, const std::string& id,
                         const std::string& cause) {
    const Value* constraints = type.table.find("constraints");
    const Value& where = is_derived(id)           ? graph[id].entry
                         : constraints != nullptr ? *constraints
                                                  : type.table;
    where.refuse(fmt::format("the class {} fails with its defaults: {}", type.name, cause));
}

}  // namespace

void check_on_defaults(const Library& library, const std::string& name) {
    const FeatureClass& type = *library.at(name);
    if (type.is_abstract || !type.shape || type.shape->blend || type.composition) return;
    const Specimen specimen(library, type);
    const Graph& graph = specimen.graph();
    const bool has_all_defaults =
        std::ranges::all_of(type.parameters, [](const Parameter& each) { return each.fallback.has_value(); });
    if (specimen.has(underconstrained, name)) return;
    for (const Violation& violation : specimen.violations()) {
        if (violation.kind == dimension && graph.definition(violation.feature).reach)
            continue;  // Only a part can tell.
        const bool wants_values = violation.kind == underconstrained
                                      ? !type.ties.empty()
                                      : violation.kind == overconstrained && violation.feature == name &&
                                            can_be_met_elsewhere(library, type);
        if (has_all_defaults || !wants_values) refuse(graph, type, violation.feature, violation.message);
    }
    if (!specimen.violations().empty()) return;
    Volumes volumes(graph);
    for (const std::string& id : graph.derived_from(name)) {
        try {
            if (has_cells(graph, id) && !graph.definition(id).copy && !rests_on_follower(graph, id))
                volumes.of(id);
        } catch (const Refusal& refusal) {
            refuse(graph, type, id, fmt::format("{} has no shape: {}", id, refusal.what()));
        }
    }
}

}  // namespace unmill::design
