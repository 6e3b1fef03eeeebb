#include "views/manufacturing/proof/unwind.h"

#include <fmt/core.h>

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/topology/validate.h"
#include "regions/cancel/leeway.h"
#include "views/manufacturing/proof/unwinder.h"

namespace unmill {
namespace {

using namespace proof;

/// Checks that the shape which is left is valid, holds what was put back, and is the stock or lies in it; and
/// gives the rest to the residual. Returns what is wrong, if anything.
std::string settle_accounts(Unwinding& unwinding, const Solid& part, const Workpiece& first,
                            const std::vector<FaceId>& cut_faces, const Blank& blank) {
    if (const Flaws flaws = unwinding.removals.empty() ? Flaws() : flaws_of(first.solid()); !flaws.empty())
        return flaws.front();
    const Solid& stock = blank.piece.solid();
    const Mass finished = mass_of(part), raw = mass_of(stock);
    double volume = finished.volume;
    for (const Removal& removal : unwinding.removals) volume += removal.volume;
    const double doubt =
        4 * (finished.area + raw.area) * std::max(part.tolerance().length(), stock.tolerance().length());
    const double skin = cut_faces.empty() ? 0 : blank.skin() * raw.area;
    const double measured = mass_of(first.solid()).volume, rest = raw.volume - volume;
    if (std::abs(measured - volume) > doubt || rest < -doubt ||
        (!unwinding.has_residual && rest > doubt + skin))
        return fmt::format(
            "the part and its removals make {:.9g} mm³, the first shape has {:.9g} and the stock {:.9g}",
            volume, measured, raw.volume);
    if (!unwinding.has_residual) return {};
    unwinding.residual_volume = std::max(rest, 0.0);
    try {
        Lamina lamina = lamina_of_stock(first, cut_faces, blank.piece);
        if (std::abs(lamina.gain - rest) <= doubt) unwinding.residual_lamina = std::move(lamina);
    } catch (const Refusal&) {
        unwinding.residual_lamina.reset();
    }
    return {};
}

/// The plan that claims nothing, for a part whose cancelling has failed its check.
Unwinding all_residual(const Solid& part, const Blank& blank, std::size_t pass_count,
                       const std::string& fault) {
    Workpiece shape(part);
    Unwinding unwinding;
    std::size_t wasted = 0;
    const std::vector<FaceId> cut_faces = unwind_once(shape, blank, {}, Order::fixed, unwinding, wasted);
    unwinding.has_residual = true;
    if (const std::string worse = settle_accounts(unwinding, part, shape, cut_faces, blank); !worse.empty())
        throw Refusal(RefusalKind::unsupported, "the plan fails its proof: " + worse);
    for (std::size_t pass = 0; pass < pass_count; ++pass) unwinding.residual_passes.push_back(pass);
    unwinding.residual_causes.assign(pass_count, "the plan with it fails its proof: " + fault);
    return unwinding;
}

}  // namespace

Unwinding unwind(const Solid& part, const Solid& stock, const std::vector<Pass>& passes, Order order) {
    constexpr int most_runs = 4;
    const Blank blank(stock);
    std::optional<Unwinding> best;
    std::vector<Lesson> known;
    std::string fault;
    std::size_t wasted = 0;
    for (int run = 0; run < most_runs && wasted < patience; ++run) {
        Workpiece shape(part);
        Unwinding unwinding;
        unwinding.lessons = known;
        const std::vector<FaceId> cut_faces = unwind_once(shape, blank, passes, order, unwinding, wasted);

        // What is said of a pass that failed is a guess, to be tried in the next run.
        const auto is_guess = [&](const Lesson& lesson) {
            return order != Order::fixed &&
                   std::ranges::binary_search(unwinding.residual_passes, lesson.later);
        };
        const std::size_t before = known.size();
        std::ranges::copy_if(std::span(unwinding.lessons).subspan(before), std::back_inserter(known),
                             is_guess);
        std::erase_if(unwinding.lessons, is_guess);
        if (!best || unwinding.residual_passes.size() < best->residual_passes.size()) {
            fault = settle_accounts(unwinding, part, shape, cut_faces, blank);
            if (fault.empty()) best = std::move(unwinding);
        }
        if (known.size() == before) break;
    }
    Unwinding unwinding = best ? std::move(*best) : all_residual(part, blank, passes.size(), fault);
    unwinding.was_cut_short = wasted >= patience / 2;
    return unwinding;
}

void for_each_stage(const Solid& part, const Unwinding& unwinding,
                    const std::function<void(std::size_t, const Solid&)>& visit) {
    Workpiece shape(part);
    for (std::size_t count = unwinding.removals.size(); count > 0; --count) {
        visit(count, shape.solid());
        exchange(shape, unwinding.removals[count - 1].lamina);
    }
    visit(0, shape.solid());
}

}  // namespace unmill
