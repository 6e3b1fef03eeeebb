#include "brep/shapes/blend.h"

#include <fmt/core.h>

#include "brep/geometry/compare.h"
#include "brep/measure/bounds.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "views/design/cells/extent.h"

namespace unmill::design {
namespace {

bool first_but_not_second(const Owners& owners) { return !owns(owners, OperandId(1)); }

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
    return are_alike ? united(std::move(extents)) : combined(std::move(extents), first_but_not_second);
}

/// The new face of a blend is the one that lies on no face of its ground.
Extent extent_from(Blend blend, const Extent& ground) {
    const bool cuts = blend.convex == (ground.nature == Nature::additive);
    Extent extent{std::move(blend.volume), {}, cuts ? Nature::subtractive : Nature::additive};
    extent.names.resize(extent.solid.all<Face>().capacity());
    const Box box = bounds_of(extent.solid);
    for (const FaceId face : extent.solid.faces()) {
        const auto holds_it = [&](FaceId old) {
            return same_surface(extent.solid.surface_of(face), ground.solid.surface_of(old), box,
                                Tolerance::finest);
        };
        if (std::ranges::none_of(to_vector(ground.solid.faces()), holds_it)) extent.names[face] = {"face"};
    }
    return extent;
}

class BlendMaker {
public:
    BlendMaker(const Evaluator& evaluator, const Definition& definition)
        : is_round_(definition.shape->blend->is_round),
          size_(evaluator.value(definition.id, definition.shape->blend->size).value),
          other_size_(evaluator.value(definition.id, definition.shape->blend->other_size).value) {}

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
            Blend blend = is_round_ ? fillet_volume(solid, edge, size_)
                                    : chamfer_volume(solid, edge, is_forward ? size_ : other_size_,
                                                     is_forward ? other_size_ : size_);
            done.insert(blend.edges.begin(), blend.edges.end());
            volumes_.push_back(extent_from(std::move(blend), ground));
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
    bool is_round_;
    double size_, other_size_;
    std::vector<Extent> volumes_;
};

/// What lies behind a face, on the side of its material.
Extent clipped(Extent extent, const Placed& face) {
    const Frame frame = Frame::from(vector_of(face.point), face.outward * vector_of(face.direction));
    const Box bounds = bounds_of(extent.solid, frame);
    if (bounds.max().z() <= Tolerance::finest) return extent;
    if (bounds.min().z() >= -Tolerance::finest)
        throw Refusal(RefusalKind::bad_request, "all of it lies beyond the face that ends it");
    Box beyond(bounds.min() - Vec3::Ones(), bounds.max() + Vec3::Ones());
    beyond.min().z() = 0;
    Extent cutter{make_box(beyond, frame), {}};
    cutter.names.resize(cutter.solid.all<Face>().capacity());
    return combined({std::move(extent), std::move(cutter)}, first_but_not_second);
}

}  // namespace

Extent blend_extent(const Graph& graph, const std::string& id, const ExtentLookup& extent_of) {
    const Definition& definition = graph.definition(id);
    const Evaluator evaluator(graph);
    BlendMaker maker(evaluator, definition);
    for (const std::array<Reference, 2>& faces : definition.edges)
        maker.add(ground_of(graph, faces, extent_of), faces);
    Extent extent = maker.finish();
    for (const Reference& face : definition.until) extent = clipped(std::move(extent), evaluator.place(face));
    return extent;
}

}  // namespace unmill::design
