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

/// One side of a pocket's outline, in the x and y of the feature's frame. The pocket is on its left.
struct Side {
    Vec2 start, end;
    double turn = 0;  ///< The angle of an arc in degrees, anticlockwise; zero for a straight side.
};

/// A feature's sizes, in millimetres and degrees. Those that do not apply are empty. docs/features.md
/// says what each means.
struct Parameters {
    std::optional<Profile> profile;
    std::optional<double> diameter, length, width, depth, height, size, radius, angle;
    std::optional<bool> through, convex;
    std::optional<Bottom> bottom;
    std::optional<double> tip_angle, counterbore_diameter, counterbore_depth, countersink_diameter,
        countersink_angle, corner_radius, floor_radius, draft, pitch;
    std::optional<int> open_ends, open_sides, islands;
    std::vector<Segment> segments;  ///< From the entry down.
    std::vector<Side> outline;      ///< The walls in order; there is a gap where a side is open.
};

using ParameterValue = std::variant<double, int, bool, std::string_view>;

/// Calls `visit` with the name and value of each single-valued parameter that applies, in a fixed order.
void for_each_parameter(const Parameters& parameters,
                        const std::function<void(std::string_view, const ParameterValue&)>& visit);

/// How the volume that a feature was cut with lies in the stock, whatever other features left of its faces.
struct Reach {
    Vec3 axis = Vec3::UnitZ();  ///< Along which it was swept, or about which it was revolved.
    std::vector<Vec3> exits;    ///< The directions in which it can slide out without meeting material.
    bool whole = false;         ///< Its walls, carried on to the stock's sides, enclose no material.
};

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
    /// A hole with steps at both ends needs a second tool, which points along this.
    std::optional<Vec3> second_access;
    std::optional<double> largest_cutter;  ///< The diameter of the widest tool that can finish it.
    /// Threads whose tap drill has this hole's diameter. A guess: the file does not say that it is tapped.
    std::vector<std::string> likely_threads;
    /// Other readings that are as good. Each is a list of features, without ids, in place of this one.
    std::vector<std::vector<Feature>> alternatives;
    Reach reach;
    /// Holes with the same `axis_group` are coaxial. Features with the same `cut_group` are the parts of one
    /// cut that open air divides, such as the bores of a clevis. Zero is no group.
    int axis_group = 0, cut_group = 0;
};

std::string_view name_of(FeatureType type);
std::string_view name_of(Profile profile);
std::string_view name_of(Bottom bottom);
std::string_view name_of(SegmentKind kind);

}  // namespace unmill
