// Each edge is sampled once, and its two faces share the points, so there can be no crack. A face that finds
// its border too coarse asks for more points, and the faces along those edges are then meshed again.

#include "brep/mesh/mesh.h"

#include <fmt/core.h>

#include "brep/measure/bounds.h"
#include "brep/mesh/face_mesh.h"
#include "brep/parallel.h"
#include "brep/refusal.h"

namespace unmill {
namespace {

using FaceMeshes = SideArray<FaceId, FaceMesh>;

[[noreturn]] void refuse(const Solid& solid, FaceId face, std::string_view fault) {
    const std::vector<EntityNumber>& sources = solid.sources(face);
    throw Refusal(RefusalKind::unsupported,
                  fmt::format("face {}{} cannot be meshed: {}", sources.empty() ? "" : "#",
                              sources.empty() ? face.index() : sources.front(), fault));
}

FaceMeshes mesh_faces(const Solid& solid, std::vector<FaceId> faces, Wireframe& wires, double chord) {
    constexpr int most_rounds = 16;
    FaceMeshes meshes(solid.all<Face>().capacity());
    for (int round = 1; !faces.empty(); ++round) {
        for_each_in_parallel(faces.size(), ItemCost::ten_microseconds, [&](std::size_t i) {
            meshes[faces[i]] = mesh_face(solid, faces[i], wires, chord, round < most_rounds);
        });
        std::vector<WireLink> coarse;
        for (const FaceId face : faces) {
            if (!meshes[face].fault.empty()) refuse(solid, face, meshes[face].fault);
            coarse.insert(coarse.end(), meshes[face].coarse.begin(), meshes[face].coarse.end());
        }
        faces.clear();
        for (const WireLink& link : coarse)
            faces.insert(faces.end(),
                         {solid.face_of(forward(link.edge)), solid.face_of(backward(link.edge))});
        std::ranges::sort(faces);
        faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
        halve(solid, std::move(coarse), wires);
    }
    return meshes;
}

}  // namespace

Mesh mesh_of(const Solid& solid, double chord) { return mesh_of(solid, to_vector(solid.faces()), chord); }

Mesh mesh_of(const Solid& solid, const std::vector<FaceId>& faces, double chord) {
    if (!std::isfinite(chord) || chord < Tolerance::finest)
        throw Refusal(RefusalKind::bad_request,
                      fmt::format("a mesh needs a finite tolerance of at least {:f} mm", Tolerance::finest));
    Wireframe wires = wireframe_of(solid, chord);
    const FaceMeshes meshes = mesh_faces(solid, faces, wires, chord);

    Mesh mesh{std::move(wires.points), {}, {}};
    for (const FaceId face : faces) {
        const auto first = static_cast<std::uint32_t>(mesh.points.size());
        mesh.points.insert(mesh.points.end(), meshes[face].points.begin(), meshes[face].points.end());
        for (Triangle triangle : meshes[face].triangles) {
            for (std::uint32_t& corner : triangle.corners)
                if (corner >= FaceMesh::first_own) corner = corner - FaceMesh::first_own + first;
            mesh.triangles.push_back(triangle);
        }
    }
    mesh.edges.resize(solid.all<Edge>().capacity());
    for (const EdgeId edge : solid.edges())
        for (const Wireframe::Stop& stop : wires.stops[edge]) mesh.edges[edge].push_back(stop.point);
    return mesh;
}

double default_chord(const Solid& solid) {
    constexpr double share = 1.0 / 5000;
    const Box box = bounds_of(solid);
    return std::max(box.isEmpty() ? 0 : share * box.diagonal().norm(), Tolerance::finest);
}

}  // namespace unmill
