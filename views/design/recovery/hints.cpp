#include "views/design/recovery/hints.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "brep/refusal.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

/// Each hint costs an operation and its undoing, so a flood of violations gets hints only for its first.
constexpr std::size_t most_violations = 20, most_trials = 24;
/// A trial also costs as much as there are violations. This bounds those with hints times all of them.
constexpr std::size_t most_pairs = 2000;

/// Violations of one stage hide those of the later ones.
int stage_of(ViolationKind kind) {
    if (kind == ViolationKind::dependency) return 0;
    return kind == ViolationKind::overconstrained || kind == ViolationKind::underconstrained ? 1
           : kind == ViolationKind::dimension                                                ? 2
                                                                                             : 3;
}

bool is_same(const Violation& a, const Violation& b) {
    const auto is_shared = [&](const std::string& effect) {
        return std::ranges::find(b.effects, effect) != b.effects.end();
    };
    return a.kind == b.kind && a.feature == b.feature &&
           (a.effects.empty() || b.effects.empty() || std::ranges::any_of(a.effects, is_shared));
}

std::optional<double> number_in(const Operation& operation) {
    if (operation.verb != Operation::Verb::set) return std::nullopt;
    const Value value = typed_value(operation.value, "");
    return value.type == Value::Type::number ? std::optional(value.number) : std::nullopt;
}

class Adviser {
public:
    explicit Adviser(Session& session) : session_(session), present_(session.outcome().violations) {
        for (const Violation& violation : present_) by_feature_[violation.feature].push_back(&violation);
    }

    void run() {
        std::vector<Violation> advised = present_;
        const std::vector<Hint> retreats = ways_back();
        const std::size_t count = std::clamp<std::size_t>(most_pairs / present_.size(), 1, most_violations);
        for (std::size_t i = 0; i < advised.size(); ++i) {
            const Sifted own = i < count ? sifted(present_[i]) : Sifted();
            std::vector<Hint>& hints = advised[i].hints = own.sound;
            const auto append = [&](const std::vector<Hint>& more) {
                for (const Hint& hint : more)
                    if (std::ranges::find(hints, hint.operations, &Hint::operations) == hints.end())
                        hints.push_back(hint);
            };
            append(retreats);
            if (own.sound.empty()) append(own.doubtful);
        }
        session_.outcome().violations = std::move(advised);
    }

private:
    enum class Verdict { fails, unveils, mends, suffices };

    struct Sifted {
        std::vector<Hint> sound;
        std::vector<Hint> doubtful;  ///< They bring new violations to light.
    };

    bool is_old(const Violation& violation) const {
        const auto found = by_feature_.find(violation.feature);
        return found != by_feature_.end() && std::ranges::any_of(found->second, [&](const Violation* old) {
                   return is_same(*old, violation);
               });
    }

    bool makes_valid(const std::vector<Operation>& operations) {
        bool is_valid = false;
        try_out(session_, operations, [&] { is_valid = session_.outcome().violations.empty(); });
        return is_valid;
    }

    Verdict verdict_on(const Violation& target, const std::vector<Operation>& operations) {
        Verdict verdict = Verdict::fails;
        try_out(session_, operations, [&] {
            const std::vector<Violation>& left = session_.outcome().violations;
            verdict = left.empty() ? Verdict::suffices : Verdict::mends;
            for (const Violation& violation : left) {
                if (!is_old(violation) || is_same(violation, target))
                    verdict =
                        std::min(verdict, stage_of(violation.kind) > stage_of(target.kind) ? Verdict::unveils
                                                                                           : Verdict::fails);
            }
        });
        return verdict;
    }

    /// While other features have lost what they depend on, nothing is solved, and any reaction would pass.
    /// So it is tried again without them.
    Verdict judge(const Violation& target, std::vector<Operation> operations) {
        const Verdict verdict = verdict_on(target, operations);
        if (verdict != Verdict::mends || target.kind != ViolationKind::dependency) return verdict;
        Ids others;
        for (const Violation& other : present_)
            if (other.feature != target.feature &&
                !session_.graph().depends_on(target.feature, other.feature))
                others.insert(other.feature);
        Ids removed;
        for (const Operation& operation : operations)
            if (operation.verb == Operation::Verb::remove) removed.insert(operation.target);
        for (const Operation& removal : removal_of(session_.graph(), others))
            if (!removed.contains(removal.target)) operations.push_back(removal);
        return std::min(verdict, verdict_on(target, operations));
    }

    /// Of several numbers for one key, the first that works is kept.
    Sifted sifted(const Violation& violation) {
        std::vector<Hint> sound, doubtful;
        std::size_t trials = 0;
        for (Hint& hint : proposals_for(session_, violation)) {
            const auto is_rival = [&](const Hint& other) {
                return other.operations == hint.operations ||
                       (other.operations.size() == 1 && hint.operations.size() == 1 &&
                        number_in(other.operations[0]) &&
                        other.operations[0].target == hint.operations[0].target &&
                        number_in(hint.operations[0]));
            };
            if (std::ranges::any_of(sound, is_rival) || ++trials > most_trials) continue;
            const Verdict verdict = judge(violation, hint.operations);
            hint.suffices = verdict == Verdict::suffices;
            if (verdict >= Verdict::mends) sound.push_back(hint);
            if (verdict == Verdict::unveils && std::ranges::none_of(doubtful, is_rival))
                doubtful.push_back(hint);
        }
        return {std::move(sound), std::move(doubtful)};
    }

    /// Where one number was changed: the round value nearest to the new one that bisection finds valid.
    std::optional<Hint> compromise(const Operation& back) {
        const Reference key = Reference::from(back.target);
        const Item* item = session_.graph().find(key.item);
        const Value* now = item != nullptr ? find_path(item->entry, key.name) : nullptr;
        const std::optional<double> old = number_in(back);
        if (!old || now == nullptr || now->type != Value::Type::number || now->number == *old)
            return std::nullopt;
        constexpr double fewest_steps = 5;
        const double unit = std::pow(10, std::floor(std::log10(std::abs(now->number - *old) / fewest_steps)));
        std::optional<Hint> best;
        for (double good = *old / unit, bad = now->number / unit;;) {
            const double middle = std::round((good + bad) / 2), value = tidied(middle * unit);
            if (!((middle - good) * (bad - middle) > 0)) return best;
            const std::vector<Operation> operations{{Operation::Verb::set, back.target, written(value)}};
            const bool is_valid = makes_valid(operations);
            (is_valid ? good : bad) = middle;
            if (is_valid)
                best = {fmt::format("go only as far as {} = {}", back.target, in_words(value)), operations,
                        true};
        }
    }

    std::vector<Hint> ways_back() {
        std::vector<Operation> back = session_.way_back();
        if (back.empty()) return {};
        if (!makes_valid(back)) {
            // Values that gave way to a new constraint do not come back by themselves when it goes.
            for (const Adjustment& adjustment : session_.outcome().adjustments)
                if (!adjustment.before.empty() && !adjustment.target.ends_with(".prevails_over"))
                    back.insert(back.begin(), {Operation::Verb::set, adjustment.target, adjustment.before});
            if (!makes_valid(back)) return {};
        }
        std::vector<Hint> hints;
        if (back.size() == 1)
            if (std::optional<Hint> hint = compromise(back.front())) hints.push_back(std::move(*hint));
        hints.push_back({"take the change back", back, true});
        return hints;
    }

    Session& session_;
    const std::vector<Violation> present_;
    std::map<std::string, std::vector<const Violation*>> by_feature_;
};

}  // namespace

void add_hints(Session& session) {
    if (!session.outcome().violations.empty()) Adviser(session).run();
}

bool try_out(Session& session, const std::vector<Operation>& operations, const std::function<void()>& look) {
    try {
        session.perform(operations);
    } catch (const Refusal&) {
        return false;
    }
    look();
    return session.undo();
}

std::vector<Operation> removal_of(const Graph& graph, const Ids& ids) {
    std::vector<Operation> operations;
    for (const std::string& id : graph.dependents_of(ids))
        operations.push_back({Operation::Verb::remove, id});
    return operations;
}

}  // namespace unmill::design
