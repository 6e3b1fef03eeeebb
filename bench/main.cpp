#include <fmt/core.h>
#include <tbb/global_control.h>

#include "bench/ratios.h"
#include "bench/stages.h"
#include "cli/heap.h"
#include "cli/inputs.h"
#include "cli/output/escape.h"

namespace unmill::bench {
namespace {

void print_help() {
    fmt::print(
        "Times each stage on one thread, over the STEP files or folders given, or the project's own.\n"
        "Usage: unmill_bench [FILE...] and the options of\n");
    benchmark::PrintDefaultHelp();
}

Sample sample_of(const std::vector<std::string>& paths) {
    Sample sample;
    for (const cli::Input& input : cli::find_inputs(paths)) {
        try {
            if (!input.fault.empty()) throw std::runtime_error(input.fault);
            add_file(sample, input.path);
        } catch (const std::exception& error) {
            fmt::print(stderr, "Left out: {}\n", cli::printable(input.path + ": " + error.what()));
        }
    }
    return sample;
}

int run(std::vector<std::string> paths) {
    if (paths.empty()) paths = {UNMILL_SOURCE_DIR "/examples", UNMILL_SOURCE_DIR "/tests/fixtures/step"};
    cli::keep_freed_memory();
    const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
    const Sample sample = sample_of(paths);
    if (sample.paths.empty()) return 1;

    benchmark::AddCustomContext("sample", fmt::format("{} files, {} solids, {:.1f} MB", sample.paths.size(),
                                                      sample.specimens.size(), sample.bytes / 1e6));
    register_stages(sample);
    RatioReporter reporter(peer_stage);
    benchmark::RunSpecifiedBenchmarks(&reporter);
    benchmark::Shutdown();
    return 0;
}

}  // namespace
}  // namespace unmill::bench

int main(int count, char** words) {
    benchmark::Initialize(&count, words, unmill::bench::print_help);
    return unmill::bench::run({words + 1, words + count});
}
