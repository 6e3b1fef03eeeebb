// Takes one revision through the stages of a session.

#include <fmt/core.h>

#include "brep/refusal.h"
#include "views/design/format/precision.h"
#include "views/design/generated/followers.h"
#include "views/design/hierarchy/expansion.h"
#include "views/design/hierarchy/frames.h"
#include "views/design/hierarchy/masters.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/volumes.h"
#include "views/design/objects/bodies.h"
#include "views/design/relations/measure.h"
#include "views/design/session.h"
#include "views/design/solving/solve.h"
#include "views/design/validity/interactions.h"

namespace unmill::design {

class Session::Evaluation {
public:
    explicit Evaluation(Session& session)
        : library_(session.library()),
          graph_(session.graph_),
          cells_(*session.cells_),
          status_(session.statuses_.back()),
          outcome_(status_.outcome) {}

    void run(const Revision& revision) {
        note(revision);
        if (!graph_.pliant().empty()) {
            Settlement settlement = settle_layouts(graph_, library_, status_.unbound, status_.unsolved);
            note(settlement.revision);
            outcome_.violations = std::move(settlement.violations);
            if (!outcome_.violations.empty()) return;
        }
        outcome_.violations = check_dependencies(graph_, status_.unbound);
        if (!outcome_.violations.empty()) return;
        status_.unbound.clear();
        do {
            Volumes volumes = solve_and_measure();
            if (!outcome_.violations.empty()) return;
            const Extents extents = build_extents(volumes);
            if (!outcome_.violations.empty()) return;
            status_.unbuilt.clear();
            if (!extents.empty()) update_cells(extents);
        } while (!status_.unbuilt.empty());
        status_.edited.clear();
        status_.has_cells = true;
        outcome_.violations = status_.shell_violations;
        for (const auto& entry : status_.interactions)
            std::ranges::copy(entry.second, std::back_inserter(outcome_.violations));
        std::ranges::stable_sort(outcome_.violations, {}, &Violation::feature);
    }

private:
    bool is_feature(const std::string& id) const {
        return graph_.find(id) != nullptr && graph_.definition(id).role == Role::feature;
    }

    static void merge_into(std::vector<std::string>& list, Ids more) {
        more.insert(list.begin(), list.end());
        list = {more.begin(), more.end()};
    }

    void note(const Revision& revision) {
        std::ranges::copy(revision.adjustments, std::back_inserter(outcome_.adjustments));
        for (const std::string& id : revision.edited) {
            for (Ids* waiting : {&status_.unbound, &status_.unsolved, &status_.unbuilt, &status_.edited})
                waiting->insert(id);
            status_.unbound.insert(graph_.users_of(id).begin(), graph_.users_of(id).end());
            // A face or a profile may have changed under the same numbers.
            for (const std::string& child : graph_.children_of(id)) status_.unsolved.insert(child);
        }
        status_.unsolved.insert(revision.released.begin(), revision.released.end());
        // New dependencies change the precedence of all that depends on them.
        for (const std::vector<std::string>& group : graph_.reach_of(revision.rearranged, false))
            status_.unbuilt.insert(group.begin(), group.end());
    }

    /// The lengths that extents decide are measured on the solved shapes, and solved with in their turn.
    Volumes solve_and_measure() {
        constexpr int most_rounds = 20;
        recall_lengths(graph_, status_.unsolved);
        for (int round = 1;; ++round) {
            solve_constraints();
            outdate_composites();
            Volumes volumes(graph_, &cells_, &status_.unbuilt);
            outdate_followers(volumes, cells_, status_.unbuilt);
            const std::map<std::string, double> lengths = new_lengths(volumes, status_.unbuilt);
            bool is_settled = true;
            for (const auto& [id, length] : lengths) {
                if (round == most_rounds || !hold_length(graph_, id, length)) continue;
                status_.unsolved.insert(id);
                is_settled = false;
            }
            if (!is_settled) continue;
            if (outcome_.violations.empty())
                for (const auto& [id, length] : lengths)
                    outcome_.violations.push_back(mismeasured(graph_[id], length));
            return volumes;
        }
    }

    /// A notifier may be solved in several rounds. It tells how it read before the first, and after the last.
    void add_notice(Notice notice) {
        const auto earlier = std::ranges::find(outcome_.notices, notice.notifier, &Notice::notifier);
        if (earlier == outcome_.notices.end()) return outcome_.notices.push_back(std::move(notice));
        earlier->after = std::move(notice.after);
        if (earlier->after == earlier->before) outcome_.notices.erase(earlier);
    }

    void solve_constraints() {
        Solution solution = solve(graph_, status_.unsolved);
        for (Notice& notice : notices_of(graph_, solution.states)) add_notice(std::move(notice));
        Ids solved;
        for (auto& [id, state] : solution.states) {
            graph_.settle(id, std::move(state));
            if (!is_derived(id)) store_values(id);
            if (is_feature(id)) solved.insert(id);
        }
        merge_into(outcome_.solved, std::move(solved));
        status_.unbuilt.merge(solution.changed);
        status_.unsolved = std::move(solution.unsolved);
        outcome_.violations = std::move(solution.violations);
    }

    /// Stored values that gave way are written back, so that the entries alone always give the same model.
    void store_values(const std::string& id) {
        const std::shared_ptr<const Definition> definition = graph_[id].definition;
        const State state = state_in_frame(graph_, id, graph_[id].state);
        const auto store = [&](const std::string& key, const std::string& value) {
            outcome_.adjustments.push_back(adjust(graph_, library_, {id, key}, value));
        };
        for (std::size_t i = 0; i < state.values.size(); ++i) {
            const Variable& variable = definition->variables[i];
            if (variable.is_written &&
                std::abs(variable.stored().value_or(state.values[i]) - state.values[i]) > grain)
                store(variable.name, written(state.values[i]));
        }
        for (const auto& [key, axis] :
             {std::pair("z_axis", 2), std::pair("x_axis", 0), std::pair("y_axis", 1)})
            if (definition->axes && find_path(graph_[id].entry, key) != nullptr &&
                !Tolerance::same_direction(Vec3((*definition->axes)[axis].data()),
                                           Vec3(state.axes[axis].data())))
                store(key, written(state.axes[axis]));
    }

    /// A union, difference or intersection is also made of the members and copies of its operands.
    void outdate_composites() {
        for (Ids fresh = status_.unbuilt; !fresh.empty();) {
            Ids composites;
            for (const std::string& id : fresh)
                for (std::string each = enclosing(id); !each.empty(); each = enclosing(each))
                    for (const std::string& composite : graph_.composites_of(each))
                        composites.insert(composite);
            fresh.clear();
            for (const std::vector<std::string>& group : graph_.reach_of(composites, false))
                if (status_.unbuilt.insert(group.front()).second) fresh.insert(group.front());
        }
    }

    /// A blend comes after the features that it is made on.
    Extents build_extents(Volumes& volumes) {
        Extents extents;
        Ids failed;
        for (const std::string& id : status_.unbuilt)
            if (cells_.find(id) && !has_cells(graph_, id)) extents[id] = nullptr;
        for (const std::vector<std::string>& group : graph_.reach_of(status_.unbuilt, false)) {
            const std::string& id = group.front();
            if (!is_feature(id) || graph_.definition(id).type->is_compound() ||
                graph_.definition(id).type->is_datum() || !status_.unbuilt.contains(id))
                continue;
            const Definition& definition = graph_.definition(id);
            try {
                if (std::ranges::none_of(definition.parents, [&](const std::string& parent) {
                        return failed.contains(parent);
                    })) {
                    const std::shared_ptr<const Extent> extent = volumes.of(id);
                    if (has_cells(graph_, id)) extents[id] = extent;
                    continue;
                }
            } catch (const Refusal& refusal) {
                outcome_.violations.push_back(shapeless(definition, refusal.what()));
            }
            failed.insert(id);
        }
        return extents;
    }

    static Violation shapeless(const Definition& definition, const std::string& cause) {
        Violation violation{ViolationKind::dimension, definition.id,
                            fmt::format("{} has no shape: {}", definition.id, cause)};
        if (definition.has_pose()) return violation;
        violation.causes = {definition.parents.begin(), definition.parents.end()};
        for (const Parameter& parameter : definition.type->parameters)
            if (!parameter.fallback) violation.effects.push_back(definition.id + "." + parameter.name);
        return violation;
    }

    void update_cells(const Extents& extents) {
        std::vector<Box> changes;
        std::map<std::string, Ids> opposed;
        for (const auto& entry : extents) {
            if (cells_.holds(entry.first)) changes.push_back(cells_.box_of(entry.first));
            opposed[entry.first] = cells_.opposing(entry.first);
        }
        const ShellWatch watch = watch_shells(cells_, changes);
        cells_.replace(extents);
        Ids changed;
        for (const auto& [id, extent] : extents) {
            status_.interactions.erase(id);
            if (!cells_.holds(id)) continue;
            changed.insert(id);
            changes.push_back(cells_.box_of(id));
            if (status_.has_cells) revise_precedence(id, opposed[id], extents);
        }
        merge_into(outcome_.evaluated, changed);

        Scene scene{library_, graph_, cells_};
        check_interactions(scene, changed, changes);
        if (status_.is_one_shell && stays_single(scene, watch, changes, changed)) return;
        Shells shells = check_shells(scene);
        status_.is_one_shell = shells.is_single;
        status_.shell_violations = std::move(shells.violations);
    }

    /// A record would speak for all instances and members, so none is made for a feature that has any.
    bool is_single(const std::string& id) const {
        return !is_derived(id) && !graph_.definition(id).repetition;
    }

    /// A feature prevails over the independent ones of the other nature that it comes to overlap. If both
    /// have moved, one that was edited prevails over one that only followed. It ends with the overlap.
    void revise_precedence(const std::string& id, const Ids& before, const Extents& moved) {
        const auto record = [&](const std::string& winner, const std::string& loser, bool prevails) {
            if (graph_.definition(winner).prevails_over.contains(loser) == prevails || !is_single(winner) ||
                !is_single(loser))
                return;
            outcome_.adjustments.push_back(set_precedence(graph_, library_, winner, loser, prevails));
            outdate_blends(id, id == winner ? loser : winner);
            outdate_followers(graph_, cells_, cells_.box_of(id), status_.unbuilt);
        };
        const Ids now = cells_.opposing(id);
        for (const std::string& other : before) {
            if (now.contains(other) || !is_feature(other)) continue;
            record(id, other, false);
            record(other, id, false);
        }
        for (const std::string& other : now) {
            if (before.contains(other) || graph_.prevails(id, other) || graph_.prevails(other, id)) continue;
            if (const std::optional<Reach>& reach = graph_.definition(other).reach;
                reach && reach->follows_part())
                continue;  // It has just been made to suit this feature.
            if (!moved.contains(other) || (status_.edited.contains(id) && !status_.edited.contains(other)))
                record(id, other, true);
        }
    }

    /// A blend between two features was made on them as they prevailed before.
    void outdate_blends(const std::string& first, const std::string& second) {
        Ids blends;
        for (const std::string& child : graph_.children_of(first))
            if (!graph_.definition(child).edges.empty() && graph_.definition(child).parents.contains(second))
                blends.insert(child);
        for (const std::vector<std::string>& group : graph_.reach_of(blends, false))
            status_.unbuilt.insert(group.front());
    }

    /// The interaction scope is the features whose boxes meet what has changed.
    void check_interactions(Scene& scene, const Ids& changed, const std::vector<Box>& changes) {
        Ids scope = changed, whole = changed;
        const auto note_found = [&](const std::string& id, std::vector<Violation> found) {
            status_.interactions.erase(id);
            if (!found.empty()) status_.interactions[id] = std::move(found);
        };
        for (const std::string& id : changed) note_found(id, check_feature(scene, id));
        for (const Box& change : changes) {
            for (const OperandId operand : cells_.cells().operands_near(change)) {
                const std::string& id = cells_.id_of(operand);
                scope.insert(id);
                if (whole.contains(id)) continue;
                const bool was_invalid = status_.interactions.contains(id);
                note_found(id, was_invalid ? check_feature(scene, id) : recheck_feature(scene, id, change));
                if (was_invalid || status_.interactions.contains(id) || change.contains(cells_.box_of(id)))
                    whole.insert(id);
            }
            for (const auto& [id, extent] : cells_.watchers()) {
                if (!extent->watched.intersects(change) || !cells_.holds(id) || !whole.insert(id).second)
                    continue;
                scope.insert(id);
                note_found(id, check_feature(scene, id));
            }
        }
        merge_into(outcome_.checked, scope);
    }

    const Library& library_;
    Graph& graph_;
    CellularModel& cells_;
    Status& status_;
    Outcome& outcome_;
};

void Session::evaluate(const Revision& revision) { Evaluation(*this).run(revision); }

}  // namespace unmill::design
