#include "brep/topology/normalise_geometry.h"

#include <span>

#include "brep/geometry/compare.h"
#include "brep/geometry/simplify.h"
#include "brep/measure/chart.h"
#include "brep/parallel.h"

namespace unmill {
namespace {

constexpr std::array<double, 5> ends_and_quarters{0, 1, 0.75, 0.5, 0.25};

std::span<const double> fractions_for(const Curve& curve, bool ends_suffice_on_line) {
    const bool two = ends_suffice_on_line && std::holds_alternative<Line>(curve);
    return std::span(ends_and_quarters).first(two ? 2 : ends_and_quarters.size());
}

bool lies_on(const Curve& curve, Interval range, const Surface& surface, const Tolerance& tolerance) {
    std::optional<Vec2> uv;
    const auto is_on = [&](double fraction) {
        const Vec3 point = point_at(curve, range.at(fraction));
        if (is_analytic(surface)) return tolerance.same(distance_to(surface, point), 0);
        uv = uv ? parameters_near(surface, point, *uv) : parameters_of(surface, point);
        return tolerance.same(point_at(surface, *uv), point) ||
               tolerance.same(distance_to(surface, point), 0);
    };
    return std::ranges::all_of(fractions_for(curve, std::holds_alternative<Plane>(surface)), is_on);
}

bool edges_lie_on(const Solid& solid, FaceId face, const Surface& surface) {
    for (const LoopId loop : solid.loops_of(face))
        for (const HalfedgeId side : solid.halfedges_of(loop))
            if (!lies_on(solid.curve_of(edge_of(side)), solid[edge_of(side)].range, surface,
                         solid.tolerance()))
                return false;
    return true;
}

Box rough_box(const Solid& solid, FaceId face) {
    Box box;
    for (const LoopId loop : solid.loops_of(face))
        for (const HalfedgeId side : solid.halfedges_of(loop)) box.extend(rough_box(solid, edge_of(side)));
    return box.isEmpty() ? Box(point_at(solid.surface_of(face), Vec2::Zero())) : box;
}

bool has_spline_profile(const Surface& surface) {
    const auto* revolved = std::get_if<RevolvedSurface>(&surface);
    if (const auto* offset = std::get_if<OffsetSurface>(&surface))
        revolved = std::get_if<RevolvedSurface>(&offset->basis);
    return revolved && std::holds_alternative<NurbsCurve>(revolved->profile);
}

/// Where a free-form surface must be analytic: all of a spline, and what the face uses of a line or conic.
std::array<Interval, 2> window_of(const Solid& solid, FaceId face) {
    const Surface& surface = solid.surface_of(face);
    const ParameterSpace space = parameter_space(surface);
    std::array<Interval, 2> window{space.u, space.v};
    const bool may_cross_axis =
        std::holds_alternative<RevolvedSurface>(surface) && !has_spline_profile(surface);
    if (std::isfinite(space.u.length()) && std::isfinite(space.v.length()) && !may_cross_axis) return window;

    const Eigen::AlignedBox2d span = Chart(solid, face).span();
    if (span.isEmpty()) return window;
    for (const int i : {0, 1}) {
        if (std::isfinite(window[i].length()) && !(i == 1 && may_cross_axis)) continue;
        // The one edge of a cap has no breadth in the parameters.
        constexpr double least_breadth = 0.1;
        const double half = std::max(span.sizes()[i], least_breadth) / 2;
        window[i] = {span.center()[i] - half, span.center()[i] + half};
    }
    return window;
}

std::optional<SimpleSurface> simpler_surface(const Solid& solid, FaceId face) {
    const auto [u, v] = window_of(solid, face);
    if (!std::isfinite(u.length() + v.length())) return std::nullopt;
    const std::optional<SimpleSurface> simple = simplify(solid.surface_of(face), u, v, identity_gap(solid));
    return simple && edges_lie_on(solid, face, simple->surface) ? simple : std::nullopt;
}

std::optional<SimpleCurve> simpler_curve(const Solid& solid, EdgeId edge) {
    const std::optional<SimpleCurve> simple =
        simplify(solid.curve_of(edge), solid[edge].range, identity_gap(solid));
    const std::array ends{solid.origin(forward(edge)), solid.origin(backward(edge))};
    return simple && can_carry(solid, edge, simple->curve, simple->range, ends) ? simple : std::nullopt;
}

/// Faces on equal surfaces are equally far from any point, so sorting by that brings them together.
struct Entry {
    double distance;
    FaceId face;
    auto operator<=>(const Entry&) const = default;
};

void move_onto(Solid& solid, FaceId face, SurfaceId surface) {
    const auto *from = std::get_if<Plane>(&solid.surface_of(face)), *to = std::get_if<Plane>(&solid[surface]);
    Face& row = solid.edit(face);
    if (from && to && from->frame.z.dot(to->frame.z) < 0) row.reversed = !row.reversed;
    row.surface = surface;
}

/// Smaller faces move onto the surfaces of larger ones, which are the better defined.
void share_among(Solid& solid, std::span<const Entry> run, double window) {
    struct Member {
        Entry entry;
        Box box;
    };
    std::vector<Member> members;
    members.reserve(run.size());
    for (const Entry& entry : run) members.push_back({entry, rough_box(solid, entry.face)});
    std::ranges::sort(members, {}, [](const Member& member) {
        return std::pair(-member.box.diagonal().squaredNorm(), member.entry.face);
    });
    std::vector<Entry> hosts;
    for (const Member& member : members) {
        const FaceId face = member.entry.face;
        const auto suits = [&](const Entry& host) {
            const Surface& surface = solid.surface_of(host.face);
            return solid[host.face].surface == solid[face].surface ||
                   (same_surface(surface, solid.surface_of(face), member.box, identity_gap(solid)) &&
                    edges_lie_on(solid, face, surface));
        };
        const auto first =
            std::ranges::lower_bound(hosts, member.entry.distance - window, {}, &Entry::distance);
        const auto last =
            std::ranges::upper_bound(hosts, member.entry.distance + window, {}, &Entry::distance);
        if (const auto host = std::find_if(first, last, suits); host != last)
            move_onto(solid, face, solid[host->face].surface);
        else
            hosts.insert(std::ranges::upper_bound(hosts, member.entry), member.entry);
    }
}

template <class Geometry>
void drop_unless(Solid& solid, const SideArray<Id<Geometry>, std::uint8_t>& used) {
    for (const Id<Geometry> id : solid.all<Geometry>().ids())
        if (used[id] == 0) solid.remove(id);
}

}  // namespace

bool can_carry(const Solid& solid, EdgeId edge, const Curve& curve, Interval range,
               std::array<VertexId, 2> ends) {
    const Tolerance& tolerance = solid.tolerance();
    return tolerance.same(point_at(curve, range.low), solid[ends[0]].point) &&
           tolerance.same(point_at(curve, range.high), solid[ends[1]].point) &&
           lies_on(curve, range, solid.surface_of(solid.face_of(forward(edge))), tolerance) &&
           lies_on(curve, range, solid.surface_of(solid.face_of(backward(edge))), tolerance);
}

Box rough_box(const Solid& solid, EdgeId edge) {
    Box box(solid[solid.origin(forward(edge))].point);
    box.extend(solid[solid.origin(backward(edge))].point);
    for (const double fraction : fractions_for(solid.curve_of(edge), true).subspan(2))
        box.extend(point_at(solid.curve_of(edge), solid[edge].range.at(fraction)));
    return box;
}

void simplify_surfaces(Solid& solid) {
    std::vector<FaceId> faces = to_vector(solid.faces());
    std::erase_if(faces, [&](FaceId face) { return is_analytic(solid.surface_of(face)); });
    auto found = map_in_parallel(faces, ItemCost::ten_microseconds,
                                 [&](FaceId face) { return simpler_surface(solid, face); });
    for (std::size_t i = 0; i < faces.size(); ++i) {
        if (!found[i]) continue;
        const SurfaceId surface = solid.add(std::move(found[i]->surface));
        Face& row = solid.edit(faces[i]);
        row.surface = surface;
        row.reversed = row.reversed != found[i]->reversed;
    }
}

void simplify_curves(Solid& solid) {
    std::vector<EdgeId> edges;
    for (const EdgeId edge : solid.edges()) {
        const Curve& curve = solid.curve_of(edge);
        const auto* ellipse = std::get_if<Ellipse>(&curve);
        const bool is_round =
            ellipse && std::abs(ellipse->x_radius - ellipse->y_radius) <= identity_gap(solid);
        if (is_round || std::holds_alternative<NurbsCurve>(curve)) edges.push_back(edge);
    }
    auto found = map_in_parallel(edges, ItemCost::microsecond,
                                 [&](EdgeId edge) { return simpler_curve(solid, edge); });
    for (std::size_t i = 0; i < edges.size(); ++i) {
        if (!found[i]) continue;
        const CurveId added = solid.add(std::move(found[i]->curve));
        solid.edit(edges[i]).curve = added;
        solid.edit(edges[i]).range = found[i]->range;
    }
}

void share_surfaces(Solid& solid) {
    Box box;
    for (const VertexId vertex : solid.vertices()) box.extend(solid[vertex].point);
    if (box.isEmpty()) box.extend(Vec3::Zero());
    // Off every plane of symmetry, so that unequal surfaces are seldom equally far.
    const Vec3 lookout = box.min() + box.diagonal().norm() *
                                         Vec3(std::numbers::inv_pi, std::numbers::egamma, std::numbers::ln2) /
                                         2;
    const double window = 2 * identity_gap(solid) + Tolerance::angle * box.diagonal().norm();

    std::vector<Entry> entries;
    entries.reserve(solid.all<Face>().size());
    for (const FaceId face : solid.faces())
        if (const Surface& surface = solid.surface_of(face); is_analytic(surface))
            if (const double distance = distance_to(surface, lookout); std::isfinite(distance))
                entries.push_back({distance, face});
    std::ranges::sort(entries);
    for (std::size_t first = 0, last = 1; first < entries.size(); first = last++) {
        while (last < entries.size() && entries[last].distance - entries[last - 1].distance <= window) ++last;
        if (last - first > 1) share_among(solid, std::span(entries).subspan(first, last - first), window);
    }
}

void drop_unused_geometry(Solid& solid) {
    SideArray<CurveId, std::uint8_t> curves(solid.all<Curve>().capacity());
    SideArray<SurfaceId, std::uint8_t> surfaces(solid.all<Surface>().capacity());
    for (const EdgeId edge : solid.edges()) curves[solid[edge].curve] = 1;
    for (const FaceId face : solid.faces()) surfaces[solid[face].surface] = 1;
    drop_unless(solid, curves);
    drop_unless(solid, surfaces);
}

}  // namespace unmill
