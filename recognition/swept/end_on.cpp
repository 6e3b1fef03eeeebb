// Slots and steps that run right through, read from their section.

#include "recognition/swept/cutter.h"
#include "recognition/swept/sweep.h"

namespace unmill {
namespace {

bool is_along(const Vec2& normal, const Vec2& direction) {
    return (normal - direction).norm() <= 10 * Tolerance::angle;
}
bool is_floor(const Trace& trace) { return trace.is_line() && is_along(trace.normal, Vec2::UnitY()); }
bool is_ceiling(const Trace& trace) { return trace.is_line() && is_along(trace.normal, -Vec2::UnitY()); }
bool is_side(const Trace& trace) {
    return trace.is_line() && std::abs(trace.normal.y()) <= 10 * Tolerance::angle;
}
bool overhangs(const Trace& trace) {
    return std::min({trace.normal_at(0).y(), trace.normal.y(), trace.normal_at(1).y()}) <
           -Tolerance::tangency;
}

/// The way out of an open section: the mean of its normals, snapped to a floor or an axis of the part near
/// it.
Vec3 open_side(const Part& part, const Faces& faces, const Vec3& axis) {
    const Frame frame = Frame::from(part.stock().frame.origin, axis);
    const Traces traces = traces_of(part, faces, frame, false);
    Vec2 sum = Vec2::Zero();
    for (const Trace& trace : traces) sum += left_of(trace.end - trace.start);
    if (traces.size() == 2 && traces[0].is_line() && traces[1].is_line() &&
        traces[0].normal.dot(traces[1].normal) < 0.1)
        sum = traces[0].normal + traces[1].normal;
    if (sum.norm() <= Tolerance::tangency) sum = left_of(traces.front().normal);
    const Vec3 mean = frame.world_direction({sum.x(), sum.y(), 0}).normalized();

    std::vector<Vec3> ways;
    for (const Vec3& way : stock_directions(part, mean))
        if (Tolerance::perpendicular(way, axis) && way.dot(mean) > 0.5) ways.push_back(way);
    for (const FaceId face : faces)
        if (part.is_plane(face) && part.normal(face).dot(mean) > 0.6) ways.push_back(part.normal(face));
    const auto faults = [&](const Vec3& way) {
        const Vec2 flat = frame.local_direction(way).head<2>();
        return std::ranges::count_if(
            traces, [&](const Trace& trace) { return trace.normal.dot(flat) < -Tolerance::tangency; });
    };
    const auto best = std::ranges::min_element(ways, {}, faults);
    return best == ways.end() || faults(*best) > faults(mean) + (best->dot(mean) > 0.95 ? 2 : 0) ? mean
                                                                                                 : *best;
}

Profile slot_profile(const Traces& traces) {
    const auto count = [&](auto test) {
        return static_cast<std::size_t>(std::ranges::count_if(traces, test));
    };
    const std::size_t floors = count(is_floor), sides = count(is_side), ceilings = count(is_ceiling);
    const std::size_t arcs = count([](const Trace& trace) { return trace.is_arc(); });
    const std::size_t slopes =
        count([](const Trace& trace) { return trace.is_line(); }) - floors - sides - ceilings;
    if (count([](const Trace& trace) { return !trace.exact; }) > 0) return Profile::general;
    if (ceilings == 2 && floors == 1 && sides == 4 && slopes == 0) return Profile::tee;
    if (ceilings > 0 || floors > 1) return Profile::general;
    if (slopes == 0 && floors == 0 && arcs == 1) return Profile::round;
    if (slopes == 0 && sides == 2 && count([](const Trace& trace) { return trace.turn < 0; }) == 0)
        return Profile::rectangle;
    const std::size_t hanging = count([](const Trace& trace) { return trace.is_line() && overhangs(trace); });
    if (slopes == 2 && floors == 1 && hanging == 2) return Profile::dovetail;
    if (slopes == 2 && floors == 0 && sides == 0 && hanging == 0) return Profile::vee;
    return Profile::general;
}

/// Where the highest wall that looks along `way` in x gets to the level `top`.
std::optional<double> rim_of(const Traces& traces, int way, double top, double margin) {
    std::optional<double> rim;
    double highest = -infinity;
    for (const Trace& trace : traces) {
        // With the air on the left, a wall that looks along +x runs down.
        const double fraction = way > 0 ? 0 : 1;
        const Vec2 upper = trace.at(fraction), normal = trace.normal_at(fraction);
        if (way * normal.x() <= Tolerance::tangency || upper.y() <= highest + margin) continue;
        highest = upper.y();
        const bool extends = trace.is_line() && normal.y() > 0;
        rim = extends ? upper.x() - (top - upper.y()) * normal.y() / normal.x() : upper.x();
    }
    return rim;
}

double area_under(const Traces& traces, double top, Interval across) {
    double area = 0;
    for (const Trace& trace : traces) {
        const double run = is_floor(trace) ? across.clamp(trace.end.x()) - across.clamp(trace.start.x())
                                           : trace.end.x() - trace.start.x();
        area += run * (top - (trace.start.y() + trace.end.y()) / 2) +
                trace.radius * trace.radius * (trace.turn - std::sin(trace.turn)) / 2;
    }
    return std::abs(area);
}

}  // namespace

Feature describe_end_on(const Part& part, const Faces& faces, const Vec3& axis,
                        const std::optional<Vec3>& up) {
    const Vec3 out = up ? *up : open_side(part, faces, axis);
    const Frame section = Frame::from(part.stock().frame.origin, axis, out.cross(axis));
    const bool convex = is_convex(part, faces);
    Traces traces = traces_of(part, faces, section, convex || up.has_value());
    // A T-slot's floor, and walls that crossing features have notched, are each one trace.
    Faces walls = faces;
    std::erase_if(walls, [&](FaceId face) {
        return part.is_plane(face) && Tolerance::same_direction(part.normal(face), out);
    });
    if (walls.empty()) walls = faces;

    const double base = out.dot(section.origin), top = entry_level(part, walls, out) - base;
    const double bottom = extent_of(traces, Vec2::UnitY()).low;
    const std::optional<double> left = rim_of(traces, 1, top, part.margin()),
                                right = rim_of(traces, -1, top, part.margin());
    const Interval run = part.extent(walls, axis);

    Feature feature;
    feature.faces = faces;
    Parameters& sizes = feature.parameters;
    sizes.depth = top - bottom;
    sizes.length = run.length();
    Interval across = extent_of(traces, Vec2::UnitX());
    if (left && right && *right > *left + part.margin()) {
        feature.type = FeatureType::slot;
        sizes.profile = slot_profile(traces);
        sizes.width = *right - *left;
        sizes.open_ends = 2;
        if (sizes.profile == Profile::rectangle) across = {*left, *right};
        feature.largest_cutter =
            std::min(*right - *left, narrowest_gap(traces, part.margin()).value_or(infinity));
    } else {
        const bool floored = std::ranges::any_of(traces, is_floor);
        feature.type = floored ? FeatureType::step : FeatureType::profile;
        const auto is_square = [](const Trace& trace) {
            return is_floor(trace) || is_side(trace) || trace.turn > 0;
        };
        if (floored)
            sizes.profile =
                std::ranges::all_of(traces, is_square) && convex ? Profile::rectangle : Profile::general;
        sizes.width = across.length();
    }
    for (const Trace& trace : traces) {
        if (trace.turn <= 0) continue;
        if (sizes.profile == Profile::round) sizes.radius = trace.radius;
        if (sizes.profile != Profile::round && part.blend_radius(trace.face))
            sizes.floor_radius = std::min(trace.radius, sizes.floor_radius.value_or(infinity));
    }
    feature.frame = Frame::from(
        section.world({across.middle(), top, run.middle() - axis.dot(section.origin)}), out, axis);
    feature.volume = area_under(traces, top, across) * run.length();
    if (sizes.profile == Profile::rectangle && std::ranges::none_of(traces, is_floor))
        feature.volume = across.length() * (top - bottom) * run.length();
    feature.undercut = std::ranges::any_of(traces, overhangs);
    return feature;
}

}  // namespace unmill
