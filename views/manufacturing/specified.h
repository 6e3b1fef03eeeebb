#pragma once

#include "views/manufacturing/plan.h"

// A plan is made from the solid alone. A feature model's own features are tied to it by their faces' numbers.

namespace unmill {

/// Gives each operation the specifications of the features whose faces it finishes, and the plan the rest.
void carry_specifications(const Solid& part, const std::vector<design::Specification>& specifications,
                          Plan& plan);

enum class Match : std::uint8_t {
    loose,  ///< A feature of the model may be a part of a recognised one, as a counterbore is of a hole.
    exact,  ///< It must be all of some recognised features, and nothing else.
};

/// Replaces each id of a model's feature by those of the recognised features that it is, with its members and
/// instances. Other ids stay. Throws Refusal where there is no such match.
std::vector<std::string> recognised_ids(const std::vector<std::string>& ids, const Solid& part,
                                        const Recognition& recognition,
                                        const std::vector<design::Specification>& specifications,
                                        Match match);

}  // namespace unmill
