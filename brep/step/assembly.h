#pragma once

#include <optional>
#include <string>
#include <vector>

#include "brep/step/placements.h"

namespace unmill::step {

/// A solid, or the surface models of one product, with all that the file's structure says about it.
struct Shape {
    std::vector<const Record*> items;
    std::optional<Units> units;
    std::string name;
    std::vector<Transform> placements;
};

struct Shapes {
    std::vector<Shape> solids, surfaces;
    bool refer_to_other_files = false;  ///< Some product has no shape here, and the file names documents.
};

/// Follows representations, their relationships and mapped items. Shapes come in order of entity number.
Shapes find_shapes(const Records& records);

}  // namespace unmill::step
