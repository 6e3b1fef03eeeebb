// The face's parameters are triangulated as they are: as a square, a tube or a torus, so it needs no seam.
// A pole is a wall of nodes that are all one point. The face is the triangles that its loops wind round.

#include "brep/mesh/face_mesh.h"

#include <bit>
#include <unordered_map>

#include "brep/mesh/fences.h"
#include "brep/mesh/refine.h"
#include "brep/refusal.h"

namespace unmill {
namespace {

using Node = Triangulation::Node;
using Side = Triangulation::Side;
using Corners = std::array<std::uint32_t, 3>;

bool are_distinct(const Corners& points) {
    return points[0] != points[1] && points[1] != points[2] && points[2] != points[0];
}

class FaceMesher {
public:
    FaceMesher(const Chart& chart, FaceId face, const Border& border, double chord)
        : chart_(chart),
          face_(face),
          border_(border),
          chord_(chord),
          lattice_(chart, border),
          grid_({chart.space().u_wraps, chart.space().v_wraps}, lattice_.weights()) {}

    FaceMesh run(bool may_ask) {
        add_posts();
        add_tips();
        detours_ = put_up_fences(grid_, std::move(stretches_));
        wind(grid_, chart_.sense());
        if (may_ask) ask_for_room();
        if (!mesh_.coarse.empty()) return std::move(mesh_);
        check_bounded();
        refine(grid_, lattice_, chart_, border_, chord_);
        add_triangles();
        add_slivers();
        check_border();
        return std::move(mesh_);
    }

private:
    Node add_node(const GridStep& place, Node near, std::uint32_t point) {
        const Node node = grid_.insert(place, near);
        points_.resize(grid_.node_count(), Triangulation::none);
        if (points_[node] == Triangulation::none) points_[node] = point;
        return node;
    }

    std::uint32_t add_point(const Vec2& uv) {
        mesh_.points.push_back(point_at(chart_.surface(), uv));
        return FaceMesh::first_own + static_cast<std::uint32_t>(mesh_.points.size() - 1);
    }

    void add_stretch(Node from, Node to, const Triangulation::Fence& fence) {
        stretches_.push_back({from, to, grid_.step_between(grid_.place(from), grid_.place(to)), fence});
    }

    /// From coarse to fine, each beside one that is there: neither the walks nor the flips then grow long.
    void add_posts() {
        const std::vector<Border::Post>& posts = border_.posts;
        posts_.resize(posts.size());
        std::unordered_map<std::uint32_t, Node> known;
        const auto add = [&](std::size_t i, Node near) {
            // Both sides of a seam must come to the same nodes, however their parameters were rounded.
            constexpr std::int64_t reach = Triangulation::size / 1000;
            const GridStep place = lattice_.place_of(posts[i].uv);
            const auto [entry, is_new] = known.try_emplace(posts[i].point);
            if (is_new || grid_.step_between(grid_.place(entry->second), place).cwiseAbs().maxCoeff() > reach)
                entry->second = add_node(place, near, posts[i].point);
            posts_[i] = entry->second;
        };
        if (!posts.empty()) add(0, 0);
        for (std::size_t stride = std::bit_floor(posts.size()); stride > 0; stride /= 2)
            for (std::size_t i = stride; i < posts.size(); i += 2 * stride) add(i, posts_[i - stride]);
        for (std::uint32_t i = 0; i < posts.size(); ++i)
            add_stretch(posts_[i], posts_[posts[i].next], {.count = 1, .tag = i});
    }

    void add_tips() {
        constexpr int count = 16;
        for (const Border::Tip& tip : border_.tips) {
            const Vec2 uv(chart_.space().u.low, tip.v);
            const std::uint32_t point = tip.point ? *tip.point : add_point(uv);
            std::array<Node, count> ring{};
            for (int i = 0; i < count; ++i)
                ring[i] =
                    add_node(lattice_.place_of(uv) + GridStep(i * Triangulation::size / count, 0), 0, point);
            for (int i = 0; i < count; ++i) add_stretch(ring[i], ring[(i + 1) % count], {.is_wall = true});
        }
    }

    Corners points_of(const std::array<Node, 3>& nodes) const {
        return {points_[nodes[0]], points_[nodes[1]], points_[nodes[2]]};
    }

    /// Where edges pass close by, their links may cross, or leave a whole hole on the wrong side.
    void ask_for_room() {
        constexpr double least_share = 1.0 / 1000;
        const auto ask = [&](std::uint32_t post) {
            if (post != Triangulation::none && border_.posts[post].stray > least_share * chord_)
                mesh_.coarse.push_back(border_.posts[post].link);
        };
        for (const Detour& detour : detours_)
            if (are_distinct(points_of(detour.nodes))) std::ranges::for_each(detour.tags, ask);
        if (!mesh_.coarse.empty()) return;
        for (Side side = 0; side < grid_.side_count(); ++side) {
            if (grid_.winding(side) == 0 || grid_.winding(side) == chart_.sense()) continue;
            for (std::uint32_t post = 0; post < posts_.size(); ++post) ask(post);
            return;
        }
    }

    void check_bounded() const {
        for (Side side = 0; side < grid_.side_count(); ++side)
            if (grid_.winding(side) != 0 && grid_.is_on_rim(grid_.origin(side)))
                throw Refusal(RefusalKind::invalid_solid, "its loops do not bound a part of its surface");
    }

    void add_triangles() {
        points_.resize(grid_.node_count(), Triangulation::none);
        normals_.resize(grid_.node_count(), Eigen::Vector3f::Zero());
        for (Side side = 0; side < grid_.side_count(); ++side) {
            if (grid_.winding(side) == 0 || side > std::min(grid_.next(side), grid_.previous(side))) continue;
            const std::array nodes{grid_.origin(side), grid_.origin(grid_.next(side)),
                                   grid_.origin(grid_.previous(side))};
            for (const Node node : nodes)
                if (points_[node] == Triangulation::none)
                    points_[node] = add_point(lattice_.parameters_at(grid_.place(node)));
            add_triangle(points_of(nodes), nodes, grid_.winding(side));
        }
    }

    /// What lies between the links and the fences, where loops touch or cross within the solid's tolerance.
    void add_slivers() {
        for (const Detour& detour : detours_)
            add_triangle(points_of(detour.nodes), detour.nodes, detour.count);
        for (std::size_t i = 0; i < posts_.size(); ++i) {
            const Border::Post& post = border_.posts[i];
            const Node from = posts_[i], to = posts_[post.next];
            add_triangle({post.point, border_.posts[post.next].point, points_[to]}, {from, to, to}, 1);
            add_triangle({post.point, points_[to], points_[from]}, {from, to, from}, 1);
        }
    }

    void add_triangle(Corners points, std::array<Node, 3> nodes, int count) {
        if (!are_distinct(points)) return;
        if (count < 0) {
            std::swap(points[1], points[2]);
            std::swap(nodes[1], nodes[2]);
        }
        mesh_.triangles.insert(
            mesh_.triangles.end(), std::abs(count),
            {points, face_, {normal_of(nodes[0]), normal_of(nodes[1]), normal_of(nodes[2])}});
    }

    const Eigen::Vector3f& normal_of(Node node) {
        if (normals_[node].isZero(0)) {
            const Vec3 normal = normal_at(chart_.surface(), lattice_.parameters_at(grid_.place(node)));
            normals_[node] = (chart_.sense() * normal).cast<float>();
        }
        return normals_[node];
    }

    /// If this holds for every face, the mesh is closed.
    void check_border() const {
        std::vector<std::uint64_t> rising, falling;
        const auto add = [&](std::uint64_t from, std::uint64_t to) {
            if (from != to)
                (from < to ? rising : falling).push_back(std::min(from, to) << 32U | std::max(from, to));
        };
        for (const Border::Post& post : border_.posts) add(border_.posts[post.next].point, post.point);
        for (const Triangle& triangle : mesh_.triangles)
            for (int i = 0; i < 3; ++i) add(triangle.corners[i], triangle.corners[(i + 1) % 3]);
        std::ranges::sort(rising);
        std::ranges::sort(falling);
        if (rising != falling || mesh_.triangles.empty())
            throw Refusal(RefusalKind::invalid_solid, "its triangles do not meet its edges");
    }

    const Chart& chart_;
    FaceId face_;
    const Border& border_;
    double chord_;
    Lattice lattice_;
    Triangulation grid_;
    std::vector<Node> posts_;
    std::vector<Stretch> stretches_;
    std::vector<Detour> detours_;
    std::vector<std::uint32_t> points_;     ///< Of each node.
    std::vector<Eigen::Vector3f> normals_;  ///< Likewise; zero until needed.
    FaceMesh mesh_;
};

}  // namespace

FaceMesh mesh_face(const Solid& solid, FaceId face, const Wireframe& wires, double chord, bool may_ask) {
    const Chart chart(solid, face);
    const Border border = border_of(chart, face, wires, chord);
    if (may_ask && !border.coarse.empty()) return {{}, {}, border.coarse, {}};
    try {
        return FaceMesher(chart, face, border, chord).run(may_ask);
    } catch (const Refusal& refusal) {
        return {{}, {}, {}, refusal.what()};
    }
}

}  // namespace unmill
