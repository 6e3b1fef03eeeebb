#include "views/design/hierarchy/repetition.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "brep/limits.h"
#include "views/design/format/precision.h"
#include "views/design/hierarchy/paths.h"

namespace unmill::design {
namespace {

class RepetitionReader {
public:
    RepetitionReader(const Naming& naming, Definition& feature) : naming_(naming), feature_(feature) {}

    Repetition run(const Value* pattern, const Value* instances) {
        std::size_t number = 0;
        for (const Value* table : one_or_many(pattern))
            made_.repeats.push_back(
                repeat_of(*table, table == pattern ? "pattern" : fmt::format("pattern.{}", ++number)));
        for (const Value* table : one_or_many(instances)) made_.placements.push_back(placement_of(*table));
        return std::move(made_);
    }

private:
    /// The master mentions the name, so that its loss is told once, but only the copies depend on it.
    Binder binder(const std::string& key) {
        return [this, key](const std::string& name, const Value& where) {
            const std::set<std::string> parents = feature_.parents;
            Reference reference = naming_.binder(key)(name, where);
            feature_.parents = parents;
            made_.mentions.push_back(feature_.mentions.back());
            return reference;
        };
    }

    TripleFormula triple_of(const Value& value, const std::string& key) {
        TripleFormula triple;
        std::ranges::copy(read_expressions(value, 3, binder(key)), triple.begin());
        return triple;
    }

    TripleFormula direction_of(const Value& value, const std::string& key) {
        TripleFormula direction = triple_of(value, key);
        if (std::ranges::all_of(direction, [](const Expression& part) { return part == 0; }))
            value.refuse(value.key + " has no length");
        return direction;
    }

    void read_entity(const Value& value, const std::string& key, const std::string& direction,
                     Repeat& repeat) {
        if (value.type == Value::Type::table) {
            allow_only(value, {"point", direction});
            repeat.point = triple_of(value.at("point"), key);
            repeat.direction = direction_of(value.at(direction), key);
            return;
        }
        repeat.entity = seen_from(feature_.id, value.as_string());
        if (repeat.entity->name.empty())
            value.refuse(fmt::format("{} must name a face or a datum, as \"base.axis\" does", value.key));
        made_.mentions.push_back({Mention::Kind::entity, *repeat.entity, key, value.where()});
        feature_.mentions.push_back(made_.mentions.back());
    }

    Repeat repeat_of(const Value& table, const std::string& key) {
        allow_only(table, {"count", "step", "about", "angle", "mirror"});
        if (const Value* plane = table.find("mirror")) {
            allow_only(table, {"mirror"});
            Repeat repeat{Repeat::Kind::mirror, ""};
            read_entity(*plane, key, "normal", repeat);
            return repeat;
        }
        Repeat repeat{Repeat::Kind::step, key + ".count"};
        if (const Value* axis = table.find("about")) {
            allow_only(table, {"count", "about", "angle"});
            repeat.kind = Repeat::Kind::turn;
            read_entity(*axis, key, "direction", repeat);
            if (const Value* angle = table.find("angle")) repeat.angle = read_expression(*angle, binder(key));
        } else if (const Value* step = table.find("step")) {
            allow_only(table, {"count", "step"});
            repeat.direction = direction_of(*step, key);
        } else {
            table.refuse("a pattern needs one of step, about and mirror");
        }
        const Value& given = table.at("count");
        const Expression count = read_expression(given, naming_.binder(repeat.count));
        if (count.constant() && !count_of(*count.constant(), given))
            given.refuse("count must be a whole number, from 1");
        feature_.variables.push_back({repeat.count, count, Firmness::fixed, true});
        return repeat;
    }

    Placement placement_of(const Value& table) {
        allow_only(table, {"name", "origin", "x_axis", "y_axis", "z_axis", "attributes"});
        if (!feature_.has_pose())
            table.refuse(fmt::format("{} has no pose, so only a pattern can repeat it", feature_.id));
        Placement placement{"", triple_of(table.at("origin"), "instances")};
        if (const Value* name = table.find("name")) {
            check_name(name->as_string(), *name);
            placement.name = name->string;
        }
        const auto is_given = [&](const char* key) { return table.find(key) != nullptr; };
        if (is_given("x_axis") || is_given("y_axis") || is_given("z_axis"))
            placement.axes = read_handed_axes(table);
        return placement;
    }

    const Naming& naming_;
    Definition& feature_;
    Repetition made_;
};

}  // namespace

void read_repetition(const Value& entry, const Naming& naming, Definition& feature) {
    const Value *pattern = entry.find("pattern"), *instances = entry.find("instances");
    if (pattern != nullptr || instances != nullptr)
        feature.repetition =
            std::make_shared<const Repetition>(RepetitionReader(naming, feature).run(pattern, instances));
}

std::optional<std::size_t> count_of(double value, const Value& where) {
    if (value > limits::instances.most) limits::instances.refuse(where.where(), value);
    const double whole = std::round(value);
    if (!(whole >= 1) || std::abs(value - whole) > slack) return std::nullopt;
    return static_cast<std::size_t>(whole);
}

}  // namespace unmill::design
