#pragma once

#include "views/conversion/convert.h"

// Edits that name a feature as a view does: `slot-1.width`, or `design.boss-2.height`. Bosses, ribs and the
// base are the design view's, and all others the manufacturing view's, unless the name says which.

namespace unmill::conversion {

struct EditedSolid {
    design::Model model;  ///< With the operations applied. It has a `shortfall` if it is partial.
    std::shared_ptr<const Solid> solid;  ///< Null where the model is not valid.
};

/// Converts the solid in the view that the operations speak of, and edits it. A partial model will do, if it
/// gives the solid wherever the edit changes it. Throws Refusal where it does not.
EditedSolid edit_solid(const Solid& solid, std::vector<design::Operation> operations,
                       const std::string& title = {});

struct Translation {
    /// In the model's own terms.
    std::vector<design::Operation> operations;
    /// What the edit breaks in its own view; or else that no one change matches it, with those that could as
    /// hints.
    std::vector<design::Violation> violations;
};

/// The fewest changes to the numbers of a model that give the part which the operations give in their view.
/// Those that name the model's own items pass as they are. The model is not changed.
Translation translate(const design::Model& model, const std::vector<design::Operation>& operations);

/// Translates the operations and applies them, if they have a match. The outcome then has each change that
/// they became among its adjustments; otherwise it has the violations of the translation.
design::Outcome apply_edits(design::Model& model, const std::vector<design::Operation>& operations);

}  // namespace unmill::conversion
