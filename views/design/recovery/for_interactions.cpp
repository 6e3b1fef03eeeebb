#include <fmt/core.h>

#include <algorithm>

#include "views/design/recovery/proposer.h"
#include "views/design/recovery/searches.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

using enum ViolationKind;

class InteractionProposer : Proposer {
public:
    explicit InteractionProposer(const Proposer& proposer) : Proposer(proposer) {}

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

    /// The faces concerned are then free, and so is all that follows from them.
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

private:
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
};

}  // namespace

void propose_for_interaction(const Proposer& proposer) { InteractionProposer(proposer).mend_interaction(); }
void propose_acceptance(const Proposer& proposer) { InteractionProposer(proposer).accept(); }

}  // namespace unmill::design
