#pragma once

#include <map>
#include <set>

#include "views/conversion/volumes/seeds.h"

namespace unmill::conversion {

/// Keys of a TOML table with their values as text, in the order in which they are written.
using Keys = std::vector<std::pair<std::string, std::string>>;

/// A point of a face of the part that a volume makes, with the part's normal.
struct Mark {
    FaceId face;
    Axis normal;
};

/// One feature of the model that is being written. Its geometry is in the source's coordinates.
struct Entry {
    struct Plane {
        std::string name;
        Axis normal;  ///< Out of the feature's shape.
        bool is_made = false;
    };

    explicit Entry(Volume given) : volume(std::move(given)) {}

    bool is_additive() const { return volume.is_additive; }
    const Plane* plane(std::string_view name) const;

    Volume volume;
    std::vector<Mark> marks;
    const Seed* seed = nullptr;
    std::size_t layer = 0;  ///< The base has 0. Each layer is of one nature, and prevails over those below.

    std::string id, type, class_name;
    std::string own_class;  ///< The text of a class that the model must define, without its name.
    Frame frame;
    bool is_round = false;
    std::vector<std::pair<std::string, double>> parameters;
    std::vector<Plane> planes;
    std::vector<std::string> attach;  ///< Planes that it would be attached by, the chief one first.
    /// A size that follows from two attachments, and those two.
    std::array<std::string, 3> reach;
    std::optional<double> mouth;  ///< The radius of the cylinder that it is cut into.

    Keys relations, pose, shape;
    std::size_t count = 1;  ///< With its instances.
    std::string derived;    ///< The parameter that its relations decide.
    std::set<std::string> parents, prevails_over, allow;
    std::map<std::string, std::string> boundary;
};

// Numbers as a model has them. One that is not round has all its digits, since faces that are tangent in the
// part would otherwise cross, by enough for another kernel to see.
std::string written(double number);
std::string written(const Vec3& vector);
std::string in_quotes(const std::string& text);

/// Each item of a profile: a corner, and the stroke that ends at it.
struct Corner {
    std::string x, y;
    double turn = 0;
    std::string name = {};
};

/// A number, or else an expression such as `"width / 2 - 1"`.
std::string plus(const std::string& term, double number);
std::vector<Corner> corners_of(const Circuit& circuit);
std::string written(const std::vector<Corner>& corners);
/// As a profile or a hole of one, which may be a circle.
std::string written(const Circuit& circuit);

}  // namespace unmill::conversion
