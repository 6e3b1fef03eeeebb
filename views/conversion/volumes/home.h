#pragma once

#include "recognition/recognize.h"

// The coordinates in which a part has round numbers.

namespace unmill::conversion {

/// The shortest decimal within `slack` that a drawing would give, in millimetres or else in inches.
std::optional<double> round_number_near(double value, double slack);

/// The axes of a part's stock that lie nearest to the file's, at the corner of a box or the foot of a bar.
Frame home_of(const Stock& stock);

}  // namespace unmill::conversion
