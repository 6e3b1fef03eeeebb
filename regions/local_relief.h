#pragma once

#include <span>

#include "regions/face_convexity.h"

namespace unmill {

/// Brings the relief up to date with a solid in which only these faces and edges are new or changed. Returns
/// the faces that lie across a loop which has changed, or has become an inner one or ceased to be.
std::vector<FaceId> refresh(Relief& relief, const Solid& solid, std::span<const FaceId> faces,
                            std::span<const EdgeId> edges);

}  // namespace unmill
