#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace unmill::text {

/// The known name that `name` is most likely a slip for, if any is close.
std::optional<std::string> nearest_name(std::string_view name, std::span<const std::string> known);

/// `unknown key "dept"; did you mean "depth"?`, where `what` is "key". With none close, it lists the known.
std::string unknown_name(std::string_view what, std::string_view name, std::span<const std::string> known);

/// A finite number as people type it: `6.5`, `6,5`, `1e-3`, `1/4`, `1 1/2`. Throws Refusal with the cause,
/// also for `1,250`, whose comma may mark thousands.
double parse_number(std::string_view typed);

/// Millimetres, from a number and perhaps a unit: `mm`, `cm`, `m`, `um`, `in` or `"`, `ft`, `thou`.
double parse_length(std::string_view typed);

/// Degrees, from a number and perhaps a unit: `deg` or `°`, `rad`.
double parse_angle(std::string_view typed);

}  // namespace unmill::text
