#pragma once

#include <functional>
#include <optional>
#include <string>

#include "brep/cells/boolean.h"
#include "brep/measure/mass.h"

namespace unmill::bench {

/// Reads a STEP file into OpenCASCADE's shapes, with its default settings. False where that gives none.
bool read_with_opencascade(const std::string& path);

/// Reads two STEP texts, and returns the work of their Boolean; none where they give no shapes.
std::function<void()> boolean_with_opencascade(BooleanKind kind, const std::string& first,
                                               const std::string& second);

struct Defeaturing {
    double milliseconds = 0;
    std::optional<Mass> mass;  ///< None where it gave up.
};

/// Removes the faces that hold `points` from a STEP text's solid. Only the removal is timed. None where the
/// text or a face is not found.
std::optional<Defeaturing> defeature_with_opencascade(const std::string& text,
                                                      const std::vector<Vec3>& points);

}  // namespace unmill::bench
