#pragma once

#include "views/design/hierarchy/hierarchy.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/session.h"

// What the operations on a hierarchy share: they rewrite the tables of one level, and apply the difference.

namespace unmill::design {

/// The new spelling of what a name stands for, if it has one. `key` is the nearest one above the name.
using Respelling = std::function<std::optional<std::string>(const Mention& name, const std::string& key)>;

/// An item's entry, with other names in it.
Value respelt(Value entry, const Definition& item, const Respelling& respelling);

/// `wanted`, or else the first of `wanted_2`, `wanted_3` and so on that is free. It is then taken.
std::string take_name(const std::string& wanted, Ids& taken);

/// `flange_plate_top` for `flange:plate.top`.
std::string flattened(std::string name);

Value text_value(const std::string& text);

/// A compound class's table with all that it inherits, but without its members and their constraints.
Value interface_of(const FeatureClass& type);

/// The items of the model, or the members of one of its own classes, while they are rewritten.
class Draft {
public:
    struct Entry {
        Role role;
        Value table;
    };

    /// `scope` is a compound feature, or empty for the model.
    Draft(Model& model, std::string scope);

    const Graph& graph() const { return model_.session().graph(); }
    std::string id_of(const std::string& name) const { return scope_.empty() ? name : inside(scope_, name); }
    /// How the items of this level write something.
    std::string spelling_of(const Reference& reference) const;

    /// By their names within the level.
    std::map<std::string, Entry>& entries() { return entries_; }
    /// Rewrites all entries that were there at the start.
    void respell(const Respelling& respelling);
    /// A name for a new entry; a change is recorded.
    std::string claim(const std::string& wanted);
    /// A feature that has had to give up its name keeps that as `formerly`.
    void add(const std::string& name, const std::string& wanted, Role role, Value table);

    /// Gives the name that it gets.
    std::string add_class(const std::string& wanted, Value table);
    /// Adds a class of any library, with what it is made of, and gives its name here. One that is here
    /// already is shared, unless `name` asks for a copy.
    std::string import_class(const Library& from, const FeatureClass& type, const std::string& name = "");

    Renamings commit();
    /// Undoes it and throws Refusal, which says that one cannot `deed`, unless the part stays the same.
    Renamings commit_keeping_part(const std::string& deed);

private:
    std::vector<Operation> operations() const;
    Value class_table() const;

    Model& model_;
    std::string scope_;
    std::map<std::string, Entry> entries_;
    Ids names_, class_names_;
    std::map<std::string, Value> classes_;
    std::map<const FeatureClass*, std::string> imported_;
    Renamings renamings_;
};

/// The feature of that id, which must be no copy.
const Definition& master_named(const Graph& graph, const std::string& id);

/// The same, for one that has members or operands.
const Definition& composed_feature(const Graph& graph, const std::string& id);

/// `entry`, with the place, the instances and the attributes of the feature `old`, whose entry is `table`. It
/// takes over the relations of the faces and datums that `like` has too, if that is given.
Value successor_of(const Graph& graph, const Definition& old, const Value& table, Value entry,
                   const Definition* like);

/// Takes out the operands, at all levels, that a feature had and that no entry has any more.
void drop_operands(Draft& draft, const Definition& composite);

/// A class with these items of a model as its members, and the table of a feature that stands for them.
struct Grouping {
    Value type, feature;
};

Grouping grouping_of(const Graph& graph, const Ids& features);
/// Whether it is a constraint that goes into such a class, as it names none but those features.
bool is_intrinsic(const Definition& item, const Ids& features);

}  // namespace unmill::design
