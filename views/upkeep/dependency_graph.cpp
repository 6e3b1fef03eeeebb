#include "views/upkeep/dependency_graph.h"

namespace unmill {

void DependencyGraph::assign(FaceId face, std::size_t view, std::string region) {
    if (holders_.size() <= face.index()) holders_.resize(face.index() + std::size_t{1});
    std::vector<std::string>& holders = holders_[face];
    count(holders, -1);
    if (holders.size() <= view) holders.resize(view + 1);
    holders[view] = std::move(region);
    count(holders, 1);
}

void DependencyGraph::forget(FaceId face) {
    if (face.index() < holders_.size()) count(std::exchange(holders_[face], {}), -1);
}

void DependencyGraph::count(const std::vector<std::string>& holders, int change) {
    for (std::size_t later = 1; later < holders.size(); ++later) {
        for (std::size_t earlier = 0; earlier < later; ++earlier) {
            if (holders[earlier].empty() || holders[later].empty()) continue;
            const auto arc = arcs_.try_emplace({holders[earlier], holders[later]}).first;
            arc->second += change;
            if (arc->second == 0) arcs_.erase(arc);
        }
    }
}

}  // namespace unmill
