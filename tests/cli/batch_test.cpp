#include "cli/batch.h"

#include <stdexcept>

#include "brep/refusal.h"
#include "cli/commands/shared/solids.h"
#include "cli/inputs.h"
#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

TEST_CASE("wrong usage gives status 2, a cause and no output") {
    const std::string part = fixture("block");
    const std::vector<std::vector<std::string>> cases{{},
                                                      {"polish", part},
                                                      {"inspect"},
                                                      {"inspect", part, "--shiny"},
                                                      {"inspect", part, "-j", "0"},
                                                      {"inspect", part, "-j", "many"}};
    for (const auto& words : cases) {
        const Outcome outcome = run_program(words);
        CHECK(outcome.status == ExitStatus::usage);
        CHECK(outcome.out.empty());
        check_contains(outcome.err, "--help");
    }
}

TEST_CASE("help and the version go to standard output") {
    CHECK(run_program({"--help"}).status == ExitStatus::done);
    check_contains(run_program({"--help"}).out, "inspect");
    check_contains(run_program({"inspect", "--help"}).out, "Examples:\n  unmill inspect");
    CHECK(run_program({"--version"}).out.starts_with("unmill "));
}

TEST_CASE("a folder stands for the STEP files below it, sorted by path") {
    const ScratchFolder folder;
    for (const char* name : {"b.STP", "a/z.step.gz", "a/deep/y.stpZ", "a.p21", "notes.txt", "other.gz"})
        folder.write(name, "");
    std::filesystem::create_directory_symlink(folder.path(), folder.path() + "/a/loop");

    std::string found;
    for (const Input& input : find_inputs({folder.path()}))
        found += input.path.substr(folder.path().size()) + " ";
    CHECK(found == "/a/deep/y.stpZ /a/z.step.gz /a.p21 /b.STP ");
}

TEST_CASE("a path that looks like a list or an option is one path") {
    const std::vector<std::string> lines =
        lines_of(run_program({"inspect", "--json", "[a,b]", "--", "-j"}).out);
    REQUIRE(lines.size() == 2);
    check_contains(lines[0], R"("file":"[a,b]")");
    check_contains(lines[1], R"("file":"-j")");
}

TEST_CASE("a folder without STEP files is refused") {
    const ScratchFolder folder;
    const Outcome outcome = run_program({"inspect", folder.path()});
    CHECK(outcome.status == ExitStatus::refused);
    check_contains(outcome.err, folder.path() + ": the folder holds no");
}

TEST_CASE("a batch goes on past bad files, and keeps its order") {
    const ScratchFolder folder;
    const std::string good = fixture("block"), whole = content_of(good);
    const std::string cut_short = folder.write("short.step", whole.substr(0, whole.size() / 2));
    const Outcome outcome =
        run_program({"inspect", "--json", good, cut_short, folder.path() + "/none", good});

    CHECK(outcome.status == ExitStatus::refused);
    const std::vector<std::string> lines = lines_of(outcome.out);
    REQUIRE(lines.size() == 4);
    check_contains(lines[0], R"("valid":true)");
    check_contains(lines[1], R"("error":{"kind":"syntax")");
    check_contains(lines[2], R"("error":{"kind":"unreadable")");
    CHECK(lines[3] == lines[0]);
    check_contains(outcome.err, "unmill: " + cut_short + ": ");
    check_contains(outcome.err, "2 of 4 inputs answered, 2 refused (1 syntax, 1 unreadable)");
}

TEST_CASE("any exception replaces one file's answer, and no other") {
    const auto answer = [](Report& report) {
        report.json().field("half", "written");
        if (report.path() == "bug") throw std::out_of_range("index");
        if (report.path() == "huge") throw std::bad_alloc();
    };
    const Command command{.name = "try", .summary = "", .examples = {}, .answer = answer};
    Request request{&command, {"bug", "huge", "fine"}, {}};
    request.settings.json = true;

    const Outcome outcome = capture([&](const Console& console) { return run_batch(request, console); });
    CHECK(outcome.status == ExitStatus::refused);
    const std::vector<std::string> lines = lines_of(outcome.out);
    REQUIRE(lines.size() == 3);
    CHECK(lines[0].starts_with(R"({"format":1,"file":"bug","error":{"kind":"internal")"));
    check_contains(lines[1], R"("kind":"out_of_memory")");
    CHECK(lines[2] == R"({"format":1,"file":"fine","half":"written"})");
}

TEST_CASE("where several solids fail, the error names the first") {
    StepFile file;
    for (EntityNumber entity = 100; entity < 200; ++entity) file.bodies.push_back({Solid(), "", entity, {}});
    const auto work = [](std::size_t i) {
        if (i >= 40) throw Refusal(RefusalKind::unsupported, "too odd");
    };
    CHECK_THROWS_WITH_AS(for_each_body(file, work), "solid #140: too odd", Refusal);
}

TEST_CASE("output that cannot be written ends the batch with status 1") {
    const std::string part = fixture("block");
    std::FILE* read_only = std::fopen(part.c_str(), "r");
    REQUIRE(read_only != nullptr);
    const Outcome outcome = capture([&](const Console& console) {
        return run({"inspect", part, part}, {read_only, console.err});
    });
    std::fclose(read_only);
    CHECK(outcome.status == ExitStatus::refused);
    check_contains(outcome.err, "cannot write the output");
    CHECK(lines_of(outcome.err).size() == 1);
}

}  // namespace
}  // namespace unmill::cli
