#pragma once

#include "brep/measure/box_tree.h"
#include "brep/measure/face_query.h"

namespace unmill {

/// Point and ray queries on the exact geometry, which any number of threads may make at once.
/// The solid must outlive it, unchanged.
class SolidQuery {
public:
    explicit SolidQuery(const Solid& solid);

    const Solid& solid() const { return *solid_; }
    const FaceQuery& operator[](FaceId face) const { return *faces_[slots_[face]]; }
    /// Holds the solid, though not tightly.
    const Box& box() const { return box_; }

    Location locate(const Vec3& point) const;

    /// A ray that only touches a face, or runs in it, does not hit it.
    std::optional<Hit> first_hit(const Axis& ray, Interval reach = {0, infinity}) const;
    /// Nearest first. A ray through an edge hits the faces on both sides.
    std::vector<Hit> hits(const Axis& ray, Interval reach = {0, infinity}) const;
    /// Whether the ray crosses any face, clear of its edges. Cheaper than `first_hit`.
    bool is_blocked(const Axis& ray, Interval reach = {0, infinity}) const;

    /// The faces whose boxes meet `box`.
    std::vector<FaceId> faces_near(const Box& box) const;

private:
    const Solid* solid_;
    std::vector<FaceId> ids_;
    std::vector<std::optional<FaceQuery>> faces_;  ///< All are there, once the threads have made them.
    SideArray<FaceId, std::uint32_t> slots_;
    BoxTree tree_;
    Box box_;
};

}  // namespace unmill
