#pragma once

#include "views/comparison/diff.h"
#include "views/comparison/skin.h"

namespace unmill::comparison {

/// One solid of a version.
struct Entrant {
    const Version& version;
    const Skin& skin;
    Subject subject;
};

/// The length below which two solids do not differ.
double gap_between(const Skin& before, const Skin& after, const DiffOptions& options);

/// All but the `count` and the `motion` of the result. `motion` takes the earlier solid onto the later.
SolidChanges changes_between(const Entrant& before, const Entrant& after, const Transform& motion,
                             const DiffOptions& options);

}  // namespace unmill::comparison
