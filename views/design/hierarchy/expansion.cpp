#include "views/design/hierarchy/expansion.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "brep/limits.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/objects/links.h"

namespace unmill::design {
namespace {

void extend_list(Value& entry, const std::string& key, std::vector<std::string> names) {
    if (names.empty()) return;
    for (const Value* name : one_or_many(entry.find(key))) names.push_back(name->as_string());
    set_path(entry, key, typed_value(written(names), entry.key));
}

/// What a compound forbids and allows, all its members do.
void hand_down(const Item& compound, Value& member) {
    std::vector<std::string> forbidden, allowed;
    for (const ViolationKind kind : compound.definition->validity.forbidden)
        forbidden.emplace_back(name_of(kind));
    for (const Value* name : one_or_many(compound.entry.find("allow"))) allowed.push_back(name->string);
    extend_list(member, "forbid", forbidden);
    extend_list(member, "allow", allowed);
}

/// It has its original's class, shape and validity conditions, and takes its sizes from that.
Definition copy_of(const std::string& id, Copy copy) {
    Definition made = *copy.original;
    const std::string original = made.id;
    made.id = id;
    made.variables.clear();
    for (const Parameter& parameter : made.type->parameters)
        made.variables.push_back({parameter.name, Expression(Reference{original, parameter.name})});
    for (const Unknown& unknown : made.shape->unknowns)
        made.variables.push_back({unknown.name, Expression(Reference{original, unknown.name})});
    if (made.has_pose())
        for (const char* name : {"origin.x", "origin.y", "origin.z"})
            made.variables.push_back({name, std::nullopt, Firmness::pose});
    made.relations.clear();
    made.intrinsic_relations.clear();
    made.conditions.clear();
    made.provisos.clear();
    made.until.clear();
    made.operands.clear();
    made.prevails_over.clear();
    made.frame.clear();
    made.repetition = nullptr;
    made.axes = Sweep().axes;
    made.mentions = copy.motion.repetition->mentions;
    for (const std::string& source : {original, copy.motion.master, copy.motion.frame})
        if (!source.empty()) made.mentions.push_back({Mention::Kind::feature, {source, ""}, "", ""});
    if (made.reach) copy_reach(*copy.original, copy.motion.master, made);
    made.parents.clear();
    for (const Mention& mention : made.mentions) made.parents.insert(mention.reference.item);
    made.copy = std::make_shared<const Copy>(std::move(copy));
    return made;
}

class Expander {
public:
    Expander(Graph& graph, const Library& library, const std::string& id, Revision& revision)
        : graph_(graph), library_(library), id_(id), revision_(revision) {}

    void run() {
        if (graph_.find(id_) != nullptr) expand_item(id_);
        for (const std::string& old : graph_.derived_from(id_))
            if (!kept_.contains(old)) change(graph_, old, std::nullopt, revision_);
    }

private:
    /// Gives the item, and the features that are derived from it.
    std::vector<std::string> expand_item(const std::string& id) {
        std::vector<std::string> features{id};
        const std::shared_ptr<const Definition> definition = graph_[id].definition;
        if (definition->role != Role::feature) return {};
        for (const Value& member : definition->type->members)
            std::ranges::move(expand_item(add_member(id, Role::feature, member)),
                              std::back_inserter(features));
        for (const Value& tie : definition->type->ties) add_member(id, Role::constraint, tie);
        if (definition->repetition) add_copies(id, features);
        return features;
    }

    void keep(const std::string& id) {
        const Value& entry = graph_[id_].entry;
        if (!kept_.insert(id).second) entry.refuse(fmt::format("two members or instances are named {}", id));
        if (kept_.size() > limits::instances.most)
            limits::instances.refuse(fmt::format("{}: {}", entry.where(), id_));
    }

    std::string add_member(const std::string& compound, Role role, Value entry) {
        std::string id = entry.key = inside(compound, entry.key);
        keep(id);
        if (role == Role::feature) hand_down(graph_[compound], entry);
        link_member(entry, *graph_.definition(compound).type, library_);
        const Item* old = graph_.find(id);
        const bool is_like = old != nullptr && !old->definition->copy && old->definition->role == role;
        if (is_like && same_value(old->entry, entry) && is_current(*old->definition, library_)) return id;
        Item item = is_like ? *old : Item();
        item.entry = std::move(entry);
        item.is_all_stated = true;
        redefine(item, role, library_);
        change(graph_, id, std::move(item), revision_);
        return id;
    }

    /// A count that waits for a solution is as it was, or else 1.
    static std::vector<std::size_t> counts_of(const Item& master) {
        const Definition& definition = *master.definition;
        std::vector<std::size_t> counts;
        for (const Repeat& repeat : definition.repetition->repeats) {
            const std::optional<double> stored =
                repeat.kind == Repeat::Kind::mirror
                    ? 2
                    : definition.variables[*definition.place_of(repeat.count)].stored();
            const auto last = master.layout.counts.find(repeat.count);
            counts.push_back(stored                               ? *count_of(*stored, master.entry)
                             : last != master.layout.counts.end() ? last->second
                                                                  : 1);
        }
        return counts;
    }

    /// The first repeat runs fastest. False after the last instance.
    static bool advance(Motion& motion) {
        for (std::size_t i = 0; i < motion.steps.size(); ++i) {
            if (++motion.steps[i] < motion.counts[i]) return true;
            motion.steps[i] = 0;
        }
        return false;
    }

    void add_copies(const std::string& master, std::vector<std::string>& features) {
        const Item item = graph_[master];
        const std::vector<std::string> originals = features;
        Motion motion{master, item.definition->frame, item.definition->repetition, counts_of(item)};
        motion.steps.resize(motion.counts.size());
        std::string recipe =
            fmt::format("{} {}", fmt::join(motion.counts, " "), fmt::join(item.layout.holding, " "));
        for (const char* key : {"pattern", "instances", "when", "within"})
            if (const Value* value = item.entry.find(key)) recipe += written(*value);
        std::size_t number = 1;
        const auto add_instance = [&](const std::string& name, const Value* own) {
            ++number;
            const std::string instance = inside(master, name.empty() ? std::to_string(number) : name);
            for (const std::string& original : originals) {
                features.push_back(instance + original.substr(master.size()));
                add_copy(features.back(), {graph_[original].definition, motion, recipe},
                         original == master ? own : nullptr);
            }
        };
        while (advance(motion)) add_instance("", nullptr);
        const std::vector<const Value*> tables = one_or_many(item.entry.find("instances"));
        for (std::size_t i = 0; i < motion.repetition->placements.size(); ++i) {
            motion.placement = i;
            add_instance(motion.repetition->placements[i].name, i < tables.size() ? tables[i] : nullptr);
        }
    }

    /// `own` is the copy's table in `instances`, if it has one.
    void add_copy(const std::string& id, Copy copy, const Value* own) {
        keep(id);
        const std::string original = copy.original->id;
        Item item{.entry = graph_[original].entry, .definition = {}, .is_all_stated = true};
        item.entry.key = id;
        for (const char* key : {"pattern", "instances"}) erase_path(item.entry, key);
        if (const Value* attributes = own != nullptr ? own->find("attributes") : nullptr)
            for (const Value& attribute : attributes->as_table())
                set_path(item.entry, "attributes." + attribute.key, attribute);
        const Item* old = graph_.find(id);
        if (old != nullptr && old->definition->copy && old->definition->copy->recipe == copy.recipe &&
            old->definition->type == copy.original->type && same_value(old->entry, item.entry) &&
            graph_[original].layout.holding == old->layout.holding &&
            (!copy.original->copy || !revision_.edited.contains(original)))
            return;
        item.layout.holding = graph_[original].layout.holding;
        item.definition = std::make_shared<const Definition>(copy_of(id, std::move(copy)));
        item.state.values.resize(item.definition->variables.size(), NAN);
        change(graph_, id, std::move(item), revision_);
    }

    Graph& graph_;
    const Library& library_;
    const std::string& id_;
    Revision& revision_;
    Ids kept_;
};

}  // namespace

void expand(Graph& graph, const Library& library, const std::string& id, Revision& revision) {
    Expander(graph, library, id, revision).run();
}

}  // namespace unmill::design
