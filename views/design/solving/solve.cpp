#include "views/design/solving/solve.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "views/design/format/precision.h"
#include "views/design/solving/system.h"

namespace unmill::design {
namespace {

using Group = std::vector<std::string>;

Violation overconstrained(const Graph& graph, const std::vector<Demand>& conflict) {
    Violation violation{ViolationKind::overconstrained, conflict.back().key.item, ""};
    std::vector<std::string> words;
    Ids causes;
    for (const Demand& demand : conflict) {
        if (graph.definition(demand.key.item).role == Role::feature) violation.feature = demand.key.item;
        causes.insert(demand.key.item);
        violation.effects.push_back(demand.key.text());
        words.push_back(demand.words);
    }
    causes.erase(violation.feature);
    violation.causes = {causes.begin(), causes.end()};
    violation.message = in_words(words) + (words.size() == 1   ? " cannot hold"
                                           : words.size() == 2 ? " cannot both hold"
                                                               : " cannot all hold");
    return violation;
}

std::vector<Violation> underconstrained(const std::vector<Reference>& freedoms) {
    std::map<std::string, std::vector<std::string>> by_item;
    for (const Reference& freedom : freedoms) {
        std::vector<std::string>& names = by_item[freedom.item];
        if (std::ranges::find(names, freedom.name) == names.end()) names.push_back(freedom.name);
    }
    std::vector<Violation> violations;
    for (const auto& [id, names] : by_item) {
        Violation violation{ViolationKind::underconstrained, id, ""};
        std::vector<std::string> words;
        for (const std::string& name : names) {
            violation.effects.push_back(Reference{id, name == "axes" ? "x_axis" : name}.text());
            words.push_back(name == "axes"             ? "how it is turned"
                            : name.empty()             ? "its value"
                            : is_under(name, "origin") ? fmt::format("its place along {}", name.back())
                                                       : "its " + name);
        }
        violation.message = fmt::format("{} is underconstrained: nothing decides {}", id, in_words(words));
        violations.push_back(std::move(violation));
    }
    return violations;
}

class Pass {
public:
    Pass(const Graph& graph, const Ids& dirty)
        : graph_(graph), dirty_(dirty), evaluator_(graph, &solution_.states) {}

    Solution run(const std::vector<Group>& groups) {
        for (const Group& group : groups) {
            if (has_parent_in(group, solution_.unsolved)) {
                solution_.unsolved.insert(group.begin(), group.end());
            } else if (has_parent_in(group, solution_.changed) ||
                       std::ranges::any_of(group,
                                           [&](const std::string& id) { return dirty_.contains(id); })) {
                solve_group(by_seniority(group));
            }
        }
        return std::move(solution_);
    }

private:
    bool has_parent_in(const Group& group, const Ids& ids) const {
        return std::ranges::any_of(group, [&](const std::string& id) {
            return std::ranges::any_of(graph_.definition(id).parents,
                                       [&](const std::string& parent) { return ids.contains(parent); });
        });
    }

    /// The later a member comes, the sooner its stored values give way: dependents before what they depend
    /// on, and then the item that a constraint names first.
    Group by_seniority(Group group) const {
        std::map<std::string, int> depths;
        Ids subjects;
        const std::function<int(const std::string&)> depth_of = [&](const std::string& id) {
            if (depths.contains(id)) return depths[id];
            int depth = 0;
            for (const std::string& parent : graph_.definition(id).parents)
                depth = std::max(depth, depth_of(parent) + 1);
            return depths[id] = depth;
        };
        if (group.size() == 1) return group;
        for (const std::string& id : group) {
            const Definition& member = graph_.definition(id);
            if (member.ties())
                subjects.insert(member.relations.empty() ? member.mentions.front().reference.item
                                                         : member.relations.front().subject.item);
        }
        std::ranges::stable_sort(
            group, {}, [&](const std::string& id) { return std::pair(depth_of(id), subjects.contains(id)); });
        return group;
    }

    /// An attachment may meet its face from either side, and takes the second if only that gives a shape.
    Diagnosis solve_alone(const std::string& id) {
        const auto attempt = [&](bool reversed) {
            set_start(graph_, id, reversed, solution_.states);
            return solve_together(graph_, {id}, solution_.states);
        };
        const auto is_sound = [&](const Diagnosis& diagnosis) {
            return diagnosis.conflict.empty() && check_dimensions(graph_, evaluator_, id).empty();
        };
        Diagnosis first = attempt(false);
        if (std::ranges::count(graph_.definition(id).relations, Relation::Kind::attach, &Relation::kind) <
                2 ||
            is_sound(first))
            return first;
        const State kept = solution_.states.at(id);
        if (Diagnosis second = attempt(true); is_sound(second)) return second;
        solution_.states.at(id) = kept;
        return first;
    }

    void solve_group(const Group& group) {
        Diagnosis diagnosis;
        for (const std::string& id : group) {
            if (group.size() == 1 || !graph_.definition(id).ties()) {
                diagnosis = solve_alone(id);
            } else {
                set_start(graph_, id, false, solution_.states);
            }
        }
        if (group.size() > 1) {
            for (const std::string& id : group) recall_stored_values(id);
            diagnosis = solve_together(graph_, group, solution_.states);
        }
        std::vector<Violation> faults = underconstrained(diagnosis.freedoms);
        if (!diagnosis.conflict.empty()) faults = {overconstrained(graph_, diagnosis.conflict)};
        const bool is_solved = faults.empty();
        for (const std::string& id : group) {
            if (!is_solved) break;
            settle(id);
            std::ranges::move(check_dimensions(graph_, evaluator_, id), std::back_inserter(faults));
        }
        for (const std::string& id : group) {
            if (!is_solved) solution_.states.erase(id);
            if (!faults.empty()) solution_.unsolved.insert(id);
        }
        std::ranges::move(faults, std::back_inserter(solution_.violations));
    }

    void recall_stored_values(const std::string& id) {
        const std::vector<Variable>& variables = graph_.definition(id).variables;
        std::vector<double>& values = solution_.states.at(id).values;
        for (std::size_t i = 0; i < variables.size(); ++i)
            if (variables[i].is_written) values[i] = variables[i].stored().value_or(values[i]);
    }

    void settle(const std::string& id) {
        const Item& item = graph_[id];
        State& state = solution_.states.at(id);
        tidy(*item.definition, state);
        if (!same_state(state, item.state) ||
            (item.definition->shape_follows_parents &&
             (dirty_.contains(id) || has_parent_in({id}, solution_.changed)))) {
            solution_.changed.insert(id);
        } else {
            state = item.state;
        }
    }

    const Graph& graph_;
    const Ids& dirty_;
    Solution solution_;
    Evaluator evaluator_;
};

}  // namespace

Solution solve(const Graph& graph, const Ids& dirty) {
    // Most edits leave the model constraints met, and then nothing on their far side need be looked at.
    const std::vector<Group> singly = graph.reach_of(dirty, false);
    Solution solution = Pass(graph, dirty).run(singly);
    const auto ties = [&](const Group& group) { return graph.definition(group.front()).ties(); };
    if (solution.violations.empty() || std::ranges::none_of(singly, ties)) return solution;
    return Pass(graph, dirty).run(graph.reach_of(dirty, true));
}

bool same_state(const State& a, const State& b) {
    const auto near = [](double scale) {
        return [scale](double x, double y) { return scale * std::abs(x - y) <= grain; };
    };
    return std::ranges::equal(a.values, b.values, near(1)) &&
           std::ranges::equal(a.axes, b.axes, [&](const Triple& x, const Triple& y) {
               return std::ranges::equal(x, y, near(lever));
           });
}

void tidy(const Definition& definition, State& state) {
    constexpr double roundoff = 1e-14;
    for (std::size_t i = 0; i < state.values.size(); ++i) {
        const std::optional<double> stored = definition.variables[i].stored();
        state.values[i] =
            stored && std::abs(*stored - state.values[i]) <= grain ? *stored : tidied(state.values[i]);
    }
    for (Triple& axis : state.axes)
        for (double& part : axis)
            if (std::abs(part - std::round(part)) < roundoff) part = std::round(part) + 0.0;
}

double tidied(double value) {
    constexpr double millionths = 1e6;
    const double rounded = std::round(value * millionths) / millionths;
    return std::abs(rounded - value) <= grain / 10 ? rounded + 0.0 : value;
}

}  // namespace unmill::design
