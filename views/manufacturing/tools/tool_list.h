#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What a shop has, and what it finds hard. docs/tools.md describes the file.

namespace unmill {

enum class ToolType : std::uint8_t {
    drill,
    flat_drill,
    counterbore,
    countersink,
    face_mill,
    end_mill,
    bull_mill,
    ball_mill,
    chamfer_mill,
    slot_cutter,
    dovetail_cutter,
    thread_mill,
    engraver,
    turning_tool,
    grooving_tool,
    boring_bar,
    threading_tool,
};

/// Sizes are millimetres and degrees. Those that do not apply to its type are empty.
struct Tool {
    std::string name;
    ToolType type = ToolType::end_mill;
    std::optional<double> diameter;  ///< For a boring bar, that of the smallest bore that it enters.
    std::optional<double> width, corner_radius;
    std::optional<double> angle;  ///< The included one.
    std::optional<double> reach;  ///< How deep it cuts. Empty where nothing limits that.
    double rate = 0;              ///< Cubic centimetres a minute.
};

/// Beyond these, a plan warns.
struct ShopLimits {
    double corner_radius = 0;  ///< The least, in millimetres.
    double hole_depth = 0;     ///< The most, in diameters of the hole.
    double pocket_depth = 0;   ///< The most, in diameters of the cutter.
    double wall = 0;           ///< The least thickness, in millimetres.
    double undercut = 0;       ///< The most overhang, in millimetres.
};

struct ToolList {
    std::vector<Tool> tools;
    ShopLimits limits;
};

const ToolList& standard_tools();
/// The same as TOML with comments, for a user to start from.
std::string_view standard_tools_text();

/// The standard list fills in the limits and rates that are left out, and the tools if none is given. These
/// throw Refusal with the file, the line and the cause.
ToolList read_tools(const std::filesystem::path& path);
ToolList parse_tools(std::string_view toml, const std::string& source = "tools");

std::string_view name_of(ToolType type);
/// Such as "end mill".
std::string words_for(ToolType type);

}  // namespace unmill
