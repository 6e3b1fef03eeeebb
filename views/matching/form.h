#pragma once

#include "brep/measure/solid_query.h"

namespace unmill::matching {

/// The surface of a face, with the side that the material is on, in numbers that can be compared and fitted.
struct Form {
    enum class Kind : std::uint8_t { plane, cylinder, cone, sphere, torus, free };

    Kind kind = Kind::free;
    bool is_hollow = false;         ///< Of a round face: the material is on the far side from its centre.
    Vec3 point = Vec3::Zero();      ///< On the plane or the axis; or the apex, or the centre.
    Vec3 direction = Vec3::Zero();  ///< A plane's points out of the material. A sphere has none.
    double radius = 0;
    double second = 0;  ///< The half angle of a cone, or the radius of a torus's tube.

    bool is_like(const Form& other) const { return kind == other.kind && is_hollow == other.is_hollow; }
    /// Whether its direction might as well be the opposite one.
    bool is_reversible() const { return kind == Kind::cylinder || kind == Kind::torus; }
    /// Positive on the side that is not material.
    double height_of(const Vec3& place) const;
};

/// `is_cut` says that the solid is a volume which the part lacks.
Form form_of(const Solid& solid, FaceId face, bool is_cut);

/// Takes a shape's own coordinates to the part's. It may mirror.
struct Pose {
    Eigen::Matrix3d turn = Eigen::Matrix3d::Identity();
    Vec3 origin = Vec3::Zero();

    Vec3 world(const Vec3& point) const { return origin + turn * point; }
    Vec3 local(const Vec3& point) const { return turn.transpose() * (point - origin); }
    /// About `centre`, by the length of `spin` in radians.
    void rotate(const Vec3& spin, const Vec3& centre);
};

/// How the material lies at an edge.
enum class Bend : std::uint8_t { convex, concave, smooth, unknown };

Bend bend_at(const Solid& solid, HalfedgeId side, bool is_cut);

/// The corners of a face, and points along its edges.
std::vector<Vec3> rim_of(const Solid& solid, FaceId face);

inline Box box_about(const Vec3& point, double reach) {
    return {point - Vec3::Constant(reach), point + Vec3::Constant(reach)};
}

/// The part that is searched.
class Terrain {
public:
    struct Patch {
        Form form;  ///< The point of a plane or a cylinder is near the face.
        Vec3 centre;
        double size = 0;
        std::vector<Axis> samples;
        std::vector<Vec3> rim;
        std::vector<std::pair<FaceId, Bend>> neighbours;
    };

    explicit Terrain(const Solid& solid);

    const Solid& solid() const { return query_.solid(); }
    const SolidQuery& query() const { return query_; }
    const Patch& operator[](FaceId face) const { return patches_[face]; }
    /// How far a face may be from where a shape has it.
    double gap() const { return gap_; }
    const std::vector<FaceId>& faces_like(const Form& form) const { return by_kind_[slot_of(form)]; }
    /// The faces on the same surface that face the same way, with this one.
    std::vector<FaceId> pieces_of(FaceId face) const;
    double distance_between(FaceId first, FaceId second) const;

private:
    static std::size_t slot_of(const Form& form) {
        return 2 * static_cast<std::size_t>(form.kind) + (form.is_hollow ? 1 : 0);
    }

    SolidQuery query_;
    double gap_;
    SideArray<FaceId, Patch> patches_;
    SideArray<SurfaceId, std::vector<FaceId>> by_surface_;
    std::vector<std::vector<FaceId>> by_kind_;
};

}  // namespace unmill::matching
