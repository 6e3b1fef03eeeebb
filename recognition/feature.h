#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

enum class FeatureType : std::uint8_t {
    hole,
    pocket,
    slot,
    step,
    groove,
    turned,
    chamfer,
    fillet,
    face,
    profile,
    thread,
    marking,
    freeform,
    boss,
    rib,
};

enum class Profile : std::uint8_t {
    rectangle,
    obround,
    triangle,
    hexagon,
    vee,
    round,
    tee,
    dovetail,
    general
};
enum class Bottom : std::uint8_t { flat, conical, spherical };
enum class SegmentKind : std::uint8_t { cylinder, cone, round };

/// One stretch of a hole. A cone or a round runs from `diameter` to `end_diameter`.
struct Segment {
    SegmentKind kind = SegmentKind::cylinder;
    double diameter = 0, end_diameter = 0, length = 0;
};

/// A feature's sizes, in millimetres and degrees. Those that do not apply are empty. docs/features.md
/// says what each means.
struct Parameters {
    std::optional<Profile> profile;
    std::optional<double> diameter, length, width, depth, height, size, radius, angle;
    std::optional<bool> through, convex;
    std::optional<Bottom> bottom;
    std::optional<double> tip_angle, counterbore_diameter, counterbore_depth, countersink_diameter,
        countersink_angle, corner_radius, floor_radius;
    std::optional<int> open_ends, islands;
    std::vector<Segment> segments;  ///< From the entry down.
};

using ParameterValue = std::variant<double, int, bool, std::string_view>;

/// Calls `visit` with the name and value of each single-valued parameter that applies, in a fixed order.
void for_each_parameter(const Parameters& parameters,
                        const std::function<void(std::string_view, const ParameterValue&)>& visit);

/// One thing that a planner would machine as one.
struct Feature {
    std::string id;  ///< Such as "hole-3".
    FeatureType type = FeatureType::freeform;
    std::vector<FaceId> faces;  ///< In ascending order. Two features may share a face.
    Parameters parameters;
    /// The origin is at the middle of the opening, z points out of the material, and x runs along the length.
    Frame frame;
    /// Unit vectors along which a tool can point to cut all of it, the natural one first. Empty where it is
    /// turned, and where no tool can reach it.
    std::vector<Vec3> access;
    bool turned = false;    ///< It is cut on a lathe, about the stock's axis.
    bool undercut = false;  ///< The tool must cut sideways, under material.
    double volume = 0;      ///< Of the whole feature, as if no other crossed it.
};

std::string_view name_of(FeatureType type);
std::string_view name_of(Profile profile);
std::string_view name_of(Bottom bottom);
std::string_view name_of(SegmentKind kind);

}  // namespace unmill
