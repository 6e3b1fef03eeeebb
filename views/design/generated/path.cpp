#include "views/design/generated/path.h"

#include <algorithm>

namespace unmill::design {
namespace {

TripleFormula point_of(const Value& value, const Binder& binder) {
    TripleFormula point;
    std::ranges::copy(read_expressions(value, 3, binder), point.begin());
    return point;
}

TripleFormula between(const TripleFormula& from, const TripleFormula& to) {
    return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

TripleFormula inverted(const TripleFormula& v) {
    const Expression square = v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
    return {v[0] / square, v[1] / square, v[2] / square};
}

}  // namespace

std::vector<Stop> read_path(const Value& path, const Binder& binder) {
    std::vector<Stop> stops;
    for (const Value& item : path.as_array()) {
        const bool is_table = item.type == Value::Type::table;
        if (is_table) allow_only(item, {"to", "through", "bend"});
        Stop& stop = stops.emplace_back();
        stop.to = point_of(is_table ? item.at("to") : item, binder);
        if (const Value* bend = find_path(item, "bend")) stop.bend = read_expression(*bend, binder);
        if (const Value* through = find_path(item, "through")) {
            if (stops.size() == 1) through->refuse("no arc leads to a path's first point");
            stop.through = point_of(*through, binder);
        }
    }
    if (stops.size() < 2) path.refuse("a path needs two points");
    return stops;
}

// Inversion about a point of a circle makes the circle a line, parallel to its tangent there.
TripleFormula heading_into(const std::vector<Stop>& path, bool is_from_end) {
    const Stop &end = is_from_end ? path.back() : path.front(),
               &next = path[is_from_end ? path.size() - 2 : 1];
    const std::optional<TripleFormula>& through = (is_from_end ? end : next).through;
    const TripleFormula chord = between(end.to, next.to);
    return through ? between(inverted(chord), inverted(between(end.to, *through))) : chord;
}

}  // namespace unmill::design
