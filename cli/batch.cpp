#include "cli/batch.h"

#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <new>

#include "brep/refusal.h"
#include "cli/inputs.h"
#include "cli/progress.h"
#include "cli/report.h"

namespace unmill::cli {
namespace {

/// How far the threads may run ahead of a slow file. Only finished text waits, never a solid.
constexpr std::size_t answers_waiting_per_thread = 32;

/// That of the main thread, so that it does not matter which thread gets a file.
constexpr std::size_t stack_bytes = std::size_t{8} << 20;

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
    Printer(const Console& console, const Settings& settings, std::size_t total)
        : console_(console), settings_(settings), progress_(console, total), total_(total) {}

    bool is_closed() const { return closed_; }

    void print(const Answer& answer) {
        if (closed_) return;
        if (answer.error.empty()) {
            progress_.make_way_for_output();
        } else {
            progress_.hide();
            console_.complain(answer.error);
            ++refused_;
        }
        if (!answer.text.empty()) {
            const bool needs_gap = !settings_.json && !settings_.csv && has_printed_;
            closed_ = !console_.answer(needs_gap ? "\n" + answer.text : answer.text);
            has_printed_ = true;
        }
        progress_.advance();
    }

    ExitStatus finish() {
        progress_.hide();
        if (!closed_ && refused_ > 0 && total_ > 1)
            console_.complain(fmt::format("{} of {} inputs refused", refused_, total_));
        return closed_ || refused_ > 0 ? ExitStatus::refused : ExitStatus::done;
    }

private:
    const Console& console_;
    const Settings& settings_;
    ProgressBar progress_;
    std::size_t total_, refused_ = 0;
    bool has_printed_ = false;
    std::atomic<bool> closed_ = false;
};

void answer_in_order(const Request& request, const std::vector<Input>& inputs, Printer& printer) {
    std::size_t next = 0;
    const auto take = [&](tbb::flow_control& flow) {
        if (next == inputs.size() || printer.is_closed()) flow.stop();
        return next++;
    };
    const auto work = [&](std::size_t index) { return answer_for(request, inputs, index); };
    const auto print = [&](const Answer& answer) { printer.print(answer); };
    tbb::parallel_pipeline(answers_waiting_per_thread * tbb::this_task_arena::max_concurrency(),
                           tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<std::size_t, Answer>(tbb::filter_mode::parallel, work) &
                               tbb::make_filter<Answer, void>(tbb::filter_mode::serial_in_order, print));
}

}  // namespace

ExitStatus run_batch(const Request& request, const Console& console) {
    const std::vector<Input> inputs = find_inputs(request.paths, request.command->takes_only_models);
    if (request.settings.csv && !console.answer(request.command->csv_heading())) return ExitStatus::refused;
    Printer printer(console, request.settings, inputs.size());

    const tbb::global_control stacks(tbb::global_control::thread_stack_size, stack_bytes);
    const int cores = tbb::this_task_arena::max_concurrency();
    tbb::task_arena arena(request.settings.threads > 0 ? std::min(request.settings.threads, cores) : cores);
    arena.execute([&] {
        if (inputs.size() == 1) {
            printer.print(answer_for(request, inputs, 0));  // No thread starts unless the file asks.
        } else {
            answer_in_order(request, inputs, printer);
        }
    });
    return printer.finish();
}

}  // namespace unmill::cli
