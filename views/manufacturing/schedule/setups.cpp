#include "views/manufacturing/schedule/setups.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace unmill::planning {
namespace {

/// The search copies at most this many nodes' worth of states, which takes a few hundredths of a second.
constexpr std::size_t search_budget = 1'000'000;

/// The state after some setups. Each cuts all that it can, since cutting early never costs a setup.
class Progress {
public:
    Progress(const Digraph& precedence, const Options& options)
        : options_(&options), frontier_(precedence, options.size()), is_cut_(options.size()) {
        setups_.of_cut.resize(options.size());
        for (const std::vector<std::size_t>& choices : options) {
            directions_.resize(std::max(directions_.size(), std::ranges::max(choices) + 1));
            if (choices.size() == 1) ++directions_[choices[0]].bound;
        }
        for (const std::size_t cut : frontier_.start()) offer(cut);
    }

    const Setups& setups() const { return setups_; }
    const std::vector<bool>& made() const { return is_cut_; }
    bool is_done() const { return cut_count_ == is_cut_.size(); }
    std::size_t size() const { return is_cut_.size() + directions_.size(); }

    /// No plan that starts like this one has fewer setups: cuts with no direction in common need one
    /// each.
    std::size_t lower_bound() const {
        std::size_t bound = setups_.directions.size();
        std::vector<bool> taken(directions_.size());
        const auto is_taken = [&](std::size_t direction) -> bool { return taken[direction]; };
        for (const std::size_t most_choices : {std::size_t{1}, std::size_t{2}, taken.size()}) {
            for (std::size_t cut = 0; cut < is_cut_.size(); ++cut) {
                const std::vector<std::size_t>& own = (*options_)[cut];
                if (is_cut_[cut] || own.size() > most_choices || std::ranges::any_of(own, is_taken)) continue;
                for (const std::size_t direction : own) taken[direction] = true;
                ++bound;
            }
        }
        return bound;
    }

    /// The directions from which something can be cut now.
    std::vector<std::size_t> choices() const {
        std::vector<std::size_t> open;
        for (std::size_t direction = 0; direction < directions_.size(); ++direction)
            if (directions_[direction].ready > 0) open.push_back(direction);
        return open;
    }
    /// Best is a direction that is needed anyway and will not be needed again, then the one that cuts most.
    auto merit_of(std::size_t direction) const {
        const Direction& state = directions_[direction];
        return std::tuple(state.bound > 0 && state.bound_ready == state.bound, state.bound > 0, state.ready,
                          state.natural_ready);
    }

    void add_setup(std::size_t direction) {
        std::vector<std::size_t>& offered = directions_[direction].offered;
        while (!offered.empty()) {
            const std::size_t cut = offered.back();
            offered.pop_back();
            if (!is_cut_[cut]) make(cut);
        }
        setups_.directions.push_back(direction);
    }

private:
    struct Direction {
        std::vector<std::size_t> offered;  ///< Cuts that became ready; other setups may have made some.
        int ready = 0, natural_ready = 0;
        int bound = 0, bound_ready = 0;  ///< Cuts still to make that have no other direction.
    };

    void count(std::size_t cut, int change) {
        const std::vector<std::size_t>& choices = (*options_)[cut];
        for (const std::size_t direction : choices) directions_[direction].ready += change;
        directions_[choices[0]].natural_ready += change;
        if (choices.size() == 1) directions_[choices[0]].bound_ready += change;
    }

    void offer(std::size_t cut) {
        count(cut, 1);
        for (const std::size_t direction : (*options_)[cut]) directions_[direction].offered.push_back(cut);
    }

    void make(std::size_t cut) {
        const std::vector<std::size_t>& choices = (*options_)[cut];
        count(cut, -1);
        if (choices.size() == 1) --directions_[choices[0]].bound;
        is_cut_[cut] = true;
        ++cut_count_;
        setups_.of_cut[cut] = setups_.directions.size();
        for (const std::size_t next : frontier_.finish(cut)) offer(next);
    }

    const Options* options_;
    Frontier frontier_;
    std::vector<Direction> directions_;
    std::vector<bool> is_cut_;
    std::size_t cut_count_ = 0;
    Setups setups_;
};

Setups greedy_setups(Progress progress) {
    while (!progress.is_done())
        progress.add_setup(std::ranges::max(
            progress.choices(), {}, [&](std::size_t direction) { return progress.merit_of(direction); }));
    return progress.setups();
}

/// Branch and bound over the orders of directions, starting from the greedy answer.
class Search {
public:
    explicit Search(const Progress& start) : best_(greedy_setups(start)) { extend(start); }
    const Setups& best() const { return best_; }

private:
    void extend(const Progress& progress) {
        const std::size_t bound = progress.lower_bound();
        if (bound >= best_.directions.size()) return;
        if (progress.is_done()) {
            best_ = progress.setups();
            return;
        }
        const std::size_t depth = progress.setups().directions.size();
        const auto [earlier, is_new] = depths_.emplace(progress.made(), depth);
        if (!is_new && earlier->second <= depth) return;
        earlier->second = depth;

        std::vector<std::size_t> choices = progress.choices();
        std::ranges::stable_sort(choices, std::ranges::greater(),
                                 [&](std::size_t direction) { return progress.merit_of(direction); });
        for (const std::size_t direction : choices) {
            spent_ += progress.size();
            if (spent_ > search_budget || bound >= best_.directions.size()) return;
            Progress next = progress;
            next.add_setup(direction);
            extend(next);
        }
    }

    Setups best_;
    /// The fewest setups that have made just these cuts.
    std::map<std::vector<bool>, std::size_t> depths_;
    std::size_t spent_ = 0;
};

/// The nodes of a graph without cycles, each before its successors.
std::vector<std::size_t> topological_order(const Digraph& graph) {
    Frontier frontier(graph, graph.size());
    std::vector<std::size_t> order = frontier.start();
    for (std::size_t i = 0; i < order.size(); ++i)
        for (const std::size_t next : frontier.finish(order[i])) order.push_back(next);
    return order;
}

/// Puts a cut off to a later setup whose direction suits it better, where nothing has to wait for that.
void prefer_natural_directions(const Digraph& precedence, const Options& options, Setups& setups) {
    std::multimap<std::size_t, std::size_t> with_direction;
    for (std::size_t setup = 0; setup < setups.directions.size(); ++setup)
        with_direction.emplace(setups.directions[setup], setup);
    std::vector<std::size_t> latest(precedence.size(), setups.directions.size());
    const auto best_setup = [&](std::size_t cut) {
        for (const std::size_t direction : options[cut])
            for (auto [at, end] = with_direction.equal_range(direction); at != end; ++at)
                if (at->second >= setups.of_cut[cut] && at->second <= latest[cut]) return at->second;
        return setups.of_cut[cut];
    };
    std::vector<std::size_t> order = topological_order(precedence);
    std::ranges::reverse(order);
    for (const std::size_t node : order) {
        for (const std::size_t next : precedence.successors(node))
            latest[node] = std::min(latest[node], latest[next]);
        if (node < options.size()) latest[node] = setups.of_cut[node] = best_setup(node);
    }
}

}  // namespace

Setups setups_of(const Digraph& precedence, const Options& options) {
    Setups setups = Search(Progress(precedence, options)).best();
    prefer_natural_directions(precedence, options, setups);
    return setups;
}

Frontier::Frontier(const Digraph& precedence, std::size_t cuts)
    : precedence_(precedence), cuts_(cuts), waiting_(precedence.size()) {
    for (std::size_t node = 0; node < precedence.size(); ++node)
        for (const std::size_t next : precedence.successors(node)) ++waiting_[next];
}

std::vector<std::size_t> Frontier::start() {
    std::vector<std::size_t> ready, gates;
    for (std::size_t node = 0; node < waiting_.size(); ++node)
        if (waiting_[node] == 0) (node < cuts_ ? ready : gates).push_back(node);
    for (const std::size_t cut : release(std::move(gates))) ready.push_back(cut);
    return ready;
}

std::vector<std::size_t> Frontier::release(std::vector<std::size_t> done) {
    std::vector<std::size_t> ready;
    for (std::size_t i = 0; i < done.size(); ++i)
        for (const std::size_t next : precedence_.successors(done[i]))
            if (--waiting_[next] == 0) (next < cuts_ ? ready : done).push_back(next);
    return ready;
}

}  // namespace unmill::planning
