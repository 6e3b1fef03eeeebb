#pragma once

#include "brep/measure/chart.h"

namespace unmill {

enum class Location : std::uint8_t { outside, boundary, inside };

/// Tells which parameters of a surface belong to a face. The cost of a query does not grow with the number
/// of loops, beyond those in line with the point.
class Trim {
public:
    Trim(const Solid& solid, FaceId face);

    const Chart& chart() const { return chart_; }
    /// `uv` are parameters of `chart().surface()`. The boundary is as wide as the solid's tolerance.
    Location locate(const Vec2& uv) const;

private:
    void index_pieces();
    int winding_at_infinity() const;
    std::size_t column_of(double u) const;

    Chart chart_;
    int base_winding_;
    // The pieces in each column of u, for a face that has many.
    Interval columns_span_;
    std::vector<std::vector<std::uint32_t>> columns_;
};

}  // namespace unmill
