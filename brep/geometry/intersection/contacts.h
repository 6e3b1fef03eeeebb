#pragma once

#include <boost/container/small_vector.hpp>

#include "brep/geometry/surface.h"

namespace unmill {

/// A place where a curve crosses or touches a surface.
struct CurveContact {
    double t = 0;
    bool touches = false;  ///< The curve comes within the gap and turns back.
    bool vague = false;    ///< The two stay so close that the place along the curve is ill defined.
};

using CurveContacts = boost::container::small_vector<CurveContact, 4>;

/// In order along the curve, for an analytic surface. Tangency is decided by distance: two crossings between
/// which the curve stays within `gap` are one touch. An end of the range that merely lies on the surface is
/// no contact, and a curve that lies in the surface has none.
CurveContacts contacts_of(const Curve& curve, Interval range, const Surface& surface, double gap);

/// Whether the curve stays within `gap` of an analytic surface over `range`.
bool lies_in(const Curve& curve, Interval range, const Surface& surface, double gap);

}  // namespace unmill
