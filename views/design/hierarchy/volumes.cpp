#include "views/design/hierarchy/volumes.h"

#include "brep/measure/bounds.h"
#include "brep/refusal.h"
#include "brep/topology/mirror.h"
#include "views/design/cells/cellular_model.h"
#include "views/design/generated/followers.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/hierarchy/transforms.h"
#include "views/design/objects/bodies.h"
#include "views/design/objects/given.h"
#include "views/design/objects/skin.h"

namespace unmill::design {
namespace {

/// Whether `id` is an operand itself, or a member or a copy of one. Only operands within `scope` count.
bool is_used_up(const Graph& graph, const std::string& id, const std::string& scope) {
    const Ids outer = scope.empty() ? Ids() : graph.stand_ins(scope);
    return std::ranges::any_of(graph.stand_ins(id), [&](const std::string& each) {
        return !outer.contains(each) && !graph.composites_of(each).empty();
    });
}

bool is_solid_feature(const Graph& graph, const std::string& id) {
    const Item* item = graph.find(id);
    return item != nullptr && item->definition->role == Role::feature &&
           !item->definition->type->is_compound() && !item->definition->type->is_datum() &&
           has_volume(*item->definition->shape);
}

}  // namespace

bool has_cells(const Graph& graph, const std::string& id) {
    return is_solid_feature(graph, id) && !is_used_up(graph, id, "");
}

std::shared_ptr<const Extent> Volumes::of(const std::string& id) {
    if (cells_ != nullptr && !stale_->contains(id))
        if (std::shared_ptr<const Extent> held = cells_->find(id)) return held;
    if (!made_.contains(id)) {
        const Definition& feature = graph_.definition(id);
        auto extent = std::make_shared<const Extent>(completed(made(feature), *this, feature));
        made_[id] = std::move(extent);
    }
    return made_.at(id);
}

Tolerance Volumes::tolerance() const { return cells_ != nullptr ? cells_->tolerance() : Tolerance(); }

const Box& Volumes::box_of(const std::string& id) {
    if (!boxes_.contains(id)) {
        Box box;
        try {
            if (const std::shared_ptr<const Extent> extent = of(id); !extent->is_cancelled)
                box = bounds_of(extent->solid);
        } catch (const Refusal&) {
            box.setEmpty();  // That is told when it is built.
        }
        boxes_[id] = box;
    }
    return boxes_.at(id);
}

Ids Volumes::candidates_near(const Box& box) const {
    if (cells_ == nullptr) {
        const std::vector<std::string> all = keys_of(graph_.items());
        return {all.begin(), all.end()};
    }
    Ids ids = *stale_;
    for (const OperandId operand : cells_->cells().operands_near(box)) ids.insert(cells_->id_of(operand));
    return ids;
}

Extent Volumes::made(const Definition& feature) {
    if (!has_volume(*feature.shape)) {
        skin_of(graph_, *this, feature.id);  // Its sizes must give a shape all the same.
        return {Solid(), {}};
    }
    if (feature.reach) return reaching_extent(*this, feature);
    if (feature.copy) {
        Extent extent = *of(feature.copy->original->id);
        const Transform motion = transform_of(motion_of(Evaluator(graph_), *feature.copy));
        if (!(motion.translation().norm() <= farthest))
            throw Refusal(RefusalKind::bad_request, "its place is beyond ten kilometres");
        extent.solid = moved_or_mirrored(std::move(extent.solid), motion);
        return extent;
    }
    if (!feature.operands.empty()) return composed(feature);
    if (feature.has_pose()) return swept_extent(graph_, feature.id);
    return blend_extent(graph_, feature.id,
                        [this](const std::string& id) -> const Extent& { return *of(id); });
}

Extent Volumes::whole(const std::string& id, bool with_own_copies) {
    std::vector<std::string> ids = graph_.derived_from(id);
    std::erase_if(ids, [&](const std::string& each) {
        const std::shared_ptr<const Copy>& copy = graph_.definition(each).copy;
        return !with_own_copies && copy && copy->motion.master == id;
    });
    ids.push_back(id);
    Extents extents;
    for (const std::string& each : ids)
        if (is_solid_feature(graph_, each) && !is_used_up(graph_, each, id)) extents[each] = of(each);
    if (extents.empty()) throw Refusal(RefusalKind::bad_request, id + " has no volume");
    CellularModel model(tolerance_for(graph_));
    model.replace(extents);
    const bool adds = std::ranges::any_of(
        extents, [](const auto& entry) { return entry.second->nature == Nature::additive; });
    Combination chosen = adds ? Interpretation(graph_, model).part()
                              : model.cells().combine([](const Owners& owners) { return !owners.empty(); });
    Extent extent{std::move(chosen.solid), {}, adds ? Nature::additive : Nature::subtractive};
    extent.names.resize(extent.solid.all<Face>().capacity());
    for (const FaceId face : extent.solid.faces())
        for (const OperandFace origin : chosen.face_origins[face])
            for (const std::string& name : model.extent_of(origin.operand).names[origin.face])
                extent.names[face].push_back(Reference{model.id_of(origin.operand), name}.text());
    return extent;
}

Extent Volumes::composed(const Definition& feature) {
    std::vector<Extent> operands;
    for (const std::string& id : feature.operands) operands.push_back(whole(id));
    const Composition operation = *feature.type->composition;
    Extent extent = combined(std::move(operands), [&](const Owners& owners) {
        if (operation == Composition::difference) return owners.size() == 1 && owns(owners, OperandId(0));
        return operation == Composition::intersection ? owners.size() == feature.operands.size()
                                                      : !owners.empty();
    });
    if (extent.solid.all<Face>().size() == 0) throw Refusal(RefusalKind::bad_request, "it has no volume");
    const std::size_t scope = sibling_of(feature.id, "").size();
    for (const FaceId face : extent.solid.faces())
        for (std::string& name : extent.names[face]) name.erase(0, scope);
    extent.nature = feature.nature.value_or(extent.nature);
    return extent;
}

// Whatever they share has an edge of their cellular union in it, unless it is a lone point.
bool have_common_point(const Graph& graph, const std::vector<Reference>& names) {
    CellularModel model(tolerance_for(graph));
    try {
        Volumes volumes(graph);
        Extents extents;
        for (const Reference& name : names)
            extents[name.item] = name.name.empty() && !is_solid_feature(graph, name.item)
                                     ? std::make_shared<const Extent>(volumes.whole(name.item))
                                     : volumes.of(name.item);
        if (std::ranges::any_of(extents, [](const auto& entry) { return entry.second->is_cancelled; }))
            return false;
        model.replace(extents);
    } catch (const Refusal&) {
        return false;  // The feature at fault is told when it is built.
    }
    const auto is_in = [&](const Reference& name, CellFace side) {
        const OperandId operand = model.operand_of(name.item);
        const FacetOwners& facet = model.cells()[side.facet];
        if (name.name.empty()) return owns(facet.side(side.front), operand);
        return std::ranges::any_of(facet.faces, [&](OperandFace face) {
            return face.operand == operand &&
                   std::ranges::count(model.extent_of(operand).names[face.face], name.name) > 0;
        });
    };
    return std::ranges::any_of(model.cells().junctions_near(model.bounds()), [&](const Junction& junction) {
        return std::ranges::all_of(names, [&](const Reference& name) {
            return std::ranges::any_of(junction.faces, [&](CellFace side) { return is_in(name, side); });
        });
    });
}

}  // namespace unmill::design
