#include "views/design/relations/editing/corners.h"

#include <fmt/core.h>

#include <algorithm>

#include "views/design/hierarchy/paths.h"
#include "views/design/solving/solve.h"

namespace unmill::design {

LooseCorners::LooseCorners(const Graph& graph, const Reference& wall) : graph_(graph), id_(wall.item) {
    const Definition& feature = graph.definition(id_);
    if (is_derived(id_) || feature.type->shape) return;
    for (const Sweep& sweep : feature.shape->sweeps)
        for (std::size_t i = 0; i < sweep.profiles.size(); ++i)
            for (std::size_t j = 0; j < sweep.profiles[i].corners.size(); ++j)
                if (numbers_.empty() && std::ranges::count(sweep.profiles[i].corners[j].names, wall.name) > 0)
                    add_stroke(i == 0 ? "profile" : fmt::format("holes.{}", i), sweep.profiles[i], j,
                               sweep.is_revolved);
}

// Each end takes along the arcs that follow it, which so keep their radii and stay tangent.
void LooseCorners::add_stroke(const std::string& path, const Profile& profile, std::size_t stroke,
                              bool is_revolved) {
    if (profile.diameter) {
        add(path + ".centre.x", "x");
        add(path + ".centre.y", "y");
        add(path + ".diameter", "diameter");
        return;
    }
    const std::vector<Profile::Corner>& corners = profile.corners;
    const std::size_t count = corners.size(), start = (stroke + count - 1) % count;
    if (corners[stroke].turn != 0) return;
    const auto add_corner = [&](std::size_t corner, const std::string& end) {
        std::string key = fmt::format("{}.{}", path, corner + 1);
        if (find_path(graph_[id_].entry, key + ".to") != nullptr) key += ".to";
        // A revolved wall stays a plane or a cylinder only while its ends are written alike.
        if (!is_revolved || corners[start].x == corners[stroke].x)
            add(key + ".x", is_revolved ? "x" : end + "_x");
        if (!is_revolved || corners[start].y == corners[stroke].y)
            add(key + ".y", is_revolved ? "y" : end + "_y");
    };
    std::size_t last = stroke;
    for (add_corner(last, "to"); corners[(last + 1) % count].turn != 0 && (last + 1) % count != start;)
        add_corner(last = (last + 1) % count, "to");
    std::size_t first = start;
    for (add_corner(first, "from"); corners[first].turn != 0 && (first + count - 1) % count != last;)
        add_corner(first = (first + count - 1) % count, "from");
}

void LooseCorners::add(const std::string& path, std::string parameter) {
    const Value* number = find_path(graph_[id_].entry, path);
    if (number == nullptr || number->type != Value::Type::number) return;
    do {
        parameter = "shift_" + parameter;
    } while (graph_.find(parameter) != nullptr);
    numbers_.push_back({Reference{id_, path}.text(), number->number, parameter});
    parameters_.insert(parameter);
}

Operations LooseCorners::loosening() const {
    Operations operations;
    for (const std::string& parameter : parameters_)
        operations.push_back({Operation::Verb::define, parameter, "0"});
    for (const Number& number : numbers_)
        operations.push_back(
            {Operation::Verb::set, number.key, written(number.value) + " + " + number.parameter});
    return operations;
}

Operations LooseCorners::tightened(Operations operations) const {
    for (const Number& number : numbers_) {
        const auto shift = std::ranges::find(operations, number.parameter, &Operation::target);
        if (shift == operations.end()) continue;
        const double value = tidied(number.value + typed_value(shift->value, number.key).number);
        operations.push_back({Operation::Verb::set, number.key, written(value)});
    }
    std::erase_if(operations, [&](const Operation& each) { return parameters_.contains(each.target); });
    return operations;
}

}  // namespace unmill::design
