#pragma once

#include <string>

#include "views/design/format/expression.h"

// The members and copies of a feature are items of the graph too. They are derived from it, and their ids are
// paths: `flange:plate`, `hole:3`, `flange:2:hole:3`.

namespace unmill::design {

inline constexpr char path_mark = ':';

inline bool is_derived(std::string_view id) { return id.find(path_mark) != std::string_view::npos; }
inline std::string inside(const std::string& id, const std::string& name) { return id + path_mark + name; }

/// The item of the model's own that it is derived from, or else itself.
inline std::string outermost(const std::string& id) { return id.substr(0, id.find(path_mark)); }
/// One step up the path; empty for an item of the model's own.
inline std::string enclosing(const std::string& id) {
    return is_derived(id) ? id.substr(0, id.rfind(path_mark)) : "";
}
inline std::string last_step(const std::string& id) { return id.substr(id.rfind(path_mark) + 1); }

/// The feature that `user` means by a name: a member names the other members.
inline std::string sibling_of(const std::string& user, const std::string& name) {
    return is_derived(user) ? inside(enclosing(user), name) : name;
}

/// What `user` means by `plate.top` or `radius`. To a member, a bare name is its class's parameter or datum.
inline Reference seen_from(const std::string& user, const std::string& dotted) {
    Reference reference = Reference::from(dotted);
    if (is_derived(user) && reference.name.empty()) return {enclosing(user), reference.item};
    // A feature is its own first instance.
    std::string path = inside(reference.item, "");
    for (std::size_t at = path.find(":1:"); at != std::string::npos; at = path.find(":1:")) path.erase(at, 2);
    path.pop_back();
    return {sibling_of(user, path), reference.name};
}

}  // namespace unmill::design
