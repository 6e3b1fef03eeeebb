#include "views/matching/candidates.h"

namespace unmill::matching {
namespace {

using Kind = Form::Kind;

/// The cosine between two forms, the distance between them, and the second's radii: alone, and less the
/// first's.
using Measures = std::array<double, 5>;

/// Directions that differ by more than this many radians differ in any file.
constexpr double askew = 1e-3;

double separation(const Form& a, const Form& b) {
    const Vec3 offset = b.point - a.point;
    const bool are_parallel = a.direction.cross(b.direction).norm() <= askew;
    if (a.kind == Kind::plane && b.kind == Kind::plane) return are_parallel ? offset.dot(a.direction) : 0;
    if (a.kind == Kind::plane || b.kind == Kind::plane)
        return std::abs(a.direction.dot(b.direction)) > askew
                   ? 0
                   : std::abs(offset.dot((a.kind == Kind::plane ? a : b).direction));
    if (!are_parallel) return std::abs(offset.dot(a.direction.cross(b.direction).normalized()));
    return across(offset, (a.kind == Kind::sphere ? b : a).direction).norm();
}

Measures measures_of(const Form& a, const Form& b) {
    const double cosine = a.direction.dot(b.direction);
    return {a.is_reversible() || b.is_reversible() ? std::abs(cosine) : cosine, separation(a, b), b.radius,
            b.second, b.radius - a.radius};
}

/// The measures between a side and the first few that are tied, as far as all sizes give the same.
class Invariants {
public:
    Invariants(const Prospect& prospect, std::size_t side) : prospect_(prospect), side_(side) {
        constexpr std::size_t most_ties = 6;
        const std::vector<std::vector<Form>>& samples = prospect.variant.samples;
        for (const Tie& tie : prospect.ties) {
            if (!tie.face || kept_.size() == most_ties) break;
            Measures& kept = kept_.emplace_back(measures_of(samples[0][tie.side], samples[0][side]));
            for (const std::vector<Form>& forms : samples) {
                const Measures now = measures_of(forms[tie.side], forms[side]);
                for (std::size_t i = 0; i < kept.size(); ++i)
                    if (!(std::abs(kept[i] - now[i]) <= Tolerance::finest)) kept[i] = NAN;
            }
            if (std::isnan(kept[0])) kept[1] = NAN;
        }
    }

    bool admit(FaceId face) const {
        const Form& form = prospect_.part[face].form;
        if (!form.is_like(prospect_.variant.base.sides[side_].form)) return false;
        for (std::size_t i = 0; i < kept_.size(); ++i) {
            const Measures now = measures_of(prospect_.part[prospect_.ties[i].face].form, form);
            for (std::size_t j = 0; j < now.size(); ++j)
                if (std::abs(kept_[i][j] - now[j]) > (j == 0 ? askew : prospect_.slack)) return false;
        }
        return std::ranges::find(prospect_.ties, face, &Tie::face) == prospect_.ties.end();
    }

    bool has_distance() const {
        return std::ranges::any_of(kept_,
                                   [&](const Measures& kept) { return std::abs(kept[1]) > prospect_.slack; });
    }

private:
    const Prospect& prospect_;
    std::size_t side_;
    std::vector<Measures> kept_;  ///< Not a number where one changes.
};

FaceId face_of(const Prospect& prospect, std::size_t side) {
    const auto tie = std::ranges::find(prospect.ties, side, &Tie::side);
    return tie == prospect.ties.end() ? FaceId() : tie->face;
}

/// The tied face whose side is nearest to this one.
FaceId nearest_tied(const Prospect& prospect, std::size_t side) {
    const std::vector<Variant::Side>& sides = prospect.variant.sides;
    return std::ranges::min(prospect.ties, {},
                            [&](const Tie& tie) {
                                return tie.face ? (sides[tie.side].centre - sides[side].centre).norm()
                                                : infinity;
                            })
        .face;
}

/// Nearest first, and one for each surface.
void order(const Prospect& prospect, std::size_t side, std::vector<FaceId>& faces) {
    const FaceId from = nearest_tied(prospect, side);
    std::ranges::sort(
        faces, {}, [&](FaceId face) { return std::pair(prospect.part.distance_between(from, face), face); });
    std::set<std::pair<SurfaceId, bool>> surfaces;
    std::erase_if(faces, [&](FaceId face) {
        return !surfaces.emplace(prospect.part.solid()[face].surface, prospect.part.solid()[face].reversed)
                    .second;
    });
}

/// How far a cut could go from a face in a direction, before it meets material wherever it tries.
double clear_height(const Terrain& part, FaceId face, const Vec3& direction, double lift) {
    double height = -infinity;
    for (const Axis& sample : part[face].samples) {
        const Axis ray{sample.at(lift), direction};
        const std::optional<Hit> hit = part.query().first_hit(ray);
        if (!hit) return infinity;
        height = std::max(height, direction.dot(ray.at(hit->distance)));
    }
    return height;
}

}  // namespace

std::optional<std::vector<FaceId>> faces_beside(const Prospect& prospect, std::size_t side) {
    std::optional<std::vector<FaceId>> faces;
    const Invariants invariants(prospect, side);
    for (const auto& [other, bend] : prospect.variant.sides[side].neighbours) {
        const FaceId tied = face_of(prospect, other);
        if (!tied) continue;
        if (!faces) faces.emplace();
        for (const auto& [face, found] : prospect.part[tied].neighbours)
            if ((bend == Bend::unknown || bend == found) && invariants.admit(face)) faces->push_back(face);
    }
    if (faces) order(prospect, side, *faces);
    return faces;
}

std::vector<FaceId> faces_apart(const Prospect& prospect, std::size_t side, std::size_t most) {
    const Invariants invariants(prospect, side);
    std::vector<FaceId> faces = prospect.part.faces_like(prospect.variant.base.sides[side].form);
    std::erase_if(faces, [&](FaceId face) { return !invariants.admit(face); });
    order(prospect, side, faces);
    if (faces.size() > most && !invariants.has_distance()) faces.resize(most);
    return faces;
}

FaceId face_on(const Prospect& prospect, std::size_t side) {
    const Form form = prospect.fit.form_of(side);
    FaceId nearest;
    for (const FaceId face : prospect.part.faces_like(form)) {
        const Terrain::Patch& patch = prospect.part[face];
        if (patch.samples.empty() ||
            std::abs(form.height_of(patch.samples.front().origin)) > 2 * prospect.slack ||
            prospect.fit.miss_of({side, face}) > prospect.slack)
            continue;
        const FaceId from = nearest_tied(prospect, side);
        if (!nearest ||
            prospect.part.distance_between(from, face) < prospect.part.distance_between(from, nearest))
            nearest = face;
    }
    return nearest;
}

std::vector<Vec3> ends_under(const Prospect& prospect, std::size_t lid) {
    const Terrain& part = prospect.part;
    const Specimen& base = prospect.variant.base;
    const bool is_cut = base.pieces[base.sides[lid].piece].is_cut();
    const Form form = prospect.fit.form_of(lid);
    const auto height_of = [&](const Vec3& point) { return (is_cut ? -1 : 1) * form.height_of(point); };
    const Vec3 outwards = (is_cut ? -1 : 1) * form.direction.normalized();
    std::vector<Vec3> ends;
    for (const auto& neighbour : prospect.variant.sides[lid].neighbours) {
        const FaceId tied = face_of(prospect, neighbour.first);
        if (!tied || base.sides[neighbour.first].piece != base.sides[lid].piece) continue;
        const std::vector<FaceId> pieces = part.pieces_of(tied);
        Interval reach{-infinity, infinity};
        if (form.kind == Kind::plane && pieces.size() > 1)
            reach = {part.query()[tied].extent(outwards).low,
                     is_cut ? clear_height(part, tied, outwards, prospect.slack) : infinity};
        for (const FaceId piece : pieces) {
            if (part[piece].rim.empty()) continue;
            Vec3 end = std::ranges::max(part[piece].rim, {}, height_of);
            if (form.kind == Kind::plane) {
                const double height = part.query()[piece].extent(outwards).high;
                const double aside = across(part[piece].centre - part[tied].centre, outwards).norm();
                if (piece != tied &&
                    (!reach.contains(height, part.gap()) || aside > (part[piece].size + part[tied].size) / 2))
                    continue;
                end += (height - outwards.dot(end)) * outwards;
            }
            ends.push_back(end);
        }
    }
    std::ranges::stable_sort(ends, std::greater(), height_of);
    const auto is_level = [&](const Vec3& a, const Vec3& b) {
        return height_of(a) - height_of(b) <= part.gap();
    };
    ends.erase(std::unique(ends.begin(), ends.end(), is_level), ends.end());
    return ends;
}

}  // namespace unmill::matching
