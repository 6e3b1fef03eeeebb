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
        // The spine, and a first tooth from which teeth that run the other way can start.
        std::array lines{Isoline{0, spine_height()},
                         Isoline{1, space_.u_wraps ? full_turn * share_ : slightly * share_ * radius_}};
        if (!add_crossings(lines[0]) || !add_crossings(lines[1])) return std::nullopt;
        join(lines[0], lines[1]);
        for (const RimId rim : wanted) {
            if (crossed_[place_of(rim)]) continue;
            Isoline tooth = tooth_through(rim);
            if (!add_crossings(tooth) || !crossed_[place_of(rim)]) return std::nullopt;
            join(tooth, lines.at(1 - tooth.running));
            link(tooth);
        }
        for (Isoline& line : lines) link(line);
        return groups(outside() + 1 + joints_);
    }

private:
    /// `before` and `after` are places: those of the rims, then one for where there is no facet, then the
    /// joints of the isolines.
    struct Crossing {
        double position;
        std::size_t before, after;
    };

    /// One parameter runs along it, and the other has `value`.
    struct Isoline {
        int running;
        double value;
        std::vector<Crossing> crossings = {};
    };

    static constexpr double slightly = 0.02;

    void join(Isoline& first, Isoline& second) {
        const std::size_t place = outside() + ++joints_;
        const auto wrapped = [&](const Isoline& line) {
            return line.running == 1 && space_.u_wraps ? unwrapped(line.value, 0, full_turn) : line.value;
        };
        first.crossings.push_back({wrapped(second), place, place});
        second.crossings.push_back({wrapped(first), place, place});
    }

    std::size_t outside() const { return rims_.size(); }
    std::size_t place_of(RimId rim) const {
        return static_cast<std::size_t>(std::ranges::lower_bound(rims_, rim) - rims_.begin());
    }

    double spine_height() const {
        if (!space_.u_wraps) return slightly * share_ * radius_;
        if (std::isfinite(space_.v.high)) return space_.v.high * share_ / 3;  // where a torus faces outwards
        const Arc& arc = complex_.arcs[arcs_.front()];
        return parameters_of(surface_, arc.at(share_).point).y() +
               slightly * share_ * arc.box.diagonal().norm();
    }

    /// The plane that holds an isoline, with its normal on the side where the fixed parameter grows.
    Axis blade_of(const Isoline& line) const {
        const Vec3 origin = point_at(surface_, line.running == 0 ? Vec2(0, line.value) : Vec2(line.value, 0));
        if (!space_.u_wraps) return {origin, line.running == 0 ? frame_.y : frame_.x};
        if (line.running == 1) return {origin, frame_.z.cross(frame_.radial(line.value))};
        return {origin, std::holds_alternative<Torus>(surface_) && std::cos(line.value) < 0 ? Vec3(-frame_.z)
                                                                                            : frame_.z};
    }

    /// A blade may also cut a round surface on the far side.
    bool is_on(const Isoline& line, const Vec3& point) const {
        if (!space_.u_wraps) return (point - frame_.origin).norm() <= radius_;
        if (line.running == 1)
            return (point - frame_.origin).dot(frame_.radial(line.value)) >
                   (std::holds_alternative<Cylinder>(surface_) ? 0 : 2 * complex_.gap());
        const auto* torus = std::get_if<Torus>(&surface_);
        return torus == nullptr ||
               (frame_.axis().distance_to(point) - torus->major_radius) * std::cos(line.value) > 0;
    }

    /// The isoline that crosses the rim most squarely.
    Isoline tooth_through(RimId rim) const {
        Isoline best{1, 0};
        double widest = 0;
        for (const Step step : complex_.rims[rim].steps) {
            const Arc& arc = complex_.arcs[step.arc];
            const CurvePoint at = arc.at(share_);
            const Vec2 uv = parameters_of(surface_, at.point);
            for (const int running : {0, 1}) {
                const Isoline line{running, uv[1 - running]};
                const double width = std::abs(at.first.dot(blade_of(line).direction)) * arc.range.length();
                if (width <= widest) continue;
                widest = width;
                best = line;
            }
        }
        return best;
    }

    /// Whether the line may pass through the gap between an arc and its node.
    bool slips_past_end(const Isoline& line, const Axis& blade, const Arc& arc) const {
        return std::ranges::any_of(std::array{0, 1}, [&](int end) {
            const Vec3& node = complex_.nodes[arc.ends.at(end)].point;
            const double distance = std::abs(blade.height_of(node));
            return distance <= complex_.gap() && is_on(line, node) &&
                   distance <= (arc.at(end).point - node).norm() + Tolerance::finest;
        });
    }

    /// False where the line meets a node.
    bool add_crossings(Isoline& line) {
        const Axis blade = blade_of(line);
        const Surface knife = Plane{Frame::from(blade.origin, blade.direction)};
        for (const ArcId id : arcs_) {
            const Arc& arc = complex_.arcs[id];
            if (2 * std::abs(blade.height_of(arc.box.center())) >
                blade.direction.cwiseAbs().dot(arc.box.sizes()))
                continue;
            if (slips_past_end(line, blade, arc)) return false;
            for (const CurveContact& contact :
                 contacts_of(*arc.curve, arc.range, knife, Tolerance::finest / 100)) {
                const CurvePoint at = evaluate(*arc.curve, contact.t);
                if (contact.touches || !is_on(line, at.point)) continue;
                const bool left_is_after = (at.first.dot(blade.direction) > 0) == (line.running == 1);
                line.crossings.push_back({parameters_of(surface_, at.point)[line.running],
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

    void link(Isoline& line) {
        std::vector<Crossing>& crossings = line.crossings;
        std::ranges::sort(crossings, {}, &Crossing::position);
        for (std::size_t i = 1; i < crossings.size(); ++i)
            links_.emplace_back(crossings[i - 1].after, crossings[i].before);
        if (line.running == 0 ? space_.u_wraps : space_.v_wraps)
            links_.emplace_back(crossings.back().after, crossings.front().before);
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
    std::size_t joints_ = 0;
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
