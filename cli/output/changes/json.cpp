#include "cli/output/changes/changes.h"
#include "cli/output/changes/words.h"
#include "cli/output/geometry.h"
#include "cli/output/plans.h"

namespace unmill::cli {
namespace {

using namespace comparison;

/// An object, or null.
template <class Thing, class WriteFields>
void write_maybe(JsonWriter& json, std::string_view name, const std::optional<Thing>& thing,
                 const WriteFields& write_fields) {
    json.key(name);
    thing ? json.object([&] { write_fields(*thing); }) : json.null();
}

template <class Pair, class WriteFields>
void write_both(JsonWriter& json, const Pair& pair, const WriteFields& write_fields) {
    write_maybe(json, "before", pair.before, [&](const auto& thing) { write_fields(thing, false); });
    write_maybe(json, "after", pair.after, [&](const auto& thing) { write_fields(thing, true); });
}

void write_value(JsonWriter& json, std::string_view name, const std::optional<Value>& value) {
    json.key(name);
    value ? std::visit([&](const auto& content) { json.value(content); }, *value) : json.null();
}

void write_differences(JsonWriter& json, const std::vector<ValueChange>& changes) {
    json.objects("differences", changes, [&](const ValueChange& change) {
        json.field("name", change.name);
        write_value(json, "before", change.before);
        write_value(json, "after", change.after);
    });
}

const Solid& solid_of(const SolidChanges& changes, bool is_after) {
    return *(is_after ? changes.after : changes.before)->solid;
}

void write_feature(JsonWriter& json, const SolidChanges& changes, const FeatureChange& feature) {
    json.field("id", feature.id);
    json.field("type", feature.latest().type);
    json.field("change", name_of(feature.change));
    write_differences(json, feature.parameters);
    write_vector(json.key("displacement"), feature.displacement);
    json.field("turn", feature.turn);
    json.field("reread", feature.is_reread);
    write_both(json, feature, [&](const Appearance& seen, bool is_after) {
        if (!seen.own_id.empty()) json.field("own_id", seen.own_id);
        if (!seen.model_id.empty()) json.field("model_id", seen.model_id);
        json.field("type", seen.type);
        json.object("parameters", [&] {
            for (const auto& [name, value] : seen.parameters) write_value(json, name, value);
        });
        write_vector(json.key("origin"), seen.frame.origin);
        json.values("faces", numbers_of(solid_of(changes, is_after), seen.faces));
        json.values("changed_faces", numbers_of(solid_of(changes, is_after), seen.changed_faces));
    });
}

void write_pattern(JsonWriter& json, const PatternChange& change) {
    json.field("change", name_of(change.change));
    json.values("members", change.members);
    json.values("gained", change.gained);
    json.values("lost", change.lost);
    write_both(json, change, [&](const Pattern& pattern, bool) {
        json.field("type", name_of(pattern.type));
        json.values("counts", pattern.counts);
        json.values("pitch", pattern.pitch);
        if (pattern.diameter) json.field("diameter", *pattern.diameter);
    });
}

void write_totals(JsonWriter& json, const Plan& plan) {
    json.object("stock", [&] { write_plan_stock(json, plan.stock, ""); });
    json.field("machine", name_of(plan.machine));
    json.field("setups", plan.setups.size());
    json.field("operations", plan.operations.size());
    json.field("tool_changes", plan.tool_changes);
    json.field("minutes", plan.minutes);
    json.field("untimed", untimed_count(plan));
}

void write_plans(JsonWriter& json, const SolidChanges& changes, const PlanChanges& plans) {
    const auto plan_of = [&](bool is_after) -> const Plan& { return is_after ? plans.after : plans.before; };
    json.object("before", [&] { write_totals(json, plans.before); });
    json.object("after", [&] { write_totals(json, plans.after); });
    json.objects("operations", plans.operations, [&](const OperationChange& change) {
        json.field("change", name_of(change.change));
        write_differences(json, change.values);
        json.field("redirected", change.is_redirected);
        json.values("gained", change.gained);
        json.values("lost", change.lost);
        write_both(json, change, [&](std::size_t index, bool is_after) {
            json.field("number", index + 1);
            write_operation(json, solid_of(changes, is_after), plan_of(is_after),
                            plan_of(is_after).operations[index]);
        });
    });
    json.objects("tools", plans.tools, [&](const ToolChange& tool) {
        json.field("name", tool.name);
        json.field("change", name_of(tool.change));
        json.field("before", tool.before);
        json.field("after", tool.after);
    });
    json.objects("setups", plans.setups, [&](const SetupChange& change) {
        json.field("change", name_of(change.change));
        write_both(json, change, [&](std::size_t index, bool is_after) {
            json.field("number", index + 1);
            write_setup(json, plan_of(is_after).setups[index]);
        });
    });
}

void write_motion(JsonWriter& json, const Transform& motion) {
    const Eigen::AngleAxisd turn = turn_of(motion);
    json.field("angle", to_degrees(turn.angle()));
    write_vector(json.key("axis"), turn.axis());
    write_vector(json.key("translation"), Vec3(motion.translation()));
}

void write_solid(JsonWriter& json, const Comparison& comparison, const SolidChanges& changes) {
    json.field("name", comparison.name_of(changes));
    json.field("count", changes.count);
    json.field("change", name_of(changes.change));
    write_both(json, changes, [&](const Subject& subject, bool is_after) {
        const SolidName& named = (is_after ? comparison.after : comparison.before).solids[subject.body];
        json.field("name", named.name);
        json.field("entity", named.entity);
        json.field("volume", subject.volume);
        json.values("other_faces", numbers_of(*subject.solid, subject.other_faces));
    });
    if (!changes.before || !changes.after) return;
    write_maybe(json, "motion", changes.motion, [&](const Transform& motion) { write_motion(json, motion); });
    json.field("tolerance", changes.tolerance);
    json.field("same_shape", changes.same_shape);
    json.object("views", [&] {
        for (const ViewChanges& view : changes.views)
            json.object(view.name, [&] {
                json.objects("features", view.features,
                             [&](const FeatureChange& feature) { write_feature(json, changes, feature); });
            });
    });
    json.objects("patterns", changes.patterns,
                 [&](const PatternChange& change) { write_pattern(json, change); });
    write_maybe(json, "plan", changes.plan,
                [&](const PlanChanges& plans) { write_plans(json, changes, plans); });
}

}  // namespace

void write_comparison(JsonWriter& json, const Comparison& comparison) {
    json.field("unchanged", comparison.diff.is_unchanged());
    json.values("notes", notes_of(comparison));
    json.objects("solids", comparison.diff.solids,
                 [&](const SolidChanges& changes) { write_solid(json, comparison, changes); });
}

}  // namespace unmill::cli
