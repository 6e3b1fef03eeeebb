#pragma once

#include "recognition/part/part.h"

namespace unmill {

/// The part's own axes are those that most of its area lines up with. The stock is the box along them, or a
/// bar where the outside is turned and the bar is the smaller. Uses neither `part.stock()` nor the ranks.
Stock stock_of(const Part& part);

bool lies_on(const Part& part, FaceId face, const Stock& stock);

/// Of the two directions of an axis, the one that goes with the part's z, or else its y, or else its x.
Vec3 pointing_with_stock(const Part& part, const Vec3& direction);

/// The range of `direction . point` over the stock's box.
Interval extent_of(const Stock& stock, const Vec3& direction);

}  // namespace unmill
