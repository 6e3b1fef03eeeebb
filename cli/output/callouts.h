#pragma once

#include <string>

#include "recognition/recognize.h"

namespace unmill::cli {

// Sizes in the words of a drawing.

/// "Ø6.6 through, counterbore Ø11 x 6.4 deep", or "40 x 20 x 5 deep, R3 corners".
std::string callout_of(const Feature& feature);

/// For features that a plan cuts together: "4 x Ø6.6 through".
std::string callout_of(const Recognition& recognition, const std::vector<std::size_t>& features);

/// "block 100 x 60 x 20 mm", or "bar Ø30 x 80 mm".
std::string callout_of(const Stock& stock);

/// "2 x 3 grid, pitch 20 x 15", or "6 on a Ø50 circle, 60° apart".
std::string callout_of(const Pattern& pattern);

/// "hole-1 to hole-4" for neighbours in the list of features, and otherwise the first few ids.
std::string ids_text(const Recognition& recognition, std::vector<std::size_t> features);

}  // namespace unmill::cli
