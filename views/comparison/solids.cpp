#include "views/comparison/solids.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "brep/refusal.h"
#include "brep/topology/validate.h"
#include "views/comparison/features.h"
#include "views/comparison/groups.h"

namespace unmill::comparison {
namespace {

/// Gives out ids, none of them twice.
class Registry {
public:
    /// A model's ids are kept for the features that it makes, whether or not they are recognised.
    Registry(const Version& before, const Version& after, const Items& earlier) {
        for (const design::FeatureState& feature : before.features) earlier_model_.insert(feature.id);
        for (const design::FeatureState& feature : after.features) reserved_.insert(feature.id);
        reserved_.insert(earlier_model_.begin(), earlier_model_.end());
        for (const Item& item : earlier) reserved_.insert(item.own_id);
    }

    std::string for_earlier(const Item& item) {
        if (!item.model_id.empty())
            return take(item.model_id) ? item.model_id : numbered(item.model_id + '.', 2);
        return !earlier_model_.contains(item.own_id) && take(item.own_id) ? item.own_id
                                                                          : numbered(item.type + '-', 1);
    }

    std::string for_added(const Item& item) {
        if (item.model_id.empty()) return numbered(item.type + '-', 1);
        return !earlier_model_.contains(item.model_id) && take(item.model_id)
                   ? item.model_id
                   : numbered(item.model_id + '.', 2);
    }

private:
    bool take(const std::string& id) { return taken_.insert(id).second; }

    std::string numbered(const std::string& stem, int first) {
        for (int& number = next_.emplace(stem, first).first->second;; ++number)
            if (std::string id = stem + std::to_string(number); !reserved_.contains(id) && take(id))
                return id;
    }

    std::set<std::string> earlier_model_, reserved_, taken_;
    std::map<std::string, int> next_;
};

/// The features of two versions, each with its partner and their id.
struct Roll {
    const Items &before, &after;
    std::vector<Couple> couples;
    std::vector<std::string> ids = {};
};

Roll roll_of(const Items& before, const Items& after, std::vector<Couple> couples, Registry registry) {
    Roll roll{before, after, std::move(couples)};
    for (const Couple& couple : roll.couples)
        roll.ids.push_back(couple.before ? registry.for_earlier(before[*couple.before])
                                         : registry.for_added(after[*couple.after]));
    return roll;
}

ViewChanges view_changes(std::string name, const Scene& scene, const Roll& roll, bool Item::*is_in_view) {
    const auto item_at = [&](const Items& items, const std::optional<std::size_t>& index) {
        return index && items[*index].*is_in_view ? &items[*index] : nullptr;
    };
    ViewChanges view{std::move(name), {}};
    for (std::size_t i = 0; i < roll.couples.size(); ++i) {
        const Item *old = item_at(roll.before, roll.couples[i].before),
                   *now = item_at(roll.after, roll.couples[i].after);
        if (old != nullptr || now != nullptr)
            view.features.emplace_back(change_of(scene, old, now)).id = roll.ids[i];
    }
    std::stable_partition(view.features.begin(), view.features.end(),
                          [](const FeatureChange& change) { return change.before.has_value(); });
    return view;
}

void share_ids(const Roll& roll, Recognition& before, Recognition& after) {
    const auto rename = [](Recognition& recognition, const std::optional<std::size_t>& item,
                           const std::string& id) {
        if (item >= Inventory::first_feature &&
            *item - Inventory::first_feature < recognition.features.size())
            recognition.features[*item - Inventory::first_feature].id = id;
    };
    for (std::size_t i = 0; i < roll.couples.size(); ++i) {
        rename(before, roll.couples[i].before, roll.ids[i]);
        rename(after, roll.couples[i].after, roll.ids[i]);
    }
}

/// The ids that the solid has when it is read by itself, which its pose may have a part in.
void take_own_ids(Items& items, const Items& own) {
    std::map<std::pair<std::string, Faces>, std::string> ids;
    for (const Item& item : own) ids[{item.type, item.faces}] = item.own_id;
    for (Item& item : items)
        if (!item.is_root()) item.own_id = ids[{item.type, item.faces}];
}

/// For each face, whether it is of a feature that has changed.
SideArray<FaceId, bool> accounted_for(const SolidChanges& changes, const Fits& fits,
                                      std::optional<Appearance> FeatureChange::*side) {
    SideArray<FaceId, bool> is_accounted(fits.size());
    for (const ViewChanges& view : changes.views)
        for (const FeatureChange& feature : view.features)
            if (feature.change != Change::kept && !feature.is_reread && feature.*side)
                for (const FaceId face : (feature.*side)->faces) is_accounted[face] = true;
    return is_accounted;
}

/// A face is retrimmed for a known cause if it, or a partner, meets a face that has changed.
void find_other_faces(const Scene& scene, SolidChanges& changes) {
    const std::array skins{&scene.before, &scene.after};
    const std::array fits{&scene.overlay.before, &scene.overlay.after};
    const std::array accounted{accounted_for(changes, *fits[0], &FeatureChange::before),
                               accounted_for(changes, *fits[1], &FeatureChange::after)};
    std::array has_cause = accounted;
    for (std::size_t side = 0; side < 2; ++side)
        for (const FaceId face : skins[side]->solid().faces())
            if (accounted[side][face] || (*fits[side])[face].fit == Fit::off)
                for (const Link& link : skins[side]->part().links(face)) has_cause[side][link.face] = true;
    for (std::size_t side = 0; side < 2; ++side)
        for (const FaceId face : skins[side]->solid().faces()) {
            const Fit fit = (*fits[side])[face].fit;
            const bool is_explained = has_cause[side][face] ||
                                      std::ranges::any_of((*fits[side])[face].partners, [&](FaceId partner) {
                                          return has_cause[1 - side][partner];
                                      });
            if (fit == Fit::off ? !accounted[side][face] : fit == Fit::retrimmed && !is_explained)
                (side == 0 ? changes.before : changes.after)->other_faces.push_back(face);
        }
}

Plan planned(const Solid& solid, Recognition recognition, const PlanOptions& options,
             std::string_view which) {
    try {
        if (const Flaws flaws = flaws_of(solid); !flaws.empty())
            throw Refusal(RefusalKind::invalid_solid, "the solid is not valid: " + flaws.front());
        return plan_of(solid, std::move(recognition), options);
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.kind(),
                      fmt::format("the {} part cannot be planned: {}", which, refusal.what()));
    }
}

PlanChanges plans_of(const Scene& scene, Recognition before, Recognition after, const PlanOptions& options) {
    Plan old = planned(scene.before.solid(), std::move(before), options, "first");
    if (!scene.overlay.is_same())
        return plan_changes(std::move(old), planned(scene.after.solid(), std::move(after), options, "second"),
                            scene.gap);
    Plan now = old;
    now.recognition = std::move(after);
    for (Operation& operation : now.operations)
        operation.faces = partners_of(operation.faces, scene.overlay.before);
    return plan_changes(std::move(old), std::move(now), scene.gap);
}

std::vector<Couple> each_with_itself(std::size_t count) {
    std::vector<Couple> couples;
    for (std::size_t i = 0; i < count; ++i) couples.push_back({i, i});
    return couples;
}

ViewChanges model_changes(const Scene& scene, const Version& before, const Version& after,
                          const Transform& motion) {
    const Items old = model_items_of(scene.before, before, Transform::Identity());
    const Items now = model_items_of(scene.after, after, motion.inverse());
    const Roll roll = roll_of(old, now, couples_of(scene, old, now), {before, after, old});
    return view_changes("design", scene, roll, &Item::in_design);
}

}  // namespace

double gap_between(const Skin& before, const Skin& after, const DiffOptions& options) {
    // Directions that count as one part by that much, from the middle of a solid to its corners.
    return options.tolerance.value_or(
        std::max({before.solid().tolerance().length(), after.solid().tolerance().length(),
                  Tolerance::angle * std::min(before.diagonal(), after.diagonal()) / 2}));
}

SolidChanges changes_between(const Entrant& before, const Entrant& after, const Transform& motion,
                             const DiffOptions& options) {
    // Both are read in one pose, so that no choice between equal readings or plans shows as a change.
    std::optional<Skin> moved;
    if (!motion.isApprox(Transform::Identity(), Tolerance::roundoff))
        moved.emplace(std::make_shared<const Solid>(transformed(after.skin.solid(), motion.inverse())));
    const Skin& later = moved ? *moved : after.skin;
    const double gap = gap_between(before.skin, after.skin, options);
    const Overlay overlay = overlay_of(before.skin, later, gap);
    const Scene scene{before.skin, later, overlay, gap};

    SolidChanges changes{Change::changed, before.subject, after.subject};
    changes.after->solid = later.shared();
    changes.tolerance = gap;
    changes.same_shape = overlay.is_same();

    const Frame& axes = before.skin.part().stock().frame;
    Inventory old = inventory_of(before.skin, axes);
    Inventory now = changes.same_shape ? carried_over(old, overlay.before) : inventory_of(later, axes);
    if (moved || changes.same_shape) take_own_ids(now.items, inventory_of(after.skin, axes).items);
    name_after_model(old.items, before.skin, before.version);
    name_after_model(now.items, later, after.version);

    const Roll roll = roll_of(
        old.items, now.items,
        changes.same_shape ? each_with_itself(old.items.size()) : couples_of(scene, old.items, now.items),
        {before.version, after.version, old.items});
    const bool are_models = before.version.is_model() && after.version.is_model();
    changes.views = {are_models ? model_changes(scene, before.version, after.version, motion)
                                : view_changes("design", scene, roll, &Item::in_design),
                     view_changes("manufacturing", scene, roll, &Item::in_manufacturing)};
    find_other_faces(scene, changes);

    share_ids(roll, old.recognition, now.recognition);
    changes.patterns = pattern_changes(old.recognition, now.recognition, gap);
    if (options.plan)
        changes.plan = plans_of(scene, std::move(old.recognition), std::move(now.recognition), *options.plan);
    const auto is_kept = [](const FeatureChange& feature) { return feature.change == Change::kept; };
    if (changes.same_shape && std::ranges::all_of(changes.views.front().features, is_kept))
        changes.change = Change::kept;
    return changes;
}

}  // namespace unmill::comparison
