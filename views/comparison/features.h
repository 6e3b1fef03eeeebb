#pragma once

#include "views/comparison/assignment.h"
#include "views/comparison/inventory.h"

namespace unmill::comparison {

/// Two solids in one pose.
struct Scene {
    const Skin &before, &after;
    const Overlay& overlay;
    double gap;
};

/// Which features of the two versions are the same ones.
std::vector<Couple> couples_of(const Scene& scene, const Items& before, const Items& after);

/// What has become of a feature; one of the two may be null. The id is left empty.
FeatureChange change_of(const Scene& scene, const Item* before, const Item* after);

/// The type and the parameters in which two features differ.
std::vector<ValueChange> differences(const Item& before, const Item& after, double gap);

}  // namespace unmill::comparison
