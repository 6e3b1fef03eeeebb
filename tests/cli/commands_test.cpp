// The JSON is read back with an independent parser, which is strict about syntax and UTF-8.

#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>

#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

using Json = nlohmann::json;

Json answer_to(std::vector<std::string> words) {
    words.emplace_back("--json");
    const Outcome outcome = run_program(words);
    CHECK(outcome.err == "");
    REQUIRE(outcome.status == ExitStatus::done);
    REQUIRE(lines_of(outcome.out).size() == 1);
    return Json::parse(outcome.out);
}

Json solid_of(const std::string& command, std::string_view name) {
    return answer_to({command, fixture(name)}).at("solids").at(0);
}

std::vector<Json> those_with(const Json& items, const char* key, const Json& value) {
    std::vector<Json> found;
    for (const Json& item : items)
        if (item.at(key) == value) found.push_back(item);
    return found;
}

TEST_CASE("inspect measures a solid and classifies its edges") {
    const Json answer = answer_to({"inspect", fixture("pocket_with_hole")});
    CHECK(answer.at("format") == 1);
    CHECK(answer.at("volume").get<double>() == doctest::Approx(48000 - 6400 - 603.18579));
    const Json& solid = answer.at("solids").at(0);
    CHECK(solid.at("valid") == true);
    CHECK(solid.at("count") == 1);
    CHECK(solid.at("faces").size() == 12);
    CHECK(those_with(solid.at("edges"), "convexity", "concave").size() == 8);
    CHECK(those_with(solid.at("edges"), "convexity", "convex").size() == 18);
    check_contains(run_program({"inspect", fixture("pocket_with_hole")}).out, "60 x 40 x 20 mm");
}

TEST_CASE("inspect keeps the halves of a cylinder apart") {
    CHECK(those_with(solid_of("inspect", "drilled_block").at("edges"), "convexity", "smooth").empty());
    CHECK(
        !those_with(solid_of("inspect", "drilled_block_halved").at("edges"), "convexity", "smooth").empty());
}

TEST_CASE("a path of any bytes gives valid JSON") {
    const ScratchFolder folder;
    const std::string path = folder.write("a\"\\\n\xFFØ.step", content_of(fixture("block")));
    CHECK(answer_to({"inspect", path}).at("file") == folder.path() + "/a\"\\\n\uFFFDØ.step");
}

TEST_CASE("timings are added only on request") {
    CHECK(!answer_to({"inspect", fixture("block")}).contains("seconds"));
    const Json seconds = answer_to({"inspect", fixture("block"), "--timings"}).at("seconds");
    for (const char* stage : {"read", "work", "write"}) CHECK(seconds.at(stage).is_number());
}

TEST_CASE("the output does not depend on the threads") {
    const std::string folder = std::filesystem::path(fixture("block")).parent_path();
    for (const char* command : {"inspect"}) {
        const Outcome one = run_program({command, "--json", "-j", "1", folder, folder});
        CHECK(lines_of(one.out).size() > 20);
        CHECK(run_program({command, "--json", "-j", "4", folder, folder}).out == one.out);
    }
}

}  // namespace
}  // namespace unmill::cli
