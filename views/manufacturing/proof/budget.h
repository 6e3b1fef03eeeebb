#pragma once

#include <utility>

#include "regions/cancel/leeway.h"

namespace unmill::proof {

/// The work that the proofs of one part may spend in vain: on attempts that fail, and on proving the part
/// again. It counts work as `Effort` does, and never time, so a part always gets the same plan.
class Budget {
public:
    /// Its totals are in proportion to `scale`.
    explicit Budget(double scale) : scale_(scale) {}

    /// Where a residual is to be expected whatever is found, less is worth spending.
    void expect_residual(bool is_expected) { is_bleak_ = is_expected; }
    /// Makes it whole again, and larger, for a search that is to be judged against those so far.
    void renew();

    /// What one attempt may spend in a round of the search. Each round goes deeper than the one before.
    Effort effort_for(int round, bool is_repeated);
    void charge_success(const Effort& effort);
    void charge_failure(const Effort& effort, bool is_repeated);

    /// Only the plainest attempts are repeated then,
    bool is_spent() const { return left() == 0; }
    /// and then none.
    bool is_overspent() const;
    /// Whether a cut that has wasted so much should wait for the others.
    static bool is_dear(std::size_t wasted);

    /// The attempts that have succeeded so far were in vain if a run follows.
    void begin_run();
    /// Whether another run is worth making, to be rid of a residual,
    bool affords_another_run() const;
    /// or to save tool changes and perhaps so many setups.
    bool affords_saving(std::size_t setups) const;

private:
    std::size_t scaled(std::size_t work) const {
        return static_cast<std::size_t>(scale_ * static_cast<double>(work));
    }
    std::size_t patience() const;
    std::size_t left() const;

    double scale_;
    bool is_bleak_ = false;
    std::size_t wasted_ = 0, useful_ = 0;
    std::size_t idle_ = 0;  ///< Spent on repeated attempts since the last success.
    DeadEnds dead_ends_;
};

}  // namespace unmill::proof
