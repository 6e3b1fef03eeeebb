#pragma once

#include "regions/cancel/leeway.h"
#include "views/manufacturing/proof/ledger.h"

namespace unmill::proof {

/// One way to cancel some passes together.
struct Attempt {
    Passes passes;  ///< In ascending order, as the faces are.
    std::vector<FaceId> faces;
    std::vector<Vec3> directions;  ///< To be tried in turn. Empty where it is turned.
    bool undercut = false;
    bool with_lids = false;
    bool is_long_shot = false;  ///< Only its nearest layout is worth making.
    Effort* effort = nullptr;
};

struct Failure {
    std::string cause;
    std::vector<Vec3> obstacles;   ///< Points of the part that stood in a tool's way.
    bool closes = false;           ///< It may be only the direction that is at fault.
    bool needs_free_form = false;  ///< It cannot close until such a neighbour has gone.
};

/// The removal that the attempt gives, if it leaves every other pass some face. The part is not changed.
std::variant<Removal, Failure> removal_for(const Attempt& attempt, const Workpiece& part, const Blank& blank,
                                           const Ledger& ledger);

}  // namespace unmill::proof
