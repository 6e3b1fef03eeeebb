#include "brep/mesh/fences.h"

#include <deque>
#include <map>
#include <numeric>

#include "brep/refusal.h"

namespace unmill {
namespace {

using Node = Triangulation::Node;
using Side = Triangulation::Side;
constexpr Side none = Triangulation::none;

class Fencer {
public:
    Fencer(Triangulation& grid, std::vector<Stretch> stretches)
        : grid_(grid), waiting_(std::move(stretches)) {}

    /// A stretch is only ever replaced by two shorter ones, so this ends.
    std::vector<Detour> run() {
        while (!waiting_.empty()) {
            const Stretch stretch = waiting_.back();
            waiting_.pop_back();
            if (!stretch.step.isZero()) put_up(stretch);
        }
        std::vector<Side> all(grid_.side_count());
        std::iota(all.begin(), all.end(), 0);
        grid_.relax(std::move(all));
        return std::move(detours_);
    }

private:
    /// A side across the stretch, and where it starts, from the start of the stretch.
    struct Crossing {
        Side side;
        GridStep start;
    };

    void put_up(const Stretch& stretch) {
        Side side = grid_.side_from(stretch.from);
        while (turn(grid_.step(side), stretch.step) < 0 ||
               turn(grid_.step(grid_.previous(side)), stretch.step) <= 0)
            side = grid_.previous(side) ^ 1U;
        if (grid_.step(side) == stretch.step) return grid_.fix(side, stretch.fence);
        if (turn(grid_.step(side), stretch.step) == 0)
            return lead_over(stretch, grid_.origin(side ^ 1U), grid_.step(side), none);

        std::deque<Crossing> crossings;
        for (Crossing at{grid_.next(side), grid_.step(side)};;) {
            if (grid_.is_fixed(at.side)) return give_way(stretch, at);
            crossings.push_back(at);
            const Side on_right = grid_.next(at.side ^ 1U), on_left = grid_.next(on_right);
            const GridStep ahead = at.start + grid_.step(on_right);
            if (ahead == stretch.step) break;
            const std::int64_t leftwards = turn(stretch.step, ahead);
            if (leftwards == 0) return lead_over(stretch, grid_.origin(on_left), ahead, none);
            at = leftwards > 0 ? Crossing{on_right, at.start} : Crossing{on_left, ahead};
        }
        clear(stretch.step, std::move(crossings));
        waiting_.push_back(stretch);
    }

    /// Sloan's rule: flip what can be flipped, until nothing crosses the way.
    void clear(const GridStep& way, std::deque<Crossing> crossings) {
        while (!crossings.empty()) {
            if (++flips_ > patience * grid_.side_count())
                throw Refusal(RefusalKind::unsupported, "its loops are tangled");
            Crossing at = crossings.front();
            crossings.pop_front();
            if (grid_.can_flip(at.side)) {
                at.start += grid_.step(grid_.next(at.side ^ 1U));
                grid_.flip(at.side);
                const std::int64_t first = turn(way, at.start),
                                   last = turn(way, at.start + grid_.step(at.side));
                if (first == 0 || last == 0 || (first > 0) == (last > 0)) continue;
            }
            crossings.push_back(at);
        }
    }

    void lead_over(const Stretch& stretch, Node over, const GridStep& offset, std::uint32_t other_tag) {
        detours_.push_back(
            {{stretch.from, stretch.to, over}, stretch.fence.count, {stretch.fence.tag, other_tag}});
        waiting_.push_back({stretch.from, over, offset, stretch.fence});
        waiting_.push_back({over, stretch.to, stretch.step - offset, stretch.fence});
    }

    /// The end of one of two crossing stretches takes the other with it: that with the widest angle, which is
    /// at least a right one, as the four ends make a convex figure.
    void give_way(const Stretch& stretch, const Crossing& at) {
        const Side side = at.side;
        const std::array<GridStep, 4> ends{at.start, stretch.step, at.start + grid_.step(side),
                                           GridStep::Zero()};
        const std::array nodes{grid_.origin(side), stretch.to, grid_.origin(side ^ 1U), stretch.from};
        const int widest = std::ranges::min(std::array{0, 1, 2, 3}, {}, [&](int i) {
            const Vec2 before = (ends[(i + 3) % 4] - ends[i]).cast<double>();
            const Vec2 after = (ends[(i + 1) % 4] - ends[i]).cast<double>();
            return -std::atan2(std::abs(cross(before, after)), before.dot(after));
        });
        if (widest % 2 == 0) return lead_over(stretch, nodes[widest], ends[widest], grid_.fence(side).tag);
        waiting_.push_back(stretch);
        lead_over({nodes[0], nodes[2], grid_.step(side), grid_.release(side)}, nodes[widest],
                  ends[widest] - at.start, stretch.fence.tag);
    }

    static constexpr std::size_t patience = 10000;
    Triangulation& grid_;
    std::vector<Stretch> waiting_;
    std::vector<Detour> detours_;
    std::size_t flips_ = 0;
};

/// Counts from zero at `start`, and returns a side of each triangle that can be reached.
std::vector<Side> flood(Triangulation& grid, Side start) {
    std::vector<bool> seen(grid.side_count());
    std::vector<Side> reached;
    const auto reach = [&](Side side, int winding) {
        seen[side] = seen[grid.next(side)] = seen[grid.previous(side)] = true;
        grid.set_winding(side, winding);
        reached.push_back(side);
    };
    reach(start, 0);
    for (std::size_t done = 0; done < reached.size();) {
        const Side first = reached[done++];
        for (const Side side : {first, grid.next(first), grid.previous(first)})
            if (!grid.fence(side).is_wall && !seen[side ^ 1U])
                reach(side ^ 1U, grid.winding(side) - grid.fence(side).count);
    }
    return reached;
}

/// A side of a triangle that does not reach the rim, if there is one.
Side inner_triangle(const Triangulation& grid) {
    const auto is_inner = [&](Side side) { return !grid.is_on_rim(grid.origin(side)); };
    for (Side side = 0; side < grid.side_count(); ++side)
        if (is_inner(side) && is_inner(grid.next(side)) && is_inner(grid.previous(side))) return side;
    return grid.side_from(0);
}

}  // namespace

std::vector<Detour> put_up_fences(Triangulation& grid, std::vector<Stretch> stretches) {
    return Fencer(grid, std::move(stretches)).run();
}

void wind(Triangulation& grid, int inside) {
    std::vector<Side> fences;  // with the face on their left
    for (Side side = 0; side < grid.side_count(); ++side)
        if (grid.fence(side).count == inside && !grid.fence(side).is_wall) fences.push_back(side);
    const auto length = [&](Side side) { return grid.weighted(grid.step(side)).norm(); };
    const std::vector<Side> reached =
        flood(grid, fences.empty() ? inner_triangle(grid) : std::ranges::max(fences, {}, length));
    std::map<int, double> votes{{0, 0}};
    for (const Side side : fences) votes[grid.winding(side)] += length(side);
    const int usual =
        std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
    for (const Side side : reached) grid.set_winding(side, grid.winding(side) - usual + inside);
}

}  // namespace unmill
