#include "brep/measure/bounds.h"

#include "brep/measure/solid_query.h"
#include "brep/parallel.h"

namespace unmill {

Box bounds_of(const Solid& solid, const Frame& frame) { return bounds_of(SolidQuery(solid), frame); }

Box bounds_of(const SolidQuery& query, const Frame& frame) {
    const Solid& solid = query.solid();
    Box bounds;
    for_each_in_parallel(3, ItemCost::ten_microseconds, [&](std::size_t axis) {
        const auto i = static_cast<Eigen::Index>(axis);
        const Vec3 direction = frame.world_direction(Vec3::Unit(i));
        Interval range;
        for (const VertexId vertex : solid.vertices()) range.extend(direction.dot(solid[vertex].point));
        const auto may_widen = [&](FaceId face) {
            const Box& box = query[face].box();
            const double middle = direction.dot(box.center()),
                         half = direction.cwiseAbs().dot(box.sizes()) / 2;
            const double slack = 2 * solid.tolerance().length();  // which the box has to spare
            return !range.contains(middle - half, slack) || !range.contains(middle + half, slack);
        };
        for (const EdgeId edge : solid.edges()) {
            if (std::holds_alternative<Line>(solid.curve_of(edge))) continue;
            if (may_widen(solid.face_of(forward(edge))) && may_widen(solid.face_of(backward(edge))))
                range.extend(extent_of(solid.curve_of(edge), solid[edge].range, direction));
        }
        for (const FaceId face : solid.faces())
            if (may_widen(face))
                range = {-query[face].crest(-direction, -range.low),
                         query[face].crest(direction, range.high)};
        bounds.min()[i] = range.low - direction.dot(frame.origin);
        bounds.max()[i] = range.high - direction.dot(frame.origin);
    });
    return bounds;
}

}  // namespace unmill
