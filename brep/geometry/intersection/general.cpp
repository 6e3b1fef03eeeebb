// Where a tube touches another surface, so does one of its balls, and that ball's clearance is at an extreme.
// So the rings at those extremes hold every point of tangency; and they cross every small loop, since a loop
// encloses an extreme. Singular points are found first, then seeds, and branches are traced from those.

#include "brep/geometry/intersection/general.h"

#include "brep/geometry/intersection/contacts.h"
#include "brep/geometry/intersection/level.h"
#include "brep/geometry/intersection/tracer.h"
#include "brep/geometry/roots.h"

namespace unmill {
namespace {

constexpr double unround = 0.3719;  ///< An angle, or a share of a step, that no designer would choose.

/// Calls `visit` wherever `function` changes sign between samples. Kinks and jumps count.
template <class Function, class Visit>
void for_each_sign_change(Interval range, int samples, const Function& function, const Visit& visit) {
    double from = range.low, before = function(from);
    for (int i = 1; i <= samples; ++i) {
        const double to = range.at(static_cast<double>(i) / samples), after = function(to);
        if ((before > 0) != (after > 0) && std::abs(before - after) > Tolerance::roundoff)
            visit(root_in({from, to}, after > 0, [&](double t) { return Vec2(function(t), 0); }));
        from = to;
        before = after;
    }
}

Interval shifted_if_closed(Interval range, bool closed) {
    return closed ? Interval{range.low + unround, range.high + unround} : range;
}

/// The rings of a torus that a symmetry of the pair singles out. Tangency of a high order is found there to
/// full precision, which no search could do.
std::vector<double> symmetric_stations(const Tube& tube, const Surface& other) {
    std::vector<double> stations;
    if (tube.is_straight()) return stations;
    const Frame &own = frame_of(tube.surface()), &theirs = frame_of(other);
    for (const Vec3& way : {own.z.cross(theirs.z), Vec3(theirs.origin - own.origin), theirs.z}) {
        const Vec2 flat = own.local_direction(way).head<2>();
        const double angle = angle_of({flat.x(), flat.y()});
        const auto is_same = [&](double s) { return std::abs(std::sin(s - angle)) <= Tolerance::roundoff; };
        if (flat.norm() > Tolerance::finest && std::ranges::none_of(stations, is_same))
            stations.insert(stations.end(), {angle, angle + pi});
    }
    return stations;
}

/// Where the clearance of the tube's balls is extreme, from the near or the far side of the other's axis.
std::vector<double> critical_stations(const Tube& tube, const Surface& other) {
    constexpr int round_samples = 64;  // along a straight spine, the distance from a quadric is convex
    std::vector<double> stations = symmetric_stations(tube, other);
    const Axis axis = frame_of(other).axis();
    const bool has_far_side = std::holds_alternative<Cone>(other) || std::holds_alternative<Torus>(other);
    for (const bool far : {false, true}) {
        for (const double side : {1, -1}) {
            if ((far && !has_far_side) || (side < 0 && tube.growth() == 0)) continue;
            const auto slope = [&](double s) {
                const Axis spine = tube.spine(s);
                Vec3 normal = level_at(other, spine.origin).normal;
                if (const auto* torus = std::get_if<Torus>(&other); far && torus != nullptr) {
                    normal = spine.origin - axis.origin +
                             torus->major_radius * axis.radial(spine.origin).normalized();
                } else if (far) {
                    normal -= 2 * across(normal, axis.direction);
                }
                return normal.dot(spine.direction) - side * tube.growth();
            };
            for_each_sign_change(shifted_if_closed(tube.stations(), !tube.is_straight()),
                                 tube.is_straight() ? 1 : round_samples, slope,
                                 [&](double s) { stations.push_back(s); });
        }
    }
    return stations;
}

class GeneralPair {
public:
    GeneralPair(const Surface& tube, const Surface& other, const Box& region, double gap)
        : tube_(tube, region), other_(other), gap_(gap), girth_(tube_.girth()) {
        if (std::holds_alternative<Plane>(other)) return;
        other_tube_.emplace(other, region);
        girth_ = std::min(girth_, other_tube_->girth());
    }

    Intersection run() {
        if (tube_.stations().empty() || (other_tube_ && other_tube_->stations().empty())) return {};
        const std::vector<double> stations = critical_stations(tube_, other_);
        add_apex(tube_.surface(), other_);
        add_apex(other_, tube_.surface());
        add_shared_rulings();
        add_shared_rings(tube_, stations, other_);
        if (std::holds_alternative<Torus>(other_))
            add_shared_rings(*other_tube_, symmetric_stations(*other_tube_, tube_.surface()),
                             tube_.surface());
        for (const Section& shared : found_.sections) add_junctions(shared);
        for (const double s : stations) add_tangent_points(tube_.ring(s));
        return trace(stations);
    }

private:
    /// Nearer than this, two singular points are one, found twice.
    double blur() const { return Tolerance::tangency * Tolerance::tangency * 10 * girth_; }

    void add_point(const Vec3& point) {
        const auto is_same = [&](const Vec3& known) { return (known - point).norm() <= blur(); };
        if (std::ranges::none_of(found_.points, is_same)) found_.points.push_back(point);
    }

    bool is_on_shared_curve(const Vec3& point) const {
        return std::ranges::any_of(found_.sections, [&](const Section& shared) {
            return (point_at(shared.curve, parameter_of(shared.curve, point)) - point).norm() <= blur();
        });
    }

    void add_apex(const Surface& surface, const Surface& on) {
        const auto* cone = std::get_if<Cone>(&surface);
        if (cone != nullptr && distance_to(on, cone->frame.origin) <= gap_) add_point(cone->frame.origin);
    }

    void add_if_shared(const Section& section, const Surface& on) {
        const auto is_known = [&](double share) {
            return is_on_shared_curve(point_at(section.curve, section.range.at(share)));
        };
        if (lies_in(section.curve, section.range, on, gap_) && !(is_known(unround) && is_known(2 * unround)))
            found_.sections.push_back(section);
    }

    void add_shared_rings(const Tube& tube, const std::vector<double>& stations, const Surface& on) {
        if (!tube.is_straight())
            for (const double s : stations) add_if_shared(tube.ring(s), on);
    }

    /// A line of a cone that lies on another ruled surface runs along its axis, or towards or away from its
    /// apex; or, where they touch along it from one apex, in the plane of both axes.
    void add_shared_rulings() {
        if (!std::holds_alternative<Cone>(tube_.surface()) || !other_tube_ || !other_tube_->is_straight())
            return;
        const Frame &own = frame_of(tube_.surface()), &theirs = frame_of(other_);
        for (const Vec3& way : {theirs.z, Vec3(theirs.origin - own.origin)}) {
            for (const double turn : {0.0, pi}) {
                Section ruling = tube_.rail(angle_of({way.dot(own.x), way.dot(own.y)}) + turn);
                if (std::holds_alternative<Cone>(other_)) {
                    const Line& line = std::get<Line>(ruling.curve);
                    const double apex = parameter_of(ruling.curve, theirs.origin);
                    (line.direction.dot(theirs.z) > 0 ? ruling.range.low : ruling.range.high) =
                        ruling.range.clamp(apex);
                }
                if (ruling.range.length() > blur()) add_if_shared(ruling, other_);
            }
        }
    }

    /// Other branches cross a shared curve where the surfaces change sides along it.
    void add_junctions(const Section& shared) {
        constexpr int samples = 32;
        const auto parting = [&](double t) {
            const CurvePoint at = evaluate(shared.curve, t);
            const Level a = level_at(tube_.surface(), at.point), b = level_at(other_, at.point);
            const Vec3 sideways = a.normal.cross(at.first.normalized());
            return Vec2(b.normal.dot(sideways),
                        a.bending(sideways) - a.normal.dot(b.normal) * b.bending(sideways));
        };
        const auto touches_at = [&](double share) {
            return std::abs(parting(shared.range.at(share)).x()) <= Tolerance::angle;
        };
        const int order = touches_at(unround) && touches_at(unround / 2) ? 1 : 0;
        const Interval range =
            shared.range.length() == period_of(shared.curve)
                ? shifted_if_closed(shared.range, true)
                : Interval{shared.range.at(Tolerance::angle), shared.range.at(1 - Tolerance::angle)};
        for_each_sign_change(
            range, samples, [&](double t) { return parting(t)[order]; },
            [&](double t) { add_point(point_at(shared.curve, t)); });
    }

    void add_tangent_points(const Section& ring) {
        constexpr double parallel = 1e-4;
        for (const CurveContact& contact : contacts_on(ring, other_, gap_)) {
            const Vec3 point = point_at(ring.curve, contact.t);
            const Vec3 tilt = level_at(tube_.surface(), point).normal.cross(level_at(other_, point).normal);
            if (tilt.norm() <= parallel && !is_on_shared_curve(point)) add_point(point);
        }
    }

    static CurveContacts contacts_on(const Section& probe, const Surface& on, double gap) {
        const bool closed = probe.range.length() == period_of(probe.curve);
        return contacts_of(probe.curve, shifted_if_closed(probe.range, closed), on, gap);
    }

    double capture_distance() const {
        constexpr double share = 0.01, apart = 0.1;
        double capture = share * girth_;
        for (std::size_t i = 0; i < found_.points.size(); ++i)
            for (std::size_t j = 0; j < i; ++j)
                capture = std::min(capture, apart * (found_.points[i] - found_.points[j]).norm());
        return capture;
    }

    Intersection trace(const std::vector<double>& stations) const {
        constexpr double seed_gap = 1e-10;  // above the noise of distances
        const double capture = capture_distance();
        Tracer tracer(tube_, other_, found_, capture);
        const auto sow = [&](const Section& probe, const Surface& on) {
            if (const auto* ring = std::get_if<Circle>(&probe.curve); ring != nullptr && ring->radius <= gap_)
                return;
            for (const CurveContact& contact : contacts_on(probe, on, seed_gap))
                if (!contact.touches) tracer.follow(point_at(probe.curve, contact.t));
        };
        // Loops round either tube, and branches that come in at an end.
        for (const double angle : {unround, unround + pi}) {
            sow(tube_.rail(angle), other_);
            if (other_tube_) sow(other_tube_->rail(angle), tube_.surface());
        }
        sow(tube_.ring(tube_.stations().at(tube_.is_straight() ? 1 : unround)), other_);
        if (tube_.is_straight()) sow(tube_.ring(tube_.stations().low), other_);
        for (const double s : stations) sow(tube_.ring(s), other_);
        // A frame round each singular point, which every branch that ends there must cross.
        const double room = 5 * capture;
        for (const Vec3& point : found_.points) {
            const bool others_apex =
                std::holds_alternative<Cone>(other_) && (frame_of(other_).origin - point).norm() <= gap_;
            const Tube& tube = others_apex ? *other_tube_ : tube_;
            const Surface& on = others_apex ? tube_.surface() : other_;
            const Vec2 place = tube.place_of(point);
            const double radius = std::get<Circle>(tube.ring(place.x()).curve).radius;
            for (const double side : {-room, room}) {
                sow(tube.ring(place.x() + tube.stride(side)), on);
                if (radius > room) sow(tube.rail(place.y() + side / radius), on);
            }
        }
        return tracer.finish();
    }

    Tube tube_;
    const Surface& other_;
    std::optional<Tube> other_tube_;
    double gap_, girth_;
    Intersection found_;
};

}  // namespace

Intersection intersect_in_general(const Surface& tube, const Surface& other, const Box& region, double gap) {
    return GeneralPair(tube, other, region, gap).run();
}

}  // namespace unmill
