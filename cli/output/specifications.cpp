#include "cli/output/specifications.h"

#include <fmt/format.h>

#include "cli/output/text.h"

namespace unmill::cli {
namespace {

using design::Attribute;
using design::SizeTolerance;
using design::Specification;

std::string number_text(double number) { return decimal(number, 6); }
std::string deviation_text(double number) { return (number > 0 ? "+" : "") + number_text(number); }

std::string words_for(const SizeTolerance& tolerance) {
    return fmt::format("{} {} {}", tolerance.parameter, number_text(tolerance.nominal),
                       !tolerance.fit.empty() ? tolerance.fit
                       : tolerance.lower == -tolerance.upper
                           ? "±" + number_text(tolerance.upper)
                           : deviation_text(tolerance.upper) + "/" + deviation_text(tolerance.lower));
}

std::string words_for(const Attribute& attribute) {
    return fmt::format(
        "{}{}{} = {}", attribute.face, attribute.face.empty() ? "" : " ", attribute.name,
        std::visit([](const auto& value) { return fmt::format("{}", value); }, attribute.value));
}

}  // namespace

void write_specification(JsonWriter& json, const Specification& specification) {
    json.objects("tolerances", specification.tolerances, [&](const SizeTolerance& tolerance) {
        json.field("parameter", tolerance.parameter);
        json.field("nominal", tolerance.nominal);
        if (!tolerance.fit.empty()) return json.field("fit", tolerance.fit);
        json.field("lower", tolerance.lower);
        json.field("upper", tolerance.upper);
    });
    json.objects("attributes", specification.attributes, [&](const Attribute& attribute) {
        json.field("name", attribute.name);
        std::visit([&](const auto& value) { json.field("value", value); }, attribute.value);
        if (!attribute.face.empty()) json.field("face", attribute.face);
    });
}

void write_specifications(JsonWriter& json, std::string_view name,
                          const std::vector<Specification>& specifications) {
    json.objects(name, specifications, [&](const Specification& specification) {
        json.field("feature", specification.feature);
        write_specification(json, specification);
    });
}

std::vector<std::string> specification_lines(const std::vector<Specification>& specifications) {
    std::vector<std::string> lines;
    for (const Specification& specification : specifications) {
        std::vector<std::string> words;
        for (const SizeTolerance& tolerance : specification.tolerances) words.push_back(words_for(tolerance));
        for (const Attribute& attribute : specification.attributes) words.push_back(words_for(attribute));
        if (!words.empty())
            lines.push_back(fmt::format("{}: {}", specification.feature, fmt::join(words, ", ")));
    }
    return lines;
}

}  // namespace unmill::cli
