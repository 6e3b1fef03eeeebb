#pragma once

#include <filesystem>
#include <string_view>

#include "brep/step/reader.h"

namespace unmill {

/// The path of tests/fixtures/step/NAME.step, or of examples/NAME.step where only that exists.
std::filesystem::path fixture_path(std::string_view name);

/// The first solid of a fixture.
inline Solid load_fixture(std::string_view name, const ReadOptions& options = {}) {
    return std::move(read_step(fixture_path(name), options).bodies.front().solid);
}

}  // namespace unmill
