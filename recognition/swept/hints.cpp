#include "recognition/swept/hints.h"

#include <map>
#include <queue>

#include "brep/parallel.h"
#include "recognition/swept/cutter.h"

namespace unmill {
namespace {

struct Hint {
    Faces faces;     ///< Empty once it is part of another.
    Faces chamfers;  ///< In its inner corners.
    Box box;
    bool convex = false;
    bool broken = false;  ///< Another feature borders on it, so some of it may be elsewhere.
};

Hint hint_of(const Part& part, Faces faces) {
    Hint hint;
    part.sort(faces);
    const auto is_chamfer = [&](FaceId face) { return part.is_inner_break(face) && part.bevel(face); };
    if (!std::ranges::all_of(faces, is_chamfer)) {
        std::ranges::copy_if(faces, std::back_inserter(hint.chamfers), is_chamfer);
        std::erase_if(faces, is_chamfer);
    }
    for (const FaceId face : faces) {
        for (const Vec3& point : part.points(face)) hint.box.extend(part.stock().frame.local(point));
        hint.broken = hint.broken || std::ranges::any_of(part.links(face), [&](const Link& link) {
                          return link.convexity == EdgeConvexity::convex && !part.is_stock(link.face) &&
                                 !has(faces, link.face);
                      });
    }
    hint.convex = hint.broken && is_convex(part, faces);
    hint.faces = std::move(faces);
    return hint;
}

Faces joined(const Hint& first, const Hint& second) {
    Faces faces = first.faces;
    faces.insert(faces.end(), second.faces.begin(), second.faces.end());
    return faces;
}

bool are_convex_together(const Part& part, const Hint& first, const Hint& second) {
    const auto sees = [&](FaceId from, FaceId to) {
        return part.sample(from).height_of(part.sample(to).origin) > -part.margin();
    };
    return first.convex && second.convex && sees(first.faces[0], second.faces[0]) &&
           sees(second.faces[0], first.faces[0]) && lie_before(part, first.faces, second.faces) &&
           lie_before(part, second.faces, first.faces);
}

/// Whether two hints with faces on one sheet are pieces of one feature.
bool are_pieces(const Part& part, const Hint& first, const Hint& second) {
    const Faces faces = joined(first, second);
    const std::size_t own = count_sheets(part, first.faces), other = count_sheets(part, second.faces);
    const std::size_t shared = own + other - count_sheets(part, faces);
    if (are_convex_together(part, first, second)) {
        if (const std::optional<Cutter> cutter = cutter_of(part, faces))
            return is_clear(part, least_volume(part, *cutter, faces));
    }
    // Any other shape needs more evidence than one sheet: all that the smaller has, or a floor and a wall.
    if (shared < std::min({own, other, std::size_t{2}})) return false;
    if (first.convex && second.convex && !are_convex_together(part, first, second) &&
        shared < std::min(own, other))
        return false;
    FaceSet seen;
    for (const FaceId a : first.faces)
        for (const FaceId b : second.faces)
            if (part.sheet(a) == part.sheet(b) && !seen.contains(b) && part.bend(a) != Bend::convex &&
                see_each_other(part, a, b))
                seen.insert(b);
    return count_sheets(part, Faces(seen.begin(), seen.end())) == shared;
}

void merge(const Part& part, Hint& into, Hint& from) {
    Faces faces = joined(into, from);
    append(faces, into.chamfers);
    append(faces, from.chamfers);
    into = hint_of(part, std::move(faces));
    from.faces.clear();
}

double gap_between(const Hint& first, const Hint& second) { return first.box.exteriorDistance(second.box); }

/// The indices of the few hints nearest to `hints[index]` among `others`, of those that `fits` accepts.
template <class Fits>
std::vector<std::size_t> nearest(const std::vector<Hint>& hints, std::size_t index,
                                 const std::vector<std::size_t>& others, Fits fits) {
    constexpr std::size_t most = 10;
    std::vector<std::pair<float, std::size_t>> found;
    for (const std::size_t other : others)
        if (other != index && !hints[other].faces.empty() && fits(hints[other]))
            found.emplace_back(gap_between(hints[index], hints[other]), other);
    const auto last = found.begin() + static_cast<std::ptrdiff_t>(std::min(most, found.size()));
    std::partial_sort(found.begin(), last, found.end());
    std::vector<std::size_t> indices;
    for (auto entry = found.begin(); entry != last; ++entry) indices.push_back(entry->second);
    return indices;
}

void join_on_sheets(const Part& part, std::vector<Hint>& hints) {
    std::map<std::uint32_t, std::vector<std::size_t>> on_sheet;
    for (std::size_t i = 0; i < hints.size(); ++i) {
        if (!hints[i].broken) continue;
        for (bool grown = true; grown;) {
            std::vector<std::size_t> others;
            for (const FaceId face : hints[i].faces) append(others, on_sheet[part.sheet(face)]);
            std::ranges::sort(others);
            others.erase(std::unique(others.begin(), others.end()), others.end());
            grown = false;
            for (const std::size_t other : nearest(hints, i, others, [](const Hint&) { return true; })) {
                if (!are_pieces(part, hints[i], hints[other])) continue;
                merge(part, hints[i], hints[other]);
                grown = true;
            }
        }
        for (const FaceId face : hints[i].faces)
            if (auto& list = on_sheet[part.sheet(face)]; list.empty() || list.back() != i) list.push_back(i);
    }
}

bool share_a_neighbour(const Part& part, const Hint& first, const Hint& second,
                       const SideArray<FaceId, std::size_t>& owner) {
    boost::container::flat_set<std::size_t> neighbours;
    for (const FaceId face : first.faces)
        for (const Link& link : part.links(face))
            if (!part.is_stock(link.face) && !has(first.faces, link.face) && !has(second.faces, link.face))
                neighbours.insert(owner[link.face]);
    return std::ranges::any_of(second.faces, [&](FaceId face) {
        return std::ranges::any_of(part.links(face),
                                   [&](const Link& link) { return neighbours.contains(owner[link.face]); });
    });
}

/// How much the walls look like one tool's work: 2 where chance would hardly give it, 1 for a common shape.
int regularity(const Part& part, const Cutter& cutter) {
    const Traces& walls = cutter.walls;
    const double margin = part.margin();
    const auto arc = std::ranges::find_if(walls, &Trace::is_arc);
    if (arc != walls.end()) {
        const auto fits = [&](const Trace& wall) {
            if (wall.is_arc()) return std::abs(wall.radius - arc->radius) <= margin;
            return std::ranges::any_of(walls, [&](const Trace& other) {
                return other.is_arc() &&
                       std::abs(wall.normal.dot(other.centre - wall.start) - other.radius) <= margin;
            });
        };
        if (!std::ranges::all_of(walls, fits) || !is_orthogonal(walls)) return 0;
        return walls.size() > 1 ? 2 : 1;
    }
    const auto is_aligned = [&](const Trace& wall) { return part.is_aligned(part.normal(wall.face)); };
    if (is_orthogonal(walls)) return walls.size() < 2 || is_aligned(walls.front()) ? 1 : 2;
    if (walls.size() == 2)
        return std::abs(walls[0].normal.dot(walls[1].normal) - 0.5) < Tolerance::angle ||
                       std::abs(walls[0].normal.dot(walls[1].normal) + 0.5) < Tolerance::angle
                   ? 2
                   : std::ranges::none_of(walls, is_aligned);
    if (regular_hexagon(walls, margin)) return 2;
    // A triangle's normals go all the way round.
    std::vector<Interval> normals;
    for (const Trace& wall : walls) normals.push_back({angle_of(wall.normal), angle_of(wall.normal)});
    return walls.size() == 3 && widest_gap(normals) < pi - Tolerance::tangency &&
                   std::ranges::count_if(walls, is_aligned) < 2
               ? 1
               : 0;
}

class Completion {
public:
    Completion(const Part& part, std::vector<Hint>& hints)
        : part_(part), hints_(hints), owner_(part.solid().all<Face>().capacity()), versions_(hints.size()) {
        for (const FaceId face : part.faces()) owner_[face] = hints.size() + part.sheet(face);
        for (std::size_t i = 0; i < hints.size(); ++i) {
            for (const FaceId face : hints[i].faces) owner_[face] = i;
            if (lacks_a_face(hints[i])) open_.push_back(i);
        }
        for (const std::size_t i : open_) offer_partners(i, true);
    }

    /// Joins the best-matched pair first, and looks anew for what that pair still lacks.
    void run() {
        while (!offers_.empty()) {
            const auto [merit, first, second, version] = offers_.top();
            offers_.pop();
            if (hints_[first].faces.empty() || hints_[second].faces.empty() ||
                version != versions_[first] + versions_[second])
                continue;
            merge(part_, hints_[first], hints_[second]);
            ++versions_[first];
            if (lacks_a_face(hints_[first])) {
                offer_partners(first, false);
            } else {
                std::erase(open_, first);
            }
        }
    }

private:
    bool lacks_a_face(const Hint& hint) const {
        if (hint.faces.empty() || !hint.convex) return false;
        const std::optional<Cutter> cutter = cutter_of(part_, hint.faces);
        return cutter && !is_complete(part_, *cutter);
    }

    void offer_partners(std::size_t index, bool once_a_pair) {
        const Hint& hint = hints_[index];
        for (const std::size_t other : nearest(hints_, index, open_, [&](const Hint& candidate) {
                 return are_convex_together(part_, hint, candidate);
             }))
            if (!once_a_pair || other > index)
                if (const double merit = merit_of(hint, hints_[other]); merit > 0)
                    offers_.emplace(static_cast<float>(merit), index, other,
                                    versions_[index] + versions_[other]);
    }

    /// Positive where the two are likely to be one feature.
    double merit_of(const Hint& first, const Hint& second) const {
        const Faces faces = joined(first, second);
        const std::optional<Cutter> cutter = cutter_of(part_, faces);
        if (!cutter) return 0;
        const int regular = regularity(part_, *cutter);
        const bool parted = share_a_neighbour(part_, first, second, owner_);
        if (regular == 0 && (!parted || cutter->walls.size() > 2)) return 0;
        if (!is_clear(part_, least_volume(part_, *cutter, faces))) return 0;
        const bool complete = is_complete(part_, *cutter);
        if (!complete && regular + (parted ? 1 : 0) < 2) return 0;
        const double size = first.box.merged(second.box).diagonal().norm();
        return (complete ? 3 : 0) + 2 * regular + (parted ? 1 : 0) - gap_between(first, second) / size;
    }

    const Part& part_;
    std::vector<Hint>& hints_;
    SideArray<FaceId, std::size_t> owner_;
    std::vector<std::size_t> open_, versions_;
    std::priority_queue<std::tuple<float, std::size_t, std::size_t, std::size_t>> offers_;
};

}  // namespace

std::vector<Faces> hints_among(const Part& part, const Faces& faces) {
    // Where two chamfers or rounds meet in a mitre, the inner corner is no sign of one cutter.
    const auto ties = [&](FaceId face, const Link& link) {
        return is_inner_corner(part, face, link) &&
               !(link.convexity == EdgeConvexity::concave && part.is_outer_break(face) &&
                 part.is_outer_break(link.face));
    };
    std::vector<Hint> hints = map_in_parallel(connected_groups(part, faces, ties), ItemCost::ten_microseconds,
                                              [&](const Faces& core) { return hint_of(part, core); });
    join_on_sheets(part, hints);
    Completion(part, hints).run();

    std::vector<Faces> groups;
    for (Hint& hint : hints) {
        if (hint.faces.empty()) continue;
        append(hint.faces, hint.chamfers);
        groups.push_back(std::move(hint.faces));
    }
    return groups;
}

}  // namespace unmill
