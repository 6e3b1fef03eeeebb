#pragma once

#include "cli/output/json.h"
#include "views/manufacturing/plan.h"

namespace unmill::cli {

/// The paths that `--stages` has written. All are empty without it.
struct StageFiles {
    std::string stock;
    std::vector<std::string> removals, afters;  ///< For each operation. A residual's removal may be empty.
};

/// The fields of a planned solid.
void write_plan(JsonWriter& json, const Solid& solid, const Plan& plan, const StageFiles& files);

/// The fields of its parts. `file` may be empty.
void write_operation(JsonWriter& json, const Solid& solid, const Plan& plan, const Operation& operation);
void write_setup(JsonWriter& json, const Setup& setup);
void write_plan_stock(JsonWriter& json, const PlanStock& stock, const std::string& file);

/// "tool pointing -Z".
std::string setup_text(const Setup& setup);
/// To a tenth.
std::string minutes_text(double minutes);

/// Such as "4 x Ø9 through", with the tool's direction where the setup does not tell it. Of sizes that take
/// more than `longest` bytes, only the first is given.
std::string size_of_cut(const Operation& operation, const Solid& solid, const Plan& plan,
                        std::size_t longest = 64);

/// The report for a person, in lines that are indented by two spaces.
std::string plan_text(const Solid& solid, const Plan& plan, bool with_reasons);

/// The line of column names. It starts with a byte-order mark, without which spreadsheets misread UTF-8.
std::string plan_csv_heading();
/// One line for each operation. `solid` counts from 1.
std::string plan_csv(std::string_view path, std::size_t solid, std::string_view name, const Plan& plan);

}  // namespace unmill::cli
