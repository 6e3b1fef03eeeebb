#include "brep/measure/mass.h"

#include "brep/measure/face_mass.h"

namespace unmill {

Mass mass_of(const Solid& solid) { return mass_of(solid, ShellId()); }

Mass mass_of(const Solid& solid, ShellId shell) {
    const Vec3 origin = middle_of(solid);
    Mass sum;
    for (const FaceId face : solid.faces()) {
        if (shell && solid[face].shell != shell) continue;
        const Mass share = mass_of(solid, face, origin);
        sum.volume += share.volume;
        sum.area += share.area;
    }
    return sum;
}

double area_of(const Solid& solid, FaceId face) { return mass_of(solid, face, Vec3::Zero()).area; }

}  // namespace unmill
