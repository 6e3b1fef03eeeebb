#include "regions/cancel/exchange.h"

#include <deque>
#include <map>
#include <set>

#include "brep/cells/complex.h"
#include "brep/disjoint_sets.h"
#include "brep/refusal.h"
#include "brep/topology/normalise.h"
#include "brep/topology/transaction.h"
#include "regions/cancel/excerpt.h"
#include "regions/cancel/graft.h"

namespace unmill {
namespace {

using cancelling::holds;
using cellular::sort_distinct;

/// Spreads from all the faces at once, a loop at a time, so it stops where they meet and not at the far end
/// of the solid.
bool are_connected(const Solid& solid, const std::vector<FaceId>& faces) {
    DisjointSets sets(faces.size());
    std::map<FaceId, std::size_t> reached_from;
    std::deque<LoopId> waiting;
    const auto reach = [&](FaceId face, std::size_t from) {
        const auto [entry, is_new] = reached_from.try_emplace(face, from);
        if (is_new && solid[face].loop) waiting.push_back(solid[face].loop);
        return entry->second;
    };
    for (std::size_t i = 0; i < faces.size(); ++i) reach(faces[i], i);
    std::size_t count = faces.size();
    for (; count > 1 && !waiting.empty(); waiting.pop_front()) {
        const Loop& loop = solid[waiting.front()];
        const std::size_t from = reached_from[loop.face];
        if (loop.next != solid[loop.face].loop) waiting.push_back(loop.next);
        for (const HalfedgeId side : solid.halfedges_of(waiting.front())) {
            const std::size_t other = reach(solid.face_across(side), from);
            count -= sets.find(other) != sets.find(from) ? 1 : 0;
            sets.unite(other, from);
        }
    }
    return count <= 1;
}

}  // namespace

class Exchanger {
public:
    Exchanger(Workpiece& part, const Lamina& lamina)
        : part_(part),
          solid_(part.solid_),
          lamina_(lamina),
          graft_(*lamina.graft),
          first_new_edge_(solid_.all<Edge>().capacity()) {}

    Succession run() {
        Transaction change(solid_);
        cut_out();
        put_in();
        place_vertices();
        for (const VertexId vertex : corners_)
            if (solid_.all<Vertex>().contains(vertex)) join_edges_at(solid_, vertex);
        Scope touched = change.touched();
        verify(touched);
        change.commit();
        update_index();
        for (const EdgeId edge : touched.edges)
            if (edge.index() >= first_new_edge_ || holds(lamina_.edges, edge)) result_.edges.push_back(edge);
        return std::move(result_);
    }

private:
    void drop(LoopId loop) {
        solid_.detach(loop);
        solid_.remove(loop);
        old_loops_.push_back(loop);
    }

    void drop(EdgeId edge) {
        if (!solid_.all<Edge>().contains(edge)) return;
        for (const Halfedge& side : solid_[edge].sides) loose_.insert(side.origin);
        solid_.remove(edge);
    }

    void drop(FaceId face) {
        shells_.push_back(solid_[face].shell);
        for (const HalfedgeId side : solid_.halfedges_of(face)) drop(edge_of(side));
        while (solid_[face].loop) drop(solid_[face].loop);
        solid_.remove(face);
        old_faces_.push_back(face);
    }

    void cut_out() {
        for (const LoopId loop : graft_.dropped_loops) drop(loop);
        for (const EdgeId edge : graft_.dropped_edges) drop(edge);
        for (const FaceId face : lamina_.feature) drop(face);
        for (const FaceId face : graft_.buried) drop(face);
        result_.buried = graft_.buried;
    }

    /// The first forebear that no other new face has taken keeps its id.
    FaceId face_for(const Graft::NewFace& made) {
        const auto heir =
            std::ranges::find_if(made.forebears, [&](FaceId face) { return !taken_.contains(face); });
        if (heir != made.forebears.end()) return *taken_.insert(*heir).first;
        const FaceId kin = made.forebears.empty() ? made.kin : made.forebears.front();
        Face face{kin ? solid_[kin].shell : shells_.front(), {}, {}, made.reversed};
        if (made.forebears.empty() && made.surface) {
            face.surface = solid_.add(*made.surface);
        } else {
            face.surface = solid_[kin].surface;
            face.reversed = solid_[kin].reversed;
        }
        const FaceId born = solid_.add(face);
        if (!made.forebears.empty()) solid_.set_sources(born, solid_.sources(kin));
        result_.born.push_back({kin, born});
        return born;
    }

    void merge(FaceId face, FaceId heir) {
        if (solid_[face].shell != solid_[heir].shell)
            throw Refusal(RefusalKind::unsupported, "it would join a cavity to another shell");
        for (const LoopId loop : to_vector(solid_.loops_of(face))) {
            solid_.detach(loop);
            solid_.attach(loop, heir);
        }
        std::vector<EntityNumber> numbers = solid_.sources(heir);
        std::ranges::copy(solid_.sources(face), std::back_inserter(numbers));
        solid_.set_sources(heir, std::move(numbers));
        drop(face);
        result_.merged.push_back({face, heir});
    }

    void add_loop(FaceId face, const std::vector<Graft::Use>& uses) {
        const auto side_at = [&](std::size_t i) {
            const Graft::Use& use = uses[i % uses.size()];
            return use.is_new ? HalfedgeId(2 * first_new_edge_ + use.side.index()) : use.side;
        };
        if (uses.empty()) throw Refusal(RefusalKind::unsupported, "it would leave a loop without edges");
        const LoopId loop = new_loops_.emplace_back(solid_.add(Loop{{}, side_at(0), {}, {}, {}}));
        solid_.attach(loop, face);
        for (std::size_t i = 0; i < uses.size(); ++i)
            solid_.edit(side_at(i)) = {solid_.origin(side_at(i)), side_at(i + 1),
                                       side_at(i + uses.size() - 1), loop};
    }

    void put_in() {
        for (const Graft::NewEdge& edge : graft_.edges)
            solid_.add(Edge{{}, solid_.add(edge.curve), edge.range});
        for (const Graft::NewFace& made : graft_.faces) result_.reshaped.push_back(face_for(made));
        for (std::size_t i = 0; i < graft_.faces.size(); ++i) {
            for (const FaceId face : graft_.faces[i].forebears)
                if (taken_.insert(face).second) merge(face, result_.reshaped[i]);
            for (const std::vector<Graft::Use>& uses : graft_.faces[i].loops)
                add_loop(result_.reshaped[i], uses);
        }
        if (graft_.faces.empty())
            std::ranges::set_difference(lamina_.neighbours, graft_.buried,
                                        std::back_inserter(result_.reshaped));
        std::ranges::sort(result_.reshaped);
    }

    /// The halfedges that start where `first` does. Links that do not come back are refused, not followed.
    std::vector<HalfedgeId> fan_of(HalfedgeId first) const {
        std::vector<HalfedgeId> fan;
        for (HalfedgeId side = first; fan.empty() || side != first; side = solid_[twin(side)].next) {
            if (!side || !solid_.all<Edge>().contains(edge_of(side)) || std::ranges::count(fan, side) > 0)
                throw Refusal(RefusalKind::unsupported, "the lamina does not fit at a vertex");
            fan.push_back(side);
        }
        return fan;
    }

    /// Each fan of edges keeps a vertex that one of them had, unless another fan has taken it.
    void place_vertices() {
        for (const LoopId loop : new_loops_) {
            for (const HalfedgeId first : solid_.halfedges_of(loop)) {
                if (edge_of(first).index() < first_new_edge_ && !loose_.contains(solid_.origin(first)))
                    continue;
                if (placed_.contains(first)) continue;
                const std::vector<HalfedgeId> fan = fan_of(first);
                const VertexId vertex = vertex_for(fan);
                solid_.edit(vertex).halfedge = first;
                for (const HalfedgeId side : fan) solid_.edit(side).origin = vertex;
                placed_.insert(fan.begin(), fan.end());
                corners_.insert(vertex);
            }
        }
        for (const VertexId vertex : loose_)
            if (!corners_.contains(vertex)) solid_.remove(vertex);
    }

    VertexId vertex_for(const std::vector<HalfedgeId>& fan) {
        for (const HalfedgeId side : fan)
            if (const VertexId old = solid_.origin(side))
                return corners_.contains(old) ? solid_.add(Vertex(solid_[old])) : old;
        const Graft::NewEdge& edge = graft_.edges[edge_of(fan.front()).index() - first_new_edge_];
        return solid_.add(Vertex{edge.ends.at(is_forward(fan.front()) ? 0 : 1), {}});
    }

    void verify(Scope scope) {
        // A face that has only lost holes needs no check, and may have thousands more.
        scope.faces = graft_.faces.empty() ? std::vector<FaceId>() : result_.reshaped;
        std::erase_if(scope.faces, [&](FaceId face) { return keeps_far_loops(face); });
        if (const Flaws flaws = flaws_within(solid_, std::move(scope)); !flaws.empty())
            throw Refusal(RefusalKind::unsupported, "the result fails its check: " + flaws.front());

        std::map<ShellId, std::vector<FaceId>> by_shell;
        for (const FaceId face : result_.reshaped) by_shell[solid_[face].shell].push_back(face);
        for (const auto& entry : by_shell)
            if (!are_connected(solid_, entry.second))
                throw Refusal(RefusalKind::bad_request,
                              lamina_.gain > 0 ? "it would seal a cavity" : "the part would fall apart");
        sort_distinct(shells_);
        for (const ShellId shell : shells_) {
            if (by_shell.contains(shell)) continue;
            if (!solid_[shell].is_void)
                throw Refusal(RefusalKind::bad_request, "nothing would be left of the part");
            solid_.remove(shell);
        }
    }

    bool keeps_far_loops(FaceId face) const {
        return solid_[face].loop && !holds(new_loops_, solid_[face].loop);
    }

    void update_index() {
        for (const LoopId loop : old_loops_) part_.forget(loop);
        for (const FaceId face : old_faces_) part_.forget(face);
        std::map<FaceId, Box> outlines;
        for (const LoopId loop : new_loops_) {
            part_.enter(loop);
            outlines[solid_[loop].face].extend(part_.box_of(loop));
        }
        for (const FaceId face : result_.reshaped) {
            const Surface& surface = solid_.surface_of(face);
            const bool is_ruled =
                std::holds_alternative<Plane>(surface) || std::holds_alternative<Cylinder>(surface);
            if (!is_ruled) {
                part_.enter(face, part_.measured(face));
            } else if (outlines.contains(face)) {
                part_.enter(face, outlines[face]);
            }
        }
    }

    Workpiece& part_;
    Solid& solid_;
    const Lamina& lamina_;
    const Graft& graft_;
    std::size_t first_new_edge_;
    std::vector<LoopId> old_loops_, new_loops_;
    std::vector<FaceId> old_faces_;
    std::vector<ShellId> shells_;  ///< Of the faces that go.
    std::set<FaceId> taken_;
    std::set<VertexId> loose_,
        corners_;  ///< At the ends of edges that go, and of those that were linked anew.
    std::set<HalfedgeId> placed_;
    Succession result_;
};

Succession exchange(Workpiece& part, const Lamina& lamina) { return Exchanger(part, lamina).run(); }

}  // namespace unmill
