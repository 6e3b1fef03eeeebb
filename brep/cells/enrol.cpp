#include "brep/cells/stages.h"
#include "brep/geometry/compare.h"

namespace unmill::cellular {
namespace {

/// Equal surfaces are equally far from any point, so only the few that are need to be compared.
CarrierId carrier_for(Complex& complex, const std::shared_ptr<const Surface>& surface, const Box& extent) {
    if (!is_analytic(*surface)) return complex.carriers.add({surface, {}});
    constexpr double thinnest = 0.01;  // of its length, for a face whose tilt is still within the slack
    const Vec3 landmark(-137.13, -59.37, 83.71);
    const double key = distance_to(*surface, landmark);
    const double leverage = (landmark - extent.center()).norm() / (thinnest * extent.diagonal().norm());
    const double slack = complex.gap() * (2 + leverage);
    const auto last = complex.carrier_index.upper_bound(key + slack);
    for (auto entry = complex.carrier_index.lower_bound(key - slack); entry != last; ++entry) {
        const CarrierId carrier = entry->second;
        if (complex.carriers.contains(carrier) && is_analytic(complex.surface_of(carrier)) &&
            same_surface(complex.surface_of(carrier), *surface, extent, complex.gap()))
            return carrier;
    }
    const CarrierId carrier = complex.carriers.add({surface, {}});
    complex.carrier_index.emplace(key, carrier);
    return carrier;
}

}  // namespace

OperandId enrol(Complex& complex, Solid solid, bool is_open) {
    const auto shape = std::make_shared<const Shape>(std::move(solid));
    Operand operand{shape, SideArray<FaceId, Seat>(shape->solid.all<Face>().capacity()),
                    complex.padded(shape->query.box()), is_open};
    for (const FaceId face : shape->solid.faces()) {
        const Surface& surface = shape->solid.surface_of(face);
        const Box box = complex.padded(shape->query[face].box());
        const CarrierId id = carrier_for(complex, {shape, &surface}, box);
        Carrier& carrier = complex.carriers.edit(id);
        carrier.box.extend(box);
        ++carrier.face_count;
        const auto* plane = std::get_if<Plane>(&surface);
        const bool opposed =
            plane != nullptr && plane->frame.z.dot(std::get<Plane>(*carrier.surface).frame.z) < 0;
        operand.seats[face] = {id, shape->solid[face].reversed != opposed};
    }
    const OperandId id = complex.operands.add(std::move(operand));
    complex.operand_index.insert(complex.operands[id].box, id.index());
    return id;
}

}  // namespace unmill::cellular
