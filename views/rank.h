#pragma once

#include <cmath>
#include <cstdint>

#include "recognition/feature.h"

namespace unmill {

/// A measure as a key to sort by. Round-off must not decide an order, so measures within a step mostly tie.
inline std::int64_t rank_of(double measure) {
    constexpr double steps_per_unit = 1024;  // No decimal size lies just between two such steps.
    return std::llround(measure * steps_per_unit);
}

/// Chamfers and fillets finish the edges of other features.
inline bool is_edge_finish(FeatureType type) {
    return type == FeatureType::chamfer || type == FeatureType::fillet;
}

}  // namespace unmill
