// A lamina is a set of tiles whose boundary is the feature's. One such set follows from the arcs by counting.
// Every other differs from it by the boundaries of some cells, so a choice is a potential for each cell.

#include "brep/disjoint_sets.h"
#include "brep/measure/face_mass.h"
#include "regions/cancel/layout.h"
#include "regions/cancel/potentials.h"

namespace unmill::cancelling {
namespace {

using namespace cellular;

/// Against that of extending. A feature is seldom the cause of what its neighbours have.
constexpr double price_of_trimming = 10;

int sign_of(const Fin& fin) { return fin.forward ? 1 : -1; }

class Chooser {
public:
    explicit Chooser(Layout& layout)
        : layout_(layout),
          complex_(layout.complex),
          changes_(layout.tiles.size()),
          known_(layout.tiles.size()) {}

    std::optional<Choice> run(const std::vector<FacetId>& barred) {
        number_cells();
        if (!find_one_lamina()) return std::nullopt;
        std::vector<Tension> tensions;
        for (const FacetId id : complex_.facets.ids()) {
            const Tile& tile = layout_.tiles[id];
            tensions.push_back(
                {cell_at(id, false), cell_at(id, true), facing_of(id), tile.low, tile.high, tile.facing});
            if (std::ranges::count(barred, id) > 0) tensions.back().low = tensions.back().high = tile.facing;
        }
        for (const ArcId arc : complex_.arcs.ids())
            if (!layout_.is_free[arc]) bar_crossings(complex_.arcs[arc], tensions);
        std::optional<std::vector<int>> potentials = feasible_potentials(cell_count_, tensions);
        if (!potentials) return std::nullopt;
        measure_open_tiles();
        if (add_prices(tensions)) cheapen(*potentials, tensions);

        Choice choice{Facings(layout_.tiles.size())};
        std::size_t place = 0;
        for (const FacetId id : complex_.facets.ids()) {
            const Tension& tension = tensions[place++];
            const int change = (choice.facings[id] = tension.at(*potentials)) - tension.rest;
            if (change != 0) choice.price += price_of(id, change > 0);
        }
        return choice;
    }

private:
    static std::size_t side_of(FacetId tile, bool front) {
        return 2 * std::size_t{tile.index()} + (front ? 1 : 0);
    }
    std::uint32_t cell_at(FacetId tile, bool front) const { return cells_[side_of(tile, front)]; }
    int facing_of(FacetId tile) const { return layout_.tiles[tile].facing + changes_[tile]; }

    void number_cells() {
        DisjointSets sides(2 * layout_.tiles.size());
        for (const ArcId arc : complex_.arcs.ids()) {
            const std::vector<Fin>& fins = complex_.arcs[arc].fins;
            for (std::size_t i = 0; i < fins.size(); ++i) {
                const Fin &from = fins[i], &to = fins[(i + 1) % fins.size()];
                sides.unite(side_of(layout_.tile_of(from), from.forward),
                            side_of(layout_.tile_of(to), !to.forward));
            }
        }
        cells_.resize(2 * layout_.tiles.size());
        for (std::size_t i = 0; i < cells_.size(); ++i)
            cells_[i] = sides.find(i) == i ? cell_count_++ : cells_[sides.find(i)];
    }

    /// What the known tiles leave unbalanced at an arc, and how often each of the others meets it.
    struct Balance {
        int excess = 0;
        boost::container::small_vector<std::pair<FacetId, int>, 4> open;
    };

    Balance balance_at(ArcId arc) const {
        Balance balance{layout_.boundary[arc], {}};
        for (const Fin& fin : complex_.arcs[arc].fins) {
            const FacetId tile = layout_.tile_of(fin);
            if (known_[tile]) {
                balance.excess += sign_of(fin) * changes_[tile];
            } else if (!drop_if(balance.open, [&](const auto& entry) { return entry.first == tile; })) {
                balance.open.emplace_back(tile, sign_of(fin));
            }
        }
        return balance;
    }

    /// With no change on a tree of tiles that joins the cells, each arc in turn decides one more tile.
    bool find_one_lamina() {
        DisjointSets joined(cell_count_);
        for (const FacetId tile : complex_.facets.ids()) {
            known_[tile] = joined.find(cell_at(tile, false)) != joined.find(cell_at(tile, true));
            joined.unite(cell_at(tile, false), cell_at(tile, true));
        }
        std::vector<ArcId> waiting = to_vector(complex_.arcs.ids());
        while (!waiting.empty()) {
            const Balance balance = balance_at(waiting.back());
            waiting.pop_back();
            if (balance.open.size() != 1) continue;
            const auto [tile, sign] = balance.open.front();
            changes_[tile] = -sign * balance.excess;
            known_[tile] = true;
            for (const RimId rim : layout_.tiles[tile].rims)
                for (const Step step : complex_.rims[rim].steps) waiting.push_back(step.arc);
        }
        return std::ranges::all_of(to_vector(complex_.arcs.ids()),
                                   [&](ArcId arc) { return balance_at(arc).excess == 0; });
    }

    /// Round an arc, no wedge may lie two faces deeper in the material than another.
    void bar_crossings(const Arc& arc, std::vector<Tension>& tensions) const {
        const auto wedge_after = [&](std::size_t i) {
            return cell_at(layout_.tile_of(arc.fins[i]), arc.fins[i].forward);
        };
        for (std::size_t i = 0; i < arc.fins.size(); ++i) {
            int depth = 0;
            for (std::size_t j = i + 1; j < arc.fins.size(); ++j) {
                depth += sign_of(arc.fins[j]) * facing_of(layout_.tile_of(arc.fins[j]));
                if (j > i + 1 && j + 1 < i + arc.fins.size())
                    tensions.push_back({wedge_after(i), wedge_after(j), depth, -1, 1});
            }
        }
    }

    /// Cells that fixed tiles join rise and fall as one, so a tile between two of them is alike in all
    /// laminas.
    void measure_open_tiles() {
        DisjointSets tied(cell_count_);
        for (const FacetId id : complex_.facets.ids())
            if (layout_.tiles[id].low == layout_.tiles[id].high)
                tied.unite(cell_at(id, false), cell_at(id, true));
        Solid scrap = empty_sheet(complex_.tolerance);
        const auto ends_in_air = [&](const Step& step) {
            return complex_.arcs[step.arc].fins.size() == 1 && layout_.boundary[step.arc] == 0;
        };
        for (const FacetId id : complex_.facets.ids()) {
            Tile& tile = layout_.tiles[id];
            const auto is_unbounded = [&](RimId rim) {
                return std::ranges::any_of(complex_.rims[rim].steps, ends_in_air);
            };
            if (tied.find(cell_at(id, false)) == tied.find(cell_at(id, true)) ||
                std::exchange(tile.is_measured, true) || std::ranges::any_of(tile.rims, is_unbounded))
                continue;
            std::vector<std::vector<Stretch>> loops;
            for (const RimId rim : tile.rims) {
                std::vector<Stretch>& loop = loops.emplace_back();
                for (const Step step : complex_.rims[rim].steps)
                    loop.push_back(
                        {complex_.arcs[step.arc].curve.get(), complex_.arcs[step.arc].range, step.forward});
            }
            const double area =
                mass_of(scrap, add_loose_face(scrap, complex_.surface_of(tile.carrier), loops), Vec3::Zero(),
                        Accuracy::rough)
                    .area;
            tile.area = std::isfinite(area) ? std::abs(area) : 0;
        }
    }

    /// Of making a tile's facing rise, or fall.
    double price_of(FacetId id, bool rises) const {
        const Tile& tile = layout_.tiles[id];
        return tile.area * (tile.facing != 0 ? price_of_trimming : tile.prices.at(rises ? 1 : 0));
    }

    /// False where there is no choice to be priced.
    bool add_prices(std::vector<Tension>& tensions) const {
        // Whole numbers keep the cut exact, and are coarse enough that roundoff seldom breaks a tie.
        constexpr double units = 1e10;
        double total = Tolerance::roundoff;
        for (const Tile& tile : layout_.tiles) total += tile.area;
        bool is_open = false;
        auto tension = tensions.begin();
        for (const FacetId id : complex_.facets.ids()) {
            tension->rise = 1 + std::llround(units * price_of(id, true) / total);
            tension->fall = 1 + std::llround(units * price_of(id, false) / total);
            is_open = is_open || (tension->plus != tension->minus && tension->low != tension->high);
            ++tension;
        }
        return is_open;
    }

    Layout& layout_;
    const Complex& complex_;
    std::vector<std::uint32_t> cells_;
    std::uint32_t cell_count_ = 0;
    SideArray<FacetId, int> changes_;
    SideArray<FacetId, bool> known_;
};

}  // namespace

std::optional<Choice> cheapest_facings(Layout& layout, const std::vector<FacetId>& barred) {
    return Chooser(layout).run(barred);
}

}  // namespace unmill::cancelling
