#pragma once

#include "recognition/part/part.h"
#include "views/conversion/volumes/arrangement.h"
#include "views/conversion/volumes/home.h"

namespace unmill::conversion {

/// A part in the coordinates of its `home_of`, as sweeps see it. All numbers come from its surfaces, which
/// files give more exactly than edges, and are rounded where that moves them by less than the gap.
class Source {
public:
    Source(const Solid& solid, const Stock& stock, double gap);

    const Frame& home() const { return home_; }
    const Part& part() const { return part_; }
    const Volume& stock() const { return stock_; }
    /// Surfaces that are nearer than this are one.
    double gap() const { return gap_; }
    /// How far from a face a point must be for its side to be sure.
    double clearance() const { return clearance_; }

    double rounded(double value) const { return round_number_near(value, rounding()).value_or(value); }
    Motion along(const Vec3& direction, const Vec3& x = Vec3::UnitX()) const;
    Motion about(const Axis& axis) const;
    /// Those that could sweep the face.
    std::vector<Motion> motions_of(FaceId face) const;
    bool same(const Motion& a, const Motion& b) const;

    /// The face's section, if the motion sweeps it.
    std::optional<Trace> wall_of(FaceId face, const Motion& motion) const;
    /// Whether it is flat, and square across the motion.
    bool is_cap(FaceId face, const Motion& motion) const;

    /// These end on the part's planes where any are near. Other ends move out by `spare`.
    Interval extent_of(std::span<const FaceId> faces, const Vec3& direction, double spare = 0) const;
    Interval span_of(std::span<const FaceId> faces, const Motion& motion, double spare = 0) const;
    Window window_of(std::span<const FaceId> faces, const Motion& motion, double spare = 0) const;
    /// Round the whole stock.
    Interval span_of(const Motion& motion) const;
    Window window_of(const Motion& motion) const;

private:
    /// In an exact part, rounding must keep tangent faces tangent for kernels that are finer than this one.
    double rounding() const { return gap_ > Tolerance::finest ? gap_ / 2 : gap_ / 50; }
    double level_near(const Vec3& direction, double offset, double spare) const;
    Interval stock_extent(const Vec3& direction) const;
    Interval angles_of(FaceId face, const Motion& motion) const;
    std::optional<Carrier> carrier_of(FaceId face, const Motion& motion) const;
    Carrier line_through(const Vec2& point, Vec2 direction) const;
    Carrier circle_about(const Vec2& centre, double radius) const;
    Volume stock_of(const Stock& stock) const;

    Frame home_;
    Solid solid_;
    Part part_;
    double gap_, clearance_;
    Volume stock_;
};

}  // namespace unmill::conversion
