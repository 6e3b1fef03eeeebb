#include "views/manufacturing/tools/needs.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace unmill::planning {

namespace {

bool wants_largest(const Need& need) { return need.least == 0 || need.most < unlimited; }

}  // namespace

ToolRack::ToolRack(const ToolList& list) : list_(&list), sorted_(list.tools.size()) {
    std::iota(sorted_.begin(), sorted_.end(), 0);
    std::ranges::stable_sort(sorted_, {}, [&](std::size_t index) {
        const Tool& tool = list.tools[index];
        return std::tuple(tool.type, size_of(index), tool.reach.value_or(unlimited));
    });
}

double ToolRack::size_of(std::size_t tool) const {
    return (*this)[tool].diameter.value_or((*this)[tool].width.value_or(0));
}

std::span<const std::size_t> ToolRack::of_size(ToolType type, double least, double most) const {
    const auto key = [&](std::size_t tool) { return std::pair((*this)[tool].type, size_of(tool)); };
    const auto first = std::ranges::lower_bound(sorted_, std::pair(type, least - size_slack), {}, key);
    return {first,
            std::ranges::upper_bound(first, sorted_.end(), std::pair(type, most + size_slack), {}, key)};
}

bool ToolRack::fits(std::size_t index, const Need& need) const {
    constexpr double angle_slack = 0.5;  // degrees
    const Tool& tool = (*this)[index];
    return tool.type == need.type && size_of(index) >= need.least - size_slack &&
           size_of(index) <= need.most + size_slack &&
           tool.reach.value_or(unlimited) >= need.reach - size_slack &&
           (!need.angle || std::abs(tool.angle.value_or(0) - *need.angle) <= angle_slack) &&
           tool.corner_radius.value_or(0) <= need.largest_corner + size_slack;
}

Tooling ToolRack::tooling_for(std::span<const Need> needs) const {
    for (const Need& need : needs) {
        std::optional<std::size_t> best;
        for (const std::size_t tool : of_size(need.type, need.least, need.most))
            if (fits(tool, need) && (!best || (wants_largest(need) && size_of(tool) > size_of(*best))))
                best = tool;
        if (best) return {need, best};
    }
    const auto is_in_range = [&](const Need& need) {
        return !of_size(need.type, need.least, unlimited).empty();
    };
    const auto likely = std::ranges::find_if(needs, is_in_range);
    return {likely != needs.end() ? *likely : needs.front(), {}};
}

void ToolRack::share(std::span<Tooling* const> cuts) const {
    std::vector<std::pair<std::size_t, Tooling*>> tooled;
    for (Tooling* cut : cuts)
        if (cut->tool) tooled.emplace_back(*cut->tool, cut);
    // The most demanding cuts choose first: the narrowest, and of those the deepest.
    std::ranges::stable_sort(tooled, {}, [&](const auto& entry) {
        const Need& need = entry.second->need;
        return std::pair((wants_largest(need) ? 1 : -1) * size_of(entry.first), -need.reach);
    });
    std::vector<std::size_t> loaded;
    for (const auto& entry : tooled) {
        const auto will_do = [&](std::size_t tool) {
            return fits(tool, entry.second->need) && 2 * size_of(tool) >= size_of(entry.first);
        };
        const auto found = std::find_if(loaded.rbegin(), loaded.rend(), will_do);
        entry.second->tool = found != loaded.rend() ? *found : loaded.emplace_back(entry.first);
    }
}

std::optional<double> ToolRack::nearest_size(ToolType type, double size) const {
    if (of_size(type, size, unlimited).empty()) return {};
    return size_of(std::ranges::min(of_size(type, 0, unlimited), {},
                                    [&](std::size_t tool) { return std::abs(size_of(tool) - size); }));
}

std::string words_for(const Need& need) {
    std::string words = unmill::words_for(need.type);
    const char* sign = need.type == ToolType::grooving_tool ? "width " : "Ø";
    if (need.angle) words = fmt::format("{:.4g}° {}", *need.angle, words);
    if (need.least == need.most) {
        words += fmt::format(" of {}{:.5g}", sign, need.least);
    } else {
        if (need.least > 0) words += fmt::format(" from {}{:.5g}", sign, need.least);
        if (need.most < unlimited) words += fmt::format(" up to {}{:.5g}", sign, need.most);
    }
    if (need.largest_corner < unlimited)
        words += fmt::format(" with corners up to R{:.4g}", need.largest_corner);
    return need.reach > 0 ? fmt::format("{} that reaches {:.4g}", words, need.reach) : words;
}

}  // namespace unmill::planning
