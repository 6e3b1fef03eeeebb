#pragma once

#include "cli/output/changes/changes.h"

// What the command shares with the Python package.

namespace unmill::cli {

/// A version, and how to speak of it.
struct ComparedInput {
    comparison::Version version;
    std::string title;  ///< A page is made to be handed on, so this does not tell where the file was kept.
    std::vector<std::string> notes = {};
};

/// A STEP file or a feature model.
ComparedInput read_version(const std::filesystem::path& path);
ComparedInput version_of(const design::Model& model, const std::filesystem::path& path);

Comparison compare(const ComparedInput& before, const ComparedInput& after,
                   const comparison::DiffOptions& options);

}  // namespace unmill::cli
