#include "views/comparison/features.h"

namespace unmill::comparison {
namespace {

const Value* find(const Values& values, std::string_view name) {
    const auto found = std::ranges::find(values, name, &Values::value_type::first);
    return found == values.end() ? nullptr : &found->second;
}

/// The least angle, in degrees, that moves some point of the feature by `gap`.
double least_angle(const Item& item, double gap) {
    return to_degrees(std::max(Tolerance::angle, gap / std::max(gap, item.box.diagonal().norm())));
}

void compare(const Values& before, const Values& after, double length, double angle,
             std::vector<ValueChange>& changes) {
    for (const auto& [name, old] : before) {
        const Value* now = find(after, name);
        if (now == nullptr) {
            changes.push_back({name, old, {}});
            continue;
        }
        const double *from = std::get_if<double>(&old), *to = std::get_if<double>(now);
        const double slack = name.ends_with("angle") || name == "draft" ? angle : length;
        if (from != nullptr && to != nullptr ? std::abs(*from - *to) > slack : old != *now)
            changes.push_back({name, old, *now});
    }
    for (const auto& [name, now] : after)
        if (find(before, name) == nullptr) changes.push_back({name, {}, now});
}

bool tells_the_type(const ValueChange& change) {
    return change.name == "type" || change.name == "class" || change.name == "through" ||
           change.name == "shape";
}

Appearance appearance_of(const Item& item, const Fits& fits) {
    Appearance appearance = static_cast<const Appearance&>(item);
    for (const FaceId face : item.faces)
        if (fits[face].fit == Fit::off) appearance.changed_faces.push_back(face);
    return appearance;
}

/// A feature that is not there has no faces to differ.
bool has_its_faces(const Item* item, const Fits& fits) {
    return item == nullptr || (!item->is_declared && std::ranges::all_of(item->faces, [&](FaceId face) {
               return fits[face].fit == Fit::same;
           }));
}

/// The shift of the origin, but for the directions in which the feature only grew or shrank: those where its
/// faces keep one end or their middle.
Vec3 displacement_of(const Scene& scene, const Item& before, const Item& after, bool is_resized) {
    Vec3 shift = before.frame.local(after.frame.origin);
    const Box old = box_of(scene.before, before.faces, before.frame);
    const Box now = box_of(scene.after, after.faces, before.frame);
    const bool has_faces = !before.faces.empty() && !after.faces.empty();
    const auto stays = [&](double change) { return std::abs(change) <= scene.gap; };
    for (int axis = 0; axis < 3; ++axis) {
        const double low = now.min()[axis] - old.min()[axis], high = now.max()[axis] - old.max()[axis];
        const bool is_held =
            is_resized ? stays(low) || stays(high) || stays((low + high) / 2) : stays(low) && stays(high);
        if (stays(shift[axis]) || (has_faces && is_held)) {
            shift[axis] = 0;
        } else if (has_faces && stays(low - high) && before.frame.z.dot(after.frame.z) < 0) {
            shift[axis] = low;  // It is now entered from its other end.
        }
    }
    return before.frame.world_direction(shift);
}

/// The x of a round feature's frame means nothing, and that of a square or resized one may be either side.
double turn_of(const Item& before, const Item& after, bool is_resized, double gap) {
    const auto apart = [](const Vec3& a, const Vec3& b, double period) {
        return std::abs(unwrapped(angle_between(a, b), 0, period));
    };
    const Value *length = find(before.parameters, "length"), *width = find(before.parameters, "width");
    const bool has_outline = length != nullptr && width != nullptr;
    const bool is_either =
        is_resized || (has_outline && std::abs(std::get<double>(*length) - std::get<double>(*width)) <= gap);
    const double tilt = apart(before.frame.z, after.frame.z, is_resized && has_outline ? pi / 2 : pi);
    const double spin = has_outline ? apart(before.frame.x, after.frame.x, is_either ? pi / 2 : pi) : 0;
    const double turn = to_degrees(std::max(tilt, spin));
    return turn > least_angle(before, gap) ? turn : 0;
}

}  // namespace

std::vector<ValueChange> differences(const Item& before, const Item& after, double gap) {
    std::vector<ValueChange> changes;
    if (before.type != after.type) changes.push_back({"type", before.type, after.type});
    compare(before.parameters, after.parameters, gap, least_angle(before, gap), changes);
    if (changes.empty()) compare(before.details, after.details, gap, 0, changes);
    return changes;
}

FeatureChange change_of(const Scene& scene, const Item* before, const Item* after) {
    FeatureChange result{"", before == nullptr ? Change::added : Change::removed, {}, {}};
    if (before != nullptr) result.before = appearance_of(*before, scene.overlay.before);
    if (after != nullptr) result.after = appearance_of(*after, scene.overlay.after);
    const bool has_same_faces =
        has_its_faces(before, scene.overlay.before) && has_its_faces(after, scene.overlay.after);
    if (before == nullptr || after == nullptr) {
        result.is_reread = has_same_faces;
        return result;
    }

    result.change = Change::kept;
    if (has_same_faces && before->type == after->type &&
        partners_of(before->faces, scene.overlay.before) == after->faces)
        return result;
    result.parameters = differences(*before, *after, scene.gap);
    const bool is_resized = !result.parameters.empty();
    // Where every face is still in place, another origin is only another way to describe them.
    const bool has_other_faces =
        !result.before->changed_faces.empty() || !result.after->changed_faces.empty();
    const bool is_faceless = before->faces.empty() && after->faces.empty() && !before->is_root();
    if (has_other_faces || is_faceless) {
        if (!before->is_root()) result.turn = turn_of(*before, *after, is_resized, scene.gap);
        result.displacement = displacement_of(scene, *before, *after, is_resized);
    }
    if (has_other_faces && !before->is_root()) result.change = Change::reshaped;
    if (result.turn > 0 || !result.displacement.isZero()) result.change = Change::moved;
    if (is_resized) result.change = Change::resized;
    if (std::ranges::any_of(result.parameters, tells_the_type)) result.change = Change::retyped;
    result.is_reread = has_same_faces && result.change != Change::kept;
    return result;
}

}  // namespace unmill::comparison
