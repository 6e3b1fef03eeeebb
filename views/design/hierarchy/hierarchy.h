#pragma once

#include <map>

#include "views/design/model.h"

// A model as a hierarchy: each feature is an object, or is composed of instances of other features. The
// functions here throw Refusal for an id that is not known, and name the nearest one.

namespace unmill::design {

struct Hierarchy {
    /// The feature that is the whole model.
    static constexpr std::string_view root = "(model)";

    struct Feature {
        std::string class_name;
        /// `compound`, `union`, `difference` or `intersection`; empty for an object.
        std::string operation = {};
        std::vector<std::string> children = {};
        std::string formerly = {};  ///< The id that it had to give up when it was combined or moved.
    };

    /// Its pose is in the coordinates of the feature that it is part of. The axes are left-handed in a
    /// mirror.
    struct Instance {
        std::string feature;
        std::array<double, 3> origin{};
        std::array<std::array<double, 3>, 3> axes{};
    };

    std::map<std::string, Feature> features;    ///< Such as `flange:bolt_hole`.
    std::map<std::string, Instance> instances;  ///< Such as `flange:bolt_hole:1`.
};

/// Refuses a model whose dependencies are broken.
Hierarchy hierarchy_of(const Model& model);

/// The invariants that are broken, in words: children are instances; instances are of features; there is no
/// cycle; just one feature has no instance; and all others lie under that.
std::vector<std::string> flaws_of(const Hierarchy& hierarchy);

std::string parent_feature(const Hierarchy& hierarchy, const std::string& instance);
std::vector<std::string> child_instances(const Hierarchy& hierarchy, const std::string& feature);
std::vector<std::string> feature_instances(const Hierarchy& hierarchy, const std::string& feature);
std::string instanced_feature(const Hierarchy& hierarchy, const std::string& instance);

/// An id that was taken, and the one that stands for it. A class's starts with `classes.`.
struct Renaming {
    std::string before, after;

    bool operator==(const Renaming&) const = default;
};

using Renamings = std::vector<Renaming>;

// Each of the following is one step for `Model::undo`. These four need a valid model and leave its part as it
// is; where they cannot, they throw Refusal and change nothing.

/// Makes some features the members of a new class, and puts one feature of it in their place. Both are called
/// `name`. Relations among them become the class's own, and what they name outside becomes its interface.
Renamings group(Model& model, const std::string& name, const std::vector<std::string>& ids);
/// Takes one level away: a compound's members, or a union's operands, move up.
Renamings reduce(Model& model, const std::string& id);
/// Makes a feature one object, without what it was composed of.
Renamings eliminate(Model& model, const std::string& id);
/// Gives a feature a copy of its class, with all that this is made of, which no library can change any more.
Renamings copy_class(Model& model, const std::string& id, const std::string& name);

// These two may leave the model with violations, as any operation may.

/// Puts the whole of `other` in the place of a feature, which keeps its id, its instances and its attributes.
Renamings replace(Model& model, const std::string& id, const Model& other);
/// Adds all that is in `other`, where it stands.
Renamings combine(Model& model, const Model& other);

}  // namespace unmill::design
