#include "recognition/revolved/revolved.h"

namespace unmill {
namespace {

Feature describe_turned(const Part& part, const Axis& axis, Faces faces) {
    part.sort(faces);
    Bands bands = bands_of(part, faces, axis);
    Feature turned;
    turned.type = FeatureType::turned;
    turned.turned = true;
    const bool from_below = std::ranges::any_of(bands, &Band::faces_down);
    const Interval height = height_of(bands);
    std::erase_if(bands, [](const Band& band) { return band.radial == 0; });
    turned.parameters.diameter = 2 * radii_of(bands).high;
    turned.parameters.length = height.length();
    if (const auto* cone = part.as<Cone>(bands.front().face))
        turned.parameters.angle = to_degrees(2 * cone->half_angle);
    turned.frame = Frame::from(axis.at(from_below ? height.low : height.high),
                               from_below ? Vec3(-axis.direction) : axis.direction, part.stock().frame.x);
    const double bar = part.stock().size.x() / 2;
    turned.volume =
        std::max(0.0, pi * bar * bar * height_of(bands).length() - volume_inside(part, bands, axis));
    turned.reach.axis = axis.direction;
    turned.faces = std::move(faces);
    return turned;
}

/// Each diameter or taper of a run, with the shoulder that rises from it, straight or over a fillet.
std::vector<Faces> diameters_of(const Part& part, const Axis& axis, const Faces& core) {
    std::vector<Faces> diameters;
    for (const Band& band : bands_of(part, core, axis)) {
        if (band.radial == 0 || part.blend_radius(band.face) || part.bevel(band.face)) continue;
        Faces beside{band.face};
        for (const Link& link : part.links(band.face))
            if (has(core, link.face) && (part.blend_radius(link.face) || part.bevel(link.face)))
                beside.push_back(link.face);
        Faces faces = shoulders_of(part, axis, beside);
        faces.push_back(band.face);
        if (!diameters.empty() && part.sheet(diameters.back().back()) == part.sheet(band.face)) {
            append(diameters.back(), std::move(faces));
        } else {
            diameters.push_back(std::move(faces));
        }
    }
    return diameters;
}

/// Joins the pieces into which flats and keyways have cut one ring.
std::vector<Faces> cores_of(const Part& part, const Axis& axis, const Faces& outward) {
    Faces faces = outward;
    append(faces, shoulders_of(part, axis, outward));
    std::vector<Faces> cores;
    std::vector<Bands> bands;
    for (Faces& core : connected_groups(
             part, faces, [&](FaceId face, const Link&link) { return is_inner_corner(part, face, link); })) {
        const Bands own = bands_of(part, core, axis);
        const auto beside = std::ranges::find_if(bands, [&](const Bands& others) {
            return std::ranges::find_first_of(others, own, [&](const Band& a, const Band& b) {
                       return part.sheet(a.face) == part.sheet(b.face) &&
                              a.height.overlap(b.height) > part.margin();
                   }) != others.end();
        });
        if (beside == bands.end()) {
            cores.push_back(std::move(core));
            bands.push_back(own);
        } else {
            append(cores[static_cast<std::size_t>(beside - bands.begin())], std::move(core));
        }
    }
    return cores;
}

}  // namespace

Features turned_on(const Part& part, const Axis& axis, const Faces& outward) {
    Features features;
    const bool on_lathe = is_lathe_axis(part, axis);
    for (const Faces& core : cores_of(part, axis, outward)) {
        // A recess that is wider than the shaft is thick is turned like any other diameter.
        std::optional<Feature> groove = radial_groove(part, axis, core);
        if (groove && groove->parameters.width <= groove->parameters.diameter) {
            features.push_back(std::move(*groove));
        } else if (on_lathe) {
            for (Faces& faces : diameters_of(part, axis, core))
                features.push_back(describe_turned(part, axis, std::move(faces)));
        }
    }
    return features;
}

}  // namespace unmill
