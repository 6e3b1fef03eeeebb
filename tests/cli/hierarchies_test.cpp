#include <nlohmann/json.hpp>

#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

std::string bearing() { return std::filesystem::path(fixture("bracket")).replace_filename("bearing.toml"); }

double volume_at(const std::string& model) {
    return nlohmann::json::parse(run_program({"inspect", model, "--json"}).out).at("volume");
}

std::string library_with(const std::string& height) {
    return "format = 1\n[classes.stud]\ninherits = 'cylinder'\n[classes.post]\n"
           "features.stem = { class = 'stud', diameter = 2, length = " +
           height + ", attributes.finish = 'ground' }\n";
}

TEST_CASE("tree shows a hierarchy, and tells about one id") {
    check_contains(run_program({"tree", bearing()}).out,
                   "\n    flange:bolt_hole (through_hole), 6 instances\n");
    const auto all = nlohmann::json::parse(run_program({"tree", bearing(), "--json"}).out);
    CHECK(all.at("features").size() == 8);
    CHECK(all.at("instances").size() == 12);
    const auto one =
        nlohmann::json::parse(run_program({"tree", bearing(), "--id", "tube:bore:1", "--json"}).out);
    CHECK(one.at("found").at(0).at("parent") == "tube");
    const Outcome unknown = run_program({"tree", bearing(), "--id", "tub"});
    CHECK(unknown.status == ExitStatus::refused);
    check_contains(unknown.err, "did you mean \"tube\"");
}

TEST_CASE("restructure takes its steps in order, and writes only a valid model") {
    const ScratchFolder folder;
    const std::string output = folder.path() + "/new.toml";
    CHECK(run_program({"restructure", bearing(), "--reduce", "tube", "--group", "sleeve=tube,wall,bore", "-o",
                       output})
              .status == ExitStatus::done);
    CHECK(volume_at(output) == doctest::Approx(volume_at(bearing())));
    check_contains(content_of(output), "sleeve:wall.side");
    const std::string twice = folder.path() + "/twice.toml";
    CHECK(run_program({"restructure", bearing(), "--combine", bearing(), "-o", twice}).status ==
          ExitStatus::refused);
    CHECK(!std::filesystem::exists(twice));
    CHECK(run_program({"restructure", bearing(), "--group", "sleeve", "-o", twice}).status ==
          ExitStatus::usage);
}

TEST_CASE("a linked class follows its library, and a copied one takes overrides instead") {
    const ScratchFolder folder;
    folder.write("shop.toml", library_with("10"));
    const std::string linked =
                          folder.write("linked.toml",
                                       "format = 1\nlibraries = ['shop.toml']\nfeatures.a.class = 'post'\n"),
                      copied = folder.path() + "/copied.toml", changed = folder.path() + "/changed.toml";
    check_contains(run_program({"edit", linked, "--set", "a:stem.length=5", "-o", changed}).err,
                   "which is in a library");
    CHECK(run_program({"restructure", linked, "--copy", "a=my_post", "-o", copied}).status ==
          ExitStatus::done);
    check_contains(content_of(copied), "ground");
    const double volume = volume_at(linked);
    folder.write("shop.toml", library_with("20"));
    CHECK(volume_at(linked) == doctest::Approx(2 * volume));
    CHECK(volume_at(copied) == doctest::Approx(volume));
    CHECK(run_program({"edit", copied, "--set", "a:stem.length=5", "-o", changed}).status ==
          ExitStatus::done);
    CHECK(volume_at(changed) == doctest::Approx(volume / 2));

    const std::string broken = folder.write("shop.toml", library_with("-1"));
    check_contains(run_program({"check", broken}).err, "shop.toml:5: the class post fails with its defaults");
    check_contains(run_program({"check", linked}).err, "shop.toml:5");
    CHECK(run_program({"check", copied}).status == ExitStatus::done);
}

}  // namespace
}  // namespace unmill::cli
