#include <nlohmann/json.hpp>

#include "brep/step/writer.h"
#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

constexpr double block_volume = 60 * 40 * 20, pocket_volume = 40 * 20 * 8, bore = 16 * pi;

TEST_CASE("cancel takes ids, faces or a rule, and writes the part and the volumes") {
    const ScratchFolder folder;
    const std::string part = fixture("pocket_with_hole"), output = folder.path() + "/out.step",
                      volumes = folder.path() + "/volumes.step";
    const auto answer =
        answer_of({"cancel", "--feature", "pocket-1", part, "-o", output, "--volumes", volumes, "--timings"});
    CHECK(answer.at("seconds").at("work").is_number());
    CHECK(volume_in(output) == doctest::Approx(block_volume - 20 * bore));
    CHECK(volume_in(volumes) == doctest::Approx(pocket_volume - 8 * bore));
    const auto stride = answer.at("solids").at(0).at("cancelled").at(0);
    CHECK(stride.at("gain").get<double>() == doctest::Approx(pocket_volume - 8 * bore));
    CHECK(stride.at("features").at(0).at("name") == "pocket-1");

    std::string faces;
    for (const auto& number : stride.at("features").at(0).at("faces"))
        faces += (faces.empty() ? "" : ",") + number.dump();
    const std::string by_id = content_of(output);
    answer_of({"cancel", part, "--faces", faces, "-o", output});
    CHECK(content_of(output) == by_id);

    answer_of({"cancel", part, "--feature", "pocket-1", "--feature", "hole-1", "-o", output});
    CHECK(volume_in(output) == doctest::Approx(block_volume));
    check_contains(run_program({"cancel", part, "--holes-under", "0.5in", "-o", output}).out, "hole-1");
    CHECK(volume_in(output) == doctest::Approx(block_volume - pocket_volume));
    check_contains(run_program({"cancel", part, "--fillets-under", "any", "-o", output}).out,
                   "Nothing to cancel");
}

TEST_CASE("cancel keeps a file's other solids") {
    const ScratchFolder folder;
    std::vector<Body> bodies(2, read_step(fixture("pocket_with_hole")).bodies.front());
    bodies[1].placements = {Transform(Eigen::Translation3d(100, 0, 0))};
    const std::string pair = folder.write("pair.step", to_step(bodies)), output = folder.path() + "/out.step";
    check_contains(run_program({"cancel", pair, "--feature", "hole-1", "-o", output}).err, "--solid");
    answer_of({"cancel", pair, "--feature", "hole-1", "--solid", "2", "-o", output});
    CHECK(volume_in(output) == doctest::Approx(2 * (block_volume - pocket_volume) - 12 * bore));
    answer_of({"cancel", pair, "--holes-under", "10", "-o", output});
    CHECK(volume_in(output) == doctest::Approx(2 * (block_volume - pocket_volume)));
}

TEST_CASE("cancel writes nothing where it refuses") {
    const ScratchFolder folder;
    const std::string part = folder.write("part.step", content_of(fixture("pocket_with_hole"))),
                      output = folder.path() + "/out.step";
    const auto check_refused = [&](std::vector<std::string> words, ExitStatus status,
                                   const std::string& cause) {
        words.insert(words.begin(), {"cancel", part, "-o", output});
        const Outcome outcome = run_program(words);
        CHECK(outcome.status == status);
        check_contains(outcome.err, cause);
        CHECK(!std::filesystem::exists(output));
    };
    const std::string side = answer_of({"recognize", part}).at("solids").at(0).at("stock_faces").at(0).dump();
    check_refused({"--feature", "hole-1", "--faces", side}, ExitStatus::refused,
                  "cannot cancel the given faces");
    check_refused({"--feature", "pocket1"}, ExitStatus::refused, "pocket-1");
    check_refused({"--faces", "999999"}, ExitStatus::refused, "no face #999999");
    check_refused({"--holes-under", "9", "--solid", "2"}, ExitStatus::refused, "no solid 2");
    check_refused({"--holes-under", "9", "--volumes", part}, ExitStatus::refused, "would replace");
    check_refused({"--holes-under", "9", "--volumes", output}, ExitStatus::refused, "would replace");
    check_refused({}, ExitStatus::usage, "say what to cancel");
    check_refused({"--faces", "12,,13"}, ExitStatus::usage, "face numbers");
    check_refused({"--holes-under", "0"}, ExitStatus::usage, "above zero");
    CHECK(run_program({"cancel", part, "--holes-under", "9", "-o", part}).status == ExitStatus::refused);
    CHECK(content_of(part) == content_of(fixture("pocket_with_hole")));
}

}  // namespace
}  // namespace unmill::cli
