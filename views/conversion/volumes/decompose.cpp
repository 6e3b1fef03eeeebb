#include "views/conversion/volumes/decompose.h"

#include <set>

#include "brep/cells/cellular_union.h"
#include "brep/refusal.h"
#include "views/conversion/comparison.h"
#include "views/conversion/volumes/search.h"

namespace unmill::conversion {
namespace {

class Peeler {
public:
    Peeler(Witnesses& witnesses, const std::vector<Seed>& seeds, const Rules& rules)
        : witnesses_(witnesses),
          source_(witnesses.source()),
          seeds_(seeds),
          rules_(rules),
          tried_at_(seeds.size()) {
        witnesses.reopen();
    }

    /// False if it is stuck. The stock then stands in for the base.
    bool run() {
        const std::size_t most_pieces = 20 + 2 * source_.part().faces().size();
        while (pieces.size() < most_pieces) {
            if (take_seeds(true)) continue;
            const bool is_design = rules_.reading == Reading::design;
            if (is_design && !has_open_material()) return true;
            // A design too is cut from its stock, if that is all that is left.
            const bool is_machined =
                rules_.tactic >= Tactic::from_stock || (!has_inner_faces() && !has_added());
            if (is_machined && is_cleared()) break;
            if (is_machined && !has_inner_faces() && stretch()) continue;
            if (rules_.tactic < Tactic::from_stock && take(find_base(witnesses_))) return true;
            if (take_seeds(false)) continue;
            if ((has_inner_faces() || !is_machined) && take(find_for_faces(witnesses_, !is_machined)))
                continue;
            if (!take(find_for_space(witnesses_, pieces, !is_machined))) break;
        }
        const bool is_done = is_cleared();
        pieces.push_back({source_.stock()});
        return is_done;
    }

    std::vector<Piece> pieces;

private:
    bool has_inner_faces() const {
        const Part& part = source_.part();
        return std::ranges::any_of(
            part.faces(), [&](FaceId face) { return witnesses_.is_open(face) && !part.is_stock(face); });
    }
    bool is_blend(const Piece& piece) const { return piece.seed && seeds_[*piece.seed].is_blend(); }
    bool has_added() const {
        return std::ranges::any_of(
            pieces, [&](const Piece& piece) { return piece.volume.is_additive && !piece.seed; });
    }
    bool has_open_material() const { return std::ranges::any_of(witnesses_.open(), &Witness::is_material); }
    bool is_cleared() const {
        return std::ranges::none_of(witnesses_.open(), [&](const Witness& witness) {
            return !witness.is_material && source_.stock().contains(witness.point);
        });
    }

    bool take(std::optional<Piece> piece) {
        if (!piece) return false;
        witnesses_.settle(piece->volume);
        pieces.push_back(std::move(*piece));
        return true;
    }
    bool take(std::vector<Piece> found) {
        for (Piece& piece : found) take(std::optional(std::move(piece)));
        return !found.empty();
    }
    bool take(const std::optional<Volume>& volume) { return volume && take(std::optional(Piece{*volume})); }

    /// A seed that failed can only do better once something near it has been taken.
    bool is_worth_trying(std::size_t seed) {
        const Faces& faces = seeds_[seed].faces;
        if (std::ranges::none_of(faces, [&](FaceId face) { return witnesses_.is_open(face); })) return false;
        const std::optional<std::size_t> last = std::exchange(tried_at_[seed], pieces.size());
        Box box;
        for (const FaceId face : faces) box.extend(source_.part().query()[face].box());
        return !last || std::any_of(pieces.begin() + static_cast<std::ptrdiff_t>(*last), pieces.end(),
                                    [&](const Piece& piece) { return piece.volume.box.intersects(box); });
    }

    /// The plain seeds come before the base, and the others only where that cannot hold them.
    bool is_due(const Seed& seed, bool are_plain) const {
        if (rules_.tactic == Tactic::by_profiles)
            return are_plain && (seed.type == FeatureType::hole ||
                                 (seed.type == FeatureType::pocket && !seed.parameters.open_sides));
        return seed.is_plain == are_plain &&
               (rules_.reading != Reading::design || seed.type != FeatureType::turned);
    }

    bool take_seeds(bool are_plain) {
        const std::size_t before = pieces.size();
        const bool is_design = rules_.reading == Reading::design;
        for (std::size_t i = 0; i < seeds_.size(); ++i) {
            const Seed& seed = seeds_[i];
            if (!is_due(seed, are_plain)) continue;
            while (is_worth_trying(i)) {
                std::vector<Piece> grown = grow(
                    witnesses_, seed, is_design || (seed.is_blend() && rules_.tactic != Tactic::cuts_only));
                std::erase_if(
                    grown, [&](const Piece& piece) { return witnesses_.faces_made_by(piece.volume) == 0; });
                for (Piece& piece : grown) piece.seed = i;
                take(std::move(grown));
            }
        }
        return pieces.size() > before;
    }

    /// The latest cuts are the nearest to the stock. Each is tried once.
    bool stretch() {
        for (std::size_t i = pieces.size(); i-- > 0;)
            if (!is_blend(pieces[i]) && stretched_.insert(i).second && take(stretched(witnesses_, pieces[i])))
                return true;
        return false;
    }

    Witnesses& witnesses_;
    const Source& source_;
    const std::vector<Seed>& seeds_;
    Rules rules_;
    std::vector<std::optional<std::size_t>> tried_at_;
    std::set<std::size_t> stretched_;
};

bool is_material(const std::vector<Piece>& pieces, const Vec3& point, const Piece* left_out = nullptr) {
    for (const Piece& piece : pieces)
        if (&piece != left_out && piece.volume.contains(point)) return piece.volume.is_additive;
    return false;
}

/// Of the last pieces, which all add and so may be in any order, the largest is the base.
void put_base_last(std::vector<Piece>& pieces) {
    const auto cut = std::find_if(pieces.rbegin(), pieces.rend(),
                                  [](const Piece& piece) { return !piece.volume.is_additive; });
    const auto base = std::ranges::max_element(pieces.rbegin(), cut, {},
                                               [](const Piece& piece) { return piece.volume.box.volume(); });
    if (base == cut) return;
    base->seed.reset();
    std::rotate(pieces.rbegin(), base, base + 1);
}

/// Drops the pieces that others have made needless, those without a seed first.
void prune(std::vector<Piece>& pieces, const Witnesses& witnesses) {
    for (const bool has_seed : {false, true})
        for (auto piece = pieces.begin(); piece != pieces.end();) {
            const auto needs_it = [&](const Witness& witness) {
                return piece->volume.contains(witness.point) &&
                       is_material(pieces, witness.point, &*piece) != witness.is_material;
            };
            const bool stays =
                piece->seed.has_value() != has_seed || std::ranges::any_of(witnesses.all(), needs_it);
            piece = stays ? piece + 1 : pieces.erase(piece);
        }
}

}  // namespace

Solid combined(const std::vector<Piece>& pieces, double gap) {
    CellularUnion cells{Tolerance(gap)};
    for (std::size_t i = pieces.size(); i-- > 0;) cells.add(solid_of(pieces[i].volume));
    return cells
        .combine([&](const Owners& owners) {
            return pieces[pieces.size() - 1 - owners.back().index()].volume.is_additive;
        })
        .solid;
}

std::vector<Piece> combinable(std::vector<Piece> pieces, double gap) {
    CellularUnion cells{Tolerance(gap)};
    for (auto piece = pieces.end(); piece != pieces.begin();) {
        try {
            cells.add(solid_of((--piece)->volume));
        } catch (const Refusal&) {
            piece = pieces.erase(piece);
        }
    }
    return pieces;
}

Decomposition decompose(const Source& source, const std::vector<Seed>& seeds, const Rules& rules) {
    constexpr int most_rounds = 6;
    Witnesses witnesses(source);
    Decomposition result;
    for (int round = 0; round < most_rounds; ++round) {
        Peeler peeler(witnesses, seeds, rules);
        const bool is_done = peeler.run();
        result = {std::move(peeler.pieces), {}};
        if (is_done) prune(result.pieces, witnesses);
        put_base_last(result.pieces);
        Differences differences;
        try {
            differences = differences_of(source.part().query(), combined(result.pieces, source.gap()),
                                         source.clearance());
        } catch (const Refusal& refusal) {
            result.obstacle = refusal.what();
            for (const FaceId face : source.part().faces())
                if (!is_done && witnesses.is_open(face) && !source.part().is_stock(face))
                    result.unmade.push_back(face);
            break;
        }
        result.unmade = differences.faces;
        result.is_proved = differences.are_none;
        if (result.is_proved || !is_done) break;
        // The places where the two differ are the witnesses that were missing.
        for (const Axis& sample : differences.samples) witnesses.call(sample);
        if (std::ranges::all_of(witnesses.all(), [&](const Witness& witness) {
                return is_material(result.pieces, witness.point) == witness.is_material;
            }))
            break;
    }
    return result;
}

}  // namespace unmill::conversion
