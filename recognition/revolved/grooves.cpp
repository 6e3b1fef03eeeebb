#include "recognition/part/clearance.h"
#include "recognition/revolved/revolved.h"

namespace unmill {
namespace {

/// Whether a face looks both towards the axis and away from it, as the channel of a torus does.
bool is_channel(const Part& part, const Band& band) {
    const auto* torus = part.as<Torus>(band.face);
    return torus != nullptr && part.bend(band.face) == Bend::concave && band.faces_up != band.faces_down &&
           band.radii.contains(torus->major_radius, -torus->minor_radius / 4);
}

/// Whether an inward wall stands round an outward one, with no other wall between them.
bool face_each_other(const Part& part, const Band& inward, const Band& outward, const Bands& all) {
    if (inward.radial >= 0 || outward.radial <= 0 || inward.radii.middle() <= outward.radii.middle())
        return false;
    if (inward.height.overlap(outward.height) <= part.margin()) return false;
    const Interval shared{std::max(inward.height.low, outward.height.low),
                          std::min(inward.height.high, outward.height.high)};
    return std::ranges::none_of(all, [&](const Band& other) {
        return other.radii.middle() > outward.radii.middle() + part.margin() &&
               other.radii.middle() < inward.radii.middle() - part.margin() &&
               other.height.contains(shared.middle());
    });
}

/// Whether the ring between two radii holds no material, by a few quadrilaterals inside it.
bool is_ring_clear(const Part& part, const Axis& axis, Interval radii, Interval height) {
    constexpr int sectors = 8;
    const Frame frame = Frame::from(axis.origin, axis.direction);
    // Each is as long as it can be while it stays between the two circles.
    const double inner = radii.at(0.1), outer = radii.at(0.7);
    const double half =
        std::min(std::sqrt(radii.high * radii.high - outer * outer), outer * std::tan(pi / sectors));
    for (int i = 0; i < sectors; ++i) {
        const Prism sector{Frame::from(frame.origin, frame.z, frame.radial(i * full_turn / sectors)),
                           rectangle({Vec2(inner, -half), Vec2(outer, half)}), height};
        if (!is_clear(part, sector)) return false;
    }
    return true;
}

Feature describe_face_groove(const Part& part, const Axis& along, Faces faces) {
    part.sort(faces);
    Axis axis = along;
    Bands bands = bands_of(part, faces, axis);
    const auto is_floor = [](const Band& band) { return band.faces_up; };
    const bool floored =
        std::ranges::any_of(bands, [](const Band& band) { return band.faces_up || band.faces_down; });
    if (floored ? !is_floor(*std::ranges::find_if(
                      bands, [](const Band& band) { return band.faces_up || band.faces_down; }))
                : !all_visible(part, faces, axis.direction)) {
        axis.direction = -axis.direction;
        bands = bands_of(part, faces, axis);
    }
    const Interval height = height_of(bands), radii = radii_of(bands);
    Feature groove;
    groove.type = FeatureType::groove;
    groove.parameters.width = groove.largest_cutter = radii.length();
    groove.parameters.depth = height.length();
    groove.parameters.diameter = 2 * radii.high;
    groove.frame = Frame::from(axis.at(height.high), axis.direction, axis_across(part, axis.direction));
    groove.turned = is_lathe_axis(part, axis);
    groove.undercut = std::ranges::any_of(bands, [](const Band& band) { return band.faces_down; });

    if (!groove.turned && (groove.undercut || all_visible(part, faces, axis.direction)))
        groove.access.emplace_back(-axis.direction);
    const bool sloped = std::ranges::none_of(
        bands, [&](const Band& band) { return band.radial == 0 || part.as<Cylinder>(band.face) != nullptr; });
    const double filled = !sloped ? 1 : (bands.size() == 1 ? pi / 4 : 0.5);
    groove.volume = filled * full_turn * radii.middle() * radii.length() * height.length();
    groove.reach = {axis.direction, {axis.direction}, true};
    groove.faces = std::move(faces);
    return groove;
}

/// Whether a side of a groove meets its root for half of the way round, as the face of a lug does not.
bool goes_round(const Part& part, const Faces& groove, const Band& side) {
    if (side.radial != 0) return true;
    double turn = 0;
    for (const FaceId face : groove) {
        if (part.sheet(face) != part.sheet(side.face)) continue;
        for (const Link& link : part.links(face))
            if (has(groove, link.face) && !part.direction_of(link))
                turn += part.solid()[edge_of(link.side)].range.length();
    }
    return turn >= pi;
}

/// The floor of a groove whose walls another feature has cut away from it.
Faces lost_floors(const Part& part, const Axis& axis, const Faces& faces) {
    const Bands bands = bands_of(part, faces, axis);
    const Interval radii = radii_of(bands), height = height_of(bands);
    const auto floor = std::ranges::find(bands, 0, &Band::radial);
    Box reach;
    for (const double end : {-1.0, 1.0}) reach.extend(axis.at(end * part.stock().size.norm()));
    Faces found;
    for (const FaceId face :
         part.query().faces_near(Box(reach.min().array() - radii.high, reach.max().array() + radii.high))) {
        if (!part.is_plane(face) || part.is_stock(face) || !is_about(part, face, axis) || has(faces, face))
            continue;
        if (floor != bands.end() && part.sheet(face) != part.sheet(floor->face)) continue;
        if (std::ranges::any_of(part.links(face),
                                [](const Link& link) { return link.convexity != EdgeConvexity::convex; }))
            continue;
        const Band band = band_of(part, face, axis);
        if (!radii.contains(band.radii.low, part.margin()) || !radii.contains(band.radii.high, part.margin()))
            continue;
        const Interval gap =
            band.faces_up ? Interval{band.height.low, height.high} : Interval{height.low, band.height.low};
        if (gap.length() >= height.length() - part.margin() && is_ring_clear(part, axis, radii, gap))
            found.push_back(face);
    }
    return found;
}

}  // namespace

Features face_grooves_on(const Part& part, const Axis& axis, const Faces& rings) {
    const Bands bands = bands_of(part, rings, axis);
    const auto looks = [&](int way) {
        return std::ranges::any_of(
            bands, [&](const Band& band) { return band.radial == way || is_channel(part, band); });
    };
    if (!looks(1) || !looks(-1)) return {};

    Faces faces = rings;
    append(faces, shoulders_of(part, axis, rings));
    std::vector<Faces> cores = connected_groups(
        part, faces, [&](FaceId face, const Link& link) { return is_inner_corner(part, face, link); });
    const auto bands_in = [&](const Faces& core) {
        Bands own = bands;
        std::erase_if(own, [&](const Band& band) { return !has(core, band.face); });
        return own;
    };
    const auto is_recess = [&](const Bands& some, const Bands& others) {
        return std::ranges::any_of(some, [&](const Band& a) {
            return is_channel(part, a) || std::ranges::any_of(others, [&](const Band& b) {
                       return face_each_other(part, a, b, bands) || face_each_other(part, b, a, bands);
                   });
        });
    };
    // Pieces that other features parted: on one surface with air between them, or facing each other without a
    // floor.
    const auto belong_together = [&](const Faces& first, const Faces& second) {
        const Bands some = bands_in(first), others = bands_in(second);
        const auto has_floor = [&](const Faces& core) {
            return std::ranges::any_of(core, [&](FaceId face) { return part.is_plane(face); });
        };
        for (const FaceId a : first)
            for (const FaceId b : second)
                if (part.sheet(a) == part.sheet(b) && part.is_plane(a)) return true;
        if (has_floor(first) && has_floor(second)) return false;
        for (const Band& a : some) {
            for (const Band& b : others) {
                if (part.sheet(a.face) == part.sheet(b.face)) return true;
                if (part.as<Cylinder>(a.face) == nullptr || part.as<Cylinder>(b.face) == nullptr) continue;
                const Band& inward = a.radial < 0 ? a : b;
                const Band& outward = a.radial < 0 ? b : a;
                Interval both = a.height;
                both.extend(b.height);
                if (a.radial != b.radial && inward.radii.low > outward.radii.low && !is_recess(some, some) &&
                    !is_recess(others, others) &&
                    is_ring_clear(part, axis, {outward.radii.low, inward.radii.low}, both))
                    return true;
            }
        }
        return false;
    };
    for (std::size_t i = 0; i < cores.size(); ++i) {
        for (std::size_t j = i + 1; j < cores.size(); ++j) {
            if (!belong_together(cores[i], cores[j])) continue;
            append(cores[i], std::move(cores[j]));
            cores.erase(cores.begin() + static_cast<std::ptrdiff_t>(j));
            j = i;
        }
    }

    Features grooves;
    for (Faces& core : cores) {
        const Bands own = bands_in(core);
        const auto has_way = [&](int way) {
            return std::ranges::any_of(own, [&](const Band& band) { return band.radial == way; });
        };
        if (!is_recess(own, own) && !(has_way(1) && has_way(-1))) continue;
        append(core, lost_floors(part, axis, core));
        grooves.push_back(describe_face_groove(part, axis, std::move(core)));
    }
    return grooves;
}

std::optional<Feature> radial_groove(const Part& part, const Axis& axis, const Faces& faces) {
    const Bands bands = bands_of(part, faces, axis);
    const auto lower = std::ranges::find_if(bands, &Band::faces_up);
    const auto upper =
        std::find_if(bands.rbegin(), bands.rend(), [](const Band& band) { return band.faces_down; });
    const auto wall = std::ranges::find_if(bands, [](const Band& band) { return band.radial != 0; });
    if (lower == bands.end() || upper == bands.rend() || wall == bands.end() ||
        lower->height.low > upper->height.high)
        return std::nullopt;

    if (!goes_round(part, faces, *lower) || !goes_round(part, faces, *upper)) return std::nullopt;

    // The depth is that below the lower of its two rims.
    const bool in_shaft = wall->radial > 0;
    Interval root;
    for (const Band& band : bands)
        if (band.radial != 0) root.extend(band.radii);
    const auto rim = [&](const Band& band, double end) {
        return band.radial != 0 ? end : (in_shaft ? band.radii.high : band.radii.low);
    };
    const double first = rim(*lower, lower->low_radius), second = rim(*upper, upper->high_radius);
    const double mouth = in_shaft ? std::min(first, second) : std::max(first, second);
    const double bottom = in_shaft ? root.low : root.high;
    const Interval height = height_of(bands);

    Feature groove;
    groove.type = FeatureType::groove;
    groove.faces = faces;
    groove.parameters.width = groove.largest_cutter = height.length();
    groove.parameters.depth = std::abs(mouth - bottom);
    groove.parameters.diameter = 2 * bottom;
    groove.frame = Frame::from(axis.at(height.middle()), axis.direction, axis_across(part, axis.direction));
    groove.volume = std::max(
        0.0, (in_shaft ? 1 : -1) * (pi * mouth * mouth * height.length() - volume_inside(part, bands, axis)));
    groove.turned = is_lathe_axis(part, axis);
    groove.undercut = !groove.turned || !in_shaft;
    groove.reach.axis = axis.direction;
    for (const double way : {1.0, -1.0}) {
        const Axis outwards{axis.at(height.middle()), way * axis.direction};
        const Vec3 beside = Frame::from(axis.origin, axis.direction).x *
                            (in_shaft ? std::max(first, second) * 1.5 : mouth / 2);
        if (!groove.turned && !part.query().is_blocked({outwards.origin + beside, outwards.direction}))
            groove.access.emplace_back(-outwards.direction);
    }
    return groove;
}

}  // namespace unmill
