#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "views/view.h"

namespace unmill {

enum class OperationKind : std::uint8_t {
    face,
    turn,
    groove,
    drill,
    mill,
    contour,
    chamfer,
    thread,
    engrave,
    residual,  ///< Unexplained faces, and features that no tool reaches.
};

/// Cuts equal features, of one type, with one tool. Only the residual mixes them.
struct Operation {
    OperationKind kind = OperationKind::residual;
    std::vector<std::size_t> features;  ///< Indices into the recognition's features, as in a Pattern.
    int setup = 1;                      ///< Counted from 1.
    /// Along which the tool points, into the material. Empty for turning and for the residual.
    std::optional<Vec3> direction;
    bool undercut = false;
    /// The sum of the features' own volumes. Of the two operations on a hole, the earlier has the bore.
    double removed_volume = 0;
    bool far_end = false;  ///< It cuts holes along their `second_access`.
    /// For turning: along the axis, towards the end that stands out of the chuck.
    std::optional<Vec3> free_end;
};

/// Every feature is in one operation, but for a hole with steps at both ends, which is in two.
struct Plan {
    std::vector<Operation> operations;  ///< In machining order: turning first, and any residual last.
    int setups = 0;
};

/// Orders the features as the manufacturing view's tree allows, in the fewest setups that it can find.
Plan plan_of(const Solid& solid, const Recognition& recognition, const View& manufacturing);
/// The same, where the view is not at hand.
Plan plan_of(const Solid& solid, const Recognition& recognition);

std::string_view name_of(OperationKind kind);

}  // namespace unmill
