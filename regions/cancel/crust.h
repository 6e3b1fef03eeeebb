#pragma once

#include "regions/cancel/layout.h"

// The closed surface between a feature and its lamina. The feature's faces come first, in their order.

namespace unmill::cancelling {

/// Then comes a face for each of `changed`, the tiles whose facing changes.
Solid crust_of(const Site& site, const Layout& layout, const Facings& facings,
               const std::vector<FacetId>& changed);

/// Then comes a face across each of `loops`, on the surface of the loop's own face.
Solid crust_of(const Solid& solid, const std::vector<FaceId>& feature, const std::vector<LoopId>& loops);

}  // namespace unmill::cancelling
