#pragma once

#include <array>

#include "views/design/format/expression.h"

namespace unmill::design {

/// A geometric constraint between two entities, or a notifier on them.
struct Relation {
    /// The eight spatial relations lie between `attach`, which is one of them as its entities suit, and
    /// `watch`, which binds none.
    enum class Kind {
        attach,
        coincident,
        concentric,
        coaxial,
        tangent,
        coplanar,
        perpendicular,
        parallel,
        intersecting,
        watch,
    };
    /// Where a tangent subject is, as the target's shape sees it.
    enum class Side { outside, inside, around };

    Kind kind = Kind::attach;
    Reference subject, target;
    std::optional<Expression> measure = {};  ///< The angle of `intersecting`, and else a distance.
    std::string key = {};      ///< Its path in the item's entry. The pairs of a hyper relation share one.
    bool is_derived = false;   ///< Its measure is a variable that follows the entities.
    bool is_reversed = false;  ///< The subject starts out facing the other way.
    bool must_meet = false;    ///< For two axes that are `intersecting`.
    Side side = Side::outside;

    bool is_intrinsic() const { return subject.item == target.item; }
};

/// The strongest first.
inline constexpr std::array spatial_relations{Relation::Kind::coincident, Relation::Kind::concentric,
                                              Relation::Kind::coaxial,    Relation::Kind::tangent,
                                              Relation::Kind::coplanar,   Relation::Kind::perpendicular,
                                              Relation::Kind::parallel,   Relation::Kind::intersecting};

std::string_view name_of(Relation::Kind kind);
std::string_view name_of(Relation::Side side);
/// `angle` or `distance`.
std::string measure_key(Relation::Kind kind);

}  // namespace unmill::design
