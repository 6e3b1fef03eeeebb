#include "views/conversion/volumes/home.h"

namespace unmill::conversion {

std::optional<double> round_number_near(double value, double slack) {
    for (const auto& [steps, unit] :
         {std::pair(1.0, 1.0), {10, 1}, {100, 1}, {1e3, 1}, {1e3, 25.4}, {6.4e3, 25.4}, {1e4, 25.4}}) {
        const double round = std::round(value / unit * steps) * unit / steps;
        if (std::abs(round - value) <= slack) return round + 0.0;
    }
    return std::nullopt;
}

Frame home_of(const Stock& stock) {
    const bool is_bar = stock.shape == StockShape::cylinder;
    std::vector<Vec3> axes{stock.frame.z, stock.frame.x, stock.frame.y};
    const auto take_nearest = [&](int axis, std::ptrdiff_t choices) {
        const auto nearest =
            std::max_element(axes.begin(), axes.begin() + choices, [&](const Vec3& a, const Vec3& b) {
                return std::abs(a[axis]) < std::abs(b[axis]) - Tolerance::angle;
            });
        const Vec3 found = (nearest->array().abs() <= 1e-9).select(0.0, *nearest);
        axes.erase(nearest);
        return Vec3(found[axis] < -Tolerance::angle ? -found : found);
    };
    const Vec3 z = take_nearest(2, is_bar ? 1 : 3);
    Frame home = Frame::from(stock.frame.origin, z, take_nearest(0, 2));
    Vec3 half = home.local_direction(stock.frame.world_direction(stock.size / 2)).cwiseAbs();
    if (is_bar) half = {0, 0, stock.size.z() / 2};
    home.origin = home.world(-half);
    for (double& coordinate : home.origin)
        coordinate = round_number_near(coordinate, Tolerance::finest / 10).value_or(coordinate);
    return home;
}

}  // namespace unmill::conversion
