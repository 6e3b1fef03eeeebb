#include "views/conversion/edits.h"

#include <fmt/format.h>

#include "brep/refusal.h"
#include "views/conversion/comparison.h"
#include "views/conversion/editing/knobs.h"
#include "views/conversion/editing/targets.h"
#include "views/conversion/editing/transplant.h"
#include "views/design/hierarchy/paths.h"

namespace unmill::conversion {
namespace {

using design::Operation;
using design::Reference;
using design::Violation;

std::string in_words(const Operations& operations) {
    std::vector<std::string> words;
    for (const Operation& operation : operations)
        words.push_back(operation.value.empty() ? "remove " + operation.target
                                                : fmt::format("{} = {}", operation.target, operation.value));
    return design::in_words(words);
}

/// A corner of a profile is in the model's text alone.
std::string value_of(const design::Model& model, const std::string& key) {
    const Reference name = Reference::from(key);
    if (!name.name.starts_with("profile.") && !name.name.starts_with("holes."))
        return design::written(model.value(key));
    const design::Value root = text::parse_toml(model.text(), "the model");
    return design::written(*design::find_path(root.at("features").at(name.item), name.name));
}

class Translator {
public:
    Translator(Bench& bench, Operations asked)
        : bench_(bench),
          asked_(std::move(asked)),
          edits_(asked_),
          before_(bench.product()),
          query_(*before_.solid),
          slack_(std::max(20 * before_.solid->tolerance().length(),
                          Tolerance::angle * query_.box().diagonal().norm())),
          twin_(model_for(*before_.solid, edits_)) {}

    Translation run() {
        if (!twin_.shortfall().empty())
            throw Refusal(RefusalKind::unsupported,
                          fmt::format("the {} view of this part cannot be edited: {}",
                                      name_of(reading_of(asked_)), twin_.shortfall()));
        Bench twin(twin_);
        place_probes(twin);
        twin_.apply(edits_);
        if (!twin_.is_valid()) return {{}, in_view_terms(twin_.outcome().violations)};
        twin.try_out(edits_);
        const design::Product wanted = twin_.product();
        check_sizes(*before_.solid, *wanted.solid, asked_);
        const SolidQuery goal(*wanted.solid);
        if (differences_of(goal, *before_.solid, slack_).are_none) return {};

        std::vector<Operations> near = namesakes();
        if (near.size() == 1 && !breaks_a_link(near[0]) && strays(goal, near[0]) == Names())
            return {near[0], {}};
        Knobs knobs(bench_, probes_, twin.gauge(twin_probes_), slack_ / 100);
        std::vector<Operations> exact = knobs.fewest(std::vector(probes_.size(), true), false);
        const auto misses = [&](const Operations& operations) { return strays(goal, operations) != Names(); };
        // One that gives no shape goes to the model, which can say what it breaks.
        if (!exact.empty() && std::ranges::all_of(exact, misses) && !strays(goal, exact[0]))
            return {exact[0], {}};
        std::erase_if(exact, misses);
        if (exact.size() == 1) return {exact[0], {}};
        if (exact.empty()) {
            std::ranges::copy(knobs.fewest(std::vector(probes_.size(), true), true),
                              std::back_inserter(near));
            std::ranges::copy(knobs.fewest(is_edited_, false), std::back_inserter(near));
        }
        return {{}, {no_single_match(goal, exact.empty() ? near : exact, !exact.empty())}};
    }

private:
    using Names = std::set<std::string>;

    bool is_edited(const std::string& face) const {
        return std::ranges::any_of(edits_, [&](const Operation& edit) {
            return Reference::from(edit.target).item == Reference::from(face).item;
        });
    }

    /// The same points of the part, by the names of the model and of its twin in the other view.
    void place_probes(const Bench& twin) {
        const design::Product product = twin_.product();
        const SolidQuery query(*product.solid);
        for (const FaceId face : before_.solid->faces())
            for (const Axis& sample : query_[face].samples(4)) {
                std::vector<std::string> others = names_at(product, query, sample, slack_);
                // Where features overlap on one face, it is not clear which of them stands for which.
                std::erase_if(others,
                              [&](const std::string& name) { return !twin.holds(name, sample.origin); });
                if (others.size() != 1) continue;
                for (const std::string& name : before_.face_names[before_.solid->sources(face).front() - 1]) {
                    if (!bench_.holds(name, sample.origin)) continue;
                    probes_.push_back({name, sample});
                    twin_probes_.push_back({others.front(), sample});
                    is_edited_.push_back(is_edited(others.front()));
                }
            }
    }

    /// The same edit of the feature that has most of the same faces, if it has such a size.
    std::vector<Operations> namesakes() const {
        Operations operations;
        for (Operation edit : edits_) {
            const Reference key = Reference::from(edit.target);
            std::map<std::string, int> shares;
            for (std::size_t i = 0; i < probes_.size(); ++i)
                if (Reference::from(twin_probes_[i].face).item == key.item)
                    ++shares[design::outermost(Reference::from(probes_[i].face).item)];
            if (shares.empty()) return {};
            const std::string owner =
                std::ranges::max_element(shares, {}, [](const auto& share) { return share.second; })->first;
            if (!key.name.empty() && !bench_.graph().definition(owner).place_of(key.name)) return {};
            edit.target = owner + (key.name.empty() ? "" : "." + key.name);
            operations.push_back(std::move(edit));
        }
        return {operations};
    }

    bool breaks_a_link(const Operations& operations) const {
        return std::ranges::any_of(operations, [&](const Operation& operation) {
            const Reference key = Reference::from(operation.target);
            const design::Value* value = design::find_path(bench_.graph()[key.item].entry, key.name);
            return value != nullptr && value->type == design::Value::Type::string;
        });
    }

    /// The model's features whose faces the operations leave where the goal has none; nothing if they give no
    /// shape.
    std::optional<Names> strays(const SolidQuery& goal, const Operations& operations) {
        if (!bench_.try_out(operations)) return std::nullopt;
        const design::Product made = bench_.product();
        bench_.session().undo();
        const Differences differences = differences_of(SolidQuery(*made.solid), goal.solid(), slack_);
        Names names;
        for (const FaceId face : differences.faces)
            for (const std::string& name : made.face_names[made.solid->sources(face).front() - 1])
                names.insert(design::outermost(Reference::from(name).item));
        if (!differences.are_none && names.empty()) names.insert("the part");
        return names;
    }

    Violation no_single_match(const SolidQuery& goal, const std::vector<Operations>& options,
                              bool are_exact) {
        constexpr std::size_t most_hints = 6;
        Violation violation{
            are_exact ? design::ViolationKind::underconstrained : design::ViolationKind::overconstrained,
            Target(asked_.front().target).key.item,
            fmt::format(
                "{} {}",
                are_exact ? "several changes of the model match" : "no change of the model's numbers matches",
                in_words(asked_))};
        Names causes;
        for (std::size_t i = 0; i < probes_.size(); ++i)
            if (is_edited_[i]) causes.insert(design::outermost(Reference::from(probes_[i].face).item));
        violation.causes = {causes.begin(), causes.end()};
        violation.message += ", whose faces are those of " + design::in_words(violation.causes);
        for (const Operations& operations : options) {
            const std::optional<Names> others = strays(goal, operations);
            const auto is_known = [&](const design::Hint& hint) { return hint.operations == operations; };
            if (!others || violation.hints.size() == most_hints ||
                std::ranges::any_of(violation.hints, is_known))
                continue;
            std::string text = in_words(operations);
            if (bench_.graph().definition(Reference::from(operations[0].target).item).repetition)
                text += ", for all its instances";
            if (!others->empty())
                text += ", which differs from it at " +
                        design::in_words(std::vector(others->begin(), others->end()));
            if (others->empty() && !are_exact) text += ", in place of an expression";
            bench_.try_out(operations);
            violation.hints.push_back({text, operations, bench_.session().outcome().violations.empty()});
            bench_.session().undo();
        }
        return violation;
    }

    /// Only new values of what was asked can be given to the model, so only such hints are kept.
    std::vector<Violation> in_view_terms(std::vector<Violation> violations) const {
        for (Violation& violation : violations) {
            violation.message =
                fmt::format("in the {} view, {}", name_of(reading_of(asked_)), violation.message);
            std::erase_if(violation.hints, [&](design::Hint& hint) {
                for (Operation& operation : hint.operations) {
                    const auto edit = std::ranges::find(edits_, operation.target, &Operation::target);
                    if (edit == edits_.end() || edits_.size() != asked_.size() ||
                        operation.verb != Operation::Verb::set)
                        return true;
                    operation.target = asked_[static_cast<std::size_t>(edit - edits_.begin())].target;
                }
                return false;
            });
        }
        return violations;
    }

    Bench& bench_;
    Operations asked_, edits_;  ///< As they were given, and with the twin's ids.
    design::Product before_;
    SolidQuery query_;
    double slack_;
    design::Model twin_;
    std::vector<Bench::Probe> probes_, twin_probes_;
    std::vector<bool> is_edited_;
};

}  // namespace

EditedSolid edit_solid(const Solid& solid, std::vector<Operation> operations, const std::string& title) {
    const Operations asked = operations;
    EditedSolid edited{model_for(solid, operations, title), nullptr};
    const design::Product before = edited.model.product();
    if (!edited.model.apply(operations).violations.empty()) return edited;
    edited.solid = edited.model.product().solid;
    if (!edited.model.shortfall().empty())
        edited.solid = std::make_shared<const Solid>(transplanted(solid, *before.solid, *edited.solid));
    check_sizes(solid, *edited.solid, asked);
    return edited;
}

Translation translate(const design::Model& model, const std::vector<Operation>& operations) {
    const std::vector<design::FeatureState> features = model.features();
    Operations own, foreign;
    for (const Operation& operation : operations) {
        const bool is_foreign =
            (operation.verb == Operation::Verb::set || operation.verb == Operation::Verb::remove) &&
            Target(operation.target).is_a_view_s() &&
            std::ranges::count(features, Reference::from(operation.target).item, &design::FeatureState::id) ==
                0;
        (is_foreign ? foreign : own).push_back(operation);
    }
    if (foreign.empty()) return {operations, {}};
    Bench bench(model);
    Translation translation = Translator(bench, foreign).run();
    if (translation.violations.empty()) std::ranges::copy(own, std::back_inserter(translation.operations));
    return translation;
}

design::Outcome apply_edits(design::Model& model, const std::vector<Operation>& operations) {
    Translation translation = translate(model, operations);
    design::Outcome outcome;
    outcome.violations = std::move(translation.violations);
    if (!outcome.violations.empty()) return outcome;
    std::vector<design::Adjustment> changes;
    for (const Operation& operation : translation.operations) {
        if (std::ranges::count(operations, operation) > 0) continue;
        const bool is_set = operation.verb == Operation::Verb::set;
        changes.push_back(
            {operation.target, is_set ? value_of(model, operation.target) : "a feature", operation.value});
    }
    outcome = model.apply(translation.operations);
    outcome.adjustments.insert(outcome.adjustments.begin(), changes.begin(), changes.end());
    return outcome;
}

}  // namespace unmill::conversion
