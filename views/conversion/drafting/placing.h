#pragma once

#include "views/conversion/drafting/entry.h"

namespace unmill::conversion {

/// Attaches each entry to the faces that it stands on, and places it from the base's faces. What that leaves
/// open is a stored pose. The base is the first entry, and `pose` is that of the source in the model.
void relate(const Source& source, const Frame& pose, std::vector<Entry>& entries);

void store_pose(const Frame& pose, Entry& entry);

/// Keeps only the first member of each pattern whose members are alike and have nothing on them.
void repeat(const Source& source, const Frame& pose, const Recognition& recognition,
            std::vector<Entry>& entries);

}  // namespace unmill::conversion
