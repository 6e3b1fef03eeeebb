#pragma once

#include "recognition/part/part.h"

namespace unmill::comparison {

/// The boundary of a solid as a set of points, however it is divided into faces and edges.
class Skin {
public:
    explicit Skin(std::shared_ptr<const Solid> solid);

    const std::shared_ptr<const Solid>& shared() const { return solid_; }
    const Solid& solid() const { return *solid_; }
    const Part& part() const { return part_; }
    double diagonal() const { return part_.stock().size.norm(); }

    /// Points inside the face with their normals: enough of them to tell its surface from any other.
    const std::vector<Axis>& samples(FaceId face) const { return samples_[face]; }
    /// The faces that pass within `gap` of the point, and look the same way.
    Faces faces_at(const Axis& sample, double gap) const;
    bool has_edge_at(const Vec3& point, double gap) const;

private:
    std::shared_ptr<const Solid> solid_;
    Part part_;
    SideArray<FaceId, std::vector<Axis>> samples_;
    BoxTree edges_;
};

/// How a face lies on the other version.
enum class Fit : std::uint8_t {
    same,
    retrimmed,  ///< Some of it is there, with other edges.
    off,        ///< None of it is there, or its surface has changed.
};

struct FaceFit {
    Fit fit = Fit::same;
    Faces partners;  ///< The other version's faces that it overlaps, in ascending order.
};

using Fits = SideArray<FaceId, FaceFit>;

/// Of two solids in one pose.
struct Overlay {
    Fits before, after;

    bool is_same() const;
};

Overlay overlay_of(const Skin& before, const Skin& after, double gap);

/// The faces that overlap any of these, in ascending order.
Faces partners_of(const Faces& faces, const Fits& fits);

}  // namespace unmill::comparison
