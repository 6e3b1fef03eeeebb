#include "cli/commands/shared/stage_files.h"

#include <filesystem>

#include "brep/io/write_file.h"
#include "brep/refusal.h"
#include "brep/step/writer.h"
#include "cli/commands/shared/output_file.h"
#include "cli/commands/shared/solids.h"

namespace unmill::cli {
namespace {

namespace fs = std::filesystem;

/// With as many digits as `count` has, so that names sort.
std::string numbered(std::size_t index, std::size_t count) {
    return fmt::format("{:0{}}", index + 1, std::max<std::size_t>(2, std::to_string(count).size()));
}

/// The input's own name, in the characters that any system takes.
std::string plain_stem(const std::string& path) {
    constexpr std::size_t longest = 80;
    std::string stem = fs::path(path).stem().string().substr(0, longest);
    for (char& c : stem)
        if (!(c >= 'a' && c <= 'z') && !(c >= 'A' && c <= 'Z') && !(c >= '0' && c <= '9') && c != '-')
            c = '_';
    return stem;
}

fs::path folder_for(const Report& report, std::size_t body, std::size_t bodies) {
    fs::path folder = report.settings().stages;
    if (report.batch().size() > 1) folder /= name_in_batch(report);
    return bodies > 1 ? folder / ("solid-" + numbered(body, bodies)) : folder;
}

StageFiles names_in(const fs::path& folder, std::size_t operations) {
    StageFiles files{folder / "stock.step", {}, {}};
    for (std::size_t i = 0; i < operations; ++i) {
        files.removals.push_back(folder / (numbered(i, operations) + "-removal.step"));
        files.afters.push_back(folder / (numbered(i, operations) + "-after.step"));
    }
    return files;
}

/// The files that this input reads, and the others of the batch that are named as stages are.
std::vector<std::string> inputs_at_risk(const Report& report) {
    std::vector<std::string> paths{report.path(), report.settings().stock, report.settings().tools};
    for (const Input& input : report.batch())
        if (input.path.ends_with("stock.step") || input.path.ends_with("-removal.step") ||
            input.path.ends_with("-after.step"))
            paths.push_back(input.path);
    return paths;
}

void check_spares(const std::vector<std::string>& inputs, const std::string& output) {
    if (const std::string input = input_at(output, inputs); !input.empty())
        throw Refusal(
            RefusalKind::bad_request,
            fmt::format("the stages would replace the input '{}'; give them another folder", input));
}

void write_all(const Plan& plan, StageFiles& files) {
    const fs::path folder = fs::path(files.stock).parent_path();
    std::error_code error;
    if (fs::create_directories(folder, error); error)
        throw Refusal(RefusalKind::unreadable,
                      fmt::format("cannot make the folder '{}': {}", folder.string(), error.message()));
    write_step(files.stock, plan.stock.solid, "stock");
    for_each_stage(plan, [&](const Stage& stage) {
        write_step(files.afters[stage.operation], stage.after,
                   fmt::format("after operation {}", stage.operation + 1));
        std::vector<Body> pieces;
        for (const Solid& piece : stage.removal)
            pieces.push_back({piece,
                              fmt::format("removed by operation {}", stage.operation + 1),
                              0,
                              {Transform::Identity()}});
        if (pieces.empty()) {
            files.removals[stage.operation].clear();
        } else {
            write_file(files.removals[stage.operation], to_step(pieces));
        }
    });
}

}  // namespace

std::string name_in_batch(const Report& report) {
    return numbered(report.index(), report.batch().size()) + "-" + plain_stem(report.path());
}

std::vector<StageFiles> write_stages(const Report& report, const StepFile& file,
                                     const std::vector<Plan>& plans) {
    const std::vector<std::string> inputs = inputs_at_risk(report);
    std::vector<StageFiles> all;
    for (std::size_t body = 0; body < plans.size(); ++body) {
        const StageFiles& files =
            all.emplace_back(names_in(folder_for(report, body, plans.size()), plans[body].operations.size()));
        check_spares(inputs, files.stock);
        for (const auto* paths : {&files.removals, &files.afters})
            for (const std::string& path : *paths) check_spares(inputs, path);
    }
    for_each_body(file, [&](std::size_t body) { write_all(plans[body], all[body]); });
    return all;
}

}  // namespace unmill::cli
