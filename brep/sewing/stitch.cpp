#include "brep/sewing/stitch.h"

#include <fmt/core.h>

#include "brep/disjoint_sets.h"
#include "brep/refusal.h"

namespace unmill {
namespace {

/// The uses of a strand, in the order in which their faces stand around it, anticlockwise about its tangent.
std::vector<std::uint32_t> sorted_around(const PatchSet& work, StrandId id,
                                         std::span<const std::uint32_t> places) {
    constexpr double probe_share = 0.01;  // A step into the face, so that curvature parts tangent faces.
    const Strand& strand = work.strands[id];
    const Curve& curve = work.curves[strand.curve];
    const CurvePoint middle = evaluate(curve, strand.range.middle());
    const Frame frame = Frame::from(middle.point, middle.first, Vec3(1, std::numbers::e, pi));
    const double step = probe_share * (middle.point - point_at(curve, strand.range.low)).norm();

    std::vector<std::pair<double, std::uint32_t>> angles;
    for (const std::uint32_t place : places) {
        const Use& use = work.uses[place];
        const Patch& patch = work.patches[work.patch_of(use)];
        const Surface& surface = work.surfaces[patch.surface];
        const Vec2 uv = parameters_of(surface, middle.point);
        const Vec3 foot = point_at(surface, uv);
        const Vec3 inwards = (use.forward != patch.reversed ? 1 : -1) * normal_at(surface, uv).cross(frame.z);
        const Vec3 way = frame.local_direction(
            point_at(surface, parameters_near(surface, foot + step * inwards, uv)) - foot);
        // Of two faces that lie on each other, the material is outside both.
        const double angle = angle_of({way.x(), way.y()}) + (use.forward ? -1 : 1) * Tolerance::angle;
        angles.emplace_back(std::isfinite(angle) ? angle : 0, place);
    }
    std::ranges::sort(angles);
    std::vector<std::uint32_t> sorted(angles.size());
    std::ranges::transform(angles, sorted.begin(), [](const auto& entry) { return entry.second; });
    return sorted;
}

class Stitcher {
public:
    Stitcher(PatchSet& work, Tolerance tolerance)
        : work_(work), solid_(tolerance), sides_(work.uses.size()), connected_(work.patches.capacity()) {}

    Solid run(const UsesByStrand& uses) {
        solid_.reserve<Edge>(work_.uses.size() / 2);
        for (const StrandId strand : work_.strands.ids()) {
            if (uses[strand].size() == 2)
                add_edge(uses[strand][0], uses[strand][1]);
            else if (!uses[strand].empty())
                add_edges_around(strand, uses[strand]);
        }
        add_geometry();
        add_faces();
        add_loops();
        add_vertices();
        return std::move(solid_);
    }

private:
    void add_geometry() {
        solid_.reserve<Curve>(work_.curves.size());
        solid_.reserve<Surface>(work_.surfaces.size());
        for (const CurveId curve : work_.curves.ids()) solid_.add(std::move(work_.curves.edit(curve)));
        for (const SurfaceId surface : work_.surfaces.ids())
            solid_.add(std::move(work_.surfaces.edit(surface)));
    }

    void add_edge(std::uint32_t a, std::uint32_t b) {
        const Strand& strand = work_.strands[work_.uses[a].strand];
        const EdgeId edge = solid_.add(Edge{{}, strand.curve, strand.range});
        sides_[a] = work_.uses[a].forward ? forward(edge) : backward(edge);
        sides_[b] = twin(sides_[a]);
        connected_.unite(work_.patch_of(work_.uses[a]).index(), work_.patch_of(work_.uses[b]).index());
    }

    /// Material lies anticlockwise from a backward use, up to the next forward one; they pair like brackets.
    void add_edges_around(StrandId strand, std::span<const std::uint32_t> places) {
        std::vector<std::uint32_t> opened, unopened;
        for (const std::uint32_t place : sorted_around(work_, strand, places)) {
            if (!work_.uses[place].forward) {
                opened.push_back(place);
            } else if (opened.empty()) {
                unopened.push_back(place);
            } else {
                add_edge(opened.back(), place);
                opened.pop_back();
            }
        }
        if (opened.size() != unopened.size())
            throw Refusal(
                RefusalKind::invalid_solid,
                fmt::format("{} faces meet at an edge of face #{}, and do not enclose material in pairs",
                            places.size(), work_.patches[work_.patch_of(work_.uses[places[0]])].source));
        for (std::size_t i = 0; i < opened.size(); ++i) add_edge(opened[opened.size() - 1 - i], unopened[i]);
    }

    void add_faces() {
        solid_.reserve<Face>(work_.patches.size());
        for (const PatchId id : work_.patches.ids()) {
            const Patch& patch = work_.patches[id];
            const std::uint32_t first = connected_.find(id.index());
            const ShellId shell =
                first == id.index() ? solid_.add(Shell{patch.in_void}) : solid_[FaceId(first)].shell;
            solid_.add(Face{shell, {}, patch.surface, patch.reversed});
        }
        // From the last, so that the table of sources grows once.
        for (std::size_t i = work_.patches.size(); i-- > 0;)
            solid_.set_sources(FaceId(i), {work_.patches[PatchId(i)].source});
    }

    LoopId add_loop(BoundId bound) {
        const LoopId loop = solid_.add(Loop{});
        solid_.attach(loop, FaceId(work_.bounds[bound].patch.index()));
        return loop;
    }

    void add_loops() {
        solid_.reserve<Loop>(work_.bounds.size());
        solid_.reserve<Vertex>(work_.points.size());
        work_.for_each_bound([&](std::size_t first, std::size_t last) {
            const LoopId loop = add_loop(work_.uses[first].bound);
            solid_.edit(loop).halfedge = sides_[first];
            for (std::size_t i = first; i < last; ++i)
                solid_.edit(sides_[i]) = {
                    {}, sides_[i + 1 < last ? i + 1 : first], sides_[(i > first ? i : last) - 1], loop};
        });
        for (const BoundId bound : work_.bounds.ids()) {
            const PointId point = work_.bounds[bound].lone_point;
            if (!point) continue;
            const LoopId loop = add_loop(bound);
            solid_.edit(loop).lone_vertex = solid_.add(Vertex{work_.points[point], {}});
        }
    }

    void add_vertices() {
        for (std::size_t i = 0; i < sides_.size(); ++i) {
            if (solid_.origin(sides_[i])) continue;
            const VertexId vertex =
                solid_.add(Vertex{work_.points[work_.start_of(work_.uses[i])], sides_[i]});
            for (const HalfedgeId side : solid_.halfedges_of(vertex)) solid_.edit(side).origin = vertex;
        }
    }

    PatchSet& work_;
    Solid solid_;
    std::vector<HalfedgeId> sides_;  ///< For each use.
    DisjointSets connected_;
};

}  // namespace

Solid stitch(PatchSet work, const UsesByStrand& uses, Tolerance tolerance) {
    return Stitcher(work, tolerance).run(uses);
}

}  // namespace unmill
