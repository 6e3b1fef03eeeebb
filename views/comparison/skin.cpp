#include "views/comparison/skin.h"

#include "brep/parallel.h"

namespace unmill::comparison {
namespace {

constexpr std::size_t analytic_samples = 8, fewest_free_samples = 24, most_free_samples = 600;
/// The cosine between normals that look the same way. It is lax, as a small gap turns a tight blend far.
constexpr double facing = 0.7;

/// A pole of a spline moves only the surface near it, so there are samples for each pole.
std::size_t sample_count(const Surface& surface) {
    if (is_analytic(surface)) return analytic_samples;
    const auto* spline = std::get_if<NurbsSurface>(&surface);
    return std::clamp(spline != nullptr ? spline->poles.size() : 0, fewest_free_samples, most_free_samples);
}

Box grown(Box box, double gap) { return {box.min() - Vec3::Constant(gap), box.max() + Vec3::Constant(gap)}; }

void sort_uniquely(Faces& faces) {
    std::ranges::sort(faces);
    faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
}

/// One way of an overlay: the faces of `own`, laid on `other`.
class Laying {
public:
    Laying(const Skin& own, const Skin& other, double gap, Fits& fits)
        : own_(own),
          other_(other),
          gap_(gap),
          edge_gap_(gap + own.solid().tolerance().length() + other.solid().tolerance().length()),
          fits_(fits),
          misses_(own.solid().all<Face>().capacity()) {
        fits_.resize(misses_.size());
        for_each_face([&](FaceId face) { probe(face); });
    }

    /// A small face may lie on a large one whose own samples all miss it.
    void tell(Fits& others) const {
        for (const FaceId face : own_.part().faces())
            for (const FaceId partner : fits_[face].partners) others[partner].partners.push_back(face);
    }

    void judge() {
        for_each_face([&](FaceId face) { sort_uniquely(fits_[face].partners); });
        for_each_face([&](FaceId face) {
            fits_[face].fit = is_off(face) ? Fit::off : has_other_edges(face) ? Fit::retrimmed : Fit::same;
        });
    }

private:
    template <class Work>
    void for_each_face(const Work& work) const {
        const Faces& faces = own_.part().faces();
        for_each_in_parallel(faces.size(), ItemCost::ten_microseconds,
                             [&](std::size_t i) { work(faces[i]); });
    }

    void probe(FaceId face) {
        Faces& partners = fits_[face].partners;
        for (const Axis& sample : own_.samples(face)) {
            const Faces found = other_.faces_at(sample, gap_);
            partners.insert(partners.end(), found.begin(), found.end());
            if (found.empty()) misses_[face].push_back(sample.origin);
        }
        sort_uniquely(partners);
    }

    bool is_off(FaceId face) const {
        const Faces& partners = fits_[face].partners;
        return std::ranges::any_of(misses_[face], [&](const Vec3& point) {
            // Edges are less exact than surfaces, and all of a sliver is near one.
            if (other_.has_edge_at(point, edge_gap_)) return false;
            return std::ranges::none_of(partners, [&](FaceId partner) {
                return distance_to(other_.solid().surface_of(partner), point) <= gap_;
            });
        });
    }

    /// Whether an edge may be no more than where one system divides a surface that the other leaves whole.
    bool is_division(FaceId face, const Link& link) const {
        const Faces &here = fits_[face].partners, &there = fits_[link.face].partners;
        return link.convexity == EdgeConvexity::smooth || (here.size() == 1 && here == there);
    }

    bool has_other_edges(FaceId face) const {
        for (const Link& link : own_.part().links(face)) {
            if (is_division(face, link)) continue;
            const EdgeId edge = edge_of(link.side);
            for (const double fraction : {0.0, 0.19, 0.47, 0.78, 1.0}) {
                const Vec3 point =
                    point_at(own_.solid().curve_of(edge), own_.solid()[edge].range.at(fraction));
                if (!other_.has_edge_at(point, edge_gap_)) return true;
            }
        }
        return false;
    }

    const Skin &own_, &other_;
    double gap_, edge_gap_;
    Fits& fits_;
    SideArray<FaceId, std::vector<Vec3>> misses_;
};

/// The edges of a face that has shrunk may all lie on those of its partner.
void share_trims(const Fits& fits, Fits& others) {
    for (const FaceFit& face : fits) {
        if (face.fit != Fit::retrimmed) continue;
        for (const FaceId partner : face.partners)
            others[partner].fit = std::max(others[partner].fit, Fit::retrimmed);
    }
}

}  // namespace

Skin::Skin(std::shared_ptr<const Solid> solid)
    : solid_(std::move(solid)), part_(*solid_), samples_(solid_->all<Face>().capacity()) {
    for_each_in_parallel(part_.faces().size(), ItemCost::ten_microseconds, [&](std::size_t i) {
        const FaceId face = part_.faces()[i];
        samples_[face] = part_.query()[face].samples(sample_count(part_.surface(face)));
        if (samples_[face].empty()) samples_[face].push_back(part_.sample(face));
    });
    std::vector<Box> boxes(solid_->all<Edge>().capacity());
    for (const EdgeId edge : solid_->edges()) {
        Box box;
        for (const Vec3& point : part_.polyline(edge).points) box.extend(point);
        // The sag is measured at the middles of the chords, which need not be the worst places.
        boxes[edge.index()] = grown(box, 2 * part_.polyline(edge).sag);
    }
    edges_ = BoxTree(boxes);
}

Faces Skin::faces_at(const Axis& sample, double gap) const {
    Faces faces = part_.query().faces_near(grown(Box(sample.origin), gap));
    std::erase_if(faces, [&](FaceId face) {
        return std::ranges::none_of(part_.query()[face].hits(sample, {-gap, gap}), [&](const Hit& hit) {
            return hit.normal.dot(sample.direction) > facing;
        });
    });
    return faces;
}

bool Skin::has_edge_at(const Vec3& point, double gap) const {
    bool found = false;
    edges_.search([&](const Box& box) { return box.squaredExteriorDistance(point) <= gap * gap; },
                  [&](std::uint32_t index) {
                      const Curve& curve = solid_->curve_of(EdgeId(index));
                      const double nearest = parameter_of(curve, point, solid()[EdgeId(index)].range);
                      found = (point_at(curve, nearest) - point).norm() <= gap;
                      return !found;
                  });
    return found;
}

bool Overlay::is_same() const {
    const auto stays = [](const FaceFit& face) { return face.fit == Fit::same; };
    return std::all_of(before.begin(), before.end(), stays) && std::all_of(after.begin(), after.end(), stays);
}

Overlay overlay_of(const Skin& before, const Skin& after, double gap) {
    Overlay overlay;
    Laying forth(before, after, gap, overlay.before), back(after, before, gap, overlay.after);
    forth.tell(overlay.after);
    back.tell(overlay.before);
    forth.judge();
    back.judge();
    share_trims(overlay.before, overlay.after);
    share_trims(overlay.after, overlay.before);
    return overlay;
}

Faces partners_of(const Faces& faces, const Fits& fits) {
    Faces partners;
    for (const FaceId face : faces)
        partners.insert(partners.end(), fits[face].partners.begin(), fits[face].partners.end());
    sort_uniquely(partners);
    return partners;
}

}  // namespace unmill::comparison
