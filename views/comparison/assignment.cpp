#include "views/comparison/assignment.h"

#include <cmath>
#include <cstdint>
#include <limits>
#include <queue>
#include <unordered_map>
#include <utility>

namespace unmill::comparison {
namespace {

/// Whole numbers, so that roundoff breaks no tie.
using Cost = std::int64_t;
constexpr Cost single_cost = 1'000'000'000;
constexpr std::size_t nobody = std::numeric_limits<std::size_t>::max();

/// The Hungarian method by shortest augmenting paths. A search visits only the rows that it would displace,
/// so a row whose best column is free costs no more than its own candidates.
class Assigner {
public:
    Assigner(std::size_t rows, std::size_t columns, const std::vector<Candidate>& candidates)
        : offers_(rows), held_(rows), holders_(columns + rows, nobody), prices_(columns + rows) {
        for (const Candidate& candidate : candidates)
            if (const Cost cost = std::llround(candidate.cost * single_cost); cost < single_cost)
                offers_[candidate.before].push_back({candidate.after, cost});
        // To stay single is to take a column that no other row is offered.
        for (std::size_t row = 0; row < rows; ++row) offers_[row].push_back({columns + row, single_cost});
        for (std::size_t row = 0; row < rows; ++row) place(row);
    }

    std::size_t column_of(std::size_t row) const { return held_[row].column; }
    bool is_taken(std::size_t column) const { return holders_[column] != nobody; }

private:
    struct Offer {
        std::size_t column = nobody;
        Cost cost = 0;
    };
    /// How a search came to a column.
    struct Arrival {
        Cost distance;
        std::size_t row;
        Offer offer;
    };
    using Arrivals = std::unordered_map<std::size_t, Arrival>;

    void place(std::size_t newcomer) {
        Arrivals arrivals;
        std::vector<std::size_t> passed;
        const std::size_t end = search(newcomer, arrivals, passed);
        for (const std::size_t column : passed)
            prices_[column] += arrivals.at(end).distance - arrivals.at(column).distance;
        for (std::size_t column = end; column != nobody;) {
            const Arrival& arrival = arrivals.at(column);
            holders_[column] = arrival.row;
            column = std::exchange(held_[arrival.row], arrival.offer).column;
        }
    }

    /// The nearest free column.
    std::size_t search(std::size_t newcomer, Arrivals& arrivals, std::vector<std::size_t>& passed) const {
        using Entry = std::pair<Cost, std::size_t>;
        std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
        const auto leave = [&](std::size_t row, Cost start) {
            for (const Offer& offer : offers_[row]) {
                const Arrival arrival{start + offer.cost + prices_[offer.column], row, offer};
                const auto [known, is_new] = arrivals.try_emplace(offer.column, arrival);
                if (!is_new && known->second.distance <= arrival.distance) continue;
                known->second = arrival;
                queue.emplace(arrival.distance, offer.column);
            }
        };
        for (leave(newcomer, 0);;) {
            const auto [distance, column] = queue.top();
            queue.pop();
            if (distance > arrivals.at(column).distance) continue;
            if (!is_taken(column)) return column;
            passed.push_back(column);
            leave(holders_[column], distance - held_[holders_[column]].cost - prices_[column]);
        }
    }

    std::vector<std::vector<Offer>> offers_;
    std::vector<Offer> held_;
    std::vector<std::size_t> holders_;
    std::vector<Cost> prices_;
};

}  // namespace

std::vector<Couple> assign(std::size_t before_count, std::size_t after_count,
                           const std::vector<Candidate>& candidates) {
    const Assigner assigner(before_count, after_count, candidates);
    std::vector<Couple> couples;
    for (std::size_t row = 0; row < before_count; ++row) {
        const std::size_t column = assigner.column_of(row);
        couples.push_back({row, column < after_count ? std::optional(column) : std::nullopt});
    }
    for (std::size_t column = 0; column < after_count; ++column)
        if (!assigner.is_taken(column)) couples.push_back({std::nullopt, column});
    return couples;
}

}  // namespace unmill::comparison
