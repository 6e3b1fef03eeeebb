#include "views/design/relations/relation_graph.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "brep/refusal.h"
#include "views/design/relations/relation.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Mode = RelationState::Mode;
using Scope = RelationState::Scope;
using Words = std::set<std::string>;
using IdPair = std::pair<std::string, std::string>;

IdPair unordered(const std::string& a, const std::string& b) { return std::minmax(a, b); }

/// The feature of each entity.
std::map<std::string, std::string> owners_in(const RelationGraph& graph) {
    std::map<std::string, std::string> owners;
    for (const EntityState& entity : graph.entities) owners[entity.name] = entity.feature;
    return owners;
}

/// The words of a filter that there are: kinds, scopes, modes and places.
std::array<Words, 4> vocabulary_of(const RelationGraph& graph) {
    std::array<Words, 4> sorts{{{"radius", "pattern"},
                                {"intrinsic", "extrinsic", "one-way", "two-way", "hyper"},
                                {"bound", "derived", "notifier"},
                                {graph.features.begin(), graph.features.end()}}};
    for (const Relation::Kind kind : spatial_relations) sorts[0].emplace(name_of(kind));
    for (const EntityState& entity : graph.entities) sorts[3].insert(entity.name);
    return sorts;
}

std::array<Words, 4> words_for(const RelationState& relation,
                               const std::map<std::string, std::string>& owners) {
    std::array<Words, 4> words{
        {{relation.kind}, {std::string(name_of(relation.scope))}, {std::string(name_of(relation.mode))}, {}}};
    if (relation.scope != Scope::intrinsic) words[1].insert("extrinsic");
    if (relation.entities.size() > 2) words[1].insert("hyper");
    for (const std::string& entity : relation.entities) words[3].insert({entity, owners.at(entity)});
    return words;
}

std::array<Words, 4> sorted_words(const RelationGraph& graph, const std::vector<std::string>& words) {
    const std::array<Words, 4> vocabulary = vocabulary_of(graph);
    std::array<Words, 4> sorts;
    for (const std::string& word : words) {
        const auto* sort =
            std::ranges::find_if(vocabulary, [&](const Words& each) { return each.contains(word); });
        if (sort == vocabulary.end()) {
            std::vector<std::string> known;
            for (const Words& each : vocabulary) known.insert(known.end(), each.begin(), each.end());
            throw Refusal(RefusalKind::bad_request, text::unknown_name("filter", word, known));
        }
        sorts.at(sort - vocabulary.begin()).insert(word);
    }
    return sorts;
}

std::string words_for(const RelationState& relation) {
    return relation.key.empty() ? fmt::format("a relation of {}", relation.entities.front()) : relation.key;
}

void check_entities(const RelationGraph& graph, std::vector<std::string>& faults) {
    const Words features(graph.features.begin(), graph.features.end());
    Words seen;
    for (const EntityState& entity : graph.entities)
        if (!seen.insert(entity.name).second || !features.contains(entity.feature))
            faults.push_back(fmt::format("{} does not belong to just one feature", entity.name));
}

void check_relations(const RelationGraph& graph, std::vector<std::string>& faults) {
    std::map<std::string, std::string> owners = owners_in(graph);
    std::map<IdPair, std::string> related;
    for (const RelationState& relation : graph.relations) {
        Words features;
        for (const std::string& entity : relation.entities) features.insert(owners[entity]);
        const bool is_intrinsic = relation.scope == Scope::intrinsic;
        if (is_intrinsic && (features.size() != 1 || relation.mode == Mode::notifier))
            faults.push_back(words_for(relation) + " is intrinsic, but is not bound within one feature");
        if (!is_intrinsic && (features.size() != 2 || relation.entities.size() != 2))
            faults.push_back(words_for(relation) + " is extrinsic, but is not between two features");
        if (relation.is_overruled) continue;
        if (!relation.holds) faults.push_back(words_for(relation) + " does not hold");
        if (is_intrinsic) continue;
        const IdPair pair = unordered(relation.entities.front(), relation.entities.back());
        if (const auto [other, is_new] = related.emplace(pair, relation.key); !is_new)
            faults.push_back(fmt::format("{} and {} are related twice, by {} and by {}", pair.first,
                                         pair.second, other->second, relation.key));
    }
}

void check_features(const RelationGraph& graph, std::vector<std::string>& faults) {
    RelationGraph sound = graph;
    gather_features(sound);
    std::map<IdPair, const FeatureRelation*> wanted;
    for (const FeatureRelation& arc : sound.feature_relations) wanted[unordered(arc.from, arc.to)] = &arc;
    for (const FeatureRelation& arc : graph.feature_relations) {
        const auto node = wanted.extract(unordered(arc.from, arc.to));
        if (!node || node.mapped()->relations != arc.relations) {
            faults.push_back(
                fmt::format("the relation of {} and {} is not the one set of their extrinsic relations",
                            arc.from, arc.to));
        } else if (node.mapped()->is_two_way != arc.is_two_way ||
                   (!arc.is_two_way && node.mapped()->from != arc.from)) {
            faults.push_back(
                fmt::format("the relation of {} and {} does not run as theirs do", arc.from, arc.to));
        }
    }
    for (const auto& entry : wanted)
        faults.push_back(fmt::format("{} and {} have related entities, but no relation", entry.first.first,
                                     entry.first.second));
}

}  // namespace

std::string_view name_of(Scope scope) {
    return std::array{"intrinsic", "one-way", "two-way"}.at(static_cast<std::size_t>(scope));
}

std::string_view name_of(Mode mode) {
    return std::array{"bound", "derived", "notifier"}.at(static_cast<std::size_t>(mode));
}

RelationGraph filtered(const RelationGraph& graph, const std::vector<std::string>& words) {
    if (words.empty()) return graph;
    const std::array<Words, 4> asked = sorted_words(graph, words);
    const std::map<std::string, std::string> owners = owners_in(graph);
    const auto matches = [](const Words& wanted, const Words& own) {
        return wanted.empty() || std::ranges::find_first_of(wanted, own) != wanted.end();
    };
    RelationGraph kept;
    Words names;
    for (const RelationState& relation : graph.relations) {
        if (!std::ranges::equal(asked, words_for(relation, owners), matches)) continue;
        kept.relations.push_back(relation);
        names.insert(relation.entities.begin(), relation.entities.end());
    }
    std::ranges::copy_if(graph.entities, std::back_inserter(kept.entities),
                         [&](const EntityState& entity) { return names.contains(entity.name); });
    gather_features(kept);
    return kept;
}

void gather_features(RelationGraph& graph) {
    std::map<std::string, std::string> owners = owners_in(graph);
    Words features;
    for (const EntityState& entity : graph.entities) features.insert(entity.feature);
    graph.features = {features.begin(), features.end()};
    std::map<IdPair, FeatureRelation> arcs;
    for (std::size_t i = 0; i < graph.relations.size(); ++i) {
        const RelationState& relation = graph.relations[i];
        if (relation.scope == Scope::intrinsic) continue;
        const std::string &from = owners[relation.entities.front()], &to = owners[relation.entities.back()];
        FeatureRelation& arc = arcs.try_emplace(unordered(from, to), FeatureRelation{from, to}).first->second;
        arc.is_two_way = arc.is_two_way || relation.scope == Scope::two_way || arc.from != from;
        arc.relations.push_back(i);
    }
    graph.feature_relations.clear();
    for (auto& entry : arcs) graph.feature_relations.push_back(std::move(entry.second));
}

std::vector<std::string> faults_of(const RelationGraph& graph) {
    std::vector<std::string> faults;
    check_entities(graph, faults);
    check_relations(graph, faults);
    check_features(graph, faults);
    return faults;
}

}  // namespace unmill::design
