#include "brep/shapes/blend.h"

#include <fmt/core.h>

#include "brep/geometry/compare.h"
#include "brep/measure/bounds.h"
#include "brep/refusal.h"
#include "views/design/generated/sweeps.h"

namespace unmill::design {
namespace {

/// The volume that has the edges between two faces, whose names are now full ones. Where its nature is
/// subtractive it is a volume of air.
Extent ground_of(const Graph& graph, const std::array<Reference, 2>& faces, const ExtentLookup& extent_of) {
    std::vector<std::string> ids{faces[0].item};
    if (faces[1].item != ids[0]) ids.push_back(faces[1].item);
    if (ids.size() == 2 && !graph.prevails(ids[1], ids[0]) &&
        (graph.prevails(ids[0], ids[1]) || extent_of(ids[0]).nature == Nature::subtractive))
        std::swap(ids[0], ids[1]);
    std::vector<Extent> extents;
    for (const std::string& id : ids) {
        Extent& extent = extents.emplace_back(extent_of(id));
        for (const FaceId face : extent.solid.faces())
            for (std::string& name : extent.names[face]) name = Reference{id, name}.text();
    }
    const bool are_alike = extents.front().nature == extents.back().nature;
    return are_alike ? united(std::move(extents)) : without(std::move(extents[0]), std::move(extents[1]));
}

/// The new face of a blend is the one that lies on no face of its ground.
Extent extent_from(Blend blend, const Extent& ground, const std::string& name) {
    const bool cuts = blend.convex == (ground.nature == Nature::additive);
    Extent extent{std::move(blend.volume), {}, cuts ? Nature::subtractive : Nature::additive};
    extent.names.resize(extent.solid.all<Face>().capacity());
    const Box box = bounds_of(extent.solid);
    for (const FaceId face : extent.solid.faces()) {
        const auto holds_it = [&](FaceId old) {
            return same_surface(extent.solid.surface_of(face), ground.solid.surface_of(old), box,
                                Tolerance::finest);
        };
        if (std::ranges::none_of(to_vector(ground.solid.faces()), holds_it)) extent.names[face] = {name};
    }
    return extent;
}

class BlendMaker {
public:
    BlendMaker(const Evaluator& evaluator, const std::string& id, const EdgeBlend& blend)
        : blend_(blend),
          size_(evaluator.value(id, blend.size).value),
          other_size_(evaluator.value(id, blend.other_size).value) {}

    /// Each chain of edges between the two faces gives one volume. `size` is measured over the first.
    void add(const Extent& ground, const std::array<Reference, 2>& faces) {
        const Solid& solid = ground.solid;
        const auto bears = [&](HalfedgeId side, const Reference& face) {
            const std::vector<std::string>& names = ground.names[solid.face_of(side)];
            return std::ranges::find(names, face.text()) != names.end();
        };
        std::set<EdgeId> done;
        for (const EdgeId edge : solid.edges()) {
            const bool is_forward = bears(forward(edge), faces[0]) && bears(backward(edge), faces[1]);
            const bool is_backward = bears(forward(edge), faces[1]) && bears(backward(edge), faces[0]);
            if (done.contains(edge) || (!is_forward && !is_backward)) continue;
            Blend blend = blend_.is_round ? fillet_volume(solid, edge, size_)
                                          : chamfer_volume(solid, edge, is_forward ? size_ : other_size_,
                                                           is_forward ? other_size_ : size_);
            done.insert(blend.edges.begin(), blend.edges.end());
            volumes_.push_back(extent_from(std::move(blend), ground, blend_.name));
            if (volumes_.back().nature != volumes_.front().nature)
                throw Refusal(RefusalKind::bad_request,
                              "some of its edges are convex and some concave; make it two features");
        }
        if (done.empty())
            throw Refusal(RefusalKind::bad_request,
                          fmt::format("{} and {} do not meet in an edge", faces[0].text(), faces[1].text()));
    }

    Extent finish() { return united(std::move(volumes_)); }

private:
    const EdgeBlend& blend_;
    double size_, other_size_;
    std::vector<Extent> volumes_;
};

}  // namespace

Extent blend_extent(const Graph& graph, const std::string& id, const ExtentLookup& extent_of) {
    const Definition& definition = graph.definition(id);
    const Evaluator evaluator(graph);
    BlendMaker maker(evaluator, id, *definition.shape->blend);
    for (const std::array<Reference, 2>& faces : definition.edges)
        maker.add(ground_of(graph, faces, extent_of), faces);
    Extent extent = maker.finish();
    for (const Reference& face : definition.until) {
        const Placed plane = evaluator.place(face);
        extent =
            clipped(std::move(extent), {vector_of(plane.point), plane.outward * vector_of(plane.direction)});
    }
    return extent;
}

Extent blended(Extent extent, const Evaluator& evaluator, const std::string& id, const EdgeBlend& blend) {
    BlendMaker maker(evaluator, id, blend);
    for (const auto& [first, second] : blend.edges) maker.add(extent, {{{"", first}, {"", second}}});
    Extent change = maker.finish();
    return change.nature == extent.nature ? united({std::move(extent), std::move(change)})
                                          : without(std::move(extent), std::move(change));
}

}  // namespace unmill::design
