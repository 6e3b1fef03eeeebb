#pragma once

#include "views/conversion/drafting/entry.h"

namespace unmill::conversion {

/// What stands before the features.
struct Heading {
    std::string comment;
    double tolerance = Tolerance::finest;
    std::string shortfall = {};
};

std::string model_text(const Heading& heading, const std::vector<Entry>& entries);

/// A library with one class, whose members are the entries and whose parameters are their sizes.
std::string library_text(const Heading& heading, const std::vector<Entry>& entries, const std::string& name);

}  // namespace unmill::conversion
