#pragma once

#include "brep/refusal.h"
#include "brep/step/reader.h"
#include "cli/report.h"
#include "views/design/model.h"

namespace unmill::cli {

// Feature models, as the input of any command and as the subject of `build`, `check` and `edit`.

/// By the ending of its name.
bool is_model(const std::string& path);

/// Named after the model's file.
Body body_of(const design::Product& product, const std::filesystem::path& path);

/// The solids of a STEP file, or that of a model, which must be valid.
StepFile read_solids(const std::string& path);

/// An error is reported under the first file's name, so one in the second must say which file it means.
template <class Read>
auto read_second(const std::string& path, const Read& read) {
    try {
        return read(path);
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.kind(), fmt::format("'{}': {}", path, refusal.what()));
    }
}

/// Also tells which feature faces each face lies on: as the field `model_faces`, or else in the notes.
StepFile read_model_input(Report& report, std::vector<design::Specification>* specifications = nullptr);

/// As `read_input`, and of a model also its features' specifications.
StepFile read_specified_input(Report& report, std::vector<design::Specification>& specifications);

/// Writes the features, the adjustments and the violations, and refuses the input if it is not valid.
void write_model(Report& report, const design::Model& model, const design::Outcome& outcome);

/// The JSON fields alone.
void write_model(JsonWriter& json, const design::Model& model, const design::Outcome& outcome);

}  // namespace unmill::cli
