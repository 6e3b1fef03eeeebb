#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <set>

#include "views/manufacturing/schedule/setups.h"

namespace unmill::planning {
namespace {

using Indices = std::vector<std::size_t>;

/// Whether `left` more setups can cut the rest, by trying every order. Parents come before their children.
bool can_finish(const Options& options, const Indices& parents, const std::vector<bool>& cut,
                std::size_t left) {
    if (std::ranges::count(cut, false) == 0) return true;
    for (std::size_t direction = 0; direction < 4 && left > 0; ++direction) {
        std::vector<bool> after = cut;
        for (std::size_t i = 0; i < cut.size(); ++i)
            if (std::ranges::count(options[i], direction) > 0 && (parents[i] == i || after[parents[i]]))
                after[i] = true;
        if (after != cut && can_finish(options, parents, after, left - 1)) return true;
    }
    return false;
}

TEST_CASE("random small jobs get valid setups, and no fewer would do") {
    std::mt19937 random(1);
    for (int round = 0; round < 200; ++round) {
        Options options(9);
        Indices parents;
        std::vector<Digraph::Arc> arcs;
        for (std::size_t i = 0; i < options.size(); ++i) {
            const std::set<std::size_t> directions{random() % 4, random() % 4};
            options[i].assign(directions.begin(), directions.end());
            parents.push_back(random() % (i + 1));
            if (parents[i] != i) arcs.emplace_back(parents[i], i);
        }
        const Setups setups = setups_of(Digraph(options.size(), arcs), options);
        for (std::size_t i = 0; i < options.size(); ++i) {
            CHECK(std::ranges::count(options[i], setups.directions.at(setups.of_cut[i])) == 1);
            CHECK(setups.of_cut[parents[i]] <= setups.of_cut[i]);
        }
        CHECK_FALSE(
            can_finish(options, parents, std::vector<bool>(options.size()), setups.directions.size() - 1));
    }
}

}  // namespace
}  // namespace unmill::planning
