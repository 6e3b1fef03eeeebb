// A class is evaluated as the only feature of a model, through that model's graph, solver and extents.

#include "brep/refusal.h"
#include "views/design/hierarchy/expansion.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/volumes.h"
#include "views/design/solving/solve.h"
#include "views/matching/specimen.h"

namespace unmill::matching {
namespace {

using namespace design;

constexpr const char* subject = "it";

Species::Parameter parameter_of(const Parameter& given) {
    Species::Parameter parameter{given.name, given.fallback};
    for (const auto& [key, limit] : given.limits) {
        const double bound = limit.right.constant().value_or(0);
        if (key == "above" || key == "min") parameter.range.low = std::max(parameter.range.low, bound);
        if (key == "below" || key == "max") parameter.range.high = std::min(parameter.range.high, bound);
    }
    return parameter;
}

/// The values are only stored, and not stated, so they give way to the class's equations.
Ids add_subject(Graph& graph, const Library& library, const FeatureClass& type,
                const std::vector<double>& values) {
    std::string entry = "{ class = \"" + type.name + "\", origin = [0, 0, 0]";
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::string& name = type.parameters[i].name;
        if (!type.settable || std::ranges::find(*type.settable, name) != type.settable->end())
            entry += ", " + name + " = " + written(values[i]);
    }
    Ids added = revise(graph, library, {{Operation::Verb::add, subject, entry + " }"}}).edited;
    Item item = graph[subject];
    item.is_all_stated = false;
    graph.put(std::move(item));
    return added;
}

std::vector<Piece> pieces_of(const Graph& graph) {
    std::vector<std::string> ids = keys_of(graph.items());
    std::erase_if(ids, [&](const std::string& id) { return !has_cells(graph, id); });
    if (ids.empty()) throw Refusal(RefusalKind::bad_request, "it has no volume");
    Volumes volumes(graph);
    std::vector<Piece> pieces;
    for (const std::string& id : ids) {
        const Definition& definition = graph.definition(id);
        pieces.push_back({is_derived(id) ? id.substr(inside(subject, "").size()) : "",
                          volumes.of(id),
                          definition.validity,
                          definition.type->attach,
                          {},
                          definition.shape->blend.has_value()});
    }
    for (std::size_t i = 0; i < ids.size(); ++i)
        for (std::size_t j = 0; j < ids.size(); ++j)
            if (pieces[i].is_cut() != pieces[j].is_cut() && graph.prevails(ids[j], ids[i]))
                pieces[i].gives_way_to.push_back(j);
    return pieces;
}

/// Sizes that break a limit are farther from a shape than those that only give no solid.
Trial failure_of(const std::vector<Violation>& violations) {
    return {{}, 1 + violations.size(), violations.front().message};
}

Trial grow(const Library& library, const FeatureClass& type, const std::vector<double>& wanted) {
    Graph graph;
    Ids ids = add_subject(graph, library, type, wanted);
    if (!graph.pliant().empty()) {
        Settlement settlement = settle_layouts(graph, library, ids, ids);
        if (!settlement.violations.empty()) return failure_of(settlement.violations);
        ids.merge(settlement.revision.edited);
    }
    if (const std::vector<Violation> broken = check_dependencies(graph, ids); !broken.empty())
        return failure_of(broken);
    Solution solution = solve(graph, ids);
    if (!solution.violations.empty()) return failure_of(solution.violations);
    for (auto& [id, state] : solution.states) graph.settle(id, std::move(state));
    std::vector<double> values = graph[subject].state.values;
    values.resize(wanted.size());
    return {specimen_of(std::move(values), pieces_of(graph))};
}

}  // namespace

Species species_of(const Library& library, const std::string& class_name) {
    const FeatureClass& type = *library.at(class_name);
    Species species{class_name, {}, [&library, &type](const std::vector<double>& values) -> Trial {
                        try {
                            return grow(library, type, values);
                        } catch (const Refusal& refusal) {
                            return {{}, 1, refusal.what()};
                        }
                    }};
    for (const Parameter& parameter : type.parameters) species.parameters.push_back(parameter_of(parameter));
    return species;
}

}  // namespace unmill::matching
