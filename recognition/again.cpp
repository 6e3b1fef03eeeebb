#include "recognition/again.h"

#include <set>

#include "recognition/patterns.h"
#include "recognition/stages.h"

namespace unmill {
namespace {

bool is_same(const Part& part, const Stock& before) {
    const Stock& now = part.stock();
    return now.shape == before.shape && part.tolerance().same(now.size, before.size) &&
           part.tolerance().same(now.frame.origin, before.frame.origin) &&
           Tolerance::same_direction(now.frame.x, before.frame.x) &&
           Tolerance::same_direction(now.frame.z, before.frame.z);
}

bool is_milled(FeatureType type) {
    return type == FeatureType::pocket || type == FeatureType::slot || type == FeatureType::step ||
           type == FeatureType::face;
}

/// What is left for the last recognisers depends on all that the earlier ones saw round it.
bool is_leftover(FeatureType type) {
    return type == FeatureType::fillet || type == FeatureType::chamfer || type == FeatureType::profile ||
           type == FeatureType::face || type == FeatureType::freeform;
}

/// Whether the part reaches its box with a face on every side, which settles its axes.
bool has_six_sides(const Solid& solid, const Recognition& recognition) {
    constexpr std::size_t sides = 6;
    std::set<SurfaceId> planes;
    for (const FaceId face : recognition.stock_faces)
        if (solid.all<Face>().contains(face)) planes.insert(solid[face].surface);
    return recognition.stock.shape == StockShape::box && planes.size() == sides;
}

class Reviser {
public:
    Reviser(const Part& part, Features known, std::vector<bool> stale)
        : part_(part), known_(std::move(known)), stale_(std::move(stale)) {
        for (std::size_t i = 0; i < known_.size(); ++i) {
            std::erase_if(known_[i].faces,
                          [&](FaceId face) { return !part.solid().all<Face>().contains(face); });
            for (const FaceId face : known_[i].faces) holdings_.emplace_back(face, i);
        }
        std::ranges::sort(holdings_);
    }

    /// Reads the stale features' faces until no new feature reaches into one that is kept.
    void read(Faces& given, Faces& left) {
        add_neighbours();
        for (bool has_grown = true; has_grown;) {
            add_tied();
            left = given = faces_to_read();
            found_ = features_among(part_, left);
            std::ranges::sort(given);
            // Lettering is looked for on the whole part, whatever the faces given.
            const auto is_given = [&](FaceId face) { return std::ranges::binary_search(given, face); };
            std::erase_if(found_,
                          [&](const Feature& one) { return std::ranges::none_of(one.faces, is_given); });
            has_grown = false;
            for (const Feature& feature : found_)
                for (const FaceId face : feature.faces) has_grown = spoil(face) || has_grown;
        }
    }

    Features features(std::map<FeatureType, int>& issued) {
        Features all = in_order(part_, std::move(found_));
        std::set<std::size_t> succeeded;
        for (Feature& feature : all) {
            feature.id = inherited_id(feature, succeeded);
            if (feature.id.empty()) feature.id = feature_id(feature.type, ++issued[feature.type]);
            // The kept features' groups have positive numbers.
            feature.axis_group = -feature.axis_group;
            feature.cut_group = -feature.cut_group;
        }
        all.reserve(all.size() + known_.size());
        for (std::size_t i = 0; i < known_.size(); ++i)
            if (!stale_[i]) all.push_back(std::move(known_[i]));
        return in_order(part_, std::move(all));
    }

private:
    using Holding = std::pair<FaceId, std::size_t>;

    std::span<const Holding> holdings_of(FaceId face) const {
        return {std::ranges::lower_bound(holdings_, face, {}, &Holding::first),
                std::ranges::upper_bound(holdings_, face, {}, &Holding::first)};
    }

    bool spoil(std::size_t feature) {
        const bool was_kept = !stale_[feature];
        stale_[feature] = true;
        return was_kept;
    }

    bool spoil(FaceId face) {
        bool any = false;
        for (const Holding& holding : holdings_of(face)) any = spoil(holding.second) || any;
        return any;
    }

    Faces stale_faces() const {
        Faces faces;
        for (const auto& [face, feature] : holdings_)
            if (stale_[feature]) faces.push_back(face);
        return faces;
    }

    /// A recogniser may take the faces beside a feature into it. But holes are read before milled features,
    /// so those in a pocket's floor owe nothing to the pocket.
    void add_neighbours() {
        std::vector<std::size_t> open;
        for (std::size_t i = 0; i < known_.size(); ++i)
            if (stale_[i]) open.push_back(i);
        while (!open.empty()) {
            const Feature& feature = known_[open.back()];
            open.pop_back();
            for (const FaceId face : feature.faces) {
                for (const Link& link : part_.links(face)) {
                    for (const Holding& beside : holdings_of(link.face)) {
                        const FeatureType type = known_[beside.second].type;
                        if (type == FeatureType::hole && is_milled(feature.type)) continue;
                        if (spoil(beside.second) && is_leftover(type)) open.push_back(beside.second);
                    }
                }
            }
        }
    }

    /// Features that share a face, an axis or a cut are found together.
    void add_tied() {
        for (bool has_grown = true; has_grown;) {
            has_grown = false;
            for (const FaceId face : stale_faces()) has_grown = spoil(face) || has_grown;
            for (const auto group : {&Feature::axis_group, &Feature::cut_group}) {
                std::set<int> groups;
                for (std::size_t i = 0; i < known_.size(); ++i)
                    if (stale_[i] && known_[i].*group != 0) groups.insert(known_[i].*group);
                for (std::size_t i = 0; i < known_.size(); ++i)
                    if (groups.contains(known_[i].*group)) has_grown = spoil(i) || has_grown;
            }
        }
    }

    Faces faces_to_read() const {
        SideArray<FaceId, bool> is_kept(part_.solid().all<Face>().capacity());
        for (const auto& [face, feature] : holdings_)
            if (!stale_[feature]) is_kept[face] = true;
        Faces faces = part_.faces();
        std::erase_if(faces, [&](FaceId face) { return part_.is_stock(face) || is_kept[face]; });
        return faces;
    }

    /// That of the feature of its type with which it has most faces in common.
    std::string inherited_id(const Feature& feature, std::set<std::size_t>& succeeded) const {
        std::map<std::size_t, std::size_t> shared;
        for (const FaceId face : feature.faces)
            for (const Holding& holding : holdings_of(face))
                if (known_[holding.second].type == feature.type && !succeeded.contains(holding.second))
                    ++shared[holding.second];
        if (shared.empty()) return {};
        const std::size_t forebear =
            std::ranges::max_element(shared, {}, [](const auto& entry) { return entry.second; })->first;
        succeeded.insert(forebear);
        return known_[forebear].id;
    }

    const Part& part_;
    Features known_, found_;
    std::vector<bool> stale_;
    std::vector<Holding> holdings_;  ///< Each face with each of its known features, in order.
};

}  // namespace

std::vector<FaceId> recognize_again(const Solid& solid, Recognition& recognition, std::vector<bool> stale,
                                    RecognitionLedger& ledger) {
    const Part part(solid);
    ledger.margin = part.margin();
    const bool has_new_stock = !is_same(part, recognition.stock);
    if (has_new_stock) stale.assign(stale.size(), true);
    recognition.stock = part.stock();
    recognition.stock_faces.clear();
    for (const FaceId face : solid.faces())
        if (part.is_stock(face)) recognition.stock_faces.push_back(face);

    Reviser reviser(part, std::move(recognition.features), std::move(stale));
    Faces given;
    reviser.read(given, recognition.unexplained);
    std::ranges::sort(recognition.unexplained);
    recognition.features = reviser.features(ledger.issued);
    recognition.patterns = patterns_among(part.stock(), part.margin(), recognition.features);
    return has_new_stock ? to_vector(solid.faces()) : given;
}

bool strike_out(const Solid& solid, Recognition& recognition, const std::vector<bool>& stale,
                const std::vector<FaceId>& reshaped, const RecognitionLedger& ledger) {
    const auto is_live = [&](FaceId face) { return solid.all<Face>().contains(face); };
    if (!recognition.unexplained.empty() || !std::ranges::includes(recognition.stock_faces, reshaped) ||
        !has_six_sides(solid, recognition))
        return false;
    Features& features = recognition.features;
    for (std::size_t i = 0; i < features.size(); ++i)
        if (stale[i] && (std::ranges::any_of(features[i].faces, is_live) || features[i].axis_group != 0 ||
                         features[i].cut_group != 0))
            return false;
    std::erase_if(features, [&](const Feature& feature) { return !is_live(feature.faces.front()); });
    std::erase_if(recognition.stock_faces, std::not_fn(is_live));
    recognition.patterns = patterns_among(recognition.stock, ledger.margin, features);
    return true;
}

}  // namespace unmill
