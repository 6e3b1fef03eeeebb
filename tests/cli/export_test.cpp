#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

TEST_CASE("export writes the format that the ending names, in any case") {
    const ScratchFolder folder;
    for (const auto& format : {std::pair{"a.step", "ISO-10303-21;"},
                               {"a.STP", "ISO-10303-21;"},
                               {"a.Stl", "Binary STL"},
                               {"a.glb", "glTF"}}) {
        const std::string output = folder.path() + "/" + format.first;
        const Outcome outcome = run_program({"export", fixture("drilled_block"), "-o", output});
        CHECK(outcome.status == ExitStatus::done);
        check_contains(outcome.out, "Written to " + output);
        CHECK(content_of(output).starts_with(format.second));
    }
    check_contains(run_program({"inspect", folder.path() + "/a.step"}).out, "22429");
}

TEST_CASE("export gives a finer mesh for a finer tolerance, and the same on any threads") {
    const ScratchFolder folder;
    const std::string output = folder.path() + "/a.stl";
    const auto bytes = [&](const std::string& tolerance, const std::string& threads) {
        const Outcome outcome = run_program({"export", fixture("boss_and_rib"), "-o", output, "--json",
                                             "--tolerance", tolerance, "-j", threads});
        check_contains(outcome.out, "\"triangles\":");
        return content_of(output);
    };
    const std::string fine = bytes("0.01", "1");
    CHECK(fine.size() > bytes("0.1", "1").size());
    CHECK((fine == bytes("0.01", "4")));
}

TEST_CASE("export takes an unknown ending or a bad tolerance for wrong usage") {
    const ScratchFolder folder;
    const Outcome outcome = run_program({"export", fixture("block"), "-o", folder.path() + "/a.obj"});
    CHECK(outcome.status == ExitStatus::usage);
    check_contains(outcome.err, ".step, .stp, .stl or .glb");
    CHECK(run_program({"export", fixture("block")}).status == ExitStatus::usage);
    for (const char* word : {"0", "-1", "nan", "inf", "1mm"})
        CHECK(run_program({"export", fixture("block"), "-o", folder.path() + "/a.stl", "--tolerance", word})
                  .status == ExitStatus::usage);
    CHECK(std::filesystem::is_empty(folder.path()));
}

TEST_CASE("export spares its input, and an older output when it fails") {
    const ScratchFolder folder;
    const std::string original = content_of(fixture("block")), input = folder.write("in.step", original);
    std::filesystem::create_symlink(input, folder.path() + "/link.stl");
    for (const std::string& output : {input, folder.path() + "/./in.step", folder.path() + "/link.stl"}) {
        const Outcome outcome = run_program({"export", input, "-o", output});
        CHECK(outcome.status == ExitStatus::refused);
        check_contains(outcome.err, "is the input itself");
    }
    CHECK((content_of(input) == original));

    const std::string older = folder.write("older.stl", "older");
    CHECK(run_program({"export", folder.write("bad.step", "no STEP"), "-o", older}).status ==
          ExitStatus::refused);
    CHECK(content_of(older) == "older");
    CHECK(run_program({"export", input, "-o", folder.path() + "/none/a.stl"}).status == ExitStatus::refused);
}

}  // namespace
}  // namespace unmill::cli
