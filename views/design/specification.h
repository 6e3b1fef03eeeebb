#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

// What a model says about a feature besides its shape. unmill carries it along, and does not act on it.

namespace unmill::design {

struct SizeTolerance {
    std::string parameter;  ///< Such as `diameter`, or `left.distance`.
    double nominal = 0;
    double lower = 0, upper = 0;  ///< How far the size may be from nominal. Both are zero for a fit.
    std::string fit = {};         ///< Such as `H7`.

    bool operator==(const SizeTolerance&) const = default;
};

struct Attribute {
    std::string name;
    std::variant<std::string, double, bool> value;  ///< A list is its text in TOML.
    std::string face = {};                          ///< Empty where it is about the whole feature.
    std::vector<std::uint64_t> faces = {};          ///< In a product: the numbers of what is left of `face`.

    bool operator==(const Attribute&) const = default;
};

struct Specification {
    std::string feature = {};
    std::vector<SizeTolerance> tolerances = {};
    std::vector<Attribute> attributes = {};
    std::vector<std::uint64_t> faces = {};  ///< In a product: the numbers of the feature's faces, ascending.

    bool empty() const { return tolerances.empty() && attributes.empty(); }
};

}  // namespace unmill::design
