#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The entities of a feature model and the relations between them, as `Model::relations` and `Model::measure`
// give them. An entity is named as a model names it, such as `slot.bottom`.

namespace unmill::design {

/// The factors of x², y², z², xy, xz, yz, x, y, z and 1.
using Polynomial = std::array<double, 10>;

struct EntityState {
    std::string name, feature;
    /// `point`, `line`, `ellipse`, `hyperbola`, `space_curve`, `plane`, `cylinder`, `ellipsoid`,
    /// `hyperboloid`, or `revolved` for any other curved face.
    std::string form;
    bool is_real = false;  ///< It is a face that can be in the part, and no datum or closure face.
    std::array<double, 3> point{}, direction{};
    std::vector<double> radii = {};
    /// All are zero on it. A face's one is negative in the material. A revolved face has none.
    std::vector<Polynomial> equations = {};
};

/// How one entity lies to another.
struct Measurement {
    std::vector<std::string> relations;  ///< Those of the eight that hold, the strongest first.
    /// A curved face stands for its axis or centre in these two.
    double distance = 0, angle = 0;
    std::optional<double> gap = {};  ///< Between surfaces or curves that would be tangent without it.
};

struct RelationState {
    enum class Scope { intrinsic, one_way, two_way };
    enum class Mode {
        bound,     ///< The relation and its measure are maintained.
        derived,   ///< The relation is maintained, and its measure follows.
        notifier,  ///< Both follow.
    };

    std::string key;   ///< Where the model has it. Empty for one that a feature's shape implies.
    std::string kind;  ///< One of the eight, `radius` or `pattern`; empty for a notifier where none holds.
    /// The reference first, and then what is placed from it. More than two make a hyper relation.
    std::vector<std::string> entities;
    Scope scope = Scope::intrinsic;
    Mode mode = Mode::bound;
    std::optional<double> distance = {}, angle = {};
    bool is_overruled = false;  ///< A model constraint lets it give way.
    bool holds = true;
};

/// All the extrinsic relations between two features. It is one-way only if they all run from the first.
struct FeatureRelation {
    std::string from, to;
    bool is_two_way = false;
    std::vector<std::size_t> relations = {};  ///< Their places in the graph's.
};

/// Entities and relations are the fine level of the graph, and features and their relations the coarse one.
struct RelationGraph {
    std::vector<EntityState> entities;
    std::vector<RelationState> relations;
    std::vector<std::string> features;
    std::vector<FeatureRelation> feature_relations;
};

std::string_view name_of(RelationState::Scope scope);
std::string_view name_of(RelationState::Mode mode);

/// The relations that match, with their entities and features. A word is a kind, a scope, `extrinsic`,
/// `hyper`, a mode, a feature or an entity. A relation must match one word of each sort that is given.
/// Throws Refusal for any other word.
RelationGraph filtered(const RelationGraph& graph, const std::vector<std::string>& words);

/// The coarse level, from the entities and relations.
void gather_features(RelationGraph& graph);

/// The conditions of a valid graph that this one breaks, in words.
std::vector<std::string> faults_of(const RelationGraph& graph);

}  // namespace unmill::design
