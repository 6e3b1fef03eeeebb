#include "regions/cancel/cancel.h"

#include <fmt/core.h>

#include "brep/measure/chart.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/topology/connectivity.h"
#include "regions/cancel/crust.h"
#include "regions/cancel/graft.h"
#include "regions/cancel/interference.h"
#include "regions/convexity.h"

namespace unmill {
namespace {

using namespace cancelling;
using cellular::sort_distinct;

/// Whether a face of the crust is bounded by its one loop from outside, so that the loop was a hole.
bool is_cap(const Solid& crust, FaceId face) {
    if (std::holds_alternative<Sphere>(crust.surface_of(face))) return true;
    const Chart chart(crust, face);
    double area = 0;
    for (const Chart::Piece& piece : chart.pieces()) {
        const Vec2 middle = piece.edge ? chart.split(piece).first.to : piece.from;
        area += cross(piece.from, middle) + cross(middle, piece.to);
    }
    return chart.net_turns() == 0 && chart.laps().empty() && area * chart.sense() > 0;
}

/// Tries ever wider neighbourhoods of a feature for its lamina.
class Search {
public:
    Search(const Workpiece& part, std::vector<FaceId> feature, const Leeway& leeway)
        : part_(part), solid_(part.solid()), leeway_(leeway), feature_(std::move(feature)) {
        sort_distinct(feature_);
        if (feature_.empty() ||
            !std::ranges::all_of(feature_, [&](FaceId face) { return solid_.all<Face>().contains(face); }))
            throw Refusal(RefusalKind::bad_request, "a feature must be some of the part's faces");
        for (const FaceId face : feature_)
            for (const HalfedgeId side : solid_.halfedges_of(face))
                if (!holds(feature_, solid_.face_across(side))) boundary_.push_back(twin(side));
        for (const HalfedgeId side : boundary_) neighbours_.push_back(solid_.face_of(side));
        sort_distinct(neighbours_);
        box_ = part.box_of(feature_);
    }

    Lamina run() {
        if (std::optional<Lamina> lamina = across_inner_loops()) return std::move(*lamina);
        for (int ring = 0; ring < 3; ++ring) {
            if (ring > 0 && !take_in(outer_ring(ring == 1))) continue;
            for (const Bounds& bounds : ladder()) {
                if (std::optional<Lamina> lamina = within(bounds)) return std::move(*lamina);
                if (leeway_.effort != nullptr && leeway_.effort->is_last)
                    throw Refusal(RefusalKind::unsupported, cause_);
            }
            if (ring > 0 && leeway_.stock != nullptr) break;  // the stock closes what is far
        }
        if (doubtful_) return std::move(*doubtful_);
        throw Refusal(RefusalKind::unsupported, cause_);
    }

    Lamina fill_stock() {
        if (std::optional<Lamina> lamina = within({leeway_.stock->box()}, true)) return std::move(*lamina);
        throw Refusal(RefusalKind::unsupported, cause_);
    }

private:
    struct Bounds {
        Box region;
        double reach = infinity;
    };

    /// The width of a band with the feature's area and boundary.
    double breadth() const {
        double area = 0, length = solid_.tolerance().length();
        for (const FaceId face : feature_) area += area_of(solid_, face);
        for (const HalfedgeId side : boundary_)
            length += 2 * (along(solid_, side, 0.5).origin - solid_[solid_.origin(side)].point).norm();
        return 2 * area / length;
    }

    /// The nose of a sharp wedge lies many times the size of its round away. The work grows as the cube of
    /// the surfaces that meet, so many are first kept near their own edges.
    std::vector<Bounds> ladder() const {
        constexpr std::size_t few = 12, too_many = 48;
        const double size = box_.diagonal().norm(), whole = part_.box().diagonal().norm();
        const Box limit = leeway_.stock != nullptr ? leeway_.stock->box() : grown(part_.box(), 4 * whole);
        std::vector<SurfaceId> surfaces;
        for (const FaceId face : neighbours_) surfaces.push_back(solid_[face].surface);
        sort_distinct(surfaces);
        std::vector<Bounds> rungs;
        if (surfaces.size() > few)
            for (const double reach : {1.5 * breadth(), 5 * breadth()})
                if (reach < size / 4 || surfaces.size() > too_many)
                    rungs.push_back({grown(box_, reach).intersection(limit), reach});
        for (const double share : {0.3, 3.0, infinity}) {
            const Box box = std::isfinite(share) ? grown(box_, share * size).intersection(limit) : limit;
            const bool is_new =
                rungs.empty() || std::isfinite(rungs.back().reach) || !rungs.back().region.contains(box);
            if (is_new && surfaces.size() <= too_many) rungs.push_back({box});
        }
        return rungs;
    }

    /// The other faces along the loops that the feature's boundary is in: all, or those that reach its box.
    std::vector<FaceId> outer_ring(bool only_near) const {
        std::vector<LoopId> loops;
        for (const HalfedgeId side : boundary_) loops.push_back(solid_[side].loop);
        sort_distinct(loops);
        std::vector<FaceId> faces;
        for (const LoopId loop : loops)
            for (const HalfedgeId side : solid_.halfedges_of(loop)) faces.push_back(solid_.face_across(side));
        sort_distinct(faces);
        std::erase_if(faces, [&](FaceId face) {
            return holds(feature_, face) || !is_analytic(solid_.surface_of(face)) ||
                   (only_near && !part_.box_of(face).intersects(box_));
        });
        return faces;
    }

    /// The planes of the outer ring that the feature lies behind and the lamina rises through. The feature
    /// may have cut away all of such a face that was near it.
    std::vector<FaceId> overtopped_by(const Lamina& lamina) const {
        const auto top_of = [&](FaceId face, bool of_feature) {
            const Axis plane = std::get<Plane>(solid_.surface_of(face)).frame.axis();
            double top = -infinity;
            for (const FaceId piece : lamina.crust.faces())
                if ((piece.index() < feature_.size()) == of_feature)
                    for (const HalfedgeId side : lamina.crust.halfedges_of(piece))
                        top =
                            std::max(top, (solid_[face].reversed ? -1 : 1) *
                                              plane.height_of(lamina.crust[lamina.crust.origin(side)].point));
            return top;
        };
        std::vector<FaceId> faces = outer_ring(false);
        std::erase_if(faces, [&](FaceId face) {
            const auto is_convex = [&](HalfedgeId side) {
                return convexity_of(solid_, edge_of(side)) == EdgeConvexity::convex;
            };
            return holds(neighbours_, face) || !std::holds_alternative<Plane>(solid_.surface_of(face)) ||
                   top_of(face, true) > solid_.tolerance().length() ||
                   top_of(face, false) <= solid_.tolerance().length() ||
                   !std::ranges::all_of(solid_.halfedges_of(face), is_convex);
        });
        return faces;
    }

    /// False where none is new, or they are so many that the search would take minutes.
    bool take_in(const std::vector<FaceId>& faces) {
        constexpr std::size_t most_at_once = 16;
        std::vector<FaceId> more;
        std::ranges::set_union(neighbours_, faces, std::back_inserter(more));
        if (more.size() == neighbours_.size() || more.size() > neighbours_.size() + most_at_once)
            return false;
        neighbours_ = std::move(more);
        return true;
    }

    std::vector<FaceId> neighbours_in(const Box& region) const {
        std::vector<FaceId> faces = neighbours_;
        std::erase_if(faces, [&](FaceId face) { return !part_.box_of(face).intersects(region); });
        return faces;
    }

    std::optional<Lamina> across_inner_loops() {
        Graft graft;
        for (const HalfedgeId side : boundary_) {
            if (!holds(feature_, solid_.face_across(solid_[side].next))) return std::nullopt;
            graft.dropped_loops.push_back(solid_[side].loop);
        }
        sort_distinct(graft.dropped_loops);
        Lamina lamina{feature_, neighbours_, {}, 0, crust_of(solid_, feature_, graft.dropped_loops),
                      false,    {}};
        for (const FaceId face : lamina.crust.faces())
            if (face.index() >= feature_.size() && !is_cap(lamina.crust, face)) return std::nullopt;
        const Interference found = interference_of(part_, lamina);
        if (!found.faces.empty() || !weigh(lamina, found)) return std::nullopt;
        return finished(std::move(lamina), std::move(graft));
    }

    std::optional<Lamina> within(const Bounds& bounds, bool fills_stock = false) {
        const Box& region = bounds.region;
        // Surfaces that are tangent within the tolerance of their edge may overlap by twice that.
        for (const double coarsening : {1.0, 4.0}) {
            try {
                const Box copied = grown(region, region.diagonal().norm() / 10);
                return lay({part_, feature_, leeway_, neighbours_in(region), region, copied,
                            Tolerance(coarsening * solid_.tolerance().length()), fills_stock, bounds.reach});
            } catch (const Refusal& refusal) {
                cause_ = refusal.what();
            }
        }
        return std::nullopt;
    }

    std::optional<Lamina> lay(Site site) {
        constexpr int most_tries = 8;
        std::unique_ptr<Layout> layout = layout_of(site);
        for (int tries = 0; tries < most_tries; ++tries) {
            const std::optional<Facings> facings = likeliest_facings(site, *layout);
            if (!facings) break;
            std::vector<FacetId> changed = to_vector(layout->complex.facets.ids());
            std::erase_if(changed,
                          [&](FacetId tile) { return (*facings)[tile] == layout->tiles[tile].facing; });
            Lamina lamina{feature_, site.neighbours, {}, 0, crust_of(site, *layout, *facings, changed), false,
                          {}};
            const Interference found = site.fills_stock ? Interference() : interference_of(part_, lamina);
            if (!weigh(lamina, found)) {
                if (found.crossing.empty() && found.losing.empty()) break;
                for (const FaceId piece : found.crossing.empty() ? found.losing : found.crossing)
                    layout->tiles[changed[piece.index() - feature_.size()]].fix();
                continue;
            }
            if (!found.faces.empty()) {
                cause_ = fmt::format("the faces beside it would run into {}",
                                     describe(solid_, found.faces.front()));
                if (!take_in(found.faces)) break;
                site.neighbours = neighbours_in(site.region);
            } else if (leeway_.stock == nullptr && lamina.gain > 0 && take_in(overtopped_by(lamina))) {
                site.neighbours = neighbours_in(site.region);
            } else if (Graft graft = graft_of(solid_, *layout, *facings);
                       site.excerpted.contains(part_.box()) || !parts_a_face(graft)) {
                return finished(std::move(lamina), std::move(graft));
            } else {
                site.excerpted.extend(part_.box());  // each piece must get its own share of the far loops
            }
            layout = layout_of(site);
        }
        return std::nullopt;
    }

    static bool parts_a_face(const Graft& graft) {
        std::vector<FaceId> forebears;
        for (const Graft::NewFace& face : graft.faces)
            std::ranges::copy(face.forebears, std::back_inserter(forebears));
        std::ranges::sort(forebears);
        return std::ranges::adjacent_find(forebears) != forebears.end();
    }

    /// False where the lamina takes material that it may not.
    bool weigh(Lamina& lamina, const Interference& found) const {
        lamina.gain = mass_of(lamina.crust).volume;
        lamina.is_mixed = !found.crossing.empty() || (!found.gaining.empty() && !found.losing.empty());
        return leeway_.stock == nullptr ||
               (lamina.gain > 0 && found.crossing.empty() && found.losing.empty());
    }

    std::optional<Lamina> finished(Lamina lamina, Graft graft) {
        std::vector<EdgeId> going = graft.dropped_edges;
        for (const FaceId face : feature_)
            for (const HalfedgeId side : solid_.halfedges_of(face)) going.push_back(edge_of(side));
        for (const EdgeId edge : going)
            for (const Halfedge& end : solid_[edge].sides)
                for (const HalfedgeId side : solid_.halfedges_of(end.origin))
                    lamina.edges.push_back(edge_of(side));
        sort_distinct(lamina.edges);
        lamina.graft = std::make_shared<const Graft>(std::move(graft));
        if (leeway_.accepts && !leeway_.accepts(lamina)) return std::nullopt;
        // A feature that is cut all round is seldom one that also added material.
        const auto is_convex = [&](HalfedgeId side) {
            return convexity_of(solid_, edge_of(side)) == EdgeConvexity::convex;
        };
        if (!lamina.is_mixed || !std::ranges::all_of(boundary_, is_convex)) return lamina;
        if (!doubtful_) doubtful_ = std::move(lamina);
        return std::nullopt;
    }

    const Workpiece& part_;
    const Solid& solid_;
    const Leeway& leeway_;
    std::vector<FaceId> feature_, neighbours_;
    std::vector<HalfedgeId> boundary_;  ///< On the neighbours' side.
    Box box_;
    std::optional<Lamina> doubtful_;
    std::string cause_ = "the faces beside it do not close over it";
};

}  // namespace

Lamina lamina_over(const Workpiece& part, std::vector<FaceId> feature, const Leeway& leeway) {
    return Search(part, std::move(feature), leeway).run();
}

Lamina lamina_over(const Workpiece& part, std::vector<FaceId> feature) {
    return lamina_over(part, std::move(feature), {});
}

Lamina lamina_of_stock(const Workpiece& part, std::vector<FaceId> feature, const Workpiece& stock) {
    const Leeway leeway{&stock};
    return Search(part, std::move(feature), leeway).fill_stock();
}

Cancellation cancel(Workpiece& part, std::vector<FaceId> feature) {
    Lamina lamina = lamina_over(part, std::move(feature));
    Succession succession = exchange(part, lamina);
    return {std::move(lamina), std::move(succession)};
}

}  // namespace unmill
