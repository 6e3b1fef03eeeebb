#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <memory>

#include "brep/measure/mass.h"
#include "brep/mesh/mesh.h"
#include "brep/step/reader.h"
#include "cli/output/labels.h"
#include "python/bindings/bindings.h"
#include "recognition/taxonomy.h"
#include "regions/convexity.h"

namespace unmill::python {
namespace {

/// What NumPy and PyTorch index with.
using Indices = std::vector<std::int64_t>;

/// An array with rows of this shape, which takes over the values.
template <class Value>
nb::object array_of(std::vector<Value>&& values, std::vector<std::size_t> shape = {}) {
    std::size_t rows = values.size();
    for (const std::size_t size : shape) rows /= size;
    shape.insert(shape.begin(), rows);
    auto held = std::make_unique<std::vector<Value>>(std::move(values));
    const nb::capsule owner(held.get(),
                            [](void* vector) noexcept { delete static_cast<std::vector<Value>*>(vector); });
    return nb::cast(nb::ndarray<nb::numpy, Value>(held.release()->data(), shape.size(), shape.data(), owner));
}

/// Each face's place among the solid's faces. Ids have gaps where faces were merged or cancelled.
SideArray<FaceId, std::int64_t> nodes_of(const Solid& solid) {
    SideArray<FaceId, std::int64_t> nodes(solid.all<Face>().capacity());
    std::int64_t next = 0;
    for (const FaceId face : solid.faces()) nodes[face] = next++;
    return nodes;
}

Labels labels_in(const Solid& solid, std::string_view taxonomy) {
    return labels_of(solid, recognize(solid),
                     taxonomy == "mfcad" ? Taxonomy::mfcad : Taxonomy::mfcad_plus_plus);
}

std::string labels_json(const Body& body, const std::string& taxonomy) {
    const Labels labels = labels_in(body.solid, taxonomy);
    return json_of([&](cli::JsonWriter& json) { cli::write_labels(json, {{body.solid, labels}}); });
}

struct GraphColumns {
    Indices surfaces, edges, convexity, faces, face_nodes;
    std::vector<double> areas;
    std::vector<std::string_view> labels;
};

void add_edges(const Solid& solid, const SideArray<FaceId, std::int64_t>& nodes, GraphColumns& graph) {
    std::vector<std::array<std::int64_t, 3>> contacts;
    for (const EdgeId edge : solid.edges()) {
        const std::int64_t a = nodes[solid.face_of(forward(edge))], b = nodes[solid.face_of(backward(edge))];
        if (a == b) continue;
        const auto convexity = static_cast<std::int64_t>(convexity_of(solid, edge));
        contacts.push_back({std::min(a, b), std::max(a, b), convexity});
    }
    std::sort(contacts.begin(), contacts.end());
    contacts.erase(std::unique(contacts.begin(), contacts.end()), contacts.end());
    for (const auto& [a, b, convexity] : contacts) {
        graph.edges.insert(graph.edges.end(), {a, b});
        graph.convexity.push_back(convexity);
    }
}

GraphColumns graph_columns(const Solid& solid, const std::string& taxonomy) {
    const nb::gil_scoped_release others_may_run;
    const auto nodes = nodes_of(solid);
    const Labels labels = labels_in(solid, taxonomy);
    GraphColumns graph;
    std::vector<std::pair<EntityNumber, std::int64_t>> numbered;
    for (const FaceId face : solid.faces()) {
        graph.surfaces.push_back(static_cast<std::int64_t>(solid.surface_of(face).index()));
        graph.areas.push_back(area_of(solid, face));
        graph.labels.push_back(labels.faces[face]);
        for (const EntityNumber number : solid.sources(face)) numbered.emplace_back(number, nodes[face]);
    }
    std::sort(numbered.begin(), numbered.end());
    for (const auto& [number, node] : numbered) {
        graph.faces.push_back(static_cast<std::int64_t>(number));
        graph.face_nodes.push_back(node);
    }
    add_edges(solid, nodes, graph);
    return graph;
}

nb::dict graph_arrays(const Body& body, const std::string& taxonomy) {
    GraphColumns graph = graph_columns(body.solid, taxonomy);
    nb::dict arrays;
    arrays["surfaces"] = array_of(std::move(graph.surfaces));
    arrays["areas"] = array_of(std::move(graph.areas));
    arrays["labels"] = graph.labels;
    arrays["edges"] = array_of(std::move(graph.edges), {2});
    arrays["convexity"] = array_of(std::move(graph.convexity));
    arrays["faces"] = array_of(std::move(graph.faces));
    arrays["face_nodes"] = array_of(std::move(graph.face_nodes));
    return arrays;
}

struct MeshColumns {
    std::vector<double> points;
    std::vector<float> normals;
    Indices triangles, nodes, faces;
};

MeshColumns mesh_columns(const Solid& solid, std::optional<double> tolerance) {
    const nb::gil_scoped_release others_may_run;
    const Mesh mesh = mesh_of(solid, tolerance ? *tolerance : default_chord(solid));
    const auto nodes = nodes_of(solid);
    MeshColumns columns;
    for (const Vec3& point : mesh.points)
        columns.points.insert(columns.points.end(), {point.x(), point.y(), point.z()});
    for (const Triangle& triangle : mesh.triangles) {
        columns.triangles.insert(columns.triangles.end(), triangle.corners.begin(), triangle.corners.end());
        for (const Eigen::Vector3f& normal : triangle.normals)
            columns.normals.insert(columns.normals.end(), {normal.x(), normal.y(), normal.z()});
        const std::vector<EntityNumber>& numbers = solid.sources(triangle.face);
        columns.nodes.push_back(nodes[triangle.face]);
        columns.faces.push_back(numbers.empty() ? 0 : static_cast<std::int64_t>(numbers.front()));
    }
    return columns;
}

nb::dict mesh_arrays(const Body& body, std::optional<double> tolerance) {
    MeshColumns mesh = mesh_columns(body.solid, tolerance);
    nb::dict arrays;
    arrays["points"] = array_of(std::move(mesh.points), {3});
    arrays["triangles"] = array_of(std::move(mesh.triangles), {3});
    arrays["normals"] = array_of(std::move(mesh.normals), {3, 3});
    arrays["nodes"] = array_of(std::move(mesh.nodes));
    arrays["faces"] = array_of(std::move(mesh.faces));
    return arrays;
}

}  // namespace

void bind_arrays(nb::module_& module) {
    using namespace nb::literals;
    module.def("label", labels_json, WithoutGil());
    module.def("graph", graph_arrays);
    module.def("mesh", mesh_arrays, "solid"_a, "tolerance"_a.none());
}

}  // namespace unmill::python
