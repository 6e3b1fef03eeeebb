#include "brep/mesh/formats.h"

#include <fmt/format.h>

#include <bit>
#include <boost/locale/encoding_utf.hpp>
#include <map>

#include "brep/refusal.h"

namespace unmill {
namespace {

using Floats = Eigen::Vector3f;

static_assert(std::endian::native == std::endian::little, "both formats put the low byte first");

template <class Number>
void append(std::string& bytes, const Number* numbers, std::size_t count) {
    bytes.append(reinterpret_cast<const char*>(numbers), count * sizeof(Number));
}

std::string word(std::size_t value) {
    if (value > std::numeric_limits<std::uint32_t>::max())
        throw Refusal(RefusalKind::bad_request,
                      "the mesh is too large for the format; give a coarser tolerance");
    const auto bytes = std::bit_cast<std::array<char, 4>>(static_cast<std::uint32_t>(value));
    return {bytes.begin(), bytes.end()};
}

std::vector<Transform> placements_of(const Body& body) {
    return body.placements.empty() ? std::vector{Transform::Identity()} : body.placements;
}

void add_facets(std::string& bytes, const Mesh& mesh, const Transform& placement) {
    for (const Triangle& triangle : mesh.triangles) {
        std::array<Vec3, 3> exact;
        for (int i = 0; i < 3; ++i) exact[i] = placement * mesh.points[triangle.corners[i]];
        const Floats normal = (exact[1] - exact[0]).cross(exact[2] - exact[0]).normalized().cast<float>();
        const std::array<Floats, 3> corners{exact[0].cast<float>(), exact[1].cast<float>(),
                                            exact[2].cast<float>()};
        // Readers join triangles by their coordinates, and to them this one is only a line.
        if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
        for (const Floats& row : {normal, corners[0], corners[1], corners[2]}) append(bytes, row.data(), 3);
        bytes.append(2, '\0');
    }
}

/// A JSON string. Bytes that are not UTF-8 are left out.
std::string quoted(const std::string& text) {
    std::string result = "\"";
    for (const char letter : boost::locale::conv::utf_to_utf<char>(text)) {
        const auto code = static_cast<unsigned char>(letter);
        result += code < ' ' || letter == '"' || letter == '\\' ? fmt::format("\\u{:04x}", code)
                                                                : std::string(1, letter);
    }
    return result + '"';
}

/// A vertex of glTF has one normal and one face, so each face has its own.
struct Vertices {
    std::vector<float> positions, normals, face_ids;
    std::vector<std::uint32_t> indices;
    std::vector<FaceId> faces;
    Eigen::AlignedBox3f box;
};

Vertices vertices_of(const Mesh& mesh) {
    Vertices result;
    std::map<std::pair<std::uint32_t, std::array<float, 3>>, std::uint32_t> known;
    for (const Triangle& triangle : mesh.triangles) {
        if (result.faces.empty() || result.faces.back() != triangle.face) {
            result.faces.push_back(triangle.face);
            known.clear();
        }
        for (int i = 0; i < 3; ++i) {
            // A spline has no normal where it is pinched to a point, but glTF wants one.
            const Floats normal =
                triangle.normals[i].isZero() ? Floats::UnitZ() : triangle.normals[i].normalized();
            const auto [entry, is_new] =
                known.try_emplace({triangle.corners[i], {normal.x(), normal.y(), normal.z()}},
                                  static_cast<std::uint32_t>(result.face_ids.size()));
            result.indices.push_back(entry->second);
            if (!is_new) continue;
            const Floats position = mesh.points[triangle.corners[i]].cast<float>();
            result.positions.insert(result.positions.end(), position.begin(), position.end());
            result.normals.insert(result.normals.end(), normal.begin(), normal.end());
            result.face_ids.push_back(static_cast<float>(result.faces.size() - 1));
            result.box.extend(position);
        }
    }
    return result;
}

class GlbWriter {
public:
    void add(const Body& body, const Mesh& mesh) {
        for (const Transform& placement : placements_of(body)) {
            const Eigen::Quaterniond turn = Eigen::Quaterniond(placement.linear()).normalized();
            const Vec3 shift = placement.translation();
            nodes_.push_back(
                fmt::format(R"({{"name":{},"mesh":{},"rotation":[{},{},{},{}],"translation":[{}]}})",
                            quoted(body.name), meshes_.size(), turn.x(), turn.y(), turn.z(), turn.w(),
                            fmt::join(shift.data(), shift.data() + 3, ",")));
            children_.push_back(nodes_.size());
        }
        const Vertices vertices = vertices_of(mesh);
        std::vector<std::string> numbers;
        numbers.reserve(vertices.faces.size());
        for (const FaceId face : vertices.faces)
            numbers.push_back(fmt::format("[{}]", fmt::join(body.solid.sources(face), ",")));
        const Vec3 low = vertices.box.min().cast<double>(), high = vertices.box.max().cast<double>();
        const std::size_t first = accessors_.size();
        add_array(vertices.positions, 3,
                  fmt::format(R"(,"min":[{},{},{}],"max":[{},{},{}])", low.x(), low.y(), low.z(), high.x(),
                              high.y(), high.z()));
        add_array(vertices.normals, 3);
        add_array(vertices.face_ids, 1);
        add_array(vertices.indices, 1);
        meshes_.push_back(fmt::format(
            R"({{"name":{},"primitives":[{{"attributes":{{"POSITION":{},"NORMAL":{},"_FACE_ID":{}}},)"
            R"("indices":{},"material":0}}],"extras":{{"faces":[{}]}}}})",
            quoted(body.name), first, first + 1, first + 2, first + 3, fmt::join(numbers, ",")));
    }

    std::string finish() const {
        constexpr std::size_t version = 2, headers = 28;
        std::string json = fmt::format(
            R"({{"asset":{{"version":"2.0","generator":"unmill"}},"scene":0,"scenes":[{{"nodes":[0]}}],)"
            R"("nodes":[{{"matrix":[0.001,0,0,0,0,0,-0.001,0,0,0.001,0,0,0,0,0,1],"children":[{}]}},{}],)"
            R"("materials":[{{"pbrMetallicRoughness":{{"baseColorFactor":[0.6,0.62,0.65,1],)"
            R"("metallicFactor":0.2,"roughnessFactor":0.5}}}}],)"
            R"("meshes":[{}],"accessors":[{}],"bufferViews":[{}],"buffers":[{{"byteLength":{}}}]}})",
            fmt::join(children_, ","), fmt::join(nodes_, ","), fmt::join(meshes_, ","),
            fmt::join(accessors_, ","), fmt::join(views_, ","), buffer_.size());
        json.append((4 - json.size() % 4) % 4, ' ');
        return "glTF" + word(version) + word(headers + json.size() + buffer_.size()) + word(json.size()) +
               "JSON" + json + word(buffer_.size()) + "BIN" + '\0' + buffer_;
    }

private:
    /// Floats are attributes of vertices, and whole numbers their indices.
    template <class Number>
    void add_array(const std::vector<Number>& numbers, std::size_t width, std::string_view more = "") {
        constexpr int float_type = 5126, unsigned_type = 5125, attribute_target = 34962, index_target = 34963;
        constexpr bool is_float = std::is_same_v<Number, float>;
        accessors_.push_back(fmt::format(R"({{"bufferView":{},"componentType":{},"count":{},"type":"{}"{}}})",
                                         views_.size(), is_float ? float_type : unsigned_type,
                                         numbers.size() / width, width == 1 ? "SCALAR" : "VEC3", more));
        views_.push_back(fmt::format(R"({{"buffer":0,"byteOffset":{},"byteLength":{},"target":{}}})",
                                     buffer_.size(), numbers.size() * sizeof(Number),
                                     is_float ? attribute_target : index_target));
        append(buffer_, numbers.data(), numbers.size());
    }

    std::vector<std::string> nodes_, meshes_, accessors_, views_;
    std::vector<std::size_t> children_;
    std::string buffer_;
};

void check_not_empty(const std::vector<Mesh>& meshes) {
    if (meshes.empty() ||
        std::ranges::any_of(meshes, [](const Mesh& mesh) { return mesh.triangles.empty(); }))
        throw Refusal(RefusalKind::no_solid, "an empty mesh cannot be written");
}

}  // namespace

std::string to_stl(const std::vector<Body>& bodies, const std::vector<Mesh>& meshes) {
    constexpr std::size_t title_size = 80, count_size = 4, facet_size = 50;
    check_not_empty(meshes);
    std::string bytes = "Binary STL from unmill, in millimetres";
    bytes.resize(title_size + count_size, ' ');
    for (std::size_t i = 0; i < bodies.size(); ++i)
        for (const Transform& placement : placements_of(bodies[i]))
            add_facets(bytes, meshes.at(i), placement);
    bytes.replace(title_size, count_size, word((bytes.size() - title_size - count_size) / facet_size));
    return bytes;
}

std::string to_glb(const std::vector<Body>& bodies, const std::vector<Mesh>& meshes) {
    check_not_empty(meshes);
    GlbWriter writer;
    for (std::size_t i = 0; i < bodies.size(); ++i) writer.add(bodies[i], meshes.at(i));
    return writer.finish();
}

}  // namespace unmill
