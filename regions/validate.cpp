#include "regions/validate.h"

#include <fmt/core.h>

#include <set>

#include "regions/euler.h"

namespace unmill {
namespace {

/// Each stage follows only the links that the stages before it found sound.
class Validator {
public:
    Validator(const RegionSolid& regions, const Solid& solid) : regions_(regions), solid_(solid) {}

    Flaws run() {
        for (const auto stage :
             {&Validator::check_paths, &Validator::check_links, &Validator::check_loops,
              &Validator::check_regions, &Validator::check_sides, &Validator::check_formula})
            if (flaws_.empty()) (this->*stage)();
        return flaws_;
    }

private:
    template <class Entity>
    bool expect(bool condition, std::string_view kind, Id<Entity> id, std::string_view flaw) {
        if (!condition) flaws_.push_back(fmt::format("{} {} {}.", kind, id.index(), flaw));
        return condition;
    }
    void expect(bool condition, std::string_view flaw) {
        if (!condition) flaws_.emplace_back(flaw);
    }

    void check_paths() {
        std::size_t steps = 0;
        for (const RegionEdgeId edge : regions_.edges()) {
            const Path& path = regions_[edge].path;
            steps += path.size();
            const auto is_covered = [&](HalfedgeId step) {
                return solid_.all<Edge>().contains(edge_of(step)) && regions_.along(step) == forward(edge);
            };
            if (!expect(!path.empty() && std::ranges::all_of(path, is_covered), "Region-edge", edge,
                        "does not run along the solid's edges"))
                continue;
            for (std::size_t i = 1; i < path.size(); ++i)
                expect(boundary_beside(regions_, solid_, twin(path[i - 1])) == path[i] &&
                           boundary_beside(regions_, solid_, path[i]) == twin(path[i - 1]),
                       "Region-edge", edge, "has a gap, or meets another between its ends");
        }
        for (const EdgeId edge : solid_.edges()) steps -= regions_.along(forward(edge)) ? 1 : 0;
        expect(steps == 0, "An edge of the solid names a region-edge that does not run along it.");
    }

    void check_links() {
        for (const RegionEdgeId edge : regions_.edges()) {
            for (const RegionHalfedgeId side : {forward(edge), backward(edge)}) {
                const HalfedgeId next = boundary_beside(regions_, solid_, regions_.first_of(twin(side)));
                if (!expect(next && regions_[side].next == regions_.along(next), "Region-edge", edge,
                            "is not followed by the next boundary round its end"))
                    continue;
                const RegionHalfedge& following = regions_[regions_[side].next];
                expect(following.previous == side && following.loop == regions_[side].loop &&
                           regions_.all<RegionLoop>().contains(following.loop),
                       "Region-edge", edge, "is not linked into a loop");
            }
        }
    }

    void check_loops() {
        std::size_t sides = 0;
        for (const RegionLoopId loop : regions_.loops()) {
            const RegionLoop& row = regions_[loop];
            if (expect(regions_.all<RegionEdge>().contains(edge_of(row.halfedge)) &&
                           regions_[row.halfedge].loop == loop,
                       "Region-loop", loop, "does not start at a halfedge of its own"))
                sides += to_vector(regions_.halfedges_of(loop)).size();
            expect(regions_.all<Region>().contains(row.region) &&
                       regions_.all<RegionLoop>().contains(row.next) && regions_[row.next].previous == loop &&
                       regions_[row.next].region == row.region,
                   "Region-loop", loop, "is not on the list of a region");
        }
        expect(sides == 2 * regions_.all<RegionEdge>().size(), "A region-halfedge is in no loop's ring.");
    }

    void check_regions() {
        std::size_t loops = 0, faces = 0;
        for (const RegionId region : regions_.regions()) {
            const Region& row = regions_[region];
            if (row.loop &&
                expect(regions_.all<RegionLoop>().contains(row.loop) && regions_[row.loop].region == region,
                       "Region", region, "lists a loop that is not its own"))
                loops += to_vector(regions_.loops_of(region)).size();
            if (!expect(regions_.region_of(row.face) == region, "Region", region, "has no face")) continue;
            const std::vector<FaceId> members = to_vector(regions_.faces_of(region));
            const auto is_live = [&](FaceId face) { return solid_.all<Face>().contains(face); };
            expect(members.size() == row.face_count && std::ranges::all_of(members, is_live), "Region",
                   region, "lists other faces than it has");
            faces += members.size();
        }
        expect(loops == regions_.all<RegionLoop>().size(), "A region-loop is on no region's list.");
        expect(faces == solid_.all<Face>().size(), "A face is in no region.");
    }

    void check_sides() {
        for (const FaceId face : solid_.faces()) {
            for (const HalfedgeId step : solid_.halfedges_of(face)) {
                const RegionHalfedgeId side = regions_.along(step);
                const RegionId region = regions_.region_of(face);
                if (side) {
                    expect(regions_.region_of(side) == region, "Region", region,
                           "is bounded by another's loop");
                } else {
                    expect(regions_.region_of(solid_.face_across(step)) == region, "Region", region,
                           "meets another without a boundary");
                }
            }
        }
    }

    void check_formula() {
        std::set<VertexId> vertices;
        for (const RegionEdgeId edge : regions_.edges())
            for (const RegionHalfedgeId side : {forward(edge), backward(edge)})
                vertices.insert(solid_.origin(regions_.first_of(side)));
        const auto count = [](const auto& rows) { return static_cast<std::ptrdiff_t>(rows.size()); };
        const RegionCounts& counts = regions_.counts();
        expect(counts.shells == count(solid_.all<Shell>()), "The regions do not have the solid's shells.");
        expect(counts.holes >= 0 && count(vertices) - count(regions_.all<RegionEdge>()) +
                                            2 * count(regions_.all<Region>()) -
                                            count(regions_.all<RegionLoop>()) ==
                                        2 * (counts.shells - counts.holes),
               "The regions break the Euler-Poincare formula.");
    }

    const RegionSolid& regions_;
    const Solid& solid_;
    Flaws flaws_;
};

}  // namespace

Flaws flaws_of(const RegionSolid& regions, const Solid& solid) { return Validator(regions, solid).run(); }

}  // namespace unmill
