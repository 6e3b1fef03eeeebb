#include "views/policy.h"

namespace unmill {
namespace {

Reading read_as_machinist(const Evidence& part) {
    SideArray<FaceId, Nature> natures(part.solid.all<Face>().capacity(), Nature::subtractive);
    for (const FaceId face : part.recognition.stock_faces) natures[face] = Nature::additive;
    Partition partition = partition_of(part.solid, part.relief, std::move(natures));
    join_within_features(part, partition);
    return {std::move(partition), part.recognition.stock_faces};
}

}  // namespace

ViewPolicy manufacturing_policy() { return {"manufacturing", "blank", read_as_machinist}; }

}  // namespace unmill
