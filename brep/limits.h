#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace unmill {

/// A bound on input, well above real use, so that a small file cannot ask for endless memory or time.
struct Limit {
    std::string_view name;
    std::size_t most;

    /// Throws Refusal of the kind `too_large`. `place` may be empty, and `found` is left out where counting
    /// stopped at the limit.
    [[noreturn]] void refuse(std::string_view place, std::optional<double> found = {}) const;
};

// docs/limits.md lists these.
namespace limits {

inline constexpr Limit step_bytes{"the bytes of a STEP file", 4'000'000'000};  // Records keep 32-bit offsets.
inline constexpr Limit unpacked_bytes{"the bytes that gzip data unpack to", 1'000'000'000};
inline constexpr Limit entities{"the entities of a file", 20'000'000};
inline constexpr Limit definition_depth{"the depth of entities that are defined by one another", 12};
inline constexpr Limit spline_degree{"the degree of a spline", 31};
inline constexpr Limit control_points{"the control points of a spline", 1'000'000};
inline constexpr Limit reuse{"the edge uses and control points beyond one for each byte of the file",
                             5'000'000};
inline constexpr Limit length{"a coordinate or size in millimetres", 100'000'000'000};
inline constexpr Limit placements{"the instances of an assembly", 2'000'000};

inline constexpr Limit text_bytes{"the bytes of a model, library or tool list", 64'000'000};
inline constexpr Limit toml_values{"the values of a TOML file", 1'000'000};
inline constexpr Limit toml_depth{"the nesting of TOML brackets, and of dotted keys", 32};
inline constexpr Limit key_bytes{"the bytes of a TOML key", 250};
inline constexpr Limit expression_bytes{"the bytes of an expression", 2000};
inline constexpr Limit import_depth{"the depth of libraries that import one another", 32};
inline constexpr Limit inheritance_depth{"the depth of classes that inherit from one another", 64};
inline constexpr Limit compound_depth{"the depth of compounds in compounds", 16};
inline constexpr Limit dependency_depth{"the depth of features and parameters that depend on one another",
                                        2000};
inline constexpr Limit operand_depth{"the depth of unions, differences and intersections", 64};
inline constexpr Limit operands{"the operands of one feature at all levels", 10'000};
/// The fuzzer lowers this one, so that only a fault makes an input slow.
inline constinit Limit instances{"the members and instances of one feature", 10'000};
inline constexpr Limit model_items{"the features, constraints and parameters of a model", 50'000};
inline constexpr Limit tools{"the tools of a set", 10'000};

}  // namespace limits
}  // namespace unmill
