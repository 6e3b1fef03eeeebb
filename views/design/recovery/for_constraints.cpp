#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "views/design/recovery/hints.h"
#include "views/design/recovery/proposer.h"
#include "views/design/recovery/searches.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

using enum ViolationKind;

/// For a size or a place that has never had a value.
constexpr double sample_size = 10;
/// For where the sample does not fit.
constexpr std::array other_sizes{5.0, 20.0, 2.0, 50.0, 1.0, 100.0};

class ConstraintProposer : Proposer {
public:
    explicit ConstraintProposer(const Proposer& proposer) : Proposer(proposer) {}

    void run() {
        const ViolationKind kind = violation_.kind;
        if (kind == dependency) mend_dependency();
        if (kind == overconstrained) loosen();
        if (kind == underconstrained) tighten();
        if (kind == dimension && violation_.hints.empty()) shrink();
    }

private:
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
        if (loses_place)
            std::ranges::copy(storing_pose(graph_, id_, item_.state), std::back_inserter(operations));
        add(fmt::format("detach {} from {}, and keep it as it is", id_, in_words(violation_.causes)),
            operations);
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
            operations.push_back(storing_pose(graph_, id_, state).front());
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

    void shrink() {
        for (const std::string& effect : violation_.effects) {
            const double value = item_.state.values[*definition_.place_of(Reference::from(effect).name)];
            for (const double share : {0.5, 0.25, 0.1, 0.01}) set_number(effect, tidied(share * value));
        }
    }
};

}  // namespace

void propose_for_constraints(const Proposer& proposer) { ConstraintProposer(proposer).run(); }

}  // namespace unmill::design
