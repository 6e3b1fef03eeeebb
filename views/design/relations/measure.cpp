#include "views/design/relations/measure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "brep/refusal.h"
#include "views/design/format/precision.h"
#include "views/design/relations/contact.h"
#include "views/design/relations/mismatch.h"
#include "views/design/solving/solve.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Form = Entity::Form;
using Kind = Relation::Kind;
using Side = Relation::Side;

bool is_small(const Dual& error) { return std::abs(error.value) <= slack; }

/// One ellipse can be written with its axes either way round, and has the same spread along any direction.
bool have_one_spread(const Figure& a, const Figure& b) {
    const auto spread = [](const Figure& figure, std::size_t row, std::size_t column) {
        double sum = 0;
        for (std::size_t i = 0; i < figure.radii.size(); ++i)
            sum += figure.sign_along(i) * figure.radii[i].value * figure.axis(i)[row].value *
                   figure.axis(i)[column].value;
        return sum;
    };
    for (std::size_t i = 0; i < 9; ++i)
        if (std::abs(spread(a, i / 3, i % 3) - spread(b, i / 3, i % 3)) > slack) return false;
    return true;
}

class Pair {
public:
    Pair(const Evaluator& evaluator, const Reference& subject, const Reference& target)
        : graph_(evaluator.graph()),
          value_of_(evaluator.lookup(subject.item)),
          names_{Kind::attach, subject, target},
          subject_(figure_of(evaluator, subject)),
          target_(figure_of(evaluator, target)) {}

    bool meets(const Relation& relation) const {
        return std::ranges::all_of(errors_of(relation), is_small) &&
               flaw_in(relation, subject_, target_).empty();
    }

    std::vector<Relation> relations() const {
        std::vector<Relation> found;
        for (const Kind kind : spatial_relations) {
            for (const Relation& relation : candidates(kind)) {
                if (!is_found(relation)) continue;
                found.push_back(relation);
                break;
            }
        }
        // Two axes that are parallel or meet share a plane as well, which says the least.
        if (!subject_.is_flat && !target_.is_flat)
            std::ranges::stable_sort(found, {},
                                     [](const Relation& each) { return each.kind == Kind::coplanar; });
        return found;
    }

    /// The last error of a tangency is its gap, and the others are what it takes for granted.
    std::optional<double> gap() const {
        std::optional<double> gap;
        const auto is_hyperbolic = [](const Figure& each) {
            return each.form == Form::hyperbola || each.form == Form::hyperboloid;
        };
        if ((subject_.form == Form::plane || target_.form == Form::plane) &&
            (is_hyperbolic(subject_) || is_hyperbolic(target_)))
            return gap;
        for (const Relation& relation : candidates(Kind::tangent)) {
            const std::vector<Dual> errors = errors_of(relation);
            if (std::all_of(errors.begin(), errors.end() - 1, is_small))
                gap = std::max(gap.value_or(0), tidied(errors.back().value));
        }
        return gap;
    }

    const Figure& subject() const { return subject_; }
    const Figure& target() const { return target_; }

private:
    std::vector<Dual> errors_of(const Relation& relation) const {
        std::vector<Dual> errors;
        add_errors(relation, subject_, target_, value_of_, errors);
        return errors;
    }

    /// The relations of one kind that suit the entities.
    std::vector<Relation> candidates(Kind kind) const {
        std::vector<Relation> relations;
        Relation relation = names_;
        relation.kind = kind;
        relation.is_derived = relation.must_meet = kind == Kind::intersecting;
        for (const Side side : {Side::outside, Side::inside, Side::around}) {
            relation.side = side;
            if ((side == Side::outside || kind == Kind::tangent) &&
                mismatch_of(relation, entity_of(graph_, relation.subject), entity_of(graph_, relation.target))
                    .empty())
                relations.push_back(relation);
        }
        return relations;
    }

    bool is_found(const Relation& relation) const {
        const bool are_alike = subject_.form == target_.form;
        if (relation.kind == Kind::parallel && (subject_.is_point() || target_.is_point())) return false;
        if (relation.kind == Kind::coplanar && are_alike && subject_.form == Form::plane &&
            subject_.outward * target_.outward * dot(subject_.direction, target_.direction).value > 0)
            return false;
        if (relation.kind == Kind::coincident && are_alike && has_radii(subject_.form)) {
            const DualTriple apart = subject_.point - target_.point;
            return have_one_spread(subject_, target_) &&
                   is_small(subject_.form == Form::cylinder ? axis_distance(subject_, target_)
                                                            : length_of(apart));
        }
        return meets(relation);
    }

    const Graph& graph_;
    Expression::Lookup value_of_;
    Relation names_;
    Figure subject_, target_;
};

/// Such as `parallel; distance 6, angle 0`.
std::string reading_in_words(const std::vector<double>& values) {
    std::vector<std::string> kinds;
    for (std::size_t i = 0; i < spatial_relations.size(); ++i)
        if (values[2 + i] > 0) kinds.emplace_back(name_of(spatial_relations[i]));
    return fmt::format("{}, at distance {} and angle {}", kinds.empty() ? "unrelated" : in_words(kinds),
                       in_words(values[0]), in_words(values[1]));
}

bool is_unsolved(const Violation& violation) { return violation.kind <= ViolationKind::dimension; }

}  // namespace

bool holds(const Evaluator& evaluator, const Relation& relation) {
    return Pair(evaluator, relation.subject, relation.target).meets(relation);
}

std::vector<Relation> relations_between(const Evaluator& evaluator, const Reference& subject,
                                        const Reference& target) {
    return Pair(evaluator, subject, target).relations();
}

Measurement measure(const Evaluator& evaluator, const Reference& subject, const Reference& target) {
    const Pair pair(evaluator, subject, target);
    const std::string fault =
        mismatch_of({Kind::watch, subject, target}, entity_of(evaluator.graph(), subject),
                    entity_of(evaluator.graph(), target));
    if (!fault.empty()) throw Refusal(RefusalKind::bad_request, fault);
    Measurement measurement{{},
                            tidied(distance_from(pair.subject(), pair.target()).value),
                            tidied(angle_from(pair.subject(), pair.target()).value),
                            pair.gap()};
    for (const Relation& relation : pair.relations())
        measurement.relations.emplace_back(name_of(relation.kind));
    return measurement;
}

std::vector<Dual> reading_of(const Evaluator& evaluator, const Relation& notifier) {
    const Pair pair(evaluator, notifier.subject, notifier.target);
    std::vector<Dual> values{distance_from(pair.subject(), pair.target()),
                             angle_from(pair.subject(), pair.target())};
    const std::vector<Relation> found = pair.relations();
    for (const Kind kind : spatial_relations)
        values.push_back({static_cast<double>(std::ranges::count(found, kind, &Relation::kind))});
    return values;
}

std::vector<Notice> notices_of(const Graph& graph, const States& states) {
    std::vector<Notice> notices;
    for (const auto& [id, state] : states) {
        const std::vector<double>& before = graph[id].state.values;
        if (graph.definition(id).is_notifier() && before != state.values &&
            std::ranges::none_of(before, [](double value) { return std::isnan(value); }))
            notices.push_back({id, reading_in_words(before), reading_in_words(state.values)});
    }
    return notices;
}

Reference entity_named(const Graph& graph, const std::string& name) {
    Reference entity = Reference::from(name);
    const Item* item = graph.find(entity.item);
    if (item != nullptr && item->definition->shape && item->definition->shape->entities.contains(entity.name))
        return entity;
    std::vector<std::string> known;
    for (const auto& [id, each] : graph.items())
        if (each.definition->shape && (item == nullptr || item == &each))
            for (const auto& entry : each.definition->shape->entities)
                known.push_back(id + "." + entry.first);
    throw Refusal(RefusalKind::bad_request, text::unknown_name("face or datum", name, known));
}

bool is_solved(const Outcome& outcome) { return std::ranges::none_of(outcome.violations, is_unsolved); }

void check_solved(const Outcome& outcome) {
    if (is_solved(outcome)) return;
    throw Refusal(RefusalKind::bad_request,
                  "the model's entities have no places: " +
                      std::ranges::find_if(outcome.violations, is_unsolved)->message);
}

}  // namespace unmill::design
