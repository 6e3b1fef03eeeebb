#include <doctest/doctest.h>

#include <algorithm>

#include "tests/support/refusals.h"
#include "views/manufacturing/tools/needs.h"

namespace unmill::planning {
namespace {

std::string list_refusal(const std::string& toml) {
    return refusal_of([&] { parse_tools(toml, "t.toml"); });
}

TEST_CASE("the printed standard list reads back as the standard list") {
    const ToolList list = parse_tools(standard_tools_text());
    CHECK(std::ranges::equal(list.tools, standard_tools().tools, {}, &Tool::name, &Tool::name));
    CHECK(std::ranges::all_of(list.tools, [](const Tool& tool) { return tool.rate > 0; }));
    CHECK(list.limits.hole_depth == 5);
}

TEST_CASE("an entry is a set of tools, with the standard list filling in") {
    const ToolList list = parse_tools(R"(format = 1
        limits.wall = "1/16 in"
        rates.drill = 10
        [[tools]]
        type = "Drill"
        diameter = [{ from = 0.1, to = 0.3, step = 0.1 }, 20]
        reach_in_diameters = 2,5
        [[tools]]
        type = "end mill"
        name = "T7"
        diameter = 6
        rate = 3)");
    REQUIRE(list.tools.size() == 5);
    CHECK(list.tools[2].name == "drill Ø0.3");
    CHECK(list.tools[3].reach == 50);
    CHECK(list.tools[3].rate == 40);
    CHECK(list.tools[4].name == "T7");
    CHECK(list.tools[4].rate == 3);
    CHECK(list.limits.wall == doctest::Approx(1.5875));
    CHECK(list.limits.pocket_depth == standard_tools().limits.pocket_depth);
}

TEST_CASE("a faulty tool list is refused with its line and the cause") {
    const std::string start = "format = 1\n[[tools]]\n", drill = start + "type = 'drill'\n";
    CHECK(list_refusal("") == "t.toml:1: a tool list starts with the line: format = 1");
    CHECK(list_refusal("format = 2").ends_with("reads format 1, not 2"));
    CHECK(list_refusal("format = 1\n[tools]").ends_with("[[tools]]"));
    CHECK(list_refusal(start + "type = 'dril'") ==
          "t.toml:3: unknown type \"dril\"; did you mean \"drill\"?");
    CHECK(list_refusal(drill) == "t.toml:2: this drill has no diameter");
    CHECK(list_refusal(drill + "diameter = -1") == "t.toml:4: diameter must be above zero, not -1");
    CHECK(list_refusal(drill + "diameter = 1\nraech = 2").ends_with("did you mean \"reach\"?"));
    CHECK(list_refusal(drill + "diameter = {from = 1, to = 1e9, step = 1e-9}")
              .starts_with("t.toml:4: the limit on the tools"));
    CHECK(list_refusal(drill + "diameter = nan").ends_with("finite number"));
}

TEST_CASE("the largest tool that fits is chosen, and a setup shares those down to half its size") {
    const ToolList list = parse_tools(
        "format = 1\n[[tools]]\ntype = 'end_mill'\ndiameter = [3, 8, 12]\nreach_in_diameters = 3");
    const ToolRack rack(list);
    const auto tooling = [&](double most, double reach) {
        return rack.tooling_for(std::vector{Need{.most = most, .reach = reach}});
    };
    Tooling wide = tooling(20, 5), deep = tooling(20, 30), middling = tooling(10, 5), narrow = tooling(4, 5);
    CHECK(wide.tool == 2);
    rack.share(std::vector{&wide, &middling, &narrow});
    CHECK(wide.tool == 1);
    CHECK(middling.tool == 1);
    CHECK(narrow.tool == 0);
    rack.share(std::vector{&deep, &middling});
    CHECK(deep.tool == 2);
    CHECK_FALSE(tooling(4, 10).tool);
    CHECK(words_for(tooling(4, 10).need) == "end mill up to Ø4 that reaches 10");
}

}  // namespace
}  // namespace unmill::planning
