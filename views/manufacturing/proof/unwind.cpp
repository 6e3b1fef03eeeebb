#include "views/manufacturing/proof/unwind.h"

#include <fmt/core.h>

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/topology/validate.h"
#include "regions/cancel/leeway.h"
#include "views/manufacturing/proof/groundwork.h"
#include "views/manufacturing/proof/unwinder.h"

namespace unmill {
namespace {

using namespace proof;

/// The volume that the tolerance leaves in doubt.
double doubt_between(const Solid& part, const Solid& stock, double area) {
    return 4 * area * std::max(part.tolerance().length(), stock.tolerance().length());
}

/// The faces of the first shape that are not as the part has them, in ascending order.
std::vector<FaceId> faces_changed(const Unwinding& unwinding, const Solid& part, const Solid& first) {
    SideArray<FaceId, bool> is_touched(first.all<Face>().capacity());
    for (const Removal& removal : unwinding.removals)
        for (const FaceId face : removal.lamina.neighbours) is_touched[face] = true;
    std::vector<FaceId> faces = to_vector(first.faces());
    std::erase_if(faces, [&](FaceId face) { return !is_touched[face] && part.all<Face>().contains(face); });
    return faces;
}

/// Checks that the shape which is left is valid, holds what was put back, and is the stock or lies in it; and
/// gives the rest to the residual. Returns what is wrong, if anything.
std::string settle_accounts(Unwinding& unwinding, const Groundwork& groundwork, const Solid& first) {
    const Solid& part = groundwork.part.solid();
    if (const Flaws flaws = topology_flaws(first); !flaws.empty()) return flaws.front();
    const std::vector<FaceId> changed = faces_changed(unwinding, part, first);
    if (const Flaws flaws = flaws_within(first, {{}, {}, {}, changed}); !flaws.empty()) return flaws.front();
    const Mass &finished = groundwork.part_mass, &raw = groundwork.stock_mass;
    double volume = finished.volume;
    for (const Removal& removal : unwinding.removals) volume += removal.volume;
    const double doubt = doubt_between(part, groundwork.blank.piece.solid(), finished.area + raw.area);
    const double skin = unwinding.residual_faces.empty() ? 0 : groundwork.blank.skin() * raw.area;
    const double measured = groundwork.volume_of(first, changed), rest = raw.volume - volume;
    if (std::abs(measured - volume) > doubt || rest < -doubt ||
        (!unwinding.has_residual && rest > doubt + skin))
        return fmt::format(
            "the part and its removals make {:.9g} mm³, the first shape has {:.9g} and the stock {:.9g}",
            volume, measured, raw.volume);
    if (unwinding.has_residual) unwinding.residual_volume = std::max(rest, 0.0);
    return {};
}

/// The plan that claims nothing, for a part whose cancelling has failed its check.
Unwinding all_residual(Groundwork& groundwork, std::size_t pass_count, const std::string& fault) {
    Workpiece shape = groundwork.part;
    Unwinding unwinding;
    unwind_once(shape, groundwork.blank, {}, Order::fixed, groundwork.budget, unwinding);
    unwinding.has_residual = true;
    if (const std::string worse = settle_accounts(unwinding, groundwork, shape.solid()); !worse.empty())
        throw Refusal(RefusalKind::unsupported, "the plan fails its proof: " + worse);
    for (std::size_t pass = 0; pass < pass_count; ++pass) unwinding.residual_passes.push_back(pass);
    unwinding.residual_causes.assign(pass_count, "the plan with it fails its proof: " + fault);
    return unwinding;
}

}  // namespace

Unwinding unwind(Groundwork& groundwork, const std::vector<Pass>& passes, Order order) {
    constexpr int most_runs = 4;
    std::optional<Unwinding> best;
    std::vector<Lesson> known;
    std::string fault;
    for (int run = 0; run < most_runs; ++run) {
        groundwork.budget.begin_run();
        Workpiece shape = groundwork.part;
        Unwinding unwinding;
        unwinding.lessons = known;
        unwind_once(shape, groundwork.blank, passes, order, groundwork.budget, unwinding);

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
            fault = settle_accounts(unwinding, groundwork, shape.solid());
            if (fault.empty()) best = std::move(unwinding);
        }
        if (known.size() == before || !groundwork.budget.affords_another_run()) break;
    }
    return best ? std::move(*best) : all_residual(groundwork, passes.size(), fault);
}

std::optional<Solid> residual_of(const Solid& first, const Solid& stock, const Unwinding& unwinding) {
    try {
        const Lamina lamina = lamina_of_stock(Workpiece(first), unwinding.residual_faces, Workpiece(stock));
        const double doubt = doubt_between(first, stock, mass_of(first).area + mass_of(stock).area);
        if (std::abs(lamina.gain - unwinding.residual_volume) > doubt) return std::nullopt;
        return volume_of(lamina);
    } catch (const Refusal&) {
        return std::nullopt;
    }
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
