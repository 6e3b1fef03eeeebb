#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

/// One distinct solid of a file, in millimetres and in its own coordinates.
struct Body {
    Solid solid;
    std::string name;  ///< In UTF-8: that of its product, or else its own.
    EntityNumber entity = 0;
    std::vector<Transform> placements;  ///< One for each time that the file's assemblies place it.
};

struct StepFile {
    std::vector<Body> bodies;        ///< Never empty.
    std::vector<std::string> notes;  ///< What was mended or left out, such as loose surfaces beside a solid.
};

struct ReadOptions {
    /// Off, each face and edge stays as the file has it, seams included; `normalise` can follow later.
    bool normalise = true;
};

/// Reads AP203, AP214 or AP242, plain or gzipped. The solids have sound topology, with edges that lie on
/// their faces within the tolerance. Throws Refusal, with the line or entity at fault and the cause.
StepFile read_step(const std::filesystem::path& path, const ReadOptions& options = {});
StepFile parse_step(std::string_view bytes, const ReadOptions& options = {});

}  // namespace unmill
