#pragma once

#include <fmt/format.h>

#include "brep/shapes/sweep.h"
#include "tests/support/fixture.h"
#include "tests/views/design/models.h"
#include "views/comparison/diff.h"

// Parts to compare, and short forms of their differences.
namespace unmill::comparison::testing {

using design::at;
using design::model_with;

inline const DiffOptions features_only{std::nullopt, std::nullopt};
constexpr std::size_t design_view = 0, manufacturing_view = 1;

inline SolidChanges changes_of(const Version& before, const Version& after,
                               const DiffOptions& options = features_only) {
    Diff result = diff(before, after, options);
    REQUIRE(result.solids.size() == 1);
    return std::move(result.solids.front());
}

/// Such as `pocket resized, hole-3 added`.
inline std::string summary_of(const SolidChanges& changes, std::size_t view = manufacturing_view) {
    std::vector<std::string> words;
    for (const FeatureChange& feature : changes.views.at(view).features)
        if (feature.change != Change::kept)
            words.push_back(fmt::format("{} {}", feature.id, name_of(feature.change)));
    if (!changes.before->other_faces.empty() || !changes.after->other_faces.empty())
        words.emplace_back("other faces");
    return fmt::format("{}", fmt::join(words, ", "));
}

inline const FeatureChange& feature_of(const SolidChanges& changes, const std::string& id,
                                       std::size_t view = manufacturing_view) {
    const std::vector<FeatureChange>& features = changes.views.at(view).features;
    const auto found = std::ranges::find(features, id, &FeatureChange::id);
    REQUIRE(found != features.end());
    return *found;
}

inline std::size_t count_of(const SolidChanges& changes, Change change) {
    return std::ranges::count(changes.views.at(manufacturing_view).features, change, &FeatureChange::change);
}

inline void check_parameter(const FeatureChange& feature, const std::string& name, double before,
                            double after) {
    const auto found = std::ranges::find(feature.parameters, name, &ValueChange::name);
    REQUIRE(found != feature.parameters.end());
    CHECK(std::get<double>(found->before.value()) == doctest::Approx(before));
    CHECK(std::get<double>(found->after.value()) == doctest::Approx(after));
}

inline Solid solid_of(const design::Model& model) { return *model.product().solid; }
inline Solid part_with(const std::string& features) { return solid_of(model_with(features)); }

inline std::string hole(const std::string& id, double x, double y, double diameter, double depth = 10) {
    return fmt::format("{} = {{ class = 'blind_hole', top = 'base.top', {}, diameter = {}, depth = {} }}\n",
                       id, at(x, y), diameter, depth);
}

inline std::string pocket(const std::string& id, double x, double y, double radius, double length = 20,
                          double depth = 8) {
    return fmt::format(
        "{} = {{ class = 'pocket', top = 'base.top', left = {{ parallel = 'base.left', distance = {} }}, "
        "front = {{ parallel = 'base.front', distance = {} }}, length = {}, width = 14, depth = {}, "
        "corner_radius = {} }}\n",
        id, x, y, length, depth, radius);
}

/// Each hole is an x, a y and a radius.
inline Solid plate(const Vec2& size, const std::vector<Vec3>& holes, double thickness = 8) {
    Outline outline{Contour::rectangle({0, 0}, size)};
    for (const Vec3& bore : holes) outline.holes.push_back(Contour::circle(bore.head<2>(), bore.z()));
    return extrude(outline, thickness);
}

inline std::vector<Vec3> grid(int columns, int rows, const Vec2& first = {12, 13}, double radius = 2) {
    std::vector<Vec3> holes;
    for (int i = 0; i < columns * rows; ++i) {
        const int row = i / columns;
        holes.emplace_back(first.x() + 10 * (i % columns), first.y() + 10 * row, radius);
    }
    return holes;
}

inline Transform odd_motion() {
    return Eigen::Translation3d(31, -7, 12) * Eigen::AngleAxisd(0.9, Vec3(1, 2, 3).normalized());
}

}  // namespace unmill::comparison::testing
