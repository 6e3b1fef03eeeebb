#include "views/manufacturing/proof/budget.h"

namespace unmill::proof {
namespace {

struct Terms {
    std::size_t patience;   ///< For all failures, beside as much as the successes have cost.
    std::size_t idling;     ///< For repeated attempts between two successes.
    std::size_t allowance;  ///< Of an attempt in the first round.
    std::size_t rerun;      ///< No run to be rid of a residual is begun after this.
};

constexpr Terms hopeful{50000, 18000, 1500, 40000}, bleak{12000, 3000, 0, 10000};
constexpr std::size_t worth_of_tool_changes = 8000, worth_of_setup = 8000;
constexpr std::size_t deepening = 5;
/// The nearest layout of most cuts costs less than the first of these, and that of a plain one less than the
/// second.
constexpr std::size_t usual_layout = 1500, plain_layout = 500;

}  // namespace

std::size_t Budget::patience() const { return scaled((is_bleak_ ? bleak : hopeful).patience) + useful_; }

std::size_t Budget::left() const {
    const std::size_t idling = scaled((is_bleak_ ? bleak : hopeful).idling);
    return std::min(patience() - std::min(wasted_, patience()), idling - std::min(idle_, idling));
}

bool Budget::is_overspent() const { return wasted_ >= 2 * scaled(hopeful.patience) + useful_; }

bool Budget::is_dear(std::size_t wasted) { return wasted >= usual_layout; }

void Budget::renew() {
    wasted_ = useful_ = 0;
    scale_ *= 2;
}

Effort Budget::effort_for(int round, bool is_repeated) {
    std::size_t allowance = (round == 0 && is_bleak_ ? bleak : hopeful).allowance;
    allowance = std::max(allowance, scaled(allowance));
    for (int i = 0; i < round && allowance < left(); ++i) allowance *= deepening;
    std::size_t least = usual_layout;
    if (is_repeated ? is_spent() : wasted_ >= scaled(hopeful.patience) + useful_) least = plain_layout;
    if (is_repeated && wasted_ >= 2 * patience()) least = 0;  // but a feature in inner loops needs no layout
    least = std::min(std::max(least, scaled(least)), scaled(hopeful.patience));
    return {.allowance = std::min(allowance, left()),
            .limit = std::max(round == 0 ? std::min(2 * allowance, left()) : left(), least),
            .dead_ends = &dead_ends_};
}

void Budget::charge_success(const Effort& effort) {
    useful_ += effort.spent;
    idle_ = 0;
}

void Budget::charge_failure(const Effort& effort, bool is_repeated) {
    wasted_ += effort.spent;
    if (is_repeated) idle_ += effort.spent;
}

void Budget::begin_run() {
    wasted_ += std::exchange(useful_, 0);
    idle_ = 0;
}

bool Budget::affords_another_run() const {
    return wasted_ + useful_ < scaled((is_bleak_ ? bleak : hopeful).rerun);
}

bool Budget::affords_saving(std::size_t setups) const {
    return affords_another_run() &&
           wasted_ + useful_ < scaled(worth_of_tool_changes + setups * worth_of_setup);
}

}  // namespace unmill::proof
