#pragma once

#include "regions/cancel/lamina.h"
#include "regions/cancel/workpiece.h"

namespace unmill {

/// What became of the faces beside a cancelled feature. The feature's own are gone.
struct Succession {
    struct Pair {
        FaceId before, after;
    };

    std::vector<FaceId> buried;  ///< Neighbours of which nothing is left.
    std::vector<Pair> merged;    ///< `before` is gone, and is now a part of `after`.
    /// `after` is new: a piece parted from `before`, or else a face on its surface or at its edge. A face on
    /// the stock has no `before`.
    std::vector<Pair> born;
    std::vector<FaceId> reshaped;  ///< The faces with new or changed loops, the born ones too, ascending.
    std::vector<EdgeId> edges;     ///< New or changed, ascending.
};

/// Exchanges the feature for the lamina along their common boundary, and sews the lamina to the neighbours.
/// Throws Refusal, leaving the part as it was, where the result fails its check, seals a cavity or falls
/// apart.
Succession exchange(Workpiece& part, const Lamina& lamina);

}  // namespace unmill
