#include "views/design/recovery/searches.h"

#include <algorithm>
#include <cmath>

#include "views/design/format/precision.h"
#include "views/design/recovery/hints.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

/// The nearest first, after the item itself.
std::vector<std::string> lineage_of(const Graph& graph, const std::string& id) {
    std::vector<std::string> lineage{id};
    Ids seen{id};
    for (std::size_t i = 0; i < lineage.size(); ++i)
        for (const std::string& parent : graph.definition(lineage[i]).parents)
            if (graph.find(parent) != nullptr && seen.insert(parent).second) lineage.push_back(parent);
    return lineage;
}

/// Two cylinders, or two planes that face as an attachment wants them to.
bool can_attach(const Graph& graph, const Reference& face, const Reference& host) {
    const Definition &owner = graph.definition(face.item), &other = graph.definition(host.item);
    const Entity &own = owner.shape->entities.at(face.name), &entity = other.shape->entities.at(host.name);
    const auto demand = other.validity.boundary.find(host.name);
    if (!entity.is_face || (demand != other.validity.boundary.end() && is_closure(demand->second)))
        return false;
    if (own.kind != Entity::Kind::plane || entity.kind != Entity::Kind::plane)
        return own.radius && entity.radius;
    const Evaluator evaluator(graph);
    const Placed placed = evaluator.place(host);
    const double cosine = placed.outward * dot(evaluator.place(face).direction, placed.direction).value;
    return (owner.type->nature == Nature::subtractive ? cosine : -cosine) >= 1 - grain;
}

}  // namespace

std::vector<Reference> hosts_for(Session& session, const Reference& face,
                                 const std::vector<Operation>& samples) {
    const Graph& graph = session.graph();
    std::vector<Reference> hosts;
    const auto look = [&] {
        for (const std::string& id : lineage_of(graph, face.item))
            if (id != face.item && graph.definition(id).has_pose())
                for (const auto& entry : graph.definition(id).shape->entities)
                    if (can_attach(graph, face, {id, entry.first})) hosts.push_back({id, entry.first});
    };
    samples.empty() ? look() : void(try_out(session, samples, look));
    return hosts;
}

std::optional<double> largest_sound_size(Session& session, const Reference& size) {
    constexpr double fewest_steps = 10;
    const double now =
        session.graph()[size.item].state.values[*session.graph().definition(size.item).place_of(size.name)];
    if (!(now > 0)) return std::nullopt;
    const double unit = std::pow(10, std::floor(std::log10(now / fewest_steps)));
    std::optional<double> best;
    for (double low = 0, high = std::ceil(now / unit); high - low > 1;) {
        const double middle = std::floor((low + high) / 2), value = tidied(middle * unit);
        bool is_too_large = true;
        try_out(session, {{Operation::Verb::set, size.text(), written(value)}}, [&] {
            const std::vector<Violation>& left = session.outcome().violations;
            const auto own = std::ranges::find(left, size.item, &Violation::feature);
            // A size that breaks a limit, or no longer reaches the material, has gone too far down.
            is_too_large = own != left.end() && own->kind != ViolationKind::dimension &&
                           own->kind != ViolationKind::absorption;
            if (own == left.end()) best = value;
        });
        (is_too_large ? high : low) = middle;
    }
    return best;
}

}  // namespace unmill::design
