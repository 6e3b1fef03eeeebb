#include "views/manufacturing/operations.h"

#include <fmt/core.h>

#include <map>

#include "recognition/part/grouping.h"

namespace unmill::planning {
namespace {

constexpr double cubic_millimetres_in_a_centimetre = 1000;

class Writer {
public:
    Writer(const Brief& brief, const Job& job, Plan& plan)
        : brief_(brief),
          job_(job),
          plan_(plan),
          first_of_cut_(job.cuts.size()),
          last_of_feature_(brief.recognition.features.size()) {}

    std::vector<std::optional<std::size_t>> write(Trial trial) {
        const std::vector<Wait> waits = waits_kept(trial);
        auto proof = std::make_shared<Proof>();
        std::span<const Placing> placings = trial.placings;
        for (Leg& leg : trial.legs) {
            std::vector<Proof::Share> shares = add_leg(leg, placings);
            placings = placings.subspan(leg.unwinding.removals.size());
            const Solid& goal =
                leg.is_squaring && brief_.blank.squared ? *brief_.blank.squared : brief_.part.solid();
            const Solid& stock =
                !leg.is_squaring && brief_.blank.squared ? *brief_.blank.squared : brief_.blank.stock.solid;
            proof->stretches.push_back({goal, stock, std::move(leg.unwinding), std::move(shares)});
        }
        plan_.volume = trial.part_volume;
        plan_.proof = std::move(proof);
        plan_.tool_changes = cost_of(trial.placings).second;
        add_precedences(waits);
        finish();
        return std::move(first_of_cut_);
    }

private:
    std::size_t current() const { return plan_.operations.size() - 1; }

    /// `placings` start with the leg's own.
    std::vector<Proof::Share> add_leg(const Leg& leg, std::span<const Placing> placings) {
        const std::size_t first = plan_.operations.size();
        std::vector<Proof::Share> shares;
        if (leg.unwinding.has_residual) {
            if (!placings.empty()) hold(placings.front().way.hold);
            add_residual(leg);
            shares.push_back({current(), 0, 0});
        } else {
            for (const Leftover& leftover : job_.leftovers)
                if (is_squaring(leftover.cut) == leg.is_squaring)
                    note(leftover.cut, leftover.cause + "; its material is counted with the cuts beside it");
        }
        const std::vector<Removal>& removals = leg.unwinding.removals;
        for (std::size_t i = 0; i < removals.size(); ++i) {
            if (i == 0 || removals[i].undercut != removals[i - 1].undercut ||
                !are_alike(placings[i - 1], placings[i])) {
                begin_operation(placings[i], removals[i]);
                shares.push_back({current(), i, i});
            }
            ++shares.back().end;
            Operation& operation = plan_.operations.back();
            operation.removed_volume += removals[i].volume;
            operation.reach = std::max(operation.reach, placings[i].way.tooling.need.reach);
            for (const std::size_t pass : removals[i].passes) {
                enter(job_.cuts[leg.cuts[pass]]);
                if (!first_of_cut_[leg.cuts[pass]]) first_of_cut_[leg.cuts[pass]] = current();
            }
        }
        if (first > 0 && first <= current())
            plan_.precedences.push_back(
                {PrecedenceKind::stock, first - 1, first, "the stock is cut to size before any feature"});
        if (leg.unwinding.has_residual && first < current())
            plan_.precedences.push_back({PrecedenceKind::stock, first, first + 1,
                                         "the cuts were proved with the residual out of their way"});
        return shares;
    }

    bool are_alike(const Placing& first, const Placing& second) const {
        const Cut &one = job_.cuts[first.cut], &other = job_.cuts[second.cut];
        return one.type == other.type && one.feature.has_value() == other.feature.has_value() &&
               first.way.tooling.need.kind == second.way.tooling.need.kind &&
               Tolerance::same_direction(first.way.hold, second.way.hold) &&
               is_same_direction(first.way.direction, second.way.direction) &&
               has_same_tool(first.way.tooling, second.way.tooling);
    }

    void hold(const Vec3& way) {
        if (is_same_direction(std::exchange(hold_, way), way)) return;
        Setup& setup = plan_.setups.emplace_back();
        if (brief_.machine == Machine::mill) {
            setup.direction = way;
        } else {
            setup.free_end = -way;
        }
    }

    void begin_operation(const Placing& placing, const Removal& removal) {
        const Way& way = placing.way;
        hold(way.hold);
        Operation& operation = plan_.operations.emplace_back();
        operation.kind = way.tooling.need.kind;
        operation.setup = plan_.setups.size() - 1;
        operation.direction = removal.direction;
        operation.undercut = removal.undercut;
        if (const Cut& cut = job_.cuts[placing.cut]; cut.type == FeatureType::hole)
            operation.diameter = cut.diameter;
        if (way.tooling.tool) {
            operation.tool = brief_.rack[*way.tooling.tool];
        } else {
            operation.missing_tool = words_for(way.tooling.need);
        }
    }

    void add_residual(const Leg& leg) {
        if (!hold_) hold(-brief_.blank.spindle.direction);
        Operation& residual = plan_.operations.emplace_back();
        residual.setup = plan_.setups.size() - 1;
        residual.removed_volume = leg.unwinding.residual_volume;
        if (!leg.is_squaring) residual.faces = brief_.recognition.unexplained;
        const auto leave = [&](const Cut& cut, const std::string& cause) {
            enter(cut);
            note(cut, cause);
        };
        for (const Leftover& leftover : job_.leftovers)
            if (is_squaring(leftover.cut) == leg.is_squaring) leave(leftover.cut, leftover.cause);
        for (std::size_t i = 0; i < leg.unwinding.residual_passes.size(); ++i) {
            const std::string& cause = leg.unwinding.residual_causes[i];
            leave(job_.cuts[leg.cuts[leg.unwinding.residual_passes[i]]],
                  "its cut could not be proved" + (cause.empty() ? "" : ": " + cause));
        }
    }

    void note(const Cut& cut, const std::string& cause) {
        const bool is_step = cut.portion == Portion::wider_bore || cut.portion == Portion::rim;
        plan_.unreached.push_back(
            {cut.feature, is_step ? words_for(brief_.recognition, cut) + ": " + cause : cause});
    }

    bool is_squaring(const Cut& cut) const { return brief_.blank.squared && !cut.feature; }

    void enter(const Cut& cut) {
        Operation& operation = plan_.operations.back();
        if (operation.diameter && std::abs(*operation.diameter - cut.diameter) > size_slack)
            operation.diameter.reset();
        if (!is_squaring(cut)) append(operation.faces, cut.faces);
        if (cut.feature && std::exchange(last_of_feature_[*cut.feature], current()) != current())
            operation.features.push_back(*cut.feature);
    }

    /// One for each pair of operations and kind of reason.
    void add_precedences(const std::vector<Wait>& waits) {
        std::map<std::tuple<std::size_t, std::size_t, PrecedenceKind>, std::vector<const Wait*>> groups;
        for (const Wait& wait : waits)
            groups[{first_of_cut_[wait.later].value_or(0), first_of_cut_[wait.earlier].value_or(0),
                    wait.kind}]
                .push_back(&wait);
        for (const auto& [key, group] : groups) {
            std::string reason = reason_for(*group.front(), brief_.recognition, job_.cuts);
            if (group.size() > 1) reason += fmt::format(", and likewise {} more", group.size() - 1);
            plan_.precedences.push_back(
                {std::get<2>(key), std::get<1>(key), std::get<0>(key), std::move(reason)});
        }
    }

    void finish() {
        for (Operation& operation : plan_.operations) {
            std::ranges::sort(operation.faces);
            operation.faces.erase(std::unique(operation.faces.begin(), operation.faces.end()),
                                  operation.faces.end());
            if (!operation.tool || operation.tool->rate <= 0) continue;
            operation.minutes =
                operation.removed_volume / cubic_millimetres_in_a_centimetre / operation.tool->rate;
            plan_.minutes += *operation.minutes;
        }
        std::vector<bool> is_unreached(last_of_feature_.size());
        for (const Unreached& unreached : plan_.unreached)
            if (unreached.feature) is_unreached[*unreached.feature] = true;
        for (std::size_t feature = 0; feature < last_of_feature_.size(); ++feature)
            if (!last_of_feature_[feature] && !is_unreached[feature]) plan_.in_stock.push_back(feature);
    }

    const Brief& brief_;
    const Job& job_;
    Plan& plan_;
    std::optional<Vec3> hold_;
    std::vector<std::optional<std::size_t>> first_of_cut_, last_of_feature_;  ///< Operations.
};

}  // namespace

std::vector<std::optional<std::size_t>> add_operations(const Brief& brief, const Job& job, Trial trial,
                                                       Plan& plan) {
    return Writer(brief, job, plan).write(std::move(trial));
}

}  // namespace unmill::planning
