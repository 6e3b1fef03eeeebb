#include "views/conversion/volumes/fit.h"

#include "brep/refusal.h"
#include "regions/cancel/potentials.h"

namespace unmill::conversion {
namespace {

class Fitter {
public:
    Fitter(Witnesses& witnesses, const Sketch& sketch)
        : witnesses_(witnesses),
          sketch_(sketch),
          cells_(with_axis(sketch), sketch.window, sketch.rim_cost, witnesses.source().gap()),
          facts_(cells_.cell_count()) {
        witnesses.spend(50 * cells_.borders().size());
        facts_[Arrangement::outside].is_barred = true;
        for (const Arrangement::Border& border : cells_.borders())
            if (border.due_air_on_left)
                facts_[border.cells[*border.due_air_on_left == sketch.is_additive ? 1 : 0]].is_due = true;
        for (const Vec2& anchor : sketch.anchors) facts_[cells_.cell_at(anchor)].is_due = true;
    }

    std::vector<Volume> run() {
        constexpr int most_tries = 5;
        for (int i = 0; i < most_tries; ++i) {
            hear_witnesses();
            if (!gather()) return {};
            std::vector<Volume> volumes = volumes_of(cheapest());
            const bool is_last = sketch_.appetite == Appetite::all;
            if (is_last && volumes.size() != 1) return {};
            bool is_refuted = false;
            for (const Volume& volume : volumes)
                is_refuted = witnesses_.refute(volume, is_last) || is_refuted;
            if (!is_refuted) return volumes;
        }
        return {};
    }

private:
    struct Facts {
        bool is_due = false, is_wanted = false, is_barred = false, is_probed = false, is_reached = false;
    };

    /// A section costs nothing where it runs along the axis.
    static std::vector<Guide> with_axis(const Sketch& sketch) {
        std::vector<Guide> guides = sketch.guides;
        if (sketch.motion.is_revolved)
            guides.insert(guides.begin(), {{{Vec2::Zero(), Vec2::UnitY()},
                                            {sketch.window.min().y(), sketch.window.max().y()}}});
        return guides;
    }

    bool wants(const Witness& witness) const {
        if (sketch_.appetite == Appetite::faces) return witness.face && witnesses_.is_open(witness.face);
        return sketch_.appetite != Appetite::none &&
               (witness.is_material || witnesses_.source().stock().contains(witness.point));
    }

    void hear(const Witness& witness, std::size_t cell) {
        (witness.is_material == sketch_.is_additive ? facts_[cell].is_wanted : facts_[cell].is_barred) = true;
    }

    void hear_witnesses() {
        const Box box = box_of(sketch_.motion, sketch_.window, sketch_.span);
        for (; heard_ < witnesses_.open().size(); ++heard_) {
            const Witness& witness = witnesses_.open()[heard_];
            const bool is_inside =
                box.contains(witness.point) && sketch_.motion.passes(witness.point, sketch_.span);
            if (!is_inside && sketch_.appetite != Appetite::all) continue;
            if (witness.is_material == sketch_.is_additive && !wants(witness)) continue;
            witnesses_.spend(1);
            hear(witness,
                 is_inside ? cells_.cell_at(sketch_.motion.section_of(witness.point)) : Arrangement::outside);
        }
    }

    /// A small cell may hold no witness of its own.
    bool is_barred(std::size_t cell) {
        Facts& facts = facts_[cell];
        if (facts.is_barred || std::exchange(facts.is_probed, true)) return facts.is_barred;
        const Vec2 place = cells_.point_in(cell);
        for (const double fraction : {0.4371, 0.0283, 0.9639}) {
            const std::optional<Witness> witness =
                witnesses_.open_at(sketch_.motion.point_at(place, sketch_.span.at(fraction)));
            if (witness && (witness->is_material != sketch_.is_additive || wants(*witness)))
                hear(*witness, cell);
            if (facts.is_barred) break;
        }
        return facts.is_barred;
    }

    /// Finds the cells that may be chosen. False where one that must be is barred.
    bool gather() {
        const bool has_due = std::ranges::any_of(facts_, &Facts::is_due);
        std::vector<std::size_t> reached;
        for (std::size_t cell = 0; cell < facts_.size(); ++cell) {
            Facts& facts = facts_[cell];
            facts.is_reached = (has_due ? facts.is_due : facts.is_wanted) && !is_barred(cell);
            if (facts.is_reached) reached.push_back(cell);
            if (facts.is_barred && (facts.is_due || (facts.is_wanted && sketch_.appetite == Appetite::all)))
                return false;
        }
        for (std::size_t i = 0; i < reached.size(); ++i)
            for (const std::size_t side : cells_.sides_of(reached[i])) {
                const std::size_t other = cells_.borders()[side / 2].cells[1 - side % 2];
                if (facts_[other].is_reached || is_barred(other)) continue;
                facts_[other].is_reached = true;
                reached.push_back(other);
            }
        return !reached.empty();
    }

    /// A minimum cut. Of outlines that cost the same it takes the fullest, so a box beats a staircase.
    std::vector<bool> cheapest() const {
        std::vector<bool> is_chosen(facts_.size());
        std::vector<std::uint32_t> unknowns(facts_.size());
        std::vector<cancelling::Tension> tensions;
        std::uint32_t count = 1;
        for (std::size_t cell = 0; cell < facts_.size(); ++cell) {
            is_chosen[cell] = facts_[cell].is_reached && (facts_[cell].is_due || facts_[cell].is_wanted);
            if (!facts_[cell].is_reached || is_chosen[cell]) continue;
            unknowns[cell] = count++;
            tensions.push_back({.plus = unknowns[cell], .high = 1, .rest = 1, .fall = 64});
        }
        const double scale = 1e7 / sketch_.window.diagonal().norm();
        for (const Arrangement::Border& border : cells_.borders()) {
            const auto [left, right] = border.cells;
            if (unknowns[left] == unknowns[right]) continue;
            const std::int64_t cost = std::llround(scale * border.cost);
            const int offset = static_cast<int>(is_chosen[left]) - static_cast<int>(is_chosen[right]);
            tensions.push_back({unknowns[left], unknowns[right], offset, -1, 1, 0, cost, cost});
        }
        std::vector<int> potentials(count);
        if (count > 1) cancelling::cheapen(potentials, tensions);
        for (std::size_t cell = 0; cell < facts_.size(); ++cell)
            if (potentials[unknowns[cell]] > potentials[0]) is_chosen[cell] = true;
        return is_chosen;
    }

    std::vector<Volume> volumes_of(const std::vector<bool>& is_chosen) const {
        std::vector<Volume> volumes;
        for (const std::vector<Circuit>& area : cells_.areas_of(is_chosen)) {
            try {
                volumes.emplace_back(sketch_.motion, circuits_of(outline_of(area)), sketch_.span,
                                     sketch_.is_additive);
            } catch (const Refusal&) {  // It touches itself. Other sketches will divide it.
                if (std::ranges::any_of(facts_, &Facts::is_due) || sketch_.appetite == Appetite::all)
                    return {};
            }
        }
        return volumes;
    }

    Witnesses& witnesses_;
    const Sketch& sketch_;
    Arrangement cells_;
    std::vector<Facts> facts_;
    std::size_t heard_ = 0;
};

}  // namespace

std::vector<Volume> fit(Witnesses& witnesses, const Sketch& sketch) {
    const double least = witnesses.source().clearance();
    if (witnesses.is_spent() || sketch.window.sizes().minCoeff() < least ||
        sketch.span.length() < (sketch.motion.is_revolved ? Tolerance::tangency : least))
        return {};
    return Fitter(witnesses, sketch).run();
}

}  // namespace unmill::conversion
