#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "views/design/hierarchy/advice.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/recovery/hints.h"
#include "views/design/recovery/searches.h"
#include "views/design/solving/solve.h"
#include "views/design/validity/neighbours.h"

namespace unmill::design {
namespace {

using enum ViolationKind;
using Verb = Operation::Verb;

/// For a size or a place that has never had a value.
constexpr double sample_size = 10;
/// For where the sample does not fit.
constexpr std::array other_sizes{5.0, 20.0, 2.0, 50.0, 1.0, 100.0};

std::vector<std::string> strings_at(const Value& entry, const std::string& key) {
    std::vector<std::string> strings;
    for (const Value* value : one_or_many(find_path(entry, key))) strings.push_back(value->string);
    return strings;
}

class Proposer {
public:
    Proposer(Session& session, const Violation& violation)
        : session_(session),
          graph_(session.graph()),
          violation_(violation),
          id_(violation.feature),
          item_(graph_[id_]),
          definition_(*item_.definition),
          hints_(violation.hints) {}

    std::vector<Hint> run() {
        const ViolationKind kind = violation_.kind;
        if (kind == dependency) mend_dependency();
        if (kind == overconstrained) loosen();
        if (kind == underconstrained) tighten();
        if (kind == dimension && hints_.empty()) shrink();
        if (kind >= splitting) mend_interaction();
        if (hints_.empty() || kind == dependency || kind == absorption || kind == dimension) remove(id_);
        if (kind >= splitting) accept();
        return std::move(hints_);
    }

private:
    std::string key(const std::string& name) const { return Reference{id_, name}.text(); }
    void add(std::string text, std::vector<Operation> operations) {
        hints_.push_back({std::move(text), std::move(operations)});
    }

    Operation extension(const std::string& id, const std::string& list,
                        const std::vector<std::string>& more) const {
        std::vector<std::string> strings = strings_at(graph_[id].entry, list);
        for (const std::string& string : more)
            if (std::ranges::find(strings, string) == strings.end()) strings.push_back(string);
        return {Verb::set, id + "." + list, written(strings)};
    }

    void remove(const std::string& id) {
        std::vector<Operation> operations = removal_of(graph_, {id});
        const std::size_t more = operations.size() - 1;
        add(more == 0 ? "remove " + id : fmt::format("remove {} and what depends on it ({})", id, more),
            std::move(operations));
    }

    void set_number(const std::string& target, double value) {
        add(fmt::format("set {} to {}", target, in_words(value)), {{Verb::set, target, written(value)}});
    }

    /// The faces of the causes come first.
    std::vector<Seat> seats_of(const std::string& face) const {
        if (!definition_.has_pose() || !definition_.shape->entities.contains(face)) return {};
        std::vector<Seat> seats = seats_for(graph_, session_.cells(), {id_, face});
        std::stable_partition(seats.begin(), seats.end(),
                              [&](const Seat& seat) { return is_cause(seat.face.item); });
        return seats;
    }

    bool is_cause(const std::string& id) const {
        return std::ranges::find(violation_.causes, id) != violation_.causes.end();
    }

    void reattach(const std::string& face, bool only_to_causes) {
        constexpr std::size_t most_seats = 4;
        const Relation* now = definition_.attachment_of(face);
        std::size_t count = 0;
        for (const Seat& seat : seats_of(face))
            if ((!only_to_causes || is_cause(seat.face.item)) &&
                (now == nullptr || now->target != seat.face) && count++ < most_seats)
                add(fmt::format("re-attach {} to {}", key(face), seat.face.text()),
                    {{Verb::set, key(face), seat.face.text()}});
    }

    /// The numbers that the feature last had take the place of the keys at fault.
    void mend_dependency() {
        if (!definition_.has_pose() && definition_.role != Role::parameter) return;
        Ids lost;
        for (const std::string& effect : violation_.effects)
            lost.insert(Reference::from(Reference::from(effect).name).item);
        for (const std::string& name : lost)
            if (definition_.attachment_of(name) != nullptr) reattach(name, false);
        const std::vector<double>& values = item_.state.values;
        const bool has_values = std::ranges::none_of(values, [](double value) { return std::isnan(value); });
        std::vector<Operation> operations;
        for (const std::string& name : lost)
            if (!has_values || !definition_.place_of(name)) operations.push_back({Verb::unset, key(name)});
        if (!has_values) return add("unset " + in_words(violation_.effects), operations);
        const bool loses_place = !operations.empty();
        for (std::size_t i = 0; i < values.size(); ++i) {
            const Variable& variable = definition_.variables[i];
            if (lost.contains(variable.name) ||
                (loses_place && !variable.given && variable.firmness == Firmness::fallback))
                operations.push_back({Verb::set, key(variable.name), written(values[i])});
        }
        if (loses_place) std::ranges::copy(pose_of(item_.state), std::back_inserter(operations));
        add(fmt::format("detach {} from {}, and keep it as it is", id_, in_words(violation_.causes)),
            operations);
    }

    std::vector<Operation> pose_of(const State& state) const {
        const auto origin = state.values.end() - 3;
        std::vector<Operation> operations{
            {Verb::set, key("origin"), written(Triple{origin[0], origin[1], origin[2]})},
            {Verb::set, key("z_axis"), written(state.axes[2])},
            {Verb::set, key("x_axis"), written(state.axes[0])}};
        const std::array<DualTriple, 3> axes = Evaluator(graph_).axes_of(id_);
        if (dot(cross(axes[0], axes[1]), axes[2]).value < 0)
            operations.push_back({Verb::set, key("y_axis"), written(state.axes[1])});
        return operations;
    }

    /// The value that a variable takes when the others have their way.
    std::optional<double> value_without(const Reference& variable) {
        std::optional<double> value;
        try_out(session_, {{Verb::unset, variable.text()}}, [&] {
            const std::optional<std::size_t> place = graph_.definition(variable.item).place_of(variable.name);
            const std::vector<std::string>& solved = session_.outcome().solved;
            if (place && std::ranges::binary_search(solved, variable.item))
                value = graph_[variable.item].state.values[*place];
        });
        return value;
    }

    /// For two round faces that are attached, but are not of one size.
    void share_only_axis(const Reference& cause) {
        const Definition& owner = graph_.definition(cause.item);
        const auto relation = std::ranges::find(owner.relations, cause.name, &Relation::key);
        if (relation == owner.relations.end() || relation->kind != Relation::Kind::attach ||
            !owner.shape->entities.at(relation->subject.name).radius)
            return;
        add(fmt::format("make {} only coaxial with {}", relation->subject.text(), relation->target.text()),
            {{Verb::set, cause.text(), fmt::format("{{ coaxial = \"{}\" }}", relation->target.text())}});
    }

    void loosen() {
        std::vector<std::string> constraints;
        std::vector<Reference> keys;
        for (const std::string& effect : violation_.effects) {
            const Reference reference = Reference::from(effect);
            if (graph_.definition(reference.item).role == Role::constraint) {
                constraints.push_back(reference.item);
            } else if (reference.name != "class") {
                keys.push_back(reference);
            }
        }
        constexpr std::size_t most_of_each = 4;  // A long chain of constraints would take long to try.
        constraints.resize(std::min(constraints.size(), most_of_each));
        keys.resize(std::min(keys.size(), 2 * most_of_each));
        for (const Reference& each : keys) share_only_axis(each);
        for (const Reference& each : keys)
            if (graph_.definition(each.item).place_of(each.name))
                if (const std::optional<double> value = value_without(each)) set_number(each.text(), *value);
        for (const Reference& each : keys) {
            for (const std::string& constraint : constraints)
                add(fmt::format("let {} overrule {}", constraint, each.text()),
                    {extension(constraint, "overrules", {each.text()})});
            add("unset " + each.text(), {{Verb::unset, each.text()}});
        }
        for (const std::string& constraint : constraints) remove(constraint);
    }

    /// A free size gets its last value, and a free place is its last, or else a little inside the faces near
    /// by.
    void tighten() {
        std::vector<Operation> operations;
        std::vector<std::string> words;
        State state = item_.state;
        std::ranges::replace_if(
            state.values, [](double value) { return std::isnan(value); }, sample_size);
        bool needs_pose = false;
        for (const std::string& effect : violation_.effects) {
            const std::string name = Reference::from(effect).name;
            if (is_under(name, "origin") || name == "x_axis") {
                needs_pose = true;
            } else {
                const double value = state.values[*definition_.place_of(name)];
                operations.push_back({Verb::set, effect, written(value)});
                words.push_back(fmt::format("set {} to {}", effect, in_words(value)));
            }
        }
        if (needs_pose) {
            operations.push_back(pose_of(state).front());
            words.push_back(fmt::format("keep {} near {}", id_, operations.back().value));
        }
        attach_ends(operations, words);
        add(in_words(words), operations);
        if (operations.size() == 1 && !needs_pose)
            for (const double size : other_sizes) set_number(operations.front().target, size);
    }

    /// Where the class attaches the faces that a free size lies between, attachments take the place of its
    /// sample. There is a word for each sample.
    void attach_ends(const std::vector<Operation>& samples, const std::vector<std::string>& sample_words) {
        constexpr std::size_t most_choices = 4;
        for (std::size_t choice = 0; choice < most_choices; ++choice) {
            std::vector<Operation> operations;
            std::vector<std::string> words;
            for (std::size_t i = 0; i < samples.size(); ++i) {
                const std::size_t before = operations.size();
                for (const std::string& face : loose_ends_of(Reference::from(samples[i].target).name)) {
                    const std::vector<Reference> hosts = hosts_for(session_, {id_, face}, samples);
                    if (choice >= hosts.size()) continue;
                    operations.push_back({Verb::set, key(face), hosts[choice].text()});
                    words.push_back(fmt::format("attach {} to {}", key(face), hosts[choice].text()));
                }
                if (operations.size() > before) continue;
                operations.push_back(samples[i]);
                words.push_back(sample_words[i]);
            }
            if (operations == samples) return;
            add(in_words(words), operations);
        }
    }

    /// The faces that a size lies between, which the class attaches but the feature does not.
    std::vector<std::string> loose_ends_of(const std::string& size) const {
        std::vector<std::string> faces;
        if (!definition_.has_pose()) return faces;
        for (const Parameter& parameter : definition_.type->parameters)
            for (const std::string& face : parameter.between)
                if (parameter.name == size && definition_.attachment_of(face) == nullptr &&
                    std::ranges::count(definition_.type->attach, face) > 0)
                    faces.push_back(face);
        return faces;
    }

    /// A face that has left the part comes back if a size that is measured to it is small enough.
    void shorten() {
        for (const Parameter& parameter : definition_.type->parameters) {
            const auto is_lost = [&](const std::string& face) {
                return std::ranges::count(violation_.effects, key(face)) > 0;
            };
            // The ways back already offer as much for a size that has just been set.
            if (std::ranges::none_of(parameter.between, is_lost) ||
                find_path(item_.entry, parameter.name) == nullptr ||
                std::ranges::count(session_.way_back(), key(parameter.name), &Operation::target) > 0)
                continue;
            if (const std::optional<double> size = largest_sound_size(session_, {id_, parameter.name}))
                set_number(key(parameter.name), *size);
        }
    }

    void shrink() {
        for (const std::string& effect : violation_.effects) {
            const double value = item_.state.values[*definition_.place_of(Reference::from(effect).name)];
            for (const double share : {0.5, 0.25, 0.1, 0.01}) set_number(effect, tidied(share * value));
        }
    }

    void mend_interaction() {
        for (const std::string& face : definition_.type->attach) {
            reattach(face, true);
            if (definition_.shape->entities.contains(face) && definition_.shape->entities.at(face).radius)
                for (const Reference& host : hosts_for(session_, {id_, face}, {}))
                    add(fmt::format("attach {} to {}", key(face), host.text()),
                        {{Verb::set, key(face), host.text()}});
        }
        if (violation_.kind == splitting) divide();
        if (violation_.kind == geometric) resize();
        if (violation_.kind == topologic || violation_.kind == transmutation) shorten();
        if (violation_.kind == volume_clearance || violation_.kind == absorption)
            if (!violation_.causes.empty())
                add(fmt::format("let {} prevail over {}", id_, in_words(violation_.causes)),
                    {extension(id_, "prevails_over", violation_.causes)});
    }

    /// One feature on each side of what splits it.
    void divide() {
        std::string twin = id_ + "_2";
        while (graph_.find(twin) != nullptr) twin += "_2";
        for (const Parameter& parameter : definition_.type->parameters) {
            const auto is_attached = [&](const std::string& face) {
                return definition_.attachment_of(face) != nullptr;
            };
            if (parameter.between.empty() || !std::ranges::all_of(parameter.between, is_attached)) continue;
            for (const Seat& end : seats_of(parameter.between[1])) {
                for (const Seat& start : seats_of(parameter.between[0])) {
                    if (!is_cause(end.face.item) || start.face.item != end.face.item) continue;
                    add(fmt::format("end {} at {}, and add {} from {}", id_, end.face.text(), twin,
                                    start.face.text()),
                        {{Verb::set, key(parameter.between[1]), end.face.text()},
                         {Verb::add, twin, written(item_.entry)},
                         {Verb::set, twin + "." + parameter.between[0], start.face.text()}});
                }
            }
        }
    }

    /// Attaches a face that is not reached to the one where the feature ends, which then gives the size.
    void resize() {
        const std::string size = violation_.effects.front();
        if (find_path(item_.entry, Reference::from(size).name) == nullptr) return;
        for (std::size_t i = 1; i < violation_.effects.size(); ++i)
            for (const Seat& seat : seats_of(Reference::from(violation_.effects[i]).name))
                if (seat.offset < 0 && is_cause(seat.face.item))
                    set_number(size,
                               tidied(item_.state.values[*definition_.place_of(Reference::from(size).name)] +
                                      seat.offset));
    }

    /// Says that it is meant. The faces concerned are then free, and so is all that follows from them.
    void accept() {
        std::vector<Operation> operations;
        const ViolationKind kind = violation_.kind;
        if (kind == topologic || kind == transmutation || kind == boundary_clearance) {
            for (const std::string& effect : violation_.effects)
                operations.push_back({Verb::set, key("boundary." + Reference::from(effect).name), "any"});
            add(fmt::format("accept it, by dropping the boundary constraint on {}",
                            in_words(violation_.effects)),
                operations);
        } else {
            add(fmt::format("accept it, by allowing {} the interaction {}", id_, name_of(kind)),
                {extension(id_, "allow", {std::string(name_of(kind))})});
        }
    }

    Session& session_;
    const Graph& graph_;
    const Violation& violation_;
    const std::string& id_;
    const Item item_;  ///< A copy, since trials replace the graph's.
    const Definition& definition_;
    std::vector<Hint> hints_;
};

}  // namespace

std::vector<Hint> proposals_for(Session& session, const Violation& violation) {
    if (is_derived(violation.feature)) return proposals_for_derived(session, violation);
    return Proposer(session, violation).run();
}

}  // namespace unmill::design
