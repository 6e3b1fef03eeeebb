#include "views/matching/overlay.h"

namespace unmill::matching {
namespace {

/// Of the material that it adds, other features may have taken no more than the rest.
constexpr double least_material = 0.5;

}  // namespace

std::vector<FaceId> Overlay::faces_near(const Box& box) const {
    Box placed;
    for (int corner = 0; corner < 8; ++corner)
        placed.extend(box_about(world(box.corner(static_cast<Box::CornerType>(corner))), part_.gap()));
    return part_.query().faces_near(placed);
}

bool Overlay::is_in_another(std::size_t piece, const Vec3& point) const {
    for (std::size_t other = 0; other < specimen_.pieces.size(); ++other)
        if (other != piece && (anatomy_.touches(other, point, gap_) || anatomy_.holds(other, point, 0)))
            return true;
    return false;
}

/// Whether the specimen has this piece's nature at a point, and all round it.
bool Overlay::decides(std::size_t piece, const Vec3& point) const {
    if (!anatomy_.holds(piece, point, gap_)) return false;
    const bool is_cut = specimen_.pieces[piece].is_cut();
    for (std::size_t other = 0; other < specimen_.pieces.size(); ++other)
        if (specimen_.pieces[other].is_cut() != is_cut && anatomy_.touches(other, point, gap_)) return false;
    const std::optional<std::size_t> decider = anatomy_.decider(point);
    return decider && specimen_.pieces[*decider].is_cut() == is_cut;
}

/// A chord goes straight in from a sample, to the far side of the piece.
double Overlay::chord_from(const Side& side, const Axis& sample) const {
    const auto hit =
        anatomy_.query(side.piece).first_hit({sample.origin, -sample.direction}, {gap_, infinity});
    return hit ? hit->distance : 0;
}

/// No face of the part crosses a chord, however thin its wall, and the chords are not in material.
bool Overlay::has_clear_chords(const Side& side, const std::vector<Axis>& samples) const {
    return std::ranges::all_of(samples, [&](const Axis& sample) {
        const double length = chord_from(side, sample);
        const Axis ray{world(sample.origin), -(pose_.turn * sample.direction)};
        for (const Hit& hit : part_.query().hits(ray, {0, specimen_.scale * length}))
            if (decides(side.piece, sample.at(-hit.distance / specimen_.scale))) return false;
        const Vec3 middle = sample.at(-length / 2);
        return &sample != samples.data() || !decides(side.piece, middle) ||
               part_.query().locate(world(middle)) != Location::inside;
    });
}

/// Straight edges are followed exactly, since a long one may pass through between its points.
bool Overlay::intrudes(FaceId face, const SolidQuery& volume,
                       const std::function<bool(const Vec3&)>& holds) const {
    const Terrain::Patch& patch = part_[face];
    const auto is_inside = [&](const Vec3& point) { return holds(local(point)); };
    if (std::ranges::any_of(patch.rim, is_inside) ||
        std::ranges::any_of(patch.samples, is_inside, &Axis::origin))
        return true;
    const Solid& solid = part_.solid();
    return std::ranges::any_of(solid.halfedges_of(face), [&](HalfedgeId edge) {
        if (!std::holds_alternative<Line>(solid.curve_of(edge_of(edge)))) return false;
        const Vec3 from = local(solid[solid.origin(edge)].point), to = local(solid[solid.target(edge)].point);
        const Axis ray{from, (to - from).normalized()};
        double before = 0;
        return std::ranges::any_of(volume.hits(ray, {0, (to - from).norm()}), [&](const Hit& hit) {
            return holds(ray.at((std::exchange(before, hit.distance) + hit.distance) / 2));
        });
    });
}

/// What the specimen itself cuts or adds there does not count against a zone.
bool Overlay::has_zone(const Solid& zone, bool is_material) const {
    constexpr std::size_t sample_count = 64;
    const SolidQuery query(zone);
    const auto holds = [&](const Vec3& point) {
        return is_deep_in(query, point, gap_) && !is_in_another(specimen_.pieces.size(), point);
    };
    if (std::ranges::any_of(faces_near(query.box()),
                            [&](FaceId face) { return intrudes(face, query, holds); }))
        return false;
    for (const FaceId face : zone.faces()) {
        for (const Axis& sample : query[face].samples(sample_count))
            if (const Vec3 point = sample.at(-clearance_);
                holds(point) &&
                part_.query().locate(world(point)) == (is_material ? Location::outside : Location::inside))
                return false;
    }
    return true;
}

bool Overlay::has_its_zones(std::size_t index) const {
    const Piece& piece = specimen_.pieces[index];
    return std::ranges::all_of(piece.extent->zones, [&](const auto& zone) {
        return has_zone(zone.second, piece.validity.zones.at(zone.first).is_material);
    });
}

double Overlay::material_share(std::size_t piece) const {
    double whole = 0, material = 0;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
        if (specimen_.sides[i].piece != piece) continue;
        for (const Axis& sample : samples_[i]) {
            const double length = chord_from(specimen_.sides[i], sample);
            for (const double fraction : {0.125, 0.375, 0.625, 0.875}) {
                const Vec3 point = sample.at(-fraction * length);
                if (!decides(piece, point)) continue;
                whole += length;
                if (part_.query().locate(world(point)) != Location::outside) material += length;
            }
        }
    }
    return whole > 0 ? material / whole : 1;
}

bool Overlay::has_its_nature(std::size_t piece, std::vector<FaceId>& intruders) const {
    std::vector<FaceId> inside = faces_near(anatomy_.query(piece).box());
    std::erase_if(inside, [&](FaceId face) {
        return !intrudes(face, anatomy_.query(piece),
                         [&](const Vec3& point) { return decides(piece, point); });
    });
    const bool must_be_whole = std::ranges::any_of(specimen_.pieces[piece].validity.zones,
                                                   [](const auto& zone) { return !zone.second.shape; });
    if (specimen_.pieces[piece].is_cut()) return inside.empty();
    if (must_be_whole && !inside.empty()) return false;
    intruders.insert(intruders.end(), inside.begin(), inside.end());
    return material_share(piece) >= least_material;
}

}  // namespace unmill::matching
