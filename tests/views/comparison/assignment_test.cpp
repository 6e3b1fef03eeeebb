#include "views/comparison/assignment.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <limits>
#include <random>
#include <set>

namespace unmill::comparison {
namespace {

TEST_CASE("an assignment has the least cost of all") {
    constexpr std::size_t size = 5;
    std::mt19937 random(5);
    for (int round = 0; round < 100; ++round) {
        std::vector<Candidate> candidates;
        for (std::size_t i = 0; i < size * size; ++i)
            candidates.push_back(
                {i / size, i % size, std::min(1.0, static_cast<double>(random() % 200) / 100)});
        double least = std::numeric_limits<double>::infinity(), found = 0;
        std::array<std::size_t, size> order{0, 1, 2, 3, 4};
        do {
            double cost = 0;
            for (std::size_t i = 0; i < size; ++i) cost += candidates[i * size + order[i]].cost;
            least = std::min(least, cost);
        } while (std::ranges::next_permutation(order).found);
        std::set<std::size_t> columns;
        for (const Couple& couple : assign(size, size, candidates)) {
            if (couple.before)
                found += couple.after ? candidates[*couple.before * size + *couple.after].cost : 1;
            if (couple.after) CHECK(columns.insert(*couple.after).second);
        }
        CHECK(columns.size() == size);
        CHECK(found == doctest::Approx(least));
    }
}

}  // namespace
}  // namespace unmill::comparison
