#pragma once

#include "brep/cells/complex.h"
#include "brep/geometry/intersection/intersect.h"

// Which faces of a new operand may meet which of the others, and in what curves their surfaces do.

namespace unmill::cellular {

using NearFaces = boost::container::small_vector<OperandFace, 32>;

/// The faces whose boxes meet `box`: those of the operand, and those of all the others.
NearFaces faces_near(const Complex& complex, OperandId operand, const Box& box);
NearFaces other_faces_near(const Complex& complex, OperandId operand, const Box& box);

struct FacePair {
    OperandFace own, other;
    Box box;                                                ///< Holds all that they share.
    std::shared_ptr<const Intersection> intersection = {};  ///< Of their carriers.
};

/// Those on distinct analytic carriers. Throws Refusal where a free-form face would be cut, or a curve cannot
/// be followed.
std::vector<FacePair> face_pairs_of(const Complex& complex, OperandId operand);

}  // namespace unmill::cellular
