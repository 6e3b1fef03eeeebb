#include "views/manufacturing/proof/unwind.h"

#include <fmt/core.h>

#include "brep/cells/complex.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/topology/validate.h"
#include "regions/cancel/excerpt.h"
#include "regions/cancel/leeway.h"
#include "views/manufacturing/proof/attempt.h"

namespace unmill {
namespace {

using namespace proof;
using cellular::sort_distinct;

/// Ever bolder ways to cancel a pass. One is tried only when no pass is left for those before it.
enum class Resort : std::uint8_t { as_planned, with_lids, other_way, in_company, any_way, none };

class Unwinder {
public:
    Unwinder(const Solid& part, const Blank& blank, const std::vector<Pass>& passes, Order order,
             const std::vector<Lesson>& known)
        : part_(part),
          blank_(blank),
          passes_(passes),
          order_(order),
          ledger_(part_, blank, passes),
          states_(passes.size()) {
        result_.lessons = known;
        for (const Lesson& lesson : known) states_[lesson.earlier].followers.push_back(lesson.later);
    }

    Unwinding run() {
        for (std::size_t pass = 0; pass < passes_.size(); ++pass) {
            if (ledger_.faces_of(pass).empty()) {
                result_.in_stock.push_back(pass);
                states_[pass].is_done = true;
            } else {
                enqueue(pass, Resort::as_planned);
            }
        }
        while (!queue_.empty()) take_turn(passes_.size() - 1 - queue_.begin()->second);
        for (std::size_t pass = 0; pass < passes_.size(); ++pass) {
            if (states_[pass].is_done) continue;
            result_.residual_passes.push_back(pass);
            result_.residual_causes.push_back(states_[pass].failure.cause);
            learn_from_obstacles(pass);
        }
        result_.has_residual = !ledger_.cut_faces().empty();
        std::ranges::reverse(result_.removals);
        return std::move(result_);
    }

    const Workpiece& part() const { return part_; }
    std::vector<FaceId> cut_faces() const { return {ledger_.cut_faces().begin(), ledger_.cut_faces().end()}; }

private:
    struct State {
        Resort resort = Resort::none;
        bool is_done = false, has_failed = false;
        Failure failure;
        Passes followers;  ///< That are known to need it cut before them.
        Passes passed_by;  ///< Neighbours that were cancelled since it failed.
    };

    /// The queue has the plainest resort first, and in it the last pass.
    void enqueue(std::size_t pass, Resort resort) {
        const std::size_t from_end = passes_.size() - 1 - pass;
        queue_.erase({std::exchange(states_[pass].resort, resort), from_end});
        if (resort != Resort::none) queue_.emplace(resort, from_end);
    }

    void take_turn(std::size_t pass) {
        State& state = states_[pass];
        const Resort resort = state.resort;
        const auto is_pending = [&](std::size_t other) { return !states_[other].is_done; };
        const bool waits = resort < Resort::in_company && std::ranges::any_of(state.followers, is_pending);
        if (!waits)
            for (const Attempt& attempt : attempts_at(pass, resort))
                if (carry_out(attempt, state)) return;
        state.has_failed = true;
        enqueue(pass,
                order_ == Order::fixed ? Resort::none : static_cast<Resort>(static_cast<int>(resort) + 1));
    }

    Attempt attempt_on(Passes group, std::vector<Vec3> directions, bool with_lids = false) const {
        std::vector<FaceId> faces = ledger_.own_faces(group);
        if (faces.empty())
            faces.assign(ledger_.faces_of(group.front()).begin(), ledger_.faces_of(group.front()).end());
        const bool undercut =
            std::ranges::any_of(group, [&](std::size_t pass) { return passes_[pass].undercut; });
        return {std::move(group), std::move(faces), std::move(directions), undercut, with_lids};
    }

    std::vector<Attempt> attempts_at(std::size_t pass, Resort resort) const {
        const std::vector<Vec3>& all = passes_[pass].directions;
        const std::vector<Vec3> planned(all.begin(), all.begin() + (all.empty() ? 0 : 1));
        const auto both_ways = [&](const Passes& group, const std::vector<Vec3>& directions) {
            return std::vector{attempt_on(group, directions), attempt_on(group, directions, true)};
        };
        switch (resort) {
            case Resort::as_planned:
                if (order_ == Order::fixed || passes_[pass].type == FeatureType::fillet)
                    return both_ways({pass}, planned);
                return {attempt_on({pass}, planned)};
            case Resort::with_lids: return {attempt_on({pass}, planned, true)};
            case Resort::other_way:
                return all.size() > 1 ? both_ways({pass}, {all.begin() + 1, all.end()})
                                      : std::vector<Attempt>();
            case Resort::in_company:
                if (const Passes company = company_of(pass); company.size() > 1)
                    return both_ways(company, all);
                return {};
            case Resort::any_way:
                return all.empty() ? std::vector<Attempt>() : both_ways({pass}, directions_beyond(all));
            case Resort::none: return {};
        }
        return {};
    }

    Passes makers_beside(std::size_t pass) const {
        Passes found;
        for (const FaceId face : ledger_.faces_of(pass))
            for (const HalfedgeId side : part_.solid().halfedges_of(face))
                for (const FaceId near : {face, part_.solid().face_across(side)})
                    std::ranges::copy(ledger_.makers_of(near), std::back_inserter(found));
        sort_distinct(found);
        return found;
    }

    /// The passes of its type that it reaches through such passes.
    Passes company_of(std::size_t pass) const {
        Passes company{pass};
        for (std::size_t i = 0; i < company.size(); ++i)
            for (const std::size_t other : makers_beside(company[i]))
                if (passes_[other].type == passes_[pass].type && std::ranges::count(company, other) == 0 &&
                    passes_[other].directions.empty() == passes_[pass].directions.empty())
                    company.push_back(other);
        std::ranges::sort(company);
        return company;
    }

    /// Those that other passes have.
    std::vector<Vec3> directions_beyond(const std::vector<Vec3>& tried) const {
        std::vector<Vec3> found = tried;
        for (const Pass& pass : passes_)
            for (const Vec3& direction : pass.directions)
                if (std::ranges::none_of(found, [&](const Vec3& known) {
                        return Tolerance::same_direction(known, direction);
                    }))
                    found.push_back(direction);
        return found;
    }

    bool carry_out(const Attempt& attempt, State& state) {
        auto outcome = removal_for(attempt, part_, blank_, ledger_);
        if (auto* failure = std::get_if<Failure>(&outcome)) {
            if (state.resort == Resort::as_planned && !attempt.with_lids) state.failure = std::move(*failure);
            return false;
        }
        auto& removal = std::get<Removal>(outcome);
        try {
            ledger_.record(part_, removal.lamina, exchange(part_, removal.lamina));
        } catch (const Refusal& refusal) {
            state.failure.cause = refusal.what();
            return false;
        }
        for (const std::size_t pass : removal.passes) finish(pass);
        wake_neighbours(removal);
        result_.removals.push_back(std::move(removal));
        return true;
    }

    void finish(std::size_t pass) {
        State& state = states_[pass];
        state.is_done = true;
        ledger_.retire(pass);
        enqueue(pass, Resort::none);
        for (const std::size_t other : state.passed_by)
            if (other < pass)
                result_.lessons.push_back(
                    {pass, other, state.failure.obstacles.empty() ? Hindrance::shape : Hindrance::reach});
        for (const Lesson& lesson : result_.lessons)
            if (lesson.later == pass && !states_[lesson.earlier].is_done && order_ == Order::preferred)
                enqueue(lesson.earlier, Resort::as_planned);
    }

    void wake_neighbours(const Removal& removal) {
        Passes beside;
        for (const FaceId face :
             part_.faces_near(cancelling::grown(SolidQuery(removal.lamina.crust).box(), 0)))
            std::ranges::copy(ledger_.makers_of(face), std::back_inserter(beside));
        sort_distinct(beside);
        for (const std::size_t pass : beside) {
            State& state = states_[pass];
            if (!state.has_failed) continue;
            state.passed_by.push_back(removal.passes.front());
            if (order_ == Order::preferred) enqueue(pass, Resort::as_planned);
        }
    }

    /// A tool that met material which a later pass removes needs that pass before it.
    void learn_from_obstacles(std::size_t pass) {
        for (const Removal& removal : result_.removals) {
            if (states_[pass].failure.obstacles.empty()) break;
            const SolidQuery material(removal.lamina.crust);
            const auto holds_it = [&](const Vec3& point) {
                return material.box().contains(point) && material.locate(point) != Location::outside;
            };
            const auto is_known = [&](const Lesson& lesson) {
                return std::minmax(lesson.earlier, lesson.later) == std::minmax(pass, removal.passes.front());
            };
            if (std::ranges::any_of(states_[pass].failure.obstacles, holds_it) &&
                std::ranges::none_of(result_.lessons, is_known))
                result_.lessons.push_back({removal.passes.front(), pass, Hindrance::reach});
        }
        if (order_ == Order::fixed)
            for (const std::size_t other : states_[pass].passed_by)
                result_.lessons.push_back({pass, other, Hindrance::shape});
    }

    Workpiece part_;
    const Blank& blank_;
    const std::vector<Pass>& passes_;
    Order order_;
    Ledger ledger_;
    std::vector<State> states_;
    std::set<std::pair<Resort, std::size_t>> queue_;
    Unwinding result_;
};

/// The shape that is left must be valid, hold what was put back, and be the stock or lie in it.
void settle_accounts(Unwinding& unwinding, const Solid& part, const Unwinder& unwinder, const Blank& blank) {
    const Solid& left = unwinder.part().solid();
    if (const Flaws flaws = flaws_of(left); !flaws.empty())
        throw Refusal(RefusalKind::unsupported, "the plan fails its proof: " + flaws.front());
    const Mass finished = mass_of(part), stock = mass_of(blank.piece.solid());
    double volume = finished.volume;
    for (const Removal& removal : unwinding.removals) volume += removal.volume;
    const double doubt = 4 * (finished.area + stock.area) *
                         std::max(part.tolerance().length(), blank.piece.solid().tolerance().length());
    const double measured = mass_of(left).volume, rest = stock.volume - volume;
    if (std::abs(measured - volume) > doubt || rest < -doubt || (!unwinding.has_residual && rest > doubt))
        throw Refusal(RefusalKind::unsupported,
                      fmt::format("the plan fails its proof: the part and its removals make {:.9g} mm³, the "
                                  "first shape has {:.9g} and the stock {:.9g}",
                                  volume, measured, stock.volume));
    if (!unwinding.has_residual) return;
    unwinding.residual_volume = std::max(rest, 0.0);
    try {
        Lamina lamina = lamina_of_stock(unwinder.part(), unwinder.cut_faces(), blank.piece);
        if (std::abs(lamina.gain - rest) <= doubt) unwinding.residual_lamina = std::move(lamina);
    } catch (const Refusal&) {
        unwinding.residual_lamina.reset();
    }
}

}  // namespace

Unwinding unwind(const Solid& part, const Solid& stock, const std::vector<Pass>& passes, Order order) {
    constexpr int most_runs = 4;
    const Blank blank(stock);
    std::optional<Unwinding> best;
    std::vector<Lesson> known;
    for (int run = 0; run < most_runs; ++run) {
        Unwinder unwinder(part, blank, passes, order, known);
        Unwinding unwinding = unwinder.run();
        const std::size_t before = known.size();
        std::copy_if(unwinding.lessons.begin() + static_cast<std::ptrdiff_t>(before), unwinding.lessons.end(),
                     std::back_inserter(known), [&](const Lesson& lesson) {
                         return lesson.hindrance == Hindrance::reach &&
                                cancelling::holds(unwinding.residual_passes, lesson.later);
                     });
        if (!best || unwinding.residual_passes.size() < best->residual_passes.size()) {
            settle_accounts(unwinding, part, unwinder, blank);
            best = std::move(unwinding);
        }
        if (order == Order::fixed || known.size() == before) break;
    }
    return std::move(best).value_or(Unwinding());
}

void for_each_stage(const Solid& part, const Unwinding& unwinding,
                    const std::function<void(std::size_t, const Solid&)>& visit) {
    Workpiece shape(part);
    for (std::size_t count = unwinding.removals.size(); count > 0; --count) {
        visit(count, shape.solid());
        exchange(shape, unwinding.removals[count - 1].lamina);
    }
    visit(0, shape.solid());
}

}  // namespace unmill
