#include "views/manufacturing/likeness.h"

#include <fmt/core.h>

#include <numeric>

namespace unmill {
namespace {

/// Things that match have keys within `reach` of each other, so only those few need comparing.
template <class Item, class Matches>
std::size_t find_or_add(std::vector<Item>& items, std::multimap<double, std::size_t>& by_key,
                        const Item& item, double key, double reach, Matches matches) {
    for (auto at = by_key.lower_bound(key - reach); at != by_key.end() && at->first <= key + reach; ++at)
        if (matches(items[at->second])) return at->second;
    by_key.emplace(key, items.size());
    items.push_back(item);
    return items.size() - 1;
}

}  // namespace

std::size_t DirectionNumbers::number_of(const Vec3& direction) {
    const Vec3 skew = Vec3(1, std::numbers::sqrt2, std::numbers::e).normalized();
    return find_or_add(directions_, by_key_, direction, direction.dot(skew), Tolerance::angle,
                       [&](const Vec3& known) { return Tolerance::same_direction(known, direction); });
}

std::size_t FeatureNumbers::number_of(const Feature& feature) {
    Description description{fmt::format("{} {}", name_of(feature.type), feature.undercut), {}};
    for_each_parameter(feature.parameters, [&](std::string_view name, const ParameterValue& value) {
        description.words += fmt::format(" {}", name);
        if (const auto* size = std::get_if<double>(&value)) {
            description.sizes.push_back(*size);
        } else {
            description.words += std::visit([](auto word) { return fmt::format("={}", word); }, value);
        }
    });
    for (const Segment& segment : feature.parameters.segments) {
        description.words += fmt::format(" {}", name_of(segment.kind));
        description.sizes.insert(description.sizes.end(),
                                 {segment.diameter, segment.end_diameter, segment.length});
    }
    const std::vector<double>& sizes = description.sizes;
    const auto matches = [&](const Description& known) {
        return known.words == description.words &&
               std::ranges::equal(known.sizes, sizes,
                                  [&](double a, double b) { return tolerance_.same(a, b); });
    };
    return find_or_add(descriptions_, by_key_, description, std::accumulate(sizes.begin(), sizes.end(), 0.0),
                       static_cast<double>(sizes.size()) * tolerance_.length(), matches);
}

}  // namespace unmill
