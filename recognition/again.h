#pragma once

#include <map>

#include "recognition/recognize.h"

namespace unmill {

/// What is remembered between two readings of a part.
struct RecognitionLedger {
    std::map<FeatureType, int> issued;  ///< How many ids each type has had, so that none is given twice.
    double margin = 0;
};

/// Brings a recognition up to date after a local change of its solid. `stale` has a flag for each feature,
/// which must be set where the change took or reshaped one of its faces. The recognisers are given only the
/// faces of those features, of the features tied to them, and of none; all faces, if the stock has changed.
/// Returns the faces that were read. A feature keeps its id while it has its type and one of its faces.
/// From an empty recognition, this gives what `recognize` does.
std::vector<FaceId> recognize_again(const Solid& solid, Recognition& recognition, std::vector<bool> stale,
                                    RecognitionLedger& ledger);

/// The short way, which need not index the solid, for a change that only filled in some of the `reshaped`
/// faces. It serves where those are the sides of a box, and the stale features have gone whole and were tied
/// to no other. Otherwise it changes nothing, and returns false.
bool strike_out(const Solid& solid, Recognition& recognition, const std::vector<bool>& stale,
                const std::vector<FaceId>& reshaped, const RecognitionLedger& ledger);

}  // namespace unmill
