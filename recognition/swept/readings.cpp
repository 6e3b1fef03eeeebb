// Which face is the floor, or along which axis there is none.

#include "recognition/part/stock.h"
#include "recognition/swept/cutter.h"
#include "recognition/swept/growth.h"

namespace unmill {
namespace {

class Reader {
public:
    Reader(const Part& part, const Faces& hint)
        : part_(part),
          faces_(hint),
          hint_(hint.begin(), hint.end()),
          one_prism_(is_convex(part, hint) && cutter_of(part, hint)) {}

    std::vector<Sweep> sweeps() {
        // A floor has more inner corners than its walls.
        Faces seeds = faces_;
        std::ranges::stable_sort(seeds, std::greater(), [&](FaceId face) {
            const auto corners = std::ranges::count_if(part_.links(face), [&](const Link& link) {
                return is_inner_corner(part_, face, link) && hint_.contains(link.face);
            });
            return std::pair(part_.is_plane(face), corners);
        });
        std::vector<Sweep> found;
        for (const FaceId seed : seeds) {
            for (int tries = 0; tries < 3 && !claimed_.contains(seed); ++tries) {
                std::optional<Sweep> best = best_around(seed);
                if (!best) break;
                keep(std::move(*best), found);
            }
        }
        return found;
    }

private:
    /// A reading keeps, of the faces that others have, only those that its own meet. With neither a floor of
    /// its own nor most of its faces, it is but the rest of the feature that has them.
    void keep(Sweep sweep, std::vector<Sweep>& found) {
        Faces own = sweep.faces();
        std::erase_if(own, [&](FaceId face) { return claimed_.contains(face); });
        const auto is_remote = [&](FaceId face) {
            return claimed_.contains(face) && std::ranges::none_of(part_.links(face), [&](const Link& link) {
                       return link.convexity != EdgeConvexity::convex && has(own, link.face);
                   });
        };
        for (Faces* faces : {&sweep.walls, &sweep.islands, &sweep.blends}) std::erase_if(*faces, is_remote);
        const Faces all = sweep.faces();
        const auto shared_with = [&](const Sweep& other) {
            return std::ranges::count_if(other.faces(), [&](FaceId face) { return has(all, face); });
        };
        const bool floored =
            !sweep.floors.empty() && visible_share(part_, sweep.floors.front(), sweep.up) == 1;
        claimed_.insert(own.begin(), own.end());
        if (!floored && (2 * own.size() < all.size() || (sweep.walls.empty() && sweep.floors.empty()))) {
            append(std::ranges::max_element(found, {}, shared_with)->blends, std::move(own));
        } else if (count_sheets(part_, all) > 1 || part_.bend(all.front()) == Bend::concave) {
            found.push_back(std::move(sweep));
        }
    }

    bool is_floor_of_all(FaceId floor) const {
        return std::ranges::all_of(faces_, [&](FaceId face) {
            return part_.sheet(face) == part_.sheet(floor) || runs_along(part_, face, part_.normal(floor));
        });
    }

    Faces floors_around(FaceId seed) const {
        constexpr std::size_t most = 8;
        Faces floors = one_prism_ ? faces_ : Faces{seed};
        for (const Link& link : part_.links(seed)) {
            if (link.convexity == EdgeConvexity::convex) continue;
            floors.push_back(link.face);
            if (link.convexity != EdgeConvexity::smooth) continue;
            for (const Link& beyond : part_.links(link.face))
                if (beyond.convexity == EdgeConvexity::smooth) floors.push_back(beyond.face);
        }
        std::erase_if(floors, [&](FaceId face) {
            return !part_.is_plane(face) || !hint_.contains(face) || claimed_.contains(face);
        });
        if (one_prism_) std::erase_if(floors, [&](FaceId floor) { return !is_floor_of_all(floor); });
        part_.sort(floors);
        Faces distinct;
        for (const FaceId face : floors)
            if ((distinct.size() < most || face == seed) && std::ranges::none_of(distinct, [&](FaceId other) {
                    return part_.sheet(other) == part_.sheet(face);
                }))
                distinct.push_back(face);
        return distinct;
    }

    std::vector<Vec3> axes_around(FaceId seed) const {
        constexpr std::size_t most = 3;
        std::vector<Vec3> axes;
        const auto offer = [&](const Vec3& direction) {
            const Vec3 nearest = stock_directions(part_, direction).front();
            const bool drafted =
                nearest.dot(direction) > std::cos(2 * most_draft) && is_upright(part_, seed, nearest);
            for (const Vec3& axis : {drafted ? nearest : direction, direction})
                if (axes.size() < most && (runs_along(part_, seed, axis) || is_drafted(part_, seed, axis)) &&
                    std::ranges::none_of(axes,
                                         [&](const Vec3& other) { return Tolerance::parallel(axis, other); }))
                    axes.push_back(pointing_with_stock(part_, axis));
        };
        if (const std::optional<Axis> own = axis_of(part_.surface(seed))) offer(own->direction);
        std::vector<std::tuple<bool, double, std::uint32_t, const Link*>> corners;
        for (const Link& link : part_.links(seed))
            if (const std::optional<Vec3> direction = part_.direction_of(link);
                direction && is_inner_corner(part_, seed, link) && hint_.contains(link.face))
                corners.emplace_back(!part_.is_aligned(*direction),
                                     -std::round(part_.length(edge_of(link.side)) / part_.margin()),
                                     part_.rank(link.face), &link);
        std::ranges::sort(corners);
        for (const auto& corner : corners)
            offer(part_.direction_of(*std::get<const Link*>(corner)).value_or(Vec3::UnitZ()));
        if (axes.empty())
            for (const Vec3& axis : {part_.stock().frame.z, part_.stock().frame.y, part_.stock().frame.x})
                if (runs_along(part_, seed, axis)) offer(axis);
        return axes;
    }

    /// How much a reading explains: faces that fit it exactly count most.
    double explained(const Sweep& sweep) const {
        constexpr double leaning = 0.7, blending = 0.55;
        double sum = 0;
        const auto count = [&](const Faces& faces, auto weight) {
            for (const FaceId face : faces) sum += claimed_.contains(face) ? 0 : weight(face);
        };
        const auto as_wall = [&](FaceId face) { return runs_along(part_, face, sweep.up) ? 1 : leaning; };
        count(sweep.floors, [](FaceId) { return 1.0; });
        count(sweep.walls, as_wall);
        count(sweep.islands, as_wall);
        count(sweep.blends, [&](FaceId face) { return part_.is_plane(face) ? blending : 0.9; });
        return sum;
    }

    /// From 0 to 1: how well a tool gets at it. For a reading without a floor this may turn `up` over.
    double openness(Sweep& sweep) const {
        if (!sweep.floors.empty())
            return visible_share(
                part_,
                *std::ranges::min_element(sweep.floors, {}, [&](FaceId face) { return part_.rank(face); }),
                sweep.up);
        double facing = 0;
        for (const FaceId face : sweep.faces()) facing += part_.normal(face).dot(sweep.up);
        if (facing < -Tolerance::tangency) sweep.up = -sweep.up;
        const FaceId main = sweep.walls.front();
        const double above = visible_share(part_, main, sweep.up);
        if (above == 1 || facing > Tolerance::tangency || facing < -Tolerance::tangency) return above;
        const double below = visible_share(part_, main, -sweep.up);
        if (below > above) sweep.up = -sweep.up;
        return std::max(above, below);
    }

    std::optional<Sweep> best_around(FaceId seed) const {
        std::vector<Sweep> readings;
        for (const FaceId floor : floors_around(seed))
            readings.push_back((one_prism_ ? whole_prism : grow_from_floor)(part_, hint_, floor));
        for (const Vec3& axis : axes_around(seed))
            readings.push_back(grow_from_wall(part_, hint_, seed, axis, one_prism_));

        // The seed may be the flat end of a round channel.
        const auto is_channel = [&](const Link& link) {
            return link.convexity == EdgeConvexity::concave && part_.bend(link.face) == Bend::concave &&
                   hint_.contains(link.face) && runs_along(part_, link.face, part_.normal(seed));
        };
        if (const auto channel = std::ranges::find_if(part_.links(seed), is_channel);
            channel != part_.links(seed).end() && !one_prism_)
            if (Sweep closed = grow_from_wall(part_, hint_, channel->face, part_.normal(seed), false);
                has(closed.blends, seed))
                readings.push_back(std::move(closed));

        // Among equals: a floor square to the part, then none, then the larger floor.
        std::vector<std::pair<double, Sweep*>> ranked;
        for (Sweep& sweep : readings) {
            const FaceId first = sweep.floors.empty() ? sweep.walls.front() : seed;
            const bool hollow = part_.bend(first) == Bend::concave && !part_.blend_radius(first) &&
                                runs_along(part_, first, sweep.up);
            const bool lone =
                count_sheets(part_, sweep.floors.empty() ? sweep.walls : sweep.faces()) < 2 && !hollow;
            const double preference = sweep.floors.empty() ? 0.1 : (part_.is_aligned(sweep.up) ? 0.35 : 0);
            const bool partial = one_prism_ && sweep.faces().size() < faces_.size();
            if (const double sum = explained(sweep) * (partial ? 0.1 : 1); !lone && sum > 0)
                ranked.emplace_back(sum + preference, &sweep);
        }
        std::ranges::stable_sort(ranked, std::greater(), [](const auto& entry) { return entry.first; });
        Sweep* best = nullptr;
        double highest = 0;
        for (const auto& [bound, sweep] : ranked) {
            if (bound <= highest) break;
            const double open = openness(*sweep);
            // A hidden floor is some other reading's wall; hidden walls may still be the best there is.
            const double merit = bound * (sweep->floors.empty() ? 0.6 + 0.4 * open : 0.2 + 0.8 * open * open);
            if (merit <= highest) continue;
            highest = merit;
            best = sweep;
        }
        if (best == nullptr) return std::nullopt;
        return std::move(*best);
    }

    const Part& part_;
    const Faces& faces_;
    FaceSet hint_, claimed_;
    bool one_prism_;
};

}  // namespace

Faces Sweep::faces() const {
    Faces all = floors;
    for (const Faces* more : {&walls, &islands, &blends}) all.insert(all.end(), more->begin(), more->end());
    return all;
}

std::vector<Sweep> sweeps_in(const Part& part, const Faces& hint) {
    if (count_sheets(part, hint) == 1 && part.bend(hint.front()) != Bend::concave) return {};
    std::vector<Sweep> sweeps = Reader(part, hint).sweeps();
    for (Sweep& sweep : sweeps)
        for (Faces* faces : {&sweep.floors, &sweep.walls, &sweep.islands, &sweep.blends}) part.sort(*faces);
    return sweeps;
}

}  // namespace unmill
