#include "tests/recognition/recognised.h"

#include <fmt/core.h>

#include <set>

#include "brep/overloaded.h"

namespace unmill {
namespace {

template <class Test>
const Feature& the_one(const Recognition& found, Test test) {
    REQUIRE(std::ranges::count_if(found.features, test) == 1);
    return *std::ranges::find_if(found.features, test);
}

}  // namespace

Recognised::Recognised(Solid part) : solid(std::move(part)), found(recognize(solid)) {
    std::set<FaceId> in_features;
    for (const Feature& feature : found.features)
        in_features.insert(feature.faces.begin(), feature.faces.end());
    std::vector<FaceId> listed(in_features.begin(), in_features.end());
    listed.insert(listed.end(), found.stock_faces.begin(), found.stock_faces.end());
    listed.insert(listed.end(), found.unexplained.begin(), found.unexplained.end());
    std::ranges::sort(listed);
    CHECK(listed == to_vector(solid.faces()));
}

std::string Recognised::census() const {
    std::map<FeatureType, int> counts;
    for (const Feature& feature : found.features) ++counts[feature.type];
    std::string text;
    for (const auto& entry : counts)
        text += fmt::format("{}{} {}", text.empty() ? "" : ", ", entry.second, name_of(entry.first));
    if (!found.unexplained.empty()) text += fmt::format(" and {} unexplained", found.unexplained.size());
    return text;
}

const Feature& Recognised::only(FeatureType type) const {
    return the_one(found, [&](const Feature& feature) { return feature.type == type; });
}

const Feature& Recognised::with(FeatureType type, std::optional<double> Parameters::*size,
                                double value) const {
    return the_one(found, [&](const Feature& feature) {
        return feature.type == type && (feature.parameters.*size).value_or(-1) == about(value);
    });
}

const Feature& Recognised::with(FeatureType type, Profile profile) const {
    return the_one(found, [&](const Feature& feature) {
        return feature.type == type && feature.parameters.profile == profile;
    });
}

std::string Recognised::summary(double scale) const {
    std::multiset<std::string> lines;
    for (const Feature& feature : found.features) {
        std::string line(name_of(feature.type));
        for_each_parameter(feature.parameters, [&](std::string_view name, const ParameterValue& value) {
            const double unit = name.ends_with("angle") || name == "draft" ? 1 : scale;
            line += std::visit(
                Overloaded{[&](double number) { return fmt::format(" {}={:.3f}", name, number / unit); },
                           [&](const auto& other) { return fmt::format(" {}={}", name, other); }},
                value);
        });
        lines.insert(line);
    }
    std::string text;
    for (const std::string& line : lines) text += line + '\n';
    return text;
}

bool is_reached_along(const Feature& feature, const Vec3& direction) {
    return std::ranges::any_of(feature.access,
                               [&](const Vec3& way) { return Tolerance::same_direction(way, direction); });
}

}  // namespace unmill
