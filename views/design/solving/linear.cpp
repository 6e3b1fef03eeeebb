#include "views/design/solving/linear.h"

#include <Eigen/SparseCholesky>

#include <algorithm>
#include <cmath>

namespace unmill::design {
namespace {

using Slope = Dual::Slope;

/// A slope that elimination has brought below this share of the equation's steepest is only roundoff.
constexpr double negligible = 1e-9;

double steepest(const Dual& equation) {
    double most = 0;
    for (const Slope& slope : equation.slopes) most = std::max(most, std::abs(slope.rate));
    return most;
}

}  // namespace

bool Elimination::add(Dual equation) {
    const double floor = negligible * std::max(1.0, steepest(equation));
    const auto order = [&](const Slope& slope) { return pivot_of_[slope.unknown]; };
    for (;;) {
        auto& slopes = equation.slopes;
        slopes.erase(std::remove_if(slopes.begin(), slopes.end(),
                                    [&](const Slope& slope) {
                                        return !std::isfinite(slope.rate) || std::abs(slope.rate) <= floor;
                                    }),
                     slopes.end());
        if (slopes.empty()) return false;
        const auto first = std::ranges::min_element(slopes, {}, order);
        if (order(*first) == none) break;
        const Dual& row = rows_[order(*first)].second;
        const double rate = first->rate;
        slopes.erase(first);
        equation = chain(equation.value - rate * row.value, equation, 1, row, -rate);
    }
    // The last unknown that is steep enough to be stable: dependents come last, so little is filled in.
    constexpr double stable = 0.1;
    const double least = stable * steepest(equation);
    auto pivot = equation.slopes.end() - 1;
    while (std::abs(pivot->rate) < least) --pivot;
    const Slope chosen = *pivot;
    equation.slopes.erase(pivot);
    pivot_of_[chosen.unknown] = rows_.size();
    rows_.emplace_back(chosen.unknown, (1 / chosen.rate) * equation);
    return true;
}

std::vector<double> Elimination::step() const {
    std::vector<double> change(pivot_of_.size());
    for (std::size_t i = rows_.size(); i-- > 0;) {
        const auto& [unknown, row] = rows_[i];
        double sum = row.value;
        for (const Slope& slope : row.slopes) sum += slope.rate * change[slope.unknown];
        change[unknown] = -sum;
    }
    return change;
}

std::vector<std::size_t> Elimination::free_unknowns() const {
    std::vector<std::size_t> unknowns;
    for (std::size_t i = 0; i < pivot_of_.size(); ++i)
        if (pivot_of_[i] == none) unknowns.push_back(i);
    return unknowns;
}

std::vector<double> damped_step(const std::vector<Dual>& equations, std::size_t unknowns, double damping) {
    if (unknowns == 0) return {};
    const auto size = static_cast<int>(unknowns);
    std::vector<Eigen::Triplet<double>> terms;
    terms.reserve(unknowns);
    Eigen::VectorXd downhill = Eigen::VectorXd::Zero(size);
    for (int i = 0; i < size; ++i) terms.emplace_back(i, i, damping);
    for (const Dual& equation : equations) {
        for (const Slope& a : equation.slopes) {
            downhill[static_cast<int>(a.unknown)] -= a.rate * equation.value;
            for (const Slope& b : equation.slopes) terms.emplace_back(a.unknown, b.unknown, a.rate * b.rate);
        }
    }
    Eigen::SparseMatrix<double> normal(size, size);
    normal.setFromTriplets(terms.begin(), terms.end());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(normal);
    if (factors.info() != Eigen::Success) return std::vector<double>(unknowns);
    const Eigen::VectorXd step = factors.solve(downhill);
    return {step.begin(), step.end()};
}

}  // namespace unmill::design
