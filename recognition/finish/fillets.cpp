#include "brep/parallel.h"
#include "recognition/finish/chains.h"

namespace unmill {
namespace {

/// The material between the face and the sharp edge that it rounds.
double volume_of(const Part& part, FaceId face, double radius) {
    double arc = pi / 2;
    if (part.as<Cylinder>(face) != nullptr) arc = part.arc(face).length();
    if (part.as<Torus>(face) != nullptr) arc = part.tube_arc(face).length();
    constexpr double widest = 0.75 * pi;  // beyond it the neighbours meet far away, or never
    const double section = arc > widest ? 2 - pi / 2 : std::tan(arc / 2) - arc / 2;
    return section * radius * part.area(face) / std::max(arc, Tolerance::angle);
}

}  // namespace

Features find_fillets(const Part& part, const Faces& left) {
    SideArray<FaceId, double> radii(part.solid().all<Face>().capacity());
    Faces blends;
    for (const FaceId face : left) {
        radii[face] = part.blend_radius(face).value_or(0);
        if (radii[face] > 0) blends.push_back(face);
    }
    const auto continues = [&](FaceId face, const Link& link) {
        constexpr double fitted_share = 0.25;  // a spline's radius is only sampled
        const bool exact = is_analytic(part.surface(face)) && is_analytic(part.surface(link.face));
        return link.convexity == EdgeConvexity::smooth && part.bend(face) == part.bend(link.face) &&
               std::abs(radii[face] - radii[link.face]) <=
                   (exact ? part.margin() : fitted_share * std::max(radii[face], radii[link.face]));
    };
    return map_in_parallel(
        reachable_stretches(part, rejoined(part, connected_groups(part, blends, continues))),
        ItemCost::ten_microseconds, [&](const Faces& chain) {
            Feature fillet = followed(part, FeatureType::fillet, chain, mean_normal(part, chain));
            const auto exact = std::ranges::find_if(
                fillet.faces, [&](FaceId face) { return is_analytic(part.surface(face)); });
            const FaceId main = exact != fillet.faces.end() ? *exact : fillet.faces.front();
            fillet.parameters.radius = radii[main];
            fillet.parameters.convex = part.bend(main) == Bend::convex;
            if (part.bend(main) == Bend::concave) {
                fillet.largest_cutter = 2 * radii[main];  // it leaves material, and removes none
            } else {
                for (const FaceId face : chain) fillet.volume += volume_of(part, face, radii[face]);
            }
            return fillet;
        });
}

}  // namespace unmill
