#include <fmt/core.h>
#include <tbb/task_arena.h>

#include <map>

#include "brep/step/reader.h"
#include "brep/step/writer.h"
#include "cli/batch.h"
#include "cli/report.h"
#include "tests/cli/program.h"

namespace unmill::cli {
namespace {

/// Every command's streams and files, on 1, 2 and 8 threads.
struct AnyThreads {
    ScratchFolder inputs, scratch;
    std::string out = scratch.path() + "/out";

    std::map<std::string, std::string> all_from(std::vector<std::string> words, const char* threads) const {
        std::filesystem::remove_all(out);
        std::filesystem::create_directory(out);
        words.insert(words.end(), {"--json", "-j", threads});
        const Outcome outcome = run_program(words);
        std::map<std::string, std::string> all{{"output", outcome.out}, {"errors", outcome.err}};
        for (const auto& entry : std::filesystem::recursive_directory_iterator(out))
            if (entry.is_regular_file()) all[entry.path()] = content_of(entry.path());
        return all;
    }

    /// `proof` is a part of the output, which shows that the work was done.
    void check_same(const std::vector<std::string>& words, const std::string& proof) const {
        INFO(words.front());
        const auto one = all_from(words, "1");
        check_contains(one.at("output"), proof);
        for (const char* threads : {"2", "8"})
            CHECK_MESSAGE((all_from(words, threads) == one), std::string(threads));
    }

    std::string solids_of(const std::string& name, const std::vector<std::string>& fixtures) const {
        std::vector<Body> bodies;
        for (const std::string& part : fixtures) {
            Body& body = bodies.emplace_back(read_step(fixture(part)).bodies.front());
            body.placements = {
                Transform(Eigen::Translation3d(300.0 * static_cast<double>(bodies.size()), 0, 0))};
        }
        return inputs.write(name, to_step(bodies));
    }

    /// With more features of each kind than are worked on by one thread.
    std::string plate_with_holes_of(int diameter) const {
        const std::string grid =
            "pattern = [{ count = 7, step = [30, 0, 0] }, { count = 4, step = [0, 20, 0] }]";
        const std::string model = inputs.write("plate.toml", fmt::format(R"(format = 1
            features.base = {{ class = "block", length = 220, width = 90, height = 12 }}
            features.hole = {{ class = "blind_hole", origin = [10, 12, 12], diameter = {0}, depth = 8, {1} }}
            [features.pocket]
            class = "pocket"
            origin = [24, 12, 12]
            length = 10
            width = 8
            depth = 4
            {1})",
                                                                         diameter, grid));
        std::string part = fmt::format("{}/plate-{}.step", inputs.path(), diameter);
        answer_of({"build", model, "-o", part});
        return part;
    }
};

TEST_CASE("a command gets the threads that -j asks for, whatever the cores") {
    const auto answer = [](Report& report) {
        report.json().field("threads", tbb::this_task_arena::max_concurrency());
    };
    const Command command{.name = "count", .summary = "", .examples = {}, .answer = answer};
    Request request{&command, {"file"}, {}};
    request.settings.json = true;
    request.settings.threads = 8;
    check_contains(capture([&](const Console& console) { return run_batch(request, console); }).out,
                   R"("threads":8)");
}

TEST_CASE_FIXTURE(AnyThreads, "a batch gives the same bytes on any threads") {
    const std::string folder = std::filesystem::path(fixture("block")).parent_path();
    const std::string broken = inputs.write("broken.step", "ISO-10303-21;");
    for (const char* command : {"inspect", "recognize", "views", "plan"})
        check_same({command, broken, folder}, "void.step");
    check_same({"label", "--taxonomy", "mfcad++", folder, broken}, "through_hole");
    check_same({"check", example("bracket.toml"), example("bearing.toml"), example("fixture-plate.toml")},
               "valid");
    check_same({"plan", fixture("steps"), broken, fixture("clevis"), fixture("keyseat"), "--stages", out},
               "stock.step");
}

TEST_CASE_FIXTURE(AnyThreads, "a file of many solids gives the same bytes on any threads") {
    std::vector<std::string> parts{"steps", "clevis", "keyseat", "spindle",      "nut_trap",
                                   "lever", "cone",   "void",    "drilled_block"};
    const std::string first = solids_of("first.step", parts);
    parts[0] = "slot_in_a_step";
    const std::string second = solids_of("second.step", parts);
    for (const char* command : {"inspect", "recognize", "views"}) check_same({command, first}, "solids");
    check_same({"plan", first, "--report", out}, "operations");
    check_same({"diff", first, second, "--report", out}, "differences");
    check_same({"export", first, "-o", out + "/all.glb"}, "triangles");
}

TEST_CASE_FIXTURE(AnyThreads, "a solid of many faces gives the same bytes on any threads") {
    const std::string drilled = plate_with_holes_of(5);
    check_same({"recognize", drilled}, "pocket-28");
    check_same({"plan", drilled, "--report", out}, "hole-28");
    check_same({"diff", drilled, plate_with_holes_of(6)}, "differences");
    check_same({"convert", drilled, "-o", out + "/plate.toml"}, "blind_hole");
    check_same({"cancel", drilled, "--holes-under", "6", "-o", out + "/plain.step"}, "hole-28");
    check_same({"export", fixture("sampler_splines"), "-o", out + "/sampler.stl"}, "triangles");
}

TEST_CASE_FIXTURE(AnyThreads, "a search for many classes gives the same bytes on any threads") {
    const std::string model = inputs.write("part.toml", R"(format = 1
        features.base = { class = "block", length = 40, width = 30, height = 12 }
        features.hole = { class = "blind_hole", origin = [10, 12, 12], diameter = 4, depth = 8 })");
    check_same({"recognize", model, "--library", example("shop-classes.toml")}, R"("class":"dowel_hole")");
}

}  // namespace
}  // namespace unmill::cli
