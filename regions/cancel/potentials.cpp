// The cost is convex in each difference, so potentials are the cheapest once no set of them can be raised by
// one with profit; and the best set to raise is a minimum cut.

#include "regions/cancel/potentials.h"

// GCC takes the optionals in Boost's edge iterators for uninitialised.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>

namespace unmill::cancelling {
namespace {

constexpr std::int64_t barred = std::int64_t{1} << 60;

using Traits = boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>;

struct Pipe {
    std::int64_t capacity = 0, spare = 0;
    Traits::edge_descriptor back;
};

using Network = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Pipe>;

void lay_pipe(Network& network, std::size_t from, std::size_t to, std::int64_t ahead, std::int64_t back) {
    const auto there = boost::add_edge(from, to, network).first,
               home = boost::add_edge(to, from, network).first;
    network[there] = {ahead, 0, home};
    network[home] = {back, 0, there};
}

std::int64_t cost_of_step(const Tension& tension, int value, int step) {
    if (value + step < tension.low || value + step > tension.high) return barred;
    const auto cost = [&](int at) {
        return at > tension.rest ? (at - tension.rest) * tension.rise : (tension.rest - at) * tension.fall;
    };
    return cost(value + step) - cost(value);
}

/// False where no set pays. The raised ones are those on the source's side of the cut.
bool raise_best_set(std::vector<int>& potentials, const std::vector<Tension>& tensions) {
    const std::size_t source = potentials.size(), sink = source + 1;
    Network network(sink + 1);
    std::vector<std::int64_t> alone(potentials.size());
    for (const Tension& tension : tensions) {
        if (tension.plus == tension.minus) continue;
        const int value = tension.at(potentials);
        const std::int64_t up = cost_of_step(tension, value, 1), down = cost_of_step(tension, value, -1);
        const std::int64_t shift = up < 0 ? up : std::max<std::int64_t>(0, -down);
        alone[tension.plus] += shift;
        alone[tension.minus] -= shift;
        lay_pipe(network, tension.plus, tension.minus, up - shift, down + shift);
    }
    std::int64_t profit = 0;
    for (std::size_t i = 0; i < alone.size(); ++i) {
        if (alone[i] > 0) lay_pipe(network, i, sink, alone[i], 0);
        if (alone[i] < 0) lay_pipe(network, source, i, -alone[i], 0);
        profit -= std::min<std::int64_t>(alone[i], 0);
    }
    std::vector<boost::default_color_type> sides(sink + 1);
    const auto index = get(boost::vertex_index, network);
    profit -= boost::boykov_kolmogorov_max_flow(
        network, get(&Pipe::capacity, network), get(&Pipe::spare, network), get(&Pipe::back, network),
        boost::make_iterator_property_map(sides.begin(), index), index, source, sink);
    if (profit <= 0) return false;
    for (std::size_t i = 0; i < potentials.size(); ++i)
        potentials[i] += sides[i] == boost::black_color ? 1 : 0;
    return true;
}

}  // namespace

std::optional<std::vector<int>> feasible_potentials(std::size_t count, const std::vector<Tension>& tensions) {
    // Bellman and Ford: potentials only fall, and a chain of falls longer than their count is a cycle.
    std::vector<int> potentials(count);
    std::vector<std::size_t> chain(count);  // how many falls, each caused by the last, led to this one
    for (bool settled = false; !std::exchange(settled, true);) {
        for (const Tension& tension : tensions) {
            const int value = tension.at(potentials);
            if (value >= tension.low && value <= tension.high) continue;
            if (tension.plus == tension.minus) return std::nullopt;
            const bool above = value > tension.high;
            const std::uint32_t falling = above ? tension.plus : tension.minus;
            potentials[falling] -= above ? value - tension.high : tension.low - value;
            chain[falling] = chain[above ? tension.minus : tension.plus] + 1;
            if (chain[falling] >= count) return std::nullopt;
            settled = false;
        }
    }
    return potentials;
}

void cheapen(std::vector<int>& potentials, const std::vector<Tension>& tensions) {
    while (raise_best_set(potentials, tensions)) {
    }
}

}  // namespace unmill::cancelling
