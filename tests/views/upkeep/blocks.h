#pragma once

#include <random>

#include "brep/topology/solid.h"

namespace unmill {

/// A solid less some tools, for which what each cancel must give is known.
struct CutBlock {
    Solid blank;
    std::vector<Solid> tools;
    Solid solid;
    std::vector<std::vector<FaceId>> faces;  ///< What each tool left.

    CutBlock(Solid stock, std::vector<Solid> cutters);

    /// The solid as it would be had the tool never cut it.
    Solid without(std::size_t tool) const;
};

/// A block with 3 to 8 holes, pockets, slots and steps, from any side, which mostly cross. It is one piece,
/// no two tools share a face, and each has left something of every face that it would leave alone.
CutBlock random_block(std::mt19937& random);

/// A plate with a grid of through holes.
Solid perforated_plate(int columns, int rows);

}  // namespace unmill
