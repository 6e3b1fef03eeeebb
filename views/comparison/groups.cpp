#include "views/comparison/groups.h"

#include <functional>
#include <map>
#include <set>

#include "views/comparison/assignment.h"

namespace unmill::comparison {
namespace {

using Ids = std::vector<std::string>;

// Two groups that share members are one, unless others share more or are more alike.
constexpr double members_cost = 0.4, kind_cost = 0.3, tool_cost = 0.15, direction_cost = 0.1;
/// Times that differ by less than this share are equal.
constexpr double least_share = 1e-4;

Ids ids_of(const Recognition& recognition, const std::vector<std::size_t>& features) {
    Ids ids;
    for (const std::size_t feature : features) ids.push_back(recognition.features[feature].id);
    return ids;
}

Ids without(Ids ids, const Ids& others) {
    const std::set<std::string> unwanted(others.begin(), others.end());
    std::erase_if(ids, [&](const std::string& id) { return unwanted.contains(id); });
    return ids;
}

/// Groups without members count as sharing them.
std::vector<Couple> couples_of(const std::vector<Ids>& before, const std::vector<Ids>& after,
                               const std::function<double(std::size_t, std::size_t)>& further_cost) {
    const auto members_of = [](const Ids& ids) { return ids.empty() ? Ids{""} : ids; };
    std::map<std::string, std::vector<std::size_t>> holders;
    for (std::size_t i = 0; i < after.size(); ++i)
        for (const std::string& id : members_of(after[i])) holders[id].push_back(i);
    std::vector<Candidate> candidates;
    for (std::size_t i = 0; i < before.size(); ++i) {
        std::map<std::size_t, double> shared;
        for (const std::string& id : members_of(before[i]))
            for (const std::size_t holder : holders[id]) ++shared[holder];
        for (const auto& [other, count] : shared) {
            const auto most =
                static_cast<double>(std::max({before[i].size(), after[other].size(), std::size_t{1}}));
            candidates.push_back({i, other, members_cost * (1 - count / most) + further_cost(i, other)});
        }
    }
    return assign(before.size(), after.size(), candidates);
}

Change presence_of(bool was, bool is) {
    return was && is ? Change::kept : is ? Change::added : Change::removed;
}

bool same_steps(const Pattern& before, const Pattern& after, double gap) {
    const auto steps_of = [](const Pattern& pattern) {
        std::vector<double> steps = pattern.pitch;
        std::ranges::sort(steps);
        steps.push_back(pattern.diameter.value_or(0));
        return steps;
    };
    return std::ranges::equal(steps_of(before), steps_of(after),
                              [&](double a, double b) { return std::abs(a - b) <= gap; });
}

bool same_way(const std::optional<Vec3>& a, const std::optional<Vec3>& b) {
    return a && b ? angle_between(*a, *b) <= Tolerance::tangency : a.has_value() == b.has_value();
}

bool same_setup(const Setup& a, const Setup& b) {
    return same_way(a.direction, b.direction) && same_way(a.free_end, b.free_end);
}

std::optional<Value> tool_of(const Operation& operation) {
    return operation.tool ? std::optional<Value>(operation.tool->name) : std::nullopt;
}

std::vector<ValueChange> differences(const Operation& before, const Operation& after, double gap) {
    std::vector<ValueChange> values;
    if (before.kind != after.kind)
        values.push_back({"kind", std::string(name_of(before.kind)), std::string(name_of(after.kind))});
    if (tool_of(before) != tool_of(after)) values.push_back({"tool", tool_of(before), tool_of(after)});
    if (std::abs(before.reach - after.reach) > gap) values.push_back({"reach", before.reach, after.reach});
    // A layer as thin as the gap, on one side of a cube.
    const double least_volume = gap * std::pow(std::abs(before.removed_volume), 2.0 / 3);
    const bool removes_other = std::abs(before.removed_volume - after.removed_volume) > least_volume;
    if (removes_other) values.push_back({"removed_volume", before.removed_volume, after.removed_volume});
    const auto rate_of = [](const Operation& operation) { return operation.tool ? operation.tool->rate : 0; };
    const bool takes_as_long = before.minutes && after.minutes &&
                               std::abs(*before.minutes - *after.minutes) <= least_share * *before.minutes;
    if (!takes_as_long && before.minutes != after.minutes &&
        (removes_other || rate_of(before) != rate_of(after)))
        values.push_back({"minutes", before.minutes, after.minutes});
    return values;
}

std::vector<OperationChange> operation_changes(const Plan& before, const Plan& after, double gap) {
    std::vector<Ids> old, now;
    for (const Operation& operation : before.operations)
        old.push_back(ids_of(before.recognition, operation.features));
    for (const Operation& operation : after.operations)
        now.push_back(ids_of(after.recognition, operation.features));
    const auto is_redirected = [&](std::size_t i, std::size_t k) {
        const Operation &a = before.operations[i], &b = after.operations[k];
        return !same_way(a.direction, b.direction) ||
               !same_setup(before.setups[a.setup], after.setups[b.setup]);
    };
    const auto cost = [&](std::size_t i, std::size_t k) {
        const Operation &a = before.operations[i], &b = after.operations[k];
        return (a.kind == b.kind ? 0 : kind_cost) + (tool_of(a) == tool_of(b) ? 0 : tool_cost) +
               (is_redirected(i, k) ? direction_cost : 0);
    };
    std::vector<OperationChange> changes;
    for (const auto& [i, k] : couples_of(old, now, cost)) {
        OperationChange change{presence_of(i.has_value(), k.has_value()), i, k};
        if (i && k) {
            change.values = differences(before.operations[*i], after.operations[*k], gap);
            change.is_redirected = is_redirected(*i, *k);
            change.gained = without(now[*k], old[*i]);
            change.lost = without(old[*i], now[*k]);
            if (!change.values.empty() || change.is_redirected || !change.gained.empty() ||
                !change.lost.empty())
                change.change = Change::changed;
        }
        changes.push_back(std::move(change));
    }
    return changes;
}

std::vector<ToolChange> tool_changes(const Plan& before, const Plan& after) {
    std::vector<ToolChange> tools;
    std::map<std::string, std::size_t> places;
    for (const Plan* plan : {&before, &after})
        for (const Operation& operation : plan->operations) {
            if (!operation.tool) continue;
            const auto [place, is_new] = places.emplace(operation.tool->name, tools.size());
            if (is_new) tools.emplace_back().name = operation.tool->name;
            std::optional<double>& minutes =
                plan == &before ? tools[place->second].before : tools[place->second].after;
            minutes = minutes.value_or(0) + operation.minutes.value_or(0);
        }
    for (ToolChange& tool : tools) tool.change = presence_of(tool.before.has_value(), tool.after.has_value());
    return tools;
}

std::vector<SetupChange> setup_changes(const Plan& before, const Plan& after) {
    std::vector<Candidate> candidates;
    for (std::size_t i = 0; i < before.setups.size(); ++i)
        for (std::size_t k = 0; k < after.setups.size(); ++k)
            if (same_setup(before.setups[i], after.setups[k])) candidates.push_back({i, k, 0});
    std::vector<SetupChange> changes;
    for (const auto& [i, k] : assign(before.setups.size(), after.setups.size(), candidates))
        changes.push_back({presence_of(i.has_value(), k.has_value()), i, k});
    return changes;
}

}  // namespace

std::vector<PatternChange> pattern_changes(const Recognition& before, const Recognition& after, double gap) {
    std::vector<Ids> old, now;
    for (const Pattern& pattern : before.patterns) old.push_back(ids_of(before, pattern.members));
    for (const Pattern& pattern : after.patterns) now.push_back(ids_of(after, pattern.members));
    const auto cost = [&](std::size_t i, std::size_t k) {
        return before.patterns[i].type == after.patterns[k].type ? 0 : kind_cost;
    };
    std::vector<PatternChange> changes;
    for (const auto& [i, k] : couples_of(old, now, cost)) {
        PatternChange& change = changes.emplace_back();
        change.change = presence_of(i.has_value(), k.has_value());
        if (i) change.before = before.patterns[*i];
        if (k) change.after = after.patterns[*k];
        change.members = k ? now[*k] : old[*i];
        if (!i || !k) continue;
        change.gained = without(now[*k], old[*i]);
        change.lost = without(old[*i], now[*k]);
        if (change.before->type != change.after->type || !same_steps(*change.before, *change.after, gap) ||
            !change.gained.empty() || !change.lost.empty())
            change.change = Change::changed;
    }
    return changes;
}

PlanChanges plan_changes(Plan before, Plan after, double gap) {
    PlanChanges changes{std::move(before), std::move(after)};
    changes.operations = operation_changes(changes.before, changes.after, gap);
    changes.tools = tool_changes(changes.before, changes.after);
    changes.setups = setup_changes(changes.before, changes.after);
    return changes;
}

}  // namespace unmill::comparison
