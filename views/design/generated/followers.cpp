#include "views/design/generated/followers.h"

#include <fmt/core.h>

#include "brep/measure/bounds.h"
#include "brep/refusal.h"
#include "views/design/format/precision.h"
#include "views/design/generated/ends.h"
#include "views/design/generated/prism.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/solving/solve.h"
#include "views/design/validity/imprint.h"

namespace unmill::design {
namespace {

/// What a follower sees of the part in a box. What depends on an original is hidden from its copies too.
Extents ground_of(Volumes& volumes, const Definition& follower, const Box& box) {
    const Graph& graph = volumes.graph();
    const Definition* original = &follower;
    while (original->copy) original = original->copy->original.get();
    Extents ground;
    for (const std::string& other : volumes.candidates_near(box)) {
        if (other == follower.id || !has_cells(graph, other)) continue;
        const bool is_seen = rests_on_follower(graph, other) ? graph.depends_on(original->id, other)
                                                             : !graph.depends_on(other, follower.id) &&
                                                                   !graph.depends_on(other, original->id);
        if (is_seen && volumes.box_of(other).intersects(box)) ground[other] = volumes.of(other);
    }
    return ground;
}

Extent through_part(Volumes& volumes, const Definition& feature, const Prism& prism) {
    double height = 0;
    Ground ground;
    ground.tolerance = volumes.tolerance();
    std::vector<Claim> claims;
    for (const auto& [other, extent] : ground_of(volumes, feature, prism.ray())) {
        const Interval heights = prism.heights_of(bounds_of(extent->solid));
        if (heights.empty()) continue;
        height = std::max(height, heights.high);
        ground.solids.push_back(&extent->solid);
        claims.push_back({other, extent->nature});
    }
    ground.is_material = [&](const std::vector<std::size_t>& places) {
        std::vector<Claim> owners;
        owners.reserve(places.size());
        for (const std::size_t place : places) owners.push_back(claims[place]);
        return !owners.empty() && owners[decider_among(volumes.graph(), owners)].nature == Nature::additive;
    };
    const Extent whole = prism.up_to(height + Prism::overrun);
    Extent extent = feature.reach->end == Reach::End::next
                        ? through_next(whole, *feature.reach, ground)
                        : prism.up_to(tidied(end_of_material(whole, ground, prism.frame())));
    extent.watched = prism.ray();
    return extent;
}

bool has_conditional_faces(Volumes& volumes, const Definition& feature, const Extent& extent) {
    const Box box = padded(bounds_of(extent.solid));
    Extents extents = ground_of(volumes, feature, box);
    extents[feature.id] = std::make_shared<const Extent>(extent);
    CellularModel trial(volumes.tolerance());
    trial.replace(extents);
    const Library none;
    Scene scene{none, volumes.graph(), trial};
    const Imprint imprint = imprint_of(scene, feature.id, box, box);
    return std::ranges::all_of(feature.validity.conditional, [&](const std::string& face) {
        return !imprint.faces.contains(face) || imprint.faces.at(face).is_on;
    });
}

/// Null unless it is a feature whose reach decides its length.
const Variable* measured_length_of(const Graph& graph, const std::string& id) {
    const Item* item = graph.find(id);
    if (item == nullptr || !item->definition->reach || item->definition->reach->end == Reach::End::blind)
        return nullptr;
    return &item->definition->variables[item->definition->reach->length];
}

double last_length_of(const Item& item) { return item.state.values[item.definition->reach->length]; }

void set_length(Graph& graph, const std::string& id, double length, Firmness firmness) {
    Item item = graph[id];
    Definition changed = *item.definition;
    changed.variables[changed.reach->length].given = length;
    changed.variables[changed.reach->length].firmness = firmness;
    item.definition = std::make_shared<const Definition>(std::move(changed));
    graph.put(std::move(item));
}

}  // namespace

bool is_follower(const Definition& feature) {
    return (feature.reach && feature.reach->follows_part()) || !feature.validity.conditional.empty();
}

bool rests_on_follower(const Graph& graph, const std::string& id) {
    const Definition& feature = graph.definition(id);
    if (is_follower(feature)) return true;
    std::vector<std::string> sources = feature.operands;
    for (const std::string& operand : feature.operands)
        std::ranges::copy(graph.derived_from(operand), std::back_inserter(sources));
    for (const std::array<Reference, 2>& faces : feature.edges)
        sources.insert(sources.end(), {faces[0].item, faces[1].item});
    if (feature.reach)
        for (const std::optional<Reference>& face : {feature.reach->from, feature.reach->to})
            if (face) sources.push_back(face->item);
    return std::ranges::any_of(sources,
                               [&](const std::string& source) { return rests_on_follower(graph, source); });
}

Extent reaching_extent(Volumes& volumes, const Definition& feature) {
    const Reach& reach = *feature.reach;
    const Prism prism(volumes.graph(), feature,
                      [&](const std::string& id) -> const Extent& { return *volumes.of(id); });
    if (reach.end == Reach::End::blind) return prism.up_to(prism.height());
    Extent extent = reach.follows_part() ? through_part(volumes, feature, prism) : prism.up_to(*reach.to);
    extent.length = tidied(prism.length_at(bounds_of(extent.solid, prism.frame()).max().z()));
    return extent;
}

Extent completed(Extent extent, Volumes& volumes, const Definition& feature) {
    const Graph& graph = volumes.graph();
    if ((is_follower(feature) || !feature.validity.zones.empty()) && !has_cells(graph, feature.id))
        throw Refusal(
            RefusalKind::bad_request,
            "an operand is not in the part, so it cannot go through that, be conditional or have volumes");
    if (!feature.reach) extent.watched.setEmpty();  // A copy comes with its original's.
    for (const auto& [name, zone] : feature.validity.zones) {
        if (zone.shape) extent.zones[name] = extent_of_shape(Evaluator(graph), feature.id, *zone.shape).solid;
        extent.watched.extend(padded(bounds_of(zone.shape ? extent.zones[name] : extent.solid)));
    }
    extent.is_cancelled = std::ranges::any_of(feature.edges, [&](const std::array<Reference, 2>& faces) {
        return volumes.of(faces[0].item)->is_cancelled || volumes.of(faces[1].item)->is_cancelled;
    });
    if (!feature.validity.conditional.empty()) {
        extent.watched.extend(padded(bounds_of(extent.solid)));
        extent.is_cancelled = extent.is_cancelled || !has_conditional_faces(volumes, feature, extent);
    }
    return extent;
}

void outdate_followers(const Graph& graph, const CellularModel& cells, const Box& box, Ids& stale) {
    for (const auto& [id, extent] : cells.watchers())
        if (extent->watched.intersects(box) && has_cells(graph, id) && is_follower(graph.definition(id)))
            stale.insert(id);
}

void outdate_followers(Volumes& volumes, const CellularModel& cells, Ids& stale) {
    if (cells.watchers().empty()) return;
    const Graph& graph = volumes.graph();
    Ids followers;
    for (const std::string& id : stale) {
        if (cells.holds(id)) outdate_followers(graph, cells, cells.box_of(id), followers);
        if (!has_cells(graph, id)) continue;
        if (rests_on_follower(graph, id))
            followers.insert(id);
        else
            outdate_followers(graph, cells, volumes.box_of(id), followers);
    }
    for (const std::vector<std::string>& group : graph.reach_of(followers, false))
        if (rests_on_follower(graph, group.front())) stale.insert(group.front());
}

std::map<std::string, double> new_lengths(Volumes& volumes, const Ids& stale) {
    std::map<std::string, double> lengths;
    for (const std::string& id : stale) {
        if (measured_length_of(volumes.graph(), id) == nullptr) continue;
        try {
            const double length = volumes.of(id)->length;
            if (std::abs(length - last_length_of(volumes.graph()[id])) > grain) lengths[id] = length;
        } catch (const Refusal&) {
            continue;  // That is told when it is built.
        }
    }
    return lengths;
}

// A measured length is the firmest of stored values, so that a constraint on it moves the others.
bool hold_length(Graph& graph, const std::string& id, double length) {
    const Variable& now = *measured_length_of(graph, id);
    if (now.firmness == Firmness::parameter && now.stored() == length) return false;
    set_length(graph, id, length, Firmness::parameter);
    return true;
}

Violation mismeasured(const Item& feature, double length) {
    const Definition& definition = *feature.definition;
    const std::string& id = definition.id;
    return {ViolationKind::overconstrained,
            id,
            fmt::format("the extent of {} makes its {} {}, but constraints make it {}", id,
                        definition.variables[definition.reach->length].name, in_words(length),
                        in_words(last_length_of(feature))),
            {},
            {id + ".extent"}};
}

void recall_lengths(Graph& graph, const Ids& ids) {
    for (const std::string& id : ids)
        if (const Variable* length = measured_length_of(graph, id))
            if (length->firmness == Firmness::fallback && std::isfinite(last_length_of(graph[id])))
                set_length(graph, id, last_length_of(graph[id]), Firmness::fallback);
}

}  // namespace unmill::design
