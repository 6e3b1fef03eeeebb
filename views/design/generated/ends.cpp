#include "views/design/generated/ends.h"

#include <fmt/core.h>

#include "brep/cells/cellular_union.h"
#include "brep/disjoint_sets.h"
#include "brep/measure/bounds.h"
#include "brep/refusal.h"

namespace unmill::design {
namespace {

bool bears(const Extent& extent, FaceId face, const std::string& name) {
    return std::ranges::count(extent.names[face], name) > 0;
}

struct Piece {
    std::vector<Cell> cells;
    std::set<std::size_t> neighbours;
};

/// The pieces of a prism: its cells, joined across all facets but those that divide it.
class Slices {
public:
    Slices(const Extent& prism, const std::vector<const Solid*>& others, Tolerance tolerance = {})
        : prism_(prism), union_(tolerance), own_(union_.add(prism.solid)) {
        for (const Solid* other : others) union_.add(*other);
    }

    void divide(const std::function<bool(const FacetOwners&)>& divides) {
        std::vector<Cell> cells = union_.cells_of(own_);
        DisjointSets sets(cells.size());
        std::map<FacetId, std::size_t> first_cells;
        std::vector<std::pair<std::size_t, std::size_t>> borders;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            for (const CellFace face : cells[i].faces) {
                const auto [first, is_new] = first_cells.emplace(face.facet, i);
                if (is_new) continue;
                if (divides(union_[face.facet]))
                    borders.emplace_back(first->second, i);
                else
                    sets.unite(first->second, i);
            }
        }
        std::map<std::size_t, std::size_t> places;
        const auto piece_of = [&](std::size_t cell) {
            return places.emplace(sets.find(cell), places.size()).first->second;
        };
        for (std::size_t i = 0; i < cells.size(); ++i) {
            pieces_.resize(std::max(pieces_.size(), piece_of(i) + 1));
            pieces_[piece_of(i)].cells.push_back(std::move(cells[i]));
        }
        for (const auto& [a, b] : borders) {
            pieces_[piece_of(a)].neighbours.insert(piece_of(b));
            pieces_[piece_of(b)].neighbours.insert(piece_of(a));
        }
    }

    std::size_t size() const { return pieces_.size(); }
    const Piece& operator[](std::size_t piece) const { return pieces_[piece]; }

    /// Whether a piece reaches a face of the prism.
    bool touches(std::size_t piece, const std::string& name) const {
        for (const Cell& cell : pieces_[piece].cells)
            for (const CellFace side : cell.faces)
                for (const OperandFace face : union_[side.facet].faces)
                    if (face.operand == own_ && bears(prism_, face.face, name)) return true;
        return false;
    }

    std::vector<std::size_t> all_that(const std::function<bool(std::size_t)>& is_chosen) const {
        std::vector<std::size_t> chosen;
        for (std::size_t piece = 0; piece < size(); ++piece)
            if (is_chosen(piece)) chosen.push_back(piece);
        return chosen;
    }

    /// Only the prism's faces have names.
    Extent extent_of(const std::vector<std::size_t>& chosen) const {
        std::vector<Cell> cells;
        for (const std::size_t piece : chosen)
            std::ranges::copy(pieces_[piece].cells, std::back_inserter(cells));
        Combination shape = union_.shape_of(cells);
        Extent extent{std::move(shape.solid), {}, prism_.nature};
        extent.names.resize(extent.solid.all<Face>().capacity());
        for (const FaceId face : extent.solid.faces())
            for (const OperandFace origin : shape.face_origins[face])
                if (origin.operand == own_)
                    std::ranges::copy(prism_.names[origin.face], std::back_inserter(extent.names[face]));
        return extent;
    }

private:
    const Extent& prism_;
    CellularUnion union_;
    OperandId own_;
    std::vector<Piece> pieces_;
};

Slices divided_by(const Extent& prism, const Barrier& barrier) {
    Slices slices(prism, {&barrier.owner.solid});
    slices.divide([&](const FacetOwners& facet) {
        return std::ranges::any_of(facet.faces, [&](OperandFace face) {
            return face.operand.index() > 0 && bears(barrier.owner, face.face, barrier.face.name);
        });
    });
    return slices;
}

bool is_material(const Ground& ground, const Owners& owners) {
    std::vector<std::size_t> places;
    for (const OperandId owner : owners)
        if (owner.index() > 0) places.push_back(owner.index() - 1);
    return ground.is_material(places);
}

Slices divided_by(const Extent& prism, const Ground& ground) {
    Slices slices(prism, ground.solids, ground.tolerance);
    slices.divide([&](const FacetOwners& facet) {
        return is_material(ground, facet.back) != is_material(ground, facet.front);
    });
    return slices;
}

[[noreturn]] void refuse_missed(const Barrier& barrier) {
    refuse_request(fmt::format("{} does not cross its whole profile", barrier.face.text()));
}

}  // namespace

Extent named(Extent extent, const std::string& name) {
    for (const FaceId face : extent.solid.faces())
        if (extent.names[face].empty()) extent.names[face] = {name};
    return extent;
}

Extent started_at(const Extent& prism, const Reach& reach, const Barrier& barrier, const Frame& frame) {
    const Slices slices = divided_by(prism, barrier);
    // Each crossing parts the pieces that a way from the near end has reached from those that it has not.
    std::vector<std::size_t> front =
        slices.all_that([&](std::size_t piece) { return slices.touches(piece, reach.near_face); });
    std::vector<bool> is_passed(slices.size());
    std::vector<std::size_t> best;
    double least = infinity;
    while (std::ranges::none_of(front,
                                [&](std::size_t piece) { return slices.touches(piece, reach.far_face); }) &&
           !front.empty()) {
        for (const std::size_t piece : front) is_passed[piece] = true;
        const std::vector<std::size_t> rest =
            slices.all_that([&](std::size_t piece) { return !is_passed[piece]; });
        const double first = bounds_of(slices.extent_of(rest).solid, frame).min().z(),
                     last = bounds_of(slices.extent_of(front).solid, frame).max().z();
        if (const double distance = std::abs(first + last) / 2; distance <= least + Tolerance::finest) {
            least = distance;
            best = rest;
        }
        front = slices.all_that([&](std::size_t piece) {
            return !is_passed[piece] && std::ranges::any_of(slices[piece].neighbours, [&](std::size_t other) {
                return bool{is_passed[other]};
            });
        });
    }
    if (best.empty()) refuse_missed(barrier);
    return named(slices.extent_of(best), reach.near_face);
}

Extent ended_at(const Extent& prism, const Reach& reach, const Barrier& barrier) {
    const Slices slices = divided_by(prism, barrier);
    const std::vector<std::size_t> first = slices.all_that([&](std::size_t piece) {
        return slices.touches(piece, reach.near_face) && !slices.touches(piece, reach.far_face);
    });
    if (first.empty()) refuse_missed(barrier);
    return named(slices.extent_of(first), reach.far_face);
}

Extent through_next(const Extent& prism, const Reach& reach, const Ground& ground) {
    const Slices slices = divided_by(prism, ground);
    const auto is_changed = [&](std::size_t piece) {
        return is_material(ground, slices[piece].cells.front().owners) ==
               (prism.nature == Nature::subtractive);
    };
    const auto is_far = [&](std::size_t piece) { return slices.touches(piece, reach.far_face); };
    const auto is_near = [&](std::size_t piece) { return slices.touches(piece, reach.near_face); };
    const auto is_approach = [&](std::size_t piece) { return is_near(piece) && !is_far(piece); };
    const std::vector<std::size_t> first = slices.all_that([&](std::size_t piece) {
        return is_changed(piece) &&
               (is_near(piece) || std::ranges::any_of(slices[piece].neighbours, is_approach));
    });
    if (first.empty() || std::ranges::any_of(first, is_far))
        refuse_request("no next face crosses its whole profile");
    // What those pieces screen from the far end goes with them, as a thin hole across them does.
    std::vector<bool> is_beyond(slices.size());
    for (std::vector<std::size_t> open = slices.all_that(is_far); !open.empty();) {
        const std::size_t piece = open.back();
        open.pop_back();
        if (is_beyond[piece] || std::ranges::binary_search(first, piece)) continue;
        is_beyond[piece] = true;
        open.insert(open.end(), slices[piece].neighbours.begin(), slices[piece].neighbours.end());
    }
    return named(slices.extent_of(slices.all_that([&](std::size_t piece) { return !is_beyond[piece]; })),
                 reach.far_face);
}

double end_of_material(const Extent& prism, const Ground& ground, const Frame& frame) {
    const Slices slices = divided_by(prism, ground);
    const std::vector<std::size_t> material = slices.all_that(
        [&](std::size_t piece) { return is_material(ground, slices[piece].cells.front().owners); });
    if (material.empty()) refuse_request("there is no material in its way");
    return bounds_of(slices.extent_of(material).solid, frame).max().z();
}

}  // namespace unmill::design
