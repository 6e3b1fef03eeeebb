#include "cli/commands/commands.h"
#include "cli/commands/shared/models.h"

namespace unmill::cli {
namespace {

void answer_check(Report& report) {
    const design::Model model = design::Model::read(report.path());
    report.end_work();
    write_model(report, model, model.outcome());
}

}  // namespace

Command check_command() {
    return {.name = "check",
            .summary = "Check that a feature model is valid, and say how to mend it",
            .examples = {"check examples/bracket.toml", "check --json models/"},
            .answer = answer_check,
            .takes_only_models = true};
}

}  // namespace unmill::cli
