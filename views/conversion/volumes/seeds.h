#pragma once

#include "views/conversion/convert.h"
#include "views/conversion/volumes/fit.h"

namespace unmill::conversion {

/// Faces that a view reads as one feature.
struct Seed {
    std::string id;  ///< As the view has it, such as "hole-3".
    FeatureType type = FeatureType::freeform;
    Faces faces;
    Faces shared = {};  ///< Flat faces that other features have too, which do not tell how far it goes.
    Frame frame;        ///< The feature's, in the source's coordinates.
    Parameters parameters = {};
    bool is_plain = true;  ///< It is worth a feature of its own, where the base's profile could hold it.

    bool is_blend() const { return type == FeatureType::fillet || type == FeatureType::chamfer; }
};

/// Blends first, and each feature before those that it stands on. The blends of a pocket or a boss that its
/// own sweep cannot make are seeds of their own. `solid` is the one that `recognition` is of.
std::vector<Seed> seeds_of(const Source& source, const Solid& solid, const Recognition& recognition,
                           Reading reading);

/// A recognised feature's size of that name, if it has one.
std::optional<double> size_named(const Parameters& parameters, std::string_view name);
/// Whether two sizes are one, as exactly as recognition measures.
inline bool same_size(double a, double b) { return std::abs(a - b) <= 1e-3 * (1 + std::abs(a) / 10); }

/// A volume of a part, with what it was found from.
struct Piece {
    Volume volume;
    std::optional<std::size_t> seed = {};
    std::optional<Sketch> sketch = {};
};

/// The volumes that make all of a seed's faces, or for a blend those of any of them. `may_add` allows
/// material.
std::vector<Piece> grow(Witnesses& witnesses, const Seed& seed, bool may_add);

/// A cut, carried on towards the stock's sides as far as that clears more air.
std::optional<Piece> stretched(Witnesses& witnesses, const Piece& piece);

}  // namespace unmill::conversion
