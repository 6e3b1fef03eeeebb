#include <nlohmann/json.hpp>

#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

using Words = std::vector<std::string>;

TEST_CASE("the bracket's model builds the part that its STEP file holds") {
    const ScratchFolder folder;
    const std::string output = folder.path() + "/bracket.step";
    const auto built = answer_of({"build", example("bracket.toml"), "-o", output});
    CHECK(built.at("features").size() == 15);
    const double volume = answer_of({"inspect", fixture("bracket")}).at("volume");
    CHECK(built.at("volume").get<double>() == doctest::Approx(volume));
    const auto common =
        answer_of({"boolean", "common", output, fixture("bracket"), "-o", folder.path() + "/both.step"});
    CHECK(common.at("volume").get<double>() == doctest::Approx(volume));
    CHECK(run_program({"build", example("bracket.toml"), "-o", "part.stl"}).status == ExitStatus::usage);
}

TEST_CASE("other commands take a model, and say which feature face each face is") {
    const auto answer = answer_of({"recognize", example("blind-holes-and-pocket.toml")});
    std::vector<std::string> names;
    for (const auto& feature : answer.at("solids").at(0).at("features"))
        if (feature.at("type") == "hole")
            for (const int face : feature.at("faces"))
                names.push_back(answer.at("model_faces").at(std::to_string(face)).at(0));
    std::ranges::sort(names);
    CHECK(names == Words{"back_hole.bottom", "back_hole.side", "front_hole.bottom", "front_hole.side"});
    CHECK(answer_of({"plan", example("bracket.toml")}).at("solids").at(0).at("operations").size() > 3);
    const ScratchFolder folder;
    answer_of({"plan", example("bracket.toml"), "--report", folder.path() + "/plan.html"});
    check_contains(content_of(folder.path() + "/plan.html"), "bracket.toml");
    check_contains(run_program({"views", example("crossing-slots-and-rib.toml")}).out,
                   "faces of rib: from #");
}

TEST_CASE("an invalid edit writes nothing, and its hints work as they are printed") {
    const ScratchFolder folder;
    const std::string output = folder.path() + "/new.toml";
    const Words edit{"edit", example("blind-holes-and-pocket.toml"), "--set", "step.width=55", "-o", output};
    const auto violations = answer_of(edit, ExitStatus::refused).at("violations");
    CHECK(!std::filesystem::exists(output));
    check_contains(
        run_program(edit).out,
        "--set back_hole.class=through_hole --set back_hole.bottom=pocket.bottom --unset back_hole.depth");

    Words mended = edit;
    for (const auto& violation : violations) {
        CHECK(violation.at("kind") == "transmutation");
        for (const std::string word : violation.at("hints").at(0).at("arguments")) mended.push_back(word);
        for (const auto& hint : violation.at("hints")) {
            Words words = edit;
            for (const std::string word : hint.at("arguments")) words.push_back(word);
            CHECK((run_program(words).status == ExitStatus::done) == hint.at("suffices").get<bool>());
        }
    }
    CHECK(answer_of(mended).at("valid") == true);
    CHECK(answer_of({"check", output}).at("features").at(0).at("class") == "through_hole");
}

TEST_CASE("edits are applied in the order given") {
    const ScratchFolder folder;
    const std::string model = example("crossing-slots-and-rib.toml"), output = folder.path() + "/new.toml";
    const auto answer =
        answer_of({"edit", model, "--add", "edge=chamfer", "--remove", "edge", "--add", "edge=fillet",
                   "--define", "r = 2", "--set", R"(edge.edges=["base.left", "base.front"])", "edge.radius=r",
                   "slot2.depth=16", "-o", output});
    CHECK(answer.at("features").at(1).at("parameters").at("radius") == 2);
    CHECK(answer.at("adjustments").at(0).at("key") == "slot2.prevails_over");
    CHECK(answer_of({"edit", "--set", "slot2.depth=9", model, "-o", output}).at("valid") == true);
    check_contains(run_program({"check", fixture("block")}).err, "this is a STEP file");
    CHECK(run_program({"edit", model, "-o", output}).status == ExitStatus::usage);
    CHECK(run_program({"edit", model, "--set", "slot2.depth", "-o", output}).status == ExitStatus::usage);
    check_contains(run_program({"edit", model, "--set", "slot2.dept=3", "-o", output}).err,
                   R"(did you mean "depth"?)");
    check_contains(run_program({"edit", output, "--set", "slot2.depth=3", "-o", output}).err,
                   "the input itself");
}

TEST_CASE("no output replaces a solid or a library that the model needs") {
    const ScratchFolder folder;
    const std::string casting = folder.write("lib/stock.step", ""),
                      inner = folder.write("lib/inner.toml", R"(format = 1
[classes.casting]
type = "boss"
nature = "additive"
shapes = [{ shape = "solid", file = "stock.step" }]
)");
    answer_of({"export", fixture("block"), "-o", casting});
    folder.write("lib/all.toml", "format = 1\nlibraries = [\"inner.toml\"]\n");
    const std::string model = folder.write("part.toml", R"(format = 1
libraries = ["lib/all.toml"]
features.body = { class = "casting", origin = [0, 0, 0] }
)");
    const std::string cause = "a file that the model needs";
    for (const char* command : {"build", "export"})
        check_contains(run_program({command, model, "-o", casting}).err, cause);
    check_contains(run_program({"edit", model, "--define", "wall=2", "-o", inner}).err, cause);
    check_contains(run_program({"plan", model, "--stages", std::filesystem::path(casting).parent_path()}).err,
                   "would replace the input");
    CHECK(volume_in(model) == doctest::Approx(volume_in(fixture("block"))));
}

TEST_CASE("an edited model finds its libraries from its new folder, and is saved as it was") {
    const ScratchFolder folder;
    folder.write("lib/plates.toml",
                 "format = 1\n[classes.plate]\ninherits = 'block'\nparameters.height.default = 5\n");
    folder.write("lib/shop.toml", "format = 1\nlibraries = ['plates.toml']\n");
    const std::string model =
        folder.write("a/part.toml",
                     "\xEF\xBB\xBF"
                     "format = 1\r\nlibraries = ['../lib/shop.toml']\r\n[features.base]\r\nclass = "
                     "'plate'\r\nlength = 10\r\nwidth = 10\r\n");
    const std::string output = folder.write("b/c/part.toml", "");
    answer_of({"edit", model, "--set", "base.width=20", "-o", output});
    CHECK(content_of(output) ==
          "\xEF\xBB\xBF"
          "format = 1\r\nlibraries = [\"../../lib/shop.toml\"]\r\n[features.base]\r\nclass = "
          "'plate'\r\nlength = 10\r\nwidth = 20\r\n");
    CHECK(answer_of({"inspect", output}).at("volume") == 1000);
    CHECK(lines_of(run_program({"check", "--json", folder.path()}).out).size() == 4);

    folder.write("lib/plates.toml", "format = 1\nlibraries = ['shop.toml']\n");
    check_contains(run_program({"check", model}).err,
                   "plates.toml:2: the libraries import each other in a circle");
}

TEST_CASE("a model that is not valid is not built, and an error names its line once") {
    const ScratchFolder folder;
    const std::string start = "format = 1\n[features.base]\nclass = 'block'\nlength = 10\nwidth = 10\n";
    const std::string model = folder.write("part.toml", start), output = folder.path() + "/part.step";
    CHECK(answer_of({"build", model, "-o", output}, ExitStatus::refused).at("violations").at(0).at("kind") ==
          "underconstrained");
    CHECK(!std::filesystem::exists(output));
    check_contains(run_program({"plan", model}).err, "nothing decides its height");
    folder.write("part.toml", start + "heigth = 3\n");
    CHECK(run_program({"check", model}).err ==
          "unmill: " + model + ":6: unknown key \"heigth\"; did you mean \"height\"?\n");
}

}  // namespace
}  // namespace unmill::cli
