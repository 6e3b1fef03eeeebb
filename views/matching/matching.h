#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "recognition/recognize.h"
#include "views/design/model.h"

// Finds a shop's own classes, or a template solid, in a plain solid. Lengths are millimetres and angles
// degrees. Solids must be valid and normalised, as the reader leaves them.

namespace unmill {

/// A shape that has been placed against the part, and agrees with it.
struct Occurrence {
    std::string id, class_name;
    std::vector<std::pair<std::string, double>> parameters;  ///< A template has only `scale`.
    std::vector<std::string> undetermined;  ///< The parameters that leave no trace in the part.
    Vec3 origin = Vec3::Zero();
    std::array<Vec3, 3> axes;  ///< Left-handed where a template is mirrored.
    std::vector<FaceId> faces;
    /// The same faces, by the names that they have in the class.
    std::vector<std::pair<std::string, std::vector<FaceId>>> named_faces;
    std::vector<FaceId> intruders;    ///< The faces of other cuts, inside the material that it adds.
    std::vector<std::string> within;  ///< The larger occurrences that have all its faces.

    bool is_mirrored() const { return axes[0].cross(axes[1]).dot(axes[2]) < 0; }
};

struct Findings {
    /// A class that could not be sought, or not everywhere.
    struct Gap {
        std::string class_name, cause;
    };

    std::vector<Occurrence> occurrences;
    std::vector<Gap> gaps;
};

/// The classes that some files define or import, without the standard ones. Threads may share it.
class ClassLibrary {
public:
    /// Throws Refusal, with the file and line.
    explicit ClassLibrary(const std::vector<std::filesystem::path>& files);

    Findings find_in(const Solid& part) const;

private:
    struct Storage;
    std::shared_ptr<const Storage> storage_;
};

/// How a template may differ from its occurrences, besides by a translation.
struct Transforms {
    bool turn = true, mirror = false, scale = false;
};

struct Template {
    Solid solid;
    bool is_additive = false;
    Transforms transforms = {};
    std::string name = "template";
};

Findings find_template(const Solid& part, const Template& sought);

/// The operations that make each occurrence in a model's solid from a file a feature of its own, as
/// `split_off` does. Their ids are the template's name with `_1`, `_2` and so on. Throws Refusal if there is
/// none.
std::vector<design::Operation> split_template(const design::Model& model, const std::string& id,
                                              const Template& sought);

/// The indices of the ordinary features that have any of these faces.
std::vector<std::size_t> features_on(const Recognition& recognition, const std::vector<FaceId>& faces);

}  // namespace unmill
