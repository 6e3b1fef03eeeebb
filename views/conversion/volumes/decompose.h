#pragma once

#include "views/conversion/volumes/seeds.h"

namespace unmill::conversion {

struct Decomposition {
    /// A point has the nature of the first that holds it, so the base is last.
    std::vector<Piece> pieces;
    Faces unmade;               ///< The faces of the source that the pieces do not make.
    bool is_proved = false;     ///< The pieces have been combined, and gave the source.
    std::string obstacle = {};  ///< Why they could not be combined, if they could not.
};

enum class Tactic : std::uint8_t {
    by_features,  ///< Each feature of the view is a volume, where it can be.
    by_profiles,  ///< Only holes and closed pockets are. The rest is drawn into as few profiles as hold it.
    from_stock,   ///< As the first, but that all which no feature accounts for is cut from the stock.
    cuts_only,    ///< As that, and not even a fillet adds material.
};

struct Rules {
    Reading reading = Reading::design;
    Tactic tactic = Tactic::by_features;
};

/// Takes the part apart from its leaves to its root, as cancelling does, but on points: a volume may be taken
/// once all in it that no earlier one holds is of one nature. No such choice can spoil a later one.
Decomposition decompose(const Source& source, const std::vector<Seed>& seeds, const Rules& rules);

/// Throws Refusal where the cellular union does.
Solid combined(const std::vector<Piece>& pieces, double gap);
/// Without those that the union refuses.
std::vector<Piece> combinable(std::vector<Piece> pieces, double gap);

}  // namespace unmill::conversion
