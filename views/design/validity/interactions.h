#pragma once

#include "views/design/validity/imprint.h"

// The nine interactions. The hints of these violations are proposals, which have not been tried.

namespace unmill::design {

/// All that a feature forbids and suffers, except disconnection and closure.
std::vector<Violation> check_feature(Scene& scene, const std::string& id);

/// The same for a feature that had none before something else changed in `change`. It looks no farther from
/// there than it must, so a plate costs no more for having many holes.
std::vector<Violation> recheck_feature(Scene& scene, const std::string& id, const Box& change);

/// Where a feature breaks its boundary constraints so as to meet those of another class.
std::optional<Violation> check_transmutation(Scene& scene, const std::string& id, const Imprint& imprint);

/// Disconnection and closure, which both show as a second shell of the part.
struct Shells {
    bool is_single = false;
    std::vector<Violation> violations;
};

Shells check_shells(Scene& scene);

/// What `stays_single` must know from before a change.
struct ShellWatch {
    std::vector<FacetId> facets;  ///< Those near what was taken out.
    FacetId first_new;
};

ShellWatch watch_shells(const CellularModel& model, const std::vector<Box>& changes);

/// Whether a part that had one shell is sure to have one still, by a search outwards from the changes.
bool stays_single(Scene& scene, const ShellWatch& watch, std::vector<Box> changes, const Ids& changed);

}  // namespace unmill::design
