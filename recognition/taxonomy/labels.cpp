#include "recognition/taxonomy.h"

#include <map>

#include "recognition/taxonomy/classes.h"
#include "regions/convexity.h"

namespace unmill {
namespace {

using Name = std::string_view;

/// The features as single cuts: contours, T-slots and chamfered pockets in their pieces, and the bores of one
/// drilling together.
void add_cuts(const Feature& feature, std::vector<Feature>& cuts, std::map<int, std::size_t>& groups) {
    const auto is_chamfer = [](const Feature& piece) { return piece.type == FeatureType::chamfer; };
    const bool has_pieces = !feature.alternatives.empty() && feature.alternatives.front().size() > 1;
    if (has_pieces &&
        (feature.reach.exits.empty() || std::ranges::any_of(feature.alternatives.front(), is_chamfer))) {
        for (const Feature& piece : feature.alternatives.front()) add_cuts(piece, cuts, groups);
        return;
    }
    const auto [group, is_new] = groups.emplace(feature.cut_group, cuts.size());
    if (is_new || feature.cut_group == 0) {
        cuts.push_back(feature);
        return;
    }
    Feature& whole = cuts[group->second];
    whole.faces.insert(whole.faces.end(), feature.faces.begin(), feature.faces.end());
    whole.reach.exits.insert(whole.reach.exits.end(), feature.reach.exits.begin(), feature.reach.exits.end());
}

/// The sets have no countersinks or corner radii: a face that breaks an edge of a feature is an instance
/// itself.
std::optional<Name> edge_break_class(const Solid& solid, const Feature& feature, FaceId face) {
    const Surface& surface = solid.surface_of(face);
    constexpr std::array cuts{FeatureType::hole, FeatureType::pocket, FeatureType::slot, FeatureType::step,
                              FeatureType::groove};
    if (std::ranges::find(cuts, feature.type) == cuts.end() || std::holds_alternative<Plane>(surface))
        return std::nullopt;
    if (std::holds_alternative<Cone>(surface)) return "chamfer";
    int tangent_edges = 0;
    double turn = 0;
    Vec3 first_normal = Vec3::Zero();
    for (const HalfedgeId side : solid.halfedges_of(face)) {
        const EdgeId edge = edge_of(side);
        const bool along_it =
            !std::holds_alternative<Cylinder>(surface) || std::holds_alternative<Line>(solid.curve_of(edge));
        if (!along_it || convexity_of(solid, edge) != EdgeConvexity::smooth) continue;
        const Axis at = along(solid, side, 0.5);
        if (++tangent_edges > 1)
            turn = std::max(turn, angle_between(first_normal, outward_normal(solid, face, at.origin)));
        if (tangent_edges == 1) first_normal = outward_normal(solid, face, at.origin);
    }
    if (!std::holds_alternative<Cylinder>(surface)) return tangent_edges > 0 ? "round" : "chamfer";
    // Half a turn between two tangent walls is the end of a slot.
    const bool is_corner = turn > Tolerance::tangency && turn < pi - Tolerance::tangency;
    return is_corner ? std::optional<Name>("round") : std::nullopt;
}

bool is_planar_class(Name name) {
    return name.find("circular") == Name::npos && !name.ends_with("hole") && name != "Oring" &&
           name != "round";
}

}  // namespace

Labels labels_of(const Solid& solid, const Recognition& recognition, Taxonomy taxonomy) {
    std::vector<Feature> cuts;
    std::map<int, std::size_t> groups;
    for (const Feature& feature : recognition.features) add_cuts(feature, cuts, groups);

    Labels labels{SideArray<FaceId, Name>(solid.all<Face>().capacity()), {}};
    const auto add = [&](Instance instance) {
        if (taxonomy == Taxonomy::mfcad && !is_planar_class(instance.name)) instance.name = unknown_class;
        std::erase_if(instance.faces, [&](FaceId face) { return !labels.faces[face].empty(); });
        std::ranges::sort(instance.faces);
        for (const FaceId face : instance.faces) labels.faces[face] = instance.name;
        if (!instance.faces.empty()) labels.instances.push_back(std::move(instance));
    };
    for (Feature& cut : cuts) {
        std::map<Name, std::vector<FaceId>> breaks;
        std::erase_if(cut.faces, [&](FaceId face) {
            const std::optional<Name> name = edge_break_class(solid, cut, face);
            if (name) breaks[*name].push_back(face);
            return name.has_value();
        });
        if (!cut.faces.empty()) add({class_of(solid, recognition.stock, cut), cut.faces});
        for (auto& [name, faces] : breaks) add({name, std::move(faces)});
    }
    for (const FaceId face : recognition.stock_faces) labels.faces[face] = "stock";
    for (const FaceId face : recognition.unexplained) labels.faces[face] = unknown_class;
    return labels;
}

}  // namespace unmill
