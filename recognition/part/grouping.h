#pragma once

#include <boost/container/flat_set.hpp>

#include "recognition/part/part.h"

namespace unmill {

/// A few faces.
using FaceSet = boost::container::flat_set<FaceId>;

inline bool has(std::span<const FaceId> faces, FaceId face) {
    return std::ranges::find(faces, face) != faces.end();
}

template <class Item>
void append(std::vector<Item>& to, std::vector<Item> more) {
    to.insert(to.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

/// The groups that `joins(face, link)` connects among `faces`, in the order of their first faces.
/// Each group is sorted by rank.
template <class Joins>
std::vector<Faces> connected_groups(const Part& part, std::span<const FaceId> faces, Joins joins) {
    const FaceSet members(faces.begin(), faces.end());
    std::vector<std::uint8_t> reached(members.size());
    const auto reach = [&](FaceId face) {
        return std::exchange(reached[members.index_of(members.find(face))], 1) == 0;
    };
    std::vector<Faces> groups;
    for (const FaceId seed : faces) {
        if (!reach(seed)) continue;
        Faces group{seed};
        for (std::size_t i = 0; i < group.size(); ++i) {
            const FaceId face = group[i];
            for (const Link& link : part.links(face))
                if (members.contains(link.face) && joins(face, link) && reach(link.face))
                    group.push_back(link.face);
        }
        part.sort(group);
        groups.push_back(std::move(group));
    }
    return groups;
}

/// Whether one cutter must have made both sides of an edge: where two cutters meet, the edge is convex.
inline bool is_inner_corner(const Part& part, FaceId face, const Link& link) {
    if (link.convexity != EdgeConvexity::smooth) return link.convexity == EdgeConvexity::concave;
    if (part.bend(face) != Bend::convex && part.bend(link.face) != Bend::convex) return true;
    // A fillet in an inner corner stands for that corner, also at the foot of a round boss.
    return (part.is_inner_break(face) || part.is_inner_break(link.face)) && !part.direction_of(link);
}

/// How many different sheets the faces lie on.
inline std::size_t count_sheets(const Part& part, std::span<const FaceId> faces) {
    std::vector<std::uint32_t> sheets;
    sheets.reserve(faces.size());
    for (const FaceId face : faces) sheets.push_back(part.sheet(face));
    std::ranges::sort(sheets);
    return static_cast<std::size_t>(std::unique(sheets.begin(), sheets.end()) - sheets.begin());
}

}  // namespace unmill
