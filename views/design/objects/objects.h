#pragma once

#include <map>

#include "brep/topology/solid.h"
#include "views/design/model.h"

// Between solids and the features of a model. These throw Refusal, with the cause.

namespace unmill::design {

/// A solid with named faces, as a feature has one.
struct Object {
    Solid solid;
    bool is_additive = true;
    std::map<std::string, std::vector<FaceId>> names = {};
};

/// The operation that makes an object a feature, where it lies. The model then holds the solid in its own
/// text. Further operations of the same batch may place or repeat it.
Operation add_object(const std::string& id, const Object& object);

/// The solid of a feature, in the model's coordinates. That of a compound or a pattern is all its material,
/// or its voids if it adds none, and its faces have full names.
Object object_of(const Model& model, const std::string& id);

/// The volume that some faces of a valid, normalised solid enclose, when the faces round them are carried
/// on. It is additive if they are those of a protrusion. Its new faces are named `closure`.
Object object_from_faces(const Solid& solid, const std::vector<FaceId>& faces);
/// The same for the faces of a model's part that have these names, such as `slot.left`.
Object object_from_faces(const Model& model, const std::vector<std::string>& names);

/// For each new feature, by its id, the names of some faces.
using FaceGroups = std::map<std::string, std::vector<std::string>>;

/// The operations that divide a feature which is a solid from a file, and leave the part as it is: each new
/// feature is the volume that its faces enclose, and `id` keeps the rest.
std::vector<Operation> split_off(const Model& model, const std::string& id, const FaceGroups& groups);

/// What can be divided of such a feature: its solid, in the file's coordinates.
Object divisible_object(const Model& model, const std::string& id);

/// Of one feature with all its members and instances, whatever other features leave of it.
struct Measures {
    std::string
        form;  ///< `solid`, `faces`, `sheet`, `profile` or `wire`; `mixed` for several of the last four.
    double volume = 0, area = 0;
    double length = 0;  ///< Of a wire, or of the free edges of faces.
    std::vector<std::string> faces = {};
};

Measures measures_of(const Object& object);
Measures measures_of(const Model& model, const std::string& id);

/// Any feature as a STEP file: a solid, open shells, or curves.
std::string step_of(const Model& model, const std::string& id);

}  // namespace unmill::design
