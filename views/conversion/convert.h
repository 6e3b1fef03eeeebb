#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "views/design/model.h"

// From a plain solid to a feature model, and edits in the terms of either view.

namespace unmill::conversion {

enum class Reading : std::uint8_t { design, manufacturing };

std::string_view name_of(Reading reading);

struct Options {
    Reading reading = Reading::design;
    bool allows_partial = false;
    bool finds_patterns = true;  ///< In the design view.
    std::string as_class = {};   ///< Makes the text a library with one class of this name.
    std::string title = {};      ///< For the comment at the top.
};

struct ModelFeature {
    std::string id, class_name, type;
    std::string recognised_as;  ///< Its id in the view, such as `hole-3`, if it has one.
    bool is_additive = false;
    /// Its sizes, but for any that its view measures otherwise under the same name.
    std::vector<std::pair<std::string, double>> parameters;
    std::vector<std::uint64_t> faces;  ///< The file's numbers of those that it makes.
    std::size_t count = 1;             ///< With its instances.
};

struct Conversion {
    std::string text;  ///< TOML.
    std::vector<ModelFeature> features;
    bool is_partial = false;
    std::vector<std::uint64_t> unexpressed = {};  ///< The faces that a partial model lacks.
};

/// The model has been built from its text and found to give the solid again, in its place. Throws Refusal
/// where it does not, naming the faces that it lacks, unless a partial one is allowed.
Conversion convert(const Solid& solid, const Options& options = {});

}  // namespace unmill::conversion
