#include <fmt/core.h>

#include <algorithm>

#include "views/design/cells/cellular_model.h"
#include "views/design/hierarchy/draft.h"
#include "views/design/hierarchy/repetition.h"
#include "views/design/hierarchy/transforms.h"
#include "views/design/hierarchy/volumes.h"
#include "views/design/objects/objects.h"
#include "views/design/solving/solve.h"

namespace unmill::design {
namespace {

std::string written_vector(const Vec3& v) {
    return written(Triple{tidied(v.x()), tidied(v.y()), tidied(v.z())});
}

/// What others name of the feature stays: as a face of the object, as a datum, or as a number.
class Eliminator {
public:
    Eliminator(Model& model, const Definition& feature)
        : session_(model.session()),
          feature_(feature),
          draft_(model, enclosing(feature.id)),
          evaluator_(session_.graph()) {
        const std::string& frame = feature.has_pose() ? feature.id : feature.frame;
        if (!frame.empty())
            inwards_ = transform_of({evaluator_.point(frame, {}), evaluator_.axes_of(frame)}).inverse();
    }

    Renamings run() {
        const Object object = made_object();
        const std::string name = last_step(feature_.id);
        Value entry = typed_value(add_object(name, object).value, name);
        entry = successor_of(draft_.graph(), feature_, draft_.entries().at(name).table, std::move(entry),
                             nullptr);
        keep_precedence(entry);
        draft_.entries().at(name).table = Value();
        drop_operands(draft_, feature_);
        draft_.respell(
            [&](const Mention& mention, const std::string& /*key*/) { return spelling_of(mention, object); });
        if (!type_.items.empty()) {
            set_path(type_, "inherits", entry.at("class"));
            set_path(entry, "class", text_value(draft_.add_class(name + "_object", type_)));
        }
        draft_.entries().at(name).table = std::move(entry);
        return draft_.commit_keeping_part("eliminate the hierarchy of " + feature_.id);
    }

private:
    /// `plate_top` for `flange:plate.top`.
    std::string own_name(const Reference& name) const {
        const bool is_within = name.item == feature_.id || name.item.starts_with(inside(feature_.id, ""));
        return flattened(is_within ? name.text().substr(feature_.id.size() + 1) : draft_.spelling_of(name));
    }

    Object made_object() const {
        const Ids none;
        const Extent extent = Volumes(draft_.graph(), &session_.cells(), &none).whole(feature_.id, false);
        Object object{transformed(extent.solid, inwards_), extent.nature == Nature::additive};
        for (const FaceId face : extent.solid.faces())
            for (const std::string& name : extent.names[face])
                object.names[own_name(Reference::from(name))].push_back(face);
        return object;
    }

    /// The object is related to nothing, so it must be told what it prevails over.
    void keep_precedence(Value& entry) const {
        std::vector<std::string> losers;
        for (const auto& each : draft_.graph().items())
            if (enclosing(each.first) == enclosing(feature_.id) &&
                each.second.definition->role == Role::feature && each.first != feature_.id &&
                draft_.graph().composites_of(each.first).empty() &&
                draft_.graph().prevails(feature_.id, each.first))
                losers.push_back(last_step(each.first));
        if (!losers.empty()) set_path(entry, "prevails_over", typed_value(written(losers), feature_.id));
    }

    /// Whether it is the feature or its member, or an operand that only they have.
    bool is_lost(const std::string& id) const {
        const Graph& graph = draft_.graph();
        return std::ranges::any_of(graph.stand_ins(id), [&](const std::string& each) {
            const std::vector<std::string> users = graph.composites_of(each);
            return each == feature_.id ||
                   (!users.empty() &&
                    std::ranges::all_of(users, [&](const std::string& user) { return is_lost(user); }));
        });
    }

    std::optional<std::string> spelling_of(const Mention& mention, const Object& object) {
        Reference name = mention.reference;
        if (!is_lost(name.item)) return std::nullopt;
        if (mention.kind == Mention::Kind::variable)
            return "(" + written(evaluator_.lookup("")(name).value) + ")";
        // What is named in a further instance is named in that instance of the object.
        std::string holder = feature_.id;
        if (const std::shared_ptr<const Copy>& copy = draft_.graph().definition(name.item).copy;
            copy && copy->motion.master == feature_.id) {
            holder = name.item.substr(0, name.item.size() - (copy->original->id.size() - feature_.id.size()));
            name.item = copy->original->id;
        }
        if (name.name.empty()) return draft_.spelling_of({holder, ""});
        const std::string own = own_name(name);
        if (mention.kind == Mention::Kind::entity && !object.names.contains(own)) add_datum(own, name);
        return draft_.spelling_of({holder, own});
    }

    void add_datum(const std::string& name, const Reference& entity) {
        const Placed placed = evaluator_.place(entity);
        const Entity::Kind kind = draft_.graph().definition(entity.item).shape->entities.at(entity.name).kind;
        std::string table = "point = " + written_vector(inwards_ * vector_of(placed.point));
        if (kind != Entity::Kind::point)
            table += fmt::format(
                ", {} = {}", kind == Entity::Kind::plane ? "normal" : "direction",
                written_vector(inwards_.linear() * (placed.outward * vector_of(placed.direction))));
        set_path(type_, "datums." + name, typed_value("{ " + table + " }", name));
    }

    const Session& session_;
    const Definition& feature_;
    Draft draft_;
    Evaluator evaluator_;
    Transform inwards_ = Transform::Identity();
    Value type_;
};

}  // namespace

Renamings eliminate(Model& model, const std::string& id) {
    model.product();
    return Eliminator(model, composed_feature(model.session().graph(), id)).run();
}

}  // namespace unmill::design
