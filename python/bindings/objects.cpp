#include "views/design/objects/objects.h"

#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "brep/io/write_file.h"
#include "brep/refusal.h"
#include "brep/step/reader.h"
#include "cli/output/geometry.h"
#include "cli/output/measures.h"
#include "cli/output/occurrences.h"
#include "python/bindings/bindings.h"
#include "views/upkeep/selection.h"

namespace unmill::python {
namespace {

using design::Model;
using Numbers = std::vector<EntityNumber>;
using Names = std::map<std::string, Numbers>;
using Ids = std::vector<std::string>;
/// The solid, whether it is additive, and the numbers of its named faces.
using PlainObject = std::tuple<Body, bool, Names>;
using Words = std::vector<std::array<std::string, 3>>;

/// The faces are numbered from 1, as those of a model's part are.
PlainObject plain(design::Object object, const std::string& name) {
    EntityNumber count = 0;
    for (const FaceId face : object.solid.faces()) object.solid.set_sources(face, {++count});
    Names names;
    for (const auto& [key, faces] : object.names) names[key] = cli::numbers_of(object.solid, faces);
    return {Body{std::move(object.solid), name, 0, {Transform::Identity()}}, object.is_additive, names};
}

std::vector<FaceId> faces_of(const Solid& solid, const Numbers& numbers) {
    for (const EntityNumber number : numbers)
        if (faces_numbered(solid, {number}).empty())
            throw Refusal(RefusalKind::bad_request, "there is no face #" + std::to_string(number));
    return faces_numbered(solid, numbers);
}

Words words_of(const std::vector<design::Operation>& operations) {
    Words words;
    for (const design::Operation& each : operations)
        words.push_back({std::string(name_of(each.verb)), each.target, each.value});
    return words;
}

std::string findings_json(const Solid& solid, const Findings& findings) {
    const Recognition recognition = recognize(solid);
    return json_of([&](cli::JsonWriter& json) { cli::write_findings(json, solid, recognition, findings); });
}

std::string classes_in(const Body& part, const std::vector<std::filesystem::path>& files) {
    return findings_json(part.solid, ClassLibrary(files).find_in(part.solid));
}

std::string template_in(const Body& part, const Body& sought, bool is_additive,
                        const std::string& transforms) {
    return findings_json(part.solid, find_template(part.solid, {sought.solid, is_additive,
                                                                cli::transforms_named(transforms)}));
}

Words adding(const std::string& id, const Body& body, bool is_additive, const Names& names) {
    design::Object object{body.solid, is_additive};
    for (const auto& [name, numbers] : names) object.names[name] = faces_of(body.solid, numbers);
    return words_of({add_object(id, object)});
}

}  // namespace

void bind_objects(nb::module_& module) {
    module.def("find_classes", classes_in, WithoutGil());
    module.def("find_template", template_in, WithoutGil());
    module.def("add_object", adding, WithoutGil());
    module.def("object_of",
               [](const Model& model, const std::string& id) { return plain(object_of(model, id), id); });
    module.def("object_from_faces", [](const Body& body, const Numbers& numbers) {
        return plain(design::object_from_faces(body.solid, faces_of(body.solid, numbers)), body.name);
    });
    module.def("object_from_names", [](const Model& model, const Ids& names) {
        return plain(object_from_faces(model, names), "volume");
    });
    module.def("split_off", [](const Model& model, const std::string& id, const design::FaceGroups& groups) {
        return words_of(split_off(model, id, groups));
    });
    module.def("split_template",
               [](const Model& model, const std::string& id, const Body& sought, bool is_additive,
                  const std::string& transforms, const std::string& stem) {
                   return words_of(split_template(
                       model, id, {sought.solid, is_additive, cli::transforms_named(transforms), stem}));
               });
    module.def("measures", [](const Model& model, const std::string& id) {
        return json_of([&](cli::JsonWriter& json) { cli::write_measures(json, id, measures_of(model, id)); });
    });
    module.def("write_feature",
               [](const Model& model, const std::string& id, const std::filesystem::path& path) {
                   write_file(path, step_of(model, id));
               });
}

}  // namespace unmill::python
