#pragma once

#include "recognition/part/part.h"
#include "recognition/part/polygon.h"

namespace unmill {

/// A convex section in the x and y of a frame, swept along its z.
struct Prism {
    Frame frame;
    Polygon section;
    Interval height;
};

/// Whether the prism holds no material. It may lie against faces, but must not be wholly inside the part.
bool is_clear(const Part& part, const Prism& prism);

/// The prism drawn out past the stock, in a direction along its axis or across it.
Prism drawn_out(const Part& part, const Prism& prism, const Vec3& direction);

/// A rectangle, in the x and y of `frame`, that holds the stock with room to spare.
Box2 beyond_stock(const Part& part, const Frame& frame);

/// Whether nothing stands between two faces' samples.
bool see_each_other(const Part& part, FaceId first, FaceId second);

/// The share of the face, from 0 to 1 by a few samples, that can be seen from far along `outwards`.
double visible_share(const Part& part, FaceId face, const Vec3& outwards);
bool all_visible(const Part& part, std::span<const FaceId> faces, const Vec3& outwards);

/// The directions of a tool that sees all the faces: the opposites of those `outwards` that pass.
std::vector<Vec3> access_along(const Part& part, std::span<const FaceId> faces,
                               std::span<const Vec3> outwards);

/// An axis of the part that is not along `direction`.
Vec3 axis_across(const Part& part, const Vec3& direction);

/// The six directions of the part's axes, those nearest to `first` first.
std::array<Vec3, 6> stock_directions(const Part& part, const Vec3& first);

}  // namespace unmill
