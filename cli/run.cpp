#include "cli/run.h"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <exception>

#include "brep/io/interrupts.h"
#include "cli/arguments.h"
#include "cli/batch.h"
#include "cli/commands/commands.h"
#include "cli/heap.h"

namespace unmill::cli {
namespace {

/// Else an output file could get the number of a closed stream, and with it the text meant for that stream.
void plug_closed_streams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
}

}  // namespace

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
    let_interrupts_be_held();
    plug_closed_streams();
    keep_freed_memory();
    return static_cast<int>(run(words, {stdout, stderr}));
}

}  // namespace unmill::cli
