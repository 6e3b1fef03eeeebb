#pragma once

#include "cli/output/changes/changes.h"

// Changes in words, which the text report and the page share.

namespace unmill::cli {

/// A line of a table of changes.
struct ChangeRow {
    comparison::Change change;
    std::string subject, words;
    std::size_t count = 1;                        ///< Of the features that read the same.
    std::vector<FaceId> before = {}, after = {};  ///< The faces concerned.
};

using ChangeRows = std::vector<ChangeRow>;

/// Features that have changed in the same way share a row, and so do all that are kept, which come last.
ChangeRows feature_rows(const comparison::ViewChanges& view);
/// The patterns that have changed.
ChangeRows pattern_rows(const comparison::SolidChanges& changes);
/// The faces that no change of a feature accounts for: one row, or none.
ChangeRows face_rows(const comparison::SolidChanges& changes);
/// The stock, setups, tools and operations that have changed.
ChangeRows plan_rows(const comparison::SolidChanges& changes);

/// "2 resized, 14 kept".
std::string tally_of(const ChangeRows& rows);
/// "3 → 4 setups, 9 tool changes, 8.4 → 9.1 min of cutting".
std::string totals_text(const comparison::PlanChanges& plans);
/// "turned 90° about +Z, then shifted by (10, 0, 0)".
std::string motion_text(const Transform& motion);
/// What has become of the solid as a whole, but for its motion.
std::string verdict_on(const comparison::SolidChanges& changes);

/// Each starts with the title of its file.
std::vector<std::string> notes_of(const Comparison& comparison);

/// The operations that have no tool, and so no time.
std::size_t untimed_count(const Plan& plan);
/// Without mere roundoff.
Eigen::AngleAxisd turn_of(const Transform& motion);

}  // namespace unmill::cli
