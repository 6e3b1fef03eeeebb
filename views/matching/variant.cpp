#include "views/matching/variant.h"

#include <deque>
#include <random>

namespace unmill::matching {
namespace {

using design::Presence;
using Need = Variant::Side::Need;
using Values = std::vector<double>;

/// From -1 to 1, and the same with any standard library.
double draw(std::mt19937& random) { return 2.0 * random() / std::mt19937::max() - 1; }

/// A whole number is as good a size as any, and is also a count.
double guess(const Species::Parameter& parameter, std::mt19937& random) {
    const double size = std::round(20 * std::pow(10, draw(random)));
    if (parameter.range.low < size && size < parameter.range.high) return size;
    if (!std::isfinite(parameter.range.length()))
        return std::isfinite(parameter.range.low) ? parameter.range.low + size : parameter.range.high - size;
    const double inside = parameter.range.at(0.5 + draw(random) / 3);
    return parameter.range.length() >= 2 ? std::round(inside) : inside;
}

/// Starts from the defaults, and changes one value at a time as long as that brings no more faults.
Trial first_specimen(const Species& species) {
    const std::size_t most_tries = 100 * species.parameters.size();
    std::mt19937 random;
    Values values;
    std::vector<std::size_t> open;
    for (const Species::Parameter& parameter : species.parameters) {
        if (!parameter.fallback) open.push_back(values.size());
        // A small start keeps a count small, and the solids that it stands for few.
        const double small =
            std::clamp(3.0 + static_cast<double>(values.size()), parameter.range.low, parameter.range.high);
        values.push_back(parameter.fallback.value_or(small));
    }
    Trial best = species.grow(values);
    for (std::size_t i = 0; i < most_tries && !best.specimen; ++i) {
        const bool keeps_defaults = !open.empty() && 2 * i < most_tries;
        const std::size_t changed = keeps_defaults ? open[random() % open.size()] : random() % values.size();
        Values next = values;
        next[changed] = guess(species.parameters[changed], random);
        Trial trial = species.grow(next);
        if (trial.faults > best.faults) continue;
        values = std::move(next);
        best = std::move(trial);
    }
    return best;
}

/// With one value a little larger, or else smaller. None if that value cannot change by itself.
std::optional<Specimen> nudged(const Species& species, const Specimen& specimen, std::size_t parameter) {
    constexpr double share = 1e-4;
    const double step = share * std::max(1.0, std::abs(specimen.values[parameter]));
    for (const double way : {1, -1}) {
        Values values = specimen.values;
        values[parameter] += way * step;
        std::optional<Specimen> other = grow_like(species, specimen, values);
        if (other && std::abs(other->values[parameter] - values[parameter]) < step / 2) return other;
    }
    return std::nullopt;
}

/// Tries random sizes until they add nothing. A formula that is not linear so gets coordinates of its own.
void span_hull(const Species& species, Variant& variant) {
    constexpr int most_failures = 40, enough_repeats = 2;
    std::mt19937 random;
    double spread = 0.4;
    const auto note = [&](const Specimen& specimen) {
        std::vector<Form>& forms = variant.samples.emplace_back();
        for (const Specimen::Side& side : specimen.sides) forms.push_back(side.form);
        return variant.hull.include(specimen);
    };
    note(variant.base);
    for (int failures = 0, repeats = 0;
         !variant.free.empty() && failures < most_failures && repeats < enough_repeats;) {
        Values values = variant.base.values;
        for (const std::size_t i : variant.free) {
            const double change = spread * draw(random) * std::max(1.0, std::abs(values[i]));
            values[i] += species.parameters[i].range.contains(values[i] + change) ? change : -change;
        }
        if (const std::optional<Specimen> specimen = grow_like(species, variant.base, values)) {
            repeats = note(*specimen) ? 0 : repeats + 1;
        } else {
            ++failures;
            spread *= 0.85;
        }
    }
    if (variant.hull.width() < variant.free.size())
        for (const std::size_t i : variant.free)
            if (const std::optional<Specimen> specimen = nudged(species, variant.base, i)) note(*specimen);
    variant.is_linear = variant.hull.width() <= variant.free.size();
}

Need need_of(const Specimen& specimen, const Specimen::Side& side) {
    const Piece& piece = specimen.pieces[side.piece];
    Need need = Need::optional;
    for (const std::string& name : specimen.names_of(side)) {
        const Presence presence = piece.presence_of(name);
        if (design::is_closure(presence)) return Need::off;
        const auto shares_name = [&](const Specimen::Side& other) {
            return other.piece == side.piece && std::ranges::count(specimen.names_of(other), name) > 0;
        };
        if (presence == Presence::completely_on ||
            (presence == Presence::partly_on && std::ranges::count_if(specimen.sides, shares_name) == 1))
            need = Need::on;
    }
    return need;
}

/// Sides are neighbours where they share an edge, or where an edge of one lies on a side of another piece.
void link_sides(Variant& variant, const Anatomy& anatomy) {
    const Specimen& base = variant.base;
    for (std::size_t i = 0; i < base.sides.size(); ++i) {
        const Specimen::Side& side = base.sides[i];
        const Solid& solid = base.solid_of(side);
        for (const HalfedgeId edge : solid.halfedges_of(side.face)) {
            const Vec3 middle = along(solid, edge, 0.5).origin;
            for (std::size_t j = 0; j < base.sides.size(); ++j) {
                const Specimen::Side& other = base.sides[j];
                const FaceQuery& query = anatomy.query(other.piece)[other.face];
                if (other.piece == side.piece && other.face == solid.face_across(edge)) {
                    variant.sides[i].neighbours.emplace_back(
                        j, bend_at(solid, edge, base.pieces[side.piece].is_cut()));
                } else if (other.piece != side.piece && query.box().contains(middle) &&
                           distance_to(query.chart().surface(), middle) <= Tolerance::finest &&
                           query.locate(middle) != Location::outside) {
                    variant.sides[i].neighbours.emplace_back(j, Bend::unknown);
                    variant.sides[j].neighbours.emplace_back(i, Bend::unknown);
                }
            }
        }
    }
}

void describe_sides(Variant& variant, double gap) {
    const Specimen& base = variant.base;
    const Anatomy anatomy(base);
    for (const Specimen::Side& side : base.sides) {
        const Piece& piece = base.pieces[side.piece];
        const bool is_exposed = !anatomy.exposed_samples(side, gap).empty();
        Need need = need_of(base, side);
        if (need == Need::on && !is_exposed) need = Need::optional;
        variant.sides.push_back(
            {need, need != Need::on && (piece.is_unstated() || piece.closes_with(side.face)), is_exposed,
             base.scale * anatomy.query(side.piece)[side.face].box().center()});
    }
    link_sides(variant, anatomy);
}

/// Whether the part has as many faces of each round kind as the specimen needs. Planes may be shared.
bool has_room(const Specimen& specimen, const Terrain& part) {
    std::map<const void*, std::size_t> wanted;
    return std::ranges::all_of(specimen.sides, [&](const Specimen::Side& side) {
        if (need_of(specimen, side) != Need::on) return true;
        const std::vector<FaceId>& faces = part.faces_like(side.form);
        // Members on one surface may be one face of the part, hence the margin.
        return ++wanted[&faces] <= (side.form.kind == Form::Kind::plane ? 4 : 2) * faces.size();
    });
}

/// Goes from each variant to those that one other value gives.
class Explorer {
public:
    Explorer(const Species& species, const Terrain& part) : species_(species), part_(part) {}

    Variants run() {
        Trial first = first_specimen(species_);
        if (!first.specimen)
            return {{}, "no sizes were found at which it has a shape by itself: " + first.cause};
        offer(std::move(*first.specimen), false);
        for (; !waiting_.empty(); waiting_.pop_front())
            visit(waiting_.front().first, waiting_.front().second);
        std::ranges::stable_sort(made_.list, std::greater(),
                                 [](const Variant& each) { return each.sides.size(); });
        return std::move(made_);
    }

private:
    static constexpr std::size_t most_variants = 96;

    void offer(Specimen specimen, bool is_recount) {
        if (seen_.contains(specimen.signature)) return;
        if (seen_.size() == most_variants) {
            made_.gap = "only " + std::to_string(most_variants) +
                        " of its counts and arrangements of faces were tried; give its counts a max";
            return;
        }
        seen_.insert(specimen.signature);
        waiting_.emplace_back(std::move(specimen), is_recount);
    }

    bool try_value(const Specimen& base, std::size_t parameter, double value, bool is_recount) {
        if (!std::isfinite(value) || value == base.values[parameter]) return false;
        Values values = base.values;
        values[parameter] = value;
        Trial trial = species_.grow(values);
        if (!trial.specimen) return false;
        if (!is_recount || trial.specimen->sides.size() <= base.sides.size() ||
            has_room(*trial.specimen, part_))
            offer(std::move(*trial.specimen), is_recount);
        return true;
    }

    /// One that differs from another by a count has the same free parameters, and only its counts lead on.
    void visit(const Specimen& base, bool is_recount) {
        Variant variant{base, {}, Hull(base)};
        for (std::size_t i = 0; i < base.values.size(); ++i) {
            const double value = base.values[i];
            const Species::Parameter& parameter = species_.parameters[i];
            if (nudged(species_, base, i)) {
                variant.free.push_back(i);
            } else {
                for (const double step : {1, -1}) try_value(base, i, value + step, base.pieces.size() > 1);
            }
            if (is_recount) continue;
            const bool is_count = variant.free.empty() || variant.free.back() != i;
            for (const double other :
                 {parameter.fallback.value_or(value), parameter.range.low, value / 4, value * 2 / 3})
                try_value(base, i, other, false);
            for (const double other : {parameter.range.high, value * 1.5, value * 4, value + 0.1})
                if (!is_count || base.pieces.size() == 1) try_value(base, i, other, false);
        }
        if (!has_room(base, part_)) return;
        span_hull(species_, variant);
        describe_sides(variant, part_.gap());
        made_.list.push_back(std::move(variant));
    }

    const Species& species_;
    const Terrain& part_;
    std::set<std::string> seen_;
    std::deque<std::pair<Specimen, bool>> waiting_;
    Variants made_;
};

}  // namespace

Variants variants_of(const Species& species, const Terrain& part) { return Explorer(species, part).run(); }

std::optional<Specimen> grow_like(const Species& species, const Specimen& model, const Values& values) {
    std::optional<Specimen> specimen = species.grow(values).specimen;
    return specimen && specimen->signature == model.signature ? std::move(specimen) : std::nullopt;
}

Hull tangent_at(const Species& species, const Variant& variant, const Specimen& specimen) {
    Hull hull(specimen);
    for (const std::size_t parameter : variant.free)
        if (const std::optional<Specimen> other = nudged(species, specimen, parameter)) hull.include(*other);
    return hull;
}

}  // namespace unmill::matching
