#include <fmt/core.h>

#include <algorithm>

#include "views/design/hierarchy/advice.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/recovery/hints.h"
#include "views/design/recovery/proposer.h"

namespace unmill::design {
namespace {

std::vector<std::string> strings_at(const Value& entry, const std::string& key) {
    std::vector<std::string> strings;
    for (const Value* value : one_or_many(find_path(entry, key))) strings.push_back(value->string);
    return strings;
}

}  // namespace

Proposer::Proposer(Session& session, const Violation& violation, std::vector<Hint>& hints)
    : session_(session),
      graph_(session.graph()),
      violation_(violation),
      id_(violation.feature),
      item_(graph_[id_]),
      definition_(*item_.definition),
      hints_(hints) {}

Operation Proposer::extension(const std::string& id, const std::string& list,
                              const std::vector<std::string>& more) const {
    std::vector<std::string> strings = strings_at(graph_[id].entry, list);
    for (const std::string& string : more)
        if (std::ranges::find(strings, string) == strings.end()) strings.push_back(string);
    return {Verb::set, id + "." + list, written(strings)};
}

void Proposer::remove(const std::string& id) {
    std::vector<Operation> operations = removal_of(graph_, {id});
    const std::size_t more = operations.size() - 1;
    add(more == 0 ? "remove " + id : fmt::format("remove {} and what depends on it ({})", id, more),
        std::move(operations));
}

void Proposer::set_number(const std::string& target, double value) {
    add(fmt::format("set {} to {}", target, in_words(value)), {{Verb::set, target, written(value)}});
}

std::vector<Seat> Proposer::seats_of(const std::string& face) const {
    if (!definition_.has_pose() || !definition_.shape->entities.contains(face)) return {};
    std::vector<Seat> seats = seats_for(graph_, session_.cells(), {id_, face});
    std::stable_partition(seats.begin(), seats.end(),
                          [&](const Seat& seat) { return is_cause(seat.face.item); });
    return seats;
}

bool Proposer::is_cause(const std::string& id) const {
    return std::ranges::find(violation_.causes, id) != violation_.causes.end();
}

void Proposer::reattach(const std::string& face, bool only_to_causes) {
    constexpr std::size_t most_seats = 4;
    const Relation* now = definition_.attachment_of(face);
    std::size_t count = 0;
    for (const Seat& seat : seats_of(face))
        if ((!only_to_causes || is_cause(seat.face.item)) && (now == nullptr || now->target != seat.face) &&
            count++ < most_seats)
            add(fmt::format("re-attach {} to {}", key(face), seat.face.text()),
                {{Verb::set, key(face), seat.face.text()}});
}

std::vector<Hint> proposals_for(Session& session, const Violation& violation) {
    using enum ViolationKind;
    if (is_derived(violation.feature)) return proposals_for_derived(session, violation);
    const ViolationKind kind = violation.kind;
    std::vector<Hint> hints = violation.hints;
    Proposer proposer(session, violation, hints);
    kind >= splitting ? propose_for_interaction(proposer) : propose_for_constraints(proposer);
    if (hints.empty() || kind == dependency || kind == absorption || kind == dimension)
        proposer.remove(violation.feature);
    if (kind >= splitting) propose_acceptance(proposer);
    return hints;
}

}  // namespace unmill::design
