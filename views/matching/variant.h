#pragma once

#include "views/matching/fit.h"

namespace unmill::matching {

/// The specimens of a species that have one signature, as a hole with a flat bottom or one with a drill
/// point, or a circle of six bolts.
struct Variant {
    struct Side {
        enum class Need : std::uint8_t { on, optional, off };

        Need need = Need::optional;  ///< Whether a face of the part must lie on it.
        bool may_close = false;      ///< It may be a lid, where the feature's faces end.
        bool is_exposed = true;      ///< No other piece of the base covers it.
        Vec3 centre = Vec3::Zero();
        std::vector<std::pair<std::size_t, Bend>> neighbours = {};
    };

    Specimen base;
    std::vector<std::size_t> free;  ///< The parameters that can change a little.
    Hull hull;
    /// The hull holds only specimens, so no sizes need be found by iteration.
    bool is_linear = true;
    std::vector<std::vector<Form>> samples = {};  ///< The forms of the specimens that span the hull.
    std::vector<Side> sides = {};
};

struct Variants {
    std::vector<Variant> list;  ///< Those with most sides first.
    std::string gap;            ///< Why some, or all, are missing.
};

/// Those that the part has enough faces for. They are found by trying sizes, since a shape is only known by
/// evaluating it.
Variants variants_of(const Species& species, const Terrain& part);

/// The specimen at these values, if it is of this variant.
std::optional<Specimen> grow_like(const Species& species, const Specimen& model,
                                  const std::vector<double>& values);

/// The hull that touches the variant at a specimen.
Hull tangent_at(const Species& species, const Variant& variant, const Specimen& specimen);

}  // namespace unmill::matching
