#include <nlohmann/json.hpp>

#include "cli/html/assets.h"
#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

/// The bracket's model, a copy with a wider bore and rounder pocket corners, and the copy's STEP file.
struct Brackets {
    Brackets() {
        REQUIRE(run_program(
                    {"edit", model, "--set", "bore.diameter=22", "left_pocket.corner_radius=3", "-o", edited})
                    .status == ExitStatus::done);
        REQUIRE(run_program({"build", edited, "-o", built}).status == ExitStatus::done);
    }

    ScratchFolder folder;
    std::string step = fixture("bracket"), model = std::filesystem::path(step).replace_extension(".toml");
    std::string edited = folder.path() + "/edited.toml", built = folder.path() + "/edited.step";
};

TEST_CASE_FIXTURE(Brackets, "diff tells a person what has changed, and nothing else") {
    const std::string text = run_program({"diff", model, edited}).out;
    check_contains(text, "In the design view: 2 resized, 13 kept");
    check_contains(text, "corner_radius 5 → 3");
    check_contains(text, "diameter 20 → 22");
    check_contains(text, "min of cutting");
    CHECK(text.find("bolt1") == std::string::npos);
    check_contains(run_program({"diff", edited, built}).out, "No changes. The same shape");
    CHECK(run_program({"diff", "--no-plan", step, built}).out.find("Plan") == std::string::npos);
}

TEST_CASE_FIXTURE(Brackets, "diff answers in one line of JSON, the same for any threads") {
    const Outcome outcome = run_program({"diff", "--json", "-j1", model, built, "--allowance", "2"});
    REQUIRE(outcome.status == ExitStatus::done);
    CHECK(lines_of(outcome.out).size() == 1);
    CHECK(outcome.out == run_program({"diff", "--json", "-j2", model, built, "--allowance", "2"}).out);

    const auto answer = nlohmann::json::parse(outcome.out);
    CHECK(answer.at("with").get<std::string>() == built);
    CHECK(!answer.at("unchanged").get<bool>());
    const auto& solid = answer.at("solids").at(0);
    CHECK(solid.at("motion").is_null());
    CHECK(solid.at("plan").at("after").at("stock").at("volume").get<double>() ==
          doctest::Approx(124 * 84 * 54));
    std::string changes;
    for (const auto& feature : solid.at("views").at("manufacturing").at("features"))
        for (const auto& difference : feature.at("differences"))
            changes += feature.at("id").dump() + difference.dump();
    CHECK(
        changes ==
        R"("bore"{"after":22,"before":20,"name":"diameter"}"left_pocket"{"after":3,"before":5,"name":"corner_radius"})");
}

TEST_CASE("diff says which input is at fault") {
    const std::string block = fixture("block");
    const Outcome missing = run_program({"diff", block, "missing.step"});
    CHECK(missing.status == ExitStatus::refused);
    check_contains(missing.err, "'missing.step'");
    check_contains(run_program({"diff", block, fixture("bracket"), "--stock", "box:1x1x1"}).err,
                   "the first part cannot be planned");
    CHECK(run_program({"diff", block}).status == ExitStatus::usage);
    CHECK(run_program({"diff", block, block, "--tolerance", "0"}).status == ExitStatus::usage);
    CHECK(run_program({"diff", block, block, "--no-plan", "--machine", "mill"}).status == ExitStatus::usage);
}

TEST_CASE("the page of a diff never replaces an input" * doctest::skip(page_assets().empty())) {
    const ScratchFolder folder;
    const std::string step = content_of(fixture("block")), path = folder.write("part.html", step);
    check_contains(run_program({"diff", fixture("block"), path, "--report", path}).err,
                   "would replace the input");
    CHECK((content_of(path) == step));
}

}  // namespace
}  // namespace unmill::cli
