#include "views/manufacturing/proof/attempt.h"

#include "brep/refusal.h"
#include "regions/cancel/excerpt.h"
#include "regions/cancel/graft.h"
#include "regions/convexity.h"
#include "views/manufacturing/proof/lids.h"
#include "views/manufacturing/proof/reach.h"

namespace unmill::proof {
namespace {

using cancelling::holds;

constexpr std::size_t most_lids = 48;

class Trial {
public:
    Trial(const Attempt& attempt, const Workpiece& part, const Blank& blank, const Ledger& ledger)
        : attempt_(attempt),
          part_(part),
          solid_(part.solid()),
          blank_(blank),
          ledger_(ledger),
          directions_(attempt.directions) {}

    std::variant<Removal, Failure> run() {
        if (!is_the_rest() && !succeeds([&] { check_extensible(part_, attempt_.faces); }))
            return Failure{failure_.cause, {}, false, true};
        if (!attempt_.undercut)
            std::erase_if(directions_, [&](const Vec3& direction) {
                return ledger_.is_turned_away(solid_, attempt_.faces, direction);
            });
        if (directions_.empty() && !attempt_.directions.empty())
            return Failure{"some of its faces look away from the tool", {}, true};
        if (!(attempt_.with_lids ? try_lids() : try_plain())) return std::move(failure_);
        removal_.passes = attempt_.passes;
        removal_.undercut = attempt_.undercut;
        removal_.volume = removal_.lamina.gain;
        return std::move(removal_);
    }

private:
    /// Whether the stock is left once the attempt has succeeded.
    bool is_the_rest() const {
        return std::ranges::all_of(ledger_.cut_faces(), [&](FaceId face) {
            return holds(attempt_.faces, face) || ledger_.is_skin(face);
        });
    }

    /// The stock's own faces close over the last feature with the least work, but they take any skin too.
    bool try_plain() {
        if (!is_the_rest()) return try_with({});
        if (ledger_.cut_faces().size() == attempt_.faces.size()) return try_stock() || try_with({});
        return try_with({}) || try_stock();
    }

    bool try_stock() {
        const std::vector<FaceId> all(ledger_.cut_faces().begin(), ledger_.cut_faces().end());
        return succeeds([&] { removal_.lamina = lamina_of_stock(part_, all, blank_.piece); }) &&
               will_do(removal_.lamina);
    }

    bool try_lids() {
        std::vector<HalfedgeId> edges, blunt;
        for (const FaceId face : attempt_.faces) {
            for (const HalfedgeId side : solid_.halfedges_of(face)) {
                const FaceId other = solid_.face_across(side);
                if (holds(attempt_.faces, other) || ledger_.makers_of(other).empty()) continue;
                edges.push_back(twin(side));
                if (convexity_of(solid_, edge_of(side)) != EdgeConvexity::convex) blunt.push_back(twin(side));
            }
        }
        if (std::vector<Lid> lids = square_lids(solid_, blunt);
            !lids.empty() && lids.size() <= most_lids && try_with(std::move(lids)))
            return true;
        return std::ranges::any_of(directions_, [&](const Vec3& direction) {
            std::vector<Lid> lids = upright_lids(solid_, edges, direction);
            return !lids.empty() && lids.size() <= most_lids && try_with(std::move(lids));
        });
    }

    Leeway leeway_with(std::vector<Lid> lids) {
        return {&blank_.piece, std::move(lids), [this](const Lamina& lamina) { return will_do(lamina); },
                attempt_.effort};
    }

    bool try_with(std::vector<Lid> lids) {
        return succeeds(
            [&] { removal_.lamina = lamina_over(part_, attempt_.faces, leeway_with(std::move(lids))); });
    }

    template <class Search>
    bool succeeds(const Search& search) {
        try {
            search();
            return true;
        } catch (const Refusal& refusal) {
            if (failure_.cause.empty()) failure_.cause = refusal.what();
            return false;
        }
    }

    /// Whether another pass would lose its last face, or the residual one of its own.
    bool robs_a_pass(const Lamina& lamina) const {
        std::vector<FaceId> going;
        std::ranges::set_union(lamina.feature, lamina.graft->buried, std::back_inserter(going));
        for (const Graft::NewFace& face : lamina.graft->faces)
            if (face.forebears.empty()) std::erase(going, face.kin);
        const auto is_robbed = [&](std::size_t pass) {
            return !holds(attempt_.passes, pass) && std::ranges::includes(going, ledger_.faces_of(pass));
        };
        return std::ranges::any_of(going, [&](FaceId face) {
            const bool is_residual = ledger_.makers_of(face).empty() && ledger_.cut_faces().contains(face) &&
                                     !ledger_.is_skin(face);
            return is_residual || std::ranges::any_of(ledger_.makers_of(face), is_robbed);
        });
    }

    bool will_do(const Lamina& lamina) {
        failure_.closes = true;
        if (robs_a_pass(lamina)) {
            failure_.cause = "it would take another feature with it";
            return false;
        }
        for (const Vec3& direction : directions_) {
            const std::optional<Vec3> obstacle = obstacle_to(part_, lamina, direction, attempt_.undercut);
            if (!obstacle) {
                removal_.direction = direction;
                return true;
            }
            failure_.cause = "the tool cannot see all that it would remove";
            failure_.obstacles.push_back(*obstacle);
        }
        return directions_.empty();
    }

    const Attempt& attempt_;
    const Workpiece& part_;
    const Solid& solid_;
    const Blank& blank_;
    const Ledger& ledger_;
    std::vector<Vec3> directions_;
    Removal removal_;
    Failure failure_;
};

}  // namespace

std::variant<Removal, Failure> removal_for(const Attempt& attempt, const Workpiece& part, const Blank& blank,
                                           const Ledger& ledger) {
    return Trial(attempt, part, blank, ledger).run();
}

}  // namespace unmill::proof
