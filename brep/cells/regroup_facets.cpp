// On a plane, only the rims inside the box of a change can have moved to another facet. The others are
// anchors, and the comb looks no farther than it must to find one.

#include "brep/cells/comb.h"
#include "brep/cells/stages.h"

namespace unmill::cellular {
namespace {

class Regrouper {
public:
    Regrouper(Complex& complex, CarrierId carrier, const Redrawn& redrawn)
        : complex_(complex),
          carrier_(carrier),
          redrawn_(redrawn),
          box_(complex.padded(redrawn.box, 3)),
          is_flat_(std::holds_alternative<Plane>(complex.surface_of(carrier))) {}

    void run() {
        if (is_one_whole_face()) {
            settle({redrawn_.rims});
        } else if (!is_analytic(complex_.surface_of(carrier_))) {
            settle({loose_rims(arcs_in(complex_.carriers[carrier_].box))});
        } else {
            comb_outwards();
        }
    }

private:
    void comb_outwards() {
        constexpr double spare = 0.55, growth = 2;
        const Box& whole = complex_.carriers[carrier_].box;
        Disc disc{box_.center(), is_flat_ ? spare * box_.diagonal().norm() : infinity};
        for (;; disc.radius *= growth) {
            const Vec3 reach = Vec3::Constant(disc.radius);
            const std::vector<ArcId> arcs =
                arcs_in(is_flat_ ? Box(disc.centre - reach, disc.centre + reach) : whole);
            const std::vector<RimId> loose = loose_rims(arcs);
            if (loose.empty()) return;
            const std::vector<RimGroup> groups = groups_of(arcs, loose, disc);
            const auto is_adrift = [&](const RimGroup& group) {
                return group.leaves_disc && !anchor_of(group);
            };
            if (std::ranges::none_of(groups, is_adrift)) {
                for (const RimGroup& group : groups) settle(group);
                return;
            }
            if (disc.radius > growth * whole.diagonal().norm())
                refuse(loose.front(), "a face has no outer loop");
        }
    }

    const FacetOwners& owners_of(RimId rim) const {
        return complex_.fin_of(carrier_, complex_.rims[rim].steps.front()).owners;
    }
    [[noreturn]] void refuse(RimId rim, std::string_view fault) const {
        refuse_at(complex_, complex_.arcs[complex_.rims[rim].steps.front().arc], fault);
    }

    /// Whether the carrier is new, with one face that nothing cuts.
    bool is_one_whole_face() const {
        if (!complex_.is_new(carrier_) || complex_.carriers[carrier_].face_count > 1) return false;
        return std::ranges::all_of(redrawn_.rims, [&](RimId rim) {
            return std::ranges::all_of(complex_.rims[rim].steps, [&](Step step) {
                const Arc& arc = complex_.arcs[step.arc];
                return arc.fin_place(carrier_, !step.forward) == arc.fins.size();
            });
        });
    }

    std::vector<ArcId> arcs_in(const Box& box) const {
        std::vector<ArcId> arcs = complex_.arcs_near(box);
        drop_if(arcs, [&](ArcId arc) {
            const std::vector<Fin>& fins = complex_.arcs[arc].fins;
            return std::ranges::find(fins, carrier_, &Fin::carrier) == fins.end();
        });
        return arcs;
    }

    bool is_loose(RimId rim) const { return !is_flat_ || box_.contains(complex_.rims[rim].box); }

    std::vector<RimId> loose_rims(const std::vector<ArcId>& arcs) const {
        std::vector<RimId> rims;
        for (const ArcId arc : arcs)
            for (const Fin& fin : complex_.arcs[arc].fins)
                if (fin.carrier == carrier_ && is_loose(fin.rim)) rims.push_back(fin.rim);
        sort_distinct(rims);
        return rims;
    }

    std::vector<RimGroup> groups_of(const std::vector<ArcId>& arcs, const std::vector<RimId>& loose,
                                    const Disc& disc) const {
        for (std::size_t attempt = 0; attempt < plain_fractions.size(); ++attempt)
            if (auto groups = comb(complex_, carrier_, arcs, loose, disc, attempt)) return std::move(*groups);
        refuse(redrawn_.rims.empty() ? loose.front() : redrawn_.rims.front(), "the loops of a face disagree");
    }

    FacetId anchor_of(const RimGroup& group) const {
        for (const RimId rim : group.rims)
            if (!is_loose(rim)) return complex_.rims[rim].facet;
        return {};
    }

    /// The facet that has just these rims already.
    FacetId unchanged_facet(const RimGroup& group) const {
        const FacetId facet = complex_.rims[group.rims.front()].facet;
        const auto is_its = [&](RimId rim) { return complex_.rims[rim].facet == facet; };
        if (!facet || !std::ranges::all_of(group.rims, is_its)) return {};
        return complex_.facets[facet].rim_count == group.rims.size() ? facet : FacetId();
    }

    void settle(const RimGroup& group) {
        FacetId facet = anchor_of(group);
        if (!facet) facet = unchanged_facet(group);
        if (!facet) facet = complex_.facets.add({carrier_, owners_of(group.rims.front())});
        for (const RimId rim : group.rims) {
            if (owners_of(rim) != complex_.facets[facet].owners) refuse(rim, "the loops of a face disagree");
            const FacetId before = complex_.rims[rim].facet;
            if (before == facet) continue;
            if (!is_loose(rim)) refuse(rim, "two faces run together");
            if (before && --complex_.facets.edit(before).rim_count == 0) complex_.facets.remove(before);
            complex_.rims.edit(rim).facet = facet;
            ++complex_.facets.edit(facet).rim_count;
        }
    }

    Complex& complex_;
    CarrierId carrier_;
    const Redrawn& redrawn_;
    Box box_;  ///< With room for rims that lie a little off the plane.
    bool is_flat_;
};

}  // namespace

void regroup_facets(Complex& complex, const std::map<CarrierId, Redrawn>& redrawn) {
    for (const auto& [carrier, change] : redrawn) Regrouper(complex, carrier, change).run();
}

}  // namespace unmill::cellular
