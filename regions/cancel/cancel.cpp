#include "regions/cancel/cancel.h"

#include <fmt/core.h>

#include "brep/measure/chart.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/topology/connectivity.h"
#include "regions/cancel/crust.h"
#include "regions/cancel/graft.h"
#include "regions/cancel/interference.h"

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
        for (const bool widely : {false, true}) {
            if (widely && !take_in(faces_beside_neighbours())) break;
            for (const Box& region : regions())
                if (std::optional<Lamina> lamina = within(region)) return std::move(*lamina);
        }
        throw Refusal(RefusalKind::unsupported, cause_);
    }

    Lamina fill_stock() {
        const Box region = leeway_.stock->box();
        if (std::optional<Lamina> lamina = within(region, true)) return std::move(*lamina);
        throw Refusal(RefusalKind::unsupported, cause_);
    }

private:
    /// The nose of a sharp wedge lies many times the size of its round away.
    std::vector<Box> regions() const {
        const double size = box_.diagonal().norm(), whole = part_.box().diagonal().norm();
        const Box limit = leeway_.stock != nullptr ? leeway_.stock->box() : grown(part_.box(), 4 * whole);
        std::vector<Box> boxes;
        for (const double share : {0.3, 3.0, infinity}) {
            const Box box = std::isfinite(share) ? grown(box_, share * size).intersection(limit) : limit;
            if (boxes.empty() || !boxes.back().contains(box)) boxes.push_back(box);
        }
        return boxes;
    }

    std::vector<FaceId> faces_beside_neighbours() const {
        std::vector<FaceId> near = part_.faces_near(box_);
        std::erase_if(near, [&](FaceId face) {
            return holds(feature_, face) || !is_analytic(solid_.surface_of(face)) ||
                   std::ranges::none_of(solid_.halfedges_of(face), [&](HalfedgeId side) {
                       return holds(neighbours_, solid_.face_across(side));
                   });
        });
        return near;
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

    std::optional<Lamina> within(const Box& region, bool fills_stock = false) {
        // Surfaces that are tangent within the tolerance of their edge may overlap by twice that.
        for (const double coarsening : {1.0, 4.0}) {
            try {
                const Box copied = grown(region, region.diagonal().norm() / 10);
                return lay({part_, feature_, leeway_, neighbours_, region, copied,
                            Tolerance(coarsening * solid_.tolerance().length()), fills_stock});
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
                site.neighbours = neighbours_;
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

    std::optional<Lamina> finished(Lamina lamina, Graft graft) const {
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
        return lamina;
    }

    const Workpiece& part_;
    const Solid& solid_;
    const Leeway& leeway_;
    std::vector<FaceId> feature_, neighbours_;
    std::vector<HalfedgeId> boundary_;  ///< On the neighbours' side.
    Box box_;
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
