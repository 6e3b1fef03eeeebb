#pragma once

#include <filesystem>

#include "views/design/validity/rules.h"

namespace unmill::design {

struct Parameter {
    std::string name;
    std::optional<double> fallback = {};
    std::map<std::string, Condition> limits = {};  ///< Its dimension constraints, by their keys.
    std::vector<std::string> between = {};         ///< The two faces that it is measured between, if any.
};

/// The operation of a feature that is made of other features.
enum class Composition { set_union, difference, intersection };

std::string name_of(Composition composition);

struct FeatureClass {
    enum class Source { standard, library, own };

    std::string name, type;
    std::optional<Nature> nature;  ///< A blend has that of its edges.
    bool is_abstract = false;
    bool stands_alone = false;  ///< It needs no place, and is then at the origin.
    std::vector<Parameter> parameters;
    std::vector<Condition> constraints;
    Validity validity;
    Specification specification;
    std::vector<std::string> attach;  ///< The faces that it is attached by, the chief one first.
    std::optional<std::vector<std::string>> settable;  ///< The parameters that a model may give; else all.

    std::vector<Value> shapes, datums, relations;
    std::shared_ptr<const Shape> shape;  ///< None where each feature gives a profile.

    Source source = Source::standard;
    Value table;                               ///< As it is written.
    std::shared_ptr<const FeatureClass> base;  ///< What it inherits.
    /// A compound's features and the constraints among them, which are written as a model's are.
    std::vector<Value> members, ties;
    bool has_members_table = false;  ///< Even an empty one: the compound is then only a frame and values.
    bool is_round = false;           ///< A compound that needs no x axis.
    std::optional<Composition> composition;

    bool is_compound() const { return has_members_table; }
    /// It has only datums, and so its features are entities that stand free.
    bool is_datum() const { return shapes.empty() && !datums.empty() && !is_compound() && !composition; }
    /// Binds the names of its parameters, and refuses all others.
    Binder binder() const;
    /// Refuses a face in its constraints or its interface that `made` does not have.
    void check_faces(const Shape& made, const Value& where) const;
};

/// Classes by their names.
using Library = std::map<std::string, std::shared_ptr<const FeatureClass>>;

/// The standard classes, those of the `libraries` of a file, and its own `classes`. Throws Refusal, with the
/// file and line, also for a format that is not known.
Library read_library(const Value& root, const std::filesystem::path& path);

/// With other tables for the model's own classes. Those that they leave as they were are shared.
Library with_own_classes(const Library& library, const Value& classes);

/// The class that `table` describes, on top of what it inherits.
FeatureClass read_class(const Value& table, FeatureClass inherited);

/// Refuses a name that an expression could not hold.
void check_name(const std::string& name, const Value& where);

/// The keys that a feature's table has, or may come to have, besides its parameters and faces.
bool is_reserved_key(std::string_view name);

template <class Map>
std::vector<std::string> keys_of(const Map& map) {
    std::vector<std::string> keys;
    keys.reserve(map.size());
    for (const auto& entry : map) keys.push_back(entry.first);
    return keys;
}

}  // namespace unmill::design
