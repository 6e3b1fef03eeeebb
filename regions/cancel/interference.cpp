#include "regions/cancel/interference.h"

#include "brep/cells/complex.h"
#include "brep/geometry/intersection/contacts.h"
#include "brep/measure/solid_query.h"
#include "regions/cancel/excerpt.h"

namespace unmill::cancelling {
namespace {

/// Whether an edge passes through the inside of a face.
bool pierces(const Solid& solid, EdgeId edge, const FaceQuery& face, double gap) {
    const Curve& curve = solid.curve_of(edge);
    const Surface& surface = face.chart().surface();
    if (is_analytic(surface))
        return std::ranges::any_of(
            contacts_of(curve, solid[edge].range, surface, gap), [&](const CurveContact& contact) {
                const Vec3 point = point_at(curve, contact.t);
                return !contact.touches && !contact.vague && face.box().contains(point) &&
                       face.locate(point) == Location::inside;
            });
    if (!std::holds_alternative<Line>(curve)) return false;  // it is left to the samples
    const Axis ray = along(solid, forward(edge), 0);
    return std::ranges::any_of(face.hits(ray, {0, solid[edge].range.length()}), [&](const Hit& hit) {
        return !hit.on_edge && std::abs(hit.normal.dot(ray.direction)) > Tolerance::tangency;
    });
}

class Inspector {
public:
    Inspector(const Workpiece& part, const Lamina& lamina)
        : part_(part),
          lamina_(lamina),
          crust_(lamina.crust),
          query_(crust_),
          gap_(2 * crust_.tolerance().length()) {}

    Interference run() {
        for (const FaceId face : crust_.faces())
            if (is_piece(face)) sound(face);
        for (const EdgeId edge : crust_.edges()) {
            const FaceId left = crust_.face_of(forward(edge)), right = crust_.face_of(backward(edge));
            if (is_piece(left) || is_piece(right))
                piece_edges_.emplace_back(edge, box_of(crust_.curve_of(edge), crust_[edge].range));
            if (is_piece(left) == is_piece(right)) find_crossings(edge, left, right);
        }
        find_strangers();
        cellular::sort_distinct(found_.crossing);
        return std::move(found_);
    }

private:
    bool is_piece(FaceId face) const { return face.index() >= lamina_.feature.size(); }

    bool lies_on(const FaceQuery& face, const Vec3& point) const {
        return face.box().contains(point) && distance_to(face.chart().surface(), point) <= gap_ &&
               face.locate(point) == Location::inside;
    }

    /// A ray from a piece backwards tells on which side of it the crust holds something.
    void sound(FaceId piece) {
        int votes = 0, flat = 0, count = 0;
        for (const Axis& sample : query_[piece].samples(2)) {
            samples_.push_back(sample.origin);
            ++count;
            const auto covers = [&](FaceId face) {
                return !is_piece(face) &&
                       crust_.surface_of(face).index() == crust_.surface_of(piece).index() &&
                       lies_on(query_[face], sample.origin);
            };
            if (std::ranges::any_of(query_.faces_near(Box(sample.origin)), covers)) ++flat;
            const Vec3 way = (Vec3(0.0131, 0.0217, 0.0173) - sample.direction).normalized();  // misses edges
            const std::optional<Hit> hit = query_.first_hit({sample.origin, way}, {gap_ / 4, infinity});
            if (!hit || !hit->on_edge) votes += hit && hit->normal.dot(way) > 0 ? 1 : -1;
        }
        if (count > 0 && flat == count) found_.crossing.push_back(piece);
        if (votes != 0) (votes > 0 ? found_.gaining : found_.losing).push_back(piece);
    }

    /// Of an edge within the feature through the pieces, or of one between pieces through the feature.
    void find_crossings(EdgeId edge, FaceId left, FaceId right) {
        for (const FaceId face : query_.faces_near(box_of(crust_.curve_of(edge), crust_[edge].range))) {
            if (is_piece(face) == is_piece(left) || !pierces(crust_, edge, query_[face], gap_)) continue;
            if (is_piece(face)) {
                found_.crossing.push_back(face);
            } else {
                found_.crossing.insert(found_.crossing.end(), {left, right});
            }
        }
    }

    bool is_within(const Vec3& point) const {
        if (!query_.box().contains(point)) return false;
        const Location side = query_.locate(point);
        if (side == Location::boundary || found_.losing.empty()) return side == Location::inside;
        // A crust that is inside out anywhere holds the points from which it is met an odd number of times.
        const std::vector<Hit> hits = query_.hits({point, Vec3(0.48, 0.6, 0.64)});
        return hits.size() % 2 == 1 && std::ranges::none_of(hits, &Hit::on_edge);
    }

    bool enters(const Solid& sheet, EdgeId edge) const {
        const Curve& curve = sheet.curve_of(edge);
        const Interval range = sheet[edge].range;
        const std::vector<FaceId> near = query_.faces_near(box_of(curve, range));
        std::vector<double> cuts{range.low, range.high};
        for (const FaceId face : near)
            if (is_piece(face) && is_analytic(crust_.surface_of(face)))
                for (const CurveContact& contact : contacts_of(curve, range, crust_.surface_of(face), gap_))
                    cuts.push_back(contact.t);
        std::ranges::sort(cuts);
        for (std::size_t i = 1; i < cuts.size(); ++i)
            if (is_within(point_at(curve, (cuts[i - 1] + cuts[i]) / 2))) return true;
        return false;
    }

    bool meets(const Solid& sheet, FaceId face) const {
        if (std::ranges::any_of(sheet.halfedges_of(face),
                                [&](HalfedgeId side) { return enters(sheet, edge_of(side)); }))
            return true;
        const FaceQuery query(sheet, face);
        const auto passes = [&](const std::pair<EdgeId, Box>& edge) {
            return edge.second.intersects(query.box()) && pierces(crust_, edge.first, query, gap_);
        };
        if (std::ranges::any_of(piece_edges_, passes)) return true;
        const bool is_flat = std::holds_alternative<Plane>(sheet.surface_of(face));
        if (is_analytic(sheet.surface_of(face)) &&
            std::ranges::any_of(samples_, [&](const Vec3& point) { return lies_on(query, point); }))
            return true;
        return std::ranges::any_of(query.samples(is_flat ? 2 : 8), [&](const Axis& sample) {
            return is_within(sample.origin) ||
                   std::ranges::any_of(query_.faces_near(Box(sample.origin)), [&](FaceId piece) {
                       return is_piece(piece) && lies_on(query_[piece], sample.origin);
                   });
        });
    }

    void find_strangers() {
        std::vector<FaceId> near = part_.faces_near(query_.box());
        std::erase_if(near, [&](FaceId face) {
            return holds(lamina_.feature, face) || holds(lamina_.neighbours, face);
        });
        if (near.empty()) return;
        const Excerpt strangers = excerpt_of(part_, std::move(near), query_.box(), crust_.tolerance());
        for (const FaceId face : strangers.sheet.faces())
            if (meets(strangers.sheet, face)) found_.faces.push_back(strangers.original(face));
    }

    const Workpiece& part_;
    const Lamina& lamina_;
    const Solid& crust_;
    SolidQuery query_;
    double gap_;
    std::vector<Vec3> samples_;
    std::vector<std::pair<EdgeId, Box>> piece_edges_;
    Interference found_;
};

}  // namespace

Interference interference_of(const Workpiece& part, const Lamina& lamina) {
    return Inspector(part, lamina).run();
}

}  // namespace unmill::cancelling
