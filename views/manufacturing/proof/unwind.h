#pragma once

#include <functional>
#include <optional>

#include "recognition/feature.h"
#include "regions/cancel/lamina.h"

// The proof of a plan: its cuts are cancelled from the last to the first, until the stock is left.

namespace unmill {

/// What one tool does to one feature, or to a side of the stock.
struct Pass {
    std::vector<FaceId> faces;  ///< Of the finished part. Passes may share a face.
    /// Passes that cannot be cancelled one by one are tried together, if they are of one type.
    FeatureType type = FeatureType::face;
    /// The ways in which the tool may point, the planned one first. Empty where it is turned.
    std::vector<Vec3> directions;
    bool undercut = false;  ///< The tool cuts sideways, so it need not see all that it removes.
};

/// Some material that is taken away. Its tool can reach it in the shape that it leaves.
struct Removal {
    std::vector<std::size_t> passes;  ///< Nearly always one. A pass may also be in several removals.
    std::optional<Vec3> direction;    ///< None where it is turned.
    bool undercut = false;
    double volume = 0;
    Lamina lamina;
};

enum class Hindrance : std::uint8_t {
    shape,  ///< Until the earlier is cut, the later has no faces that bound what it removes.
    reach,  ///< The earlier clears the way for the later's tool.
};

/// Why a pass was moved before another.
struct Lesson {
    std::size_t earlier = 0, later = 0;
    Hindrance hindrance = Hindrance::shape;
};

struct Unwinding {
    std::vector<Removal> removals;  ///< In machining order, after any residual.
    std::vector<Lesson> lessons;
    std::vector<std::size_t> in_stock;  ///< The passes whose faces the stock already has.
    /// The material that no pass accounts for, which goes first, and the passes that are left to it.
    double residual_volume = 0;
    bool has_residual = false;
    std::vector<std::size_t> residual_passes;
    std::vector<std::string> residual_causes;  ///< Why each of those could not be cancelled.
    std::vector<FaceId> residual_faces;        ///< Of the shape that the residual leaves.
};

enum class Order : std::uint8_t {
    preferred,  ///< A pass that fails in its place is moved, or given another of its directions.
    hasty,      ///< The same, but it is first given walls of its own, if those keep it in its place.
    fixed,      ///< It is left to the residual, and a lesson says what it should have come before or after.
};

struct Groundwork;

/// `passes` are in machining order; faces in none of them, unless they lie on the stock, are residual. The
/// result is checked: the stock less the removals is the part. Throws Refusal
/// where that does not hold.
Unwinding unwind(Groundwork& groundwork, const std::vector<Pass>& passes, Order order = Order::preferred);

/// The residual's material, from the shape that it leaves. None where it cannot be built as a solid.
std::optional<Solid> residual_of(const Solid& first, const Solid& stock, const Unwinding& unwinding);

/// Calls `visit(count, shape)` with the shape that is left once the residual and the first `count` removals
/// are taken from the stock, for each count from all of them down to none.
void for_each_stage(const Solid& part, const Unwinding& unwinding,
                    const std::function<void(std::size_t, const Solid&)>& visit);

}  // namespace unmill
