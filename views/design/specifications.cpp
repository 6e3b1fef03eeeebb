#include "views/design/specifications.h"

#include <algorithm>

#include "views/design/format/specify.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"

namespace unmill::design {
namespace {

std::string original_of(const Graph& graph, std::string id) {
    while (graph.definition(id).copy) id = graph.definition(id).copy->original->id;
    return id;
}

void merge(std::vector<std::uint64_t>& numbers, const std::vector<std::uint64_t>& more) {
    numbers.insert(numbers.end(), more.begin(), more.end());
}

void sort_distinct(std::vector<std::uint64_t>& numbers) {
    std::ranges::sort(numbers);
    numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

/// The names, such as `sides`, that gather a face with others.
Ids groups_of(const Shape& shape, const std::string& face) {
    Ids groups;
    for (const Sweep& sweep : shape.sweeps)
        for (const Profile& profile : sweep.profiles)
            for (const Profile::Corner& corner : profile.corners)
                if (!corner.names.empty() && corner.names.front() == face)
                    groups.insert(corner.names.begin() + 1, corner.names.end());
    return groups;
}

/// The numbers of the faces of each feature, and of each face of a feature.
std::map<std::string, std::vector<std::uint64_t>> numbers_by_name(const Graph& graph,
                                                                  const Product& product) {
    std::map<std::string, std::vector<std::uint64_t>> numbers;
    for (std::size_t i = 0; i < product.face_names.size(); ++i) {
        for (const std::string& name : product.face_names[i]) {
            const auto [id, face] = Reference::from(name);
            const Shape& shape = *graph.definition(id).shape;
            numbers[name].push_back(i + 1);
            numbers[id].push_back(i + 1);
            for (const std::string& group : groups_of(shape, face))
                numbers[Reference{id, group}.text()].push_back(i + 1);
            for (std::string outer = enclosing(id); !outer.empty(); outer = enclosing(outer))
                if (graph.definition(outer).type->is_compound()) numbers[outer].push_back(i + 1);
        }
    }
    return numbers;
}

}  // namespace

Specification specification_of(const Graph& graph, const std::string& id) {
    const Item &own = graph[id], &original = graph[original_of(graph, id)];
    Specification made = original.definition->specification;
    if (own.definition->copy) amend(made, own.entry, original.definition->variables);
    made.feature = id;
    for (SizeTolerance& tolerance : made.tolerances) {
        const Item& holder = own.definition->place_of(tolerance.parameter) ? own : original;
        tolerance.nominal = holder.state.values[*holder.definition->place_of(tolerance.parameter)];
    }
    for (Attribute& attribute : made.attributes) {
        const auto [face, name] = Reference::from(attribute.name);
        if (name.empty() || !own.definition->shape->faces.contains(face)) continue;
        attribute.face = face;
        attribute.name = name;
    }
    return made;
}

std::vector<Specification> specifications_of(const Graph& graph, const Product& product) {
    std::map<std::string, std::vector<std::uint64_t>> numbers = numbers_by_name(graph, product);
    std::map<std::string, Specification> by_id;
    for (const auto& [id, item] : graph.items())
        if (item.definition->role == Role::feature) by_id[id] = specification_of(graph, id);
    std::vector<std::pair<std::string, std::string>> speakers;  // a feature, and the one that speaks for it
    for (auto& [id, own] : by_id) {
        const Specification& original = by_id.at(original_of(graph, id));
        const bool is_same = own.tolerances == original.tolerances && own.attributes == original.attributes;
        speakers.emplace_back(id, is_same ? original.feature : id);
        if (speakers.back().second != id) own = {.feature = id, .faces = numbers[id]};
    }
    for (const auto& [id, speaker] : speakers) {
        Specification& specification = by_id.at(speaker);
        merge(specification.faces, numbers[id]);
        for (Attribute& attribute : specification.attributes)
            if (!attribute.face.empty())
                merge(attribute.faces, numbers[Reference{id, attribute.face}.text()]);
    }
    std::vector<Specification> specifications;
    for (auto& entry : by_id) {
        sort_distinct(entry.second.faces);
        for (Attribute& attribute : entry.second.attributes) sort_distinct(attribute.faces);
        specifications.push_back(std::move(entry.second));
    }
    return specifications;
}

}  // namespace unmill::design
