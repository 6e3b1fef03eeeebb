// Which faces to look at together, and in what order.

#include "views/conversion/volumes/seeds.h"

#include <map>

#include "recognition/part/grouping.h"
#include "views/view.h"

namespace unmill::conversion {
namespace {

bool is_plain(const Feature& feature) {
    switch (feature.type) {
        case FeatureType::turned:
        case FeatureType::face:
        case FeatureType::profile:
        case FeatureType::freeform:
        case FeatureType::thread: return false;
        case FeatureType::slot:
        case FeatureType::step:
            return feature.parameters.profile != Profile::general &&
                   feature.parameters.islands.value_or(0) == 0;
        default: return true;
    }
}

/// The seed's faces that break its edges, where no one sweep makes all of it, or a groove is square without
/// them.
Faces breaks_of(const Source& source, const Seed& seed) {
    const Frame& frame = seed.frame;
    if (seed.type == FeatureType::groove) {
        Faces rounds = seed.faces;
        std::erase_if(rounds, [&](FaceId face) { return source.part().as<Torus>(face) == nullptr; });
        return seed.faces.size() - rounds.size() >= 3 ? rounds : Faces();
    }
    const auto misfits = [&](const Motion& motion) {
        Faces faces = seed.faces;
        std::erase_if(
            faces, [&](FaceId face) { return source.is_cap(face, motion) || source.wall_of(face, motion); });
        return faces;
    };
    for (const Motion& motion : {source.about(frame.axis()), source.along(frame.x), source.along(frame.y)})
        if (misfits(motion).empty() && !(motion.is_revolved && seed.type == FeatureType::boss)) return {};
    Faces faces = misfits(source.along(frame.z));
    std::erase_if(
        faces, [&](FaceId face) { return !source.part().blend_radius(face) && !source.part().bevel(face); });
    return faces;
}

void split_off_breaks(const Source& source, Seed& seed, std::vector<Seed>& blends) {
    const Part& part = source.part();
    const Faces breaks = breaks_of(source, seed);
    const auto are_alike = [&](FaceId face, const Link& link) {
        return part.bend(face) == part.bend(link.face) || (part.bevel(face) && part.bevel(link.face));
    };
    for (Faces& chain : connected_groups(part, breaks, are_alike)) {
        const FeatureType type =
            part.blend_radius(chain.front()) ? FeatureType::fillet : FeatureType::chamfer;
        blends.push_back({"", type, std::move(chain), {}, seed.frame});
    }
    std::erase_if(seed.faces, [&](FaceId face) { return has(breaks, face); });
}

}  // namespace

std::optional<double> size_named(const Parameters& parameters, std::string_view name) {
    std::optional<double> size;
    for_each_parameter(parameters, [&](std::string_view each, const ParameterValue& value) {
        if (each == name && std::holds_alternative<double>(value)) size = std::get<double>(value);
    });
    return size;
}

std::vector<Seed> seeds_of(const Source& source, const Solid& solid, const Recognition& recognition,
                           Reading reading) {
    std::vector<Feature> features = recognition.features;
    if (reading == Reading::design) {
        const View view = view_of(solid, recognition, design_policy());
        FaceSet raised;
        for (const Feature& feature : view.features)
            raised.insert(feature.faces.begin(), feature.faces.end());
        std::erase_if(features, [&](const Feature& feature) {
            const bool is_ground =
                feature.type == FeatureType::step || feature.type == FeatureType::slot || !is_plain(feature);
            return is_ground &&
                   std::ranges::any_of(feature.faces, [&](FaceId face) { return raised.contains(face); });
        });
        append(features, view.features);
    }
    std::map<FaceId, int> uses;
    for (const Feature& feature : features)
        for (const FaceId face : feature.faces) ++uses[face];
    std::vector<Seed> seeds, others;
    for (const Feature& feature : features) {
        Seed seed{feature.id,
                  feature.type,
                  feature.faces,
                  {},
                  transformed(feature.frame, source.home().placement().inverse()),
                  feature.parameters,
                  is_plain(feature)};
        source.part().sort(seed.faces);
        std::ranges::copy_if(seed.faces, std::back_inserter(seed.shared),
                             [&](FaceId face) { return uses[face] > 1 && source.part().is_plane(face); });
        if (!seed.is_blend()) split_off_breaks(source, seed, seeds);
        if (!seed.faces.empty()) (seed.is_blend() ? seeds : others).push_back(std::move(seed));
    }
    std::stable_partition(others.begin(), others.end(),
                          [](const Seed& seed) { return seed.type == FeatureType::hole; });
    append(seeds, std::move(others));
    return seeds;
}

}  // namespace unmill::conversion
