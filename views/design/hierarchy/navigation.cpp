#include <fmt/core.h>

#include <algorithm>

#include "brep/limits.h"
#include "brep/refusal.h"
#include "views/design/hierarchy/hierarchy.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/hierarchy/transforms.h"
#include "views/design/session.h"
#include "views/design/solving/solve.h"
#include "views/digraph.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

Triple triple_of(const Vec3& v) { return {tidied(v.x()), tidied(v.y()), tidied(v.z())}; }

class Surveyor {
public:
    explicit Surveyor(const Graph& graph) : graph_(graph), evaluator_(graph) {}

    Hierarchy run() {
        made_.features[std::string(Hierarchy::root)] = {"", "compound"};
        for (const auto& [id, item] : graph_.items()) {
            const Definition& feature = *item.definition;
            if (feature.role != Role::feature || feature.copy) continue;
            Hierarchy::Feature& node = made_.features[id];
            node.class_name = feature.type->name;
            node.operation = feature.type->is_compound() ? "compound"
                             : feature.type->composition ? name_of(*feature.type->composition)
                                                         : "";
            if (const Value* formerly = item.entry.find("formerly")) node.formerly = formerly->string;
            for (const std::string& operand : feature.operands)
                add_instances(operand, id, inside(id, last_step(operand)));
            if (graph_.composites_of(id).empty()) add_instances(id, enclosing(id), id);
        }
        return std::move(made_);
    }

private:
    /// A feature without a pose has the coordinates of what it is in.
    Transform frame_of(const std::string& id) const {
        if (id.empty()) return Transform::Identity();
        const Definition& feature = graph_.definition(id);
        if (feature.has_pose()) return transform_of({evaluator_.point(id, {}), evaluator_.axes_of(id)});
        if (!feature.copy) return frame_of(enclosing(id));
        return transform_of(motion_of(evaluator_, *feature.copy)) * frame_of(feature.copy->original->id);
    }

    void add_instances(const std::string& id, const std::string& parent, const std::string& stem) {
        std::vector<std::string> steps{"1"};
        for (const std::string& each : graph_.derived_from(id))
            if (enclosing(each) == id && graph_.definition(each).copy) steps.push_back(last_step(each));
        std::ranges::stable_sort(steps, {}, [](const std::string& step) {
            return is_plain_name(step) ? limits::instances.most : step.size();
        });
        const Transform into_parent = frame_of(parent).inverse();
        for (const std::string& step : steps) {
            const Transform pose = into_parent * frame_of(step == "1" ? id : inside(id, step));
            const auto axis = [&](int i) { return triple_of(pose.linear().col(i)); };
            made_.instances[inside(stem, step)] = {
                id, triple_of(pose.translation()), {axis(0), axis(1), axis(2)}};
            made_.features[parent.empty() ? std::string(Hierarchy::root) : parent].children.push_back(
                inside(stem, step));
        }
    }

    const Graph& graph_;
    Evaluator evaluator_;
    Hierarchy made_;
};

/// `what` the id should be, and `other` what it may be instead.
template <class Wanted, class Others>
const typename Wanted::mapped_type& found(const Wanted& wanted, const Others& others, const std::string& id,
                                          const char* what, const char* other) {
    if (const auto entry = wanted.find(id); entry != wanted.end()) return entry->second;
    if (others.contains(id))
        throw Refusal(RefusalKind::bad_request, fmt::format("{} is {}, and not {}", id, other, what));
    std::vector<std::string> known = keys_of(wanted);
    std::ranges::copy(keys_of(others), std::back_inserter(known));
    throw Refusal(RefusalKind::bad_request, text::unknown_name("id", id, known));
}

/// The last three invariants, which need the first two.
void add_flaws_of_shape(const Hierarchy& hierarchy, std::vector<std::string>& flaws) {
    const std::vector<std::string> ids = keys_of(hierarchy.features);
    const auto place_of = [&](const std::string& id) -> std::size_t {
        return std::ranges::lower_bound(ids, id) - ids.begin();
    };
    std::vector<Digraph::Arc> arcs;
    for (const auto& [id, feature] : hierarchy.features)
        for (const std::string& child : feature.children)
            arcs.emplace_back(place_of(id), place_of(hierarchy.instances.at(child).feature));
    const std::vector<std::size_t> components = Digraph(ids.size(), arcs).strong_components();
    for (const auto& [from, to] : arcs)
        if (components[from] == components[to]) flaws.push_back(ids[from] + " is part of itself");
    Ids roots(ids.begin(), ids.end());
    for (const auto& entry : hierarchy.instances) roots.erase(entry.second.feature);
    if (roots.size() != 1) {
        flaws.push_back(fmt::format("{} features have no instance, and not just one", roots.size()));
        return;
    }
    Ids lost(ids.begin(), ids.end());
    for (std::vector open{*roots.begin()}; !open.empty();) {
        const std::string id = std::move(open.back());
        open.pop_back();
        if (lost.erase(id) == 0) continue;
        for (const std::string& child : hierarchy.features.at(id).children)
            open.push_back(hierarchy.instances.at(child).feature);
    }
    for (const std::string& id : lost)
        flaws.push_back(fmt::format("{} does not lie under {}", id, *roots.begin()));
}

}  // namespace

Hierarchy hierarchy_of(const Model& model) {
    for (const Violation& violation : model.outcome().violations)
        if (violation.kind == ViolationKind::dependency)
            throw Refusal(RefusalKind::bad_request, "the model is no hierarchy: " + violation.message);
    Hierarchy hierarchy = Surveyor(model.session().graph()).run();
    for (const std::string& flaw : flaws_of(hierarchy))
        throw Refusal(RefusalKind::bad_request, "the model is no hierarchy: " + flaw);
    return hierarchy;
}

std::vector<std::string> flaws_of(const Hierarchy& hierarchy) {
    std::vector<std::string> flaws;
    for (const auto& [id, feature] : hierarchy.features)
        for (const std::string& child : feature.children)
            if (!hierarchy.instances.contains(child))
                flaws.push_back(fmt::format("{} is a child of {}, but is no instance", child, id));
    for (const auto& [id, instance] : hierarchy.instances)
        if (!hierarchy.features.contains(instance.feature))
            flaws.push_back(
                fmt::format("{} is an instance of {}, which is no feature", id, instance.feature));
    if (flaws.empty()) add_flaws_of_shape(hierarchy, flaws);
    return flaws;
}

std::string parent_feature(const Hierarchy& hierarchy, const std::string& instance) {
    instanced_feature(hierarchy, instance);
    for (const auto& [id, feature] : hierarchy.features)
        if (std::ranges::find(feature.children, instance) != feature.children.end()) return id;
    throw Refusal(RefusalKind::bad_request, instance + " is part of no feature");
}

std::vector<std::string> child_instances(const Hierarchy& hierarchy, const std::string& feature) {
    return found(hierarchy.features, hierarchy.instances, feature, "a feature", "an instance").children;
}

std::vector<std::string> feature_instances(const Hierarchy& hierarchy, const std::string& feature) {
    child_instances(hierarchy, feature);
    std::vector<std::string> ids;
    for (const auto& entry : hierarchy.features)
        std::ranges::copy_if(entry.second.children, std::back_inserter(ids), [&](const std::string& id) {
            return hierarchy.instances.at(id).feature == feature;
        });
    return ids;
}

std::string instanced_feature(const Hierarchy& hierarchy, const std::string& instance) {
    return found(hierarchy.instances, hierarchy.features, instance, "an instance", "a feature").feature;
}

}  // namespace unmill::design
