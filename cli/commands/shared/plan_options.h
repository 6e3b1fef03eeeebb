#pragma once

#include "cli/command.h"
#include "views/manufacturing/plan.h"

// For the commands that make plans.

namespace unmill::cli {

/// `--stock`, `--allowance`, `--machine` and `--tools`, and then the others.
std::vector<Option> with_shop_options(std::vector<Option> others);

/// What is wrong with `--stock` and `--allowance`; empty where nothing is.
std::string fault_in_stock(const Settings& settings);

/// Reads the files that the options name.
PlanOptions plan_options_of(const Settings& settings);

/// Throws Refusal with the first flaw.
void check_valid(const Solid& solid);

}  // namespace unmill::cli
