#include "views/design/objects/bodies.h"

#include <fmt/core.h>

#include "brep/cells/cellular_union.h"
#include "brep/refusal.h"
#include "brep/step/reader.h"
#include "brep/topology/mirror.h"
#include "brep/topology/validate.h"
#include "regions/cancel/cancel.h"
#include "views/design/objects/given.h"
#include "views/design/objects/links.h"

namespace unmill::design {
namespace {

/// All the solids of a file, in their places.
Solid assembled(const StepFile& file) {
    std::vector<Solid> solids;
    double tolerance = 0;
    for (const Body& body : file.bodies) {
        for (const Transform& placement : body.placements)
            solids.push_back(transformed(body.solid, placement));
        tolerance = std::max(tolerance, body.solid.tolerance().length());
    }
    if (solids.size() == 1) return std::move(solids.front());
    CellularUnion cells{Tolerance(tolerance)};
    for (Solid& solid : solids) cells.add(std::move(solid));
    Combination all = cells.combine([](const Owners& owners) { return !owners.empty(); });
    for (const FaceId face : all.solid.faces()) {
        std::set<EntityNumber> numbers;
        for (const OperandFace origin : all.face_origins[face])
            for (const EntityNumber number : cells[origin.operand].sources(origin.face))
                numbers.insert(number);
        all.solid.set_sources(face, {numbers.begin(), numbers.end()});
    }
    return std::move(all.solid);
}

}  // namespace

std::string face_name(const Value& number) {
    return number.type == Value::Type::number ? fmt::format("face{}", number.number) : number.as_string();
}

Solid read_body(const Value& table) {
    const Value *text = table.find("step"), *place = table.find("solid");
    const Value& source = text != nullptr ? *text : table.at("file");
    if (text != nullptr && table.find("file") != nullptr) source.refuse("give file or step, and not both");
    const std::string& content = source.as_string();
    const double number = place != nullptr ? place->as_number() : 0;
    try {
        StepFile file = text != nullptr ? parse_step(content) : read_step(path_of(source));
        if (place != nullptr &&
            (number < 1 || number > static_cast<double>(file.bodies.size()) || number != std::floor(number)))
            throw Refusal(RefusalKind::bad_request,
                          fmt::format("there is no solid {}; it has {}", number, file.bodies.size()));
        Solid solid = place != nullptr ? std::move(file.bodies[static_cast<std::size_t>(number) - 1].solid)
                                       : assembled(file);
        if (const Flaws flaws = flaws_of(solid); !flaws.empty())
            throw Refusal(RefusalKind::invalid_solid, flaws.front());
        return solid;
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.kind(), fmt::format("{}: {}: {}", source.where(),
                                                  text != nullptr ? "step" : content, refusal.what()));
    }
}

std::vector<FaceId> faces_numbered(const Solid& solid, const Value& numbers) {
    std::map<std::string, std::vector<FaceId>> named;
    for (const FaceId face : solid.faces())
        for (const EntityNumber number : solid.sources(face)) named[face_name(number)].push_back(face);
    std::set<FaceId> faces;
    for (const Value* number : one_or_many(&numbers)) {
        const auto found = named.find(face_name(*number));
        if (found == named.end()) number->refuse(fmt::format("the solid has no face {}", written(*number)));
        faces.insert(found->second.begin(), found->second.end());
    }
    if (faces.empty()) numbers.refuse(numbers.key + " needs a face");
    return {faces.begin(), faces.end()};
}

FaceId face_under(const SolidQuery& solid, const SolidQuery& other, FaceId face) {
    constexpr std::size_t sample_count = 4;
    const double gap = solid.solid().tolerance().length() + other.solid().tolerance().length();
    for (const Axis& sample : other[face].samples(sample_count))
        for (const FaceId near :
             solid.faces_near({sample.origin - Vec3::Constant(gap), sample.origin + Vec3::Constant(gap)}))
            if (distance_to(solid.solid().surface_of(near), sample.origin) <= gap &&
                solid[near].locate(sample.origin) == Location::inside)
                return near;
    return {};
}

Extent enclosed_by(const Solid& solid, const std::vector<FaceId>& faces) {
    const Lamina lamina = lamina_over(Workpiece(solid), faces);
    Extent extent{volume_of(lamina), {}, lamina.gain < 0 ? Nature::additive : Nature::subtractive};
    extent.names.resize(extent.solid.all<Face>().capacity());
    const SolidQuery part(solid), volume(extent.solid);
    SideArray<FaceId, std::set<EntityNumber>> numbers(extent.names.size());
    for (const FaceId face : faces)
        if (const FaceId same = face_under(volume, part, face))
            numbers[same].insert(solid.sources(face).begin(), solid.sources(face).end());
    for (const FaceId face : extent.solid.faces())
        extent.solid.set_sources(face, {numbers[face].begin(), numbers[face].end()});
    return extent;
}

Tolerance tolerance_for(const Graph& graph, Tolerance least) {
    for (const auto& entry : graph.items())
        if (const Shape* shape = entry.second.definition->shape.get();
            shape != nullptr && shape->given && has_volume(*shape))
            least = Tolerance(std::max(least.length(), shape->given->body->solid.tolerance().length()));
    return least;
}

Transform placement_of(const Evaluator& evaluator, const std::string& id) {
    Transform placement = Transform::Identity();
    placement.translation() = vector_of(evaluator.point(id, {}));
    for (int i = 0; i < 3; ++i) placement.linear().col(i) = Vec3(evaluator.state_of(id).axes[i].data());
    if (!(placement.translation().norm() <= farthest))
        throw Refusal(RefusalKind::bad_request, "its place is beyond ten kilometres");
    return placement;
}

Extent placed_body(const Evaluator& evaluator, const std::string& id, const Shape& shape) {
    Extent extent = *shape.given->body;
    extent.solid = moved_or_mirrored(std::move(extent.solid), placement_of(evaluator, id));
    return extent;
}

}  // namespace unmill::design
