#include "views/digraph.h"

#include <algorithm>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace unmill {
namespace {

template <class Value>
auto by_node(std::vector<Value>& values) {
    return boost::make_iterator_property_map(values.begin(), boost::identity_property_map());
}

}  // namespace

struct Digraph::Storage {
    Storage(std::size_t size, const std::vector<Arc>& arcs)
        : graph(boost::edges_are_sorted, arcs.begin(), arcs.end(), size) {}

    boost::compressed_sparse_row_graph<> graph;
};

Digraph::Digraph(std::size_t size, std::vector<Arc> arcs) {
    std::ranges::sort(arcs);
    arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
    storage_ = std::make_shared<const Storage>(size, arcs);
}

std::size_t Digraph::size() const { return num_vertices(storage_->graph); }

std::vector<std::size_t> Digraph::successors(std::size_t node) const {
    const auto [first, last] = adjacent_vertices(node, storage_->graph);
    return {first, last};
}

std::vector<std::size_t> Digraph::distances_from(const std::vector<std::size_t>& sources) const {
    std::vector<std::size_t> distances(size(), unreached);
    for (const std::size_t source : sources) distances[source] = 0;
    std::vector<boost::default_color_type> colours(size(), boost::white_color);
    boost::queue<std::size_t> open;
    boost::breadth_first_visit(
        storage_->graph, sources.begin(), sources.end(), open,
        boost::make_bfs_visitor(boost::record_distances(by_node(distances), boost::on_tree_edge())),
        by_node(colours));
    return distances;
}

std::vector<std::size_t> Digraph::strong_components() const {
    std::vector<std::size_t> components(size());
    if (!components.empty()) boost::strong_components(storage_->graph, by_node(components));
    return components;
}

}  // namespace unmill
