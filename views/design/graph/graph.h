#pragma once

#include "views/design/format/definition.h"

namespace unmill::design {

/// What the solver has found for an item.
struct State {
    std::vector<double> values;  ///< Of its variables; not a number until they are first solved.
    /// Left-handed where a box has its front and back exchanged.
    std::array<Triple, 3> axes = Sweep().axes;
};

using Ids = std::set<std::string>;

/// What an item has been expanded with, where only a solution can tell.
struct Layout {
    std::map<std::string, std::size_t> counts = {};  ///< By their variables.
    std::vector<bool> holding = {};                  ///< For each of its provisos.

    bool operator==(const Layout&) const = default;
};

/// A feature, a model constraint or a parameter of the model.
struct Item {
    Value entry;
    std::shared_ptr<const Definition> definition;
    State state = {};
    // A stored value may give way, unless it has been stated since the item was last solved.
    std::set<std::string> stated_keys = {};
    bool is_all_stated = false;
    Layout layout = {};
};

/// The feature dependency graph, with a journal that undoes a step at the cost of what it changed.
class Graph {
public:
    const std::map<std::string, Item>& items() const { return items_; }
    const Item* find(const std::string& id) const;
    const Item& operator[](const std::string& id) const { return items_.at(id); }
    const Definition& definition(const std::string& id) const { return *items_.at(id).definition; }

    /// The items that name `id` in any way, whether or not it exists.
    const Ids& users_of(const std::string& id) const;
    /// Those of them that depend on it.
    std::vector<std::string> children_of(const std::string& id) const;
    /// Its members and copies, at all levels.
    std::vector<std::string> derived_from(const std::string& id) const;
    /// Itself, and all that it is a member or a copy of, at any level. What is said of those is said of it.
    Ids stand_ins(const std::string& id) const;
    /// The unions, differences and intersections that have it as an operand.
    std::vector<std::string> composites_of(const std::string& id) const;
    /// The items whose layouts can change with a solution.
    const Ids& pliant() const { return pliant_; }

    /// Directly or not.
    bool depends_on(const std::string& id, const std::string& ancestor) const;
    /// Whether the first decides the nature of the cells that it shares with the second: it depends on that
    /// one, or else the two are independent and a precedence has been saved.
    bool prevails(const std::string& id, const std::string& other) const;

    /// The `seeds` that exist, and all that a change of them can reach, in groups that lie on one cycle. A
    /// group comes after those that it depends on. With `ties`, a constraint also reaches what it constrains.
    std::vector<std::vector<std::string>> reach_of(const Ids& seeds, bool ties) const;

    /// The model's own items among `seeds`, or that they are derived from, and all that needs those.
    std::vector<std::string> dependents_of(const Ids& seeds) const;

    /// Gives an item the state that it has been solved for.
    void settle(const std::string& id, State state);
    /// Replaces any item of that id.
    void put(Item item);
    void erase(const std::string& id);

    /// That of the model's file, where the files that it names are looked for.
    std::filesystem::path folder;

    void begin() { journal_.emplace_back(); }
    /// Undoes all since the last `begin` that is still open. Changes before the first cannot be undone.
    void roll_back();

private:
    void replace(const std::string& id, std::optional<Item> item);
    bool follows(std::string id, const Ids& others) const;
    void record(const std::string& id);

    std::map<std::string, Item> items_;
    std::map<std::string, Ids> users_, composites_;
    Ids pliant_;
    std::vector<std::map<std::string, std::optional<Item>>> journal_;
};

/// A name that is not found, or is of the wrong kind.
struct BrokenMention {
    Mention mention;
    std::string fault;
};

std::vector<BrokenMention> broken_mentions(const Graph& graph, const Definition& definition);

/// The dependency analysis of these items: the names that they have lost, and the cycles that they are on.
std::vector<Violation> check_dependencies(const Graph& graph, const Ids& ids);

}  // namespace unmill::design
