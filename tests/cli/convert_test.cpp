#include <nlohmann/json.hpp>

#include "brep/measure/mass.h"
#include "brep/step/writer.h"
#include "tests/cli/program.h"
#include "tests/support/fixture.h"

namespace unmill::cli {

TEST_CASE("convert writes a model that stands without its file, and lists sizes that edit takes") {
    const ScratchFolder folder;
    const std::string part = folder.write("part.step", content_of(fixture("pocket_with_hole"))),
                      model = folder.path() + "/part.toml";
    const nlohmann::json answer = answer_of({"convert", part, "--view", "manufacturing", "-o", model});
    std::filesystem::remove(part);
    CHECK(answer["partial"] == false);
    const nlohmann::json& hole = answer["features"].back();
    CHECK(hole["type"] == "hole");
    CHECK(hole["recognised_as"] == "hole-1");
    CHECK(!hole["faces"].empty());
    CHECK(answer_of({"build", model, "-o", part})["volume"].get<double>() ==
          doctest::Approx(mass_of(load_fixture("pocket_with_hole")).volume));
    answer_of({"edit", model, "--set", hole["id"].get<std::string>() + ".diameter=7", "-o",
               folder.path() + "/new.toml"});
    check_contains(run_program({"convert", part, "-o", model}).out,
                   "Rebuilt, and found the same as the part");
}

TEST_CASE("convert writes nothing for a part that it cannot express, unless a partial model will do") {
    const ScratchFolder folder;
    const std::string model = folder.path() + "/part.toml";
    check_contains(answer_of({"convert", fixture("sculpted_block"), "-o", model},
                             ExitStatus::refused)["error"]["message"],
                   "#");
    CHECK(!std::filesystem::exists(model));
    CHECK(
        !answer_of({"convert", fixture("sculpted_block"), "--partial", "-o", model})["unexpressed"].empty());
    check_contains(run_program({"check", model}).out, "Partial: it does not give face");
    CHECK(run_program({"convert", fixture("block"), "-o", folder.path() + "/part.step"}).status ==
          ExitStatus::usage);
}

TEST_CASE("edit takes a STEP file to a STEP file, and the plan and the diff show the change") {
    const ScratchFolder folder;
    const std::string wider = folder.path() + "/wider.step";
    const nlohmann::json refused =
        answer_of({"edit", fixture("pocket_with_hole"), "--set", "pocket-1.length=500", "-o", wider},
                  ExitStatus::refused);
    CHECK(!refused["violations"].empty());
    CHECK(!std::filesystem::exists(wider));
    answer_of({"edit", fixture("pocket_with_hole"), "--set", "hole-1.diameter=7.5", "-o", wider});
    const nlohmann::json features = answer_of({"recognize", wider})["solids"][0]["features"];
    CHECK(std::ranges::count_if(features, [](const nlohmann::json& feature) {
              return feature["parameters"].value("diameter", 0.0) == 7.5;
          }) == 1);
    check_contains(run_program({"diff", fixture("pocket_with_hole"), wider}).out, "7.5");
}

TEST_CASE("one solid of several is chosen, and an edit keeps the others") {
    const ScratchFolder folder;
    const std::vector<Body> bodies{
        {load_fixture("block"), "spacer", 0, {Transform(Eigen::Translation3d(500, 0, 0))}},
        {load_fixture("pocket_with_hole"), "tray", 0, {Transform::Identity()}}};
    const std::string pair = folder.write("pair.step", to_step(bodies)), output = folder.path() + "/new.step";
    check_contains(run_program({"convert", pair, "-o", folder.path() + "/a.toml"}).err,
                   "choose one with --solid");
    answer_of({"edit", pair, "--solid", "2", "--set", "hole-1.diameter=7.5", "-o", output});
    const StepFile file = read_step(output);
    REQUIRE(file.bodies.size() == 2);
    CHECK(mass_of(file.bodies[0].solid).volume == doctest::Approx(mass_of(bodies[0].solid).volume));
    CHECK(file.bodies[1].name == "tray");
}

}  // namespace unmill::cli
