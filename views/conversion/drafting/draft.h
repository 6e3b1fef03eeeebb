#pragma once

#include "views/conversion/volumes/decompose.h"

namespace unmill::conversion {

struct Brief {
    const Source& source;
    const Solid& solid;  ///< In the file's coordinates, with the source's face ids.
    const Recognition& recognition;
    const std::vector<Seed>& seeds;
    const Options& options;
    bool is_partial = false;
};

struct Draft {
    Conversion conversion;
    double cost = 0;        ///< Of reading it: features, and corners of profiles.
    bool is_plain = false;  ///< Its view has a name for each feature, and each blend names its edges.
    bool is_joined_alike = false;
};

/// Writes the pieces as a model, builds that from its text, and compares it with the solid. Throws Refusal
/// where they differ, unless the brief is for a partial model.
Draft draft_of(const Brief& brief, const std::vector<Piece>& pieces);

}  // namespace unmill::conversion
