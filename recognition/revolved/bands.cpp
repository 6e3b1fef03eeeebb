#include "recognition/revolved/bands.h"

#include "recognition/part/clearance.h"
#include "recognition/part/stock.h"

namespace unmill {
namespace {

/// A sphere takes the axis of the circles that bound it, if they go more than half of the way round.
std::optional<Axis> spindle_axis(const Part& part, FaceId face) {
    const auto* sphere = part.as<Sphere>(face);
    if (sphere == nullptr) return axis_of(part.surface(face));
    std::optional<Axis> found;
    double widest = pi + Tolerance::tangency;
    // A rim on a plane is a circle, even where the file has a spline for it.
    const auto rim_axis = [&](const Link& link) -> std::optional<Axis> {
        if (part.is_plane(link.face)) return Axis{sphere->frame.origin, part.normal(link.face)};
        const auto* circle = std::get_if<Circle>(&part.solid().curve_of(edge_of(link.side)));
        return circle != nullptr ? std::optional(Axis{sphere->frame.origin, circle->frame.z}) : std::nullopt;
    };
    for (const Link& link : part.links(face)) {
        const std::optional<Axis> axis = rim_axis(link);
        if (!axis) continue;
        double turn = 0;
        for (const Link& other : part.links(face))
            if (const std::optional<Axis> own = rim_axis(other);
                own && Tolerance::parallel(own->direction, axis->direction))
                turn += part.length(edge_of(other.side)) /
                        axis->distance_to(part.polyline(edge_of(other.side)).points.front());
        if (turn <= widest) continue;
        widest = turn;
        found = axis;
    }
    return found;
}

/// A face that is alone on its axis joins a larger neighbour's, if it is about that one as well.
void adopt_strays(const Part& part, std::vector<Spindle>& spindles) {
    SideArray<FaceId, Spindle*> home(part.solid().all<Face>().capacity(), nullptr);
    for (Spindle& spindle : spindles)
        for (const FaceId face : spindle.faces) home[face] = &spindle;
    for (const FaceId face : part.faces()) {
        if (home[face] == nullptr || home[face]->faces.size() != 1) continue;
        Spindle* best = home[face];
        std::uint32_t best_rank = part.rank(face);
        for (const Link& link : part.links(face)) {
            if (home[link.face] == nullptr || part.rank(link.face) >= best_rank ||
                !is_about(part, face, home[link.face]->axis))
                continue;
            best = home[link.face];
            best_rank = part.rank(link.face);
        }
        home[face]->faces.clear();
        best->faces.push_back(face);
        home[face] = best;
    }
    std::erase_if(spindles, [](const Spindle& spindle) { return spindle.faces.empty(); });
}

/// The radius of a torus or sphere at a height, on the side of the tube where the face is.
double radius_on_arc(const Part& part, FaceId face, const Axis& axis, double height, double near_radius) {
    const auto* torus = part.as<Torus>(face);
    const auto* sphere = part.as<Sphere>(face);
    const double major = torus != nullptr ? torus->major_radius : 0;
    const double minor = torus != nullptr ? torus->minor_radius : sphere->radius;
    const double rise =
        height - axis.height_of(torus != nullptr ? torus->frame.origin : sphere->frame.origin);
    const double run =
        minor - std::abs(rise) <= part.tolerance().length() ? 0 : std::sqrt(minor * minor - rise * rise);
    return std::max(0.0, near_radius >= major ? major + run : major - run);
}

}  // namespace

std::vector<Spindle> spindles_of(const Part& part, std::span<const FaceId> faces) {
    struct Entry {
        double key;
        Axis axis;
        FaceId face;
    };
    // Coaxial faces are neighbours when sorted by where their axes pass the stock, seen from an odd angle.
    const Vec3 skew = part.stock().frame.world_direction(Vec3(0.31, 0.53, 0.79).normalized());
    std::vector<Entry> entries;
    for (const FaceId face : faces) {
        const std::optional<Axis> axis = spindle_axis(part, face);
        if (!axis) continue;
        const Axis nearest{axis->at(axis->height_of(part.stock().frame.origin)),
                           pointing_with_stock(part, axis->direction)};
        entries.push_back({skew.dot(nearest.origin), nearest, face});
    }
    std::ranges::stable_sort(entries, {}, &Entry::key);

    std::vector<Spindle> spindles;
    std::vector<double> keys;
    for (const Entry& entry : entries) {
        std::size_t i = spindles.size();
        const auto coaxial = [&](const Axis& axis) {
            return Tolerance::parallel(axis.direction, entry.axis.direction) &&
                   (axis.origin - entry.axis.origin).norm() <= part.margin();
        };
        while (i > 0 && entry.key - keys[i - 1] <= part.margin() && !coaxial(spindles[i - 1].axis)) --i;
        if (i > 0 && coaxial(spindles[i - 1].axis)) {
            spindles[i - 1].faces.push_back(entry.face);
        } else {
            spindles.push_back({entry.axis, {entry.face}});
            keys.push_back(entry.key);
        }
    }
    adopt_strays(part, spindles);
    for (Spindle& spindle : spindles) part.sort(spindle.faces);
    return spindles;
}

bool is_about(const Part& part, FaceId face, const Axis& axis) {
    if (part.is_plane(face)) return Tolerance::parallel(part.normal(face), axis.direction);
    if (const auto* sphere = part.as<Sphere>(face))
        return axis.distance_to(sphere->frame.origin) <= part.margin();
    // An axis that was fitted to a small spline is only as true as the face can show.
    const std::optional<Axis> own = axis_of(part.surface(face));
    if (!own) return false;
    const double tilt = own->direction.cross(axis.direction).norm();
    return (tilt <= Tolerance::angle || tilt * part.query()[face].box().diagonal().norm() <= part.margin()) &&
           axis.distance_to(own->at(own->height_of(part.sample(face).origin))) <= part.margin();
}

int radial_sense(const Part& part, FaceId face, const Axis& axis) {
    if (part.is_plane(face)) return 0;
    if (part.as<Torus>(face) != nullptr) {  // it may look both ways, and its middle decides
        const double outwards =
            (part.bend(face) == Bend::convex ? 1 : -1) * std::cos(part.tube_arc(face).middle());
        return outwards > -Tolerance::tangency ? 1 : -1;
    }
    return part.normal(face).dot(axis.radial(part.sample(face).origin)) > 0 ? 1 : -1;
}

Band band_of(const Part& part, FaceId face, const Axis& axis) {
    Band band;
    band.face = face;
    const Axis& sample = part.sample(face);
    const double base = axis.direction.dot(axis.origin), lean = sample.direction.dot(axis.direction);
    const Interval extent =
        part.is_plane(face) ? Interval{axis.direction.dot(sample.origin), axis.direction.dot(sample.origin)}
                            : part.extent(face, axis.direction);
    band.height = {extent.low - base, extent.high - base};
    band.radial = radial_sense(part, face, axis);
    band.faces_up = lean > Tolerance::angle;
    band.faces_down = lean < -Tolerance::angle;

    if (const auto* cylinder = part.as<Cylinder>(face)) {
        band.low_radius = band.high_radius = cylinder->radius;
        band.faces_up = band.faces_down = false;
    } else if (const auto* cone = part.as<Cone>(face)) {
        const double apex = axis.height_of(cone->frame.origin), slope = std::tan(cone->half_angle);
        band.low_radius = slope * std::abs(band.height.low - apex);
        band.high_radius = slope * std::abs(band.height.high - apex);
    } else {
        double lowest = infinity, highest = -infinity;
        for (const Vec3& point : part.points(face)) {
            const double height = axis.height_of(point), radius = axis.distance_to(point);
            band.radii.extend(radius);
            if (height < std::exchange(lowest, std::min(lowest, height))) band.low_radius = radius;
            if (height > std::exchange(highest, std::max(highest, height))) band.high_radius = radius;
        }
        const auto* torus = part.as<Torus>(face);
        if (torus != nullptr || part.as<Sphere>(face) != nullptr) {
            const double side = axis.distance_to(sample.origin);
            if (part.tolerance().less(band.height.low, lowest))
                band.low_radius = radius_on_arc(part, face, axis, band.height.low, side);
            if (part.tolerance().less(highest, band.height.high))
                band.high_radius = radius_on_arc(part, face, axis, band.height.high, side);
            const double equator =
                axis.height_of(torus != nullptr ? torus->frame.origin : part.as<Sphere>(face)->frame.origin);
            if (band.height.contains(equator, -part.margin())) {
                band.faces_up = band.faces_down = true;
                band.radii.extend(radius_on_arc(part, face, axis, equator, side));
            }
        }
    }
    if (band.radii.empty() || !part.is_plane(face)) {
        band.radii.extend(band.low_radius);
        band.radii.extend(band.high_radius);
    }
    return band;
}

Bands bands_of(const Part& part, std::span<const FaceId> faces, const Axis& axis) {
    Bands bands;
    bands.reserve(faces.size());
    for (const FaceId face : faces) bands.push_back(band_of(part, face, axis));
    std::ranges::stable_sort(bands, {}, [](const Band& band) { return band.height.middle(); });
    return bands;
}

Interval height_of(const Bands& bands) {
    Interval height;
    for (const Band& band : bands) height.extend(band.height);
    return height;
}

Interval radii_of(const Bands& bands) {
    Interval radii;
    for (const Band& band : bands) radii.extend(band.radii);
    return radii;
}

double opening_of(const Part& part, std::span<const FaceId> faces) {
    if (part.as<Sphere>(faces.front()) != nullptr) return 0;  // it has an axis only if a wide arc bounds it
    std::vector<Interval> arcs;
    arcs.reserve(faces.size());
    for (const FaceId face : faces) arcs.push_back(part.arc(face));
    return widest_gap(std::move(arcs));
}

double volume_inside(const Part& part, const Bands& bands, const Axis& axis) {
    double volume = 0, reached = -infinity;
    for (const Band& band : bands) {
        if (band.radial == 0 || band.height.high <= reached) continue;
        double middle = (band.low_radius + band.high_radius) / 2;
        if (part.as<Torus>(band.face) != nullptr || part.as<Sphere>(band.face) != nullptr)
            middle = radius_on_arc(part, band.face, axis, band.height.middle(),
                                   axis.distance_to(part.sample(band.face).origin));
        // Simpson's rule is exact for cones and spheres. A gap below the band is part of the same cut.
        const double length = band.height.high - (std::isfinite(reached) ? reached : band.height.low);
        volume +=
            pi * length / 6 *
            (band.low_radius * band.low_radius + 4 * middle * middle + band.high_radius * band.high_radius);
        reached = band.height.high;
    }
    return volume;
}

bool is_bore_clear(const Part& part, const Axis& axis, double radius, Interval height) {
    return is_clear(part,
                    {Frame::from(axis.origin, axis.direction), inscribed(Vec2::Zero(), radius), height});
}

bool is_lathe_axis(const Part& part, const Axis& axis) {
    const Stock& stock = part.stock();
    return stock.shape == StockShape::cylinder && Tolerance::parallel(axis.direction, stock.frame.z) &&
           axis.distance_to(stock.frame.origin) <= part.margin();
}

}  // namespace unmill
