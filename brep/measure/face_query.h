#pragma once

#include <boost/container/small_vector.hpp>

#include "brep/measure/patchwork.h"
#include "brep/measure/trim.h"

namespace unmill {

struct Hit {
    FaceId face;
    double distance = 0;
    Vec3 normal;           ///< Out of the material.
    bool on_edge = false;  ///< Within the tolerance of the face's boundary.
};

/// Point, ray and extent queries on one face. The solid must outlive it, unchanged.
class FaceQuery {
public:
    using Hits = boost::container::small_vector<Hit, 4>;

    FaceQuery(const Solid& solid, FaceId face);

    /// Holds the face and its tolerance.
    const Box& box() const { return box_; }
    const Chart& chart() const { return trim_.chart(); }

    /// Of the point of the surface that is nearest to `point`.
    Location locate(const Vec3& point) const;
    /// Where `ray` crosses the face, in no order.
    Hits hits(const Axis& ray, Interval reach) const;
    /// Whether it crosses the face clear of its edges.
    bool blocks(const Axis& ray, Interval reach) const;
    /// The exact range of `direction . point` over the face.
    Interval extent(const Vec3& direction) const;
    /// The highest that `direction . point` gets between the face's edges, where that is above `floor`.
    double crest(const Vec3& direction, double floor) const;
    /// Up to `count` points spread over the inside of the face, each with its outward normal.
    std::vector<Axis> samples(std::size_t count) const;

private:
    /// Calls `wanted(distance, uv)` where the ray crosses the surface near the face, until that returns true.
    template <class Wanted>
    bool any_crossing(const Axis& ray, Interval reach, const Wanted& wanted) const;
    Box analytic_box() const;
    Vec3 normal(const Vec2& uv) const { return chart().sense() * normal_at(chart().surface(), uv); }

    FaceId face_;
    Trim trim_;
    std::optional<Patchwork> patchwork_;
    Box box_;
};

}  // namespace unmill
