#include "views/tree.h"

#include <map>

#include "brep/disjoint_sets.h"
#include "regions/extent.h"
#include "views/digraph.h"
#include "views/rank.h"

namespace unmill {
namespace {

/// Why a region could be the parent of its neighbour, the best reason first.
enum class Reason : std::uint8_t {
    finished,  ///< The child is a chamfer or fillet on its edge.
    pierced,   ///< The child opens, or stands, inside one of its faces.
    entered,   ///< The child is cut down from, or stands at the rim of, one of its faces.
    nearer,    ///< It is fewer boundaries away from the root.
};

/// Where a region starts from one of its neighbours.
struct Rim {
    double length = 0;
    double drop = 0;  ///< How much later the tool meets it than the child's highest rim.
};

struct Claim {
    Reason reason;
    std::size_t parent, child;
    Rim rim{};
};

/// The least slope, as a sine, at which a face counts as turned towards the tool.
constexpr double least_slope = 0.1;

bool is_protrusion(const Feature& feature) {
    return feature.type == FeatureType::boss || feature.type == FeatureType::rib;
}

void measure_drops_from_highest(std::vector<Claim>& claims) {
    std::map<std::size_t, Interval> drops;
    for (const Claim& claim : claims)
        if (claim.reason == Reason::entered) drops[claim.child].extend(claim.rim.drop);
    for (Claim& claim : claims)
        if (claim.reason == Reason::entered) claim.rim.drop -= drops[claim.child].low;
}

class Genealogist {
public:
    Genealogist(const Evidence& part, const std::vector<TreeNode>& nodes) : part_(part), nodes_(nodes) {
        SideArray<FaceId, std::size_t> node_of(part.solid.all<Face>().capacity());
        for (std::size_t node = 0; node < nodes.size(); ++node)
            for (const FaceId face : nodes[node].faces) node_of[face] = node;
        // The root's borders are found from their other side, so its faces need not be walked.
        for (std::size_t node = 1; node < nodes.size(); ++node) {
            for (const FaceId face : nodes[node].faces) {
                for (const HalfedgeId side : part.solid.halfedges_of(face)) {
                    const std::size_t other = node_of[part.solid.face_across(side)];
                    if (other != node) borders_[{node, other}].push_back(side);
                    if (other == 0) borders_[{other, node}].push_back(twin(side));
                }
            }
        }
        std::vector<Digraph::Arc> arcs;
        arcs.reserve(borders_.size());
        for (const auto& border : borders_) arcs.push_back(border.first);
        depths_ = Digraph(nodes.size(), std::move(arcs)).distances_from({0});
    }

    /// Each region takes its best claim that closes no cycle, and the root if it has none. Among claims for
    /// one reason, the deepest parent wins: a hole from a pocket's floor to the outside belongs to the
    /// pocket. But a cut starts from its highest rim, however short: it only crosses what lies lower.
    std::vector<std::size_t> parents() const {
        std::vector<Claim> all = claims();
        std::ranges::sort(all, {}, [&](const Claim& claim) {
            return std::tuple(claim.reason, rank_of(claim.rim.drop), -rank_of(claim.rim.length),
                              Digraph::unreached - depths_[claim.parent], claim.parent, claim.child);
        });
        std::vector<std::size_t> parents(nodes_.size(), 0);
        std::vector<bool> settled(nodes_.size());
        DisjointSets families(nodes_.size());
        for (const Claim& claim : all) {
            if (settled[claim.child] || families.find(claim.child) == families.find(claim.parent)) continue;
            settled[claim.child] = true;
            parents[claim.child] = claim.parent;
            families.unite(claim.child, claim.parent);
        }
        return parents;
    }

private:
    bool is_finish(std::size_t node) const {
        return node != 0 && nodes_[node].main != nullptr && is_edge_finish(nodes_[node].main->type);
    }

    /// What is reached only through its neighbours, as a groove in a bore is, does not hold them.
    bool is_buried(std::size_t node) const {
        const Feature* main = nodes_[node].main;
        return main != nullptr && (main->undercut || main->type == FeatureType::groove);
    }

    bool is_inner(const Path& border) const {
        return std::ranges::any_of(
            border, [&](HalfedgeId side) { return part_.relief.inner[part_.solid[side].loop]; });
    }

    /// The part of the border, which has the parent on its left, along which the child starts from the
    /// parent. Its drop is from the origin as yet.
    Rim rim_of(const Path& border, const Feature* child) const {
        if (child == nullptr || (!is_protrusion(*child) && child->access.empty())) return {};
        const Solid& solid = part_.solid;
        const Vec3 outward = is_protrusion(*child) ? child->frame.z : Vec3(-child->access.front());
        double length = 0;
        Interval height;
        for (const HalfedgeId side : border) {
            const Vec3 point = along(solid, side, 0.5).origin;
            const auto slope = [&](FaceId face) { return outward_normal(solid, face, point).dot(outward); };
            const double rim = slope(solid.face_of(side));
            if (rim < least_slope) continue;
            if (is_protrusion(*child) ? part_.relief.joints[edge_of(side)] == Joint::concave
                                      : rim > slope(solid.face_across(side)) + least_slope) {
                length += rough_length(solid, edge_of(side));
                height.extend(point.dot(outward));
            }
        }
        return {length, length == 0 || is_protrusion(*child) ? 0 : -height.high};
    }

    std::optional<Claim> claim_of(std::size_t parent, std::size_t child, const Path& border) const {
        const bool is_deeper = depths_[parent] > depths_[child];
        if (parent != 0) {
            if (is_finish(child) && !is_finish(parent) && !is_inner(borders_.at({child, parent})))
                return Claim{is_inner(border) ? Reason::pierced : Reason::finished, parent, child};
            if (is_inner(border) && !(is_deeper && is_buried(parent)))
                return Claim{Reason::pierced, parent, child};
        }
        if (is_deeper || (is_finish(parent) && !is_finish(child))) return {};
        if (const Rim rim = rim_of(border, nodes_[child].main); rim.length > 0)
            return Claim{Reason::entered, parent, child, rim};
        if (depths_[parent] < depths_[child]) return Claim{Reason::nearer, parent, child};
        return {};
    }

    std::vector<Claim> claims() const {
        std::vector<Claim> claims;
        std::map<std::size_t, std::size_t> host_of;
        for (const auto& [pair, border] : borders_) {
            const auto [parent, child] = pair;
            if (child == 0) continue;
            const std::optional<Claim> claim = claim_of(parent, child, border);
            if (!claim) continue;
            claims.push_back(*claim);
            if (claim->reason == Reason::pierced && is_finish(child)) host_of.emplace(child, parent);
        }
        measure_drops_from_highest(claims);
        // A chamfer round an opening must not hide that the opening is in the face beyond it.
        for (std::size_t i = claims.size(); i-- > 0;) {
            const auto host = host_of.find(claims[i].child);
            if (claims[i].reason == Reason::finished && host != host_of.end())
                claims.push_back({Reason::pierced, host->second, claims[i].parent});
        }
        return claims;
    }

    const Evidence& part_;
    const std::vector<TreeNode>& nodes_;
    std::map<Digraph::Arc, Path> borders_;  ///< The halfedges of the first node along the second.
    std::vector<std::size_t> depths_;
};

}  // namespace

std::vector<std::size_t> parents_of(const Evidence& part, const std::vector<TreeNode>& nodes) {
    return Genealogist(part, nodes).parents();
}

}  // namespace unmill
