// How many copies there are, and which constraints hold, can depend on what is solved. So the model is solved
// on trial, and laid out again, until the two agree. Conditions start as false, so the file alone decides.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "brep/refusal.h"
#include "views/design/hierarchy/expansion.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/provisos.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/hierarchy/volumes.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

using Layouts = std::map<std::string, Layout>;

Violation uncountable(const std::string& id, const std::string& key, double value) {
    const std::string name = Reference{id, key}.text();
    Violation violation{ViolationKind::dimension,
                        id,
                        fmt::format("{} is {}, but must be a whole number, from 1", name, in_words(value)),
                        {},
                        {name}};
    const double whole = std::max(1.0, std::floor(value));
    violation.hints = {
        {fmt::format("set {} to {}", name, whole), {{Operation::Verb::set, name, written(whole)}}}};
    return violation;
}

class Settler {
public:
    Settler(Graph& graph, const Library& library, Ids unbound, Ids unsolved)
        : graph_(graph), library_(library), unbound_(std::move(unbound)), unsolved_(std::move(unsolved)) {}

    Settlement run() {
        // Each round settles one more link of a chain of counts or conditions.
        const std::size_t most_rounds = 2 * graph_.pliant().size() + 2;
        Layouts changes;
        for (const std::string& id : reached())
            if (const Layout& layout = graph_[id].layout; std::ranges::count(layout.holding, true) > 0)
                changes[id] = {layout.counts, std::vector<bool>(layout.holding.size())};
        for (std::size_t round = 0; round <= most_rounds; ++round) {
            lay_out(changes);
            changes = trial();
            if (changes.empty()) return std::move(made_);
        }
        const std::string& id = changes.begin()->first;
        const char* key = graph_.definition(id).provisos.empty() ? "pattern" : "when";
        made_.violations = {{ViolationKind::overconstrained, id,
                             fmt::format("{}.{} changes what it depends on, so it never settles", id, key)}};
        return std::move(made_);
    }

private:
    Ids reached() const {
        Ids ids;
        for (const std::vector<std::string>& group : graph_.reach_of(unsolved_, true))
            for (const std::string& id : group)
                if (graph_.pliant().contains(id)) ids.insert(id);
        return ids;
    }

    void lay_out(const Layouts& layouts) {
        Revision revision;
        Ids features;
        for (const auto& [id, layout] : layouts) {
            Item item = graph_[id];
            const bool is_new_case = item.layout.holding != layout.holding;
            item.layout = layout;
            if (is_new_case) redefine(item, item.definition->role, library_);
            is_new_case ? change(graph_, id, std::move(item), revision) : graph_.put(std::move(item));
            features.insert(outermost(id));
        }
        for (const std::string& id : features) expand(graph_, library_, id, revision);
        for (const std::string& id : revision.edited) {
            unbound_.insert(id);
            unbound_.insert(graph_.users_of(id).begin(), graph_.users_of(id).end());
        }
        unsolved_.insert(unbound_.begin(), unbound_.end());
        unsolved_.insert(revision.released.begin(), revision.released.end());
        made_.revision.edited.merge(revision.edited);
        made_.revision.released.merge(revision.released);
        made_.revision.rearranged.merge(revision.rearranged);
    }

    /// The layouts that a solution asks for, where they differ. What has lost a dependency takes no part.
    Layouts trial() {
        made_.violations.clear();
        Layouts changes;
        const Ids candidates = reached();
        if (candidates.empty()) return changes;
        Ids broken;
        for (const Violation& violation : check_dependencies(graph_, unbound_))
            broken.insert(violation.feature);
        graph_.begin();
        try {
            for (const std::vector<std::string>& group : graph_.reach_of(broken, false))
                for (const std::string& id : group) graph_.erase(id);
            Solution solution = solve(graph_, unsolved_);
            for (auto& [id, state] : solution.states)
                graph_.put({graph_[id].entry,
                            graph_[id].definition,
                            std::move(state),
                            {},
                            false,
                            graph_[id].layout});
            for (const std::string& id : candidates)
                if (graph_.find(id) != nullptr)
                    if (Layout layout = layout_of(id, solution.unsolved); layout != graph_[id].layout)
                        changes[id] = std::move(layout);
        } catch (...) {
            graph_.roll_back();
            throw;
        }
        graph_.roll_back();
        return changes;
    }

    /// What cannot be told yet stays as it is.
    Layout layout_of(const std::string& id, const Ids& unsolved) {
        const Item& item = graph_[id];
        const Definition& definition = *item.definition;
        Layout layout = item.layout;
        for (std::size_t i = 0; i < definition.provisos.size(); ++i) {
            const Proviso& proviso = *definition.provisos[i];
            if (std::ranges::none_of(proviso.inputs,
                                     [&](const std::string& each) { return unsolved.contains(each); }))
                layout.holding[i] = proviso.comparison
                                        ? proviso.comparison->holds(Evaluator(graph_).lookup(id))
                                        : have_common_point(graph_, proviso.meeting);
        }
        if (!definition.repetition || unsolved.contains(id)) return layout;
        for (const Repeat& repeat : definition.repetition->repeats) {
            if (repeat.count.empty()) continue;
            const double value = item.state.values[*definition.place_of(repeat.count)];
            const std::optional<std::size_t> count = count_of(value, item.entry);
            if (count) layout.counts[repeat.count] = *count;
            if (!count) made_.violations.push_back(uncountable(id, repeat.count, value));
        }
        return layout;
    }

    Graph& graph_;
    const Library& library_;
    Ids unbound_, unsolved_;
    Settlement made_;
};

}  // namespace

Settlement settle_layouts(Graph& graph, const Library& library, Ids unbound, Ids unsolved) {
    return Settler(graph, library, std::move(unbound), std::move(unsolved)).run();
}

}  // namespace unmill::design
