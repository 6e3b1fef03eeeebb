#include "views/upkeep/selection.h"

#include <fmt/core.h>

#include <set>

#include "brep/refusal.h"
#include "recognition/part/grouping.h"
#include "views/manufacturing/schedule/precedence.h"
#include "views/rank.h"
#include "views/text/words.h"

namespace unmill {
namespace {

using Ids = std::set<std::string>;

const Feature* feature_named(const std::vector<Feature>& features, const std::string& id) {
    const auto found = std::ranges::find(features, id, &Feature::id);
    return found == features.end() ? nullptr : &*found;
}

[[noreturn]] void refuse_unknown(const std::string& id, const Recognition& recognition,
                                 std::span<const View> views) {
    std::vector<std::string> known;
    for (const Feature& feature : recognition.features) known.push_back(feature.id);
    for (const View& view : views) {
        for (const Feature& feature : view.features) known.push_back(feature.id);
        for (const ViewRegion& region : view.regions)
            if (region.parent && id.find('.') != std::string::npos) known.push_back(region.id);
    }
    throw Refusal(RefusalKind::bad_request, text::unknown_name("feature", id, known));
}

std::optional<double> blend_size(const Feature& feature) {
    if (!is_edge_finish(feature.type)) return {};
    return feature.type == FeatureType::fillet ? feature.parameters.radius : feature.parameters.size;
}

std::set<FaceId> faces_that_stay(const Recognition& recognition, const Ids& going) {
    std::set<FaceId> faces;
    for (const Feature& feature : recognition.features)
        if (!going.contains(feature.id)) faces.insert(feature.faces.begin(), feature.faces.end());
    return faces;
}

Target target_of(const Feature& feature, const std::set<FaceId>& staying) {
    Target target{feature.id, feature.faces, blend_size(feature)};
    std::erase_if(target.faces, [&](FaceId face) { return staying.contains(face); });
    if (target.faces.empty())
        throw Refusal(
            RefusalKind::bad_request,
            fmt::format("cannot cancel {}: it shares all its faces with features that stay", feature.id));
    return target;
}

Target target_in_views(const std::string& id, const Recognition& recognition, std::span<const View> views) {
    for (const View& view : views) {
        if (const Feature* own = feature_named(view.features, id)) return {id, own->faces};
        const auto region = std::ranges::find(view.regions, id, &ViewRegion::id);
        if (region == view.regions.end()) continue;
        if (!region->parent)
            throw Refusal(RefusalKind::bad_request,
                          fmt::format("cannot cancel {}: it is the root of its view", id));
        return {id, region->faces};
    }
    refuse_unknown(id, recognition, views);
}

/// Applies the rules of a selection.
class Sieve {
public:
    Sieve(const Solid& solid, const Selection& rules) : solid_(solid), rules_(rules) {}

    bool takes(const Feature& feature) const {
        if (is_kept(feature)) return false;
        switch (feature.type) {
            case FeatureType::fillet: return is_under(feature.parameters.radius, rules_.fillets_under);
            case FeatureType::chamfer: return is_under(feature.parameters.size, rules_.chamfers_under);
            case FeatureType::hole: return is_under(feature.parameters.diameter, rules_.holes_under);
            default: return false;
        }
    }

    /// The chains of small fillets and chamfers in the features that stay.
    std::vector<Target> blends_within(const Recognition& recognition, const Ids& going) const {
        if (rules_.fillets_under <= 0 && rules_.chamfers_under <= 0) return {};
        const Part part(solid_);
        std::set<FaceId> settled;
        for (const Feature& feature : recognition.features)
            if (is_kept(feature)) settled.insert(feature.faces.begin(), feature.faces.end());
        std::vector<Target> targets;
        for (const Feature& feature : recognition.features) {
            if (going.contains(feature.id) || !may_hold_blends(feature.type)) continue;
            Faces small;
            for (const FaceId face : feature.faces)
                if (small_blend(part, face) && settled.insert(face).second) small.push_back(face);
            append(targets, chains_of(part, small, feature.id));
        }
        return targets;
    }

private:
    /// The round faces of a thread or a letter are its shape.
    static bool may_hold_blends(FeatureType type) {
        return !is_edge_finish(type) && type != FeatureType::thread && type != FeatureType::marking;
    }

    bool is_kept(const Feature& feature) const {
        return std::ranges::find(rules_.kept, feature.id) != rules_.kept.end();
    }

    bool is_under(const std::optional<double>& size, double limit) const {
        return size && solid_.tolerance().less(*size, limit);
    }

    std::optional<double> small_blend(const Part& part, FaceId face) const {
        if (const std::optional<Bevel>& bevel = part.bevel(face); bevel && bevel->even)
            return is_under(bevel->long_leg, rules_.chamfers_under) ? std::optional(bevel->long_leg)
                                                                    : std::nullopt;
        // Half a turn hides no edge: it is the end of a slot, or the bottom of a groove.
        const double turn = part.as<Torus>(face) != nullptr      ? part.tube_arc(face).length()
                            : part.as<Cylinder>(face) != nullptr ? part.arc(face).length()
                                                                 : 0;
        const bool is_small = is_under(part.blend_radius(face), rules_.fillets_under);
        return is_small && turn < pi - Tolerance::tangency ? part.blend_radius(face) : std::nullopt;
    }

    std::vector<Target> chains_of(const Part& part, const Faces& blends, const std::string& owner) const {
        const auto size_of = [&](FaceId face) { return small_blend(part, face).value_or(0); };
        const auto continues = [&](FaceId face, const Link& link) {
            return part.bevel(face).has_value() == part.bevel(link.face).has_value() &&
                   part.tolerance().same(size_of(face), size_of(link.face));
        };
        std::vector<Target> targets;
        for (Faces& chain : connected_groups(part, blends, continues)) {
            const FaceId main = chain.front();
            std::ranges::sort(chain);
            targets.push_back({fmt::format("a {} of {}", part.bevel(main) ? "chamfer" : "fillet", owner),
                               std::move(chain), size_of(main)});
        }
        return targets;
    }

    const Solid& solid_;
    const Selection& rules_;
};

/// A fillet or chamfer on an edge of a cut that goes would be left to grow into a ramp, so it goes too.
void add_dependent_blends(const Solid& solid, const Recognition& recognition, const Selection& selection,
                          Ids& going) {
    const auto is_blend = [](const Feature& feature) {
        return feature.type == FeatureType::fillet || feature.type == FeatureType::chamfer;
    };
    std::set<FaceId> cut;
    for (const Feature& feature : recognition.features)
        if (going.contains(feature.id) && !is_blend(feature) && feature.type != FeatureType::hole)
            cut.insert(feature.faces.begin(), feature.faces.end());
    for (const FaceId face : faces_that_stay(recognition, going)) cut.erase(face);
    if (cut.empty()) return;
    const Part part(solid);
    for (const Feature& feature : recognition.features) {
        if (!is_blend(feature) || std::ranges::count(selection.kept, feature.id) > 0) continue;
        for (const FaceId face : feature.faces)
            for (const FaceId blended : planning::blended_by(part, face, feature.type))
                if (cut.contains(blended)) going.insert(feature.id);
    }
}

std::vector<Target> recognised_targets(const Solid& solid, const Selection& selection) {
    const Recognition recognition = recognize(solid);
    for (const std::string& id : selection.kept)
        if (feature_named(recognition.features, id) == nullptr) refuse_unknown(id, recognition, {});
    const Sieve sieve(solid, selection);
    Ids going(selection.ids.begin(), selection.ids.end()), of_views = going;
    for (const Feature& feature : recognition.features) {
        if (sieve.takes(feature)) going.insert(feature.id);
        of_views.erase(feature.id);
    }

    add_dependent_blends(solid, recognition, selection, going);

    std::vector<Target> targets = sieve.blends_within(recognition, going);
    const std::set<FaceId> staying = faces_that_stay(recognition, going);
    for (const Feature& feature : recognition.features)
        if (going.contains(feature.id)) {
            Target& target = targets.emplace_back(target_of(feature, staying));
            if (!target.blend && feature.type != FeatureType::hole && feature.type != FeatureType::marking)
                target.stock = recognition.stock;
        }
    if (of_views.empty()) return targets;
    const std::vector<View> views = views_of(solid, recognition);
    for (const std::string& id : of_views) targets.push_back(target_in_views(id, recognition, views));
    return targets;
}

}  // namespace

std::vector<Target> targets_of(const Solid& solid, const Selection& selection) {
    const bool has_rule =
        std::max({selection.fillets_under, selection.chamfers_under, selection.holes_under}) > 0;
    std::vector<Target> targets;
    if (has_rule || !selection.ids.empty() || !selection.kept.empty())
        targets = recognised_targets(solid, selection);
    if (selection.faces.empty()) return targets;
    const std::set<FaceId> faces(selection.faces.begin(), selection.faces.end());
    if (!std::ranges::all_of(faces, [&](FaceId face) { return solid.all<Face>().contains(face); }))
        throw Refusal(RefusalKind::bad_request, "a face to cancel is not one of the solid's");
    targets.push_back({"the given faces", {faces.begin(), faces.end()}});
    return targets;
}

Target target_named(const std::string& id, const Recognition& recognition, std::span<const View> views) {
    const Feature* feature = feature_named(recognition.features, id);
    if (feature == nullptr) return target_in_views(id, recognition, views);
    std::set<FaceId> shared;
    for (const Feature& other : recognition.features)
        for (const FaceId face : other.faces)
            if (&other != feature && std::ranges::binary_search(feature->faces, face)) shared.insert(face);
    return target_of(*feature, shared);
}

std::vector<FaceId> faces_numbered(const Solid& solid, std::vector<EntityNumber> numbers) {
    std::ranges::sort(numbers);
    const auto is_wanted = [&](EntityNumber number) { return std::ranges::binary_search(numbers, number); };
    std::vector<FaceId> faces;
    for (const FaceId face : solid.faces())
        if (std::ranges::any_of(solid.sources(face), is_wanted)) faces.push_back(face);
    return faces;
}

}  // namespace unmill
