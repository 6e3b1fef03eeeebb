// The JSON is read back with an independent parser, which is strict about syntax and UTF-8.

#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>

#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

using Json = nlohmann::json;

Json solid_of(const std::string& command, std::string_view name) {
    return answer_of({command, fixture(name)}).at("solids").at(0);
}

std::vector<Json> those_with(const Json& items, const char* key, const Json& value) {
    std::vector<Json> found;
    for (const Json& item : items)
        if (item.at(key) == value) found.push_back(item);
    return found;
}

TEST_CASE("inspect measures a solid and classifies its edges") {
    const Json answer = answer_of({"inspect", fixture("pocket_with_hole")});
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

TEST_CASE("recognize lists each face once, and gives the sizes") {
    const Json solid = solid_of("recognize", "pocket_with_hole");
    std::multiset<Json> faces(solid.at("stock_faces").begin(), solid.at("stock_faces").end());
    for (const Json& feature : solid.at("features"))
        faces.insert(feature.at("faces").begin(), feature.at("faces").end());
    CHECK(Json(faces) == solid_of("inspect", "pocket_with_hole").at("faces"));
    CHECK(solid.at("unexplained").empty());
    CHECK(solid.at("stock").at("shape") == "box");
    CHECK(solid.at("stock").at("volume") == 48000);

    const Json pocket = those_with(solid.at("features"), "type", "pocket").at(0);
    CHECK(pocket.at("parameters").at("depth") == 8);
    CHECK(pocket.at("parameters").at("through") == false);
    CHECK(pocket.at("frame").at("origin") == Json({30, 20, 20}));
    CHECK(pocket.at("access").at(0) == Json({0, 0, -1}));
    CHECK(pocket.at("volume") == 6400);
}

TEST_CASE("plan cuts the pocket before the hole in its floor") {
    const Json solid = solid_of("plan", "pocket_with_hole");
    const Json& operations = solid.at("operations");
    REQUIRE(operations.size() == 2);
    CHECK(operations[0].at("features") == Json({"pocket-1"}));
    CHECK(operations[0].at("removed_volume") == 6400);
    CHECK(operations[1].at("kind") == "drill");
    CHECK(operations[1].at("direction") == Json({0, 0, -1}));
    CHECK(solid.at("setups").size() == 1);
}

TEST_CASE("the bracket's plan reads as a machinist would write it") {
    const std::string text = run_program({"plan", fixture("bracket")}).out;
    check_contains(text, "Setup 1: tool pointing ");
    check_contains(text, "2 x Ø6.6 through");
    check_contains(text, "4 x Ø9 through, counterbore Ø15 x 9 deep");
}

TEST_CASE("views gives two trees and their dependencies, also for Graphviz") {
    const Json solid = solid_of("views", "two_ribs");
    for (const char* view : {"design", "manufacturing"}) {
        const Json& regions = solid.at("views").at(view).at("regions");
        CHECK(regions.size() == 3);
        CHECK(those_with(regions, "parent", nullptr).size() == 1);
    }
    const std::string graph = run_program({"views", "--dot", fixture("two_ribs")}).out;
    CHECK(graph.starts_with("digraph"));
    REQUIRE(!solid.at("dependencies").empty());
    for (const Json& arc : solid.at("dependencies"))
        check_contains(graph, arc[0].dump() + " -> " + arc[1].dump());
    CHECK(run_program({"views", "--dot", "--json", fixture("two_ribs")}).status == ExitStatus::usage);
}

TEST_CASE("impact follows the dependencies, and refuses an unknown region") {
    const std::string part = fixture("two_ribs"), slot = "manufacturing.slot-1";
    const Json viewed = solid_of("views", "two_ribs");
    Json partners = Json::array();
    for (const Json& arc : viewed.at("dependencies"))
        if (arc[1] == slot) partners.push_back(arc[0]);
    CHECK(!partners.empty());
    CHECK(answer_of({"impact", part, "--region", slot}).at("solids").at(0).at("direct") == partners);

    const Outcome unknown = run_program({"impact", part, "--region", "nowhere", "--json"});
    CHECK(unknown.status == ExitStatus::refused);
    CHECK(Json::parse(unknown.out).at("error").at("kind") == "bad_request");
    CHECK(run_program({"impact", part}).status == ExitStatus::usage);
    CHECK(run_program({"impact", part, part, "--region", slot}).status == ExitStatus::usage);
}

TEST_CASE("label gives each face a class, and each feature an instance") {
    const Json answer = answer_of({"label", "--taxonomy", "mfcad++", fixture("pocket_with_hole")});
    const Json& faces = answer.at("faces");
    CHECK(faces.size() == 12);
    CHECK(std::count(faces.begin(), faces.end(), "stock") == 6);
    std::multiset<std::string> classes;
    REQUIRE(answer.at("instances").size() == 2);
    for (const Json& instance : answer.at("instances")) {
        for (const Json& face : instance) {
            CHECK(faces.at(face.dump()) == faces.at(instance.at(0).dump()));
            classes.insert(faces.at(face.dump()).get<std::string>());
        }
    }
    CHECK(classes.count("rectangular_pocket") == 5);
    CHECK(classes.count("through_hole") == 1);
}

TEST_CASE("label names both halves of a bore, and only with a class that the set has") {
    const std::string part = fixture("drilled_block_halved");
    const Json planar = answer_of({"label", "--taxonomy", "mfcad", part}).at("faces");
    CHECK(std::count(planar.begin(), planar.end(), "unknown") == 2);
    check_contains(run_program({"label", "--taxonomy", "mfcad++", part}).out, "through_hole");
    CHECK(run_program({"label", part}).status == ExitStatus::usage);
    CHECK(run_program({"label", "--taxonomy", "other", part}).status == ExitStatus::usage);
}

TEST_CASE("a path of any bytes gives valid JSON") {
    const ScratchFolder folder;
    const std::string path = folder.write("a\"\\\n\xFFØ.step", content_of(fixture("block")));
    CHECK(answer_of({"inspect", path}).at("file") == folder.path() + "/a\"\\\n\uFFFDØ.step");
}

TEST_CASE("timings are added only on request") {
    CHECK(!answer_of({"inspect", fixture("block")}).contains("seconds"));
    const Json seconds = answer_of({"inspect", fixture("block"), "--timings"}).at("seconds");
    for (const char* stage : {"read", "work", "write"}) CHECK(seconds.at(stage).is_number());
}

}  // namespace
}  // namespace unmill::cli
