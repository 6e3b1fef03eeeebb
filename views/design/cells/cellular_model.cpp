#include "views/design/cells/cellular_model.h"

#include <fmt/core.h>

#include "brep/measure/face_query.h"
#include "brep/refusal.h"

namespace unmill::design {

Ids CellularModel::opposing(const std::string& id) const {
    if (!holds(id)) return {};
    const OperandId operand = operand_of(id);
    std::set<OperandId> others;
    for (const Junction& junction : cells_.junctions_near(cells_.box_of(operand)))
        for (const CellFace face : junction.faces)
            if (const Owners& owners = cells_[face.facet].side(face.front); owns(owners, operand))
                others.insert(owners.begin(), owners.end());
    Ids ids;
    for (const OperandId other : others)
        if (extent_of(other).nature != extent_of(operand).nature) ids.insert(id_of(other));
    return ids;
}

std::shared_ptr<const Extent> CellularModel::find(const std::string& id) const {
    if (holds(id)) return members_[operand_of(id)].extent;
    return watchers_.contains(id) ? watchers_.at(id) : nullptr;
}

void CellularModel::replace(const Extents& extents) {
    if (!journal_.empty())
        for (const auto& entry : extents) journal_.back().emplace(entry.first, find(entry.first));
    exchange(extents);
}

void CellularModel::roll_back() {
    const Extents before = std::move(journal_.back());
    journal_.pop_back();
    exchange(before);
}

void CellularModel::exchange(const Extents& extents) {
    for (const auto& entry : extents) {
        watchers_.erase(entry.first);
        if (!holds(entry.first)) continue;
        cells_.remove(operand_of(entry.first));
        members_[operand_of(entry.first)] = {};
        operands_.erase(entry.first);
    }
    for (const auto& [id, extent] : extents) {
        if (!extent) continue;
        if (extent->is_cancelled || !extent->watched.isEmpty()) watchers_[id] = extent;
        if (extent->is_cancelled) continue;
        OperandId operand;
        try {
            operand = cells_.add(extent->solid);
        } catch (const Refusal& refusal) {
            throw Refusal(refusal.kind(), fmt::format("{} cannot be combined with the features near it: {}",
                                                      id, refusal.what()));
        }
        operands_[id] = operand;
        members_.resize(std::max<std::size_t>(members_.size(), operand.index() + 1));
        members_[operand] = {id, extent};
        bounds_.extend(cells_.box_of(operand));
    }
}

std::size_t decider_among(const Graph& graph, const std::vector<Claim>& owners) {
    const auto rank = [&](const Claim& owner) {
        const bool gives_way = std::ranges::any_of(owners, [&](const Claim& other) {
            return other.nature != owner.nature && graph.prevails(other.id, owner.id);
        });
        return std::tuple(gives_way, owner.nature == Nature::additive, owner.id);
    };
    return std::ranges::min_element(owners, {}, rank) - owners.begin();
}

OperandId Interpretation::decider(const Owners& owners) {
    if (owners.size() < 2) return owners.empty() ? OperandId() : owners.front();
    OperandId& found = deciders_[owners];
    if (found) return found;
    std::vector<Claim> claims;
    for (const OperandId owner : owners)
        claims.push_back({model_.id_of(owner), model_.extent_of(owner).nature});
    return found = owners[decider_among(graph_, claims)];
}

bool Interpretation::is_material(const Owners& owners) {
    return !owners.empty() && model_.extent_of(decider(owners)).nature == Nature::additive;
}

Combination Interpretation::part() {
    return model_.cells().combine([&](const Owners& owners) { return is_material(owners); });
}

Product product_of(const Graph& graph, const CellularModel& model) {
    Combination part = Interpretation(graph, model).part();
    // Faces are numbered by their names and places, so the numbers owe nothing to the edits that led here.
    std::vector<std::tuple<std::vector<std::string>, Triple, FaceId>> faces;
    for (const FaceId face : part.solid.faces()) {
        Ids names;
        for (const OperandFace origin : part.face_origins[face]) {
            const std::vector<std::string>& given = model.extent_of(origin.operand).names[origin.face];
            const Definition& owner = graph.definition(model.id_of(origin.operand));
            for (const std::string& name : given) {
                const auto demand = owner.validity.boundary.find(name);
                const bool closes = demand != owner.validity.boundary.end() && is_closure(demand->second);
                const bool is_group = owner.shape->groups.contains(name) || name.ends_with(".sides");
                if (!closes && (owner.shape->entities.contains(name) || !is_group))
                    names.insert(owner.id + "." + name);
            }
        }
        const Vec3 place = (FaceQuery(part.solid, face).box().center() / Tolerance::coarsest).array().round();
        faces.emplace_back(std::vector(names.begin(), names.end()), Triple{place.x(), place.y(), place.z()},
                           face);
    }
    std::ranges::sort(faces);
    Product product;
    for (auto& [names, place, face] : faces) {
        product.face_names.push_back(std::move(names));
        part.solid.set_sources(face, {product.face_names.size()});
    }
    product.solid = std::make_shared<const Solid>(std::move(part.solid));
    return product;
}

}  // namespace unmill::design
