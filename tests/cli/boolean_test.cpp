#include <nlohmann/json.hpp>

#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

TEST_CASE("boolean writes the result, and answers in one line") {
    const ScratchFolder folder;
    const std::string output = folder.path() + "/out.step";
    const Outcome outcome = run_program(
        {"boolean", "fuse", fixture("block"), fixture("sphere"), "-o", output, "--json", "--timings"});
    REQUIRE(outcome.status == ExitStatus::done);
    CHECK(lines_of(outcome.out).size() == 1);
    const auto answer = nlohmann::json::parse(outcome.out);
    CHECK(answer.at("seconds").at("work").is_number());
    const auto written = nlohmann::json::parse(run_program({"inspect", "--json", output}).out);
    CHECK(written.at("volume").get<double>() == doctest::Approx(answer.at("volume").get<double>()));
    check_contains(run_program({"boolean", "common", fixture("block"), fixture("block"), "-o", output}).out,
                   "Faces   6");
}

TEST_CASE("boolean changes no file where it refuses") {
    const ScratchFolder folder;
    const std::string block = fixture("block"), output = folder.write("out.step", content_of(block));
    const auto check_refused = [&](const std::string& first, const std::string& second,
                                   const std::string& cause) {
        const Outcome outcome = run_program({"boolean", "cut", first, second, "-o", output});
        CHECK(outcome.status == ExitStatus::refused);
        check_contains(outcome.err, cause);
        CHECK(content_of(output) == content_of(block));
    };
    check_refused(block, block, "empty");
    check_refused(block, output, "the input itself");
    check_refused(output, block, "the input itself");
    check_refused(block, folder.path() + "/missing.step", "missing.step");
    CHECK(run_program({"boolean", "melt", block, block, "-o", output}).status == ExitStatus::usage);
    CHECK(run_program({"boolean", "cut", block, "-o", output}).status == ExitStatus::usage);
}

}  // namespace
}  // namespace unmill::cli
