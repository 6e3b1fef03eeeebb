#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

TEST_CASE("recognize finds a library's classes, and leaves its other fields as they are") {
    const ScratchFolder folder;
    const std::string library =
        folder.write("shop.toml", "format = 1\n[classes.bore]\ninherits = 'through_hole'");
    const std::string plain = run_program({"recognize", "--json", fixture("drilled_block")}).out;
    const Outcome found =
        run_program({"recognize", "--json", fixture("drilled_block"), "--library", library});
    CHECK(found.out.starts_with(plain.substr(0, plain.rfind("}]}"))));
    check_contains(found.out,
                   R"("occurrences":[{"id":"bore-1","class":"bore","parameters":{"diameter":10,"depth":20})");
    check_contains(found.out, R"("features":["hole-1"])");
    check_contains(run_program({"recognize", fixture("block"), "--library", library}).out, "No occurrences");
    check_contains(
        run_program({"recognize", fixture("block"), "--library", folder.path() + "/none.toml"}).err,
        "none.toml");
    CHECK(run_program({"recognize", fixture("block"), "--transforms", "scale"}).status == ExitStatus::usage);
}

TEST_CASE("extract measures features, and writes what recognize finds again as a template") {
    const ScratchFolder folder;
    const std::string plate = example("fixture-plate.toml"), output = folder.path() + "/dowel.step";
    check_contains(run_program({"extract", plate, "--json"}).out,
                   R"({"id":"plate","form":"solid","volume":400000,)");
    REQUIRE(run_program({"extract", plate, "--feature", "dowel", "-o", output}).status == ExitStatus::done);
    const std::string scaled =
        run_program({"recognize", plate, "--template", output, "--transforms", "scale"}).out;
    check_contains(scaled, "scale 1.333");
    check_contains(scaled, "dowel-3");
    check_contains(run_program({"extract", plate, "--faces", "pin.side,pin.top"}).out, "471.239");
    CHECK(run_program({"extract", plate, "-o", output}).status == ExitStatus::usage);
}

}  // namespace
}  // namespace unmill::cli
