#include "views/matching/matching.h"

#include "brep/parallel.h"
#include "brep/refusal.h"
#include "views/design/hierarchy/masters.h"
#include "views/design/objects/bodies.h"
#include "views/design/objects/given.h"
#include "views/design/objects/objects.h"
#include "views/matching/search.h"

namespace unmill {
namespace {

using namespace matching;

/// Occurrences are numbered by their places, so the ids owe nothing to the order of the faces.
void number(std::vector<Occurrence>& occurrences) {
    std::ranges::stable_sort(occurrences, {}, [](const Occurrence& each) {
        const Vec3 place = (each.origin / Tolerance::coarsest).array().round();
        return std::tuple(each.class_name, place.x(), place.y(), place.z());
    });
    std::map<std::string, int> counts;
    for (Occurrence& each : occurrences)
        each.id = each.class_name + "-" + std::to_string(++counts[each.class_name]);
    for (Occurrence& each : occurrences)
        for (const Occurrence& other : occurrences)
            if (other.faces.size() > each.faces.size() && std::ranges::includes(other.faces, each.faces))
                each.within.push_back(other.id);
}

/// Why a class has no shape of its own to look for; empty if it has.
std::string obstacle_to(const design::FeatureClass& type) {
    if (type.shape && type.shape->blend) return "a chamfer or fillet has no shape without its edges";
    if (type.is_datum() || (type.shape && !has_volume(*type.shape))) return "it has no volume";
    if (!type.shape && !type.shapes.empty()) return "it leaves its profile, path or file to each feature";
    return "";
}

Species species_of(const Template& sought) {
    auto extent = std::make_shared<design::Extent>(design::Extent{
        sought.solid, {}, sought.is_additive ? design::Nature::additive : design::Nature::subtractive});
    extent->names.resize(sought.solid.all<Face>().capacity());
    for (const FaceId face : sought.solid.faces())
        for (const EntityNumber source : sought.solid.sources(face))
            extent->names[face].push_back(design::face_name(source));
    Species species{sought.name, {}, {}, sought.transforms.turn, sought.transforms.mirror};
    if (sought.transforms.scale) species.parameters = {{"scale", 1, {0, infinity}}};
    species.grow = [extent](const std::vector<double>& values) -> Trial {
        const double scale = values.empty() ? 1 : values.front();
        if (scale <= Tolerance::finest) return {{}, 1};
        return {specimen_of(values, {{"", extent}}, scale)};
    };
    return species;
}

}  // namespace

struct ClassLibrary::Storage {
    design::Library classes;
    std::vector<std::string> own;
};

ClassLibrary::ClassLibrary(const std::vector<std::filesystem::path>& files) {
    std::vector<std::string> names;
    names.reserve(files.size());
    for (const std::filesystem::path& file : files) names.push_back(file.string());
    const std::string importer = "{ format = 1, libraries = " + design::written(names) + " }";
    Storage storage{design::read_library(design::typed_value(importer, "library"), "library"), {}};
    for (const auto& [name, type] : storage.classes) {
        if (type->is_abstract || type->source == design::FeatureClass::Source::standard) continue;
        design::check_on_defaults(storage.classes, name);
        storage.own.push_back(name);
    }
    if (storage.own.empty())
        throw Refusal(RefusalKind::bad_request, design::in_words(names) + ": there is no class to look for");
    storage_ = std::make_shared<const Storage>(std::move(storage));
}

Findings ClassLibrary::find_in(const Solid& part) const {
    const Terrain terrain(part);
    const auto find_class = [&](const std::string& name) {
        const std::string obstacle = obstacle_to(*storage_->classes.at(name));
        return obstacle.empty() ? search(terrain, matching::species_of(storage_->classes, name))
                                : Findings{{}, {{name, obstacle}}};
    };
    Findings all;
    for (Findings& findings : map_in_parallel(storage_->own, ItemCost::millisecond, find_class)) {
        std::ranges::move(findings.occurrences, std::back_inserter(all.occurrences));
        std::ranges::move(findings.gaps, std::back_inserter(all.gaps));
    }
    number(all.occurrences);
    return all;
}

Findings find_template(const Solid& part, const Template& sought) {
    if (std::ranges::none_of(to_vector(sought.solid.faces()),
                             [&](FaceId face) { return is_analytic(sought.solid.surface_of(face)); }))
        throw Refusal(RefusalKind::unsupported, "a template needs flat or round faces to be placed by");
    if (sought.transforms.mirror && !sought.transforms.turn)
        throw Refusal(RefusalKind::bad_request, "a template that may be mirrored must also be free to turn");
    Findings findings = search(Terrain(part), species_of(sought));
    number(findings.occurrences);
    return findings;
}

std::vector<design::Operation> split_template(const design::Model& model, const std::string& id,
                                              const Template& sought) {
    const Solid solid = design::divisible_object(model, id).solid;
    design::FaceGroups groups;
    for (const Occurrence& found : find_template(solid, sought).occurrences) {
        std::vector<std::string>& names = groups[sought.name + "_" + std::to_string(groups.size() + 1)];
        for (const FaceId face : found.faces)
            for (const EntityNumber number : solid.sources(face)) names.push_back(design::face_name(number));
    }
    if (groups.empty()) throw Refusal(RefusalKind::bad_request, "the template is not found in " + id);
    return split_off(model, id, groups);
}

std::vector<std::size_t> features_on(const Recognition& recognition, const std::vector<FaceId>& faces) {
    std::vector<std::size_t> indices;
    for (std::size_t i = 0; i < recognition.features.size(); ++i)
        if (std::ranges::find_first_of(faces, recognition.features[i].faces) != faces.end())
            indices.push_back(i);
    return indices;
}

}  // namespace unmill
