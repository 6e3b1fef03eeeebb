#pragma once

#include "views/comparison/diff.h"
#include "views/comparison/skin.h"

namespace unmill::comparison {

/// Only features of one family can be partners.
enum class Family : std::uint8_t { blank, base, cut, protrusion };

/// A feature in the one form that is compared, whether it was recognised or is a model's.
struct Item : Appearance {
    Family family = Family::cut;
    Values details;  ///< Further sizes, which are worth naming only if no parameter differs.
    bool in_design = false, in_manufacturing = false;
    /// Its parameters are given and not measured from its faces, so they count even where those are the same.
    bool is_declared = false;
    Box box;  ///< Round its faces.

    bool is_root() const { return family == Family::blank || family == Family::base; }
};

using Items = std::vector<Item>;

/// All that one solid is read as.
struct Inventory {
    Recognition recognition;
    /// The blank, the base, the recognition's features from `first_feature` on, and the bosses and ribs.
    Items items;

    static constexpr std::size_t first_feature = 2;
};

/// The sizes of the blank and the base are named after `axes`.
Inventory inventory_of(const Skin& skin, const Frame& axes);

/// The same reading, of another solid with the same shape.
Inventory carried_over(Inventory inventory, const Fits& fits);

/// Gives each item the id of the model's feature that makes most of it.
void name_after_model(Items& items, const Skin& skin, const Version& version);

/// A model's own features. `motion` is what has been done to its solid to give `skin`.
Items model_items_of(const Skin& skin, const Version& version, const Transform& motion);

/// The exact box of some faces, in the coordinates of `frame`.
Box box_of(const Skin& skin, const Faces& faces, const Frame& frame);

}  // namespace unmill::comparison
