#include "cli/output/graphviz.h"

#include <fmt/core.h>

#include <set>

#include "cli/output/escape.h"
#include "cli/output/text.h"
#include "views/dependencies.h"

namespace unmill::cli {
namespace {

constexpr const char* graph_style =
    R"(  rankdir=LR; labelloc=t; fontname="Helvetica"; nodesep=0.15; ranksep=0.7;
  node [shape=box, fontname="Helvetica", fontsize=11];
)";
constexpr const char* key =
    "blue: additive    orange: subtractive    bold: independent    dashed: share a face";

std::string node_of(const ViewRegion& region, bool is_independent) {
    constexpr std::size_t most_features = 3;
    std::string label = dot_escaped(region.id);
    if (!region.features.empty()) label += "\\nholds " + dot_escaped(listed(region.features, most_features));
    return fmt::format("  \"{}\" [label=\"{}\", fillcolor=\"{}\", penwidth={}];\n", dot_escaped(region.id),
                       label, region.nature == Nature::additive ? "#cfe3f7" : "#fde0bd",
                       is_independent ? 2.5 : 1);
}

/// The first tree grows to the right; the others grow to the left, by arcs that are laid out backwards.
/// Clusters would make Graphviz lead the dependencies all the way round them.
std::string tree_of(const View& view, bool is_first, const std::set<std::string>& independent) {
    std::string text = fmt::format("  node [style=\"{}\"];\n", is_first ? "filled,rounded" : "filled");
    for (const ViewRegion& region : view.regions) {
        text += node_of(region, independent.contains(region.id));
        if (!region.parent) continue;
        const std::string parent = dot_escaped(view.regions[*region.parent].id),
                          child = dot_escaped(region.id);
        text += is_first ? fmt::format("  \"{}\" -> \"{}\";\n", parent, child)
                         : fmt::format("  \"{}\" -> \"{}\" [dir=back];\n", child, parent);
    }
    return text;
}

}  // namespace

std::string graph_of(const std::string& title, const std::vector<View>& views) {
    const std::vector<std::string> ids = independent_regions(views);
    const std::set<std::string> independent(ids.begin(), ids.end());
    std::string text =
        fmt::format("digraph views {{\n  label=\"{}\\n{}\";\n{}", dot_escaped(title), key, graph_style);
    for (const View& view : views) text += tree_of(view, &view == &views.front(), independent);
    text += "  edge [style=dashed, color=gray45, dir=none];\n";
    for (const auto& [from, to] : dependencies_of(views))
        text += fmt::format("  \"{}\" -> \"{}\";\n", dot_escaped(from), dot_escaped(to));
    return text + "}\n";
}

}  // namespace unmill::cli
