#include "views/manufacturing/proof/unwinder.h"

#include "brep/refusal.h"
#include "views/manufacturing/proof/resorts.h"

namespace unmill::proof {
namespace {

/// A fixed order gives no pass a second turn, so its one round is as deep as the budget allows.
constexpr int deepest_round = 8;

class Unwinder {
public:
    Unwinder(Workpiece& part, const Blank& blank, const std::vector<Pass>& passes, Order order,
             Budget& budget, Unwinding& result)
        : part_(part),
          blank_(blank),
          passes_(passes),
          order_(order),
          ledger_(part, blank, passes),
          states_(passes.size()),
          result_(result),
          budget_(budget),
          round_(order == Order::fixed ? deepest_round : 0),
          stuck_(ledger_.has_unmade_faces() ? 1 : 0) {
        for (const Lesson& lesson : result.lessons) {
            states_[lesson.earlier].waits_for.push_back(lesson.later);
            states_[lesson.later].holds_up.push_back(lesson.earlier);
        }
    }

    void run() {
        budget_.expect_residual(stuck_ > 0);
        for (std::size_t pass = 0; pass < passes_.size(); ++pass) enqueue(pass, Resort::as_planned);
        while (!queue_.empty() || deepen()) {
            // The boldest resorts cost setups, so a deeper search goes before them.
            if (round_ == 0 && stuck_ == 0 && queue_.begin()->first >= Resort::any_way) deepen();
            take_turn(passes_.size() - 1 - queue_.begin()->second);
        }
        for (std::size_t pass = 0; pass < passes_.size(); ++pass) {
            if (states_[pass].is_done) continue;
            result_.residual_passes.push_back(pass);
            result_.residual_causes.push_back(states_[pass].failure.cause);
            blame_obstacles(pass);
            blame_neighbours(pass);
        }
        const std::set<FaceId>& left = ledger_.cut_faces();
        result_.has_residual = !std::ranges::all_of(left, [&](FaceId face) { return ledger_.is_skin(face); });
        std::ranges::reverse(result_.removals);
        std::ranges::sort(result_.in_stock);
        result_.residual_faces.assign(left.begin(), left.end());
    }

private:
    struct State {
        Resort resort = Resort::none;
        bool is_done = false, has_failed = false, is_begun = false, is_stuck = false;
        bool was_cut_short = false;  ///< In this round.
        bool was_overrun = false;    ///< Its last attempt as planned came to no verdict.
        std::size_t wasted = 0;
        Failure failure;             ///< Of the last attempt as planned.
        Passes waits_for, holds_up;  ///< By the lessons: those to be cancelled before it, and after it.
        Passes reshaped_by;          ///< Neighbours that were cancelled before it first failed,
        Passes passed_by;            ///< and since.
    };

    /// The queue has the plainest resort first, and in it the last pass.
    void enqueue(std::size_t pass, Resort resort) {
        const std::size_t from_end = passes_.size() - 1 - pass;
        queue_.erase({std::exchange(states_[pass].resort, resort), from_end});
        if (resort != Resort::none) queue_.emplace(resort, from_end);
    }

    /// Starts the next round, for the passes whose search was cut short. False if there is none.
    bool deepen() {
        if (budget_.is_spent() || ++round_ > deepest_round) return false;
        for (std::size_t pass = 0; pass < passes_.size(); ++pass)
            if (!states_[pass].is_done && std::exchange(states_[pass].was_cut_short, false))
                enqueue(pass, Resort::again);
        return !queue_.empty();
    }

    bool may_try(const State& state) const {
        const auto is_pending = [&](std::size_t other) { return !states_[other].is_done; };
        if (state.resort < Resort::in_company && std::ranges::any_of(state.waits_for, is_pending))
            return false;
        return !state.has_failed ||
               !(state.resort <= Resort::again ? budget_.is_overspent() : budget_.is_spent());
    }

    void take_turn(std::size_t pass) {
        State& state = states_[pass];
        if (ledger_.faces_of(pass).empty()) {
            if (!state.is_begun) result_.in_stock.push_back(pass);
            return finish(pass);
        }
        if (may_try(state))
            for (Attempt& attempt :
                 attempts_at(state.resort, pass, state.failure.closes, passes_, part_.solid(), ledger_))
                if (may_try(state) && carry_out(std::move(attempt), state)) return;

        // Bolder attempts would be larger still, so it waits for the next round.
        if (std::exchange(state.was_overrun, false) && order_ != Order::fixed) {
            state.has_failed = true;
            return enqueue(pass, Resort::none);
        }
        const auto next = static_cast<Resort>(static_cast<int>(std::max(state.resort, Resort::again)) + 1);
        const bool goes_on_now =
            next == Resort::widened &&
            (order_ == Order::fixed || (order_ == Order::hasty && !Budget::is_dear(state.wasted)));
        state.has_failed = state.has_failed || !goes_on_now;
        enqueue(pass, order_ == Order::fixed && !goes_on_now ? Resort::none : next);
        if (goes_on_now) take_turn(pass);
    }

    bool carry_out(Attempt attempt, State& state) {
        Effort effort = budget_.effort_for(round_, state.has_failed);
        if (attempt.is_long_shot) effort.allowance = 0;
        attempt.effort = &effort;
        std::variant<Removal, Failure> outcome = removal_for(attempt, part_, blank_, ledger_);
        try {
            if (auto* removal = std::get_if<Removal>(&outcome)) {
                ledger_.record(part_, removal->lamina, exchange(part_, removal->lamina));
                budget_.charge_success(effort);
                record(std::move(*removal), state.resort == Resort::in_parts);
                return true;
            }
        } catch (const Refusal& refusal) {
            outcome = Failure{refusal.what(), {}, false};
        }
        budget_.charge_failure(effort, state.has_failed);
        state.was_cut_short = state.was_cut_short || (effort.was_cut_short && !attempt.is_long_shot);
        state.was_overrun = effort.was_overrun && !attempt.is_long_shot && state.resort <= Resort::again;
        state.wasted += effort.spent;
        if (state.resort <= Resort::again && !attempt.with_lids) {
            auto& failure = std::get<Failure>(outcome);
            set_stuck(state, failure.needs_free_form);
            if (!effort.was_overrun || !state.has_failed) state.failure = std::move(failure);
        }
        return false;
    }

    void set_stuck(State& state, bool is_stuck) {
        if (std::exchange(state.is_stuck, is_stuck) != is_stuck) stuck_ += is_stuck ? 1 : -1;
        budget_.expect_residual(stuck_ > 0);
    }

    void record(Removal removal, bool is_partial) {
        for (const std::size_t pass : removal.passes) {
            states_[pass].is_begun = true;
            if (is_partial && !ledger_.own_faces({pass}).empty()) {
                enqueue(pass, Resort::as_planned);
            } else {
                finish(pass);
            }
        }
        std::set<std::size_t> beside;
        for (const FaceId face : removal.lamina.neighbours)
            beside.insert(ledger_.makers_of(face).begin(), ledger_.makers_of(face).end());
        for (const std::size_t pass : beside)
            if (!states_[pass].has_failed) states_[pass].reshaped_by.push_back(removal.passes.front());
        for (const std::size_t pass : beside) wake(pass, removal.passes.front());
        result_.removals.push_back(std::move(removal));
    }

    void finish(std::size_t pass) {
        State& state = states_[pass];
        state.is_done = true;
        set_stuck(state, false);
        ledger_.retire(pass);
        enqueue(pass, Resort::none);
        const Hindrance hindrance = state.failure.obstacles.empty() ? Hindrance::shape : Hindrance::reach;
        for (const std::size_t other : state.passed_by)
            if (other < pass) result_.lessons.push_back({pass, other, hindrance});
        for (const std::size_t other : state.holds_up)
            if (!states_[other].is_done) enqueue(other, Resort::as_planned);
    }

    /// A pass that failed gets another turn once a neighbour has gone; if its failures are dear, a late one.
    void wake(std::size_t pass, std::size_t gone) {
        State& state = states_[pass];
        if (!state.has_failed || pass == gone) return;
        state.passed_by.push_back(gone);
        if (order_ != Order::fixed)
            enqueue(pass, Budget::is_dear(state.wasted) ? Resort::again : Resort::as_planned);
    }

    bool is_settled(std::size_t first, std::size_t second) const {
        return first == second || std::ranges::any_of(result_.lessons, [&](const Lesson& lesson) {
                   return std::minmax(lesson.earlier, lesson.later) == std::minmax(first, second);
               });
    }

    /// A tool that met material which a later pass removes needs that pass before it.
    void blame_obstacles(std::size_t pass) {
        const std::vector<Vec3>& obstacles = states_[pass].failure.obstacles;
        if (obstacles.empty()) return;
        for (const Removal& removal : result_.removals) {
            const SolidQuery material(removal.lamina.crust);
            const auto holds_it = [&](const Vec3& point) {
                return material.box().contains(point) && material.locate(point) != Location::outside;
            };
            if (std::ranges::any_of(obstacles, holds_it) && !is_settled(pass, removal.passes.front()))
                result_.lessons.push_back({removal.passes.front(), pass, Hindrance::reach});
        }
    }

    /// The neighbour that was filled in last before the pass failed may have buried it, as a bore does its
    /// groove. In a fixed order, it may also be those that had no turn before it.
    void blame_neighbours(std::size_t pass) {
        const State& state = states_[pass];
        const auto last = std::find_if(state.reshaped_by.rbegin(), state.reshaped_by.rend(),
                                       [&](std::size_t other) { return !is_settled(other, pass); });
        if (order_ == Order::fixed) {
            for (const std::size_t other : state.passed_by)
                result_.lessons.push_back({pass, other, Hindrance::shape});
        } else if (last != state.reshaped_by.rend()) {
            result_.lessons.push_back({*last, pass, Hindrance::shape});
        }
    }

    Workpiece& part_;
    const Blank& blank_;
    const std::vector<Pass>& passes_;
    Order order_;
    Ledger ledger_;
    std::vector<State> states_;
    std::set<std::pair<Resort, std::size_t>> queue_;
    Unwinding& result_;
    Budget& budget_;
    int round_;
    int stuck_;  ///< The passes that wait for a free-form face to go, and one for faces that no pass makes.
};

}  // namespace

void unwind_once(Workpiece& part, const Blank& blank, const std::vector<Pass>& passes, Order order,
                 Budget& budget, Unwinding& unwinding) {
    Unwinder(part, blank, passes, order, budget, unwinding).run();
}

}  // namespace unmill::proof
