// Elimination in order of firmness picks the equations that decide the unknowns, and Newton's method solves
// those. That is all that most systems need. Where it fails, the slower least squares tell whether the fixed
// demands conflict, and which of the others can be kept.

#include "views/design/solving/system.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "views/design/format/precision.h"
#include "views/design/hierarchy/frames.h"
#include "views/design/solving/linear.h"

namespace unmill::design {
namespace {

/// Where iteration stops. Doubles give no better for a part of a few metres.
constexpr double converged = 1e-12;

using Places = std::vector<std::size_t>;

/// About how far the unknowns are from meeting an equation, whatever its units.
double miss_of(const Dual& error) {
    double steepest = 1;
    for (const Dual::Slope& slope : error.slopes) steepest = std::max(steepest, std::abs(slope.rate));
    return std::isfinite(error.value) && std::isfinite(steepest) ? std::abs(error.value) / steepest
                                                                 : HUGE_VAL;
}

double worst_of(const std::vector<Dual>& errors) {
    double worst = 0;
    for (const Dual& error : errors) worst = std::max(worst, miss_of(error));
    return worst;
}

double squares_of(const std::vector<Dual>& errors) {
    return std::accumulate(errors.begin(), errors.end(), 0.0,
                           [](double sum, const Dual& error) { return sum + error.value * error.value; });
}

class System {
public:
    System(const Graph& graph, const std::vector<std::string>& members, States& states,
           const std::function<void(std::vector<Demand>&)>& arrange)
        : graph_(graph), members_(members), states_(states), evaluator_(graph, &states, &columns_) {
        for (const std::string& id : members) {
            const Definition& definition = graph.definition(id);
            columns_[id] = unknowns_.size();
            for (const Variable& variable : definition.variables) unknowns_.push_back({id, variable.name});
            if (definition.has_pose()) unknowns_.insert(unknowns_.end(), 3, {id, "axes"});
            std::vector<Demand> demands = demands_of(graph, id, states.at(id));
            follow_frame(Evaluator(graph, &states), definition, demands);
            std::ranges::move(demands, std::back_inserter(demands_));
        }
        std::ranges::stable_sort(demands_, {}, &Demand::firmness);
        if (arrange) arrange(demands_);
        for (std::size_t i = 0; i < demands_.size(); ++i) {
            all_.push_back(i);
            if (demands_[i].firmness == Firmness::fixed) fixed_.push_back(i);
        }
        start_ = snapshot();
    }

    Diagnosis run() {
        if (!solve_by_priority()) {
            if (!can_meet(fixed_)) return {conflict(), {}};
            const std::vector<State> feasible = snapshot();
            if (!solve_by_priority()) keep_what_can_be(feasible);
        }
        return {{}, freedoms()};
    }

private:
    /// A derived measure is never the one that is named: it is free only because something else is.
    std::vector<Reference> freedoms() const {
        Elimination elimination(unknowns_.size());
        for (const Dual& error : errors_of(all_)) elimination.add(error);
        Places candidates = elimination.free_unknowns();
        for (std::size_t i = 0; i < unknowns_.size() && !candidates.empty(); ++i) candidates.push_back(i);
        std::vector<Reference> names;
        for (const std::size_t unknown : candidates) {
            const Reference& name = unknowns_[unknown];
            const Definition& owner = graph_.definition(name.item);
            const std::optional<std::size_t> place = owner.place_of(name.name);
            if (!(place && owner.variables[*place].is_derived_measure()) &&
                elimination.add({0, {{unknown, 1}}}))
                names.push_back(name);
        }
        return names;
    }

    std::vector<Dual> errors_of(const Places& places) const {
        std::vector<Dual> errors;
        for (const std::size_t place : places) demands_[place].errors(evaluator_, errors);
        return errors;
    }

    std::vector<State> snapshot() const {
        std::vector<State> saved;
        for (const std::string& id : members_) saved.push_back(states_.at(id));
        return saved;
    }

    void restore(const std::vector<State>& saved) {
        for (std::size_t i = 0; i < members_.size(); ++i) states_.at(members_[i]) = saved[i];
    }

    void move_by(const std::vector<double>& step) {
        auto change = step.begin();
        for (const std::string& id : members_) {
            State& state = states_.at(id);
            for (double& value : state.values) value += *change++;
            if (!graph_.definition(id).has_pose()) continue;
            rotate(state.axes, {change[0] / lever, change[1] / lever, change[2] / lever});
            change += 3;
        }
    }

    /// The choice of equations is made anew at each step, since it is only sure at a solution.
    bool solve_by_priority() {
        constexpr int most_steps = 40;
        double before = HUGE_VAL;
        for (int i = 0; i < most_steps; ++i) {
            Elimination elimination(unknowns_.size());
            double worst = 0;
            for (const Dual& error : errors_of(all_))
                if (elimination.add(error)) worst = std::max(worst, miss_of(error));
            if (worst <= converged || (worst <= grain && worst >= before / 2))
                return worst_of(errors_of(fixed_)) <= slack;
            if (!std::isfinite(worst)) break;
            move_by(elimination.step());
            before = worst;
        }
        return false;
    }

    /// Moves as little as it can to where the errors are least, and says whether they vanish there.
    bool descend(const Places& places) {
        constexpr int most_steps = 100;
        constexpr double least_damping = 1e-10, most_damping = 1e8, stalled = 1e-6;
        std::vector<Dual> errors = errors_of(places);
        double damping = 1e-3;
        for (int i = 0; i < most_steps && damping < most_damping && worst_of(errors) > converged; ++i) {
            const std::vector<State> saved = snapshot();
            move_by(damped_step(errors, unknowns_.size(), damping));
            std::vector<Dual> next = errors_of(places);
            const double gain = 1 - squares_of(next) / squares_of(errors);
            if (gain >= 0) {
                errors = std::move(next);
                if (gain < stalled) break;
                damping = std::max(damping / 10, least_damping);
            } else {
                restore(saved);
                damping *= 100;
            }
        }
        return worst_of(errors) <= slack;
    }

    /// Tries from the start, and then from a little aside, since the start may be a saddle.
    bool can_meet(const Places& places) {
        restore(start_);
        if (descend(places)) return true;
        restore(start_);
        std::vector<double> aside(unknowns_.size());
        for (std::size_t i = 0; i < aside.size(); ++i) aside[i] = std::sin(static_cast<double>(i * i + 1));
        move_by(aside);
        return descend(places);
    }

    void keep_what_can_be(const std::vector<State>& feasible) {
        restore(feasible);
        Places kept = fixed_;
        for (std::size_t place = fixed_.size(); place < demands_.size(); ++place) {
            const std::vector<State> saved = snapshot();
            kept.push_back(place);
            if (descend(kept)) continue;
            kept.pop_back();
            restore(saved);
        }
    }

    /// Least squares leave errors only in demands that take part. Those that the rest conflict without go.
    std::vector<Demand> conflict() {
        constexpr std::size_t most_to_sift = 100;
        Places suspects = fixed_;
        std::erase_if(suspects, [&](std::size_t place) { return worst_of(errors_of({place})) <= grain; });
        if (can_meet(suspects)) suspects = fixed_;
        for (std::size_t i = suspects.size(); i-- > 0 && suspects.size() <= most_to_sift;) {
            Places rest = suspects;
            rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
            if (!can_meet(rest)) suspects = rest;
        }
        restore(start_);
        std::vector<Demand> demands;
        for (const std::size_t place : suspects) demands.push_back(demands_[place]);
        return demands;
    }

    const Graph& graph_;
    const std::vector<std::string>& members_;
    States& states_;
    Evaluator::Columns columns_;
    Evaluator evaluator_;
    std::vector<Reference> unknowns_;
    std::vector<Demand> demands_;
    Places all_, fixed_;
    std::vector<State> start_;
};

}  // namespace

Diagnosis solve_together(const Graph& graph, const std::vector<std::string>& members, States& states,
                         const std::function<void(std::vector<Demand>&)>& arrange) {
    return System(graph, members, states, arrange).run();
}

}  // namespace unmill::design
