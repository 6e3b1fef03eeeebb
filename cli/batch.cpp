#include "cli/batch.h"

#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <new>
#include <numeric>

#include "brep/refusal.h"
#include "cli/inputs.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "cli/results_file.h"
#include "cli/workers.h"

namespace unmill::cli {
namespace {

/// How far the threads may run ahead of a slow file. Only finished text waits, never a solid.
constexpr std::size_t answers_waiting_per_thread = 32;

/// That of the main thread, so that it does not matter which thread gets a file.
constexpr std::size_t stack_bytes = std::size_t{8} << 20;

/// On a machine with fewer cores. Each thread takes memory, whether or not it has a core.
constexpr int most_threads = 64;

Answer answer_for(const Request& request, std::span<const Input> inputs, std::size_t index) {
    const Input& input = inputs[index];
    Report report(inputs, index, request.settings);
    if (!input.fault.empty()) return report.fail(name_of(RefusalKind::unreadable), input.fault);
    try {
        // A thread that waits for this file's solids must not start on another file meanwhile.
        tbb::this_task_arena::isolate([&] { request.command->answer(report); });
        return report.finish();
    } catch (const Refusal& refusal) {
        return report.fail(name_of(refusal.kind()), refusal.what());
    } catch (const std::bad_alloc&) {
        return report.fail("out_of_memory", "there is not enough memory for this file");
    } catch (const std::exception& error) {
        return report.fail("internal", fmt::format("a fault in unmill itself: {}", error.what()));
    } catch (...) {
        return report.fail("internal", "a fault in unmill itself");
    }
}

/// The end of the pipeline, which gets the answers one at a time and in order.
class Printer {
public:
    Printer(const Console& console, const Settings& settings, std::size_t count, Summary so_far)
        : console_(console), settings_(settings), progress_(console, count), summary_(std::move(so_far)) {}

    bool is_closed() const { return closed_; }

    void print(const Answer& answer) {
        if (closed_) return;
        if (answer.error.empty()) {
            progress_.make_way_for_output();
        } else {
            progress_.hide();
            console_.complain(answer.error);
        }
        summary_.count(answer.kind.empty() && !answer.error.empty() ? Summary::not_valid : answer.kind);
        if (!answer.text.empty()) {
            const bool needs_gap = !settings_.json && !settings_.csv && has_printed_;
            closed_ = !console_.answer(needs_gap ? "\n" + answer.text : answer.text);
            has_printed_ = true;
        }
        progress_.advance();
    }

    ExitStatus finish(bool with_summary) {
        progress_.hide();
        if (!closed_ && with_summary) console_.complain(summary_.text());
        return closed_ || !summary_.refused.empty() ? ExitStatus::refused : ExitStatus::done;
    }

private:
    const Console& console_;
    const Settings& settings_;
    ProgressBar progress_;
    Summary summary_;
    bool has_printed_ = false;
    std::atomic<bool> closed_ = false;
};

/// The inputs of a run, and those of them that are still to be answered.
struct Backlog {
    const Request& request;
    std::span<const Input> inputs;
    std::span<const std::size_t> indices;

    Answer answer(std::size_t task) const { return answer_for(request, inputs, indices[task]); }
};

void answer_in_order(const Backlog& backlog, Printer& printer) {
    std::size_t next = 0;
    const auto take = [&](tbb::flow_control& flow) {
        if (next == backlog.indices.size() || printer.is_closed()) flow.stop();
        return next++;
    };
    const auto work = [&](std::size_t task) { return backlog.answer(task); };
    const auto print = [&](const Answer& answer) { printer.print(answer); };
    tbb::parallel_pipeline(answers_waiting_per_thread * tbb::this_task_arena::max_concurrency(),
                           tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<std::size_t, Answer>(tbb::filter_mode::parallel, work) &
                               tbb::make_filter<Answer, void>(tbb::filter_mode::serial_in_order, print));
}

void answer_on_threads(const Backlog& backlog, int threads, Printer& printer) {
    tbb::task_arena(threads).execute([&] {
        if (backlog.indices.size() == 1) {
            printer.print(backlog.answer(0));  // No thread starts unless the file asks.
        } else {
            answer_in_order(backlog, printer);
        }
    });
}

void answer_within_limit(const Backlog& backlog, int threads, Printer& printer) {
    const Settings& settings = backlog.request.settings;
    const std::size_t processes = std::clamp<std::size_t>(backlog.indices.size(), 1, threads);
    tbb::task_arena share(threads / static_cast<int>(processes));  // Each process starts its own copy.
    const auto answer = [&](std::size_t task) { return share.execute([&] { return backlog.answer(task); }); };
    const auto failure = [&](std::size_t task, std::string_view kind, std::string_view message) {
        return Report(backlog.inputs, backlog.indices[task], settings).fail(kind, message);
    };
    const auto deliver = [&](const Answer& next) {
        printer.print(next);
        return !printer.is_closed();
    };
    answer_in_processes({backlog.indices.size(), answer, failure, deliver}, processes, settings.time_limit);
}

}  // namespace

ExitStatus run_batch(const Request& request, const Console& console) {
    const std::vector<Input> inputs = find_inputs(request.paths, request.command->takes_only_models);
    if (request.settings.csv && !console.answer(request.command->csv_heading())) return ExitStatus::refused;
    const Settings& settings = request.settings;
    ResultsFile results;
    if (settings.resume.empty()) {
        results.unanswered.resize(inputs.size());
        std::iota(results.unanswered.begin(), results.unanswered.end(), std::size_t{0});
    } else {
        results = open_results(request, inputs);
    }
    const Console outlet{results.stream ? results.stream.get() : console.out, console.err};
    Printer printer(outlet, settings, results.unanswered.size(), results.summary);

    const tbb::global_control stacks(tbb::global_control::thread_stack_size, stack_bytes);
    const int cores = tbb::this_task_arena::max_concurrency();
    const int threads =
        settings.threads > 0 ? std::min(settings.threads, std::max(cores, most_threads)) : cores;
    const tbb::global_control room(tbb::global_control::max_allowed_parallelism, std::max(threads, cores));
    const auto answer_all = settings.time_limit > 0 ? answer_within_limit : answer_on_threads;
    answer_all({request, inputs, results.unanswered}, threads, printer);
    return printer.finish(inputs.size() > 1 || !settings.resume.empty());
}

}  // namespace unmill::cli
