#include "views/design/relations/listing.h"

#include <algorithm>
#include <cmath>

#include "views/design/format/precision.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/relations/implied.h"
#include "views/design/solving/equations.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

using Kind = Relation::Kind;
using Mode = RelationState::Mode;
using Scope = RelationState::Scope;

template <class Numbers>
Numbers all_tidied(Numbers numbers) {
    std::ranges::transform(numbers, numbers.begin(), tidied);
    return numbers;
}

/// A face with no boundary constraint closes its feature if that is attached by it.
bool is_real(const Definition& feature, const std::string& name) {
    const auto presence = feature.validity.boundary.find(name);
    if (!feature.shape->entities.at(name).is_face) return false;
    if (presence != feature.validity.boundary.end() && presence->second != Presence::any)
        return !is_closure(presence->second);
    return feature.attachment_of(name) == nullptr;
}

class Lister {
public:
    explicit Lister(const Graph& graph) : graph_(graph), evaluator_(graph) {}

    RelationGraph run() {
        for (const auto& [id, item] : graph_.items()) {
            const Definition& owner = *item.definition;
            if (owner.has_pose()) add_shape(owner);
            if (owner.has_pose() && owner.repetition) add_pattern(owner);
            add_intrinsic(owner);
            for (const Relation& relation : owner.relations)
                made_.relations.push_back(state_of(owner, relation));
        }
        for (const RelationState& relation : made_.relations)
            for (const std::string& name : relation.entities) add_entity(Reference::from(name));
        gather_features(made_);
        return std::move(made_);
    }

private:
    /// A round face with no radius is listed only if a relation names it, and then as a line.
    void add_entity(const Reference& reference) {
        if (!listed_.insert(reference.text()).second) return;
        Figure figure = figure_of(evaluator_, reference);
        if (figure.form == Entity::Form::cylinder && std::abs(figure.radii[0].value) <= slack)
            figure.form = Entity::Form::line;
        EntityState& state = made_.entities.emplace_back(EntityState{
            reference.text(), outermost(reference.item), std::string(name_of(figure.form)),
            figure.form != Entity::Form::line && is_real(graph_.definition(reference.item), reference.name),
            all_tidied(values_of(figure.point)), values_of(figure.direction)});
        for (double& part : state.direction) part = tidied(figure.outward * part);
        for (const Dual& radius : figure.radii) state.radii.push_back(tidied(radius.value));
        const double way = sense_of(evaluator_, reference);
        for (Polynomial equation : equations_of(figure)) {
            for (double& factor : equation) factor = way * factor + 0.0;
            state.equations.push_back(equation);
        }
    }

    /// An attachment or a notifier is listed as the strongest relation that it now is.
    RelationState measured(const Relation& relation) const {
        RelationState state{
            "", std::string(name_of(relation.kind)), {relation.target.text(), relation.subject.text()}};
        const Figure subject = figure_of(evaluator_, relation.subject),
                     target = figure_of(evaluator_, relation.target);
        if (relation.kind == Kind::attach || relation.kind == Kind::watch) {
            const std::vector<Relation> found =
                relations_between(evaluator_, relation.subject, relation.target);
            state.kind = !found.empty()                 ? name_of(found.front().kind)
                         : relation.kind == Kind::watch ? ""
                                                        : "coincident";
        }
        const bool is_angular = relation.kind == Kind::intersecting;
        if (relation.kind == Kind::watch || is_angular)
            state.angle = tidied(angle_from(subject, target).value);
        if (relation.kind == Kind::watch || relation.kind == Kind::parallel ||
            (relation.measure && !is_angular)) {
            const double distance = tidied(distance_from(subject, target).value);
            state.distance = relation.is_intrinsic() ? std::abs(distance) : distance;
        }
        return state;
    }

    RelationState state_of(const Definition& owner, const Relation& relation) const {
        RelationState state = measured(relation);
        state.key = Reference{owner.id, relation.key}.text();
        if (outermost(relation.subject.item) != outermost(relation.target.item))
            state.scope = owner.role == Role::feature ? Scope::one_way : Scope::two_way;
        state.mode = relation.kind == Kind::watch ? Mode::notifier
                     : relation.is_derived        ? Mode::derived
                                                  : Mode::bound;
        state.is_overruled =
            std::ranges::any_of(overruled_keys(graph_, owner.id),
                                [&](const std::string& key) { return is_under(relation.key, key); });
        state.holds = holds(evaluator_, relation);
        return state;
    }

    void add_shape(const Definition& feature) {
        const std::vector<std::string> names = present_entities(evaluator_, feature);
        for (const std::string& name : names) add_entity({feature.id, name});
        std::ranges::move(sized_relations(evaluator_, feature), std::back_inserter(made_.relations));
        const auto [known, is_new] = implied_.try_emplace({feature.shape.get(), names});
        if (is_new) known->second = implied_relations(graph_, feature);
        for (Relation relation : known->second) {
            relation.subject.item = relation.target.item = feature.id;
            made_.relations.push_back(measured(relation));
            if (relation.kind == Kind::parallel || relation.kind == Kind::intersecting)
                made_.relations.back().mode = Mode::derived;
        }
    }

    /// The pairs of a hyper relation follow each other.
    void add_intrinsic(const Definition& feature) {
        const Relation* last = nullptr;
        for (const Relation& relation : feature.intrinsic_relations) {
            const RelationState state = state_of(feature, relation);
            if (last == nullptr || last->key != relation.key) {
                made_.relations.push_back(state);
            } else {
                made_.relations.back().entities.push_back(state.entities.back());
                made_.relations.back().holds = made_.relations.back().holds && state.holds;
            }
            last = &relation;
        }
    }

    /// Over the same entity of every instance.
    void add_pattern(const Definition& master) {
        const auto& entities = master.shape->entities;
        if (entities.empty()) return;
        const std::string name = entities.contains("axis") ? "axis" : entities.begin()->first;
        RelationState pattern{master.id + (master.repetition->repeats.empty() ? ".instances" : ".pattern"),
                              "pattern",
                              {Reference{master.id, name}.text()}};
        for (const std::string& id : graph_.derived_from(master.id))
            if (const auto& copy = graph_.definition(id).copy;
                copy && copy->original->id == master.id && copy->motion.master == master.id)
                pattern.entities.push_back(Reference{id, name}.text());
        if (pattern.entities.size() > 1) made_.relations.push_back(std::move(pattern));
    }

    const Graph& graph_;
    Evaluator evaluator_;
    std::map<std::pair<const Shape*, std::vector<std::string>>, std::vector<Relation>> implied_;
    Ids listed_;
    RelationGraph made_;
};

}  // namespace

RelationGraph relation_graph_of(const Graph& graph) { return Lister(graph).run(); }

}  // namespace unmill::design
