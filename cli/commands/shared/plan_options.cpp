#include "cli/commands/shared/plan_options.h"

#include <fmt/core.h>

#include "brep/refusal.h"
#include "brep/step/reader.h"
#include "brep/topology/validate.h"
#include "views/text/words.h"

namespace unmill::cli {
namespace {

constexpr std::array machines{Machine::mill, Machine::lathe, Machine::mill_turn};

[[noreturn]] void refuse(const std::string& message) { throw Refusal(RefusalKind::bad_request, message); }

std::vector<std::string> pieces_of(std::string_view text, std::string_view separators) {
    std::vector<std::string> pieces;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        pieces.emplace_back(text.substr(start, end - start));
        start = end + 1;
    }
    return pieces;
}

/// `box:120x80x50` or `bar:40x100`. Any other word is the path of a file.
std::optional<StockChoice> sized_stock(const std::string& word) {
    const bool is_box = word.starts_with("box:");
    if (!is_box && !word.starts_with("bar:")) return {};
    const std::vector<std::string> typed = pieces_of(word.substr(word.find(':') + 1), "xX");
    if (typed.size() != (is_box ? 3 : 2))
        refuse("expected box:LENGTHxWIDTHxHEIGHT or bar:DIAMETERxLENGTH, not '" + word + "'");
    // In `4x2x1in`, the unit might be meant for all three.
    const auto has_unit = [](const std::string& size) {
        return size.find_first_not_of("0123456789.,/+-eE ") != std::string::npos;
    };
    std::vector<double> sizes;
    for (const std::string& size : typed) {
        if (sizes.emplace_back(text::parse_length(size)) <= 0)
            refuse("the sizes of the stock must be above zero");
        if (has_unit(size) != has_unit(typed.front()) && !typed.back().ends_with("mm"))
            refuse("give a unit to each size of the stock, or to none");
    }
    if (is_box) return BoxStock{{sizes[0], sizes[1], sizes[2]}};
    return BarStock{sizes[0], sizes[1]};
}

Solid read_stock(const std::string& path) {
    try {
        StepFile file = read_step(path);
        if (file.bodies.size() > 1)
            refuse(fmt::format("it has {} solids, and must have one", file.bodies.size()));
        check_valid(file.bodies.front().solid);
        return std::move(file.bodies.front().solid);
    } catch (const Refusal& refusal) {
        const char* hint = refusal.kind() == RefusalKind::unreadable
                               ? "; sizes are given as box:120x80x50 or bar:40x100"
                               : "";
        throw Refusal(refusal.kind(), fmt::format("the stock '{}': {}{}", path, refusal.what(), hint));
    }
}

}  // namespace

// A plan is acted on, so it is worth the time that the validator takes.
void check_valid(const Solid& solid) {
    if (const Flaws flaws = flaws_of(solid); !flaws.empty())
        throw Refusal(RefusalKind::invalid_solid, "the solid is not valid: " + flaws.front());
}

PlanOptions plan_options_of(const Settings& settings) {
    PlanOptions options;
    if (!settings.allowance.empty()) options.stock = StockAllowance{text::parse_length(settings.allowance)};
    if (!settings.stock.empty()) {
        const std::optional<StockChoice> sized = sized_stock(settings.stock);
        options.stock = sized ? *sized : read_stock(settings.stock);
    }
    for (const Machine machine : machines)
        if (name_of(machine) == settings.machine) options.machine = machine;
    if (!settings.tools.empty()) options.tools = read_tools(settings.tools);
    for (const std::string& list : settings.order)
        for (std::string& id : pieces_of(list, ", \t\r\n"))
            if (!id.empty()) options.order.push_back(std::move(id));
    return options;
}

std::string fault_in_stock(const Settings& settings) {
    if (!settings.stock.empty() && !settings.allowance.empty())
        return "--allowance makes a stock of its own, so it excludes --stock";
    try {
        sized_stock(settings.stock);
        if (!settings.allowance.empty() && text::parse_length(settings.allowance) < 0)
            return "the allowance must not be negative";
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return "";
}

std::vector<Option> with_shop_options(std::vector<Option> others) {
    std::vector<std::string> machine_names;
    machine_names.reserve(machines.size());
    for (const Machine machine : machines) machine_names.emplace_back(name_of(machine));
    others.insert(others.begin(),
                  {{"--stock", "box:LxWxH, bar:DxL, or a STEP file (default: the tightest box or bar)",
                    &Settings::stock, "STOCK"},
                   {"--allowance", "Add this to every side of the default stock", &Settings::allowance, "MM"},
                   {"--machine", "The default is mill for a box, and mill-turn for a bar", &Settings::machine,
                    "NAME", machine_names},
                   {"--tools", "A tool list in TOML, with rates and limits", &Settings::tools, "FILE"}});
    return others;
}

}  // namespace unmill::cli
