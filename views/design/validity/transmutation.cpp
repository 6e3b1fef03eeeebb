// A feature has become one of another class if, in one of the 24 ways to turn that class, their faces pair
// off and the feature's faces meet the other's boundary constraints.

#include <fmt/core.h>

#include "views/design/solving/solve.h"
#include "views/design/validity/interactions.h"
#include "views/design/validity/neighbours.h"

namespace unmill::design {
namespace {

using Turn = Eigen::Matrix3d;  // from the other class's coordinates to the feature's
using Verb = Operation::Verb;

/// The first leaves all as it is, and the next three keep z.
std::vector<Turn> all_turns() {
    std::vector<Turn> turns;
    const std::array<Vec3, 6> ways{Vec3::UnitZ(),  -Vec3::UnitZ(), Vec3::UnitX(),
                                   -Vec3::UnitX(), Vec3::UnitY(),  -Vec3::UnitY()};
    for (const Vec3& z : ways)
        for (std::size_t i = 0; i < ways.size(); ++i)
            if (const Vec3& x = ways[(i + 2) % ways.size()]; x.dot(z) == 0)
                (turns.emplace_back() << x, z.cross(x), z);
    return turns;
}

Vec3 evaluated(const TripleFormula& formula, const Expression::Lookup& lookup) {
    return {formula[0].evaluate(lookup).value, formula[1].evaluate(lookup).value,
            formula[2].evaluate(lookup).value};
}

/// Of the faces that have a boundary constraint; zero for one that is not flat.
std::map<std::string, Vec3> normals_of(const Shape& shape, const Validity& validity) {
    std::map<std::string, Vec3> normals;
    for (const auto& entry : validity.boundary) {
        const auto entity = shape.entities.find(entry.first);
        const bool is_flat = entity != shape.entities.end() && entity->second.kind == Entity::Kind::plane;
        normals[entry.first] =
            is_flat
                ? evaluated(entity->second.direction, [](const Reference&) { return Dual{1}; }).normalized()
                : Vec3(Vec3::Zero());
    }
    return normals;
}

struct Likeness {
    const FeatureClass* type;
    Turn turn;
    std::map<std::string, std::string> old_faces = {};  ///< By the other class's names.

    bool is_turned() const { return !turn.isIdentity(); }
};

/// Curved faces pair by name, and may only be turned if there is just one, about z.
bool pair_faces(Likeness& likeness, const std::map<std::string, Vec3>& own,
                const std::map<std::string, Vec3>& other) {
    const auto curved = std::ranges::count_if(own, [](const auto& face) { return face.second.isZero(); });
    if (likeness.is_turned() && (curved > 1 || (curved == 1 && likeness.turn(2, 2) == 0))) return false;
    Ids used;
    for (const auto& [name, normal] : other) {
        std::vector<std::string> matches;
        for (const auto& face : own)
            if (Tolerance::same_direction(face.second, likeness.turn * normal)) matches.push_back(face.first);
        if (matches.size() > 1 || normal.isZero())
            std::erase_if(matches, [wanted = name](const std::string& each) { return each != wanted; });
        if (matches.size() != 1 || !used.insert(matches.front()).second) return false;
        likeness.old_faces[name] = matches.front();
    }
    return used.size() == own.size();
}

/// Writes the operations that make a feature one of the other class, in the place that it has.
class Recaster {
public:
    Recaster(const Scene& scene, const std::string& id, const Imprint& imprint, const Likeness& likeness)
        : scene_(scene),
          id_(id),
          item_(scene.graph[id]),
          imprint_(imprint),
          likeness_(likeness),
          type_(*likeness.type),
          evaluator_(scene.graph),
          entry_(item_.entry) {}

    std::vector<Operation> run() {
        set("class", type_.name);
        erase_path(entry_, "boundary");
        move_placements();
        for (const Parameter& parameter : item_.definition->type->parameters)
            if (std::ranges::find(type_.parameters, parameter.name, &Parameter::name) ==
                type_.parameters.end())
                erase_path(entry_, parameter.name);
        for (const Parameter& parameter : type_.parameters) give(parameter);
        if (item_.definition->axes) keep_pose();

        std::vector<Operation> operations;
        for (const Value& value : entry_.items)
            if (const Value* old = item_.entry.find(value.key); old == nullptr || !same_value(*old, value))
                operations.push_back({Verb::set, id_ + "." + value.key, typed(value)});
        for (const Value& value : item_.entry.items)
            if (entry_.find(value.key) == nullptr) operations.push_back({Verb::unset, id_ + "." + value.key});
        return operations;
    }

private:
    void set(const std::string& key, const std::string& value) {
        set_path(entry_, key, typed_value(value, id_));
    }

    /// A face that has opened is moved in to where the feature's boundary ends.
    double shortfall_of(const std::string& face) const {
        const auto found = imprint_.shortfalls.find(likeness_.old_faces.at(face));
        return has_opened(face) && found != imprint_.shortfalls.end() ? found->second : 0;
    }

    bool has_opened(const std::string& face) const {
        return is_closure(type_.validity.boundary.at(face)) &&
               !is_closure(item_.definition->validity.boundary.at(likeness_.old_faces.at(face)));
    }

    double offset_of(const std::string& face) const {
        return evaluator_.place({id_, likeness_.old_faces.at(face)}).offset() - shortfall_of(face);
    }

    void move_placements() {
        for (const auto& names : likeness_.old_faces) erase_path(entry_, names.second);
        if (likeness_.turn(0, 0) == 0) {
            for (const auto& [from, to] : {std::pair("mid_x", "mid_y"), std::pair("mid_y", "mid_x")}) {
                const Value* placement = item_.entry.find(from);
                placement != nullptr ? set_path(entry_, to, *placement) : void(erase_path(entry_, to));
            }
        }
        for (const auto& [face, old] : likeness_.old_faces) {
            if (const Value* placement = item_.entry.find(old)) set_path(entry_, face, *placement);
            if (!has_opened(face)) continue;
            for (const Seat& seat : seats_for(scene_.graph, scene_.model, {id_, old})) {
                if (std::abs(seat.offset + shortfall_of(face)) > 2 * Tolerance::finest) continue;
                set(face, seat.face.text());
                break;
            }
        }
    }

    void give(const Parameter& parameter) {
        const std::optional<std::size_t> place = item_.definition->place_of(parameter.name);
        const double before = place ? item_.state.values[*place] : parameter.fallback.value_or(0);
        const auto is_paired = [&](const std::string& face) { return likeness_.old_faces.contains(face); };
        values_[parameter.name] = before;
        if (parameter.between.empty() || !std::ranges::all_of(parameter.between, is_paired)) return;
        const std::string &first = parameter.between[0], &second = parameter.between[1];
        if (type_.shape->entities.at(first).radius) return;
        const double size = values_[parameter.name] = tidied(offset_of(first) + offset_of(second));
        if (entry_.find(first) != nullptr && entry_.find(second) != nullptr) {
            erase_path(entry_, parameter.name);
        } else if (entry_.find(parameter.name) == nullptr || !Tolerance().same(size, before)) {
            set(parameter.name, written(size));
        }
    }

    /// The origin moves until each flat face is where its partner was.
    void keep_pose() {
        const std::array<Triple, 3>& old = item_.state.axes;
        Turn axes;
        axes << Vec3(old[0].data()), Vec3(old[1].data()), Vec3(old[2].data());
        axes *= likeness_.turn;
        const auto lookup = [&](const Reference& parameter) { return Dual{values_.at(parameter.name)}; };
        Vec3 origin = vector_of(evaluator_.point(id_, {}));
        for (const auto& [face, normal] : normals_of(*type_.shape, type_.validity)) {
            const Vec3 point = origin + axes * evaluated(type_.shape->entities.at(face).point, lookup);
            if (!normal.isZero()) origin += (offset_of(face) - point.dot(axes * normal)) * (axes * normal);
        }
        const auto triple = [](const Vec3& v) {
            return written(Triple{tidied(v.x()), tidied(v.y()), tidied(v.z())});
        };
        if (entry_.find("origin") != nullptr) set("origin", triple(origin));
        if (!likeness_.is_turned()) return;
        set("z_axis", triple(axes.col(2)));
        set("x_axis", triple(axes.col(0)));
        erase_path(entry_, "y_axis");
        if (axes.determinant() < 0) set("y_axis", triple(axes.col(1)));
    }

    const Scene& scene_;
    const std::string& id_;
    const Item& item_;
    const Imprint& imprint_;
    const Likeness& likeness_;
    const FeatureClass& type_;
    Evaluator evaluator_;
    Value entry_;
    std::map<std::string, double> values_;
};

bool fits(const Likeness& likeness, const Definition& definition, const Imprint& imprint) {
    bool differs = false;
    for (const auto& [face, old] : likeness.old_faces) {
        const Presence wanted = likeness.type->validity.boundary.at(face),
                       had = definition.validity.boundary.at(old);
        const auto seen = imprint.faces.find(old);
        const bool has_changed = is_closure(wanted) != is_closure(had);
        if (seen == imprint.faces.end()
                ? has_changed
                : !seen->second.meets(is_closure(wanted) ? Presence::completely_off : wanted))
            return false;
        differs = differs || (has_changed && !seen->second.meets(had));
    }
    return differs;
}

bool closes_alike(const Likeness& likeness, const Definition& definition) {
    return std::ranges::all_of(likeness.old_faces, [&](const auto& names) {
        return is_closure(likeness.type->validity.boundary.at(names.first)) ==
               is_closure(definition.validity.boundary.at(names.second));
    });
}

/// Lower is better: a class that keeps the feature's sizes, needs no turn and is plain. None if the feature
/// lacks a size that the class needs.
std::optional<std::array<std::size_t, 3>> rank_of(const Likeness& likeness, const Item& item) {
    const Definition& definition = *item.definition;
    std::size_t lost = definition.type->parameters.size(), rules = likeness.type->constraints.size();
    for (const Parameter& parameter : likeness.type->parameters) {
        const std::optional<std::size_t> place = definition.place_of(parameter.name);
        const std::optional<double> value = place ? item.state.values[*place] : parameter.fallback;
        const auto admits = [&](const auto& limit) {
            return limit.second.holds([&](const Reference&) { return Dual{*value}; });
        };
        if (parameter.between.empty() && (!value || !std::ranges::all_of(parameter.limits, admits)))
            return std::nullopt;
        lost -= place && *place < definition.type->parameters.size() ? 1 : 0;
        rules += 1 + parameter.limits.size();
    }
    return std::array<std::size_t, 3>{likeness.turn(2, 2) == 1 ? 0U : 1U, lost, rules};
}

std::optional<Likeness> best_likeness(const Scene& scene, const Item& item, const Imprint& imprint) {
    const Definition& definition = *item.definition;
    const auto own = normals_of(*definition.shape, definition.validity);
    std::optional<Likeness> best;
    std::array<std::size_t, 3> best_rank{};
    for (const auto& entry : scene.library) {
        const FeatureClass& type = *entry.second;
        if (!type.shape || type.shape->blend || !type.shape->unknowns.empty() ||
            type.nature != definition.type->nature || type.validity.boundary.size() != own.size())
            continue;
        const auto other = normals_of(*type.shape, type.validity);
        // A feature that only opens another way is still of its own kind.
        if (Likeness plain{&type, Turn::Identity()};
            pair_faces(plain, own, other) && closes_alike(plain, definition))
            continue;
        for (const Turn& turn : all_turns()) {
            Likeness likeness{&type, turn};
            if (!pair_faces(likeness, own, other) || !fits(likeness, definition, imprint)) continue;
            const auto rank = rank_of(likeness, item);
            if (!rank || (best && *rank >= best_rank)) continue;
            best = likeness;
            best_rank = *rank;
        }
    }
    return best;
}

std::string spaced(std::string name) {
    std::ranges::replace(name, '_', ' ');
    return (std::string_view("aeiou").find(name.front()) == std::string_view::npos ? "a " : "an ") + name;
}

}  // namespace

std::optional<Violation> check_transmutation(Scene& scene, const std::string& id, const Imprint& imprint) {
    const Item& item = scene.graph[id];
    const std::optional<Likeness> likeness =
        item.definition->has_pose() ? best_likeness(scene, item, imprint) : std::nullopt;
    if (!likeness) return std::nullopt;
    Violation violation{ViolationKind::transmutation, id, ""};
    Ids causes;
    std::vector<std::string> words;
    for (const auto& [face, presence] : item.definition->validity.boundary) {
        const auto seen = imprint.faces.find(face);
        if (seen == imprint.faces.end() || seen->second.meets(presence)) continue;
        const Ids& blamed = is_closure(presence) ? seen->second.on_causes : seen->second.off_causes;
        causes.insert(blamed.begin(), blamed.end());
        violation.effects.push_back(Reference{id, face}.text());
        words.push_back(violation.effects.back() + (is_closure(presence) ? " is covered" : " is gone"));
    }
    violation.causes = {causes.begin(), causes.end()};
    violation.message =
        fmt::format("{} is {}, but has become {}: {}{}", id, spaced(item.definition->type->name),
                    spaced(likeness->type->name), in_words(words),
                    causes.empty() ? "" : ", because of " + in_words(violation.causes));
    // A name that stays but comes to mean another face would silently move what refers to it.
    const auto is_renamed = [&](const Mention& mention) {
        const auto face = likeness->old_faces.find(mention.reference.name);
        return mention.reference.item == id && likeness->is_turned() &&
               (face == likeness->old_faces.end() || face->second != face->first);
    };
    const auto is_upset = [&](const std::string& child) {
        return std::ranges::any_of(scene.graph.definition(child).mentions, is_renamed);
    };
    if (std::ranges::none_of(scene.graph.children_of(id), is_upset))
        violation.hints = {{fmt::format("make {} {}", id, spaced(likeness->type->name)),
                            Recaster(scene, id, imprint, *likeness).run()}};
    return violation;
}

}  // namespace unmill::design
