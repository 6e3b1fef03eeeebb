// The distance from the surface is sampled along the curve until it is monotonic between samples, or clear of
// zero. Contacts are then read off the samples.

#include "brep/geometry/intersection/contacts.h"

#include "brep/geometry/intersection/level.h"
#include "brep/geometry/roots.h"

namespace unmill {
namespace {

/// The contacts of a circle or an ellipse with a plane, where it is clear of the plane or crosses it steeply.
std::optional<CurveContacts> plain_contacts(const Frame& frame, const Vec2& radii, Interval range,
                                            const Axis& plane, double gap) {
    constexpr double steep = 0.02;
    const Vec2 swing(radii.x() * plane.direction.dot(frame.x), radii.y() * plane.direction.dot(frame.y));
    const double height = plane.height_of(frame.origin), amplitude = swing.norm();
    const double depth = amplitude - std::abs(height);
    if (depth < -gap || amplitude + std::abs(height) <= gap) return std::make_optional<CurveContacts>();
    const double slope = depth > 0 ? std::sqrt(depth * (amplitude + std::abs(height))) : 0;
    if (depth < 10 * gap || slope < steep * radii.maxCoeff()) return std::nullopt;
    const double crest = angle_of(swing), half = angle_of({-height, slope});
    const Interval inside{range.low + gap / slope, range.high - gap / slope};
    auto found = std::make_optional<CurveContacts>();
    for (const double root : {crest - half, crest + half})
        if (const double t = unwrapped(root, range.middle(), full_turn); inside.contains(t))
            found->push_back({t});
    if (found->size() == 2 && found->front().t > found->back().t) std::swap(found->front(), found->back());
    return found;
}

std::optional<CurveContacts> plain_contacts(const Curve& curve, Interval range, const Axis& plane,
                                            double gap) {
    if (const auto* circle = std::get_if<Circle>(&curve))
        return plain_contacts(circle->frame, Vec2::Constant(circle->radius), range, plane, gap);
    if (const auto* ellipse = std::get_if<Ellipse>(&curve))
        return plain_contacts(ellipse->frame, {ellipse->x_radius, ellipse->y_radius}, range, plane, gap);
    return std::nullopt;
}

struct Sample {
    double t, distance, slope, bending, speed, sharpest;
    bool extreme = false;
};

class ContactFinder {
public:
    ContactFinder(const Curve& curve, const Surface& surface, double gap)
        : curve_(curve), surface_(surface), gap_(gap) {}

    CurveContacts run(Interval range) {
        samples_.push_back(sample(range.low));
        const std::vector<double> breaks = breaks_of(curve_, range);
        for (std::size_t i = 1; i < breaks.size(); ++i) refine(Sample(samples_.back()), sample(breaks[i]), 0);
        for (std::size_t i = 0; i < samples_.size();) {
            std::size_t end = i;
            while (end < samples_.size() && is_near(end)) ++end;
            if (end > i) {
                read_run(i, end);
                i = end;
            } else if (++i < samples_.size() && !is_near(i)) {
                add_crossing(samples_[i - 1], samples_[i]);
            }
        }
        return found_;
    }

private:
    Sample sample(double t) const {
        const CurvePoint at = evaluate(curve_, t);
        const Level level = level_at(surface_, at.point);
        return {t,
                level.distance,
                level.normal.dot(at.first),
                level.normal.dot(at.second) + level.bending(at.first),
                at.first.norm(),
                level.sharpest()};
    }

    bool is_near(std::size_t i) const { return std::abs(samples_[i].distance) <= gap_; }

    /// Whether the slope may change sign twice between samples at which it has one sign.
    static bool may_turn_twice(const Sample& from, const Sample& to) {
        if ((from.slope > 0) != (to.slope > 0)) return false;
        const double sign = from.slope > 0 ? 1 : -1, mean = (to.distance - from.distance) / (to.t - from.t);
        return sign * mean < sign * (from.slope + to.slope) / 3;
    }

    void refine(const Sample& from, const Sample& to, int depth) {
        constexpr int deepest = 16, deepest_for_turns = 8;
        constexpr double spare = 1.1, widest_turn = 0.5;
        const double length = spare * (to.t - from.t) * std::max(from.speed, to.speed);
        if (std::abs(from.distance + to.distance) <= length + 2 * gap_) {
            const bool coarse = length * std::max(from.sharpest, to.sharpest) > widest_turn;
            if ((coarse && depth < deepest) || (depth < deepest_for_turns && may_turn_twice(from, to))) {
                const Sample middle = sample((from.t + to.t) / 2);
                refine(from, middle, depth + 1);
                refine(middle, to, depth + 1);
                return;
            }
            if ((from.slope > 0) != (to.slope > 0)) add_extreme(from, to);
        }
        samples_.push_back(to);
    }

    void add_extreme(const Sample& from, const Sample& to) {
        samples_.push_back(sample(root_in({from.t, to.t}, to.slope > 0, [&](double t) {
            const Sample at = sample(t);
            return Vec2(at.slope, at.bending);
        })));
        samples_.back().extreme = true;
    }

    /// A triple root drowns in roundoff, but lies midway between the places where its function rises clear.
    double centred(const Sample& root, double Sample::*function) const {
        constexpr double clear = 1e-10, reach = 0.02;
        const Interval around{std::max(root.t - reach / root.speed, samples_.front().t),
                              std::min(root.t + reach / root.speed, samples_.back().t)};
        const double first = sample(around.low).*function, last = sample(around.high).*function;
        if (std::min(first, last) > -clear || std::max(first, last) < clear) return root.t;
        const auto reaching = [&](double level) {
            return root_in(around, last > 0, [&](double t) { return Vec2(sample(t).*function - level, 0); });
        };
        return (reaching(-clear) + reaching(clear)) / 2;
    }

    void add_crossing(const Sample& from, const Sample& to) {
        constexpr double shallow = 1e-3;
        if ((from.distance > 0) == (to.distance > 0)) return;
        Sample at = from;
        const double t = root_in({from.t, to.t}, to.distance > 0, [&](double s) {
            at = sample(s);
            return Vec2(at.distance, at.slope);
        });
        const bool vague = std::abs(at.slope) < shallow * at.speed;
        found_.push_back({vague ? centred(at, &Sample::distance) : t, false, vague});
    }

    /// Neighbouring samples within the gap are one contact.
    void read_run(std::size_t first, std::size_t end) {
        constexpr double flat = 1e-4;  // a difference of curvatures, per millimetre
        const bool inner = first > 0 && end < samples_.size();
        if (inner && (samples_[first - 1].distance > 0) != (samples_[end].distance > 0)) {
            add_crossing(samples_[first - 1], samples_[end]);
            return;
        }
        for (std::size_t i = first; i < end; ++i) {
            const Sample& at = samples_[i];
            if (!at.extreme) continue;
            const bool vague = std::abs(at.bending) < flat * at.speed * at.speed ||
                               std::holds_alternative<NurbsCurve>(curve_);
            found_.push_back({vague ? centred(at, &Sample::slope) : at.t, true, vague});
            return;
        }
    }

    const Curve& curve_;
    const Surface& surface_;
    double gap_;
    boost::container::small_vector<Sample, 32> samples_;
    CurveContacts found_;
};

}  // namespace

bool lies_in(const Curve& curve, Interval range, const Surface& surface, double gap) {
    return std::ranges::all_of(std::array{0.43, 0.0, 1.0, 0.71, 0.19, 0.87, 0.31}, [&](double fraction) {
        return std::abs(level_at(surface, point_at(curve, range.at(fraction))).distance) <= gap;
    });
}

CurveContacts contacts_of(const Curve& curve, Interval range, const Surface& surface, double gap) {
    if (const auto* plane = std::get_if<Plane>(&surface); plane && std::holds_alternative<Line>(curve)) {
        const double first = plane->frame.axis().height_of(point_at(curve, range.low));
        const double last = plane->frame.axis().height_of(point_at(curve, range.high));
        if (std::min(first, last) >= -gap || std::max(first, last) <= gap) return {};
        return {{range.at(first / (first - last))}};
    }
    if (lies_in(curve, range, surface, gap)) return {};
    if (const auto* plane = std::get_if<Plane>(&surface))
        if (const std::optional<CurveContacts> found = plain_contacts(curve, range, plane->frame.axis(), gap))
            return *found;
    return ContactFinder(curve, surface, gap).run(range);
}

}  // namespace unmill
