#include <doctest/doctest.h>

#include <algorithm>

#include "brep/refusal.h"
#include "views/manufacturing/tools/needs.h"

namespace unmill::planning {
namespace {

std::string refusal_of(const std::string& toml) {
    try {
        parse_tools(toml, "t.toml");
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return "no refusal";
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
    CHECK(refusal_of("") == "t.toml:1: a tool list starts with the line: format = 1");
    CHECK(refusal_of("format = 2").ends_with("reads format 1, not 2"));
    CHECK(refusal_of("format = 1\n[tools]").ends_with("[[tools]]"));
    CHECK(refusal_of(start + "type = 'dril'") == "t.toml:3: unknown type \"dril\"; did you mean \"drill\"?");
    CHECK(refusal_of(drill) == "t.toml:2: this drill has no diameter");
    CHECK(refusal_of(drill + "diameter = -1") == "t.toml:4: diameter must be above zero, not -1");
    CHECK(refusal_of(drill + "diameter = 1\nraech = 2").ends_with("did you mean \"reach\"?"));
    CHECK(refusal_of(drill + "diameter = {from = 1, to = 1e9, step = 1e-9}")
              .starts_with("t.toml:4: the limit on the tools"));
    CHECK(refusal_of(drill + "diameter = nan").ends_with("finite number"));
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
