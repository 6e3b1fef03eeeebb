#include <nlohmann/json.hpp>

#include <set>

#include "brep/measure/mass.h"
#include "brep/step/writer.h"
#include "cli/output/csv.h"
#include "tests/cli/program.h"
#include "tests/support/fixture.h"

namespace unmill::cli {
namespace {

using Json = nlohmann::json;

Json planned(std::vector<std::string> words) {
    words.insert(words.begin(), {"plan", "--json"});
    const Outcome outcome = run_program(words);
    REQUIRE_MESSAGE(outcome.status == ExitStatus::done, doctest::String(outcome.err.c_str()));
    return Json::parse(outcome.out).at("solids").at(0);
}

TEST_CASE("stages are files that add up, and a second plan starts from one") {
    const ScratchFolder folder;
    const std::string part = fixture("bracket"), stages = folder.path() + "/new/stages";
    const Json first = planned({part, "--allowance", "1,5", "--stages", stages});
    double left = volume_in(first.at("stock").at("file"));
    CHECK(left == doctest::Approx(123 * 83 * 53));
    for (const Json& operation : first.at("operations")) {
        CHECK(volume_in(operation.at("removal")) ==
              doctest::Approx(operation.at("removed_volume").get<double>()));
        left -= volume_in(operation.at("removal"));
        CHECK(volume_in(operation.at("after")) == doctest::Approx(left));
    }
    CHECK(left == doctest::Approx(first.at("volume").get<double>()));

    const Json &operations = first.at("operations"), &last = operations.back();
    const std::string stage = operations.at(operations.size() - 2).at("after"), before = content_of(stage);
    const Json second = planned({part, "--stock", stage});
    CHECK(second.at("stock").at("shape") == "given");
    REQUIRE(second.at("operations").size() == 1);
    CHECK(second.at("operations")[0].at("features") == last.at("features"));
    CHECK(second.at("in_stock").size() == first.at("features").size() - last.at("features").size());

    const std::string early = operations.at(0).at("after");
    check_contains(run_program({"plan", part, "--stock", early, "--stages", stages}).err,
                   "would replace the input");
    CHECK(content_of(stage) == before);
}

TEST_CASE("the stages of several files and solids keep apart, whatever their names") {
    const ScratchFolder folder;
    const Body body{load_fixture("drilled_block"), "../../out", 0, {Transform::Identity()}};
    const std::string bytes = to_step({body, body}), stages = folder.path() + "/stages";
    const Outcome outcome = run_program({"plan", "--json", "--stages", stages,
                                         folder.write("a/p.step", bytes), folder.write("b/p.step", bytes)});
    std::set<std::string> paths;
    for (const std::string& line : lines_of(outcome.out))
        for (const Json answer = Json::parse(line); const Json& solid : answer.at("solids"))
            paths.insert(solid.at("stock").at("file").get<std::string>());
    CHECK(paths.size() == 4);
    CHECK(std::filesystem::exists(stages + "/02-p/solid-02/stock.step"));
}

TEST_CASE("the printed tool list can be changed and used") {
    const ScratchFolder folder;
    const Outcome printed = run_program({"plan", "--print-tools"});
    REQUIRE(printed.status == ExitStatus::done);
    const std::string part = fixture("bracket");
    CHECK(planned({part, "--tools", folder.write("all.toml", printed.out)}) == planned({part}));

    const std::string sample = fixture_path("bracket").parent_path() / "tools.toml";
    const std::string text = run_program({"plan", part, "--tools", sample, "--reasons"}).out;
    check_contains(text, "Ø16 rougher");
    check_contains(text, "pocket-1 opens in step-1");
    const std::string none = folder.write("none.toml", "format = 1\ntools = []");
    check_contains(run_program({"plan", part, "--tools", none}).out, "drill of Ø20 that reaches 20");
}

TEST_CASE("plan tells wrong usage from a refusal") {
    const std::string part = fixture("pocket_with_hole");
    const auto status_of = [&](std::vector<std::string> words) {
        words.insert(words.begin(), {"plan", part});
        return run_program(words).status;
    };
    for (const char* stock : {"box:1x2", "bar:0x5", "box:4x2x1in", "bar:axb"})
        CHECK(status_of({"--stock", stock}) == ExitStatus::usage);
    CHECK(status_of({"--allowance", "-1"}) == ExitStatus::usage);
    CHECK(status_of({"--allowance", "1", "--stock", "box:99x99x99"}) == ExitStatus::usage);
    for (const char* effort : {"0", "much", "nan", "1e9"})
        CHECK(status_of({"--effort", effort}) == ExitStatus::usage);
    CHECK(status_of({"--effort", "2.5"}) == ExitStatus::done);
    CHECK(status_of({"--machine", "laser"}) == ExitStatus::usage);
    CHECK(status_of({"--csv", "--json"}) == ExitStatus::usage);
    CHECK(status_of({"--stock", "box:3inx2inx1in"}) == ExitStatus::done);
    CHECK(status_of({"--stock", "box:1x2x3"}) == ExitStatus::refused);
    CHECK(status_of({"--stock", "missing.step"}) == ExitStatus::refused);
    CHECK(status_of({"--order", "pocket-1,hole-1"}) == ExitStatus::done);
    CHECK(status_of({"--order", "hole-1,pocket-1"}) == ExitStatus::refused);
}

TEST_CASE("a batch gives one table, whose names stay text") {
    const ScratchFolder folder;
    const std::string path = folder.write("p.step", to_step(load_fixture("pocket_with_hole"), "=1+\"1\""));
    const std::vector<std::string> lines = lines_of(run_program({"plan", "--csv", path, path}).out);
    REQUIRE(lines.size() == 5);
    check_contains(lines[0], "file,solid,name,setup,operation,kind,features");
    check_contains(lines[4], R"(,1,"'=1+""1""",1,2,drill,"hole-1",0,0,-1,no,)");

    for (const char* text : {"=A1", " @x", "-2+3", "+x", "007", "1E5", "3-4", "MAR-1", "Sept 2", "12:30 pm",
                             "TRUE", "#N/A", "(5)"})
        CHECK(csv_text(text) == std::string("\"'") + text + "\"");
    for (const char* text : {"hole-1", "marking-1", "1.step", "a,b", "May"})
        CHECK(csv_text(text) == std::string("\"") + text + "\"");
    CHECK(csv_text("\t=x\n") == "\"\uFFFD=x\uFFFD\"");
}

}  // namespace
}  // namespace unmill::cli
