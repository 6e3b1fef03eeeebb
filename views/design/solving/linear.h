#pragma once

#include <vector>

#include "views/design/format/dual.h"

// Steps of Newton's method. An equation is an error that should be zero, with its derivatives.

namespace unmill::design {

/// Sparse Gaussian elimination that takes equations one at a time, so that the earlier ones have priority.
class Elimination {
public:
    explicit Elimination(std::size_t unknowns) : pivot_of_(unknowns, none) {}

    /// False, and the equation is left out, where the earlier ones already decide it.
    bool add(Dual equation);
    /// The change that meets the equations taken, to first order, and leaves the free unknowns alone.
    std::vector<double> step() const;
    std::vector<std::size_t> free_unknowns() const;

private:
    static constexpr std::size_t none = -1;

    std::vector<std::size_t> pivot_of_;               ///< For each unknown, its place in `rows_`.
    std::vector<std::pair<std::size_t, Dual>> rows_;  ///< Each has a slope of 1 by its unknown, left out.
};

/// The Levenberg-Marquardt step. As `damping` falls, it becomes the shortest that makes the errors least.
std::vector<double> damped_step(const std::vector<Dual>& equations, std::size_t unknowns, double damping);

}  // namespace unmill::design
