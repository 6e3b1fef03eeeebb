#include "recognition/swept/growth.h"

#include "recognition/swept/cutter.h"

namespace unmill {
namespace {

/// The lowest and highest that a face's edges get; cheaper than its exact extent.
Interval levels_of(const Part& part, FaceId face, const Vec3& up) {
    Interval levels;
    for (const Vec3& point : part.points(face)) levels.extend(up.dot(point));
    return levels;
}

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
        while (!waiting_.empty()) {
            const FaceId face = waiting_.back();
            waiting_.pop_back();
            for (const Link& link : part_.links(face)) {
                if (!is_open(link) || !is_inner_corner(part_, face, link)) continue;
                if (runs_along(part_, link.face, sweep_.up) ||
                    (may_lean && is_drafted(part_, link.face, sweep_.up)))
                    add(link.face, sweep_.walls);
            }
        }
        add_caps();
        add_flat_ends();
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

    /// One flat end would be a floor. Two face each other, and close a channel such as a Woodruff keyseat.
    void add_flat_ends() {
        // A channel with a flat bottom or with fillets is better read from its floor.
        const auto could_be_floor = [&](FaceId wall) {
            return part_.is_plane(wall) ? part_.is_aligned(part_.normal(wall))
                                        : part_.blend_radius(wall).has_value();
        };
        if (count_sheets(part_, sweep_.walls) > 2 || std::ranges::any_of(sweep_.walls, could_be_floor))
            return;
        Faces ends;
        for (const FaceId wall : sweep_.walls)
            for (const Link& link : part_.links(wall))
                if (link.convexity == EdgeConvexity::concave && is_open(link) && part_.is_plane(link.face) &&
                    Tolerance::parallel(part_.normal(link.face), sweep_.up) && is_enclosed(link.face))
                    ends.push_back(link.face);
        const auto opposes_first = [&](FaceId end) {
            return part_.normal(end).dot(part_.normal(ends.front())) < 0;
        };
        if (std::ranges::none_of(ends, opposes_first) || !lie_before(part_, sweep_.walls, ends)) return;
        for (const FaceId end : ends)
            if (!members_.contains(end)) add(end, sweep_.blends);
    }

    /// Whether all that the face meets in an inner corner is the reading's, or another facet of the same
    /// bottom.
    bool is_enclosed(FaceId face) const {
        const auto meets_a_wall = [&](const Link& link) {
            return link.convexity == EdgeConvexity::concave && has(sweep_.walls, link.face);
        };
        return std::ranges::all_of(part_.links(face), [&](const Link& link) {
            if (link.convexity != EdgeConvexity::concave || members_.contains(link.face)) return true;
            const bool same_end = part_.normal(link.face).dot(sweep_.up) * part_.normal(face).dot(sweep_.up) >
                                  Tolerance::tangency;
            return same_end && std::ranges::count_if(part_.links(link.face), meets_a_wall) > 1;
        });
    }

    const Part& part_;
    const FaceSet& hint_;
    Sweep sweep_;
    FaceSet members_;
    Faces waiting_;
    double level_ = 0;
};

}  // namespace

Sweep grow_from_floor(const Part& part, const FaceSet& hint, FaceId floor) {
    return Growth(part, hint, part.normal(floor)).from_floor(floor);
}

Sweep grow_from_wall(const Part& part, const FaceSet& hint, FaceId wall, const Vec3& axis, bool all_pieces) {
    return Growth(part, hint, axis).from_wall(wall, all_pieces);
}

Sweep whole_prism(const Part& part, const FaceSet& hint, FaceId floor) {
    Sweep sweep{part.normal(floor), {}, {}, {}, {}};
    for (const FaceId face : hint)
        (part.sheet(face) == part.sheet(floor) ? sweep.floors : sweep.walls).push_back(face);
    return sweep;
}

}  // namespace unmill
