#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <set>

#include "views/manufacturing/schedule/schedule.h"
#include "views/manufacturing/schedule/setups.h"

namespace unmill::planning {
namespace {

using Indices = std::vector<std::size_t>;

const Vec3 down(0, 0, -1), east(1, 0, 0);

/// Cuts without a solid. Each needs a drill of its own size.
struct Work {
    ToolRack rack{standard_tools()};
    std::vector<Cut> cuts;
    Rules rules;

    void add(const std::vector<Vec3>& directions, double drill = 5) {
        const Tooling tooling =
            rack.tooling_for(std::vector{Need{OperationKind::drill, ToolType::drill, drill, drill}});
        cuts.emplace_back();
        rules.ways.emplace_back();
        for (const Vec3& direction : directions) {
            rules.ways.back().push_back(cuts.back().ways.size());
            cuts.back().ways.push_back({direction, direction, tooling});
        }
    }
    std::vector<Placing> schedule() const { return schedule_of(cuts, rules, rack); }
    Indices order() const {
        Indices order;
        for (const Placing& placing : schedule()) order.push_back(placing.cut);
        return order;
    }
};

TEST_CASE("a tool is taken up once, even where one of its cuts has to wait") {
    Work work;
    for (const double drill : {5, 8, 5, 5, 3}) work.add({down}, drill);
    work.rules.waits = {{1, 2}};
    CHECK(work.order() == Indices{1, 0, 2, 3, 4});
    CHECK(cost_of(work.schedule()).second == 2);
}

TEST_CASE("waits may bring a direction back, and leading cuts go first") {
    Work work;
    for (const Vec3& direction : {down, east, down}) work.add({direction});
    CHECK(cost_of(work.schedule()).first == 2);
    work.rules.waits = {{1, 2}};
    CHECK(work.order() == Indices{1, 0, 2});
    work.rules.leading = 1;
    CHECK(work.order() == Indices{0, 1, 2});
    CHECK(cost_of(work.schedule()).first == 3);
}

TEST_CASE("a cut has its natural direction where that costs no setup") {
    Work work;
    for (const Vec3& direction : {east, east, down}) work.add({direction});
    work.add({down, east});
    CHECK(work.schedule().back().cut == 3);
    CHECK(work.schedule().back().way.direction == down);
}

TEST_CASE("a cycle of waits loses those with the weakest reason") {
    using enum PrecedenceKind;
    CHECK(without_cycles({{0, 1, opening}, {1, 0, reach}, {1, 2, opening}}) ==
          std::vector<Wait>{{1, 0, reach}, {1, 2, opening}});
    CHECK(without_cycles({{0, 1, opening}, {1, 0, opening}}).empty());
}

TEST_CASE("a job too large to search still has each cut made once") {
    Work work;
    for (int i = 0; i < 300; ++i) work.add({Frame().radial(i * pi / 300), -Frame().radial(i * pi / 300)});
    const Indices order = work.order();
    CHECK(order.size() == 300);
    CHECK(std::set(order.begin(), order.end()).size() == 300);
}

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
