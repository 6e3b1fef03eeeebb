#include "brep/io/write_file.h"

#include <doctest/doctest.h>
#include <unistd.h>

#include <fstream>

#include "brep/refusal.h"

namespace unmill {
namespace {

namespace fs = std::filesystem;

std::string contents_of(const fs::path& path) {
    std::ifstream file(path);
    return {std::istreambuf_iterator<char>(file), {}};
}

TEST_CASE("a file is written whole or not at all") {
    const fs::path folder = fs::temp_directory_path() / ("unmill-write-" + std::to_string(getpid()));
    fs::create_directories(folder / "taken");
    write_file(folder / "part", "a long first text");
    fs::permissions(folder / "part", fs::perms::owner_all);
    fs::create_symlink("part", folder / "link");
    write_file(folder / "link", "second");
    CHECK(contents_of(folder / "part") == "second");
    CHECK(fs::status(folder / "part").permissions() == fs::perms::owner_all);

    CHECK_THROWS_AS(write_file(folder / "taken", "text"), Refusal);
    CHECK_THROWS_WITH_AS(write_file(folder / "missing/part", "text"), doctest::Contains("No such file"),
                         Refusal);
    CHECK(std::distance(fs::directory_iterator(folder), {}) == 3);
    fs::remove_all(folder);
}

}  // namespace
}  // namespace unmill
