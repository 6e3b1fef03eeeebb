#pragma once

#include "recognition/recognisers.h"

namespace unmill {

// The stages that `recognize` and `recognize_again` share.

/// Runs every recogniser, and leaves in `left` what none of them explains.
Features features_among(const Part& part, Faces& left);

/// By type, then from the largest down, then by place: the same order however the file lists its faces.
/// Groups are numbered in that order.
Features in_order(const Part& part, Features features);

/// Such as "hole-3".
std::string feature_id(FeatureType type, int number);

}  // namespace unmill
