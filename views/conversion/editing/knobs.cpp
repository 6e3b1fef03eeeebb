#include "views/conversion/editing/knobs.h"

#include <Eigen/Cholesky>

#include "views/conversion/drafting/entry.h"
#include "views/design/hierarchy/paths.h"

namespace unmill::conversion {
namespace {

Eigen::VectorXd masked(Eigen::VectorXd values, const std::vector<bool>& counts) {
    for (Eigen::Index i = 0; i < values.size(); ++i) values[i] *= counts[static_cast<std::size_t>(i)] ? 1 : 0;
    return values;
}

Eigen::VectorXd least_squares(const Eigen::MatrixXd& effects, const Eigen::VectorXd& wanted) {
    return (effects.transpose().lazyProduct(effects)).ldlt().solve(effects.transpose().lazyProduct(wanted));
}

}  // namespace

Knobs::Knobs(Bench& bench, std::vector<Bench::Probe> probes, Eigen::VectorXd targets, double slack)
    : bench_(bench), probes_(std::move(probes)), targets_(std::move(targets)), slack_(slack) {
    const design::Graph& graph = bench.graph();
    design::Ids owners, ids;
    for (std::size_t i = 0; i < probes_.size(); ++i)
        if (std::abs(targets_[static_cast<Eigen::Index>(i)]) > slack)
            owners.insert(design::outermost(design::Reference::from(probes_[i].face).item));
    // What they depend on can move them, and what depends on them may have to be moved back.
    for (const auto& [id, item] : graph.items())
        for (const std::string& owner : owners)
            if (!design::is_derived(id) &&
                (id == owner || graph.depends_on(owner, id) || item.definition->parents.contains(owner)))
                ids.insert(id);
    for (const std::string& id : ids) add_knobs(id);
    for (const std::string& id : owners)
        for (const char* key : {"profile", "holes"})
            if (const design::Value entry = graph[id].entry; entry.find(key) != nullptr)
                add_corners(id + "." + key, entry.at(key));
}

void Knobs::add_knobs(const std::string& id) {
    const design::Item item = bench_.graph()[id];
    for (std::size_t i = 0; i < item.definition->variables.size(); ++i)
        if (const design::Variable& variable = item.definition->variables[i]; variable.is_written)
            add({variable.name.empty() ? id : id + "." + variable.name, item.state.values[i],
                 !variable.stored()});
}

void Knobs::add_corners(const std::string& key, const design::Value& value) {
    if (value.type == design::Value::Type::number) add({key, value.number});
    for (std::size_t i = 0; i < value.items.size(); ++i)
        add_corners(
            key + "." +
                (value.type == design::Value::Type::table ? value.items[i].key : std::to_string(i + 1)),
            value.items[i]);
}

void Knobs::add(Knob knob) {
    constexpr double nudge = 0.01;  // millimetres or degrees: far above any tolerance, and below any feature
    for (const double step : {nudge, -nudge}) {
        if (!bench_.try_out({{design::Operation::Verb::set, knob.key, written(knob.value + step)}})) continue;
        knob.effect = bench_.gauge(probes_) / step;
        bench_.session().undo();
        knob.effect = (knob.effect.array().abs() < nudge).select(0.0, knob.effect);
        if (!knob.effect.isZero()) knobs_.push_back(std::move(knob));
        return;
    }
}

Eigen::MatrixXd Knobs::effects_of(const Choice& choice, const std::vector<bool>& counts) const {
    Eigen::MatrixXd effects(targets_.size(), choice.size());
    Eigen::Index column = 0;
    for (const std::size_t knob : choice) effects.col(column++) = masked(knobs_[knob].effect, counts);
    return effects;
}

/// Newton's method, with the slopes of the start.
std::optional<Operations> Knobs::settle(const Choice& choice, const std::vector<bool>& counts) {
    constexpr int most_steps = 12;
    const Eigen::MatrixXd effects = effects_of(choice, counts);
    Eigen::VectorXd change = Eigen::VectorXd::Zero(effects.cols()), error = masked(targets_, counts);
    for (int step = 0; step < most_steps; ++step) {
        change += least_squares(effects, error);
        Operations operations;
        Eigen::Index column = 0;
        for (const std::size_t knob : choice)
            operations.push_back({design::Operation::Verb::set, knobs_[knob].key,
                                  written(knobs_[knob].value + change[column++])});
        if (!bench_.try_out(operations)) {
            const bool is_foreseen =
                step == 0 && (error - effects.lazyProduct(change)).lpNorm<Eigen::Infinity>() <= 100 * slack_;
            return is_foreseen ? std::optional(operations) : std::nullopt;
        }
        error = masked(targets_ - bench_.gauge(probes_), counts);
        bench_.session().undo();
        if (error.lpNorm<Eigen::Infinity>() <= slack_) return operations;
    }
    return std::nullopt;
}

// Breadth first. Only a knob that lessens what a set leaves can join it, so each set has few successors.
std::vector<Operations> Knobs::fewest(const std::vector<bool>& counts, bool breaks_links) {
    constexpr std::size_t most_knobs = 12, most_sets = 400;
    constexpr double curvature = 0.25;  // the share of a move that the slopes may fail to foresee
    const Eigen::VectorXd wanted = masked(targets_, counts);
    std::set<Choice> choices{{}};
    for (std::size_t size = 0; size <= most_knobs && !choices.empty(); ++size) {
        std::vector<Operations> found;
        std::set<Choice> larger;
        for (const Choice& choice : choices) {
            const Eigen::MatrixXd effects = effects_of(choice, counts);
            const Eigen::VectorXd rest =
                choice.empty()
                    ? wanted
                    : Eigen::VectorXd(wanted - effects.lazyProduct(least_squares(effects, wanted)));
            Eigen::Index worst = 0;
            if (rest.cwiseAbs().maxCoeff(&worst) <= curvature * wanted.lpNorm<Eigen::Infinity>() &&
                !choice.empty())
                if (std::optional<Operations> operations = settle(choice, counts))
                    found.push_back(std::move(*operations));
            for (std::size_t knob = 0; knob < knobs_.size() && larger.size() < most_sets; ++knob) {
                const Knob& each = knobs_[knob];
                if (choice.contains(knob) || (each.is_linked && !breaks_links) ||
                    std::abs(each.effect.dot(rest)) <= slack_)
                    continue;
                Choice next = choice;
                next.insert(knob);
                if (each.effect[worst] != 0 || !choice.empty()) larger.insert(std::move(next));
            }
        }
        if (!found.empty()) return found;
        choices = std::move(larger);
    }
    return {};
}

}  // namespace unmill::conversion
