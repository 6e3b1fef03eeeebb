#pragma once

#include "views/design/graph/graph.h"

// A class is the master of its features. Operations change those that are in the model's own file.

namespace unmill::design {

/// The table `classes` of the model's own file, as it now is.
Value own_classes(const Library& library);

/// The classes that these ones are made of or inherit from, directly or not, with themselves.
Ids classes_under(const Library& library, const Ids& names);
/// Those that the model's features are instances of, at any level.
Ids classes_in_use(const Graph& graph, const Library& library);

/// Refuses to change a class of a library's. `id` is a feature of that class, or a member.
void check_is_own(const FeatureClass& type, const std::string& id);

/// Where in `own_classes` an operation falls whose target names no item of the model's own: a member such as
/// `flange:bolt_hole`, one that is the only of its name, or `classes.flange`. None for any other target.
/// Throws Refusal for a copy, and for a member of a library's class.
std::optional<std::string> path_in_classes(const Graph& graph, const Library& library,
                                           const Operation& operation);

/// Throws Refusal, with the file and line, if the class gives no sound feature with its defaults. Where it
/// has too few of them, only its names and its equations are checked.
void check_on_defaults(const Library& library, const std::string& name);

}  // namespace unmill::design
