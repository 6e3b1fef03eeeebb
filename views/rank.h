#pragma once

#include <cmath>
#include <cstdint>

#include "recognition/feature.h"

namespace unmill {

/// A measure as a key to sort by. Round-off must not decide an order, so measures within a step mostly tie.
inline std::int64_t rank_of(double measure) {
    constexpr double steps_per_unit = 1024;  // No decimal size lies just between two such steps.
    constexpr double largest = 0x1p62;  // So that any rank can be negated. `fmax` takes NaN to the lowest.
    return std::llround(std::fmin(std::fmax(measure * steps_per_unit, -largest), largest));
}

/// Chamfers and fillets finish the edges of other features.
inline bool is_edge_finish(FeatureType type) {
    return type == FeatureType::chamfer || type == FeatureType::fillet;
}

}  // namespace unmill
