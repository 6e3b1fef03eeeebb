#pragma once

#include "views/conversion/volumes/witnesses.h"

namespace unmill::conversion {

/// What a volume is to take in, besides what is due.
enum class Appetite : std::uint8_t {
    none,
    faces,  ///< What it can of the space beside open faces.
    space,  ///< What it can of all that is open in the stock.
    all,    ///< All the open material, or else it fails.
};

/// Where to look for a volume.
struct Sketch {
    Motion motion;
    Interval span;
    Window window;
    bool is_additive = false;
    std::vector<Guide> guides = {};
    std::vector<Vec2> anchors = {};  ///< Places that are due.
    double rim_cost = 1;
    Appetite appetite = Appetite::none;
};

/// The volumes with the cheapest outlines that take in all that is due, and no open point of the other
/// nature; none if there are none. If anything is due, they take in nothing that is not joined to it.
std::vector<Volume> fit(Witnesses& witnesses, const Sketch& sketch);

}  // namespace unmill::conversion
