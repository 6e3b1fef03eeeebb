#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace unmill::cancelling {

/// A whole number that is `offset` plus one potential less another. It must lie from `low` to `high`, and
/// costs `rise` for each step above `rest` and `fall` for each step below.
struct Tension {
    std::uint32_t plus = 0, minus = 0;
    int offset = 0, low = 0, high = 0, rest = 0;
    std::int64_t rise = 0, fall = 0;

    int at(const std::vector<int>& potentials) const { return offset + potentials[plus] - potentials[minus]; }
};

/// Some potentials that keep every tension in its range, if there are any.
std::optional<std::vector<int>> feasible_potentials(std::size_t count, const std::vector<Tension>& tensions);

/// Makes feasible potentials the cheapest that there are. Together the costs must stay far below 2^60.
void cheapen(std::vector<int>& potentials, const std::vector<Tension>& tensions);

}  // namespace unmill::cancelling
