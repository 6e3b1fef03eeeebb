#include "recognition/recognize.h"

#include <fmt/core.h>

#include <map>

#include "recognition/patterns.h"
#include "recognition/stages.h"

namespace unmill {
namespace {

void sort_faces(Feature& feature) {
    std::ranges::sort(feature.faces);
    feature.faces.erase(std::unique(feature.faces.begin(), feature.faces.end()), feature.faces.end());
    for (Features& reading : feature.alternatives)
        for (Feature& other : reading) sort_faces(other);
}

}  // namespace

Features features_among(const Part& part, Faces& left) {
    // From the most particular reading to the most general.
    return find_all(part, left,
                    {find_markings, find_threads, find_revolved, find_swept, find_fillets, find_chamfers,
                     find_faces, find_freeform});
}

Features in_order(const Part& part, Features features) {
    const double step = 5 * part.margin();
    std::vector<std::pair<std::vector<double>, std::size_t>> order;
    for (std::size_t i = 0; i < features.size(); ++i) {
        Feature sharp;  // A change of its blends must not change a feature's number.
        sharp.type = features[i].type;
        sharp.parameters = features[i].parameters;
        sharp.parameters.corner_radius = sharp.parameters.floor_radius = std::nullopt;
        std::vector<double> key = signature_of(sharp, step);
        const Vec3 place = part.stock().frame.local(features[i].frame.origin) / step;
        part.sort(features[i].faces);
        key.insert(key.end(), {-std::round(place.z()), std::round(place.y()), std::round(place.x()),
                               1.0 * part.rank(features[i].faces.front())});
        order.emplace_back(std::move(key), i);
    }
    std::ranges::sort(order);

    Features sorted;
    sorted.reserve(features.size());
    std::map<int, int> axis_groups{{0, 0}}, cut_groups{{0, 0}};
    const auto renumber = [](int& group, std::map<int, int>& numbers) {
        group = numbers.emplace(group, numbers.size()).first->second;
    };
    for (const auto& entry : order) {
        Feature& feature = sorted.emplace_back(std::move(features[entry.second]));
        renumber(feature.axis_group, axis_groups);
        renumber(feature.cut_group, cut_groups);
        sort_faces(feature);
    }
    return sorted;
}

std::string feature_id(FeatureType type, int number) { return fmt::format("{}-{}", name_of(type), number); }

Recognition recognize(const Solid& solid) {
    const Part part(solid);
    Recognition found;
    found.stock = part.stock();
    Faces left;
    for (const FaceId face : part.faces()) (part.is_stock(face) ? found.stock_faces : left).push_back(face);

    found.features = in_order(part, features_among(part, left));
    std::map<FeatureType, int> counts;
    for (Feature& feature : found.features) feature.id = feature_id(feature.type, ++counts[feature.type]);
    found.patterns = patterns_among(part.stock(), part.margin(), found.features);
    found.unexplained = std::move(left);
    std::ranges::sort(found.stock_faces);
    std::ranges::sort(found.unexplained);
    return found;
}

std::string_view name_of(StockShape shape) { return shape == StockShape::box ? "box" : "cylinder"; }

std::string_view name_of(PatternType type) {
    constexpr std::array names{"linear", "grid", "circular"};
    return names.at(static_cast<std::size_t>(type));
}

}  // namespace unmill
