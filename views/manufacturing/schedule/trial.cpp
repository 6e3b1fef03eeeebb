#include "views/manufacturing/schedule/trial.h"

#include "brep/refusal.h"
#include "recognition/part/grouping.h"
#include "views/manufacturing/proof/groundwork.h"
#include "views/manufacturing/schedule/asked_order.h"

namespace unmill::planning {
namespace {

constexpr int most_retries = 3;

/// Each cut may take the ways for which there is a tool, or any if there is none.
Rules first_rules(const Brief& brief, const std::vector<Cut>& cuts) {
    Rules rules{waits_of(brief, cuts), {}, 0};
    for (const Cut& cut : cuts) {
        const bool has_tool =
            std::ranges::any_of(cut.ways, [](const Way& way) { return way.tooling.tool.has_value(); });
        std::vector<std::size_t>& ways = rules.ways.emplace_back();
        for (std::size_t way = 0; way < cut.ways.size(); ++way)
            if (!has_tool || cut.ways[way].tooling.tool) ways.push_back(way);
        if (brief.blank.squared && !cut.feature) ++rules.leading;
    }
    return rules;
}

Pass pass_of(const Cut& cut, const Way& planned) {
    Pass pass{cut.faces, cut.type, {}, cut.undercut};
    if (!planned.direction) return pass;
    pass.directions = {*planned.direction};
    for (const Way& way : cut.ways) {
        const auto is_it = [&](const Vec3& known) { return is_same_direction(known, way.direction); };
        if (way.direction && std::ranges::none_of(pass.directions, is_it))
            pass.directions.push_back(*way.direction);
    }
    return pass;
}

/// One of each list of choices, with the fewest changes of hold, and then the most first choices.
std::vector<Placing> steadiest(const std::vector<std::vector<Placing>>& choices) {
    struct Path {
        std::pair<std::size_t, std::size_t> cost;
        std::size_t from = 0;
    };
    std::vector<std::vector<Path>> paths(choices.size());
    for (std::size_t i = 0; i < choices.size(); ++i) {
        for (std::size_t own = 0; own < choices[i].size(); ++own) {
            Path best{{0, own}};
            for (std::size_t from = 0; i > 0 && from < choices[i - 1].size(); ++from) {
                const bool stays =
                    Tolerance::same_direction(choices[i - 1][from].way.hold, choices[i][own].way.hold);
                const auto [changes, ranks] = paths[i - 1][from].cost;
                const Path path{{changes + (stays ? 0 : 1), ranks + own}, from};
                if (from == 0 || path.cost < best.cost) best = path;
            }
            paths[i].push_back(best);
        }
    }
    std::vector<Placing> chosen(choices.size());
    if (choices.empty()) return chosen;
    std::size_t at = std::ranges::min_element(paths.back(), {}, &Path::cost) - paths.back().begin();
    for (std::size_t i = choices.size(); i-- > 0; at = paths[i][at].from) chosen[i] = choices[i][at];
    return chosen;
}

/// Of each leg.
struct Grounds {
    Grounds(const Brief& brief, double effort)
        : cutting(brief.part.solid(), brief.blank.squared ? *brief.blank.squared : brief.blank.stock.solid,
                  effort) {
        if (brief.blank.squared) squaring.emplace(*brief.blank.squared, brief.blank.stock.solid, effort);
    }

    Groundwork cutting;
    std::optional<Groundwork> squaring;
};

class Prover {
public:
    Prover(const Brief& brief, const std::vector<Cut>& cuts, Rules rules, Order order)
        : brief_(brief),
          cuts_(cuts),
          order_(order),
          planned_(cuts.size()),
          schedule_(schedule_of(cuts, rules, brief.rack)) {
        trial_.rules = std::move(rules);
        for (const Placing& placing : schedule_) planned_[placing.cut] = placing.way;
    }

    Trial trial(Grounds& grounds) {
        const std::span<const Placing> all = schedule_;
        if (grounds.squaring) add_leg(*grounds.squaring, all.first(trial_.rules.leading)).is_squaring = true;
        add_leg(grounds.cutting, all.subspan(trial_.rules.leading));
        trial_.part_volume = grounds.cutting.part_mass.volume;

        trial_.placings = steadiest(choices_);
        std::vector<Way*> ways;
        for (Placing& placing : trial_.placings) ways.push_back(&placing.way);
        share_tools(ways, brief_.rack);
        std::ranges::sort(trial_.failed);

        const std::vector<Wait> before = trial_.rules.waits;
        append(trial_.rules.waits, trial_.lessons);
        trial_.rules.waits = without_cycles(std::move(trial_.rules.waits));
        has_learned_ = has_learned_ || trial_.rules.waits != before;
        trial_.is_as_planned = is_as_planned_ =
            trial_.failed.empty() && cost_of(trial_.placings) <= cost_of(schedule_);
        const std::size_t setups = cost_of(trial_.placings).first;
        trial_.setups_added = setups - std::min(setups, cost_of(schedule_).first);
        return std::move(trial_);
    }

    bool could_do_better() const { return has_learned_ && !is_as_planned_; }

private:
    Leg& add_leg(Groundwork& groundwork, std::span<const Placing> placings) {
        Leg& leg = trial_.legs.emplace_back();
        std::vector<Pass> passes;
        for (const Placing& placing : placings) {
            leg.cuts.push_back(placing.cut);
            passes.push_back(pass_of(cuts_[placing.cut], placing.way));
        }
        leg.unwinding = unwind(groundwork, passes, order_);
        for (const Removal& removal : leg.unwinding.removals) {
            choices_.push_back(choices_for(leg, removal));
            for (const std::size_t pass : removal.passes)
                if (!is_same_direction(planned_[leg.cuts[pass]].direction, removal.direction))
                    give_up_direction(leg.cuts[pass], removal.direction);
        }
        for (const std::size_t pass : leg.unwinding.residual_passes) {
            trial_.failed.push_back(leg.cuts[pass]);
            if (order_ == Order::fixed) give_up_direction(leg.cuts[pass], {});
        }
        for (const Lesson& lesson : leg.unwinding.lessons)
            trial_.lessons.push_back(
                {leg.cuts[lesson.earlier], leg.cuts[lesson.later],
                 lesson.hindrance == Hindrance::reach ? PrecedenceKind::reach : PrecedenceKind::shape});
        return leg;
    }

    /// The ways that have the removal's direction, the planned one first. Of cuts that are made together, the
    /// one that needs the narrowest tool stands for all.
    std::vector<Placing> choices_for(const Leg& leg, const Removal& removal) const {
        std::vector<Placing> best;
        for (const std::size_t pass : removal.passes) {
            const std::size_t cut = leg.cuts[pass];
            std::vector<Placing> own;
            for (const Way& way : ways_for(brief_, cuts_[cut], removal.direction))
                own.insert(way.hold == planned_[cut].hold ? own.begin() : own.end(), {cut, way});
            if (!own.empty() &&
                (best.empty() || own[0].way.tooling.need.most < best[0].way.tooling.need.most))
                best = std::move(own);
        }
        if (best.empty()) throw std::logic_error("a removal has a direction that the machine does not");
        return best;
    }

    /// The cut keeps its other ways. With none left, it gets those in the direction that has worked.
    void give_up_direction(std::size_t cut, const std::optional<Vec3>& working) {
        const std::vector<Way>& all = cuts_[cut].ways;
        std::vector<std::size_t> ways = trial_.rules.ways[cut];
        std::erase_if(ways, [&](std::size_t way) {
            return is_same_direction(all[way].direction, planned_[cut].direction);
        });
        if (ways.empty() && working)
            for (std::size_t way = 0; way < all.size(); ++way)
                if (is_same_direction(all[way].direction, working)) ways.push_back(way);
        if (ways.empty()) return;
        trial_.rules.ways[cut] = std::move(ways);
        has_learned_ = true;
    }

    const Brief& brief_;
    const std::vector<Cut>& cuts_;
    Order order_;
    std::vector<Way> planned_;  ///< For each cut.
    std::vector<Placing> schedule_;
    std::vector<std::vector<Placing>> choices_;  ///< For each removal.
    Trial trial_;
    bool has_learned_ = false, is_as_planned_ = false;
};

auto demerit_of(const Trial& trial) {
    const auto residuals =
        std::ranges::count_if(trial.legs, [](const Leg& leg) { return leg.unwinding.has_residual; });
    return std::tuple(residuals, trial.failed.size(), cost_of(trial.placings));
}

bool is_worth_bettering(const Trial& trial, const proof::Budget& budget) {
    return trial.failed.empty() ? budget.affords_saving(trial.setups_added) : budget.affords_another_run();
}

Trial best_of_few(const Brief& brief, const std::vector<Cut>& cuts, Grounds& grounds, Rules rules,
                  Order order) {
    proof::Budget& budget = grounds.cutting.budget;
    std::optional<Trial> best;
    for (int retries = 0;; ++retries) {
        if (order == Order::fixed) budget.renew();
        Prover prover(brief, cuts, std::move(rules), order);
        Trial trial;
        try {
            trial = prover.trial(grounds);
        } catch (const Refusal&) {
            if (!best) throw;
            return std::move(*best);
        }
        rules = trial.rules;
        // Cuts that fail are slow to give up on, so those are tried again only while it helps.
        const bool is_better = !best || demerit_of(trial) < demerit_of(*best);
        const bool goes_on =
            prover.could_do_better() &&
            (order == Order::fixed ||
             (is_worth_bettering(is_better ? trial : *best, budget) && (is_better || trial.failed.empty())));
        if (is_better) best = std::move(trial);
        if (!goes_on || retries == most_retries) return std::move(*best);
    }
}

}  // namespace

Trial best_trial(const Brief& brief, const Job& job, const std::vector<std::string>& order, double effort) {
    const std::vector<Wait> asked = waits_asked(brief.recognition, job.cuts, order);
    Grounds grounds(brief, effort);
    const Rules first = first_rules(brief, job.cuts);
    Trial free = best_of_few(brief, job.cuts, grounds, first, Order::preferred);
    if (!free.is_as_planned && is_worth_bettering(free, grounds.cutting.budget)) {
        Trial hasty = best_of_few(brief, job.cuts, grounds, first, Order::hasty);
        if (demerit_of(hasty) < demerit_of(free)) free = std::move(hasty);
    }
    if (asked.empty()) return free;

    // The order is judged against the free plan: what fails there too is not its fault.
    Rules rules = free.rules;
    rules.waits = waits_kept(free);
    check_precedence(brief.recognition, job.cuts, asked, rules.waits);
    append(rules.waits, asked);
    rules.waits = without_cycles(std::move(rules.waits));
    Trial fixed = best_of_few(brief, job.cuts, grounds, std::move(rules), Order::fixed);
    check_outcome(brief.recognition, job.cuts, fixed, free);
    return fixed;
}

std::vector<Wait> waits_kept(const Trial& trial) {
    std::vector<std::size_t> place(trial.rules.ways.size());  // From 1; zero for a cut that is in no removal.
    std::size_t count = 0;
    for (const Leg& leg : trial.legs) {
        for (const Removal& removal : leg.unwinding.removals) {
            ++count;
            for (const std::size_t pass : removal.passes)
                if (place[leg.cuts[pass]] == 0) place[leg.cuts[pass]] = count;
        }
    }
    std::vector<Wait> waits = trial.rules.waits;
    std::erase_if(waits, [&](const Wait& wait) {
        return place[wait.earlier] == 0 || place[wait.earlier] >= place[wait.later];
    });
    return waits;
}

}  // namespace unmill::planning
