#pragma once

#include <doctest/doctest.h>

#include <string>

#include "views/view.h"

namespace unmill {

/// A solid with its features as the test states them, so that these tests do not rest on recognition.
struct KnownPart {
    Solid solid;
    Recognition recognition;

    /// The planes on the solid's box are the stock's faces.
    explicit KnownPart(Solid shape);

    /// Adds a feature of the faces in the box that are not the stock's or an earlier feature's.
    KnownPart& with(FeatureType type, const Vec3& low, const Vec3& high,
                    std::vector<Vec3> access = {-Vec3::UnitZ()});

    std::vector<View> views() const { return views_of(solid, recognition); }
};

KnownPart pocket_with_hole();
KnownPart two_ribs();

/// Such as "base(pocket(hole) +boss)"; a plus marks an additive region below the root.
doctest::String tree_of(const View& view, std::size_t index = 0);

}  // namespace unmill
