#pragma once

#include "cli/output/json.h"
#include "views/comparison/diff.h"

namespace unmill::cli {

/// What names a solid of a file.
struct SolidName {
    std::string name;
    EntityNumber entity = 0;
};

/// One of the two inputs of a comparison.
struct ComparedFile {
    std::string title;
    std::vector<std::string> notes;
    std::vector<SolidName> solids;
};

/// A Diff with all that is needed to tell of it.
struct Comparison {
    ComparedFile before, after;
    comparison::Diff diff;

    /// The later version's name for the solid, if it has the solid.
    const std::string& name_of(const comparison::SolidChanges& solid) const {
        return solid.after ? after.solids[solid.after->body].name : before.solids[solid.before->body].name;
    }
};

/// The fields `unchanged`, `notes` and `solids`.
void write_comparison(JsonWriter& json, const Comparison& comparison);

/// The report for a person, in lines that are indented by two spaces.
std::string comparison_text(const Comparison& comparison);

}  // namespace unmill::cli
