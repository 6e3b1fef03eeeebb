#include "views/conversion/volumes/volume.h"

#include "brep/shapes/sweep.h"
#include "brep/shapes/walls.h"
#include "brep/topology/normalise.h"

namespace unmill::conversion {
namespace {

void extend(Window& window, const Stroke& stroke) {
    window.extend(stroke.to);
    if (!stroke.is_arc()) return;
    for (const Vec2& way : {Vec2(1, 0), Vec2(0, 1), Vec2(-1, 0), Vec2(0, -1)}) {
        const Vec2 farthest = stroke.centre + stroke.radius() * way;
        if (stroke.distance_to(farthest) <= Tolerance::finest) window.extend(farthest);
    }
}

bool is_in_area(const std::vector<Circuit>& circuits, const Vec2& place) {
    return std::ranges::all_of(circuits, [&](const Circuit& circuit) {
        return encloses(circuit, place) == (&circuit == &circuits.front());
    });
}

/// Uneven, so that no sample lies on another surface of a symmetrical part.
std::vector<double> fractions_along(double length, double inset, int count) {
    const double near = std::min(0.213, inset / length);
    std::vector<double> fractions{near, 1 - near};
    for (int i = 0; i < count; ++i) fractions.push_back((i + 0.4371) / count);
    return fractions;
}

Vec3 direction_at(const Motion& motion, const Vec2& way, double travel) {
    return motion.point_at(way, travel) - motion.point_at(Vec2::Zero(), travel);
}

void add_walls(const Volume& volume, double inset, std::vector<Axis>& skin, std::vector<Vec2>& rim) {
    const Motion& motion = volume.motion;
    const double reach = volume.span.length() * (motion.is_revolved ? volume.window.max().x() : 1);
    const std::vector<double> travels = fractions_along(reach, inset, motion.is_revolved ? 7 : 3);
    for (const Circuit& circuit : volume.circuits)
        for (const Stroke& stroke : circuit) {
            const int count = 1 + static_cast<int>(3 * stroke.length() / volume.window.diagonal().norm());
            for (const double fraction : fractions_along(stroke.length(), inset, count)) {
                const Vec2 place = stroke.at(fraction), left = stroke.left_at(place);
                rim.emplace_back(place + 0.83 * inset * left);
                if (motion.is_revolved && place.x() <= Tolerance::finest) continue;
                for (const double part : travels) {
                    const double travel = volume.span.at(part);
                    skin.push_back({motion.point_at(place, travel), direction_at(motion, -left, travel)});
                }
            }
        }
}

}  // namespace

Vec2 Motion::section_of(const Vec3& point) const {
    const Vec3 local = frame.local(point);
    return is_revolved ? Vec2(local.head<2>().norm(), local.z()) : Vec2(local.head<2>());
}

Vec3 Motion::point_at(const Vec2& place, double travel) const {
    return is_revolved ? Vec3(frame.axis().at(place.y()) + place.x() * frame.radial(travel))
                       : frame.world({place.x(), place.y(), travel});
}

bool Motion::passes(const Vec3& point, const Interval& span) const {
    if (!is_revolved) return span.contains(frame.axis().height_of(point));
    if (span.length() >= full_turn) return true;
    const Vec3 local = frame.local(point);
    return span.contains(unwrapped(std::atan2(local.y(), local.x()), span.middle(), full_turn));
}

Volume::Volume(Motion given, std::vector<Circuit> outline, Interval travel, bool adds)
    : motion(std::move(given)), circuits(std::move(outline)), span(travel), is_additive(adds) {
    for (const Stroke& stroke : circuits.front()) extend(window, stroke);
    box = box_of(motion, window, span);
}

bool Volume::contains(const Vec3& point) const {
    if (!box.contains(point) || !motion.passes(point, span)) return false;
    const Vec2 place = motion.section_of(point);
    return window.contains(place) && is_in_area(circuits, place);
}

std::size_t Volume::stroke_count() const {
    std::size_t count = 0;
    for (const Circuit& circuit : circuits) count += circuit.size();
    return count;
}

Box box_of(const Motion& motion, const Window& window, const Interval& span) {
    const Vec2 &low = window.min(), &high = window.max();
    const Box local = motion.is_revolved
                          ? Box(Vec3(-high.x(), -high.x(), low.y()), Vec3(high.x(), high.x(), high.y()))
                          : Box(Vec3(low.x(), low.y(), span.low), Vec3(high.x(), high.y(), span.high));
    return local.transformed(motion.frame.placement());
}

std::vector<Axis> skin_of(const Volume& volume, double inset) {
    std::vector<Axis> skin;
    std::vector<Vec2> places;
    add_walls(volume, inset, skin, places);
    if (volume.is_whole_turn()) return skin;
    constexpr int side = 5;
    for (int i = 0; i < side; ++i)
        for (int j = 0; j < side; ++j)
            places.emplace_back(volume.window.min() +
                                Vec2(i + 0.2857, j + 0.6113).cwiseProduct(volume.window.sizes()) / side);
    const Frame& frame = volume.motion.frame;
    for (const Vec2& place : places) {
        if (!is_in_area(volume.circuits, place)) continue;
        for (const auto& [travel, sign] : {std::pair(volume.span.low, -1.0), {volume.span.high, 1.0}})
            skin.push_back({volume.motion.point_at(place, travel),
                            sign * (volume.motion.is_revolved ? frame.radial(travel + pi / 2) : frame.z)});
    }
    return skin;
}

Outline outline_of(const std::vector<Circuit>& circuits) {
    const auto contour_of = [](const Circuit& circuit) {
        if (circuit.size() == 1) return Contour::circle(circuit[0].centre, circuit[0].radius());
        Contour contour(circuit.back().to);
        for (const Stroke& stroke : circuit) contour.arc_to(stroke.to, stroke.turn);
        return contour;
    };
    Outline outline{contour_of(circuits.front())};
    for (std::size_t i = 1; i < circuits.size(); ++i) outline.holes.push_back(contour_of(circuits[i]));
    return outline;
}

Solid solid_of(const Volume& volume) {
    const Frame& frame = volume.motion.frame;
    const Outline outline = outline_of(volume.circuits);
    if (!volume.motion.is_revolved)
        return extrude(outline, volume.span.length(), raised(frame, volume.span.low));
    if (volume.is_whole_turn()) return revolve(outline, full_turn, frame);
    return normalise(revolve(outline, volume.span.length(),
                             Frame::from(frame.origin, frame.z, frame.radial(volume.span.low))));
}

}  // namespace unmill::conversion
