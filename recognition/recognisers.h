#pragma once

#include "recognition/part/grouping.h"

namespace unmill {

using Features = std::vector<Feature>;

// Each recogniser reads the faces that are not `taken` by the stock or by those before it.

/// Lettering and logos, raised or sunk.
Features find_markings(const Part& part, const FaceMarks& taken);
/// Helical threads.
Features find_threads(const Part& part, const FaceMarks& taken);
/// Holes, grooves and turned diameters: all that goes round an axis.
Features find_revolved(const Part& part, const FaceMarks& taken);
/// Pockets, slots, steps and contours: all that is a section swept along a line.
Features find_swept(const Part& part, const FaceMarks& taken);
Features find_fillets(const Part& part, const FaceMarks& taken);
Features find_chamfers(const Part& part, const FaceMarks& taken);
/// Planes that stand alone, and walls that stand alone.
Features find_faces(const Part& part, const FaceMarks& taken);
Features find_freeform(const Part& part, const FaceMarks& taken);

}  // namespace unmill
