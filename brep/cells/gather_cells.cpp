// The sides that face each other round an arc are in one shell. A shell that is inside out is a void of the
// smallest shell around it that has the same owners.

#include <span>

#include "brep/cells/stages.h"
#include "brep/disjoint_sets.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"

namespace unmill::cellular {
namespace {

std::vector<Cell> shells_of(const Complex& complex, const std::vector<ArcId>& arcs,
                            const std::function<bool(const Owners&)>& wanted) {
    std::vector<std::array<CellFace, 2>> wedges;
    std::vector<CellFace> faces;
    for (const ArcId arc : arcs) {
        const std::vector<Fin>& fins = complex.arcs[arc].fins;
        for (std::size_t i = 0; i < fins.size(); ++i) {
            const Fin &from = fins[i], &to = fins[(i + 1) % fins.size()];
            if (!wanted(from.owners.side(from.forward))) continue;
            wedges.push_back({CellFace{complex.facet_of(from), from.forward},
                              CellFace{complex.facet_of(to), !to.forward}});
            faces.insert(faces.end(), wedges.back().begin(), wedges.back().end());
        }
    }
    sort_distinct(faces);
    const auto place_of = [&](CellFace face) {
        return static_cast<std::size_t>(std::ranges::lower_bound(faces, face) - faces.begin());
    };
    DisjointSets sets(faces.size());
    for (const auto& [first, second] : wedges) sets.unite(place_of(first), place_of(second));

    std::vector<Cell> shells(faces.size());
    for (std::size_t i = 0; i < faces.size(); ++i) shells[sets.find(i)].faces.push_back(faces[i]);
    drop_if(shells, [](const Cell& shell) { return shell.faces.empty(); });
    for (Cell& shell : shells)
        shell.owners = complex.facets[shell.faces.front().facet].owners.side(shell.faces.front().front);
    std::ranges::stable_sort(shells, std::less(), &Cell::owners);
    return shells;
}

bool is_inside(const Solid& inner, const SolidQuery& outer) {
    for (const EdgeId edge : inner.edges()) {
        const Location location = outer.locate(along(inner, forward(edge), plain_fractions[0]).origin);
        if (location != Location::boundary) return location == Location::inside;
    }
    return false;
}

/// Moves the faces of each void among `shells`, which have the same owners, to the shell around it.
void fill_in_voids(const Complex& complex, std::span<Cell> shells) {
    Box box = complex.operands[shells.front().owners.front()].box;
    for (const OperandId owner : shells.front().owners) box.clamp(complex.operands[owner].box);
    const std::vector<ArcId> arcs = complex.arcs_near(box);
    std::vector<Solid> solids;
    std::vector<std::pair<double, std::size_t>> volumes;
    for (const Cell& shell : shells) {
        solids.push_back(boundary_of(
            complex, arcs, [&](CellFace face) { return std::ranges::binary_search(shell.faces, face); }));
        volumes.emplace_back(mass_of(solids.back()).volume, volumes.size());
    }
    std::ranges::sort(volumes);
    const auto outers = std::ranges::find_if(volumes, [](const auto& entry) { return entry.first > 0; });
    std::vector<std::size_t> voids;
    for (auto entry = volumes.begin(); entry != outers; ++entry) voids.push_back(entry->second);
    for (auto outer = outers; outer != volumes.end() && !voids.empty(); ++outer) {
        const SolidQuery query(solids[outer->second]);
        std::vector<CellFace>& faces = shells[outer->second].faces;
        drop_if(voids, [&](std::size_t hollow) {
            if (!is_inside(solids[hollow], query)) return false;
            faces.insert(faces.end(), shells[hollow].faces.begin(), shells[hollow].faces.end());
            shells[hollow].faces.clear();
            return true;
        });
        std::ranges::sort(faces);
    }
    if (!voids.empty()) throw Refusal(RefusalKind::unsupported, "a void lies in no cell");
}

}  // namespace

std::vector<Cell> gather_cells(const Complex& complex, const std::vector<ArcId>& arcs,
                               const std::function<bool(const Owners&)>& wanted) {
    std::vector<Cell> cells = shells_of(complex, arcs, wanted);
    for (auto first = cells.begin(); first != cells.end();) {
        const auto last =
            std::find_if(first, cells.end(), [&](const Cell& cell) { return cell.owners != first->owners; });
        if (last - first > 1) fill_in_voids(complex, {first, last});
        first = last;
    }
    drop_if(cells, [](const Cell& cell) { return cell.faces.empty(); });
    return cells;
}

}  // namespace unmill::cellular
