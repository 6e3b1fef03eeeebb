#include "views/design/generated/reach.h"

#include <fmt/core.h>

#include <algorithm>

#include "views/design/format/definition.h"
#include "views/design/hierarchy/paths.h"

namespace unmill::design {
namespace {

/// Stands in for a length until the part has been measured.
constexpr double first_length = 10;

double rate_of(const Expression& expression, const std::string& parameter) {
    const Dual value = expression.evaluate([&](const Reference& each) {
        return each.name == parameter ? Dual{1, {{0, 1}}} : Dual{1};
    });
    return value.slopes.empty() ? 0 : value.slopes.front().rate;
}

/// The first shape must be an extrusion, one end of which a parameter moves away from the other.
Reach ends_of(const Definition& feature, const Value& where) {
    const std::vector<Sweep>& sweeps = feature.shape->sweeps;
    for (std::size_t i = 0; i < feature.type->parameters.size(); ++i) {
        if (sweeps.empty() || sweeps.front().is_revolved || !sweeps.front().path.empty()) break;
        const Sweep& sweep = sweeps.front();
        const std::string& name = feature.type->parameters[i].name;
        const std::pair rates(rate_of(sweep.low, name), rate_of(sweep.high, name));
        if (rates == std::pair(0.0, 1.0))
            return {.length = i, .near_face = sweep.cap_names[0], .far_face = sweep.cap_names[1]};
        if (rates == std::pair(-1.0, 0.0))
            return {.length = i, .near_face = sweep.cap_names[1], .far_face = sweep.cap_names[0]};
    }
    where.refuse(
        fmt::format("the class {} takes no extent: its first shape must be a box, cylinder or extrusion "
                    "with a parameter for its length along z",
                    feature.type->name));
}

}  // namespace

void read_reach(const Value& entry, const std::function<Reference(const Value&)>& face_named,
                Definition& feature) {
    const Value* extent = entry.find("extent");
    if (extent == nullptr) return;
    Reach reach = ends_of(feature, *extent);
    const bool is_table = extent->type == Value::Type::table;
    if (is_table) allow_only(*extent, {"from", "to"});
    if (const Value* from = find_path(*extent, "from")) reach.from = face_named(*from);
    const std::vector<std::string> words{"blind", "through next", "through all"};
    const Value* to = is_table ? extent->find("to") : extent;
    if (to != nullptr && is_table && std::ranges::count(words, to->as_string()) == 0) {
        reach.end = Reach::End::face;
        reach.to = face_named(*to);
    } else if (to != nullptr) {
        constexpr std::array ends{Reach::End::blind, Reach::End::next, Reach::End::all};
        reach.end = ends.at(read_choice(*to, "extent", words));
    }
    if (reach.end == Reach::End::blind && !reach.from) return;
    if (reach.end != Reach::End::blind) {
        Variable& length = feature.variables[reach.length];
        for (const std::string& key : {length.name, reach.far_face})
            if (const Value* value = entry.find(key))
                value->refuse(
                    fmt::format("the extent of {} decides its {}, so leave that out", feature.id, key));
        length.given = first_length;
    }
    feature.shape_follows_parents = true;
    feature.reach = std::move(reach);
}

void copy_reach(const Definition& original, const std::string& master, Definition& copy) {
    Reach& reach = *copy.reach;
    const std::string instance = copy.id.substr(0, copy.id.size() - (original.id.size() - master.size()));
    for (std::optional<Reference>* face : {&reach.from, &reach.to}) {
        if (!*face) continue;
        std::string& item = (*face)->item;
        if (item == master || item.starts_with(inside(master, ""))) item.replace(0, master.size(), instance);
        copy.mentions.push_back({Mention::Kind::entity, **face, "extent", ""});
    }
    if (reach.end != Reach::End::blind)
        copy.variables[reach.length] = {original.variables[reach.length].name, first_length,
                                        Firmness::fallback};
}

}  // namespace unmill::design
