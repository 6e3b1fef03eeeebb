#include "brep/topology/connectivity.h"

#include <fmt/core.h>

namespace unmill {
namespace {

template <class Entity>
bool has(const Solid& solid, Id<Entity> id) {
    return solid.all<Entity>().contains(id);
}

bool has(const Solid& solid, HalfedgeId side) { return has(solid, edge_of(side)); }

std::string describe_owner(const Solid& solid, LoopId loop) {
    return describe(solid, has(solid, loop) ? solid[loop].face : FaceId());
}

/// Every step of a walk is checked against the way back, so a walk ends even where the links are broken.
class LinkCheck {
public:
    explicit LinkCheck(const Solid& solid)
        : solid_(solid),
          in_loop_(2 * solid.all<Edge>().capacity()),
          in_fan_(2 * solid.all<Edge>().capacity()),
          in_face_(solid.all<Loop>().capacity()),
          walked_(solid.all<Face>().capacity()) {}

    Flaws run(const Scope& scope) {
        for (const EdgeId edge : scope.edges)
            if (!linked(forward(edge)) || !linked(backward(edge)))
                flaws_.push_back(describe(solid_, edge) + " is not linked into its loops");
        for (const LoopId loop : scope.loops)
            if (!linked(loop)) report(loop, "is not linked into its face");
        if (!flaws_.empty()) return flaws_;

        for (const FaceId face : scope.faces) walk_face(face);
        for (const LoopId loop : scope.loops) walk_loop(loop);
        for (const VertexId vertex : scope.vertices) walk_fan(vertex);
        if (!flaws_.empty()) return flaws_;

        for (const EdgeId edge : scope.edges)
            for (const HalfedgeId side : {forward(edge), backward(edge)}) check_reached(side);
        return flaws_;
    }

private:
    void report(LoopId loop, std::string_view fault) {
        flaws_.push_back(fmt::format("a loop of {} {}", describe_owner(solid_, loop), fault));
    }

    bool linked(HalfedgeId side) const {
        if (!has(solid_, side)) return false;
        const Halfedge& row = solid_[side];
        return has(solid_, row.origin) && has(solid_, row.loop) && has(solid_, row.next) &&
               has(solid_, row.previous) && solid_[row.next].previous == side &&
               solid_[row.previous].next == side && solid_[row.next].loop == row.loop &&
               solid_.origin(row.next) == solid_.target(side);
    }

    bool linked(LoopId loop) const {
        if (!has(solid_, loop)) return false;
        const Loop& row = solid_[loop];
        return has(solid_, row.face) && has(solid_, row.next) && has(solid_, row.previous) &&
               solid_[row.next].previous == loop && solid_[row.previous].next == loop &&
               solid_[row.next].face == row.face;
    }

    void walk_face(FaceId face) {
        if (!has(solid_, solid_[face].shell)) flaws_.push_back(describe(solid_, face) + " is in no shell");
        for (const LoopId loop : solid_.loops_of(face)) {
            if (!linked(loop) || solid_[loop].face != face) {
                flaws_.push_back(describe(solid_, face) + " lists a loop that is not its own");
                return;
            }
            in_face_[loop] = true;
        }
        walked_[face] = true;
    }

    void walk_loop(LoopId loop) {
        const Loop& row = solid_[loop];
        if (walked_[row.face] && !in_face_[loop]) report(loop, "is not on that face's list");
        const bool lone = has(solid_, row.lone_vertex) && !solid_[row.lone_vertex].halfedge;
        if (row.halfedge ? static_cast<bool>(row.lone_vertex) : !lone)
            report(loop, "must have either edges or a lone vertex");
        for (const HalfedgeId side : solid_.halfedges_of(loop)) {
            if (!linked(side) || solid_[side].loop != loop) {
                report(loop, "does not close");
                return;
            }
            in_loop_[side] = true;
        }
    }

    void walk_fan(VertexId vertex) {
        for (const HalfedgeId side : solid_.halfedges_of(vertex)) {
            if (!linked(twin(side)) || solid_.origin(side) != vertex) {
                flaws_.push_back(fmt::format("vertex {} lists an edge that is not its own", vertex.index()));
                return;
            }
            in_fan_[side] = true;
        }
    }

    void check_reached(HalfedgeId side) {
        if (!in_loop_[side]) report(solid_[side].loop, "is in several pieces");
        if (!in_fan_[side])
            flaws_.push_back(describe(solid_, edge_of(side)) + " is outside its vertex's one fan of edges");
    }

    const Solid& solid_;
    SideArray<HalfedgeId, bool> in_loop_, in_fan_;
    SideArray<LoopId, bool> in_face_;
    SideArray<FaceId, bool> walked_;
    Flaws flaws_;
};

/// Marks the faces connected to `start`, and reports any of another shell.
void flood(const Solid& solid, FaceId start, SideArray<FaceId, bool>& reached, Flaws& flaws) {
    reached[start] = true;
    for (std::vector<FaceId> open{start}; !open.empty();) {
        const FaceId face = open.back();
        open.pop_back();
        if (solid[face].shell != solid[start].shell)
            flaws.push_back(describe(solid, face) + " is connected to another shell");
        for (const LoopId loop : solid.loops_of(face))
            for (const HalfedgeId side : solid.halfedges_of(loop)) {
                const FaceId neighbour = solid.face_across(side);
                if (!reached[neighbour]) open.push_back(neighbour);
                reached[neighbour] = true;
            }
    }
}

/// Vertices - edges + faces - rings, where a face has one ring fewer than it has loops. A hole that a single
/// face goes round, as on a torus, is not seen, which leaves the number even and no more than 2.
SideArray<ShellId, long> characteristics(const Solid& solid, Flaws& flaws) {
    SideArray<ShellId, long> sum(solid.all<Shell>().capacity());
    SideArray<VertexId, int> lone_uses(solid.all<Vertex>().capacity());
    const auto shell_of = [&](HalfedgeId side) { return solid[solid.face_of(side)].shell; };
    for (const FaceId face : solid.faces()) sum[solid[face].shell] += 2;
    for (const EdgeId edge : solid.edges()) --sum[shell_of(forward(edge))];
    for (const LoopId loop : solid.loops()) {
        if (solid[loop].halfedge)
            --sum[solid[solid[loop].face].shell];
        else
            ++lone_uses[solid[loop].lone_vertex];  // The loop and its vertex cancel.
    }
    for (const VertexId vertex : solid.vertices()) {
        if (solid[vertex].halfedge)
            ++sum[shell_of(solid[vertex].halfedge)];
        else if (lone_uses[vertex] != 1)
            flaws.push_back(
                fmt::format("vertex {} has no edge, and is in {} loops", vertex.index(), lone_uses[vertex]));
    }
    return sum;
}

}  // namespace

std::string describe(const Solid& solid, FaceId face) {
    if (!has(solid, face)) return "no face";
    const std::vector<EntityNumber>& numbers = solid.sources(face);
    return numbers.empty() ? fmt::format("face {}", face.index()) : fmt::format("face #{}", numbers.front());
}

std::string describe(const Solid& solid, EdgeId edge) {
    return fmt::format("the edge between {} and {}", describe_owner(solid, solid[forward(edge)].loop),
                       describe_owner(solid, solid[backward(edge)].loop));
}

Flaws link_flaws(const Solid& solid, const Scope& scope) { return LinkCheck(solid).run(scope); }

Flaws shell_flaws(const Solid& solid) {
    Flaws flaws;
    SideArray<FaceId, bool> reached(solid.all<Face>().capacity());
    SideArray<ShellId, FaceId> first_face(solid.all<Shell>().capacity());
    for (const FaceId face : solid.faces()) {
        if (reached[face]) continue;
        FaceId& first = first_face[solid[face].shell];
        if (first)
            flaws.push_back(fmt::format("{} is in the shell of {}, but not connected to it",
                                        describe(solid, face), describe(solid, first)));
        else
            first = face;
        flood(solid, face, reached, flaws);
    }
    const SideArray<ShellId, long> sum = characteristics(solid, flaws);
    for (const ShellId shell : solid.shells()) {
        if (!first_face[shell])
            flaws.push_back(fmt::format("shell {} has no face", shell.index()));
        else if (sum[shell] > 2 || sum[shell] % 2 != 0)
            flaws.push_back(fmt::format("the shell of {} breaks the Euler-Poincare formula: it has {} holes",
                                        describe(solid, first_face[shell]),
                                        1 - static_cast<double>(sum[shell]) / 2));
    }
    return flaws;
}

}  // namespace unmill
