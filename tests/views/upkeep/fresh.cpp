#include "tests/views/upkeep/fresh.h"

#include <fmt/format.h>

#include <set>

#include "regions/validate.h"
#include "views/dependencies.h"
#include "views/rank.h"

namespace unmill {
namespace {

using Facts = std::multiset<std::string>;
/// From an id to a name that does not depend on ids.
using Names = std::map<std::string, std::string>;

std::string text_of(const std::vector<FaceId>& faces) {
    std::string text = "[";
    for (const FaceId face : faces) text += fmt::format(" {}", face.index());
    return text + " ]";
}

void add_features(Facts& facts, Names& names, const std::vector<Feature>& features) {
    for (const Feature& feature : features) {
        std::string text = std::string(name_of(feature.type)) + text_of(feature.faces);
        if (!names.emplace(feature.id, text).second) facts.insert("a second " + feature.id);
        for_each_parameter(feature.parameters, [&](std::string_view name, const ParameterValue& value) {
            if (const auto* size = std::get_if<double>(&value)) {
                text += fmt::format(" {} {}", name, rank_of(*size));
            } else {
                std::visit([&](const auto& content) { text += fmt::format(" {} {}", name, content); }, value);
            }
        });
        for (const Vec3& way : feature.access)
            text += fmt::format(" from {},{},{}", rank_of(way.x()), rank_of(way.y()), rank_of(way.z()));
        facts.insert(fmt::format("{} groups {} {}", text, feature.axis_group, feature.cut_group));
    }
}

void add_view(Facts& facts, Names& names, const View& view) {
    add_features(facts, names, view.features);
    for (std::size_t i = 0; i < view.regions.size(); ++i) {
        const ViewRegion& region = view.regions[i];
        std::string text = fmt::format("{} {}{}", view.name, region.type, text_of(region.faces));
        if (!names.emplace(region.id, text).second) facts.insert("a second " + region.id);
        text += fmt::format(" {} below {}", name_of(region.nature),
                            region.parent ? names.at(view.regions[*region.parent].id) : "nothing");
        for (const std::string& id : region.features) text += " with " + names.at(id);
        if (region.region) {
            std::vector<FaceId> held = to_vector(view.structure.faces_of(region.region));
            std::ranges::sort(held);
            text += fmt::format(" holds {} in {} loops", text_of(held),
                                to_vector(view.structure.loops_of(region.region)).size());
        }
        facts.insert(fmt::format("{} at {}", text, i));
    }
}

Facts facts_of(const Recognition& recognition, const std::vector<View>& views,
               const std::vector<DependencyGraph::Arc>& arcs) {
    Facts facts{"stock " + text_of(recognition.stock_faces),
                "unexplained " + text_of(recognition.unexplained)};
    Names names;
    add_features(facts, names, recognition.features);
    for (const Pattern& pattern : recognition.patterns)
        facts.insert(fmt::format("pattern of {}", fmt::join(pattern.members, " ")));
    for (const View& view : views) add_view(facts, names, view);
    for (const auto& [first, second] : arcs) facts.insert(names.at(first) + " meets " + names.at(second));
    return facts;
}

}  // namespace

std::string differences_from_fresh(const ViewedPart& part) {
    std::string text;
    for (const View& view : part.views())
        for (const std::string& flaw : flaws_of(view.structure, part.solid())) text += flaw + '\n';
    if (!text.empty()) return text;

    std::vector<DependencyGraph::Arc> arcs;
    for (const auto& arc : part.dependencies().arcs()) arcs.push_back(arc.first);
    const Recognition recognition = recognize(part.solid());
    const std::vector<View> views = views_of(part.solid(), recognition);
    const Facts kept = facts_of(part.recognition(), part.views(), arcs),
                fresh = facts_of(recognition, views, dependencies_of(views));
    for (const std::string& fact : kept)
        if (kept.count(fact) > fresh.count(fact)) text += "kept:  " + fact + '\n';
    for (const std::string& fact : fresh)
        if (fresh.count(fact) > kept.count(fact)) text += "fresh: " + fact + '\n';
    return text;
}

}  // namespace unmill
