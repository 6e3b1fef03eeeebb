#pragma once

#include <doctest/doctest.h>

#include "brep/topology/validate.h"

namespace unmill {

/// One flaw a line, so that a failed check shows them.
inline std::string text_of(const Flaws& flaws) {
    std::string text;
    for (const std::string& flaw : flaws) text += flaw + '\n';
    return text;
}

inline void check_valid(const Solid& solid) {
    const std::string flaws = text_of(flaws_of(solid));
    CHECK_MESSAGE(flaws.empty(), doctest::String(flaws.c_str()));
}

}  // namespace unmill
