#pragma once

#include "brep/sewing/patch_set.h"

namespace unmill {

/// What one pass over a few points of each strand tells about a patch set.
struct Survey {
    /// Of the fan of triangles from `hub` to those points. The fans of a shell close, as its faces do.
    struct Estimate {
        Vec3 hub =
            Vec3::Zero();  ///< Taken from one point of the patch set, so that volumes keep their digits.
        Vec3 area = Vec3::Zero();
        Box box;
        bool normal_in_doubt = false;
    };

    Tolerance tolerance;
    SideArray<PatchId, Estimate> patches;
};

/// Throws Refusal where a strand is farther from its points or its surfaces than any tolerance allows.
Survey survey_of(const PatchSet& work);

}  // namespace unmill
