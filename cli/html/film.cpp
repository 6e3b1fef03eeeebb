#include "cli/html/film.h"

namespace unmill::cli {
namespace {

// As shares of the diagonal: finer than a pixel when the part fills a screen, and far finer than that.
constexpr double chord_share = 1.0 / 2500, step_share = 1.0 / 100000;
constexpr float unit_normal = 127;

/// Seven bits a byte, the lowest first, with the sign in the lowest bit.
void append_number(std::string& bytes, std::int64_t number) {
    std::uint64_t rest = number < 0 ? -2 * number - 1 : 2 * number;
    for (; rest >= 0x80; rest >>= 7U) bytes += static_cast<char>(rest | 0x80U);
    bytes += static_cast<char>(rest);
}

/// Neighbours are alike, so their differences are small and pack well.
template <class Row, class Cell>
void append_column(std::string& bytes, const std::vector<Row>& rows, const Cell& cell_of) {
    append_number(bytes, std::ssize(rows));
    std::int64_t before = 0;
    for (const Row& row : rows) append_number(bytes, cell_of(row) - std::exchange(before, cell_of(row)));
}

}  // namespace

Film::Film(const Box& box)
    : origin_(box.center()),
      step_(step_share * box.diagonal().norm()),
      chord_(std::max(chord_share * box.diagonal().norm(), Tolerance::finest)) {}

std::array<std::int32_t, 3> Film::on_grid(const Vec3& point) const {
    const auto steps = [&](int axis) {
        return static_cast<std::int32_t>(std::lround((point[axis] - origin_[axis]) / step_));
    };
    return {steps(0), steps(1), steps(2)};
}

std::size_t Film::fingerprint(const Solid& solid, FaceId face) const {
    std::vector<std::array<std::array<std::int32_t, 3>, 2>> sides;
    for (const HalfedgeId side : solid.halfedges_of(face))
        sides.push_back(
            {on_grid(solid[solid.origin(side)].point),
             on_grid(point_at(solid.curve_of(edge_of(side)), solid[edge_of(side)].range.middle()))});
    std::ranges::sort(sides);
    std::size_t print = boost::hash_range(sides.begin(), sides.end());
    boost::hash_combine(print, solid[face].surface.index());
    boost::hash_combine(print, solid.surface_of(face).index());
    boost::hash_combine(print, solid[face].reversed);
    return print;
}

std::int32_t Film::corner_at(const Vec3& point, const Eigen::Vector3f& normal, std::int32_t tag) {
    const auto [x, y, z] = on_grid(point);
    const auto share = [&](int axis) {
        return static_cast<std::int32_t>(std::lround(unit_normal * normal[axis]));
    };
    const Corner corner{x, y, z, share(0), share(1), share(2), tag};
    const auto [place, is_new] =
        corner_places_.try_emplace(corner, static_cast<std::int32_t>(corners_.size()));
    if (is_new) corners_.push_back(corner);
    return place->second;
}

std::size_t Film::piece_with(const Corners& corners, std::int32_t frame) {
    auto [latest, is_new] = latest_pieces_.try_emplace(corners, 0);
    if (is_new || pieces_[latest->second].first_frame > frame + 1) {
        latest->second = pieces_.size();
        pieces_.push_back({corners, frame, frame});
    }
    return latest->second;
}

SideArray<FaceId, Film::Pieces> Film::pieces_of(const Solid& solid, const Mesh& mesh,
                                                const std::vector<FaceId>& faces, std::int32_t frame,
                                                const Tagger& tag_of) {
    SideArray<FaceId, Pieces> pieces(solid.all<Face>().capacity());
    SideArray<FaceId, std::int32_t> tags(solid.all<Face>().capacity());
    for (const FaceId face : faces) tags[face] = tag_of(solid, face);
    for (const Triangle& triangle : mesh.triangles) {
        Corners corners;
        for (std::size_t i = 0; i < corners.size(); ++i)
            corners[i] =
                corner_at(mesh.points[triangle.corners[i]], triangle.normals[i], tags[triangle.face]);
        if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
        std::rotate(corners.begin(), std::ranges::min_element(corners), corners.end());
        pieces[triangle.face].push_back(piece_with(corners, frame));
    }
    const auto end_at = [&](std::uint32_t point) {
        return corner_at(mesh.points[point], Eigen::Vector3f::Zero(), no_tag);
    };
    for (const FaceId face : faces)
        for (const HalfedgeId side : solid.halfedges_of(face)) {
            const std::vector<std::uint32_t>& points = mesh.edges[edge_of(side)];
            for (std::size_t i = 1; i < points.size(); ++i) {
                const std::int32_t from = end_at(points[i - 1]), to = end_at(points[i]);
                pieces[face].push_back(
                    piece_with({std::min(from, to), std::max(from, to), std::max(from, to)}, frame));
            }
        }
    return pieces;
}

void Film::add_frame(std::int32_t frame, std::span<const Solid> solids, const Tagger& tag_of) {
    if (frame + 1 != std::exchange(last_frame_, frame)) last_faces_.clear();
    Map<std::size_t, Pieces> before = std::exchange(last_faces_, {});
    std::vector<std::pair<std::size_t, Pieces>> shown;
    std::vector<std::vector<FaceId>> changed(solids.size());
    std::vector<Mesh> meshes;
    for (std::size_t i = 0; i < solids.size(); ++i) {
        for (const FaceId face : solids[i].faces()) {
            if (auto kept = before.extract(fingerprint(solids[i], face))) {
                shown.emplace_back(kept.key(), std::move(kept.mapped()));
            } else {
                changed[i].push_back(face);
            }
        }
        meshes.push_back(mesh_of(solids[i], changed[i], chord_));
    }
    for (std::size_t i = 0; i < solids.size(); ++i) {
        SideArray<FaceId, Pieces> pieces = pieces_of(solids[i], meshes[i], changed[i], frame, tag_of);
        for (const FaceId face : changed[i])
            shown.emplace_back(fingerprint(solids[i], face), std::move(pieces[face]));
    }
    for (auto& [print, pieces] : shown) {
        for (const std::size_t piece : pieces) pieces_[piece].first_frame = frame;
        last_faces_.emplace(print, std::move(pieces));
    }
}

std::string Film::bytes() const {
    std::string bytes;
    for (std::size_t i = 0; i < std::tuple_size_v<Corner>; ++i)
        append_column(bytes, corners_, [&](const Corner& corner) { return corner[i]; });
    for (std::size_t i = 0; i < std::tuple_size_v<Corners>; ++i)
        append_column(bytes, pieces_, [&](const Piece& piece) { return piece.corners[i]; });
    append_column(bytes, pieces_, [](const Piece& piece) { return piece.first_frame; });
    append_column(bytes, pieces_, [](const Piece& piece) { return piece.last_frame; });
    return bytes;
}

}  // namespace unmill::cli
