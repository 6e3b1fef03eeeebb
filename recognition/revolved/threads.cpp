#include "recognition/part/clearance.h"
#include "recognition/revolved/revolved.h"

namespace unmill {
namespace {

struct Helix {
    Axis axis;
    double lead;  ///< How far it rises in one turn.
};

/// The lead of an edge that winds evenly about the axis, as gently as a thread does and a knurl does not.
std::optional<double> lead_of(const Part& part, const Link& link, const Axis& axis) {
    constexpr double evenness = 0.05, steepest = 0.5;
    if (!std::holds_alternative<NurbsCurve>(part.solid().curve_of(edge_of(link.side)))) return std::nullopt;
    Interval leads, radii;
    for (const double fraction : {0.15, 0.5, 0.85}) {
        const Axis at = along(part.solid(), link.side, fraction);
        const Vec3 radial = axis.radial(at.origin);
        const double slope =
            at.direction.dot(axis.direction) / at.direction.dot(axis.direction.cross(radial).normalized());
        if (!(std::abs(slope) < steepest && std::abs(slope) > Tolerance::tangency / 10)) return std::nullopt;
        leads.extend(full_turn * radial.norm() * slope);
        radii.extend(radial.norm());
    }
    if (leads.length() > evenness * std::abs(leads.middle()) || radii.length() > evenness * radii.middle())
        return std::nullopt;
    return leads.middle();
}

std::optional<Helix> helix_of(const Part& part, FaceId flank) {
    for (const Link& link : part.links(flank)) {
        const std::optional<Axis> own = axis_of(part.surface(link.face));
        const Axis axis = own ? *own : part.stock().frame.axis();
        if (const std::optional<double> lead = lead_of(part, link, axis)) return Helix{axis, *lead};
    }
    return std::nullopt;
}

/// The flanks and the root. The crest is what is left of the hole or shaft that was threaded.
Faces faces_along(const Part& part, FaceId first, const Helix& helix, const FaceSet& left) {
    const auto winds = [&](const Link& link) {
        const std::optional<double> lead = lead_of(part, link, helix.axis);
        return lead && std::abs(*lead / helix.lead - 1) < 0.1;
    };
    Faces reached{first}, thread;
    FaceSet seen{first};
    for (std::size_t i = 0; i < reached.size(); ++i) {
        const FaceId face = reached[i];
        const auto is_root = [&](const Link& link) {
            return link.convexity == EdgeConvexity::concave && winds(link);
        };
        if (left.contains(face) &&
            (!is_analytic(part.surface(face)) || std::ranges::any_of(part.links(face), is_root)))
            thread.push_back(face);
        for (const Link& link : part.links(face)) {
            const bool is_flank = !is_analytic(part.surface(link.face)) && !is_analytic(part.surface(face));
            if (seen.contains(link.face) || part.is_plane(link.face)) continue;
            if (!winds(link) && !(is_flank && std::ranges::any_of(part.links(link.face), winds))) continue;
            seen.insert(link.face);
            reached.push_back(link.face);
        }
    }
    // The small faces where it starts and stops.
    const double largest_end = 2 * helix.lead * helix.lead;
    for (std::size_t i = 0, count = thread.size(); i < count; ++i)
        for (const Link& link : part.links(thread[i]))
            if (left.contains(link.face) && part.area(link.face) < largest_end &&
                !is_about(part, link.face, helix.axis) && seen.insert(link.face).second)
                thread.push_back(link.face);
    return thread;
}

/// The distance between neighbouring turns, which is less than the lead where there are several starts.
double pitch_of(const Part& part, const Faces& faces, const Helix& helix, double radius,
                const Interval& height) {
    const Frame frame = Frame::from(helix.axis.at(height.low), helix.axis.direction);
    std::vector<double> entries;
    for (const Hit& hit :
         part.query().hits({frame.origin + radius * frame.radial(1), frame.z}, {0, height.length()}))
        if (hit.normal.dot(frame.z) < 0 && has(faces, hit.face)) entries.push_back(hit.distance);
    if (entries.size() < 2) return std::abs(helix.lead);
    const double step = entries[entries.size() / 2] - entries[entries.size() / 2 - 1];
    return step > part.margin() && step < std::abs(helix.lead) * 1.1 ? step : std::abs(helix.lead);
}

std::optional<Feature> describe(const Part& part, Faces faces, const Helix& helix) {
    Interval radii, height;
    double outwards = 0, wound = 0;
    for (const FaceId face : faces) {
        outwards +=
            part.area(face) * part.normal(face).dot(helix.axis.radial(part.sample(face).origin).normalized());
        for (const Link& link : part.links(face))
            wound += lead_of(part, link, helix.axis) ? part.length(edge_of(link.side)) : 0;
        for (const Vec3& point : part.points(face)) {
            radii.extend(helix.axis.distance_to(point));
            height.extend(helix.axis.height_of(point));
        }
    }
    // A ramp or a cam goes round less than once, and a spring or an auger is far deeper than a thread.
    constexpr double edges_of_a_groove = 3;
    if (wound < edges_of_a_groove * full_turn * radii.low || radii.length() > 2 * std::abs(helix.lead))
        return std::nullopt;
    Feature thread;
    thread.type = FeatureType::thread;
    thread.parameters.diameter = 2 * radii.high;
    thread.parameters.length = height.length();
    thread.parameters.depth = radii.length();
    thread.parameters.pitch = pitch_of(part, faces, helix, radii.middle(), height);
    thread.parameters.convex = outwards > 0;
    thread.volume = pi * radii.middle() * radii.length() * height.length();
    thread.turned = is_lathe_axis(part, helix.axis);
    thread.undercut = !thread.turned;
    thread.reach.axis = helix.axis.direction;
    thread.frame = Frame::from(helix.axis.at(height.high), helix.axis.direction,
                               axis_across(part, helix.axis.direction));
    for (const double way : {1.0, -1.0}) {
        const Axis out{helix.axis.at(way > 0 ? height.high : height.low), way * helix.axis.direction};
        const Vec3 start =
            out.at(-part.margin()) +
            (outwards > 0 ? Vec3((radii.high + part.margin()) * thread.frame.x) : Vec3::Zero());
        if (!thread.turned && !part.query().is_blocked({start, out.direction}))
            thread.access.emplace_back(-out.direction);
    }
    thread.faces = std::move(faces);
    return thread;
}

}  // namespace

Features find_threads(const Part& part, const Faces& left) {
    Features threads;
    FaceSet free(left.begin(), left.end());
    for (const FaceId face : left) {
        if (is_analytic(part.surface(face)) || !free.contains(face)) continue;
        const std::optional<Helix> helix = helix_of(part, face);
        if (!helix) continue;
        Faces faces = faces_along(part, face, *helix, free);
        for (const FaceId used : faces) free.erase(used);
        if (std::optional<Feature> thread = describe(part, std::move(faces), *helix))
            threads.push_back(std::move(*thread));
    }
    return threads;
}

}  // namespace unmill
