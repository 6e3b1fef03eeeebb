#pragma once

#include <array>
#include <boost/container_hash/hash.hpp>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "brep/mesh/mesh.h"

namespace unmill::cli {

/// Solids as the page's viewer draws them, over a run of frames. A face that is the same as in the frame
/// before is not meshed again, and a triangle that lasts through several frames is stored once.
class Film {
public:
    /// The number by which the page knows a face, to colour it and to pick it.
    using Tagger = std::function<std::int32_t(const Solid&, FaceId)>;
    static constexpr std::int32_t no_tag = -1;

    /// `box` holds all that will be filmed.
    explicit Film(const Box& box);

    /// Frames come in descending order. Throws Refusal, and leaves the frame empty, where a face cannot be
    /// meshed.
    void add_frame(std::int32_t frame, std::span<const Solid> solids, const Tagger& tag_of);

    /// As page/viewer/film.js reads it. Points lie on a fine grid about the middle of the box, so films that
    /// are shown together need the same box.
    std::string bytes() const;

private:
    using Corner = std::array<std::int32_t, 7>;   ///< A point, a normal and a tag.
    using Corners = std::array<std::int32_t, 3>;  ///< Of a triangle. A line has its second corner twice.
    struct Piece {
        Corners corners;
        std::int32_t first_frame, last_frame;
    };
    using Pieces = std::vector<std::size_t>;
    template <class Key, class Value>
    using Map = std::unordered_map<Key, Value, boost::hash<Key>>;

    std::array<std::int32_t, 3> on_grid(const Vec3& point) const;
    std::size_t fingerprint(const Solid& solid, FaceId face) const;
    std::int32_t corner_at(const Vec3& point, const Eigen::Vector3f& normal, std::int32_t tag);
    std::size_t piece_with(const Corners& corners, std::int32_t frame);
    SideArray<FaceId, Pieces> pieces_of(const Solid& solid, const Mesh& mesh,
                                        const std::vector<FaceId>& faces, std::int32_t frame,
                                        const Tagger& tag_of);

    Vec3 origin_;
    double step_, chord_;
    std::vector<Corner> corners_;
    std::vector<Piece> pieces_;
    Map<Corner, std::int32_t> corner_places_;
    Map<Corners, std::size_t> latest_pieces_;
    Map<std::size_t, Pieces> last_faces_;  ///< By fingerprint, those of `last_frame_`.
    std::int32_t last_frame_ = 0;
};

}  // namespace unmill::cli
