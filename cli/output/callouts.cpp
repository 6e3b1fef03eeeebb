#include "cli/output/callouts.h"

#include <fmt/core.h>

#include "cli/output/geometry.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

constexpr std::size_t most_listed = 3;

/// Joins the words for those sizes that a feature has.
class Phrase {
public:
    explicit Phrase(std::string_view separator) : separator_(separator) {}

    Phrase& add(std::string_view words) {
        if (!text_.empty() && !words.empty()) text_ += separator_;
        text_ += words;
        return *this;
    }
    Phrase& add(fmt::format_string<std::string> form, const std::optional<double>& size) {
        return size ? add(fmt::format(form, decimal(*size))) : *this;
    }
    const std::string& text() const { return text_; }

private:
    std::string_view separator_;
    std::string text_;
};

std::string main_sizes(const Feature& feature) {
    const Parameters& sizes = feature.parameters;
    // A slot's width may be more than its length, and it is the one that chooses the cutter.
    const bool has_outline = sizes.length && sizes.width && feature.type != FeatureType::slot;
    const bool through = sizes.through.value_or(false);
    Phrase phrase(" x ");
    phrase.add("Ø{}", sizes.diameter).add("R{}", sizes.radius).add("{}", sizes.size).add("{}°", sizes.angle);
    if (has_outline) {
        phrase.add("{}", sizes.length).add("{}", sizes.width);
    } else {
        phrase.add("{} wide", sizes.width).add("{} long", sizes.length);
    }
    phrase.add("{} high", sizes.height);
    if (!through) phrase.add("{} deep", sizes.depth);
    return Phrase(" ").add(phrase.text()).add(through ? "through" : "").text();
}

void add_hole_details(Phrase& phrase, const Parameters& sizes) {
    if (sizes.bottom == Bottom::flat) phrase.add("flat bottom");
    if (sizes.bottom == Bottom::spherical) phrase.add("ball end");
    phrase.add("{}° point", sizes.tip_angle);
    Phrase counterbore(" x "), countersink(" x ");
    counterbore.add("counterbore Ø{}", sizes.counterbore_diameter).add("{} deep", sizes.counterbore_depth);
    countersink.add("countersink Ø{}", sizes.countersink_diameter).add("{}°", sizes.countersink_angle);
    phrase.add(counterbore.text()).add(countersink.text());
}

void add_shape_details(Phrase& phrase, const Parameters& sizes) {
    if (sizes.profile && sizes.profile != Profile::rectangle)
        phrase.add(sizes.profile == Profile::general ? "shaped" : name_of(*sizes.profile));
    if (sizes.corner_radius > 0.0) phrase.add("R{} corners", sizes.corner_radius);
    if (sizes.floor_radius > 0.0) phrase.add("R{} at the floor", sizes.floor_radius);
    if (sizes.draft > 0.0) phrase.add("{}° draft", sizes.draft);
    phrase.add("pitch {}", sizes.pitch);
    if (sizes.open_sides > 0) phrase.add(counted(*sizes.open_sides, "open side"));
    if (sizes.islands > 0) phrase.add(counted(*sizes.islands, "island"));
    if (sizes.open_ends == 1) phrase.add("one end closed");
    if (sizes.convex && sizes.pitch) phrase.add(*sizes.convex ? "external" : "internal");
    if (sizes.convex && !sizes.pitch) phrase.add(*sizes.convex ? "convex" : "concave");
}

}  // namespace

std::string callout_of(const Feature& feature) {
    Phrase phrase(", ");
    phrase.add(main_sizes(feature));
    add_hole_details(phrase, feature.parameters);
    add_shape_details(phrase, feature.parameters);
    if (feature.second_access) phrase.add("from both ends");
    if (feature.undercut) phrase.add("undercut");
    return phrase.text();
}

std::string callout_of(const Recognition& recognition, const std::vector<std::size_t>& features) {
    std::vector<std::string> kinds;
    std::vector<std::size_t> counts;
    for (const std::size_t index : features) {
        const std::string callout = callout_of(recognition.features.at(index));
        if (callout.empty()) continue;
        const auto kind = static_cast<std::size_t>(std::ranges::find(kinds, callout) - kinds.begin());
        if (kind == kinds.size()) {
            kinds.push_back(callout);
            counts.push_back(0);
        }
        ++counts[kind];
    }
    Phrase phrase("; ");
    for (std::size_t i = 0; i < kinds.size(); ++i) {
        // "2 x 40 x 20" would read as three sizes.
        const bool starts_with_number = kinds[i][0] >= '0' && kinds[i][0] <= '9';
        if (counts[i] == 1) {
            phrase.add(kinds[i]);
        } else if (starts_with_number) {
            phrase.add(fmt::format("{} x ({})", counts[i], kinds[i]));
        } else {
            phrase.add(fmt::format("{} x {}", counts[i], kinds[i]));
        }
    }
    return phrase.text();
}

std::string callout_of(const Stock& stock) {
    if (stock.shape == StockShape::cylinder)
        return fmt::format("bar Ø{} x {} mm", decimal(stock.size.x()), decimal(stock.size.z()));
    return fmt::format("block {} mm", size_text(stock.size));
}

std::string callout_of(const Pattern& pattern) {
    Phrase counts(" x "), pitch(" x ");
    for (const int count : pattern.counts) counts.add(std::to_string(count));
    for (const double step : pattern.pitch) pitch.add(decimal(step));
    const std::size_t members = pattern.members.size();
    switch (pattern.type) {
        case PatternType::linear: return fmt::format("{} in a row, pitch {}", members, pitch.text());
        case PatternType::grid: return fmt::format("{} grid, pitch {}", counts.text(), pitch.text());
        case PatternType::circular:
            return fmt::format("{} on a Ø{} circle, {}° apart", members,
                               decimal(pattern.diameter.value_or(0)), pitch.text());
    }
    return {};
}

std::string ids_text(const Recognition& recognition, std::vector<std::size_t> features) {
    std::ranges::sort(features);
    std::vector<std::string> ids;
    ids.reserve(features.size());
    for (const std::size_t index : features) ids.push_back(recognition.features.at(index).id);
    const bool is_run = ids.size() > 2 && features.back() - features.front() + 1 == ids.size() &&
                        std::ranges::all_of(features, [&](std::size_t index) {
                            return recognition.features[index].type == recognition.features[features[0]].type;
                        });
    return is_run ? fmt::format("{} to {}", ids.front(), ids.back()) : listed(ids, most_listed);
}

}  // namespace unmill::cli
