#include "views/design/hierarchy/members.h"

#include <fmt/format.h>

#include <algorithm>

#include "brep/limits.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

void override_member(const Value& changes, Value& member) {
    for (const Value* key : one_or_many(changes.find("unset")))
        if (!erase_path(member, key->as_string()))
            key->refuse(fmt::format("the inherited member {} has no key \"{}\"", member.key, key->string));
    for (const Value& item : changes.as_table())
        if (item.key != "unset") set_path(member, item.key, item);
}

void add_tie(Value tie, FeatureClass& made) {
    check_name(tie.key, tie);
    std::erase_if(made.ties, [&](const Value& old) { return old.key == tie.key; });
    made.ties.push_back(std::move(tie));
}

bool names_a_member(const Value& condition) {
    bool found = false;
    read_condition(condition, [&](const std::string& name, const Value& /*where*/) {
        found = found || !Reference::from(name).name.empty();
        return Reference{"", name};
    });
    return found;
}

void read_constraints(const Value& constraints, FeatureClass& made) {
    if (constraints.type == Value::Type::table && !made.members.empty()) {
        for (const Value& tie : constraints.items) add_tie(tie, made);
        return;
    }
    for (const Value* constraint : one_or_many(&constraints)) {
        if (made.members.empty() ||
            (constraint->type != Value::Type::table && !names_a_member(*constraint))) {
            made.constraints.push_back(read_condition(*constraint, made.binder()));
            continue;
        }
        Value tie = *constraint;
        tie.key = fmt::format("constraint_{}", made.ties.size() + 1);
        tie.type = Value::Type::table;
        if (constraint->type != Value::Type::table) set_path(tie, "require", *constraint);
        add_tie(std::move(tie), made);
    }
}

class NestingCheck {
public:
    explicit NestingCheck(const Library& library) : library_(library) {}

    std::size_t depth_of(const FeatureClass& type) {
        if (const auto known = depths_.find(type.name); known != depths_.end()) return known->second;
        open_.push_back(type.name);
        std::size_t depth = 0;
        for (const Value& member : type.members) depth = std::max(depth, depth_under(member.at("class")) + 1);
        open_.pop_back();
        return depths_[type.name] = depth;
    }

private:
    std::size_t depth_under(const Value& name) {
        constexpr std::size_t deepest = limits::compound_depth.most;
        if (!library_.contains(name.as_string()))
            name.refuse(text::unknown_name("class", name.string, keys_of(library_)));
        if (const auto first = std::ranges::find(open_, name.string); first != open_.end())
            name.refuse(fmt::format("the class {} contains itself: {} > {}", name.string,
                                    fmt::join(first, open_.end(), " > "), name.string));
        const std::size_t depth = open_.size() > deepest ? 0 : depth_of(*library_.at(name.string));
        if (open_.size() + depth > deepest)
            limits::compound_depth.refuse(fmt::format("{}: the class {}", name.where(), open_.front()));
        return depth;
    }

    const Library& library_;
    std::map<std::string, std::size_t> depths_;
    std::vector<std::string> open_;
};

}  // namespace

void read_members(const Value& table, FeatureClass& made) {
    if (const Value* members = table.find("features")) {
        made.has_members_table = true;
        for (const Value& member : members->as_table()) {
            check_name(member.key, member);
            const auto inherited = std::ranges::find(made.members, member.key, &Value::key);
            inherited != made.members.end() ? override_member(member, *inherited)
                                            : made.members.push_back(member);
        }
    }
    if (const Value* constraints = table.find("constraints")) read_constraints(*constraints, made);
}

void give_datums(const Value& table, FeatureClass& made) {
    if (!made.shapes.empty())
        table.refuse(
            fmt::format("the class {} has both shapes and features; make the shapes a class of their "
                        "own, and that a member",
                        made.name));
    std::vector<Value> datums = typed_value(
                                    "{ axis = { point = [0, 0, 0], direction = [0, 0, 1] }, "
                                    "mid_x = { point = [0, 0, 0], normal = [-1, 0, 0] }, "
                                    "mid_y = { point = [0, 0, 0], normal = [0, -1, 0] } }",
                                    made.name)
                                    .items;
    datums.insert(datums.end(), made.datums.begin(), made.datums.end());
    Shape shape = read_shape({}, datums, made.binder(), nullptr);
    shape.is_round = made.is_round;
    shape.can_mirror = false;
    made.shape = std::make_shared<const Shape>(std::move(shape));
    made.check_faces(*made.shape, table);
}

void check_nesting(const Library& library) {
    NestingCheck check(library);
    for (const auto& entry : library) check.depth_of(*entry.second);
}

}  // namespace unmill::design
