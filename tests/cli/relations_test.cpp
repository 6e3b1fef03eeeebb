#include <nlohmann/json.hpp>

#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

std::string slot_and_hole() {
    return std::filesystem::path(fixture("bracket")).replace_filename("slot-and-hole-by-relations.toml");
}

TEST_CASE("relations lists a model's graph at both levels, as text, JSON and Graphviz") {
    const std::string model = slot_and_hole();
    check_contains(run_program({"relations", model}).out, "parallel (14)");
    check_contains(run_program({"relations", model, "--features"}).out, "hole.top, hole.mid_x, hole.mid_y");
    const auto graph = nlohmann::json::parse(
        run_program({"relations", model, "--json", "--only", "base.bottom", "--only", "one-way"}).out);
    REQUIRE(graph.at("relations").size() == 1);
    CHECK(graph.at("relations").at(0).at("distance") == 6);
    CHECK(graph.at("entities").at(0).at("equations").at(0).at(8) == -1);
    CHECK(graph.at("feature_relations").at(0).at("two_way") == false);
    check_contains(run_program({"relations", model, "--dot"}).out,
                   R"("base.bottom" -> "hole.bottom" [label="parallel 6")");
    check_contains(run_program({"relations", model, "--dot", "--features"}).out,
                   R"("slot" -> "hole" [label=" 3 relations")");
    check_contains(run_program({"relations", model, "--measure", "hole.side,slot.left"}).out, "gap 11");
    CHECK(run_program({"relations", model, "--measure", "hole.side"}).status == ExitStatus::usage);
    CHECK(run_program({"relations", model, "--only", "slit"}).status == ExitStatus::refused);
}

TEST_CASE("edit moves a face and changes relations, and gives what its notifiers see") {
    const ScratchFolder folder;
    const std::string output = folder.path() + "/moved.toml", twice = folder.path() + "/twice.toml";
    const Outcome moved = run_program(
        {"edit", slot_and_hole(), "--move", "slot.bottom=5", "--convert", "slot.left=two-way", "-o", output});
    check_contains(moved.out, "Adjusted slot.depth: 10 to 5");
    check_contains(moved.out, "Notice from floor: was parallel, at distance 20");
    check_contains(content_of(output), "[constraints.slot_left]\nplace = \"slot.left\"");
    CHECK(
        run_program({"edit", output, "--constrain", "a={ watch = ['hole.top', 'slot.bottom'] }", "-o", twice})
            .status == ExitStatus::done);
    const Outcome listed = run_program({"relations", twice});
    CHECK(listed.status == ExitStatus::refused);
    check_contains(listed.err, "related twice");
}

}  // namespace
}  // namespace unmill::cli
