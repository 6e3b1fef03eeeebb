#pragma once

#include <boost/container/small_vector.hpp>

#include "brep/topology/solid.h"

// The names that a cellular union gives out. They refer to the operands, which never split or merge, so they
// mean the same whatever else is added or removed, and in whatever order.

namespace unmill {

namespace cellular {
struct Operand;
struct Facet;
}  // namespace cellular

using OperandId = Id<cellular::Operand>;
using FacetId = Id<cellular::Facet>;

/// The operands that hold a cell, in ascending order.
using Owners = boost::container::small_vector<OperandId, 4>;

inline bool owns(const Owners& owners, OperandId operand) {
    return std::ranges::find(owners, operand) != owners.end();
}

struct OperandFace {
    OperandId operand;
    FaceId face;

    auto operator<=>(const OperandFace&) const = default;
};

struct OperandEdge {
    OperandId operand;
    EdgeId edge;

    auto operator<=>(const OperandEdge&) const = default;
};

/// The owner lists of a facet: a connected piece of a surface that no operand's boundary divides.
struct FacetOwners {
    boost::container::small_vector<OperandFace, 2> faces;  ///< That hold it, in ascending order.
    Owners back, front;                                    ///< Of the cells on its two sides.

    const Owners& side(bool is_front) const { return is_front ? front : back; }
    bool operator==(const FacetOwners&) const = default;
};

/// One side of a facet. It bounds one cell.
struct CellFace {
    FacetId facet;
    bool front = false;

    auto operator<=>(const CellFace&) const = default;
};

/// A connected volume that lies wholly inside or wholly outside each operand.
struct Cell {
    Owners owners;
    std::vector<CellFace> faces;  ///< In ascending order.
};

/// A solid made of cells, and where its faces and edges came from. An edge without origins is new: its two
/// faces name it.
struct Combination {
    Solid solid;
    SideArray<FaceId, std::vector<OperandFace>> face_origins;
    SideArray<EdgeId, std::vector<OperandEdge>> edge_origins;

    /// What has become of an operand's face or edge.
    std::vector<FaceId> faces_from(OperandFace origin) const;
    std::vector<EdgeId> edges_from(OperandEdge origin) const;
};

}  // namespace unmill
