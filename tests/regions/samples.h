#pragma once

#include <array>
#include <set>

#include "regions/validate.h"
#include "tests/support/fixture.h"
#include "tests/support/valid.h"

namespace unmill {

/// Between them: handles, closed edges, loops that wrap, faces with no loop, two shells, coincident edges.
inline constexpr std::array sample_names{
    "block",         "drilled_block", "pocket_with_hole", "two_ribs", "boss_and_rib", "grooved_bore",
    "drilled_torus", "sphere",        "self_touching",    "void",     "cone",         "bracket"};

inline void require_valid(const RegionSolid& regions, const Solid& solid) {
    const std::string flaws = text_of(flaws_of(regions, solid));
    REQUIRE_MESSAGE(flaws.empty(), doctest::String(flaws.c_str()));
}

/// The faces and loops of each region, without the ids that an operator and its inverse do not give back.
inline auto shape_of(const RegionSolid& regions) {
    std::set<std::pair<std::set<FaceId>, std::set<std::set<HalfedgeId>>>> shape;
    for (const RegionId region : regions.regions()) {
        const std::vector<FaceId> faces = to_vector(regions.faces_of(region));
        std::set<std::set<HalfedgeId>> loops;
        for (const RegionLoopId loop : regions.loops_of(region)) {
            std::set<HalfedgeId> steps;
            for (const RegionHalfedgeId side : regions.halfedges_of(loop))
                for (const HalfedgeId step : regions.path_of(side)) steps.insert(step);
            loops.insert(steps);
        }
        shape.emplace(std::set(faces.begin(), faces.end()), loops);
    }
    return std::pair(shape, regions.counts());
}

}  // namespace unmill
