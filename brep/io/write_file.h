#pragma once

#include <filesystem>
#include <string_view>

namespace unmill {

/// The file appears whole or not at all: the bytes go to a new file in its folder, which then takes its name.
/// A link is followed, and only a regular file that may be written is replaced; its permissions are kept.
/// Throws Refusal, with the cause.
void write_file(const std::filesystem::path& path, std::string_view bytes);

}  // namespace unmill
