#pragma once

#include "views/design/format/library.h"
#include "views/design/generated/reach.h"
#include "views/design/relations/relation.h"

// What one item of a model says, once it has been read. Nothing here depends on the other items.

namespace unmill::design {

enum class Role { feature, constraint, parameter };

/// How firmly an equation holds. Where some must give way, the later ones do.
enum class Firmness { fixed, parameter, size, distance, fallback, pose, overruled, overruled_value };

struct Variable {
    std::string name;  ///< Also its path in the item's entry.
    std::optional<Expression> given = {};
    Firmness firmness = Firmness::size;    ///< Of a given value that is a plain number.
    bool is_written = false;               ///< It is in the entry, and no mere default.
    std::optional<Expression> guess = {};  ///< Where the solver starts, if nothing is given.

    std::optional<double> stored() const { return given ? given->constant() : std::nullopt; }
    bool is_derived_measure() const { return !given && firmness == Firmness::distance; }
};

/// A name of another item's, which the graph must find.
struct Mention {
    enum class Kind { feature, variable, entity, face, key };

    Kind kind;
    Reference reference;
    std::string key;    ///< Of the entry, under which it is made.
    std::string where;  ///< The file and line.
};

struct Copy;
struct Proviso;
struct Repetition;

struct Definition {
    std::string id;
    Role role = Role::feature;
    std::vector<Variable> variables;  ///< A feature's parameters first; its origin, if it has a pose, last.
    std::vector<Relation> relations;
    std::vector<Relation> intrinsic_relations;  ///< Among a feature's own entities.
    std::vector<Condition> conditions;
    std::vector<Mention> mentions;
    std::set<std::string> parents;                         ///< The items that it depends on directly.
    std::vector<std::shared_ptr<const Proviso>> provisos;  ///< Of the cases of its `when`.

    // Of a feature.
    std::shared_ptr<const FeatureClass> type;
    std::shared_ptr<const Shape> shape;
    bool shape_follows_parents = false;  ///< It can change though its variables do not.
    Validity validity;
    Specification specification;
    std::optional<Reach> reach;
    std::optional<std::array<Triple, 3>> axes;  ///< Those that it keeps, as far as its relations let it.
    bool states_x_axis = false;
    std::vector<std::array<Reference, 2>> edges;
    std::vector<Reference> until;
    std::set<std::string> prevails_over;
    /// The feature in whose coordinates its stored pose and its pattern are; else they are in the model's.
    std::string frame;
    std::shared_ptr<const Repetition> repetition;  ///< Of a feature that has further instances,
    std::shared_ptr<const Copy> copy;              ///< and of each of those.
    std::vector<std::string> operands;             ///< Of a union, difference or intersection,
    std::optional<Nature> nature;                  ///< which otherwise has the nature of the first.

    // Of a constraint.
    std::vector<Reference> overrules;

    bool has_pose() const { return shape && !shape->blend && !type->composition; }
    bool is_notifier() const { return !relations.empty() && relations.front().kind == Relation::Kind::watch; }
    /// Whether it is a constraint that the solver must meet, and no mere check.
    bool ties() const {
        return role == Role::constraint &&
               (relations.empty() ? conditions.front().is_equation() : !is_notifier());
    }
    std::optional<std::size_t> place_of(const std::string& variable) const;
    const Relation* attachment_of(const std::string& face) const;
};

/// The item is named by the entry's key. `holding` says which cases of its `when` apply; the others do not.
/// Throws Refusal, with the line.
Definition define(Role role, const Value& entry, const Library& library,
                  const std::vector<bool>& holding = {});

/// As `read_axes`, but left-handed where the table's `y_axis` asks for that.
std::array<Triple, 3> read_handed_axes(const Value& table);

}  // namespace unmill::design
