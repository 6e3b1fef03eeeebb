#pragma once

#include <functional>

#include "brep/cells/complex.h"

// The stages of a cellular union, each in the source file of its name.

namespace unmill::cellular {

/// Takes a solid in, and gives each of its faces the carrier of those that it coincides with.
OperandId enrol(Complex& complex, Solid solid, bool is_open = false);

/// Makes the nodes and arcs of a new operand's edges, and of where its faces meet the others'. Every arc
/// learns which faces it lies on and which operands it lies in.
void imprint(Complex& complex, OperandId operand);

/// Throws Refusal unless a free-form face stays clear of another face.
void check_clear(const Complex& complex, OperandFace free_form, OperandFace other);

/// Undoes `enrol` and `imprint`.
void withdraw(Complex& complex, OperandId operand);

/// Sorts the fins round each changed arc, and counts which operands hold the wedges between them.
void sort_fins(Complex& complex);

/// What changed on one carrier.
struct Redrawn {
    std::vector<RimId> rims;  ///< New, and without a facet.
    Box box;                  ///< Holds them, and those that went.
};

/// Links the fins into rims, wherever arcs have changed.
std::map<CarrierId, Redrawn> retrace_rims(Complex& complex);

/// Finds which rims bound one facet. All that do must agree on its owners.
void regroup_facets(Complex& complex, const std::map<CarrierId, Redrawn>& redrawn);

/// The cells that `wanted` accepts, all of whose arcs must be among `arcs`.
std::vector<Cell> gather_cells(const Complex& complex, const std::vector<ArcId>& arcs,
                               const std::function<bool(const Owners&)>& wanted);

/// The faces between material and the rest, with a face for each facet; no shell is yet marked as a void.
Solid boundary_of(const Complex& complex, const std::vector<ArcId>& arcs,
                  const std::function<bool(CellFace)>& is_material);

/// The same as a checked solid with merged faces and their origins.
Combination assemble(const Complex& complex, const std::vector<ArcId>& arcs,
                     const std::function<bool(CellFace)>& is_material);

}  // namespace unmill::cellular
