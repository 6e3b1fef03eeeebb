#include "cli/commands/shared/models.h"

#include <fmt/format.h>

#include <map>

#include "cli/commands/shared/output_file.h"
#include "cli/output/escape.h"
#include "cli/output/specifications.h"
#include "cli/output/text.h"

namespace unmill::cli {
namespace {

using design::Adjustment;
using design::FeatureState;
using design::Hint;
using design::Violation;

/// One for each feature, such as `faces of slot: bottom #7, left #8 #9`.
std::vector<std::string> notes_on(const design::Product& product) {
    std::map<std::string, std::map<std::string, std::string>> numbers;
    for (std::size_t i = 0; i < product.face_names.size(); ++i)
        for (const std::string& name : product.face_names[i])
            numbers[name.substr(0, name.find('.'))][name.substr(name.find('.') + 1)] +=
                fmt::format(" #{}", i + 1);
    std::vector<std::string> notes;
    for (const auto& [id, faces] : numbers) {
        std::vector<std::string> words;
        for (const auto& [face, list] : faces) words.push_back(face + list);
        notes.push_back(fmt::format("faces of {}: {}", id, fmt::join(words, ", ")));
    }
    return notes;
}

/// The words that make `edit` apply it.
std::vector<std::string> arguments_of(const Hint& hint) {
    std::vector<std::string> words;
    for (const design::Operation& operation : hint.operations) {
        words.push_back(fmt::format("--{}", name_of(operation.verb)));
        words.push_back(operation.value.empty() ? operation.target
                                                : operation.target + "=" + operation.value);
    }
    return words;
}

std::string for_shell(const std::string& word) {
    const auto is_plain = [](unsigned char c) {
        return std::isalnum(c) != 0 || std::string_view("_.:=-").find(c) != std::string_view::npos;
    };
    if (std::ranges::all_of(word, is_plain)) return word;
    std::string quoted = "'";
    for (const char c : word) quoted += c == '\'' ? R"('\'')" : std::string(1, c);
    return quoted + "'";
}

void write_json(JsonWriter& json, const FeatureState& feature) {
    json.field("id", feature.id);
    json.field("class", feature.class_name);
    json.field("type", feature.type);
    json.field("nature", !feature.is_material ? "none" : feature.is_additive ? "additive" : "subtractive");
    json.object("parameters", [&] {
        for (const auto& [name, value] : feature.parameters) json.field(name, value);
    });
    json.values("origin", feature.origin);
    json.values("x_axis", feature.x_axis);
    json.values("z_axis", feature.z_axis);
    json.values("depends_on", feature.depends_on);
    json.values("prevails_over", feature.prevails_over);
    if (!feature.derived_from.empty()) json.field("derived_from", feature.derived_from);
    if (!feature.copy_of.empty()) json.field("copy_of", feature.copy_of);
    write_specification(json, feature.specification);
    json.field("cancelled", feature.is_cancelled);
}

void write_json(JsonWriter& json, const Violation& violation) {
    json.field("kind", name_of(violation.kind));
    json.field("feature", violation.feature);
    if (!violation.member.empty()) json.field("member", violation.member);
    json.field("message", violation.message);
    json.values("causes", violation.causes);
    json.values("effects", violation.effects);
    json.objects("hints", violation.hints, [&](const Hint& hint) {
        json.field("text", hint.text);
        json.values("arguments", arguments_of(hint));
        json.field("suffices", hint.suffices);
    });
}

void write_text(Report& report, const std::vector<FeatureState>& features) {
    TextTable table({{"Feature"}, {"Class"}, {"Parameters"}, {"Depends on"}});
    for (const FeatureState& feature : features) {
        std::vector<std::string> sizes;
        for (const auto& [name, value] : feature.parameters) sizes.push_back(name + " " + decimal(value));
        table.add_row({printable(feature.id), printable(feature.class_name), printable(listed(sizes)),
                       printable(listed(feature.depends_on))});
    }
    if (!features.empty()) report.print(table.text());
    for (const FeatureState& feature : features)
        if (feature.is_cancelled)
            report.line("  {} is cancelled: a conditional face is not on the boundary",
                        printable(feature.id));
}

void write_text(Report& report, const Violation& violation) {
    report.line("  {}: {}", name_of(violation.kind), printable(violation.message));
    for (const Hint& hint : violation.hints) {
        std::vector<std::string> words = arguments_of(hint);
        std::ranges::transform(words, words.begin(), for_shell);
        report.line("    - {}\n        {}", printable(hint.text),
                    printable(fmt::format("{}", fmt::join(words, " "))));
    }
}

}  // namespace

bool is_model(const std::string& path) { return ending_of(path) == ".toml"; }

Body body_of(const design::Product& product, const std::filesystem::path& path) {
    return {*product.solid, path.stem(), 0, {Transform::Identity()}};
}

StepFile read_solids(const std::string& path) {
    return is_model(path) ? StepFile{{body_of(design::Model::read(path).product(), path)}, {}}
                          : read_step(path);
}

StepFile read_specified_input(Report& report, std::vector<design::Specification>& specifications) {
    StepFile file =
        is_model(report.path()) ? read_model_input(report, &specifications) : read_step(report.path());
    report.end_reading();
    return file;
}

StepFile read_model_input(Report& report, std::vector<design::Specification>* specifications) {
    const design::Product product = design::Model::read(report.path()).product();
    if (specifications != nullptr) *specifications = product.specifications;
    StepFile file{{body_of(product, report.path())}, {}};
    if (!report.settings().json) {
        file.notes = notes_on(product);
        return file;
    }
    report.json().object("model_faces", [&] {
        for (std::size_t i = 0; i < product.face_names.size(); ++i)
            report.json().values(std::to_string(i + 1), product.face_names[i]);
    });
    return file;
}

void write_model(Report& report, const design::Model& model, const design::Outcome& outcome) {
    const std::vector<Violation>& violations = outcome.violations;
    if (!violations.empty())
        report.refuse(fmt::format("the model is not valid: {}", counted(violations.size(), "violation")));
    if (report.settings().json) return write_model(report.json(), model, outcome);
    report.line("{}: {}", printable(report.path()), violations.empty() ? "valid" : "not valid");
    if (!model.shortfall().empty()) report.line("  Partial: {}", printable(model.shortfall()));
    if (violations.empty()) write_text(report, model.features());
    for (const Adjustment& adjustment : outcome.adjustments)
        report.line("  Adjusted {}: {} to {}", printable(adjustment.target),
                    adjustment.before.empty() ? "none" : printable(adjustment.before),
                    adjustment.after.empty() ? "none" : printable(adjustment.after));
    for (const design::Notice& notice : outcome.notices)
        report.line("  Notice from {}: was {}; is {}", printable(notice.notifier), notice.before,
                    notice.after);
    for (const Violation& violation : violations) write_text(report, violation);
    if (!violations.empty()) report.line("  To take a hint, add its options to 'unmill edit'.");
}

void write_model(JsonWriter& json, const design::Model& model, const design::Outcome& outcome) {
    json.field("valid", outcome.violations.empty());
    if (!model.shortfall().empty()) json.field("partial", model.shortfall());
    json.objects("features", model.features(),
                 [&](const FeatureState& feature) { write_json(json, feature); });
    json.objects("adjustments", outcome.adjustments, [&](const Adjustment& adjustment) {
        json.field("key", adjustment.target);
        json.field("before", adjustment.before);
        json.field("after", adjustment.after);
    });
    json.objects("notices", outcome.notices, [&](const design::Notice& notice) {
        json.field("notifier", notice.notifier);
        json.field("before", notice.before);
        json.field("after", notice.after);
    });
    json.objects("violations", outcome.violations,
                 [&](const Violation& violation) { write_json(json, violation); });
}

}  // namespace unmill::cli
