#include <csignal>
#include <cstdio>

#include "cli/heap.h"
#include "cli/run.h"

int main(int count, char** words) {
    // A closed pipe or a full quota then shows as a failed write.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    unmill::cli::keep_freed_memory();
    return static_cast<int>(unmill::cli::run({words + 1, words + count}, {stdout, stderr}));
}
