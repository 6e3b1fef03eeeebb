#include "brep/mesh/refine.h"

#include "brep/refusal.h"

namespace unmill {
namespace {

using Node = Triangulation::Node;
using Side = Triangulation::Side;

class Refiner {
public:
    Refiner(Triangulation& grid, const Lattice& lattice, const Chart& chart, const Border& border,
            double chord)
        : grid_(grid), lattice_(lattice), surface_(chart.surface()), space_(chart.space()), chord_(chord) {
        for (const Border::Tip& tip : border.tips) tip_rows_.push_back(lattice.place_of({0, tip.v}).y());
    }

    void run() {
        constexpr std::size_t most_nodes = 2'000'000;
        for (std::vector<Flaw> flaws = survey(); !flaws.empty(); flaws = survey()) {
            if (grid_.node_count() > most_nodes)
                throw Refusal(RefusalKind::bad_request,
                              "it needs too many triangles; give a coarser tolerance");
            std::ranges::stable_sort(flaws, std::greater(), &Flaw::size);
            for (const Flaw& flaw : flaws) mend(flaw);
        }
        unfold();
    }

private:
    /// Where to add a node: on a side, or in its triangle.
    struct Flaw {
        double size;
        Side side;
        GridStep offset;
        bool in_triangle;
    };

    static GridStep part_of(const GridStep& step, int share, int whole) { return step * share / whole; }

    Vec3 point_at(const GridStep& place) const {
        return unmill::point_at(surface_, lattice_.parameters_at(place));
    }
    const Vec3& point_of(Side side) const { return points_[grid_.origin(side)]; }

    bool starts_at_tip(Side side) const {
        return std::ranges::any_of(tip_rows_, [&](std::int64_t row) {
            return grid_.step_between({0, row}, grid_.place(grid_.origin(side))).y() == 0;
        });
    }

    /// Looks at what has changed since the last time.
    std::vector<Flaw> survey() {
        for (auto node = static_cast<Node>(points_.size()); node < grid_.node_count(); ++node)
            points_.push_back(grid_.is_on_rim(node) ? Vec3::Zero() : point_at(grid_.place(node)));
        std::vector<Flaw> flaws;
        std::vector<bool> is_flawed(grid_.side_count() / 2);
        for (Side side = 0; side < grid_.side_count(); side += 2) {
            if (!grid_.is_fresh(side) || grid_.is_fixed(side) || grid_.winding(side) == 0) continue;
            const double error = error_along(side);
            is_flawed[side / 2] = error > side_limit * chord_;
            if (is_flawed[side / 2]) flaws.push_back({error, side, grid_.step(side) / 2, false});
        }
        for (Side side = 0; side < grid_.side_count(); ++side) {
            if (grid_.winding(side) == 0) continue;
            const std::array sides{side, grid_.next(side), grid_.previous(side)};
            if (side != std::ranges::min(sides) || !has_changed(side) ||
                std::ranges::any_of(sides, [&](Side each) { return is_flawed[each / 2]; }))
                continue;
            if (const Flaw flaw = worst_within(side); flaw.size > inside_limit * chord_)
                flaws.push_back(flaw);
        }
        for (Side side = 0; side < grid_.side_count(); side += 2) grid_.settle(side);
        return flaws;
    }

    bool has_changed(Side side) const {
        return grid_.is_fresh(side) || grid_.is_fresh(grid_.next(side)) ||
               grid_.is_fresh(grid_.previous(side));
    }

    void mend(const Flaw& flaw) {
        if (flaw.in_triangle) {
            if (!has_changed(flaw.side)) grid_.split_triangle(flaw.side, flaw.offset);
        } else if (!grid_.is_fresh(flaw.side)) {
            grid_.split_side(flaw.side, flaw.offset);
        }
    }

    /// How far the surface is from a side.
    double error_along(Side side) const {
        constexpr int most_parts = 32;
        if (starts_at_tip(side)) side ^= 1U;
        if (starts_at_tip(side)) return infinity;  // From tip to tip, it would leave the face no girth.
        const GridStep& start = grid_.place(grid_.origin(side));
        GridStep step = grid_.step(side);
        if (starts_at_tip(side ^ 1U)) step.x() = 0;  // Every way to a tip is a meridian.
        constexpr std::int64_t longest = Triangulation::size / 5;
        if ((space_.u_wraps && std::abs(step.x()) > longest) ||
            (space_.v_wraps && std::abs(step.y()) > longest))
            return infinity;
        const int parts = is_analytic(surface_) && !std::holds_alternative<Torus>(surface_)
                              ? 2
                              : std::min(most_parts, 4 + 2 * static_cast<int>(lattice_.pieces_in(step)));
        double error = 0;
        for (int i = 1; i < parts; ++i)
            error = std::max(error, distance_to_segment(point_at(start + part_of(step, i, parts)),
                                                        point_of(side), point_of(side ^ 1U)));
        return error;
    }

    /// The point of a triangle that is farthest from the surface, of some that are spread over it.
    Flaw worst_within(Side side) const {
        constexpr int most_parts = 16;
        const Side second = grid_.next(side), third = grid_.previous(side);
        const GridStep along = grid_.step(side), across = -grid_.step(third);
        const double pieces = std::max(lattice_.pieces_in(along), lattice_.pieces_in(across));
        const int parts = is_analytic(surface_) ? 3 : std::min(most_parts, 3 + static_cast<int>(pieces));
        Flaw worst{0, side, GridStep::Zero(), true};
        if (starts_at_tip(side) + starts_at_tip(second) + starts_at_tip(third) > 1) return worst;
        for (int i = 1; i < parts; ++i)
            for (int j = 1; i + j < parts; ++j) {
                const GridStep offset = part_of(along, i, parts) + part_of(across, j, parts);
                const Vec3 point =
                    ((parts - i - j) * point_of(side) + i * point_of(second) + j * point_of(third)) / parts;
                const double error = height_of(point, grid_.place(grid_.origin(side)) + offset);
                if (error > worst.size) worst = {error, side, offset, true};
            }
        return worst;
    }

    double height_of(const Vec3& point, const GridStep& near) const {
        if (is_analytic(surface_)) return distance_to(surface_, point);
        const SurfacePoint at = evaluate(surface_, lattice_.parameters_at(near));
        return std::abs((point - at.point).dot(at.du.cross(at.dv).normalized()));
    }

    /// The cosine between the normals of a triangle and of the surface; 1 for one that shrinks to a line.
    double facing(Side side) const {
        const Side second = grid_.next(side), third = grid_.previous(side);
        if (starts_at_tip(side) + starts_at_tip(second) + starts_at_tip(third) > 1) return 1;
        const GridStep middle = grid_.place(grid_.origin(side)) + (grid_.step(side) - grid_.step(third)) / 3;
        const Vec3 normal = (point_of(second) - point_of(side)).cross(point_of(third) - point_of(side));
        return normal.normalized().dot(normal_at(surface_, lattice_.parameters_at(middle)));
    }

    /// A sliver that is sound in parameters may stand on edge in space, or lie on its back.
    void unfold() {
        constexpr int most_passes = 8;
        constexpr double upright = 0.8;
        std::vector<Side> suspects;
        for (Side side = 0; side < grid_.side_count(); ++side)
            if (grid_.winding(side) != 0 && side < std::min(grid_.next(side), grid_.previous(side)))
                suspects.push_back(side);
        for (int pass = 0; pass < most_passes; ++pass) {
            std::vector<Side> left;
            for (const Side first : suspects) {
                if (facing(first) >= upright) continue;
                for (const Side side : {first, grid_.next(first), grid_.previous(first)})
                    if (flip_if_better(side)) {
                        left.insert(left.end(), {side, side ^ 1U});
                        break;
                    }
            }
            suspects = std::move(left);
        }
    }

    bool flip_if_better(Side side) {
        if (!grid_.can_flip(side)) return false;
        const double before = std::min(facing(side), facing(side ^ 1U));
        grid_.flip(side);
        if (std::min(facing(side), facing(side ^ 1U)) > before &&
            std::max({error_along(side), worst_within(side).size, worst_within(side ^ 1U).size}) <=
                inside_limit * chord_)
            return true;
        for (int i = 0; i < 3; ++i) grid_.flip(side);  // Two flips only turn the side round.
        return false;
    }

    // The rest of the tolerance is for what lies between the samples.
    static constexpr double side_limit = side_share + 0.05, inside_limit = 0.9;

    Triangulation& grid_;
    const Lattice& lattice_;
    const Surface& surface_;
    const ParameterSpace& space_;
    double chord_;
    std::vector<std::int64_t> tip_rows_;
    std::vector<Vec3>
        points_;  ///< On the surface, even for the border, so that a gap is not taken for a bend.
};

}  // namespace

void refine(Triangulation& grid, const Lattice& lattice, const Chart& chart, const Border& border,
            double chord) {
    if (!std::holds_alternative<Plane>(chart.surface())) Refiner(grid, lattice, chart, border, chord).run();
}

}  // namespace unmill
