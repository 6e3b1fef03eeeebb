#pragma once

#include <string_view>
#include <vector>

#include "recognition/recognize.h"

namespace unmill {

/// The classes of two public data sets. MFInstSeg has those of MFCAD++.
enum class Taxonomy : std::uint8_t { mfcad, mfcad_plus_plus };

struct Instance {
    std::string_view name;  ///< As the data set's authors spell it, or "unknown" where it has no such class.
    std::vector<FaceId> faces;
};

struct Labels {
    SideArray<FaceId, std::string_view> faces;  ///< "stock", or the name of the face's instance.
    std::vector<Instance> instances;            ///< No face is in two.
};

/// Names recognised features as a data set would. It looks at no face but to read a feature's own shape.
Labels labels_of(const Solid& solid, const Recognition& recognition, Taxonomy taxonomy);

}  // namespace unmill
