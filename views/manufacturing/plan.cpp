#include "views/manufacturing/plan.h"

#include <fmt/core.h>

#include "brep/refusal.h"
#include "views/manufacturing/operations.h"
#include "views/manufacturing/specified.h"
#include "views/manufacturing/warnings.h"

namespace unmill {
namespace {

using namespace planning;

std::vector<Solid> removal_of(const Proof::Stretch& stretch, const Proof::Share& share, const Solid& after) {
    const Unwinding& unwinding = stretch.unwinding;
    std::vector<Solid> solids;
    for (std::size_t i = share.begin; i < share.end; ++i)
        solids.push_back(volume_of(unwinding.removals[i].lamina));
    if (share.end == 0)
        if (std::optional<Solid> residual = residual_of(after, stretch.stock, unwinding))
            solids.push_back(std::move(*residual));
    return solids;
}

}  // namespace

Plan plan_of(const Solid& part, Recognition recognition, const PlanOptions& options) {
    if (!(options.effort >= least_effort && options.effort <= most_effort))
        refuse_request(fmt::format("the effort must be from {} to {}", least_effort, most_effort));
    Plan plan;
    plan.recognition = std::move(recognition);
    const Part studied(part);
    Blank blank = blank_for(studied, options.stock);
    plan.machine = options.machine.value_or(blank.is_bar ? Machine::mill_turn : Machine::mill);
    const ToolRack rack(options.tools);
    const Brief brief{studied, plan.recognition, blank, plan.machine, rack};

    const std::vector<std::string> order =
        recognised_ids(options.order, part, plan.recognition, options.specifications, Match::loose);
    const Job job = job_of(brief);
    std::vector<const Operation*> operations;
    for (const std::optional<std::size_t>& index :
         add_operations(brief, job, best_trial(brief, job, order, options.effort), plan))
        operations.push_back(index ? &plan.operations[*index] : nullptr);
    plan.warnings = warnings_about(brief, job.cuts, operations, options.tools.limits);
    plan.stock = std::move(blank.stock);
    carry_specifications(part, options.specifications, plan);
    return plan;
}

Plan plan_of(const Solid& part, const PlanOptions& options) {
    return plan_of(part, recognize(part), options);
}

void for_each_stage(const Plan& plan, const std::function<void(const Stage&)>& visit) {
    if (!plan.proof) return;
    for (std::size_t i = plan.proof->stretches.size(); i-- > 0;) {
        const Proof::Stretch& stretch = plan.proof->stretches[i];
        auto share = stretch.shares.rbegin();
        for_each_stage(stretch.goal, stretch.unwinding, [&](std::size_t count, const Solid& shape) {
            if (share == stretch.shares.rend() || share->end != count) return;
            visit({share->operation, shape, removal_of(stretch, *share, shape)});
            ++share;
        });
    }
}

std::string_view name_of(OperationKind kind) {
    constexpr std::array names{"face",        "turn",        "groove",  "drill",   "bore",
                               "counterbore", "countersink", "mill",    "contour", "chamfer",
                               "thread",      "engrave",     "residual"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(Machine machine) {
    constexpr std::array names{"mill", "lathe", "mill-turn"};
    return names.at(static_cast<std::size_t>(machine));
}

std::string_view name_of(PrecedenceKind kind) {
    constexpr std::array names{"stock", "opening", "pilot", "blend", "shape", "reach", "asked"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string_view name_of(WarningKind kind) {
    constexpr std::array names{"sharp_corner", "deep_hole", "deep_pocket",
                               "thin_wall",    "odd_drill", "undercut"};
    return names.at(static_cast<std::size_t>(kind));
}

}  // namespace unmill
