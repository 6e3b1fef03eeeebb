#include "views/manufacturing/schedule/asked_order.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "brep/refusal.h"
#include "views/text/words.h"

namespace unmill::planning {
namespace {

void refuse_if_any(std::vector<std::string> faults) {
    constexpr std::size_t most_listed = 10;
    if (faults.empty()) return;
    if (const std::size_t count = faults.size(); count > most_listed) {
        faults.resize(most_listed);
        faults.push_back(fmt::format("and {} more", count - most_listed));
    }
    throw Refusal(RefusalKind::bad_request,
                  fmt::format("the order is not valid: {}", fmt::join(faults, "; ")));
}

std::string fault_of(const Wait& wait, const Recognition& recognition, const std::vector<Cut>& cuts) {
    return fmt::format("{} must come before {}, because {}", words_for(recognition, cuts[wait.earlier]),
                       words_for(recognition, cuts[wait.later]), reason_for(wait, recognition, cuts));
}

}  // namespace

std::vector<Wait> waits_asked(const Recognition& recognition, const std::vector<Cut>& cuts,
                              const std::vector<std::string>& order) {
    if (order.empty()) return {};
    std::map<std::string_view, std::optional<std::size_t>> first_cut;
    std::vector<std::string> ids;
    for (const Feature& feature : recognition.features) {
        first_cut[feature.id];
        ids.push_back(feature.id);
    }
    for (std::size_t cut = cuts.size(); cut-- > 0;)
        if (const auto feature = cuts[cut].feature) first_cut[ids[*feature]] = cut;

    std::vector<Wait> waits;
    std::set<std::string_view> named;
    std::optional<std::size_t> previous;
    for (const std::string& id : order) {
        const auto found = first_cut.find(id);
        if (found == first_cut.end())
            throw Refusal(RefusalKind::bad_request,
                          "the order names an " + text::unknown_name("feature", id, ids));
        if (!named.insert(id).second)
            throw Refusal(RefusalKind::bad_request, "the order names " + id + " twice");
        if (!found->second) continue;
        if (previous) waits.push_back({*previous, *found->second, PrecedenceKind::asked});
        previous = found->second;
    }
    return waits;
}

void check_precedence(const Recognition& recognition, const std::vector<Cut>& cuts,
                      const std::vector<Wait>& asked, std::vector<Wait> waits) {
    std::erase_if(waits, [](const Wait& wait) {
        return wait.kind == PrecedenceKind::shape || wait.kind == PrecedenceKind::reach;
    });
    const std::size_t count = waits.size();
    std::map<std::size_t, std::size_t> place;
    for (const Wait& wait : asked) {
        place.emplace(wait.earlier, place.size());
        place.emplace(wait.later, place.size());
        waits.push_back(wait);
    }
    const std::vector<bool> cyclic = on_cycles(waits);
    std::vector<std::string> faults;
    for (std::size_t i = 0; i < count; ++i) {
        const auto earlier = place.find(waits[i].earlier), later = place.find(waits[i].later);
        const bool is_kept =
            earlier != place.end() && later != place.end() && earlier->second < later->second;
        if (cyclic[i] && !is_kept && waits[i].kind != PrecedenceKind::pilot)
            faults.push_back(fault_of(waits[i], recognition, cuts));
    }
    refuse_if_any(std::move(faults));
}

void check_outcome(const Recognition& recognition, const std::vector<Cut>& cuts, const Trial& fixed,
                   const Trial& free) {
    std::vector<std::string> faults;
    for (const std::size_t cut : fixed.failed) {
        if (std::ranges::binary_search(free.failed, cut)) continue;
        const auto lesson = std::ranges::find_if(
            fixed.lessons, [&](const Wait& wait) { return wait.earlier == cut || wait.later == cut; });
        std::string fault = lesson != fixed.lessons.end()
                                ? fault_of(*lesson, recognition, cuts)
                                : words_for(recognition, cuts[cut]) + " cannot be cut in its place";
        if (std::ranges::count(faults, fault) == 0) faults.push_back(std::move(fault));
    }
    if (faults.empty() && fixed.legs.back().unwinding.has_residual &&
        !free.legs.back().unwinding.has_residual)
        faults.emplace_back("it leaves material that no feature accounts for");
    refuse_if_any(std::move(faults));
}

}  // namespace unmill::planning
