#include "cli/output/changes/words.h"

#include <fmt/format.h>

#include <map>

#include "brep/overloaded.h"
#include "cli/output/callouts.h"
#include "cli/output/geometry.h"
#include "cli/output/plans.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

using namespace comparison;
using Words = std::vector<std::string>;

constexpr std::size_t most_ids = 3;
constexpr int usual_decimals = 3, most_decimals = 7;

std::string joined(Words words, std::string_view separator = ", ") {
    std::erase(words, "");
    return fmt::format("{}", fmt::join(words, separator));
}

std::string from_to(const std::string& before, const std::string& after) {
    return before == after ? before : before + " → " + after;
}

std::string value_text(const std::optional<Value>& value, int decimals = usual_decimals) {
    if (!value) return "none";
    return std::visit(Overloaded{[&](double size) { return decimal(size, decimals); },
                                 [](int count) { return std::to_string(count); },
                                 [](bool truth) { return std::string(truth ? "yes" : "no"); },
                                 [](const std::string& word) { return word; }},
                      *value);
}

/// With as many decimals as show the difference.
std::string values_text(const ValueChange& change, int decimals = usual_decimals) {
    while (decimals < most_decimals &&
           value_text(change.before, decimals) == value_text(change.after, decimals))
        ++decimals;
    return from_to(value_text(change.before, decimals), value_text(change.after, decimals));
}

std::string shift_text(const Vec3& shift) {
    const int decimals = shift.norm() < 0.01 ? most_decimals - 1 : usual_decimals;
    return fmt::format("({}, {}, {})", decimal(shift.x(), decimals), decimal(shift.y(), decimals),
                       decimal(shift.z(), decimals));
}

std::string sizes_text(const Appearance& feature) {
    if (feature.recognised) return callout_of(*feature.recognised);
    Words words;
    for (const auto& [name, value] : feature.parameters)
        words.push_back(name == "class" ? value_text(value) : name + " " + value_text(value));
    return joined(words);
}

std::string words_for(const FeatureChange& feature) {
    if (feature.change == Change::kept) return "";
    if (!feature.before || !feature.after) return sizes_text(feature.latest());
    Words words;
    for (const ValueChange& change : feature.parameters)
        words.push_back(change.name + " " + values_text(change));
    if (!feature.displacement.isZero())
        words.push_back((words.empty() ? "by " : "moved by ") + shift_text(feature.displacement));
    if (feature.turn > 0) words.push_back(fmt::format("turned {}°", decimal(feature.turn)));
    if (words.empty())
        return fmt::format("the same sizes, but {} gone and {} new",
                           counted(feature.before->changed_faces.size(), "face"),
                           feature.after->changed_faces.size());
    return joined(words);
}

/// With the later model's id, where that is another.
std::string id_text(const FeatureChange& feature) {
    const std::string& own = feature.latest().model_id;
    return own.empty() || feature.id == own || feature.id.starts_with(own + '.')
               ? feature.id
               : fmt::format("{} ({})", feature.id, own);
}

void add_faces(ChangeRow& row, const FeatureChange& feature) {
    const auto add = [&](std::vector<FaceId>& faces, const Appearance& seen) {
        const std::vector<FaceId>& more =
            feature.change == Change::reshaped ? seen.changed_faces : seen.faces;
        faces.insert(faces.end(), more.begin(), more.end());
    };
    // A base that has grown would colour the whole part, so only the faces that have moved are given.
    const auto outer = [](Appearance seen) {
        if (!seen.recognised && !seen.own_id.empty()) seen.faces = seen.changed_faces;
        return seen;
    };
    if (feature.before) add(row.before, outer(*feature.before));
    if (feature.after) add(row.after, outer(*feature.after));
}

std::string members_text(const Words& gained, const Words& lost) {
    return joined({gained.empty() ? "" : "gains " + listed(gained, most_ids),
                   lost.empty() ? "" : "loses " + listed(lost, most_ids)});
}

std::string cut_text(const Operation& operation, const Plan& plan) {
    Words ids;
    for (const std::size_t feature : operation.features) ids.push_back(plan.recognition.features[feature].id);
    const bool is_stock = ids.empty() && operation.kind != OperationKind::residual;
    return joined({std::string(name_of(operation.kind)), is_stock ? "stock" : listed(ids, most_ids)}, " ");
}

std::string way_text(const Operation& operation, const Plan& plan) {
    const Setup& setup = plan.setups[operation.setup];
    return setup_text(setup) + (operation.direction && !setup.direction
                                    ? ", pointing " + direction_text(*operation.direction)
                                    : "");
}

std::string words_for(const OperationChange& change, const PlanChanges& plans) {
    const Plan& plan = change.after ? plans.after : plans.before;
    const Operation& latest = plan.operations[change.after ? *change.after : *change.before];
    if (!change.before || !change.after)
        return cut_text(latest, plan) + ": " +
               (latest.tool ? joined({latest.tool->name, minutes_text(latest.minutes.value_or(0)) + " min"})
                            : "no tool");
    Words words{members_text(change.gained, change.lost)};
    if (change.is_redirected)
        words.push_back(
            from_to(way_text(plans.before.operations[*change.before], plans.before), way_text(latest, plan)));
    for (const ValueChange& value : change.values)
        words.push_back(value.name == "removed_volume" ? values_text(value, 0) + " mm³"
                        : value.name == "minutes"      ? values_text(value, 2) + " min"
                        : value.name == "reach"        ? "reach " + values_text(value)
                                                       : values_text(value));
    return cut_text(latest, plan) + ": " + joined(words);
}

/// "op 3", or "op 3 → 4".
template <class Numbered>
std::string number_text(std::string_view noun, const Numbered& change) {
    const auto number = [](std::size_t index) { return std::to_string(index + 1); };
    return fmt::format("{} {}", noun,
                       from_to(number(change.before ? *change.before : *change.after),
                               number(change.after ? *change.after : *change.before)));
}

std::string stock_text(const Plan& plan) {
    return plan.stock.regular ? callout_of(*plan.stock.regular) : "given";
}

}  // namespace

ChangeRows feature_rows(const ViewChanges& view) {
    std::map<std::tuple<Change, std::string, std::string>, std::size_t> places;
    ChangeRows rows;
    std::vector<Words> ids;
    for (const FeatureChange& feature : view.features) {
        const std::string words =
            joined({feature.is_reread ? "the same faces, read differently" : "", words_for(feature)}, ": ");
        const std::string type = feature.change == Change::kept ? "" : feature.latest().type;
        const auto [place, is_new] = places.emplace(std::tuple(feature.change, type, words), rows.size());
        if (is_new) {
            rows.push_back({feature.change, "", words, 0});
            ids.emplace_back();
        }
        ChangeRow& row = rows[place->second];
        ids[place->second].push_back(id_text(feature));
        add_faces(row, feature);
        const bool is_alone =
            ++row.count == 1 && (!feature.before || !feature.after) && feature.latest().recognised;
        row.words = is_alone ? joined({words, "at " + point_text(feature.latest().frame.origin)}) : words;
    }
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i].subject = listed(ids[i], most_ids);
    std::ranges::stable_sort(rows, {}, [](const ChangeRow& row) {
        constexpr std::array order{Change::retyped,  Change::resized, Change::moved,
                                   Change::reshaped, Change::removed, Change::added};
        return std::ranges::find(order, row.change) - order.begin();
    });
    return rows;
}

ChangeRows pattern_rows(const SolidChanges& changes) {
    std::map<std::string, const FeatureChange*> features;
    for (const ViewChanges& view : changes.views)
        for (const FeatureChange& feature : view.features) features[feature.id] = &feature;
    ChangeRows rows;
    for (const PatternChange& pattern : changes.patterns) {
        if (pattern.change == Change::kept) continue;
        const std::string steps = from_to(callout_of(pattern.before ? *pattern.before : *pattern.after),
                                          callout_of(pattern.after ? *pattern.after : *pattern.before));
        rows.push_back({pattern.change, listed(pattern.members, most_ids),
                        joined({steps, members_text(pattern.gained, pattern.lost)}, "; ")});
        for (const Words* ids : {&pattern.members, &pattern.lost})
            for (const std::string& id : *ids) add_faces(rows.back(), *features.at(id));
    }
    return rows;
}

ChangeRows face_rows(const SolidChanges& changes) {
    if (!changes.before || !changes.after) return {};
    const auto text = [](std::string_view when, const Subject& subject) {
        return subject.other_faces.empty()
                   ? ""
                   : fmt::format("{} {}", when, faces_text(*subject.solid, subject.other_faces));
    };
    const std::string words = joined({text("before", *changes.before), text("after", *changes.after)}, "; ");
    if (words.empty()) return {};
    return {{Change::changed, "faces", words, 1, changes.before->other_faces, changes.after->other_faces}};
}

ChangeRows plan_rows(const SolidChanges& changes) {
    if (!changes.plan) return {};
    const PlanChanges& plans = *changes.plan;
    ChangeRows rows{
        {Change::changed, "stock", from_to(stock_text(plans.before), stock_text(plans.after))},
        {Change::changed, "machine",
         from_to(std::string(name_of(plans.before.machine)), std::string(name_of(plans.after.machine)))}};
    if (stock_text(plans.before) == stock_text(plans.after)) rows[0].change = Change::kept;
    if (plans.before.machine == plans.after.machine) rows[1].change = Change::kept;
    for (const SetupChange& setup : plans.setups)
        rows.push_back({setup.change, number_text("setup", setup),
                        setup_text(setup.after ? plans.after.setups[*setup.after]
                                               : plans.before.setups[*setup.before])});
    for (const ToolChange& tool : plans.tools) rows.push_back({tool.change, "tool", tool.name});
    for (const OperationChange& operation : plans.operations) {
        rows.push_back({operation.change, number_text("op", operation), words_for(operation, plans)});
        if (operation.before) rows.back().before = plans.before.operations[*operation.before].faces;
        if (operation.after) rows.back().after = plans.after.operations[*operation.after].faces;
    }
    std::erase_if(rows, [](const ChangeRow& row) { return row.change == Change::kept; });
    return rows;
}

std::string tally_of(const ChangeRows& rows) {
    Words words;
    for (std::size_t i = 0, count = 0; i < rows.size(); ++i) {
        count += rows[i].count;
        if (i + 1 == rows.size() || rows[i + 1].change != rows[i].change)
            words.push_back(fmt::format("{} {}", std::exchange(count, 0), name_of(rows[i].change)));
    }
    return joined(words);
}

std::string totals_text(const PlanChanges& plans) {
    const auto count = [](std::size_t before, std::size_t after, std::string_view noun) {
        return before == after ? counted(after, noun) : fmt::format("{} → {}", before, counted(after, noun));
    };
    const Plan &old = plans.before, &now = plans.after;
    const std::string gain = decimal(now.minutes - old.minutes, 2);
    const std::size_t was_untimed = untimed_count(old), is_untimed = untimed_count(now);
    return joined(
        {count(old.setups.size(), now.setups.size(), "setup"),
         count(old.operations.size(), now.operations.size(), "operation"),
         count(old.tool_changes, now.tool_changes, "tool change"),
         from_to(decimal(old.minutes, 2), decimal(now.minutes, 2)) + " min of cutting" +
             (gain == "0" ? "" : fmt::format(" ({}{})", now.minutes > old.minutes ? "+" : "", gain)),
         was_untimed + is_untimed == 0
             ? ""
             : "besides " + count(was_untimed, is_untimed, "operation") + " with no tool"});
}

std::string motion_text(const Transform& motion) {
    const Eigen::AngleAxisd turn = turn_of(motion);
    const std::string shift = point_text(motion.translation());
    if (turn.angle() == 0) return "shifted by " + shift_text(motion.translation());
    return fmt::format("turned {}° about {}{}", decimal(to_degrees(turn.angle())),
                       direction_text(turn.axis()),
                       shift == point_text(Vec3::Zero()) ? "" : ", then shifted by " + shift);
}

std::string verdict_on(const SolidChanges& changes) {
    if (!changes.before) return fmt::format("Added, with a volume of {} mm³", amount(changes.after->volume));
    if (!changes.after)
        return fmt::format("Removed, with a volume of {} mm³", amount(changes.before->volume));
    if (changes.same_shape) return fmt::format("The same shape, within {:.2g} mm", changes.tolerance);
    const double gain = changes.after->volume - changes.before->volume;
    const bool is_as_large =
        std::abs(gain) <= Tolerance::finest * Tolerance::angle * std::abs(changes.after->volume);
    return fmt::format("The shape differs: {} mm³{}",
                       from_to(amount(changes.before->volume), amount(changes.after->volume)),
                       is_as_large ? "" : fmt::format(" ({}{})", gain > 0 ? "+" : "", amount(gain)));
}

std::vector<std::string> notes_of(const Comparison& comparison) {
    Words notes;
    for (const ComparedFile* file : {&comparison.before, &comparison.after})
        for (const std::string& note : file->notes) notes.push_back(file->title + ": " + note);
    return notes;
}

std::size_t untimed_count(const Plan& plan) {
    return std::ranges::count_if(plan.operations,
                                 [](const Operation& operation) { return !operation.minutes; });
}

Eigen::AngleAxisd turn_of(const Transform& motion) {
    const Eigen::AngleAxisd turn(motion.linear());
    return turn.angle() > std::sqrt(Tolerance::roundoff) ? turn : Eigen::AngleAxisd(0, Vec3::UnitZ());
}

}  // namespace unmill::cli
