#include "cli/commands/shared/report_file.h"

#include <filesystem>

#include "brep/io/write_file.h"
#include "brep/refusal.h"
#include "cli/commands/shared/output_file.h"
#include "cli/commands/shared/stage_files.h"
#include "cli/html/document.h"
#include "cli/html/plan_page.h"
#include "cli/output/escape.h"

namespace unmill::cli {
namespace {

namespace fs = std::filesystem;

bool names_a_page(const std::string& path) { return ending_of(path) == ".html" || ending_of(path) == ".htm"; }

}  // namespace

std::string report_path_for(const Report& report) {
    const Settings& settings = report.settings();
    if (settings.report.empty()) return "";
    check_can_make_pages();
    std::string path = settings.report;
    if (!names_a_page(path)) {
        path = fs::path(path) / (name_in_batch(report) + ".html");
    } else if (report.batch().size() > 1) {
        throw Refusal(RefusalKind::bad_request,
                      "a report is of one file; for several, give --report a folder");
    }
    const std::string input =
        input_at(path, {report.path(), settings.second_file, settings.stock, settings.tools});
    if (!input.empty())
        throw Refusal(RefusalKind::bad_request,
                      fmt::format("the report would replace the input '{}'; give it another name", input));
    return path;
}

void write_page(const std::string& path, const Report& report, std::string_view page) {
    const std::string& asked = report.settings().report;
    std::error_code error;
    if (!names_a_page(asked)) fs::create_directories(asked, error);
    if (error)
        throw Refusal(RefusalKind::unreadable,
                      fmt::format("cannot make the folder '{}': {}", asked, error.message()));
    write_file(path, page);
}

void write_report(const std::string& path, const Report& report, const StepFile& file,
                  const std::vector<Plan>& plans) {
    std::vector<PlannedSolid> solids;
    for (std::size_t i = 0; i < plans.size(); ++i)
        solids.push_back(
            {file.bodies[i].solid, plans[i], file.bodies[i].name, file.bodies[i].placements.size()});
    // The page is made to be handed on, so it does not tell where the file was kept.
    write_page(path, report, plan_page(fs::path(report.path()).filename(), solids, file.notes));
}

void mention_report(Report& report, const std::string& path) {
    if (report.settings().json) {
        report.json().field("report", path);
    } else if (!report.settings().csv) {
        report.line("  Report written to {}", printable(path));
    }
}

}  // namespace unmill::cli
