// What `--report` writes, and where. report_test.js opens the pages.

#include <filesystem>

#include "cli/html/assets.h"
#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

namespace fs = std::filesystem;

const bool lacks_three = page_assets().empty();

TEST_CASE("a build without three.js says what a report needs" * doctest::skip(!lacks_three)) {
    const ScratchFolder folder;
    const Outcome outcome =
        run_program({"plan", fixture("bracket"), "--report", folder.path() + "/plan.html"});
    CHECK(outcome.status == ExitStatus::refused);
    check_contains(outcome.err, "install libjs-three");
    CHECK(fs::is_empty(folder.path()));
}

TEST_SUITE("report" * doctest::skip(lacks_three)) {
    TEST_CASE("a report has the notice of three.js, no folder's name, and the same bytes for any threads") {
        const ScratchFolder folder;
        const std::string one = folder.path() + "/one.html", two = folder.path() + "/two.HTM";
        check_contains(run_program({"plan", "-j1", fixture("bracket"), "--report", one}).out,
                       "Report written to " + one);
        check_contains(run_program({"plan", "-j2", "--json", fixture("bracket"), "--report", two}).out,
                       R"("report":")" + two);
        const std::string page = content_of(one);
        CHECK((page == content_of(two)));
        CHECK(page.find("<title>bracket.step</title>") != std::string::npos);
        CHECK(page.find("Permission is hereby granted") != std::string::npos);
    }

    TEST_CASE("several inputs get a report each, in a folder") {
        const ScratchFolder folder;
        const auto plan_to = [&](const std::string& name) {
            return run_program(
                {"plan", fixture("block"), fixture("steps"), "--report", folder.path() + name});
        };
        const Outcome refused = plan_to("/plan.html");
        CHECK(refused.status == ExitStatus::refused);
        check_contains(refused.err, "give --report a folder");
        CHECK(fs::is_empty(folder.path()));

        CHECK(plan_to("/pages").status == ExitStatus::done);
        CHECK(content_of(folder.path() + "/pages/01-block.html").find("<title>block") != std::string::npos);
        CHECK(content_of(folder.path() + "/pages/02-steps.html").find("<title>steps") != std::string::npos);
    }

    TEST_CASE("a report never replaces an input") {
        const ScratchFolder folder;
        const std::string step = content_of(fixture("block")), path = folder.write("part.html", step);
        check_contains(run_program({"plan", path, "--report", path}).err, "would replace the input");
        check_contains(run_program({"plan", fixture("block"), "--stock", path, "--report", path}).err,
                       "would replace the input");
        CHECK((content_of(path) == step));
    }
}

}  // namespace
}  // namespace unmill::cli
