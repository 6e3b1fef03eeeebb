#include "views/design/validity/attributes.h"

#include <fmt/core.h>

#include "brep/geometry/compare.h"
#include "brep/refusal.h"

namespace unmill::design {
namespace {

/// The features that give cells of a zone the wrong nature; none if there is no such cell. A feature's own
/// volume is no part of a zone of the other nature.
std::optional<Ids> intruders_of(Scene& scene, const std::string& id, const Zone& zone, const Solid* volume) {
    const CellularModel& model = scene.model;
    const OperandId own = model.operand_of(id);
    const bool spares_own =
        volume != nullptr && zone.is_material != (model.extent_of(own).nature == Nature::additive);
    std::optional<Ids> intruders;
    const auto visit = [&](const Owners& owners) {
        if (scene.interpretation.is_material(owners) == zone.is_material || (spares_own && owns(owners, own)))
            return;
        if (!intruders) intruders.emplace();
        if (const OperandId decider = scene.interpretation.decider(owners); decider && decider != own)
            intruders->insert(model.id_of(decider));
    };
    if (volume == nullptr) {
        for (const Cell& cell : model.cells().cells_of(own)) visit(cell.owners);
        return intruders;
    }
    CellularUnion apart(model.tolerance());
    const OperandId probe = apart.add(*volume);
    std::map<OperandId, OperandId> originals;
    for (const OperandId near : model.cells().operands_near(apart.box_of(probe)))
        originals[apart.add(model.extent_of(near).solid)] = near;
    for (const Cell& cell : apart.cells_of(probe)) {
        Owners owners;
        for (const OperandId owner : cell.owners)
            if (owner != probe) owners.push_back(originals.at(owner));
        std::ranges::sort(owners);
        visit(owners);
    }
    return intruders;
}

bool must_be_boundary(const Validity& validity, const std::string& face) {
    const auto demand = validity.boundary.find(face);
    return demand != validity.boundary.end() && demand->second != Presence::any &&
           !is_closure(demand->second) && !validity.conditional.contains(face) &&
           !validity.mergeable.contains(face);
}

/// The faces of features that lie on the part's boundary at a junction.
std::set<OperandFace> boundary_at(Scene& scene, const Junction& junction) {
    std::set<OperandFace> faces;
    for (const CellFace side : junction.faces) {
        const FacetOwners& facet = scene.model.cells()[side.facet];
        if (scene.interpretation.is_material(facet.back) == scene.interpretation.is_material(facet.front))
            continue;
        for (const OperandFace face : facet.faces)
            if (scene.interpretation.is_material(facet.side(owns(facet.front, face.operand))) ==
                (scene.model.extent_of(face.operand).nature == Nature::additive))
                faces.insert(face);
    }
    return faces;
}

/// The faces of other features that must be boundary, and that this one is one face of the part with.
std::set<std::string> partners_of(Scene& scene, OperandFace own) {
    const CellularModel& model = scene.model;
    const Surface& surface = model.extent_of(own.operand).solid.surface_of(own.face);
    const Box box = model.cells().box_of(own);
    std::set<std::string> partners;
    for (const Junction& junction : model.cells().junctions_near(box)) {
        const std::set<OperandFace> faces = boundary_at(scene, junction);
        if (!faces.contains(own)) continue;
        for (const OperandFace other : faces) {
            const Extent& extent = model.extent_of(other.operand);
            if (other.operand == own.operand ||
                !same_surface(surface, extent.solid.surface_of(other.face), box, Tolerance::finest))
                continue;
            const Definition& owner = scene.graph.definition(model.id_of(other.operand));
            for (const std::string& name : extent.names[other.face])
                if (must_be_boundary(owner.validity, name)) partners.insert(Reference{owner.id, name}.text());
        }
    }
    return partners;
}

}  // namespace

std::vector<Violation> check_zones(Scene& scene, const std::string& id) {
    const Extent& extent = scene.model.extent_of(scene.model.operand_of(id));
    std::vector<Violation> violations;
    for (const auto& [name, zone] : scene.graph.definition(id).validity.zones) {
        const std::string key = fmt::format("{}.volumes.{}", id, name);
        std::optional<Ids> intruders;
        try {
            intruders = intruders_of(scene, id, zone, zone.shape ? &extent.zones.at(name) : nullptr);
        } catch (const Refusal& refusal) {
            throw Refusal(refusal.kind(), fmt::format("{} cannot be checked: {}", key, refusal.what()));
        }
        if (!intruders) continue;
        Violation violation{zone.is_material ? ViolationKind::topologic : ViolationKind::volume_clearance,
                            id,
                            fmt::format("the volume {} of {} must be {}", name, id,
                                        zone.is_material ? "material, but some of it is void"
                                                         : "void, but some of it is material"),
                            {intruders->begin(), intruders->end()},
                            {key}};
        if (!intruders->empty()) violation.message += ", because of " + in_words(violation.causes);
        violation.hints = {{"accept it, by dropping " + key, {{Operation::Verb::set, key, "any"}}}};
        violations.push_back(std::move(violation));
    }
    return violations;
}

std::vector<Violation> check_merges(Scene& scene, const std::string& id) {
    const Validity& validity = scene.graph.definition(id).validity;
    const OperandId operand = scene.model.operand_of(id);
    const Extent& extent = scene.model.extent_of(operand);
    std::vector<Violation> violations;
    for (const std::string& name : validity.conditional) {
        if (validity.mergeable.contains(name)) continue;
        std::set<std::string> partners;
        for (const FaceId face : extent.solid.faces())
            if (std::ranges::count(extent.names[face], name) > 0)
                partners.merge(partners_of(scene, {operand, face}));
        if (partners.empty()) continue;
        Ids causes;
        for (const std::string& partner : partners) causes.insert(partner.substr(0, partner.rfind('.')));
        const std::string face = Reference{id, name}.text();
        std::vector<std::string> words{"may merge"};
        for (const Value* word : one_or_many(find_path(scene.graph[id].entry, "boundary." + name)))
            words.insert(words.end() - 1, word->string);
        violations.push_back(
            {ViolationKind::topologic,
             id,
             fmt::format("{} is conditional, but merges with {}, which must be boundary", face,
                         in_words({partners.begin(), partners.end()})),
             {causes.begin(), causes.end()},
             {face},
             {{fmt::format("let {} merge", face),
               {{Operation::Verb::set, fmt::format("{}.boundary.{}", id, name), written(words)}}}}});
    }
    return violations;
}

}  // namespace unmill::design
