#pragma once

#include <string_view>
#include <vector>

#include "recognition/feature.h"

namespace unmill {

enum class StockShape : std::uint8_t { box, cylinder };

/// The smallest box or bar around the part, along the part's own axes.
struct Stock {
    StockShape shape = StockShape::box;
    Frame frame;               ///< The part's axes, at the middle of the stock. A bar lies along z.
    Vec3 size = Vec3::Zero();  ///< Along those axes; a bar's x and y are its diameter.
    double volume = 0;
};

enum class PatternType : std::uint8_t { linear, grid, circular };

/// Three or more equal features at equal steps.
struct Pattern {
    PatternType type = PatternType::linear;
    std::vector<std::size_t> members;  ///< Indices of features, in the order of the steps.
    /// Linear: the step. Grid: the steps along a row and between rows. Circular: the step in degrees.
    std::vector<double> pitch;
    std::vector<int> counts;         ///< The members along each of those steps.
    std::optional<double> diameter;  ///< Of a circular pattern.
};

/// Every face is in exactly one of: some feature, `stock_faces`, `unexplained`.
struct Recognition {
    Stock stock;
    std::vector<Feature> features;
    std::vector<Pattern> patterns;
    std::vector<FaceId> stock_faces, unexplained;
};

/// Reads a valid, normalised solid as a machinist would. The result does not depend on the threads.
Recognition recognize(const Solid& solid);

std::string_view name_of(StockShape shape);
std::string_view name_of(PatternType type);

}  // namespace unmill
