#pragma once

#include <map>

#include "recognition/recognize.h"

namespace unmill {

/// How many ids have been given to each type of feature, so that none is given twice.
using IssuedIds = std::map<FeatureType, int>;

IssuedIds ids_issued_in(const Recognition& recognition);

/// Brings a recognition up to date after a local change of its solid. `stale` has a flag for each feature,
/// which must be set where the change took or reshaped one of its faces. The recognisers are given only the
/// faces of those features, of the features tied to them, and of none; all faces, if the stock has changed.
/// Returns the faces that were read. A feature keeps its id while it has its type and one of its faces.
std::vector<FaceId> recognize_again(const Solid& solid, Recognition& recognition, std::vector<bool> stale,
                                    IssuedIds& issued);

}  // namespace unmill
