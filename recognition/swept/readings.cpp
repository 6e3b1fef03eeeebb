// Which face is the floor, or along which axis there is none.

#include "recognition/swept/cutter.h"
#include "recognition/swept/sweep.h"

namespace unmill {
namespace {

/// The lowest and highest that a face's edges get; cheaper than its exact extent.
Interval levels_of(const Part& part, FaceId face, const Vec3& up) {
    Interval levels;
    for (const Vec3& point : part.points(face)) levels.extend(up.dot(point));
    return levels;
}

/// Grows one reading over the faces of a hint.
class Growth {
public:
    Growth(const Part& part, const FaceSet& hint, const Vec3& up) : part_(part), hint_(hint) {
        sweep_.up = up;
    }

    Sweep from_floor(FaceId floor) && {
        level_ = sweep_.up.dot(part_.sample(floor).origin);
        add(floor, sweep_.floors);
        spread();
        // Pieces that a crossing feature parted from the rest.
        for (const FaceId face : hint_) {
            if (members_.contains(face) || !continues_a_member(face)) continue;
            add(face, is_floor(face) ? sweep_.floors : sweep_.walls);
            spread();
        }
        drop_edge_breaks();
        separate_islands();
        return std::move(sweep_);
    }

    Sweep from_wall(FaceId wall, bool all_pieces) && {
        add(wall, sweep_.walls);
        for (const FaceId face : hint_)
            if (all_pieces && !members_.contains(face) && runs_along(part_, face, sweep_.up))
                add(face, sweep_.walls);
        const bool may_lean = part_.is_aligned(sweep_.up);
        for (std::size_t i = 0; i < sweep_.walls.size(); ++i) {
            for (const Link& link : part_.links(sweep_.walls[i])) {
                if (!is_open(link) || !is_inner_corner(part_, sweep_.walls[i], link)) continue;
                if (runs_along(part_, link.face, sweep_.up) ||
                    (may_lean && is_drafted(part_, link.face, sweep_.up)))
                    add(link.face, sweep_.walls);
            }
        }
        add_caps();
        return std::move(sweep_);
    }

    /// Makes the whole of a convex hint one reading, though its faces do not touch.
    Sweep from_all(FaceId floor) && {
        for (const FaceId face : hint_)
            add(face, part_.sheet(face) == part_.sheet(floor) ? sweep_.floors : sweep_.walls);
        return std::move(sweep_);
    }

private:
    bool is_open(const Link& link) const {
        return hint_.contains(link.face) && !members_.contains(link.face);
    }
    bool is_floor(FaceId face) const { return part_.sheet(face) == part_.sheet(sweep_.floors.front()); }
    bool continues_a_member(FaceId face) const {
        const auto same_sheet = [&](FaceId other) {
            return part_.sheet(other) == part_.sheet(face) && see_each_other(part_, face, other);
        };
        if (is_floor(face)) return std::ranges::any_of(sweep_.floors, same_sheet);
        return std::ranges::any_of(sweep_.walls, same_sheet) && belongs_above_floor(face);
    }

    void add(FaceId face, Faces& role) {
        members_.insert(face);
        role.push_back(face);
        waiting_.push_back(face);
    }

    /// A wall that goes below this floor, or stands on another, is some other feature's.
    bool belongs_above_floor(FaceId wall) const {
        if (levels_of(part_, wall, sweep_.up).low < level_ - part_.margin()) return false;
        bool on_this = false, on_other = false;
        for (const Link& link : part_.links(wall)) {
            if (link.convexity != EdgeConvexity::concave || !part_.is_plane(link.face) ||
                !Tolerance::same_direction(part_.normal(link.face), sweep_.up))
                continue;
            (is_floor(link.face) ? on_this : on_other) = true;
        }
        return on_this || !on_other;
    }

    /// A fillet, chamfer or ramp that rises from the floor.
    bool is_slope(FaceId face) const {
        const Interval levels = levels_of(part_, face, sweep_.up);
        if (std::abs(levels.low - level_) > part_.margin() || levels.high <= level_ + part_.margin())
            return false;
        if (part_.bend(face) == Bend::convex && part_.as<Cone>(face) == nullptr) return false;
        return is_analytic(part_.surface(face)) || part_.blend_radius(face) || part_.bevel(face);
    }

    void spread() {
        while (!waiting_.empty()) {
            const FaceId face = waiting_.back();
            waiting_.pop_back();
            const bool floor = is_floor(face), wall = !floor && !has(sweep_.blends, face);
            if (wall && levels_of(part_, face, sweep_.up).low < level_ - part_.margin())
                continue;  // shared with a deeper feature
            for (const Link& link : part_.links(face)) {
                if (link.convexity == EdgeConvexity::convex || !is_open(link)) continue;
                if (is_floor(link.face)) {
                    add(link.face, sweep_.floors);
                } else if (is_upright(part_, link.face, sweep_.up)) {
                    if (wall ? is_inner_corner(part_, face, link) && belongs_above_floor(link.face)
                             : levels_of(part_, link.face, sweep_.up).high > level_ + part_.margin())
                        add(link.face, sweep_.walls);
                } else if (is_slope(link.face) ||
                           (!floor && !wall && part_.bend(link.face) == Bend::concave &&
                            part_.blend_radius(link.face) && is_low(link.face, face))) {
                    add(link.face, sweep_.blends);
                }
            }
        }
    }

    bool is_low(FaceId face, FaceId beside) const {
        const Interval levels = levels_of(part_, face, sweep_.up);
        return levels.low >= level_ - part_.margin() &&
               levels.low < levels_of(part_, beside, sweep_.up).high - part_.margin();
    }

    /// A chamfer or round that merely runs into the floor is on the rim of the feature, not a wall of it.
    void drop_edge_breaks() {
        const auto is_on_rim = [&](FaceId wall) {
            int inside = 0, outside = 0, on_stock = 0;
            for (const Link& link : part_.links(wall)) {
                const std::optional<Vec3> direction = part_.direction_of(link);
                if (!direction || std::abs(direction->dot(sweep_.up)) < 0.9) continue;
                if (link.convexity == EdgeConvexity::concave) return false;
                ++(members_.contains(link.face) ? inside : outside);
                on_stock += part_.is_stock(link.face) ? 1 : 0;
            }
            return outside > 0 && (inside > 0 || on_stock > 1) && part_.is_outer_break(wall);
        };
        Faces kept = sweep_.walls;
        std::erase_if(kept, is_on_rim);
        if (!kept.empty()) sweep_.walls = std::move(kept);
    }

    /// An inner loop of the floor from which faces rise all round is an island.
    void separate_islands() {
        const Solid& solid = part_.solid();
        Faces raised;
        for (const FaceId floor : sweep_.floors) {
            const std::span<const Link> links = part_.links(floor);
            if (solid[solid[floor].loop].next == solid[floor].loop) continue;
            for (auto first = links.begin(), last = first; first != links.end(); first = last) {
                last = std::find_if(first, links.end(), [&](const Link& link) {
                    return solid[link.side].loop != solid[first->side].loop;
                });
                if (std::none_of(first, last,
                                 [&](const Link& link) { return members_.contains(link.face); }) ||
                    enclosed_area({first, last}) > 0)
                    continue;
                ++sweep_.island_count;
                for (auto link = first; link != last; ++link) raised.push_back(link->face);
            }
        }
        if (raised.empty()) return;
        FaceSet inner(raised.begin(), raised.end());
        for (const FaceId blend : sweep_.blends)
            if (has(raised, blend))
                for (const Link& link : part_.links(blend)) inner.insert(link.face);
        const auto is_inner = [&](FaceId wall) { return inner.contains(wall); };
        std::ranges::copy_if(sweep_.walls, std::back_inserter(sweep_.islands), is_inner);
        std::erase_if(sweep_.walls, is_inner);
    }

    double enclosed_area(std::span<const Link> loop) const {
        double twice = 0;
        const Vec3& hub = part_.polyline(edge_of(loop.front().side)).points.front();
        for (const Link& link : loop) {
            const std::span<const Vec3> points = part_.polyline(edge_of(link.side)).points;
            for (std::size_t i = 1; i < points.size(); ++i)
                twice += (is_forward(link.side) ? 1 : -1) *
                         (points[i - 1] - hub).cross(points[i] - hub).dot(sweep_.up);
        }
        return twice / 2;
    }

    /// A floor that is sloped or curved, or the round end of a ball-nosed slot.
    void add_caps() {
        constexpr double least_facing = 0.2;
        Faces reached = sweep_.walls;
        for (std::size_t i = 0; i < reached.size(); ++i) {
            for (const Link& link : part_.links(reached[i])) {
                if (link.convexity == EdgeConvexity::convex || !is_open(link)) continue;
                const double facing = std::abs(part_.normal(link.face).dot(sweep_.up));
                const bool is_blend =
                    link.convexity == EdgeConvexity::smooth && part_.bend(link.face) == Bend::concave;
                if (part_.is_plane(link.face) &&
                    (part_.is_aligned(part_.normal(link.face)) || facing > 1 - Tolerance::angle))
                    continue;
                if (!is_blend && (facing < least_facing || !is_enclosed(link.face))) continue;
                add(link.face, sweep_.blends);
                if (is_blend && part_.as<Sphere>(link.face) == nullptr &&
                    reached.size() < 2 * sweep_.walls.size() + 1)
                    reached.push_back(link.face);
            }
        }
    }

    /// Whether the reading's faces are all that the face meets in an inner corner.
    bool is_enclosed(FaceId face) const {
        return std::ranges::all_of(part_.links(face), [&](const Link& link) {
            return link.convexity != EdgeConvexity::concave || members_.contains(link.face);
        });
    }

    const Part& part_;
    const FaceSet& hint_;
    Sweep sweep_;
    FaceSet members_;
    Faces waiting_;
    double level_ = 0;
};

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
                    axes.push_back(axis);
        };
        if (const std::optional<Axis> own = axis_of(part_.surface(seed))) offer(own->direction);
        for (const Link& link : part_.links(seed))
            if (const std::optional<Vec3> direction = part_.direction_of(link);
                direction && is_inner_corner(part_, seed, link) && hint_.contains(link.face))
                offer(*direction);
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
        for (const FaceId floor : floors_around(seed)) {
            Growth growth(part_, hint_, part_.normal(floor));
            readings.push_back(one_prism_ ? std::move(growth).from_all(floor)
                                          : std::move(growth).from_floor(floor));
        }
        for (const Vec3& axis : axes_around(seed))
            readings.push_back(Growth(part_, hint_, axis).from_wall(seed, one_prism_));

        // Among equals: a floor square to the part, then none, then the larger floor.
        std::vector<std::pair<double, Sweep*>> ranked;
        for (Sweep& sweep : readings) {
            const bool hollow = part_.bend(seed) == Bend::concave && !part_.blend_radius(seed) &&
                                runs_along(part_, seed, sweep.up);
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
