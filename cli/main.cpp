#include "cli/run.h"

int main(int count, char** words) { return unmill::cli::run_as_process({words + 1, words + count}); }
