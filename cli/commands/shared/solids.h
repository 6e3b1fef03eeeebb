#pragma once

#include <functional>
#include <optional>
#include <type_traits>

#include "brep/step/reader.h"
#include "cli/report.h"

namespace unmill::cli {

// The three stages of a command: read the file, work on its solids, and write what was found.

/// A feature model reads as the one solid that it makes.
StepFile read_input(Report& report, const ReadOptions& options = {});

/// Calls `work` with the index of each body, in parallel. Where several throw, the first body's exception
/// comes out, so that an error does not depend on the threads.
void for_each_body(const StepFile& file, const std::function<void(std::size_t)>& work);

/// What `work` gives for each solid.
template <class Work, class Result = std::invoke_result_t<Work, const Solid&>>
std::vector<Result> work_on_solids(Report& report, const StepFile& file, const Work& work) {
    std::vector<std::optional<Result>> slots(file.bodies.size());
    for_each_body(file, [&](std::size_t i) { slots[i].emplace(work(file.bodies[i].solid)); });
    std::vector<Result> results;
    results.reserve(slots.size());
    for (std::optional<Result>& slot : slots) results.push_back(std::move(*slot));
    report.end_work();
    return results;
}

/// Writes the file's notes and what names each body, and calls `write_body` with its index for the rest.
void write_bodies(Report& report, const StepFile& file, const std::function<void(std::size_t)>& write_body);

/// The same, with one function that writes a result's JSON fields and one that writes its lines of text.
template <class Result>
void write_solids(Report& report, const StepFile& file, const std::vector<Result>& results,
                  void (*write_json)(JsonWriter&, const Body&, const Result&),
                  void (*write_text)(Report&, const Body&, const Result&)) {
    write_bodies(report, file, [&](std::size_t i) {
        if (report.settings().json) {
            write_json(report.json(), file.bodies[i], results[i]);
        } else {
            write_text(report, file.bodies[i], results[i]);
        }
    });
}

std::optional<std::uint64_t> positive_in(std::string_view word);

/// `--solid N`, which sets `Settings::solid`.
Option solid_option(std::string help);
/// Its number, or 0 if none is given. Throws Refusal if the file has no such solid.
std::size_t solid_number(const StepFile& file, const Settings& settings);
/// That solid, or else the only one; moved into its place, if it has just one.
Body& chosen_body(StepFile& file, const Settings& settings);

/// The path; for an assembly, such as `pump.step: solid 2 of 5, "Flange", placed 3 times`.
std::string title_of(const std::string& path, const StepFile& file, std::size_t body);

}  // namespace unmill::cli
