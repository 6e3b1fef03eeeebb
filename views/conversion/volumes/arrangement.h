#pragma once

#include "views/conversion/volumes/volume.h"

namespace unmill::conversion {

/// A whole line, whose parameter is a length, or a circle, whose parameter is an angle.
struct Carrier {
    Vec2 origin = Vec2::Zero();
    Vec2 direction = Vec2::UnitX();
    double radius = 0;  ///< Zero for a line.

    bool is_circle() const { return radius > 0; }
    Vec2 at(double parameter) const;
    double parameter_of(const Vec2& point) const;
    double scale() const { return is_circle() ? radius : 1; }
};

/// A stretch of a carrier. In a section, it is what a face leaves there.
struct Trace {
    Carrier carrier;
    Interval range;
    bool has_air_on_left = false;

    static Trace of(const Stroke& stroke);
};

/// A trace that an outline may follow, and go on along.
struct Guide {
    Trace trace;
    double cost = 0, cost_beyond = 0;  ///< For each millimetre.
    bool is_solid = false;             ///< Other guides end where they meet it.
    bool is_due = false;               ///< The outline must make this face.
};

/// The cells into which guides divide a window. Their tolerance is that of a file, not the kernel's.
class Arrangement {
public:
    static constexpr std::size_t outside = 0;  ///< The cell round the window.

    struct Border {
        Stroke stroke;
        std::size_t carrier = 0;
        std::array<std::size_t, 2> nodes{}, cells{};  ///< At its start and end; on its left and right.
        double cost = 0;
        std::optional<bool> due_air_on_left = {};  ///< Where a guide that is due lies on it.
    };

    /// `rim_cost` is that of the window's sides. Points nearer than `gap` are one.
    Arrangement(const std::vector<Guide>& guides, const Window& window, double rim_cost, double gap);

    const std::vector<Border>& borders() const { return borders_; }
    std::size_t cell_count() const { return sides_.size(); }
    /// The borders round a cell, as twice their index, plus 1 where it is on their right.
    const std::vector<std::size_t>& sides_of(std::size_t cell) const { return sides_[cell]; }
    std::size_t cell_at(const Vec2& point) const;
    Vec2 point_in(std::size_t cell) const;

    /// The connected areas that the chosen cells make: each a boundary and its holes.
    std::vector<std::vector<Circuit>> areas_of(const std::vector<bool>& is_chosen) const;

private:
    Stroke stroke_of(std::size_t side) const;
    void link(std::size_t node_count);
    void index();
    void find_cells();
    std::optional<std::size_t> side_ahead(const Vec2& point) const;
    Circuit circuit_from(std::size_t side, const std::vector<bool>& is_chosen,
                         std::vector<bool>& is_done) const;

    std::vector<Border> borders_;
    std::vector<std::size_t> next_;  ///< For each side, the next round its cell.
    std::vector<std::vector<std::size_t>> sides_;
    Interval across_;
    /// A border, with its extents across the rays and along them.
    struct Target {
        std::size_t border;
        Interval across, along;
    };
    std::vector<std::vector<Target>> lanes_;  ///< The borders that a ray may meet, by where it starts.
};

struct Lattice {
    std::vector<Arrangement::Border> borders;  ///< Without their cells.
    std::size_t node_count = 0;
};

/// Carries each guide on until it meets a solid one, and cuts them all where they cross.
Lattice lattice_of(std::vector<Guide> guides, const Window& window, double rim_cost, double gap);

}  // namespace unmill::conversion
