#pragma once

#include <cstdint>
#include <string_view>

namespace unmill {

enum class OperationKind : std::uint8_t {
    face,
    turn,
    groove,
    drill,
    bore,
    counterbore,
    countersink,
    mill,
    contour,
    chamfer,
    thread,
    engrave,
    residual,  ///< Material that no feature accounts for, or that the machine cannot reach.
};

std::string_view name_of(OperationKind kind);

}  // namespace unmill
