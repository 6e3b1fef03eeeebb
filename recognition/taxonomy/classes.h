#pragma once

#include "recognition/recognize.h"

namespace unmill {

inline constexpr std::string_view unknown_class = "unknown";

/// The MFCAD++ class of a feature that is one cut.
std::string_view class_of(const Solid& solid, const Stock& stock, const Feature& feature);

}  // namespace unmill
