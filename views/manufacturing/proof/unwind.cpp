#include "views/manufacturing/proof/unwind.h"

#include <fmt/core.h>

#include "brep/cells/complex.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/topology/validate.h"
#include "regions/cancel/excerpt.h"
#include "regions/cancel/leeway.h"
#include "views/manufacturing/proof/attempt.h"
#include "views/manufacturing/proof/reach.h"

namespace unmill {
namespace {

using namespace proof;
using cellular::sort_distinct;

/// Ever bolder ways to cancel a pass. One is tried only when no pass is left for those before it.
enum class Resort : std::uint8_t {
    as_planned,
    again,
    with_lids,
    other_way,
    in_company,
    any_way,
    in_parts,
    none
};

/// The work, as `Effort` counts it, that may go on attempts which fail: about a second's. After that each
/// pass gets one short try.
constexpr std::size_t patience = 60000;

class Unwinder {
public:
    Unwinder(const Solid& part, const Blank& blank, const std::vector<Pass>& passes, Order order,
             const std::vector<Lesson>& known, std::size_t& wasted)
        : part_(part),
          blank_(blank),
          passes_(passes),
          order_(order),
          ledger_(part_, blank, passes),
          states_(passes.size()),
          wasted_(wasted) {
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
            blame_neighbour(pass);
        }
        result_.has_residual =
            !std::ranges::all_of(ledger_.cut_faces(), [&](FaceId face) { return ledger_.is_skin(face); });
        std::ranges::reverse(result_.removals);
        return std::move(result_);
    }

    const Workpiece& part() const { return part_; }
    std::vector<FaceId> cut_faces() const { return {ledger_.cut_faces().begin(), ledger_.cut_faces().end()}; }

private:
    struct State {
        Resort resort = Resort::none;
        bool is_done = false, has_failed = false;
        std::size_t wasted = 0;
        Failure failure;
        Passes followers;    ///< That are known to need it cut before them.
        Passes passed_by;    ///< Neighbours that were cancelled since it failed,
        Passes reshaped_by;  ///< and those that changed its faces before that.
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
            for (Attempt& attempt : attempts_at(pass, resort))
                if ((wasted_ < (resort <= Resort::again ? 2 : 1) * patience || !state.has_failed) &&
                    carry_out(std::move(attempt), state))
                    return;
        state.has_failed = true;
        const auto next = static_cast<Resort>(static_cast<int>(std::max(resort, Resort::again)) + 1);
        enqueue(pass, order_ == Order::fixed ? Resort::none : next);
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
            std::vector<Attempt> attempts{attempt_on(group, directions), attempt_on(group, directions, true)};
            const bool is_hopeless =
                resort > Resort::again && group.size() == 1 && !states_[pass].failure.closes;
            if (is_hopeless) attempts.erase(attempts.begin());
            return attempts;
        };
        switch (resort) {
            case Resort::as_planned:
            case Resort::again:
                if (order_ == Order::fixed || passes_[pass].type == FeatureType::fillet)
                    return both_ways({pass}, planned);
                return {attempt_on({pass}, planned)};
            case Resort::with_lids: {
                std::vector attempts{attempt_on({pass}, planned), attempt_on({pass}, planned, true)};
                // First with the faces that it shares, if there are any.
                const std::set<FaceId>& faces = ledger_.faces_of(pass);
                if (attempts.front().faces.size() == faces.size()) return {attempts.back()};
                attempts.front().faces.assign(faces.begin(), faces.end());
                return attempts;
            }
            case Resort::other_way:
                return all.size() > 1 ? both_ways({pass}, {all.begin() + 1, all.end()})
                                      : std::vector<Attempt>();
            case Resort::in_company:
                if (const Passes company = company_of(pass); company.size() > 1)
                    return both_ways(company, all);
                return {};
            case Resort::any_way:
                return all.empty() ? std::vector<Attempt>() : both_ways({pass}, directions_beyond(all));
            case Resort::in_parts: return parts_of(pass);
            case Resort::none: return {};
        }
        return {};
    }

    /// For each direction, the faces that do not look away from it, where those are some but not all.
    std::vector<Attempt> parts_of(std::size_t pass) const {
        std::vector<Attempt> attempts;
        if (passes_[pass].directions.empty() || passes_[pass].undercut) return attempts;
        for (const Vec3& direction : directions_beyond(passes_[pass].directions)) {
            Attempt attempt = attempt_on({pass}, {direction});
            const auto is_hidden = [&](FaceId face) {
                return is_turned_away(part_.solid(), {face}, direction);
            };
            if (std::erase_if(attempt.faces, is_hidden) == 0 || attempt.faces.empty()) continue;
            attempts.push_back(attempt);
            attempt.with_lids = true;
            attempts.push_back(std::move(attempt));
        }
        return attempts;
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

    bool carry_out(Attempt attempt, State& state) {
        Effort effort{0, wasted_ >= patience};
        attempt.effort = &effort;
        auto outcome = removal_for(attempt, part_, blank_, ledger_);
        if (auto* failure = std::get_if<Failure>(&outcome)) {
            wasted_ += effort.spent;
            state.wasted += effort.spent;
            if (state.resort <= Resort::again && !attempt.with_lids) state.failure = std::move(*failure);
            return false;
        }
        auto& removal = std::get<Removal>(outcome);
        try {
            ledger_.record(part_, removal.lamina, exchange(part_, removal.lamina));
        } catch (const Refusal& refusal) {
            state.failure.cause = refusal.what();
            return false;
        }
        for (const std::size_t pass : removal.passes) {
            if (state.resort == Resort::in_parts && !ledger_.own_faces({pass}).empty()) {
                enqueue(pass, Resort::as_planned);
            } else {
                finish(pass);
            }
        }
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
        for (const FaceId face : removal.lamina.neighbours)
            for (const std::size_t pass : ledger_.makers_of(face))
                if (!states_[pass].has_failed) states_[pass].reshaped_by.push_back(removal.passes.front());
        Passes beside;
        for (const FaceId face : part_.faces_near(SolidQuery(removal.lamina.crust).box()))
            std::ranges::copy(ledger_.makers_of(face), std::back_inserter(beside));
        sort_distinct(beside);
        for (const std::size_t pass : beside) {
            State& state = states_[pass];
            if (!state.has_failed) continue;
            state.passed_by.push_back(removal.passes.front());
            // One whose failures are dear waits until the others have had their turn.
            if (order_ == Order::preferred)
                enqueue(pass, state.wasted < patience / 50 ? Resort::as_planned : Resort::again);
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
            if (std::ranges::any_of(states_[pass].failure.obstacles, holds_it) &&
                !is_settled(pass, removal.passes.front()))
                result_.lessons.push_back({removal.passes.front(), pass, Hindrance::reach});
        }
        if (order_ == Order::fixed)
            for (const std::size_t other : states_[pass].passed_by)
                result_.lessons.push_back({pass, other, Hindrance::shape});
    }

    bool is_settled(std::size_t first, std::size_t second) const {
        return std::ranges::any_of(result_.lessons, [&](const Lesson& lesson) {
            return std::minmax(lesson.earlier, lesson.later) == std::minmax(first, second);
        });
    }

    /// The neighbour that was last filled in before the pass failed may have buried it, as a bore does its
    /// groove.
    void blame_neighbour(std::size_t pass) {
        const Passes& suspects = states_[pass].reshaped_by;
        const auto last = std::find_if(suspects.rbegin(), suspects.rend(), [&](std::size_t other) {
            return other != pass && !is_settled(other, pass);
        });
        if (last != suspects.rend() && order_ == Order::preferred)
            result_.lessons.push_back({*last, pass, Hindrance::shape});
    }

    Workpiece part_;
    const Blank& blank_;
    const std::vector<Pass>& passes_;
    Order order_;
    Ledger ledger_;
    std::vector<State> states_;
    std::set<std::pair<Resort, std::size_t>> queue_;
    std::size_t& wasted_;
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
    const double skin = unwinder.cut_faces().empty() ? 0 : blank.skin() * stock.area;
    const double measured = mass_of(left).volume, rest = stock.volume - volume;
    if (std::abs(measured - volume) > doubt || rest < -doubt ||
        (!unwinding.has_residual && rest > doubt + skin))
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
    std::size_t wasted = 0;
    for (int run = 0; run < most_runs; ++run) {
        Unwinder unwinder(part, blank, passes, order, known, wasted);
        Unwinding unwinding = unwinder.run();
        const std::size_t before = known.size();
        std::copy_if(unwinding.lessons.begin() + static_cast<std::ptrdiff_t>(before), unwinding.lessons.end(),
                     std::back_inserter(known), [&](const Lesson& lesson) {
                         return cancelling::holds(unwinding.residual_passes, lesson.later);
                     });
        if (!best || unwinding.residual_passes.size() < best->residual_passes.size()) {
            settle_accounts(unwinding, part, unwinder, blank);
            // A guess that did not help is no reason for an order.
            std::erase_if(unwinding.lessons, [&](const Lesson& lesson) {
                return order == Order::preferred &&
                       cancelling::holds(unwinding.residual_passes, lesson.later);
            });
            best = std::move(unwinding);
        }
        if (order == Order::fixed || known.size() == before || wasted >= patience) break;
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
