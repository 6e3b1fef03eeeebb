#pragma once

#include <span>
#include <string_view>

namespace unmill::cli {

struct Asset {
    std::string_view name, text;
};

/// The files below cli/html/page/, by their paths there, then `three` and `three-notice`. There are none in a
/// build without three.js. embed.cmake writes the source.
std::span<const Asset> page_assets();

}  // namespace unmill::cli
