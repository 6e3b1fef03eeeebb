#include "brep/sewing/orient.h"

#include <fmt/format.h>

#include "brep/disjoint_sets.h"
#include "brep/measure/chart.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"

namespace unmill {
namespace {

/// Which of `count` items to turn, where `item_of` gives a use's item; nothing where that cannot work.
template <class ItemOf>
std::optional<std::vector<bool>> turns_needed(const PatchSet& work, const UsesByStrand& uses,
                                              std::size_t count, ItemOf item_of) {
    // 2 i stands for item i as it is, and 2 i + 1 for it turned. A set holds states that go together.
    DisjointSets states(2 * count);
    for (const StrandId strand : work.strands.ids()) {
        if (uses[strand].size() != 2) continue;
        const Use &a = work.uses[uses[strand][0]], &b = work.uses[uses[strand][1]];
        const std::size_t clash = a.forward == b.forward ? 1 : 0;
        states.unite(2 * item_of(a), 2 * item_of(b) + clash);
        states.unite(2 * item_of(a) + 1, 2 * item_of(b) + 1 - clash);
    }
    std::vector<std::size_t> unturned(2 * count);
    for (std::size_t i = 0; i < count; ++i) ++unturned[states.find(2 * i)];
    std::vector<bool> turns(count);
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t kept = states.find(2 * i), turned = states.find(2 * i + 1);
        if (kept == turned) return {};
        turns[i] = std::pair(unturned[turned], kept) > std::pair(unturned[kept], turned);
    }
    return turns;
}

void turn_inside_out(Solid& solid, const SideArray<ShellId, bool>& chosen) {
    SideArray<EdgeId, bool> edges(solid.all<Edge>().capacity());
    for (const EdgeId edge : solid.edges()) edges[edge] = chosen[solid[solid.face_of(forward(edge))].shell];
    for (const EdgeId edge : solid.edges()) {
        if (!edges[edge]) continue;
        const auto [ahead, back] = solid[edge].sides;
        solid.edit(edge).sides = {Halfedge{ahead.origin, twin(back.previous), twin(back.next), back.loop},
                                  Halfedge{back.origin, twin(ahead.previous), twin(ahead.next), ahead.loop}};
    }
    for (const LoopId loop : solid.loops())
        if (const HalfedgeId side = solid[loop].halfedge; side && edges[edge_of(side)])
            solid.edit(loop).halfedge = twin(side);
    for (const FaceId face : solid.faces())
        if (chosen[solid[face].shell]) solid.edit(face).reversed = !solid[face].reversed;
}

/// Over the edges where a face is tangent to its neighbours: how many more have normals alike than opposed.
int support_for_normal(const Solid& solid, FaceId face) {
    constexpr double nearly_one = 0.99;
    int support = 0;
    for (const HalfedgeId side : solid.halfedges_of(face)) {
        if (solid.face_across(side) == face) continue;
        const Vec3 point = along(solid, side, 0.5).origin;
        const double cosine =
            outward_normal(solid, face, point).dot(outward_normal(solid, solid.face_across(side), point));
        if (std::abs(cosine) > nearly_one) support += cosine > 0 ? 1 : -1;
    }
    return support;
}

bool normal_is_against_loops(Solid& solid, FaceId face) {
    const Surface& surface = solid.surface_of(face);
    if (std::holds_alternative<Cylinder>(surface) && Chart(solid, face).net_turns() != 0)
        throw Refusal(
            RefusalKind::invalid_solid,
            fmt::format("the loops of face #{} leave its cylinder open at one end", solid.sources(face)[0]));

    const bool is_closed = std::holds_alternative<Sphere>(surface) || std::holds_alternative<Torus>(surface);
    if (is_closed && support_for_normal(solid, face) >= 0) return false;
    const double area = area_of(solid, face);
    if (area < 0) {
        double perimeter = 0;
        for (const HalfedgeId side : solid.halfedges_of(face))
            perimeter += 2 * (along(solid, side, 0.5).origin - solid[solid.origin(side)].point).norm();
        return area < -perimeter * solid.tolerance().length();
    }
    // On a closed surface, loops bound something either way: there the neighbours must show the fault.
    if (!parameter_space(surface).u_wraps || support_for_normal(solid, face) >= 0) return false;
    solid.edit(face).reversed = !solid[face].reversed;
    const double other_area = area_of(solid, face);
    solid.edit(face).reversed = !solid[face].reversed;
    return other_area > 0 && other_area < area;
}

void match_normals_to_loops(Solid& solid, const Survey& survey, std::vector<std::string>& notes) {
    std::vector<EntityNumber> turned;
    for (const FaceId face : solid.faces()) {
        if (!survey.patches[PatchId(face.index())].normal_in_doubt || !normal_is_against_loops(solid, face))
            continue;
        solid.edit(face).reversed = !solid[face].reversed;
        turned.push_back(solid.sources(face)[0]);
    }
    if (!turned.empty())
        notes.push_back(fmt::format("normals that were against their loops are turned: face #{}",
                                    fmt::join(turned, ", #")));
}

struct ShellEstimate {
    double volume = 0, scale = 0;
    Box box;
};

SideArray<ShellId, ShellEstimate> estimate_shells(const Solid& solid, const Survey& survey) {
    constexpr double clear_share = 1e-3;
    SideArray<ShellId, ShellEstimate> shells(solid.all<Shell>().capacity());
    for (const FaceId face : solid.faces()) {
        const Survey::Estimate& patch = survey.patches[PatchId(face.index())];
        ShellEstimate& shell = shells[solid[face].shell];
        if (patch.box.isEmpty()) continue;
        shell.volume += patch.hub.dot(patch.area) / 3;
        shell.scale += patch.hub.norm() * patch.area.norm() / 3;
        shell.box.extend(patch.box);
    }
    for (const ShellId id : solid.shells()) {
        ShellEstimate& shell = shells[id];
        const double expected = solid[id].is_void ? -shell.volume : shell.volume;
        if (expected > clear_share * shell.scale + Tolerance::finest) continue;
        shell.volume = mass_of(solid, id).volume;
        if (!std::isfinite(shell.volume) || std::abs(shell.volume) <= Tolerance::roundoff * shell.scale)
            throw Refusal(RefusalKind::invalid_solid, "a shell encloses no volume");
    }
    return shells;
}

}  // namespace

std::vector<PatchId> match_neighbours(PatchSet& work, const UsesByStrand& uses) {
    const auto clashes = [&](const Use& use) {
        const auto places = uses[use.strand];
        return places.size() == 2 && work.uses[places[0]].forward == work.uses[places[1]].forward;
    };
    const auto clash = std::ranges::find_if(work.uses, clashes);
    if (clash == work.uses.end()) return {};

    const auto patch_of = [&](const Use& use) -> std::size_t { return work.patch_of(use).index(); };
    const auto bound_of = [](const Use& use) -> std::size_t { return use.bound.index(); };
    const auto patches = turns_needed(work, uses, work.patches.capacity(), patch_of);
    const auto turns = patches ? patches : turns_needed(work, uses, work.bounds.capacity(), bound_of);
    if (!turns)
        throw Refusal(RefusalKind::invalid_solid,
                      fmt::format("the faces around face #{} cannot all face outwards",
                                  work.patches[work.patch_of(*clash)].source));
    std::vector<PatchId> turned;
    work.for_each_bound([&](std::size_t first, std::size_t last) {
        if (!(*turns)[patches ? patch_of(work.uses[first]) : bound_of(work.uses[first])]) return;
        reverse(std::span(work.uses).subspan(first, last - first));
        if (const PatchId patch = work.patch_of(work.uses[first]); turned.empty() || turned.back() != patch)
            turned.push_back(patch);
    });
    for (const PatchId patch : work.patches.ids())
        if (patches && (*patches)[patch.index()])
            work.patches.edit(patch).reversed = !work.patches[patch].reversed;
    return turned;
}

void face_outwards(Solid& solid, const Survey& survey, std::vector<std::string>& notes) {
    match_normals_to_loops(solid, survey, notes);
    const SideArray<ShellId, ShellEstimate> shells = estimate_shells(solid, survey);
    ShellId largest;
    for (const ShellId shell : solid.shells())
        if (!solid[shell].is_void &&
            (!largest || std::abs(shells[shell].volume) > std::abs(shells[largest].volume)))
            largest = shell;
    if (!largest) throw Refusal(RefusalKind::invalid_solid, "it has no outer shell");

    SideArray<ShellId, bool> inside_out(shells.size());
    for (const ShellId shell : solid.shells()) {
        const bool opposed = shells[shell].volume * shells[largest].volume < 0;
        if (opposed && shells[largest].box.contains(shells[shell].box)) solid.edit(shell).is_void = true;
        inside_out[shell] = solid[shell].is_void != (shells[shell].volume < 0);
    }
    if (std::ranges::count(inside_out, true) == 0) return;
    turn_inside_out(solid, inside_out);
    notes.emplace_back("a shell was inside out, and is turned");
}

}  // namespace unmill
