#include "views/design/generated/prism.h"

#include <fmt/core.h>

#include "brep/measure/bounds.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "views/design/generated/ends.h"
#include "views/design/generated/sweeps.h"

namespace unmill::design {

Box padded(const Box& box) {
    const Vec3 margin = Vec3::Constant(Tolerance::coarsest);
    return {box.min() - margin, box.max() + margin};
}

Prism::Prism(const Graph& graph, const Definition& feature, ExtentLookup extent_of)
    : graph_(graph),
      feature_(feature),
      reach_(*feature.reach),
      extent_of_(std::move(extent_of)),
      evaluator_(graph) {
    const Placed near = evaluator_.place({feature.id, reach_.near_face});
    frame_ = Frame::from(vector_of(near.point), -vector_of(near.direction));
    height_ = frame_.axis().height_of(vector_of(evaluator_.place({feature.id, reach_.far_face}).point));
    if (evaluator_.value(feature.id, feature.shape->sweeps.front().draft).value != 0)
        refuse_request("an extent cannot have a draft");
    outline_ = bounds_of(drawn(std::max(height_, overrun), 0).solid, frame_);
}

double Prism::length_at(double height) const {
    return graph_[feature_.id].state.values[reach_.length] + height - height_;
}

Box Prism::ray() const {
    Box near = outline_, ray;
    near.min().z() = near.max().z() = 0;
    near.transform(frame_.placement());
    for (const double height : {reach_.from ? -farthest : 0, farthest})
        ray.extend(near.translated(height * frame_.z));
    return padded(ray);
}

Interval Prism::heights_of(const Box& box) const {
    const Box local = padded(box).transformed(frame_.placement().inverse());
    const bool is_beside = (local.min() - outline_.max()).head<2>().maxCoeff() > 0 ||
                           (outline_.min() - local.max()).head<2>().maxCoeff() > 0;
    return is_beside ? Interval() : Interval{local.min().z(), local.max().z()};
}

Extent Prism::up_to(double height) const {
    if (!reach_.from) return drawn(height, 0);
    const Reference& face = *reach_.from;
    Extent prism = drawn(height, overrun - std::min(0.0, heights_of(face).low));
    if (!evaluator_.place(face).is_flat) return started_at(prism, reach_, {owner_of(face), face}, frame_);
    return named(clipped(std::move(prism), plane_of(face, -1)), reach_.near_face);
}

Extent Prism::up_to(const Reference& face) const {
    Extent prism = up_to(overrun + std::max(0.0, heights_of(face).high));
    if (!evaluator_.place(face).is_flat) return ended_at(prism, reach_, {owner_of(face), face});
    return named(clipped(std::move(prism), plane_of(face, 1)), reach_.far_face);
}

Extent Prism::drawn(double height, double lead) const {
    States longer{{feature_.id, graph_[feature_.id].state}};
    longer.begin()->second.values[reach_.length] = length_at(height);
    const bool rises = reach_.near_face == feature_.shape->sweeps.front().cap_names[0];
    Extent extent =
        extent_of_shape(Evaluator(graph_, &longer), feature_.id, *feature_.shape, rises ? lead : -lead);
    extent.nature = *feature_.type->nature;
    return extent;
}

/// With its normal along the prism, or against it for a `way` of -1.
Axis Prism::plane_of(const Reference& face, double way) const {
    const Placed placed = evaluator_.place(face);
    const Vec3 normal = vector_of(placed.direction);
    if (Tolerance::perpendicular(normal, frame_.z)) refuse_request("it runs parallel to " + face.text());
    return {vector_of(placed.point), std::copysign(1.0, way * normal.dot(frame_.z)) * normal};
}

/// A volume that has a curved face. For a datum cylinder, it is a stretch of that which the prism cannot pass
/// by.
Extent Prism::owner_of(const Reference& face) const {
    const Entity& entity = graph_.definition(face.item).shape->entities.at(face.name);
    if (entity.is_face) return extent_of_(face.item);
    if (!entity.radius) refuse_request(face.text() + " is not a face, a plane or a round cylinder");
    const Placed placed = evaluator_.place(face);
    const Axis axis{vector_of(placed.point), vector_of(placed.direction)};
    if (Tolerance::parallel(axis.direction, frame_.z)) refuse_request("it runs parallel to " + face.text());
    const double radius = evaluator_.value(face.item, *entity.radius).value;
    const Vec3 middle = frame_.world(outline_.center()), slant = across(frame_.z, axis.direction);
    const Vec3 nearest = middle - axis.radial(middle).dot(slant) / slant.squaredNorm() * frame_.z;
    const double half = overrun + (radius + outline_.sizes().head<2>().norm()) / slant.norm();
    Extent extent{make_cylinder({axis.at(axis.height_of(nearest) - half), axis.direction}, radius, 2 * half),
                  {}};
    extent.names.resize(extent.solid.all<Face>().capacity());
    return named(std::move(extent), face.name);
}

Interval Prism::heights_of(const Reference& face) const {
    if (!evaluator_.place(face).is_flat) {
        const Box local = bounds_of(owner_of(face).solid, frame_);
        return {local.min().z(), local.max().z()};
    }
    const Axis plane = plane_of(face, 1);
    Interval heights;
    for (const double x : {outline_.min().x(), outline_.max().x()})
        for (const double y : {outline_.min().y(), outline_.max().y()})
            heights.extend(-plane.height_of(frame_.world({x, y, 0})) / plane.direction.dot(frame_.z));
    return heights;
}

}  // namespace unmill::design
