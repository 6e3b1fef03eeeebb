// The new class has the model's coordinates. Each face outside that a member is related to becomes a datum,
// whose place is left to parameters, so that attaching the datum brings the members along as before.

#include <fmt/format.h>

#include <algorithm>

#include "brep/geometry/space.h"
#include "brep/refusal.h"
#include "views/design/hierarchy/draft.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

Value number_value(double number) { return typed_value(written(tidied(number)), "number"); }

class Grouper {
public:
    Grouper(const Graph& graph, Ids features)
        : graph_(graph), evaluator_(graph), members_(std::move(features)) {
        for (const auto& [id, item] : graph.items()) {
            if (item.definition->role == Role::parameter) names_.insert(id);
            if (is_intrinsic(*item.definition, members_)) ties_.insert(id);
        }
        for (const std::string& id : members_)
            for (const Parameter& parameter : graph.definition(id).type->parameters)
                hidden_.insert(parameter.name);
        names_.insert(hidden_.begin(), hidden_.end());
        made_.feature = typed_value("{ class = '', origin = [0, 0, 0], x_axis = [1, 0, 0] }", "feature");
    }

    Grouping run() {
        for (const std::vector<std::string>& group : graph_.reach_of(members_, false))
            if (members_.contains(group.front())) add_member(group.front());
        for (const std::string& id : ties_)
            set_path(made_.type, "constraints." + id, inside_entry(id, graph_[id].entry));
        if (!attached_.empty())
            set_path(made_.type, "interface.attach", typed_value(written(attached_), "attach"));
        if (!losers_.empty())
            set_path(made_.feature, "prevails_over",
                     typed_value(written(std::vector(losers_.begin(), losers_.end())), "ids"));
        // The members come last, after the interface.
        std::ranges::stable_sort(made_.type.items, {}, [](const Value& item) {
            return item.key == "features" || item.key == "constraints";
        });
        return std::move(made_);
    }

private:
    bool is_inside(const std::string& id) const {
        return members_.contains(outermost(id)) || ties_.contains(id);
    }

    std::string add_parameter(const std::string& name, double value) {
        set_path(made_.type, "parameters." + name + ".default", number_value(value));
        return name;
    }

    std::string free_name(const std::string& wanted) {
        const std::string name = flattened(wanted);
        return take_name(is_reserved_key(name) ? name + "_" : name, names_);
    }

    void add_member(const std::string& id) {
        const Definition& member = graph_.definition(id);
        Value entry = graph_[id].entry;
        std::vector<std::string> losers;
        for (const std::string& loser : member.prevails_over)
            is_inside(loser) ? losers.push_back(loser) : void(losers_.insert(loser));
        erase_path(entry, "prevails_over");
        if (!losers.empty()) set_path(entry, "prevails_over", typed_value(written(losers), id));
        // The chief attachment of the first member becomes that of the class.
        for (const Relation& relation : member.relations)
            if (!is_inside(relation.target.item))
                datum_for(relation.target, std::string(name_of(relation.kind)));
        entry = inside_entry(id, std::move(entry));
        for (const Variable& variable : member.variables) {
            if (!variable.is_written || !variable.stored() || variable.firmness == Firmness::pose) continue;
            const std::string name = add_parameter(free_name(id + "." + variable.name), *variable.stored());
            set_path(made_.feature, name, *find_path(entry, variable.name));
            set_path(entry, variable.name, text_value(name));
        }
        set_path(made_.type, "features." + id, std::move(entry));
    }

    Value inside_entry(const std::string& id, Value entry) {
        return respelt(std::move(entry), graph_.definition(id),
                       [&](const Mention& name, const std::string& key) -> std::optional<std::string> {
                           if (is_inside(name.reference.item)) return std::nullopt;
                           if (name.kind == Mention::Kind::variable) return parameter_for(name.reference);
                           if (name.kind == Mention::Kind::entity) return datum_for(name.reference, key);
                           throw Refusal(RefusalKind::bad_request,
                                         fmt::format("{} is made on {}, which must be in the class too", id,
                                                     outermost(name.reference.item)));
                       });
    }

    std::string parameter_for(const Reference& variable) {
        std::string& name = interface_[variable.text()];
        if (!name.empty()) return name;
        const bool keeps_name =
            variable.name.empty() && !hidden_.contains(variable.item) && !is_reserved_key(variable.item);
        name = add_parameter(keeps_name ? variable.item : free_name(variable.text()),
                             evaluator_.lookup("")(variable).value);
        set_path(made_.feature, name, text_value(variable.text()));
        return name;
    }

    /// A point whose place along each of `ways` is a parameter.
    std::string loose_point(const std::string& datum, Vec3 point, const std::vector<Vec3>& ways) {
        std::array<std::vector<std::string>, 3> terms;
        for (const Vec3& way : ways) {
            const std::string name = add_parameter(free_name(datum + "_at"), point.dot(way));
            point -= point.dot(way) * way;
            for (int i = 0; i < 3; ++i)
                if (const double share = tidied(way[i]); share != 0)
                    terms[i].push_back(share == 1 ? name : fmt::format("{} * {}", written(share), name));
        }
        std::vector<std::string> parts;
        for (int i = 0; i < 3; ++i) {
            const bool is_number = terms[i].empty();
            if (is_number || tidied(point[i]) != 0) terms[i].push_back(written(tidied(point[i])));
            parts.push_back(is_number ? terms[i].front() : fmt::format("'{}'", fmt::join(terms[i], " + ")));
        }
        return fmt::format("point = [{}]", fmt::join(parts, ", "));
    }

    /// A datum plane faces out of the material, but for `coplanar`, which goes by the shape of a cut.
    std::string datum_for(const Reference& entity, const std::string& relation) {
        const Placed placed = evaluator_.place(entity);
        const Entity& formula = graph_.definition(entity.item).shape->entities.at(entity.name);
        const bool faces_in = relation == "coplanar" && placed.outward < 0;
        std::string& name = interface_[entity.text() + (faces_in ? " in" : " out")];
        if (!name.empty()) return name;
        attached_.push_back(name = free_name(entity.text()));
        const Vec3 point(values_of(placed.point).data());
        const Frame frame =
            Frame::from(point, (faces_in ? 1 : placed.outward) * Vec3(values_of(placed.direction).data()));
        const std::string way =
            written(Triple{tidied(frame.z.x()), tidied(frame.z.y()), tidied(frame.z.z())});
        std::string table, kind = faces_in ? "coplanar" : "attach";
        if (formula.kind == Entity::Kind::plane) {
            table = loose_point(name, point, {frame.z}) + ", normal = " + way;
        } else if (formula.kind == Entity::Kind::axis) {
            table = loose_point(name, point, {frame.x, frame.y}) + ", direction = " + way;
            if (formula.radius)
                table += fmt::format(", form = 'cylinder', radius = '{}'",
                                     add_parameter(free_name(name + "_radius"),
                                                   evaluator_.value(entity.item, *formula.radius).value));
        } else {
            table = loose_point(name, point, {Vec3::UnitX(), Vec3::UnitY(), Vec3::UnitZ()});
            kind = "coincident";
        }
        set_path(made_.type, "datums." + name, typed_value("{ " + table + " }", name));
        set_path(made_.feature, kind == "attach" ? name : name + "." + kind, text_value(entity.text()));
        return name;
    }

    const Graph& graph_;
    Evaluator evaluator_;
    Ids members_, ties_, losers_;
    Ids hidden_;  ///< The members' own parameters, which would hide the class's of those names.
    Ids names_{"axis", "mid_x", "mid_y"};
    std::map<std::string, std::string> interface_;
    std::vector<std::string> attached_;
    Grouping made_;
};

}  // namespace

bool is_intrinsic(const Definition& item, const Ids& features) {
    const auto is_member = [&](const Mention& name) {
        return features.contains(outermost(name.reference.item));
    };
    const auto is_outside = [&](const Mention& name) {
        return !is_member(name) && !name.reference.name.empty();
    };
    return item.role == Role::constraint && !is_derived(item.id) && !item.is_notifier() &&
           std::ranges::any_of(item.mentions, is_member) && std::ranges::none_of(item.mentions, is_outside);
}

Grouping grouping_of(const Graph& graph, const Ids& features) { return Grouper(graph, features).run(); }

}  // namespace unmill::design
