#include "views/design/objects/skin.h"

#include "brep/shapes/route.h"
#include "brep/topology/mirror.h"
#include "views/design/hierarchy/frames.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/hierarchy/volumes.h"
#include "views/design/objects/bodies.h"
#include "views/design/objects/given.h"

namespace unmill::design {
namespace {

class Skinner {
public:
    Skinner(const Graph& graph, Volumes& volumes) : graph_(graph), volumes_(volumes), evaluator_(graph) {}

    /// Adds those of a feature's faces that have one of these names, or all that it consists of.
    void add(const std::string& id, const Transform& motion, const std::string& prefix,
             const Ids* names = nullptr) {
        const Definition& feature = graph_.definition(id);
        const Shape& shape = *feature.shape;
        if (has_volume(shape)) return add_faces(*volumes_.of(id), *names, motion, prefix);
        if (feature.copy)
            return add(feature.copy->original->id,
                       motion * transform_of(motion_of(evaluator_, *feature.copy)), prefix, names);
        const Given& given = *shape.given;
        if (given.body || !shape.sweeps.empty())
            return add_faces(extent_of_shape(evaluator_, id, shape), names != nullptr ? *names : given.shown,
                             motion, prefix);
        const Transform placement = motion * placement_of(evaluator_, id);
        if (given.kind == Given::Kind::wire) return add_wire(id, given.path, placement);
        std::map<std::string, Ids> wanted;
        for (const Value& name : given.borrowed) {
            const Reference face = seen_from(id, name.string);
            wanted[face.item].insert(face.name);
        }
        for (const auto& [owner, faces] : wanted) add(owner, placement, owner, &faces);
    }

    Skin finish() { return std::move(skin_); }

private:
    static Transform transform_of(const Pose& pose) {
        Transform motion = Transform::Identity();
        motion.translation() = vector_of(pose.origin);
        for (int i = 0; i < 3; ++i) motion.linear().col(i) = vector_of(pose.axes[i]);
        return motion;
    }

    void add_faces(const Extent& extent, const Ids& wanted, const Transform& motion,
                   const std::string& prefix) {
        OpenShape::Faces faces{moved_or_mirrored(extent.solid, motion), {}};
        for (const FaceId face : extent.solid.faces()) {
            if (std::ranges::find_first_of(extent.names[face], wanted) == extent.names[face].end()) continue;
            faces.chosen.push_back(face);
            for (const std::string& name : extent.names[face])
                skin_.names.insert(Reference{prefix, name}.text());
        }
        skin_.shape.faces.push_back(std::move(faces));
    }

    void add_wire(const std::string& id, const std::vector<Stop>& stops, const Transform& placement) {
        const auto value = [&](const Expression& formula) { return evaluator_.value(id, formula).value; };
        const auto point_of = [&](const TripleFormula& local) -> Vec3 {
            return placement * Vec3(value(local[0]), value(local[1]), value(local[2]));
        };
        std::vector<Waypoint> path;
        path.reserve(stops.size());
        for (const Stop& stop : stops)
            path.push_back({point_of(stop.to),
                            stop.through ? std::optional(point_of(*stop.through)) : std::nullopt,
                            value(stop.bend)});
        for (const Leg& leg : legs_of(path)) {
            const Vec3 radial = leg.from - leg.pivot.origin;
            if (leg.is_arc()) {
                skin_.shape.curves.push_back(
                    {Circle{Frame::from(leg.pivot.origin, leg.pivot.direction, radial), radial.norm()},
                     {0, leg.turn}});
            } else {
                skin_.shape.curves.push_back(
                    {Line{leg.from, leg.heading_at(leg.from)}, {0, (leg.to - leg.from).norm()}});
            }
        }
    }

    const Graph& graph_;
    Volumes& volumes_;
    Evaluator evaluator_;
    Skin skin_;
};

}  // namespace

Skin skin_of(const Graph& graph, Volumes& volumes, const std::string& id) {
    Skinner skinner(graph, volumes);
    skinner.add(id, Transform::Identity(), "");
    return skinner.finish();
}

}  // namespace unmill::design
