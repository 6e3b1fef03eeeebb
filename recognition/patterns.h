#pragma once

#include "recognition/recognisers.h"

namespace unmill {

/// The rows, grids and circles of equal features. No feature is in two. `margin` is the Part's.
std::vector<Pattern> patterns_among(const Stock& stock, double margin, const Features& features);

/// The type and the sizes of a feature in steps of `step`: equal for equal features, and an order for the
/// rest.
std::vector<double> signature_of(const Feature& feature, double step);

}  // namespace unmill
