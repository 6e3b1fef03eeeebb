#include "views/design/validity/interactions.h"

#include <fmt/core.h>

#include "views/design/validity/attributes.h"

namespace unmill::design {
namespace {

using enum ViolationKind;

class Judge {
public:
    Judge(const Scene& scene, const std::string& id, const Imprint& imprint)
        : scene_(scene),
          id_(id),
          definition_(scene.graph.definition(id)),
          imprint_(imprint),
          is_cut_(scene.model.extent_of(scene.model.operand_of(id)).nature == Nature::subtractive) {}

    /// An absorbed feature breaks all else too, and that is not told.
    std::vector<Violation> run() {
        if (forbids(absorption) && !imprint_.contributes) {
            Ids causes = imprint_.absorbers;
            causes.insert(imprint_.opponents.begin(), imprint_.opponents.end());
            add(absorption, causes, {},
                fmt::format("{} {}", id_, is_cut_ ? "removes no material" : "adds no material"));
            return std::move(found_);
        }
        for (const auto& [face, presence] : definition_.validity.boundary)
            if (const auto seen = imprint_.faces.find(face); seen != imprint_.faces.end())
                judge_face(face, presence, seen->second);
        if (forbids(volume_clearance) && is_cut_ && !imprint_.opponents.empty())
            add(volume_clearance, imprint_.opponents, {}, fmt::format("the volume of {} is obstructed", id_));
        if (forbids(splitting) && imprint_.pieces > 1)
            add(splitting, trimmers(), {},
                fmt::format("the boundary of {} is split into {} pieces", id_, imprint_.pieces));
        if (forbids(geometric))
            for (const Parameter& parameter : definition_.type->parameters) judge_size(parameter);
        return std::move(found_);
    }

private:
    bool forbids(ViolationKind kind) const { return definition_.validity.forbidden.contains(kind); }

    void add(ViolationKind kind, const Ids& causes, const std::vector<std::string>& names,
             const std::string& effect) {
        Violation violation{kind, id_, effect, {causes.begin(), causes.end()}};
        if (!causes.empty()) violation.message += ", because of " + in_words(violation.causes);
        for (const std::string& name : names) violation.effects.push_back(Reference{id_, name}.text());
        found_.push_back(std::move(violation));
    }

    /// The features that take away parts of the faces that should be there.
    Ids trimmers() const {
        Ids causes;
        for (const auto& [face, seen] : imprint_.faces) {
            const auto demand = definition_.validity.boundary.find(face);
            if (demand != definition_.validity.boundary.end() ? !is_closure(demand->second)
                                                              : definition_.validity.boundary.empty())
                causes.insert(seen.off_causes.begin(), seen.off_causes.end());
        }
        return causes;
    }

    void judge_face(const std::string& face, Presence presence, const FaceImprint& seen) {
        const std::string name = id_ + "." + face,
                          extent = seen.is_on && seen.is_off ? "partly" : "completely";
        if (is_cut_ && is_closure(presence) && seen.is_on && forbids(boundary_clearance)) {
            add(boundary_clearance, seen.on_causes, {face},
                fmt::format("{} must stay open, but is {} obstructed", name, extent));
        } else if (!seen.meets(presence)) {
            const bool is_on = is_closure(presence);
            add(topologic, is_on ? seen.on_causes : seen.off_causes, {face},
                fmt::format("{} must be {} the boundary, but is {} {} it", name, name_of(presence), extent,
                            is_on ? "on" : "off"));
        } else if (seen.is_on && seen.is_off && definition_.validity.undivided.contains(face)) {
            add(topologic, seen.off_causes, {face},
                fmt::format("{} may not be subdivided, but is partly off the boundary", name));
        }
    }

    /// A size that two attachments or an extent give is not a nominal one.
    void judge_size(const Parameter& parameter) {
        const auto is_attached = [&](const std::string& face) {
            return definition_.attachment_of(face) != nullptr;
        };
        if (std::ranges::all_of(parameter.between, is_attached) ||
            (definition_.reach && definition_.place_of(parameter.name) == definition_.reach->length))
            return;
        std::vector<std::string> names{parameter.name};
        double missing = 0;
        for (const std::string& face : parameter.between) {
            const auto shortfall = imprint_.shortfalls.find(face);
            if (shortfall == imprint_.shortfalls.end() || shortfall->second == 0) continue;
            missing += shortfall->second;
            names.push_back(face);
        }
        if (missing == 0) return;
        const double nominal = scene_.graph[id_].state.values[*definition_.place_of(parameter.name)];
        add(geometric, trimmers(), names,
            fmt::format("{}.{} is {}, but measures {} in the part", id_, parameter.name, in_words(nominal),
                        in_words(std::max(0.0, nominal - missing))));
    }

    const Scene& scene_;
    const std::string& id_;
    const Definition& definition_;
    const Imprint& imprint_;
    bool is_cut_;
    std::vector<Violation> found_;
};

}  // namespace

std::vector<Violation> check_feature(Scene& scene, const std::string& id) {
    const Box all = scene.model.box_of(id);
    const Imprint imprint = imprint_of(scene, id, all, all);
    std::vector<Violation> violations = Judge(scene, id, imprint).run();
    if (!violations.empty() && violations.front().kind != absorption &&
        scene.graph.definition(id).validity.forbidden.contains(transmutation))
        if (std::optional<Violation> changed = check_transmutation(scene, id, imprint))
            return {std::move(*changed)};
    if (!violations.empty() && violations.front().kind == absorption) return violations;
    for (const auto check : {check_zones, check_merges})
        std::ranges::move(check(scene, id), std::back_inserter(violations));
    return violations;
}

// A condition on all of a face can only have failed within the change. One on some part of it needs a
// witness, and the window grows until there is one. Only splitting is a matter of the whole feature.
std::vector<Violation> recheck_feature(Scene& scene, const std::string& id, const Box& change) {
    const Box all = scene.model.box_of(id);
    if (!scene.graph.definition(id).validity.forbidden.contains(splitting))
        for (Box window = change; !window.contains(all); window = widened(window))
            if (Judge(scene, id, imprint_of(scene, id, change, window)).run().empty()) return {};
    return check_feature(scene, id);
}

}  // namespace unmill::design
