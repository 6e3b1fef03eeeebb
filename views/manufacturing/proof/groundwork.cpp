#include "views/manufacturing/proof/groundwork.h"

#include "brep/measure/face_mass.h"

namespace unmill {

Groundwork::Groundwork(const Solid& finished, const Solid& stock, double effort)
    : part(finished),
      blank(stock),
      stock_mass(mass_of(stock)),
      budget(effort),
      middle_(middle_of(finished)),
      shares_(finished.all<Face>().capacity()) {
    for (const FaceId face : finished.faces()) {
        const Mass share = mass_of(finished, face, middle_);
        part_mass.volume += shares_[face] = share.volume;
        part_mass.area += share.area;
    }
}

double Groundwork::volume_of(const Solid& shape, const std::vector<FaceId>& changed) const {
    double volume = 0;
    for (const FaceId face : shape.faces())
        volume += face.index() < shares_.size() && !std::ranges::binary_search(changed, face)
                      ? shares_[face]
                      : mass_of(shape, face, middle_).volume;
    return volume;
}

}  // namespace unmill
