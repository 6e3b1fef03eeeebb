#include "views/matching/form.h"

#include "brep/overloaded.h"

namespace unmill::matching {
namespace {

using Kind = Form::Kind;

/// No drawing tells sizes apart that are closer, and files round their numbers to less than this.
constexpr double micrometre = 1e-3;

Terrain::Patch patch_of(const SolidQuery& query, FaceId face) {
    constexpr std::size_t sample_count = 16;
    const Solid& solid = query.solid();
    const Box& box = query[face].box();
    Terrain::Patch patch{form_of(solid, face, false),       box.center(),        box.diagonal().norm(),
                         query[face].samples(sample_count), rim_of(solid, face), {}};
    Form& form = patch.form;
    if (form.kind == Kind::plane) form.point += across(patch.centre - form.point, form.direction);
    if (form.kind == Kind::cylinder)
        form.point += (patch.centre - form.point).dot(form.direction) * form.direction;
    for (const HalfedgeId side : solid.halfedges_of(face))
        patch.neighbours.emplace_back(solid.face_across(side), bend_at(solid, side, false));
    return patch;
}

}  // namespace

double Form::height_of(const Vec3& place) const {
    const Vec3 offset = place - point;
    const double along = offset.dot(direction), radial = across(offset, direction).norm();
    double height = radial - radius;
    if (kind == Kind::plane) return along;
    if (kind == Kind::cone) height = radial * std::cos(second) - along * std::sin(second);
    if (kind == Kind::torus) height = std::hypot(radial - radius, along) - second;
    return is_hollow ? -height : height;
}

Form form_of(const Solid& solid, FaceId face, bool is_cut) {
    const bool is_hollow = solid[face].reversed != is_cut;
    const auto round = [&](Kind kind, const Frame& frame, double radius, double second) {
        return Form{kind,   is_hollow, frame.origin, kind == Kind::sphere ? Vec3::Zero() : frame.z,
                    radius, second};
    };
    return std::visit(
        Overloaded{
            [&](const Plane& s) {
                return Form{Kind::plane, false, s.frame.origin, (is_hollow ? -1 : 1) * s.frame.z};
            },
            [&](const Cylinder& s) { return round(Kind::cylinder, s.frame, s.radius, 0); },
            [&](const Cone& s) { return round(Kind::cone, s.frame, 0, s.half_angle); },
            [&](const Sphere& s) { return round(Kind::sphere, s.frame, s.radius, 0); },
            [&](const Torus& s) { return round(Kind::torus, s.frame, s.major_radius, s.minor_radius); },
            [](const auto& /*free*/) { return Form(); }},
        solid.surface_of(face));
}

void Pose::rotate(const Vec3& spin, const Vec3& centre) {
    const double angle = spin.norm();
    if (angle == 0) return;
    const Eigen::Matrix3d rotation = Eigen::AngleAxisd(angle, spin / angle).toRotationMatrix();
    turn = rotation * turn;
    origin = centre + rotation * (origin - centre);
}

Bend bend_at(const Solid& solid, HalfedgeId side, bool is_cut) {
    const Axis middle = along(solid, side, 0.5);
    const double sine = outward_normal(solid, solid.face_of(side), middle.origin)
                            .cross(outward_normal(solid, solid.face_across(side), middle.origin))
                            .dot(middle.direction);
    if (std::abs(sine) <= Tolerance::tangency) return Bend::smooth;
    return (sine > 0) != is_cut ? Bend::convex : Bend::concave;
}

std::vector<Vec3> rim_of(const Solid& solid, FaceId face) {
    std::vector<Vec3> points;
    for (const HalfedgeId side : solid.halfedges_of(face)) {
        const int count = std::holds_alternative<Line>(solid.curve_of(edge_of(side))) ? 2 : 8;
        for (int i = 0; i < count; ++i) points.push_back(along(solid, side, 1.0 * i / count).origin);
    }
    return points;
}

Terrain::Terrain(const Solid& solid)
    : query_(solid),
      gap_(std::max(micrometre, 2 * solid.tolerance().length())),
      patches_(solid.all<Face>().capacity()),
      by_surface_(solid.all<Surface>().capacity()),
      by_kind_(slot_of({Kind::free, true}) + 1) {
    for (const FaceId face : solid.faces()) {
        patches_[face] = patch_of(query_, face);
        by_surface_[solid[face].surface].push_back(face);
        by_kind_[slot_of(patches_[face].form)].push_back(face);
    }
}

std::vector<FaceId> Terrain::pieces_of(FaceId face) const {
    std::vector<FaceId> pieces = by_surface_[solid()[face].surface];
    std::erase_if(pieces, [&](FaceId other) { return solid()[other].reversed != solid()[face].reversed; });
    return pieces;
}

double Terrain::distance_between(FaceId first, FaceId second) const {
    return (patches_[first].centre - patches_[second].centre).norm();
}

}  // namespace unmill::matching
