#include "regions/cancel/cancel.h"

#include "brep/measure/chart.h"
#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/topology/connectivity.h"
#include "regions/cancel/crust.h"
#include "regions/cancel/digest.h"
#include "regions/cancel/graft.h"
#include "regions/cancel/interference.h"
#include "regions/cancel/neighbourhood.h"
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

/// Where it is, as at a cored hole, a feature cannot simply be filled.
bool is_hollow_near(const Workpiece& stock, const Box& box) {
    const Solid& solid = stock.solid();
    const auto is_concave = [&](HalfedgeId side) {
        return convexity_of(solid, edge_of(side)) == EdgeConvexity::concave;
    };
    return std::ranges::any_of(stock.faces_near(box), [&](FaceId face) {
        return bend_of(solid, face) == Bend::concave ||
               std::ranges::any_of(solid.halfedges_of(face), is_concave);
    });
}

bool is_in_whole_loops(const Solid& solid, const std::vector<FaceId>& feature,
                       const std::vector<HalfedgeId>& boundary) {
    return std::ranges::all_of(
        boundary, [&](HalfedgeId side) { return holds(feature, solid.face_across(solid[side].next)); });
}

bool is_mixed(const Interference& found) {
    return !found.crossing.empty() || (!found.gaining.empty() && !found.losing.empty());
}

bool parts_a_face(const Graft& graft) {
    std::vector<FaceId> forebears;
    for (const Graft::NewFace& face : graft.faces)
        std::ranges::copy(face.forebears, std::back_inserter(forebears));
    std::ranges::sort(forebears);
    return std::ranges::adjacent_find(forebears) != forebears.end();
}

/// Those of the feature, those that the graft drops, and all that meet them.
std::vector<EdgeId> edges_disturbed(const Solid& solid, const std::vector<FaceId>& feature,
                                    const Graft& graft) {
    std::vector<EdgeId> going = graft.dropped_edges, edges;
    for (const FaceId face : feature)
        for (const HalfedgeId side : solid.halfedges_of(face)) going.push_back(edge_of(side));
    for (const EdgeId edge : going)
        for (const Halfedge& end : solid[edge].sides)
            for (const HalfedgeId side : solid.halfedges_of(end.origin)) edges.push_back(edge_of(side));
    sort_distinct(edges);
    return edges;
}

/// Tries ever wider neighbourhoods of a feature for its lamina.
class Search {
public:
    Search(const Workpiece& part, std::vector<FaceId> feature, const Leeway& leeway)
        : part_(part),
          solid_(part.solid()),
          leeway_(leeway),
          around_(part, std::move(feature)),
          feature_(around_.feature()) {}

    Lamina run() {
        if (std::optional<Lamina> lamina = across_inner_loops()) return std::move(*lamina);
        for (const FaceId face : around_.faces()) check_analytic(solid_, face);
        const Box limit =
            only_adds() ? leeway_.stock->box() : grown(part_.box(), 4 * part_.box().diagonal().norm());
        for (int ring = 0; ring < 3; ++ring) {
            if (ring > 0 && !around_.take_in(around_.outer_ring(ring == 1))) continue;
            for (const Range& range : around_.ladder(limit)) {
                if (std::optional<Lamina> lamina = within(range)) return std::move(*lamina);
                // A wider region would give the same lamina again; only more faces can give another.
                if (std::exchange(was_rejected_, false)) break;
            }
        }
        give_up();
    }

    Lamina fill_stock() {
        if (std::optional<Lamina> lamina = around_.faces().empty() ? std::nullopt : across_inner_loops())
            return std::move(*lamina);
        around_.take_in_all();
        if (std::optional<Lamina> lamina = within({leeway_.stock->box()}, true)) return std::move(*lamina);
        give_up();
    }

private:
    bool only_adds() const { return leeway_.stock != nullptr; }
    [[noreturn]] void give_up() const { throw Refusal(RefusalKind::unsupported, cause_); }

    Lamina lamina_with(std::vector<FaceId> neighbours, Solid crust) const {
        if (leeway_.effort != nullptr)
            for (const FaceId face : crust.faces()) leeway_.effort->spent += work_on(crust, face);
        return {feature_, std::move(neighbours), {}, 0, std::move(crust), false, {}};
    }

    /// Whether it takes material where it may only add. Measuring is dear, so its gain is set only where
    /// nothing else speaks against it.
    bool takes_too_much(Lamina& lamina, const Interference& found) const {
        if (only_adds() && (!found.crossing.empty() || !found.losing.empty())) return true;
        if (!found.faces.empty()) return false;
        lamina.gain = mass_of(lamina.crust).volume;
        return only_adds() && lamina.gain <= 0;
    }

    std::optional<Lamina> across_inner_loops() {
        if (only_adds() && is_hollow_near(*leeway_.stock, part_.box_of(feature_))) return std::nullopt;
        if (!is_in_whole_loops(solid_, feature_, around_.boundary())) return std::nullopt;
        Graft graft;
        for (const HalfedgeId side : around_.boundary()) graft.dropped_loops.push_back(solid_[side].loop);
        sort_distinct(graft.dropped_loops);
        Solid crust = crust_of(solid_, feature_, graft.dropped_loops);
        for (const FaceId face : crust.faces())
            if (face.index() >= feature_.size() && !is_cap(crust, face)) return std::nullopt;
        Lamina lamina = lamina_with(around_.faces(), std::move(crust));
        const Interference found = interference_of(part_, lamina);
        if (!found.faces.empty() || takes_too_much(lamina, found)) return std::nullopt;
        return finished(std::move(lamina), found, std::move(graft));
    }

    std::optional<Lamina> within(const Range& range, bool fills_stock = false) {
        const Box copied = grown(range.region, range.region.diagonal().norm() / 10);
        const bool has_convex_stock = only_adds() && !is_hollow_near(*leeway_.stock, leeway_.stock->box());
        // Surfaces that are tangent within the tolerance of their edge may overlap by twice that.
        for (const double coarsening : {1.0, 4.0}) {
            try {
                return lay_unless_known({part_, feature_, leeway_, around_.faces_in(range.region),
                                         range.region, copied,
                                         Tolerance(coarsening * solid_.tolerance().length()), fills_stock,
                                         has_convex_stock, range.reach});
            } catch (const Refusal& refusal) {
                if (leeway_.effort != nullptr && leeway_.effort->was_cut_short) throw;
                cause_ = refusal.what();
            }
        }
        return std::nullopt;
    }

    /// Keeps to the effort, and to what earlier searches have found.
    std::optional<Lamina> lay_unless_known(const Site& site) {
        if (leeway_.effort == nullptr) return lay(site);
        Effort& effort = *leeway_.effort;
        DeadEnds* known = effort.dead_ends;
        const std::uint64_t digest = known != nullptr ? digest_of(site) : 0;
        const bool is_nearest = !std::exchange(has_begun_, true);
        if (known != nullptr && known->contains(digest)) {
            if (!known->at(digest).empty()) throw Refusal(RefusalKind::unsupported, known->at(digest));
            return std::nullopt;
        }
        effort.was_cut_short = effort.was_cut_short || (!is_nearest && effort.spent >= effort.allowance);
        if (effort.was_cut_short && !is_nearest) give_up();
        has_closed_ = false;
        try {
            std::optional<Lamina> lamina = lay(site);
            if (known != nullptr && !has_closed_) known->emplace(digest, "");
            return lamina;
        } catch (const Refusal& refusal) {
            if (effort.spent > effort.limit) {
                effort.was_cut_short = true;
                effort.was_overrun = is_nearest;
            } else if (known != nullptr && !has_closed_) {
                known->emplace(digest, refusal.what());
            }
            throw;
        }
    }

    /// Chooses a lamina, and chooses again with what its interference shows.
    std::optional<Lamina> lay(Site site) {
        constexpr int most_tries = 8;
        std::unique_ptr<Layout> layout;
        for (int tries = 0; tries < most_tries; ++tries) {
            if (!layout) layout = layout_of(site);
            const std::optional<Facings> facings = likeliest_facings(site, *layout);
            if (!facings) break;
            has_closed_ = true;
            std::vector<FacetId> changed = to_vector(layout->complex.facets.ids());
            std::erase_if(changed,
                          [&](FacetId tile) { return (*facings)[tile] == layout->tiles[tile].facing; });
            Lamina lamina = lamina_with(site.neighbours, crust_of(site, *layout, *facings, changed));
            const Interference found = site.fills_stock ? Interference() : interference_of(part_, lamina);
            // A feature that is cut all round has added no material.
            if (takes_too_much(lamina, found) || (is_mixed(found) && around_.is_cut_all_round())) {
                const std::vector<FaceId>& culprits = found.crossing.empty() ? found.losing : found.crossing;
                if (culprits.empty()) break;
                for (const FaceId piece : culprits)
                    layout->tiles[changed[piece.index() - feature_.size()]].fix();
                continue;
            }
            if (!found.faces.empty()) {
                cause_ = "the faces beside it would run into " + describe(solid_, found.faces.front());
                if (!around_.take_in(found.faces)) break;
            } else if (only_adds() || lamina.gain < 0 || !around_.take_in(around_.overtopped_by(lamina))) {
                Graft graft = graft_of(solid_, *layout, *facings);
                if (graft.faces.empty()) break;  // all the part would be trimmed away
                if (!parts_a_face(graft) || site.excerpted.contains(part_.box()))
                    return finished(std::move(lamina), found, std::move(graft));
                site.excerpted.extend(part_.box());  // each piece must get its own share of the far loops
            }
            site.neighbours = around_.faces_in(site.region);
            layout.reset();
        }
        return std::nullopt;
    }

    std::optional<Lamina> finished(Lamina lamina, const Interference& found, Graft graft) {
        lamina.is_mixed = is_mixed(found);
        lamina.edges = edges_disturbed(solid_, feature_, graft);
        lamina.graft = std::make_shared<const Graft>(std::move(graft));
        if (!leeway_.accepts || leeway_.accepts(lamina)) return lamina;
        was_rejected_ = has_begun_;
        return std::nullopt;
    }

    const Workpiece& part_;
    const Solid& solid_;
    const Leeway& leeway_;
    Neighbourhood around_;
    const std::vector<FaceId>& feature_;

    bool has_begun_ = false;   ///< On layouts.
    bool has_closed_ = false;  ///< The last layout had a lamina, so its failure depends on what lies around.
    bool was_rejected_ = false;  ///< The leeway did not accept that lamina.
    std::string cause_ = "the faces beside it do not close over it";
};

}  // namespace

void check_extensible(const Workpiece& part, std::vector<FaceId> feature) {
    const Neighbourhood around(part, std::move(feature));
    if (!is_in_whole_loops(part.solid(), around.feature(), around.boundary()))
        for (const FaceId face : around.faces()) check_analytic(part.solid(), face);
}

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
