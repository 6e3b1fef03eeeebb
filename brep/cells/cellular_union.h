#pragma once

#include <functional>
#include <memory>

#include "brep/cells/origins.h"

namespace unmill {

namespace cellular {
class Complex;
}

/// An edge of a union, where facets meet. It is good until the union changes.
struct Junction {
    const Curve* curve = nullptr;
    Interval range;
    /// In turn round the edge: of each facet, the side that looks towards the next.
    boost::container::small_vector<CellFace, 6> faces;
};

/// The non-regular union of any number of solids: space divided into cells, each with the list of operands
/// that hold it. The cells do not depend on the order of the operands. Adding or removing one costs what lies
/// in its box, and a call that throws leaves the union as it was.
class CellularUnion {
public:
    /// No operand may be coarser than `tolerance`.
    explicit CellularUnion(Tolerance tolerance = {});
    CellularUnion(const CellularUnion& other);
    CellularUnion(CellularUnion&& other) noexcept;
    CellularUnion& operator=(CellularUnion other) noexcept;
    ~CellularUnion();

    /// `solid` must be valid, with no edge between two faces on one surface, as `normalise` leaves it. Throws
    /// Refusal, naming a face, where a free-form face would be cut or the geometry cannot be decided.
    OperandId add(Solid solid);
    /// Cells and facets that only this operand kept apart become one again.
    void remove(OperandId operand);

    std::vector<OperandId> operands() const;
    const Solid& operator[](OperandId operand) const;

    /// A facet keeps its id until its boundary or its owners change, and no id is given out twice.
    const FacetOwners& operator[](FacetId facet) const;
    std::vector<FacetId> facets() const;
    /// The facets that make up an operand's face.
    std::vector<FacetId> facets_of(OperandFace face) const;
    bool holds(FacetId facet) const;
    /// All facets that are made from now on have this id or a higher one.
    FacetId next_facet() const;

    // What lies in a box, at the cost of that. The boxes that these use and give are not tight.
    Box box_of(OperandId operand) const;
    Box box_of(OperandFace face) const;
    std::vector<OperandId> operands_near(const Box& box) const;
    std::vector<Junction> junctions_near(const Box& box) const;

    /// In the order of their owner lists.
    std::vector<Cell> cells() const;
    /// The cells that make up an operand, at the cost of what lies in its box.
    std::vector<Cell> cells_of(OperandId operand) const;

    /// The cells whose owner lists `is_material` accepts, as one checked solid with its faces merged again.
    /// It may have several shells, or none.
    Combination combine(const std::function<bool(const Owners&)>& is_material) const;
    Combination shape_of(const Cell& cell) const { return shape_of(std::vector{cell}); }
    /// Of some cells together.
    Combination shape_of(const std::vector<Cell>& cells) const;

private:
    std::unique_ptr<cellular::Complex> complex_;
};

}  // namespace unmill
