#include "views/design/cells/extent.h"

#include "brep/cells/cellular_union.h"
#include "brep/refusal.h"
#include "views/design/format/precision.h"
#include "views/design/generated/sweeps.h"
#include "views/design/objects/bodies.h"
#include "views/design/objects/given.h"

namespace unmill::design {

static_assert(slack == Tolerance::finest);

Extent extent_of_shape(const Evaluator& evaluator, const std::string& id, const Shape& shape, double lead) {
    if (shape.given && shape.given->body) return placed_body(evaluator, id, shape);
    std::vector<Extent> parts;
    for (const Sweep& sweep : shape.sweeps)
        if (std::optional<Extent> part = extent_of_sweep(evaluator, id, sweep, std::exchange(lead, 0)))
            parts.push_back(std::move(*part));
    if (parts.empty()) throw Refusal(RefusalKind::bad_request, "it has no volume");
    Extent extent = united(std::move(parts));
    for (const EdgeBlend& blend : shape.own_blends) extent = blended(std::move(extent), evaluator, id, blend);
    return extent;
}

Extent swept_extent(const Graph& graph, const std::string& id) {
    const Definition& definition = graph.definition(id);
    Extent extent = extent_of_shape(Evaluator(graph), id, *definition.shape);
    extent.nature = *definition.type->nature;
    return extent;
}

Extent combined(std::vector<Extent> extents, const std::function<bool(const Owners&)>& is_chosen) {
    if (extents.size() == 1) return std::move(extents.front());
    double tolerance = 0;
    for (const Extent& extent : extents) tolerance = std::max(tolerance, extent.solid.tolerance().length());
    CellularUnion cells{Tolerance(tolerance)};
    for (Extent& extent : extents) cells.add(std::move(extent.solid));
    Combination combination = cells.combine(is_chosen);
    Extent result{std::move(combination.solid), {}, extents.front().nature};
    result.names.resize(result.solid.all<Face>().capacity());
    for (const FaceId face : result.solid.faces()) {
        std::set<std::string> names;
        for (const OperandFace origin : combination.face_origins[face]) {
            const std::vector<std::string>& given = extents[origin.operand.index()].names[origin.face];
            names.insert(given.begin(), given.end());
        }
        result.names[face] = {names.begin(), names.end()};
    }
    return result;
}

Extent without(Extent extent, Extent cutter) {
    return combined({std::move(extent), std::move(cutter)},
                    [](const Owners& owners) { return !owns(owners, OperandId(1)); });
}

}  // namespace unmill::design
