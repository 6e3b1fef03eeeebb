#include "brep/cells/comb.h"

#include "brep/disjoint_sets.h"
#include "brep/geometry/intersection/contacts.h"
#include "brep/geometry/intersection/level.h"

namespace unmill::cellular {
namespace {

/// A plane or a sphere is turned so that no edge is likely to follow an isoline.
Surface askew(const Surface& surface, const Disc& disc, double share) {
    if (const auto* plane = std::get_if<Plane>(&surface)) {
        const Frame& frame = plane->frame;
        return Plane{Frame::from(disc.centre - frame.axis().height_of(disc.centre) * frame.z, frame.z,
                                 frame.radial(share))};
    }
    if (const auto* sphere = std::get_if<Sphere>(&surface))
        return Sphere{
            Frame::from(sphere->frame.origin, sphere->frame.radial(share) + share * sphere->frame.z),
            sphere->radius};
    return surface;
}

class Comb {
public:
    Comb(const Complex& complex, CarrierId carrier, const std::vector<ArcId>& arcs, const Disc& disc,
         double share)
        : complex_(complex),
          carrier_(carrier),
          arcs_(arcs),
          share_(share),
          radius_(disc.radius),
          surface_(askew(complex.surface_of(carrier), disc, share)),
          frame_(frame_of(surface_)),
          space_(parameter_space(surface_)) {
        for (const ArcId arc : arcs)
            for (const Fin& fin : complex.arcs[arc].fins)
                if (fin.carrier == carrier) rims_.push_back(fin.rim);
        sort_distinct(rims_);
        crossed_.resize(rims_.size());
    }

    std::optional<std::vector<RimGroup>> run(const std::vector<RimId>& wanted) {
        const double height = spine_height();
        std::vector<Crossing> spine;
        if (!add_crossings(0, height, spine)) return std::nullopt;
        std::size_t places = outside() + 1;
        for (const RimId rim : wanted) {
            if (crossed_[place_of(rim)]) continue;
            const std::optional<double> u = tooth_through(rim);
            std::vector<Crossing> tooth;
            if (!u || !add_crossings(1, *u, tooth) || !crossed_[place_of(rim)]) return std::nullopt;
            tooth.push_back({height, places, places});
            spine.push_back({*u, places, places});
            ++places;
            link(std::move(tooth), space_.v_wraps);
        }
        link(std::move(spine), space_.u_wraps);
        return groups(places);
    }

private:
    /// `before` and `after` are places: those of the rims, then one for where there is no facet, then the
    /// roots of the teeth.
    struct Crossing {
        double position;
        std::size_t before, after;
    };

    std::size_t outside() const { return rims_.size(); }
    std::size_t place_of(RimId rim) const {
        return static_cast<std::size_t>(std::ranges::lower_bound(rims_, rim) - rims_.begin());
    }

    double spine_height() const {
        constexpr double slightly = 0.02;
        if (!space_.u_wraps) return slightly * share_ * radius_;
        if (std::isfinite(space_.v.high)) return space_.v.high * share_ / 3;  // where a torus faces outwards
        const Arc& arc = complex_.arcs[arcs_.front()];
        return parameters_of(surface_, arc.at(share_).point).y() +
               slightly * share_ * arc.box.diagonal().norm();
    }

    /// Of the direction in which `parameter` grows.
    Vec3 direction_of(int parameter, double u) const {
        if (!space_.u_wraps) return parameter == 0 ? frame_.x : frame_.y;
        return parameter == 0 ? Vec3(frame_.z.cross(frame_.radial(u))) : frame_.z;
    }

    std::optional<double> tooth_through(RimId rim) const {
        std::optional<double> best;
        double widest = complex_.gap();
        for (const Step step : complex_.rims[rim].steps) {
            const Arc& arc = complex_.arcs[step.arc];
            const CurvePoint at = arc.at(share_);
            const double u = parameters_of(surface_, at.point).x();
            const double width = std::abs(at.first.dot(direction_of(0, u))) * arc.range.length();
            if (width <= widest) continue;
            widest = width;
            best = u;
        }
        return best;
    }

    /// Where arcs cross the isoline along which `running` grows and the other parameter is `value`.
    bool add_crossings(int running, double value, std::vector<Crossing>& crossings) {
        const Vec3 origin = point_at(surface_, running == 0 ? Vec2(0, value) : Vec2(value, 0));
        const Axis blade{origin, direction_of(1 - running, value)};
        const Surface knife = Plane{Frame::from(origin, blade.direction)};
        // The knife of a round surface also cuts it on the far side.
        const auto is_on_line = [&](const Vec3& point) {
            if (!space_.u_wraps) return (point - frame_.origin).norm() <= radius_;
            if (running == 1) return (point - frame_.origin).dot(frame_.radial(value)) > 2 * complex_.gap();
            const auto* torus = std::get_if<Torus>(&surface_);
            return torus == nullptr || frame_.axis().distance_to(point) > torus->major_radius;
        };
        for (const ArcId id : arcs_) {
            const Arc& arc = complex_.arcs[id];
            if (2 * std::abs(blade.height_of(arc.box.center())) >
                blade.direction.cwiseAbs().dot(arc.box.sizes()))
                continue;
            for (const NodeId end : arc.ends) {
                const Vec3& point = complex_.nodes[end].point;
                if (std::abs(blade.height_of(point)) <= complex_.gap() && is_on_line(point)) return false;
            }
            for (const CurveContact& contact :
                 contacts_of(*arc.curve, arc.range, knife, Tolerance::finest / 100)) {
                const CurvePoint at = evaluate(*arc.curve, contact.t);
                if (contact.touches || !is_on_line(at.point)) continue;
                const bool left_is_after = (at.first.dot(blade.direction) > 0) == (running == 1);
                crossings.push_back({parameters_of(surface_, at.point)[running],
                                     cross_side(arc, !left_is_after), cross_side(arc, left_is_after)});
            }
        }
        return true;
    }

    std::size_t cross_side(const Arc& arc, bool left) {
        const std::size_t fin = arc.fin_place(carrier_, left);
        if (fin == arc.fins.size()) return outside();
        const std::size_t place = place_of(arc.fins[fin].rim);
        crossed_[place] = true;
        return place;
    }

    void link(std::vector<Crossing> crossings, bool wraps) {
        if (crossings.empty()) return;
        std::ranges::sort(crossings, {}, &Crossing::position);
        for (std::size_t i = 1; i < crossings.size(); ++i)
            links_.emplace_back(crossings[i - 1].after, crossings[i].before);
        if (wraps) links_.emplace_back(crossings.back().after, crossings.front().before);
        if (!space_.u_wraps)
            at_border_.insert(at_border_.end(), {crossings.front().before, crossings.back().after});
    }

    std::optional<std::vector<RimGroup>> groups(std::size_t places) const {
        DisjointSets sets(places);
        for (const auto& [first, second] : links_) sets.unite(first, second);
        if (sets.find(outside()) != outside()) return std::nullopt;
        std::vector<RimGroup> found(rims_.size());
        for (std::size_t i = 0; i < rims_.size(); ++i) {
            std::vector<RimId>& group = found[sets.find(i)].rims;
            if (!group.empty() && owners_of(group.front()) != owners_of(rims_[i])) return std::nullopt;
            group.push_back(rims_[i]);
        }
        for (const std::size_t place : at_border_)
            if (sets.find(place) < found.size()) found[sets.find(place)].leaves_disc = true;
        drop_if(found, [](const RimGroup& group) { return group.rims.empty(); });
        return found;
    }

    const FacetOwners& owners_of(RimId rim) const {
        return complex_.fin_of(carrier_, complex_.rims[rim].steps.front()).owners;
    }

    const Complex& complex_;
    CarrierId carrier_;
    const std::vector<ArcId>& arcs_;
    double share_, radius_;
    Surface surface_;
    const Frame& frame_;
    ParameterSpace space_;
    std::vector<RimId> rims_;
    std::vector<bool> crossed_;
    std::vector<std::pair<std::size_t, std::size_t>> links_;
    std::vector<std::size_t> at_border_;
};

}  // namespace

std::optional<std::vector<RimGroup>> comb(const Complex& complex, CarrierId carrier,
                                          const std::vector<ArcId>& arcs, const std::vector<RimId>& wanted,
                                          const Disc& disc, std::size_t attempt) {
    return Comb(complex, carrier, arcs, disc, plain_fractions.at(attempt)).run(wanted);
}

}  // namespace unmill::cellular
