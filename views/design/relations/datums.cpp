#include "views/design/relations/datums.h"

#include <fmt/core.h>

#include <algorithm>

namespace unmill::design {
namespace {

Entity datum_of(const Value& table, const Binder& binder) {
    const bool is_plane = table.find("normal") != nullptr, is_axis = table.find("direction") != nullptr;
    const std::string direction = is_plane ? "normal" : "direction";
    allow_only(table, {"point", direction});
    using enum Entity::Kind;
    Entity datum{is_plane ? plane : is_axis ? axis : point, {}, {0, 0, 1}, false};
    std::ranges::copy(read_expressions(table.at("point"), 3, binder), datum.point.begin());
    if (is_plane || is_axis)
        std::ranges::copy(read_expressions(table.at(direction), 3, binder), datum.direction.begin());
    return datum;
}

}  // namespace

void read_datums(const std::vector<Value>& datums, const Binder& binder, Shape& shape) {
    for (const Value& datum : datums) {
        if (shape.faces.contains(datum.key) || shape.blend || !is_plain_name(datum.key))
            datum.refuse(fmt::format("this class cannot have a datum named \"{}\"", datum.key));
        shape.entities[datum.key] = datum_of(datum, binder);
    }
}

}  // namespace unmill::design
