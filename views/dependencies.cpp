#include "views/dependencies.h"

#include <fmt/format.h>

#include "brep/refusal.h"
#include "views/digraph.h"

namespace unmill {
namespace {

/// The regions of all views, numbered in turn, with the arcs between them.
struct Model {
    std::vector<const ViewRegion*> nodes;
    Digraph sharing;  ///< The feature dependency graph, with each arc both ways.
    Digraph descent;  ///< From parents to children.
};

Model model_of(const std::vector<View>& views) {
    std::vector<const ViewRegion*> nodes;
    std::vector<Digraph::Arc> sharing, descent;
    SideArray<FaceId, std::vector<std::size_t>> holders;
    for (const View& view : views) {
        const std::size_t root = nodes.size();
        for (const ViewRegion& region : view.regions) {
            const std::size_t node = nodes.size();
            nodes.push_back(&region);
            if (region.parent) descent.emplace_back(root + *region.parent, node);
            for (const FaceId face : region.faces) {
                if (holders.size() <= face.index()) holders.resize(face.index() + std::size_t{1});
                for (const std::size_t other : holders[face])
                    sharing.insert(sharing.end(), {{node, other}, {other, node}});
                holders[face].push_back(node);
            }
        }
    }
    return {nodes, Digraph(nodes.size(), std::move(sharing)), Digraph(nodes.size(), std::move(descent))};
}

[[noreturn]] void refuse_unknown(const Model& model, std::string_view id) {
    constexpr std::size_t most_listed = 12;
    std::vector<std::string_view> ids;
    for (const ViewRegion* region : model.nodes) ids.emplace_back(region->id);
    // The likeliest come first: those that hold what was typed, then those that start most like it.
    std::ranges::stable_sort(ids, std::ranges::greater(), [&](std::string_view known) {
        return std::pair(known.find(id) != std::string_view::npos,
                         std::ranges::mismatch(known, id).in1 - known.begin());
    });
    const std::size_t listed = std::min(ids.size(), most_listed), others = ids.size() - listed;
    ids.resize(listed);
    throw Refusal(RefusalKind::bad_request,
                  fmt::format("There is no region \"{}\". The regions are {}{}.", id, fmt::join(ids, ", "),
                              others == 0 ? "" : fmt::format(" and {} more", others)));
}

}  // namespace

std::vector<std::pair<std::string, std::string>> dependencies_of(const std::vector<View>& views) {
    const Model model = model_of(views);
    std::vector<std::pair<std::string, std::string>> pairs;
    for (std::size_t node = 0; node < model.nodes.size(); ++node)
        for (const std::size_t other : model.sharing.successors(node))
            if (other > node) pairs.emplace_back(model.nodes[node]->id, model.nodes[other]->id);
    return pairs;
}

std::vector<std::string> independent_regions(const std::vector<View>& views) {
    const Model model = model_of(views);
    const auto is_leaf = [&](std::size_t node) {
        return model.nodes[node]->parent && model.nodes[node]->children.empty();
    };
    std::vector<std::string> ids;
    for (std::size_t node = 0; node < model.nodes.size(); ++node)
        if (is_leaf(node) && std::ranges::all_of(model.sharing.successors(node), is_leaf))
            ids.push_back(model.nodes[node]->id);
    return ids;
}

bool has_region(const std::vector<View>& views, std::string_view id) {
    return std::ranges::any_of(views, [&](const View& view) {
        return std::ranges::find(view.regions, id, &ViewRegion::id) != view.regions.end();
    });
}

Impact impact_of(const std::vector<View>& views, std::string_view id) {
    const Model model = model_of(views);
    const auto found = std::ranges::find(model.nodes, id, &ViewRegion::id);
    if (found == model.nodes.end()) refuse_unknown(model, id);
    const auto changed = static_cast<std::size_t>(found - model.nodes.begin());

    const std::vector<std::size_t> steps = model.sharing.distances_from({changed});
    std::vector<std::size_t> ancestors;
    for (std::size_t node = 0; node < steps.size(); ++node)
        if (node == changed || (steps[node] <= 2 && model.nodes[node]->parent)) ancestors.push_back(node);
    const std::vector<std::size_t> generations = model.descent.distances_from(ancestors);

    Impact impact;
    for (std::size_t node = 0; node < steps.size(); ++node) {
        if (node == changed || (steps[node] > 2 && generations[node] == Digraph::unreached)) continue;
        (steps[node] == 1 ? impact.direct : impact.indirect).push_back(model.nodes[node]->id);
    }
    return impact;
}

}  // namespace unmill
