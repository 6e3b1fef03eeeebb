#include <nlohmann/json.hpp>

#include <fstream>

#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

constexpr const char* plate = R"(format = 1
[features.plate]
class = "block"
length = 80
width = 40
height = 10
attributes.material = "EN AW-6082"

[features.pin]
class = "through_hole"
top = "plate.top"
bottom = "plate.bottom"
origin = [10, 20, 10]
diameter = 6
pattern = { count = 3, step = [12, 0, 0] }
tolerances.diameter = [0, 0.012]
attributes.side.note = 'ream, "dry" </script>'

[features.tray]
class = "pocket"
top = "plate.top"
origin = [60, 20, 10]
length = 20
width = 20
depth = 4
corner_radius = 4
tolerances.depth = 0.1

[features.drain]
class = "through_hole"
top = "tray.bottom"
bottom = "plate.bottom"
axis = "tray.axis"
diameter = 3

[features.seat]
class = "blind_hole"
top = "tray.bottom"
axis = "tray.axis"
diameter = 6
depth = 2
boundary.bottom = "partly on"
)";

std::string written_to(const ScratchFolder& folder) {
    std::string path = folder.path() + "/plate.toml";
    std::ofstream(path) << plate;
    return path;
}

TEST_CASE("a model's tolerances and attributes are in every form of its plan") {
    const ScratchFolder folder;
    const std::string model = written_to(folder), page = folder.path() + "/plan.html";
    const auto solid = nlohmann::json::parse(run_program({"plan", model, "--json", "--report", page}).out)
                           .at("solids")
                           .at(0);
    std::vector<nlohmann::json> pins;
    for (const auto& operation : solid.at("operations"))
        for (const auto& specification : operation.at("specifications"))
            if (specification.at("feature") == "pin") pins.push_back(specification);
    REQUIRE(pins.size() == 1);
    CHECK(pins[0].at("tolerances") ==
          nlohmann::json::parse(R"([{"parameter": "diameter", "nominal": 6, "lower": 0, "upper": 0.012}])"));
    CHECK(pins[0].at("attributes") ==
          nlohmann::json::parse(R"([{"name": "note", "value": "ream, \"dry\" </script>", "face": "side"}])"));
    CHECK(solid.at("other_specifications").at(0).at("attributes").at(0).at("value") == "EN AW-6082");

    const std::string text = run_program({"plan", model}).out;
    check_contains(text, ", pin: diameter 6 +0.012/0, side note = ream, \"dry\" </script>\n");
    check_contains(text, "in no op, plate: material = EN AW-6082\n");
    check_contains(run_program({"plan", model, "--csv"}).out, ",\"tray: depth 4 ±0.1\"\r\n");
}

TEST_CASE("cancel takes a model's own ids, where they are whole features of the part") {
    const ScratchFolder folder;
    const std::string model = written_to(folder), output = folder.path() + "/plain.step";
    const auto cancelled = [&](const std::string& id) {
        return nlohmann::json::parse(
            run_program({"cancel", model, "--feature", id, "-o", output, "--json"}).out);
    };
    CHECK(cancelled("pin").at("solids").at(0).at("cancelled").size() == 3);
    CHECK(cancelled("pin:2").at("solids").at(0).at("cancelled").size() == 1);
    check_contains(cancelled("seat").at("error").at("message"), "edit --remove seat");
}

}  // namespace
}  // namespace unmill::cli
