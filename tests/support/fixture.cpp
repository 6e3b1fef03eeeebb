#include "tests/support/fixture.h"

namespace unmill {

std::filesystem::path fixture_path(std::string_view name) {
    const std::filesystem::path root = UNMILL_SOURCE_DIR;
    const std::string file = std::string(name) + ".step";
    const std::filesystem::path example = root / "examples" / file,
                                fixture = root / "tests/fixtures/step" / file;
    return exists(example) && !exists(fixture) ? example : fixture;
}

}  // namespace unmill
