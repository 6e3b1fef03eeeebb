#pragma once

#include "views/design/graph/operations.h"
#include "views/design/relations/reading.h"

// An entry is read without the rest of the model. So a name in it that stands for something outside it, a
// `file`, or the feature whose `profile` or `path` it takes, carries what it stands for in its `items`.

namespace unmill::design {

/// The datum through a feature's origin that is square to its z.
inline constexpr const char* home_plane = "plane";

/// Gives the entry of another feature, or null.
using EntryLookup = std::function<const Value*(const std::string& name)>;

/// Brings an entry's links up to date. Throws Refusal, with the line, for a new one that leads nowhere.
void link(Value& entry, const EntryLookup& entry_of, const Library& library);
void link_member(Value& entry, const FeatureClass& compound, const Library& library);
/// Makes the entry's `file` one in this folder, unless it is absolute.
void link_file(Value& entry, const std::filesystem::path& folder);
/// Reads again the features that take a profile or path from one that has been edited.
void follow_lenders(Graph& graph, const Library& library, Revision& revision);
/// Takes all links out of a tree, and calls `visit` with each `file` of its features and shapes.
void unlink(Value& root, const std::function<void(Value& file)>& visit);

/// Without a link, it is beside the text that names it.
std::filesystem::path path_of(const Value& file);

/// The names of the features that an entry takes its path and its profile from.
std::vector<const Value*> lenders_in(const Value& entry);
/// The entry, with what it takes from those in place of their names.
Value with_loans(Value entry);
/// The datums that a feature with this entry has, besides those of its shape.
std::vector<Value> datums_for(const FeatureClass& type, const Value& entry);
/// The relations that put a feature at the pose of another, as the keys of a table.
Value placement_at(const std::string& other);
/// Puts a feature that says nothing of its place at that of its path, or else of its profile.
void place_at_lender(const Value& entry, const Naming& naming, Definition& feature);

}  // namespace unmill::design
