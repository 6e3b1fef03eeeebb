#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "recognition/recognize.h"

namespace unmill::bench {

/// A solid as each stage receives it.
struct Specimen {
    Solid as_read, normalised;
    Recognition recognition;
};

/// The files that are timed. An iteration of any stage goes through all of them.
struct Sample {
    std::vector<std::string> paths;
    std::vector<Specimen> specimens;
    std::int64_t bytes = 0;
};

/// The stage to which the others are compared, where OpenCASCADE is installed.
inline constexpr const char* peer_stage = "opencascade_read";

/// Runs every stage once on the file, and adds it. Throws, leaving the sample as it was, where one fails.
void add_file(Sample& sample, const std::string& path);

/// `sample` must outlive the run.
void register_stages(const Sample& sample);

}  // namespace unmill::bench
