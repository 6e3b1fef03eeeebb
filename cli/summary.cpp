#include "cli/summary.h"

#include <fmt/core.h>

namespace unmill::cli {

std::string Summary::text() const {
    std::size_t all_refused = 0;
    std::string kinds;
    for (const auto& [kind, number] : refused) {
        all_refused += number;
        kinds += fmt::format("{}{} {}", kinds.empty() ? "" : ", ", number, kind);
    }
    std::string line = fmt::format("{} of {} inputs answered", answered, answered + all_refused);
    if (all_refused > 0) line += fmt::format(", {} refused ({})", all_refused, kinds);
    if (earlier > 0) line += fmt::format("; an earlier run had done {}", earlier);
    return line;
}

}  // namespace unmill::cli
