#include "brep/topology/validate.h"

#include <fmt/core.h>

#include <map>

#include "brep/measure/face_mass.h"
#include "brep/topology/connectivity.h"

namespace unmill {
namespace {

/// Where edges are sampled: the ends first, which are enough for a line on a plane.
constexpr std::array<double, 5> sample_fractions{0, 1, 0.75, 0.5, 0.25};

Scope everything_in(const Solid& solid) {
    return {to_vector(solid.vertices()), to_vector(solid.edges()), to_vector(solid.loops()),
            to_vector(solid.faces())};
}

template <class Entity>
void keep_distinct_and_live(const Solid& solid, std::vector<Id<Entity>>& ids) {
    std::erase_if(ids, [&](Id<Entity> id) { return !solid.all<Entity>().contains(id); });
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

/// A comparison that a gap which is not a number also fails.
bool within_tolerance(const Solid& solid, double gap) { return solid.tolerance().same(gap, 0); }

/// The distance from the first sample of the edge that is off the surface, if there is one.
std::optional<double> gap_to(const Solid& solid, EdgeId edge, const Surface& surface) {
    const Curve& curve = solid.curve_of(edge);
    const bool straight = std::holds_alternative<Line>(curve) && std::holds_alternative<Plane>(surface);
    std::optional<Vec2> uv;
    for (std::size_t i = 0; i < (straight ? 2 : sample_fractions.size()); ++i) {
        const Vec3 point = point_at(curve, solid[edge].range.at(sample_fractions[i]));
        if (is_analytic(surface)) {
            if (const double gap = distance_to(surface, point); !within_tolerance(solid, gap)) return gap;
            continue;
        }
        const auto gap = [&] { return (point_at(surface, *uv) - point).norm(); };
        if (uv) uv = parameters_near(surface, point, *uv);
        if (!uv || !within_tolerance(solid, gap())) uv = parameters_of(surface, point);
        if (!within_tolerance(solid, gap())) return gap();
    }
    return std::nullopt;
}

bool has_surface(const Solid& solid, FaceId face) {
    return solid.all<Surface>().contains(solid[face].surface);
}

void check_edge(const Solid& solid, EdgeId edge, Flaws& flaws) {
    const auto report = [&](const std::string& fault) { flaws.push_back(describe(solid, edge) + fault); };
    const Interval range = solid[edge].range;
    if (!solid.all<Curve>().contains(solid[edge].curve) || range.empty() || !std::isfinite(range.length())) {
        report(" has no curve, or no range on it");
        return;
    }
    for (const HalfedgeId side : {forward(edge), backward(edge)}) {
        const Vec3 end = point_at(solid.curve_of(edge), is_forward(side) ? range.low : range.high);
        if (const double gap = (end - solid[solid.origin(side)].point).norm(); !within_tolerance(solid, gap))
            report(fmt::format(" ends {:.3g} mm from its vertex", gap));
        const FaceId face = solid.face_of(side);
        if (!has_surface(solid, face)) continue;
        if (const auto gap = gap_to(solid, edge, solid.surface_of(face)))
            report(fmt::format(" lies {:.3g} mm off {}", *gap, describe(solid, face)));
    }
}

void check_lone_vertex(const Solid& solid, LoopId loop, Flaws& flaws) {
    const Loop& row = solid[loop];
    if (!row.lone_vertex || !has_surface(solid, row.face)) return;
    const double gap = distance_to(solid.surface_of(row.face), solid[row.lone_vertex].point);
    if (!within_tolerance(solid, gap))
        flaws.push_back(fmt::format("a lone vertex lies {:.3g} mm off {}", gap, describe(solid, row.face)));
}

Flaws geometry_flaws(const Solid& solid, const Scope& scope) {
    Flaws flaws;
    for (const FaceId face : scope.faces)
        if (!has_surface(solid, face)) flaws.push_back(describe(solid, face) + " has no surface");
    for (const EdgeId edge : scope.edges) check_edge(solid, edge, flaws);
    for (const LoopId loop : scope.loops) check_lone_vertex(solid, loop, flaws);
    return flaws;
}

/// The area that the gaps along a face's edges leave in doubt: a sliver may come out below zero by this.
double doubtful_area(const Solid& solid, FaceId face) {
    double length = 0;
    for (const HalfedgeId side : solid.halfedges_of(face)) {
        const Vec3 middle = along(solid, side, 0.5).origin;
        for (const VertexId end : {solid.origin(side), solid.target(side)})
            length += (solid[end].point - middle).norm();
    }
    return length * solid.tolerance().length();
}

/// Those that pass a rough measure need no better one. `volumes` gets each shell's.
Flaws face_orientation_flaws(const Solid& solid, const Scope& scope, const Vec3& origin,
                             std::map<ShellId, double>& volumes) {
    Flaws flaws;
    for (const FaceId face : scope.faces) {
        const Mass rough = mass_of(solid, face, origin, Accuracy::rough);
        volumes[solid[face].shell] += rough.volume;
        const double area = rough.area > 0 ? rough.area : area_of(solid, face);
        if (!std::isfinite(area))
            flaws.push_back("the loops of " + describe(solid, face) + " do not bound it");
        else if (area <= 0 && area <= -doubtful_area(solid, face))
            flaws.push_back("the loops of " + describe(solid, face) + " run against its normal");
    }
    return flaws;
}

Flaws shell_orientation_flaws(const Solid& solid, std::map<ShellId, double>& rough_volumes) {
    Flaws flaws;
    double total = 0;
    for (const ShellId shell : solid.shells()) {
        double volume = rough_volumes[shell];
        if (rough_volumes.size() > 1 || !(volume > 0)) volume = mass_of(solid, shell).volume;
        total += volume;
        if (solid[shell].is_void ? volume < 0 : volume > 0) continue;
        flaws.push_back(fmt::format("{} {} is inside out or flat: its volume is {:.6g}",
                                    solid[shell].is_void ? "void" : "shell", shell.index(), volume));
    }
    if (flaws.empty() && total < 0) flaws.emplace_back("the voids are larger than the solid around them");
    return flaws;
}

}  // namespace

Flaws topology_flaws(const Solid& solid) {
    const Flaws flaws = link_flaws(solid, everything_in(solid));
    return flaws.empty() ? shell_flaws(solid) : flaws;
}

Flaws flaws_of(const Solid& solid) {
    const Scope scope = everything_in(solid);
    Flaws flaws = topology_flaws(solid);
    if (flaws.empty()) flaws = geometry_flaws(solid, scope);
    std::map<ShellId, double> volumes;
    if (flaws.empty()) flaws = face_orientation_flaws(solid, scope, middle_of(solid), volumes);
    if (flaws.empty()) flaws = shell_orientation_flaws(solid, volumes);
    return flaws;
}

Flaws flaws_within(const Solid& solid, Scope scope) {
    keep_distinct_and_live(solid, scope.edges);
    keep_distinct_and_live(solid, scope.faces);
    for (const EdgeId edge : scope.edges)
        for (const Halfedge& side : solid[edge].sides) {
            scope.vertices.push_back(side.origin);
            scope.loops.push_back(side.loop);
        }
    keep_distinct_and_live(solid, scope.vertices);
    keep_distinct_and_live(solid, scope.loops);
    Flaws flaws = link_flaws(solid, scope);
    if (!flaws.empty()) return flaws;

    // An edge must still fit a vertex that has moved, and the face that its loop is now in.
    for (const FaceId face : scope.faces)
        for (const LoopId loop : solid.loops_of(face)) scope.loops.push_back(loop);
    keep_distinct_and_live(solid, scope.loops);
    for (const VertexId vertex : scope.vertices)
        for (const HalfedgeId side : solid.halfedges_of(vertex)) scope.edges.push_back(edge_of(side));
    for (const LoopId loop : scope.loops)
        for (const HalfedgeId side : solid.halfedges_of(loop)) scope.edges.push_back(edge_of(side));
    keep_distinct_and_live(solid, scope.edges);
    flaws = geometry_flaws(solid, scope);
    std::map<ShellId, double> volumes;
    return flaws.empty() ? face_orientation_flaws(solid, scope, Vec3::Zero(), volumes) : flaws;
}

}  // namespace unmill
