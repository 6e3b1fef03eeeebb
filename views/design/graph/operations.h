#pragma once

#include "views/design/graph/graph.h"

namespace unmill::design {

/// What operations have done to the entries of a graph. Nothing is solved yet.
struct Revision {
    Ids edited;      ///< Added, changed or removed.
    Ids released;    ///< Named by a constraint that is edited, before or after.
    Ids rearranged;  ///< Edited so that they depend on other items than before.
    std::vector<Operation> inverse = {};
    std::vector<Adjustment> adjustments = {};
    std::shared_ptr<const Library> library = {};  ///< The new one, if a class has been changed.
};

/// These throw Refusal for what is wrongly written, or brings in a name that is not found. The caller then
/// rolls the graph back.
Revision revise(Graph& graph, const Library& library, const std::vector<Operation>& operations);
/// Adds the items of a file to an empty graph.
Revision load(Graph& graph, const Library& library, const Value& root);

/// Reads an item's entry again. Its variables keep what values they had.
void redefine(Item& item, Role role, const Library& library);
/// Whether the library still has the class that an item was defined with.
bool is_current(const Definition& definition, const Library& library);
/// Puts an item into the graph, or takes it out, and notes that.
void change(Graph& graph, const std::string& id, std::optional<Item> item, Revision& revision);

/// Gives an item's key a new value, or none if `value` is empty, for a reason of the model's own.
Adjustment adjust(Graph& graph, const Library& library, const Reference& key, const std::string& value);
Adjustment set_precedence(Graph& graph, const Library& library, const std::string& id,
                          const std::string& other, bool prevails);

Operation::Verb verb_that_adds(Role role);
/// A name that was lost by another's change is a violation, and only a new one is an error.
void check_new_mentions(const Graph& graph, const Definition& definition, const Definition* before);

/// The table of a file that holds the items of a role.
std::string section_of(Role role);

}  // namespace unmill::design
