#pragma once

#include "recognition/part/part.h"
#include "views/manufacturing/plan.h"

namespace unmill::planning {

/// The stock that a plan starts from.
struct Blank {
    PlanStock stock;
    /// The part's own box or bar, where the stock is a larger one that is first cut down to it.
    std::optional<Solid> squared;
    bool is_tight = false;  ///< The stock is the part's own box or bar.
    bool is_bar = false;    ///< It is a bar, or a solid given for a turned part.
    Axis spindle;           ///< About which a lathe would turn it, from its middle.
};

Solid solid_of(const Stock& stock);

/// Throws Refusal where the stock does not hold the part.
Blank blank_for(const Part& part, const StockChoice& choice);

/// Whether the faces of the part all lie on the surface of `stock`.
bool lie_on(const Part& part, std::span<const FaceId> faces, const SolidQuery& stock);

}  // namespace unmill::planning
