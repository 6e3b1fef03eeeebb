#pragma once

#include <span>
#include <string>
#include <vector>

#include "views/view.h"

namespace unmill {

/// What to cancel: all that any member names.
struct Selection {
    std::vector<FaceId> faces = {};     ///< Cancelled as one feature.
    std::vector<std::string> ids = {};  ///< Of features, the design view's bosses and ribs, or regions.

    /// Rules take what is smaller than their size. The first two take the blends and bevels inside other
    /// features too, such as the corners of a pocket and the chamfer of a hole.
    double fillets_under = 0;            ///< A radius.
    double chamfers_under = 0;           ///< The longer leg.
    double holes_under = 0;              ///< The smallest diameter.
    std::vector<std::string> kept = {};  ///< The ids of features that the rules leave alone.
};

/// Some faces to cancel, and what to call them.
struct Target {
    std::string name;                  ///< An id, or such as "a fillet of pocket-1".
    std::vector<FaceId> faces;         ///< In ascending order.
    std::optional<double> blend = {};  ///< The size of a fillet or chamfer.
    /// That the feature was cut from, if it may only be filled. It closes what the neighbours do not.
    std::optional<Stock> stock = {};
};

/// Recognises the solid only if ids or rules call for it. A face that a feature shares with one that stays is
/// left out. Throws Refusal for an id that names nothing.
std::vector<Target> targets_of(const Solid& solid, const Selection& selection);

/// A feature gives the faces that it shares with no other. A region, a boss or a rib gives all of its faces.
/// Throws Refusal where that is none, and for the root of a view.
Target target_named(const std::string& id, const Recognition& recognition, std::span<const View> views);

/// The faces that were made from any of these STEP faces, in ascending order.
std::vector<FaceId> faces_numbered(const Solid& solid, std::vector<EntityNumber> numbers);

}  // namespace unmill
