#include "views/policy.h"

#include "regions/extent.h"
#include "views/design/flush_bosses.h"
#include "views/rank.h"

namespace unmill {
namespace {

bool has_outer_joint(const Evidence& part, FaceId face, Joint joint) {
    return std::ranges::any_of(part.solid.halfedges_of(face), [&](HalfedgeId side) {
        return part.relief.joints[edge_of(side)] == joint && !part.relief.inner[part.solid[side].loop];
    });
}

SideArray<FaceId, FaceRole> roles_of(const Evidence& part) {
    SideArray<FaceId, FaceRole> roles(part.solid.all<Face>().capacity(), FaceRole::outside);
    for (const FaceId face : part.solid.faces())
        if (part.relief.faces[face] == FaceConvexity::concave || has_outer_joint(part, face, Joint::concave))
            roles[face] = FaceRole::hollow;
    // The chamfers along an outline meet in concave edges at its inner corners, yet hollow nothing out.
    for (const Feature& feature : part.recognition.features) {
        if (!is_edge_finish(feature.type) || !feature.parameters.convex.value_or(true)) continue;
        for (const FaceId face : feature.faces)
            if (part.relief.faces[face] != FaceConvexity::concave &&
                has_outer_joint(part, face, Joint::convex))
                roles[face] = FaceRole::outside;
    }
    for (const Feature& feature : part.recognition.features)
        if (feature.type == FeatureType::hole || feature.type == FeatureType::groove ||
            feature.type == FeatureType::thread)
            for (const FaceId face : feature.faces) roles[face] = FaceRole::cut;
    return roles;
}

/// The patches of the faces that pass `includes`, joined at the edges that pass `joins`.
template <class Includes, class Joins>
std::vector<Faces> patches_where(const Solid& solid, Includes includes, Joins joins) {
    SideArray<EdgeId, bool> joined(solid.all<Edge>().capacity());
    for (const EdgeId edge : solid.edges())
        joined[edge] = includes(solid.face_of(forward(edge))) && includes(solid.face_across(forward(edge))) &&
                       joins(edge);
    std::vector<Faces> patches = patches_of(solid, joined);
    std::erase_if(patches, [&](const Faces& patch) { return !includes(patch.front()); });
    return patches;
}

/// Whether the faces, which are in order, rise out of the inside of some other face.
bool stands_on_another(const Evidence& part, const Faces& faces) {
    return std::ranges::any_of(faces, [&](FaceId face) {
        return std::ranges::any_of(part.solid.halfedges_of(face), [&](HalfedgeId side) {
            return is_foot(part, edge_of(side)) && part.relief.inner[part.solid[twin(side)].loop] &&
                   !std::ranges::binary_search(faces, part.solid.face_across(side));
        });
    });
}

/// Length alone does not make a base of a pin, so bodies are compared by their middle dimension first.
std::array<std::int64_t, 3> breadth_of(const Evidence& part, const Faces& faces) {
    Vec3 size = outline_box(part.solid, faces, part.recognition.stock.frame).sizes();
    std::sort(size.begin(), size.end());
    return {rank_of(size[1]), rank_of(size[2]), rank_of(size[0])};
}

/// Gives each face to the base, to one boss, or to the cuts.
class Designer {
public:
    explicit Designer(const Evidence& part)
        : part_(part), roles_(roles_of(part)), owners_(roles_.size(), cuts) {
        for (const FaceId face : part.solid.faces())
            if (roles_[face] == FaceRole::outside) owners_[face] = base;
    }

    Reading read() {
        const FlushBosses flush = flush_bosses_of(part_, roles_, sort_out_cavities());
        give(flush.grounds, base);
        for (const Faces& boss : flush.bosses) give(boss, ++last_boss_);
        part_bosses_from_base();
        return reading();
    }

private:
    static constexpr std::size_t cuts = 0, base = 1;

    void give(const Faces& faces, std::size_t owner) {
        for (const FaceId face : faces) owners_[face] = owner;
    }

    /// A cavity with a floor that is walled all round is a cut. One that rises out of a face is the flank of
    /// a boss. Returns the others, which can be read either way.
    std::vector<Faces> sort_out_cavities() {
        const auto is_hollow = [&](FaceId face) { return roles_[face] == FaceRole::hollow; };
        const auto joins = [&](EdgeId edge) {
            const Joint joint = part_.relief.joints[edge];
            return joint == Joint::level || (joint == Joint::concave && !is_foot(part_, edge));
        };
        const auto is_walled_floor = [&](FaceId face) {
            return part_.relief.faces[face] == FaceConvexity::concave &&
                   std::holds_alternative<Plane>(part_.solid.surface_of(face));
        };
        std::vector<Faces> open;
        for (Faces& cavity : patches_where(part_.solid, is_hollow, joins)) {
            if (std::ranges::any_of(cavity, is_walled_floor)) continue;
            if (stands_on_another(part_, cavity)) {
                give(cavity, base);
            } else {
                open.push_back(std::move(cavity));
            }
        }
        return open;
    }

    /// Cuts the base apart at every foot. The pieces that stand on another are bosses, but for the broadest.
    void part_bosses_from_base() {
        const std::vector<Faces> bodies = patches_where(
            part_.solid, [&](FaceId face) { return owners_[face] == base; },
            [&](EdgeId edge) { return !is_foot(part_, edge); });
        std::vector<std::array<std::int64_t, 3>> breadths;
        breadths.reserve(bodies.size());
        for (const Faces& body : bodies) breadths.push_back(breadth_of(part_, body));
        const auto broadest = std::ranges::max_element(breadths);
        for (std::size_t i = 0; i < bodies.size(); ++i)
            if (breadths[i] != *broadest && stands_on_another(part_, bodies[i]))
                give(bodies[i], ++last_boss_);
    }

    Reading reading() const {
        const Solid& solid = part_.solid;
        SideArray<FaceId, Nature> natures(owners_.size(), Nature::additive);
        Faces root;
        for (const FaceId face : solid.faces()) {
            if (owners_[face] == cuts) natures[face] = Nature::subtractive;
            if (owners_[face] == base) root.push_back(face);
        }
        Partition partition = partition_of(solid, part_.relief, std::move(natures));
        for (const EdgeId edge : solid.edges()) {
            const std::size_t owner = owners_[solid.face_of(forward(edge))];
            if (owner != cuts) partition.joins[edge] = owner == owners_[solid.face_across(forward(edge))];
        }
        join_within_features(part_, partition);
        return {std::move(partition), std::move(root)};
    }

    const Evidence& part_;
    SideArray<FaceId, FaceRole> roles_;
    SideArray<FaceId, std::size_t> owners_;  ///< The cuts, the base, or the number of a boss.
    std::size_t last_boss_ = base;
};

}  // namespace

ViewPolicy design_policy() {
    return {"design", "base", [](const Evidence& part) { return Designer(part).read(); }};
}

}  // namespace unmill
