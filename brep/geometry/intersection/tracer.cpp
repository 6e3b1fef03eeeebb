#include "brep/geometry/intersection/tracer.h"

#include "brep/geometry/intersection/level.h"
#include "brep/geometry/simplify.h"
#include "brep/refusal.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

constexpr double widest_turn = 0.35;  ///< Of the tangent from one station to the next.

[[noreturn]] void lose_track() {
    throw Refusal(RefusalKind::unsupported, "their surfaces stay too close to tell where they cross");
}

}  // namespace

Tracer::Tracer(const Tube& tube, const Surface& other, Intersection found, double capture)
    : tube_(tube), surfaces_{tube.surface(), other}, found_(std::move(found)), capture_(capture) {}

bool Tracer::passes(const Station& from, const Station& to, const Vec3& point) const {
    const Vec3 chord = to.point - from.point;
    const double length = chord.norm(), distance = (point - from.point).dot(chord) / length;
    if (!Interval{0, length}.contains(distance, length * widest_turn / 8)) return false;
    if ((point - from.point).norm() > 2 * length) return false;
    return Tolerance().same(evaluate_between(surfaces_, from, to, distance).point, point);
}

bool Tracer::is_known(const Vec3& seed) const {
    for (const Vec3& point : found_.points)
        if ((point - seed).norm() < 1.5 * capture_) return true;
    for (const auto& [curve, range] : found_.sections)
        if ((point_at(curve, parameter_of(curve, seed)) - seed).norm() < capture_ / 2) return true;
    for (const Branch& branch : branches_)
        for (std::size_t i = 1; i < branch.stations.size(); ++i)
            if (passes(branch.stations[i - 1], branch.stations[i], seed)) return true;
    return false;
}

/// None where the step may have left its branch: where it turned too far, or needed a correction that is not
/// small beside the distance to the next branch, or where the surfaces now cross the other way round.
std::optional<Branch::Station> Tracer::step_from(const Station& from, double sense, double length) const {
    constexpr int most_steps = 8;
    constexpr double settled = 1e-9, safe_share = 0.5;
    const Vec3 aim = from.point + length * from.tangent;
    Vec3 point = aim;
    for (int i = 0; i < most_steps; ++i) {
        const Level a = level_at(surfaces_[0], point), b = level_at(surfaces_[1], point);
        const Vec3 tangent = sense * a.normal.cross(b.normal);
        const double advance = tangent.dot(from.tangent);
        if (advance <= 0) break;
        const Vec3 step =
            sense * (b.distance * a.normal - a.distance * b.normal).cross(from.tangent) / advance;
        point += step;
        if (step.norm() > settled) continue;
        const Vec3 heading = tangent.normalized(), sideways = a.normal.cross(heading);
        const double parting = std::abs(a.bending(sideways) - a.normal.dot(b.normal) * b.bending(sideways));
        if (advance < std::cos(widest_turn) * tangent.norm() || (point - aim).norm() > widest_turn * length ||
            std::abs((point - aim).dot(sideways)) * parting > safe_share * tangent.norm())
            break;
        // The chord of a piece that bends one way halves the angle between its tangents.
        if (((point - from.point).normalized() - (heading + from.tangent).normalized()).norm() >
            widest_turn / 8)
            break;
        return Station{point, heading};
    }
    return std::nullopt;
}

std::optional<Branch::Station> Tracer::singular_end(const Station& from) const {
    for (const Vec3& point : found_.points) {
        const double distance = (point - from.point).norm();
        const Vec3 chord = (point - from.point) / distance;
        const double cosine = chord.dot(from.tangent);
        if (distance <= capture_ && cosine > std::cos(widest_turn))
            return Station{point, 2 * cosine * chord - from.tangent};
    }
    return std::nullopt;
}

double Tracer::longest_step(const Vec3& point) const {
    constexpr double share = 0.6;
    double longest =
        share / std::max(level_at(surfaces_[0], point).sharpest(), level_at(surfaces_[1], point).sharpest());
    if (tube_.is_straight()) longest = std::min(longest, tube_.stations().length());
    for (const Vec3& singular : found_.points) longest = std::min(longest, share * (singular - point).norm());
    return longest;
}

bool Tracer::march(std::vector<Station>& stations, double sense) const {
    constexpr int most_tries = 20000;
    constexpr double growth = 1.4;
    double length = tube_.girth();
    for (int i = 0; i < most_tries && length > Tolerance::finest / 100; ++i) {
        const Station from = stations.back();
        if (tube_.is_straight() && !tube_.stations().contains(tube_.place_of(from.point).x(), capture_))
            return false;
        if (const std::optional<Station> end = singular_end(from)) {
            stations.push_back(*end);
            return false;
        }
        length = std::min(length, longest_step(from.point));
        const std::optional<Station> next = step_from(from, sense, length);
        length *= next ? growth : 1 / growth;
        if (!next) continue;
        if (stations.size() > 2 && passes(from, *next, stations.front().point)) {
            stations.push_back(stations.front());
            return true;
        }
        stations.push_back(*next);
    }
    lose_track();
}

void Tracer::follow(const Vec3& seed) {
    if (is_known(seed)) return;
    const Vec3 tangent = level_at(surfaces_[0], seed).normal.cross(level_at(surfaces_[1], seed).normal);
    Branch branch{surfaces_, {{seed, tangent.normalized()}}};
    const auto turn_round = [&] {
        std::ranges::reverse(branch.stations);
        for (Station& station : branch.stations) station.tangent = -station.tangent;
    };
    branch.closed = march(branch.stations, 1);
    if (!branch.closed) {
        turn_round();
        if (march(branch.stations, -1)) lose_track();
    }
    for (std::size_t i = 1; i < branch.stations.size(); ++i) {
        const Station& last = branch.stations[i - 1];
        branch.stations[i].t = last.t + (branch.stations[i].point - last.point).norm();
    }
    if (branch.stations.size() > 1) branches_.push_back(std::move(branch));
}

Intersection Tracer::finish() {
    for (Branch& branch : branches_) {
        const Interval range = branch.domain();
        const Curve curve = IntersectionCurve{std::make_shared<const Branch>(std::move(branch))};
        const std::optional<SimpleCurve> simple = simplify(curve, range, Tolerance::finest / 100);
        found_.sections.push_back(simple ? Section{simple->curve, simple->range} : Section{curve, range});
    }
    return std::move(found_);
}

}  // namespace unmill
