// Sides are tied to faces of the part one at a time, and sizes and pose are fitted after each. A side that
// the fit has decided is only looked up, so the search branches no more often than the shape has freedoms.

#include "views/matching/search.h"

#include "views/matching/candidates.h"
#include "views/matching/settle.h"

namespace unmill::matching {
namespace {

using Need = Variant::Side::Need;

/// Fits and verifications for one species, where a verification counts as many fits. It is some ten seconds.
constexpr long most_work = 400'000, work_of_settling = 20;
/// The faces that are tried for a side that has no tied neighbour, and for one whose edge to it is gone.
constexpr std::size_t most_apart = 12, most_parted = 3;
/// How often on one path a side may have lost all its edges to those tied.
constexpr int most_leaps = 2;

struct Path {
    Fit fit;
    std::vector<Tie> ties;
    std::vector<bool> is_done;
    std::size_t missing = 0;
    int leaps = 0;
    bool is_spun = false;  ///< The turn about the seed's direction has been decided.
};

class Search {
public:
    Search(const Terrain& part, const Species& species, const Variant& variant,
           std::vector<Occurrence>& found, long& work)
        : part_(part),
          species_(species),
          variant_(variant),
          sides_(variant.sides),
          found_(found),
          earlier_(found.size()),
          work_(work),
          slack_(10 * part.gap()),
          most_missing_(std::max<std::size_t>(4, sides_.size() / 4)) {}

    /// One side that must be there is enough to start from. Where none must, each is tried in turn.
    void run(bool mirrors) {
        std::vector<std::size_t> seeds;
        std::vector<bool> is_done(sides_.size());
        for (std::size_t i = 0; i < sides_.size(); ++i) {
            is_done[i] = form_of(i).kind == Form::Kind::free;
            if (!is_done[i] && sides_[i].need != Need::off && sides_[i].is_exposed) seeds.push_back(i);
        }
        std::ranges::stable_sort(seeds, {}, [&](std::size_t i) {
            return std::tuple(sides_[i].need, form_of(i).kind == Form::Kind::sphere,
                              part_.faces_like(form_of(i)).size(), -std::ssize(sides_[i].neighbours));
        });
        for (std::size_t i = 0; i < seeds.size() && i <= most_missing_; ++i) {
            for (const FaceId face : part_.faces_like(form_of(seeds[i])))
                start(seeds[i], face, mirrors, is_done, i);
            if (sides_[seeds[i]].need == Need::on) return;
            is_done[seeds[i]] = true;
        }
    }

private:
    const Form& form_of(std::size_t side) const { return variant_.base.sides[side].form; }
    Prospect prospect(const Path& path) const { return {part_, variant_, path.ties, path.fit, slack_}; }

    void start(std::size_t side, FaceId face, bool mirrors, const std::vector<bool>& is_done,
               std::size_t missing) {
        const Form& form = form_of(side);
        const bool is_directed = species_.may_turn && form.kind != Form::Kind::sphere;
        for (const double way : {1, -1}) {
            Pose pose;
            if (mirrors) pose.turn(0, 0) = -1;
            if (is_directed)
                pose.turn =
                    Frame::from(Vec3::Zero(), way * part_[face].form.direction).placement().linear() *
                    Frame::from(Vec3::Zero(), pose.turn * form.direction).placement().linear().transpose() *
                    pose.turn;
            pose.origin = part_[face].centre - pose.turn * sides_[side].centre;
            Path path{
                Fit(variant_.hull, part_, pose, part_[face].centre, species_.may_turn), {}, is_done, missing};
            path.is_spun = !is_directed;
            if (tie(path, {side, face})) extend(std::move(path));
            if (!is_directed || !form.is_reversible()) return;
        }
    }

    bool tie(Path& path, const Tie& next) {
        path.ties.push_back(next);
        path.is_done[next.side] = true;
        return --work_ > 0 && path.fit.solve(path.ties) <= slack_;
    }

    /// Least squares find no half turn, so a path is first turned about the seed's direction to face a new
    /// tie.
    std::vector<double> spins_for(const Path& path, const Tie& next) const {
        const Vec3 pivot = part_[path.ties.front().face].form.direction;
        const Form own = path.fit.form_of(next.side), &other = part_[next.face].form;
        Vec3 from = across(own.direction, pivot), to = across(other.direction, pivot);
        const bool is_slanted = from.norm() > Tolerance::tangency;
        if (!is_slanted) {
            const auto anchor = std::ranges::find_if(
                path.ties, [&](const Tie& each) { return form_of(each.side).kind != Form::Kind::plane; });
            if (anchor == path.ties.end() || own.kind == Form::Kind::plane) return {};
            from = across(own.point - path.fit.form_of(anchor->side).point, pivot);
            to = across(other.point - part_[anchor->face].form.point, pivot);
            if (from.norm() <= slack_) return {};
        }
        const double angle = std::atan2(pivot.dot(from.cross(to)), from.dot(to));
        return is_slanted && own.is_reversible() ? std::vector{angle, angle + pi} : std::vector{angle};
    }

    struct Result {
        bool fits = false, is_found = false;
    };

    void branch(const Path& path, const Tie& next, Result& result) {
        const std::vector<double> spins = path.is_spun ? std::vector<double>() : spins_for(path, next);
        for (const double spin : spins.empty() ? std::vector{0.0} : spins) {
            Path child = path;
            child.fit.rotate(spin * part_[path.ties.front().face].form.direction);
            child.is_spun = path.is_spun || !spins.empty();
            if (!tie(child, next) || !keeps_limits(child.fit)) continue;
            result.fits = true;
            result.is_found = extend(std::move(child)) || result.is_found;
        }
    }

    bool keeps_limits(const Fit& fit) const {
        const std::vector<double> values = fit.values();
        for (std::size_t i = 0; i < values.size(); ++i)
            if (!species_.parameters[i].range.contains(values[i], slack_) && !fit.is_value_open(i))
                return false;
        return true;
    }

    bool leave_out(Path& path, std::size_t side) const {
        path.is_done[side] = true;
        if (sides_[side].is_exposed && !variant_.base.pieces[variant_.base.sides[side].piece].is_blend)
            ++path.missing;
        return sides_[side].need != Need::on && path.missing <= most_missing_;
    }

    /// Ties the sides that are decided. Returns false where too much is missing, and else leaves the open
    /// ones.
    bool look_up(Path& path, std::vector<std::size_t>& open) const {
        for (std::size_t side = 0; side < sides_.size(); ++side) {
            if (path.is_done[side] || sides_[side].need == Need::off) continue;
            if (path.fit.is_open(side)) {
                open.push_back(side);
            } else if (const FaceId face = face_on(prospect(path), side)) {
                path.is_done[side] = true;
                if (sides_[side].is_exposed) path.ties.push_back({side, face});
            } else if (!leave_out(path, side)) {
                return false;
            }
        }
        return true;
    }

    /// One that must be there, with most tied neighbours, or else the nearest.
    std::size_t next_of(const Path& path, const std::vector<std::size_t>& open) const {
        return std::ranges::min(open, {}, [&](std::size_t side) {
            const auto beside = std::ranges::count_if(sides_[side].neighbours, [&](const auto& neighbour) {
                return std::ranges::find(path.ties, neighbour.first, &Tie::side) != path.ties.end();
            });
            return std::tuple(!sides_[side].is_exposed, beside == 0, sides_[side].need, -beside,
                              (sides_[side].centre - sides_[path.ties.front().side].centre).norm());
        });
    }

    /// Returns whether it has led to an occurrence.
    bool extend(Path path) {
        std::vector<std::size_t> open;
        if (!look_up(path, open)) return false;
        if (open.empty()) return is_held(path) || close(path, 0);
        const std::size_t side = next_of(path, open);
        Result result;
        const std::optional<std::vector<FaceId>> beside = faces_beside(prospect(path), side);
        for (const FaceId face : beside.value_or(std::vector<FaceId>())) branch(path, {side, face}, result);
        if (!result.fits && sides_[side].is_exposed && (!beside || path.leaps < most_leaps)) {
            Path leap = path;
            if (beside) ++leap.leaps;
            for (const FaceId face : faces_apart(prospect(path), side, beside ? most_parted : most_apart))
                if (!result.is_found) branch(leap, {side, face}, result);
        }
        return result.is_found || (leave_out(path, side) && extend(std::move(path)));
    }

    /// Puts each lid that is still open where the faces beside it end, as far out as gives an occurrence.
    bool close(const Path& path, std::size_t side) {
        while (side < sides_.size() &&
               (!sides_[side].may_close || form_of(side).kind == Form::Kind::free || !path.fit.is_open(side)))
            ++side;
        if (side == sides_.size()) return finish(path);
        const std::vector<Vec3> ends = ends_under(prospect(path), side);
        for (const Vec3& end : ends) {
            Path child = path;
            if (tie(child, {side, {}, end}) && keeps_limits(child.fit) && close(child, side + 1)) return true;
        }
        return (ends.empty() || !sides_[side].is_exposed) && close(path, side + 1);
    }

    static bool has_all(const Occurrence& occurrence, const Path& path) {
        return std::ranges::all_of(path.ties, [&](const Tie& each) {
            return !each.face || std::ranges::binary_search(occurrence.faces, each.face);
        });
    }

    /// Whether an occurrence of a variant with more sides has all these faces, and more.
    bool is_held(const Path& path) const {
        return std::any_of(found_.begin(), found_.begin() + static_cast<std::ptrdiff_t>(earlier_),
                           [&](const Occurrence& other) {
                               return other.faces.size() > path.ties.size() && other.intruders.empty() &&
                                      has_all(other, path);
                           });
    }

    /// A symmetric shape is met once for each symmetry, and needs verifying only at new sizes.
    bool is_known(const Path& path) const {
        const std::vector<double> values = path.fit.values();
        return std::ranges::any_of(found_, [&](const Occurrence& other) {
            return has_all(other, path) && std::ranges::all_of(other.parameters, [&](const auto& parameter) {
                       const std::size_t i = std::ranges::find(species_.parameters, parameter.first,
                                                               &Species::Parameter::name) -
                                             species_.parameters.begin();
                       return std::abs(values[i] - parameter.second) <= part_.gap() ||
                              (!variant_.is_linear && path.fit.is_value_open(i));
                   });
        });
    }

    bool finish(const Path& path) {
        if (is_known(path)) return true;
        work_ -= work_of_settling * std::ssize(variant_.base.pieces);
        std::optional<Occurrence> occurrence = settle(part_, species_, variant_, path.ties, path.fit);
        if (occurrence) found_.push_back(std::move(*occurrence));
        return occurrence.has_value();
    }

    const Terrain& part_;
    const Species& species_;
    const Variant& variant_;
    const std::vector<Variant::Side>& sides_;
    std::vector<Occurrence>& found_;
    std::size_t earlier_;  ///< How many were found before this search.
    long& work_;
    double slack_;
    std::size_t most_missing_;
};

/// Takes in turn the one that explains most faces that are not yet explained. Of several readings of the same
/// faces, it takes that whose first sizes are the greatest, so a pocket's length is more than its width.
std::vector<Occurrence> chosen(std::vector<Occurrence> found, double gap) {
    std::vector<Occurrence> kept;
    std::set<FaceId> explained;
    const auto news_in = [&](const Occurrence& each) {
        return std::ranges::count_if(each.faces, [&](FaceId face) { return !explained.contains(face); });
    };
    std::ranges::stable_sort(found, std::greater(), [&](const Occurrence& each) {
        std::vector<double> sizes;
        sizes.reserve(each.parameters.size());
        for (const auto& parameter : each.parameters) sizes.push_back(std::round(parameter.second / gap));
        return std::pair(!each.is_mirrored(), sizes);
    });
    while (!found.empty()) {
        const auto best = std::ranges::max_element(found, {}, [&](const Occurrence& each) {
            return std::pair(each.intruders.empty(), news_in(each));
        });
        explained.insert(best->faces.begin(), best->faces.end());
        kept.push_back(*best);
        std::erase_if(found, [&](const Occurrence& each) { return news_in(each) == 0; });
    }
    return kept;
}

}  // namespace

Findings search(const Terrain& part, const Species& species) {
    const Variants variants = variants_of(species, part);
    std::vector<Occurrence> found;
    long work = most_work;
    for (const Variant& variant : variants.list) {
        Search(part, species, variant, found, work).run(false);
        if (species.may_mirror) Search(part, species, variant, found, work).run(true);
    }
    Findings findings{chosen(std::move(found), part.gap()), {}};
    if (!variants.gap.empty()) findings.gaps.push_back({species.name, variants.gap});
    if (work <= 0)
        findings.gaps.push_back(
            {species.name, "the search was cut short: the part has too many faces like its"});
    return findings;
}

}  // namespace unmill::matching
