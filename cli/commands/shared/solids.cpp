#include "cli/commands/shared/solids.h"

#include <charconv>

#include "brep/parallel.h"
#include "brep/refusal.h"
#include "cli/commands/shared/models.h"
#include "cli/output/escape.h"

namespace unmill::cli {
namespace {

void write_as_json(JsonWriter& json, const StepFile& file,
                   const std::function<void(std::size_t)>& write_body) {
    json.values("notes", file.notes);
    std::size_t index = 0;
    json.objects("solids", file.bodies, [&](const Body& body) {
        json.field("name", body.name);
        json.field("entity", body.entity);
        json.field("count", body.placements.size());
        write_body(index++);
    });
}

void write_as_text(Report& report, const StepFile& file, const std::function<void(std::size_t)>& write_body) {
    for (std::size_t i = 0; i < file.bodies.size(); ++i) {
        if (i > 0) report.print("\n");
        report.line("{}", printable(title_of(report.path(), file, i)));
        if (i == 0)
            for (const std::string& note : file.notes) report.line("  Note: {}", printable(note));
        write_body(i);
    }
}

}  // namespace

StepFile read_input(Report& report, const ReadOptions& options) {
    StepFile file = is_model(report.path()) ? read_model_input(report) : read_step(report.path(), options);
    report.end_reading();
    return file;
}

void for_each_body(const StepFile& file, const std::function<void(std::size_t)>& work) {
    if (file.bodies.size() == 1) return work(0);

    for_each_in_parallel(file.bodies.size(), ItemCost::millisecond, [&](std::size_t i) {
        try {
            work(i);
        } catch (const Refusal& refusal) {
            throw Refusal(refusal.kind(),
                          fmt::format("solid #{}: {}", file.bodies[i].entity, refusal.what()));
        }
    });
}

void write_bodies(Report& report, const StepFile& file, const std::function<void(std::size_t)>& write_body) {
    if (report.settings().json) {
        write_as_json(report.json(), file, write_body);
    } else {
        write_as_text(report, file, write_body);
    }
}

std::optional<std::uint64_t> positive_in(std::string_view word) {
    std::uint64_t number = 0;
    const char* end = word.data() + word.size();
    const bool is_number = std::from_chars(word.data(), end, number).ptr == end;
    return is_number && number > 0 ? std::optional(number) : std::nullopt;
}

Option solid_option(std::string help) {
    return {.name = "--solid",
            .help = std::move(help),
            .setting = &Settings::solid,
            .value_name = "N",
            .fault_in = [](const std::string& word) {
                return positive_in(word) ? ""
                                         : fmt::format("expected a whole number above zero, not '{}'", word);
            }};
}

std::size_t solid_number(const StepFile& file, const Settings& settings) {
    const std::size_t number = positive_in(settings.solid).value_or(0);
    if (number > file.bodies.size())
        throw Refusal(RefusalKind::bad_request,
                      fmt::format("there is no solid {}: the file has {}", number, file.bodies.size()));
    return number;
}

Body& chosen_body(StepFile& file, const Settings& settings) {
    const std::size_t number = solid_number(file, settings);
    if (number == 0 && file.bodies.size() > 1)
        throw Refusal(RefusalKind::bad_request,
                      fmt::format("the file has {} solids; choose one with --solid", file.bodies.size()));
    Body& body = file.bodies[std::max<std::size_t>(number, 1) - 1];
    if (body.placements.size() == 1)
        body.solid =
            transformed(std::move(body.solid), std::exchange(body.placements[0], Transform::Identity()));
    return body;
}

std::string title_of(const std::string& path, const StepFile& file, std::size_t body) {
    const Body& named = file.bodies[body];
    if (file.bodies.size() == 1 && named.placements.size() == 1) return path;
    std::string title = fmt::format("{}: solid {} of {}", path, body + 1, file.bodies.size());
    if (!named.name.empty()) title += fmt::format(", \"{}\"", named.name);
    if (named.placements.size() > 1) title += fmt::format(", placed {} times", named.placements.size());
    return title;
}

}  // namespace unmill::cli
