#include "cli/output/text.h"

#include <fmt/core.h>

#include "cli/output/changes/changes.h"
#include "cli/output/changes/words.h"
#include "cli/output/escape.h"

namespace unmill::cli {
namespace {

using namespace comparison;

/// Of one table. The JSON and the page have all.
constexpr std::size_t most_rows = 40;

void add_rows(TextTable& table, const std::string& title, ChangeRows rows) {
    std::erase_if(rows, [](const ChangeRow& row) { return row.change == Change::kept; });
    table.add_title(title);
    for (std::size_t i = 0; i < std::min(rows.size(), most_rows); ++i)
        table.add_row(
            {std::string(name_of(rows[i].change)), printable(rows[i].subject), printable(rows[i].words)});
    if (rows.size() > most_rows) table.add_row({"", fmt::format("and {} more", rows.size() - most_rows)});
}

std::string tables_of(const SolidChanges& changes) {
    TextTable table({{""}, {""}, {""}});
    for (const ViewChanges& view : changes.views) {
        const ChangeRows rows = feature_rows(view);
        add_rows(table, fmt::format("In the {} view: {}", view.name, tally_of(rows)), rows);
    }
    if (const ChangeRows rows = pattern_rows(changes); !rows.empty()) add_rows(table, "Patterns", rows);
    if (const ChangeRows rows = face_rows(changes); !rows.empty())
        add_rows(table, "Not accounted for by any feature", rows);
    TextTable plan({{""}, {""}, {""}});
    if (changes.plan) add_rows(plan, "Plan: " + totals_text(*changes.plan), plan_rows(changes));
    return table.text() + plan.text();
}

std::string motion_of(const SolidChanges& changes) {
    return changes.motion ? motion_text(*changes.motion) : "";
}

/// That of all the solids that both files have, if they have one.
std::string common_motion(const Diff& diff) {
    std::optional<std::string> common;
    for (const SolidChanges& changes : diff.solids) {
        if (!changes.before || !changes.after) continue;
        if (common && *common != motion_of(changes)) return "";
        common = motion_of(changes);
    }
    return common.value_or("");
}

std::string title_of(const Comparison& comparison, const SolidChanges& changes) {
    const Subject& subject = changes.before ? *changes.before : *changes.after;
    const SolidName& named = (changes.before ? comparison.before : comparison.after).solids[subject.body];
    return fmt::format("Solid #{}{}{}", named.entity,
                       named.name.empty() ? "" : ", \"" + printable(named.name) + '"',
                       changes.count > 1 ? fmt::format(", {} copies", changes.count) : "");
}

}  // namespace

std::string comparison_text(const Comparison& comparison) {
    const std::vector<SolidChanges>& solids = comparison.diff.solids;
    const std::string common = common_motion(comparison.diff);
    std::string text, others;
    for (const std::string& note : notes_of(comparison)) text += fmt::format("  Note: {}\n", printable(note));
    if (!common.empty()) text += fmt::format("  In another pose: {}\n", common);
    std::size_t same_count = 0;
    for (const SolidChanges& changes : solids) {
        const bool has_moved = common.empty() && changes.motion;
        const bool is_same = changes.change == Change::kept || changes.change == Change::moved;
        if (solids.size() > 1 && is_same && !has_moved) {
            same_count += changes.count;
            continue;
        }
        if (solids.size() > 1) others += fmt::format("\n{}\n", title_of(comparison, changes));
        if (has_moved) others += fmt::format("  In another pose: {}\n", motion_of(changes));
        others += fmt::format("  {}{}\n", is_same ? "No changes. " : "", verdict_on(changes));
        if (changes.change == Change::changed) others += tables_of(changes);
    }
    if (same_count > 0) text += fmt::format("  No changes to {}\n", counted(same_count, "solid"));
    return text + others;
}

}  // namespace unmill::cli
