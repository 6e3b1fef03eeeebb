#include "cli/run.h"

#include <csignal>
#include <exception>

#include "cli/arguments.h"
#include "cli/batch.h"
#include "cli/commands/commands.h"
#include "cli/heap.h"

namespace unmill::cli {

ExitStatus run(const std::vector<std::string>& words, const Console& console) {
    try {
        const std::vector commands{inspect_command(), recognize_command(), views_command(),
                                   impact_command(),  plan_command(),      label_command(),
                                   export_command(),  boolean_command(),   cancel_command(),
                                   build_command(),   check_command(),     edit_command(),
                                   convert_command(), relations_command(), diff_command(),
                                   extract_command(), tree_command(),      restructure_command()};
        const auto parsed = parse_arguments(words, commands, console);
        if (const auto* request = std::get_if<Request>(&parsed)) return run_batch(*request, console);
        return std::get<ExitStatus>(parsed);
    } catch (const std::exception& error) {
        console.complain(error.what());
        return ExitStatus::refused;
    }
}

int run_as_process(const std::vector<std::string>& words) {
    // A closed pipe or a full quota then shows as a failed write.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    keep_freed_memory();
    return static_cast<int>(run(words, {stdout, stderr}));
}

}  // namespace unmill::cli
