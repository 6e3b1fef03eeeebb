#pragma once

#include "recognition/part/grouping.h"

namespace unmill {

using Features = std::vector<Feature>;

/// Reads what it can of the faces that the stock and earlier recognisers have `left`, which are in order of
/// rank.
using Recogniser = Features (*)(const Part& part, const Faces& left);

/// Lettering and logos, raised or sunk.
Features find_markings(const Part& part, const Faces& left);
/// Helical threads.
Features find_threads(const Part& part, const Faces& left);
/// Holes, grooves and turned diameters: all that goes round an axis.
Features find_revolved(const Part& part, const Faces& left);
/// Pockets, slots, steps and contours: all that is a section swept along a line.
Features find_swept(const Part& part, const Faces& left);
Features find_fillets(const Part& part, const Faces& left);
Features find_chamfers(const Part& part, const Faces& left);
/// Planes that stand alone, and walls that stand alone.
Features find_faces(const Part& part, const Faces& left);
Features find_freeform(const Part& part, const Faces& left);

/// Takes the features' faces out of `faces`.
inline void take_out(const Features& features, Faces& faces) {
    Faces all;
    for (const Feature& feature : features) append(all, feature.faces);
    const FaceSet taken(all.begin(), all.end());
    std::erase_if(faces, [&](FaceId face) { return taken.contains(face); });
}

/// Runs the recognisers in turn, and leaves in `left` what none of them explains.
inline Features find_all(const Part& part, Faces& left, std::initializer_list<Recogniser> recognisers) {
    Features features;
    for (const Recogniser recogniser : recognisers) {
        if (left.empty()) break;
        Features found = recogniser(part, left);
        take_out(found, left);
        append(features, std::move(found));
    }
    return features;
}

}  // namespace unmill
