#pragma once

#include "views/conversion/drafting/entry.h"

namespace unmill::conversion {

/// A chamfer or fillet that names its edges, and may take the place of the entries that sweep it.
struct EdgeBlend {
    std::string id, class_name;
    std::vector<std::pair<std::string, double>> parameters;
    std::vector<std::array<std::string, 2>> edges;  ///< Feature faces, such as `base.top`.
    std::set<std::string> replaces;
};

/// The feature faces that each face of the source lies on.
using FaceNames = SideArray<FaceId, std::vector<std::string>>;
std::vector<EdgeBlend> blends_of(const Source& source, const std::vector<Entry>& entries,
                                 const FaceNames& names);

/// The entries, with these blends in the place of their sweeps.
std::vector<Entry> with_blends(std::vector<Entry> entries, const std::vector<EdgeBlend>& blends);

}  // namespace unmill::conversion
