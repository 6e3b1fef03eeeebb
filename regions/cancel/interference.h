#pragma once

#include "regions/cancel/lamina.h"
#include "regions/cancel/workpiece.h"

namespace unmill::cancelling {

/// Where a lamina runs into the part. Its pieces are the faces of the crust that are not the feature's.
struct Interference {
    std::vector<FaceId> faces;     ///< Of the part, and not neighbours, that it crosses, covers or buries.
    std::vector<FaceId> crossing;  ///< The pieces that pass through the feature or lie on it.
    std::vector<FaceId> gaining;   ///< The pieces behind which the part gains material,
    std::vector<FaceId> losing;    ///< and those in front of which it loses some.
};

/// The lamina's feature, neighbours and crust must be set. A face that only touches it does not count.
Interference interference_of(const Workpiece& part, const Lamina& lamina);

}  // namespace unmill::cancelling
