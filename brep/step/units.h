#pragma once

#include <optional>

#include "brep/step/syntax/records.h"

namespace unmill::step {

/// What the numbers of one representation are multiplied by, to give millimetres and radians.
struct Units {
    double length = 1, angle = 1;

    bool operator==(const Units&) const = default;
};

/// The units that a representation context assigns; nothing where it assigns no unit of length.
std::optional<Units> units_of(const Records& records, const Record& context);

}  // namespace unmill::step
