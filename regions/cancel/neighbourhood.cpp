#include "regions/cancel/neighbourhood.h"

#include "brep/cells/complex.h"
#include "brep/measure/face_mass.h"
#include "brep/refusal.h"
#include "regions/cancel/excerpt.h"
#include "regions/convexity.h"

namespace unmill::cancelling {
namespace {

using cellular::sort_distinct;

bool are_convex(const Solid& solid, const std::vector<HalfedgeId>& sides) {
    return std::ranges::all_of(
        sides, [&](HalfedgeId side) { return convexity_of(solid, edge_of(side)) == EdgeConvexity::convex; });
}

/// The heights over a plane of the highest vertex of the feature, and of the lamina.
std::pair<double, double> tops_over(const Axis& plane, const Lamina& lamina) {
    std::pair tops(-infinity, -infinity);
    const Solid& crust = lamina.crust;
    for (const FaceId face : crust.faces()) {
        double& top = face.index() < lamina.feature.size() ? tops.first : tops.second;
        for (const HalfedgeId side : crust.halfedges_of(face))
            top = std::max(top, plane.height_of(crust[crust.origin(side)].point));
    }
    return tops;
}

}  // namespace

Neighbourhood::Neighbourhood(const Workpiece& part, std::vector<FaceId> feature)
    : part_(part), solid_(part.solid()), feature_(std::move(feature)) {
    sort_distinct(feature_);
    if (feature_.empty() ||
        !std::ranges::all_of(feature_, [&](FaceId face) { return solid_.all<Face>().contains(face); }))
        throw Refusal(RefusalKind::bad_request, "a feature must be some of the part's faces");
    for (const FaceId face : feature_)
        for (const HalfedgeId side : solid_.halfedges_of(face))
            if (!holds(feature_, solid_.face_across(side))) boundary_.push_back(twin(side));
    for (const HalfedgeId side : boundary_) faces_.push_back(solid_.face_of(side));
    sort_distinct(faces_);
    box_ = part.box_of(feature_);
}

std::vector<FaceId> Neighbourhood::faces_in(const Box& region) const {
    std::vector<FaceId> faces = faces_;
    std::erase_if(faces, [&](FaceId face) { return !part_.box_of(face).intersects(region); });
    return faces;
}

bool Neighbourhood::is_cut_all_round() const { return are_convex(solid_, boundary_); }

/// The width of a band with the feature's area and boundary.
double Neighbourhood::breadth() const {
    double area = 0, length = solid_.tolerance().length();
    for (const FaceId face : feature_) area += mass_of(solid_, face, Vec3::Zero(), Accuracy::rough).area;
    for (const HalfedgeId side : boundary_)
        length += 2 * (along(solid_, side, 0.5).origin - solid_[solid_.origin(side)].point).norm();
    return 2 * area / length;
}

// The nose of a sharp wedge lies many times the size of its round away. The work grows as the cube of the
// surfaces that meet, so many are first kept near their own edges.
std::vector<Range> Neighbourhood::ladder(const Box& limit) const {
    constexpr std::size_t few = 12, too_many = 48;
    const double size = box_.diagonal().norm();
    std::vector<SurfaceId> surfaces;
    for (const FaceId face : faces_) surfaces.push_back(solid_[face].surface);
    sort_distinct(surfaces);
    std::vector<Range> rungs;
    if (surfaces.size() > few) {
        const double width = breadth();
        for (const double reach : {1.5 * width, 5 * width})
            if (reach < size / 4 || surfaces.size() > too_many)
                rungs.push_back({grown(box_, reach).intersection(limit), reach});
    }
    if (surfaces.size() > too_many) return rungs;
    Box last;
    for (const Box& box :
         {grown(box_, 0.3 * size).intersection(limit), grown(box_, 3 * size).intersection(limit), limit})
        if (!std::exchange(last, box).contains(box)) rungs.push_back({box});
    return rungs;
}

std::vector<FaceId> Neighbourhood::outer_ring(bool only_near) const {
    std::vector<LoopId> loops;
    for (const HalfedgeId side : boundary_) loops.push_back(solid_[side].loop);
    sort_distinct(loops);
    std::vector<FaceId> faces;
    for (const LoopId loop : loops)
        for (const HalfedgeId side : solid_.halfedges_of(loop)) faces.push_back(solid_.face_across(side));
    sort_distinct(faces);
    std::erase_if(faces, [&](FaceId face) {
        return holds(feature_, face) || !is_analytic(solid_.surface_of(face)) ||
               (only_near && !part_.box_of(face).intersects(box_));
    });
    return faces;
}

std::vector<FaceId> Neighbourhood::overtopped_by(const Lamina& lamina) const {
    std::vector<FaceId> faces = outer_ring(false);
    std::erase_if(faces, [&](FaceId face) {
        const auto* plane = std::get_if<Plane>(&solid_.surface_of(face));
        if (plane == nullptr || holds(faces_, face)) return true;
        const auto [of_feature, of_lamina] =
            tops_over({plane->frame.origin, (solid_[face].reversed ? -1 : 1) * plane->frame.z}, lamina);
        const double gap = solid_.tolerance().length();
        return of_feature > gap || of_lamina <= gap || !are_convex(solid_, solid_.halfedges_of(face));
    });
    return faces;
}

bool Neighbourhood::take_in(const std::vector<FaceId>& faces) {
    constexpr std::size_t most_at_once = 16;
    std::vector<FaceId> more;
    std::ranges::set_union(faces_, faces, std::back_inserter(more));
    if (more.size() == faces_.size() || more.size() > faces_.size() + most_at_once) return false;
    faces_ = std::move(more);
    return true;
}

void Neighbourhood::take_in_all() {
    faces_ = to_vector(solid_.faces());
    std::erase_if(faces_, [&](FaceId face) { return holds(feature_, face); });
}

}  // namespace unmill::cancelling
