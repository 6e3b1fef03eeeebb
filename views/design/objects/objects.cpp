#include "views/design/objects/objects.h"

#include <fmt/format.h>

#include <boost/math/quadrature/gauss.hpp>

#include "brep/measure/mass.h"
#include "brep/refusal.h"
#include "brep/step/writer.h"
#include "views/design/cells/cellular_model.h"
#include "views/design/hierarchy/paths.h"
#include "views/design/hierarchy/volumes.h"
#include "views/design/objects/bodies.h"
#include "views/design/objects/given.h"
#include "views/design/objects/links.h"
#include "views/design/objects/skin.h"
#include "views/design/session.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Verb = Operation::Verb;

std::string class_for(bool is_additive) { return is_additive ? "solid_protrusion" : "solid_cut"; }

Object object_from(Extent extent) {
    Object object{std::move(extent.solid), extent.nature == Nature::additive};
    for (const FaceId face : object.solid.faces())
        for (const std::string& name : extent.names[face]) object.names[name].push_back(face);
    return object;
}

/// One feature of a valid model, with its members and instances.
class Subject {
public:
    Subject(const Model& model, const std::string& id)
        : graph_(model.session().graph()), volumes_(graph_, &model.session().cells(), &nothing_), id_(id) {
        if (!model.is_valid())
            refuse_request("the model is not valid: " + model.outcome().violations.front().message);
        if (!is_feature(id)) {
            std::vector<std::string> known = keys_of(graph_.items());
            std::erase_if(known, [&](const std::string& each) { return !is_feature(each); });
            refuse_request(text::unknown_name("feature", id, known));
        }
        parts_ = graph_.derived_from(id);
        parts_.push_back(id);
        std::erase_if(parts_, [&](const std::string& each) {
            return !is_feature(each) || graph_.definition(each).type->is_compound() ||
                   graph_.definition(each).type->is_datum();
        });
    }

    const Item& item() const { return graph_[id_]; }
    bool is_solid() const {
        return std::ranges::any_of(
            parts_, [&](const std::string& each) { return has_volume(*graph_.definition(each).shape); });
    }
    Object object() {
        if (!is_solid()) refuse_request(fmt::format("{} has no volume, and so no solid", id_));
        return object_from(parts_ == std::vector{id_} ? *volumes_.of(id_) : volumes_.whole(id_));
    }

    Skin skin() {
        Skin all;
        for (const std::string& each : parts_) {
            Skin skin = skin_of(graph_, volumes_, each);
            std::ranges::move(skin.shape.faces, std::back_inserter(all.shape.faces));
            std::ranges::move(skin.shape.curves, std::back_inserter(all.shape.curves));
            all.names.merge(skin.names);
        }
        return all;
    }
    std::string open_form() const {
        Ids forms;
        for (const std::string& each : parts_)
            forms.insert(given_kinds()[static_cast<std::size_t>(graph_.definition(each).shape->given->kind)]);
        return forms.empty() ? "datum" : forms.size() == 1 ? *forms.begin() : "mixed";
    }

private:
    bool is_feature(const std::string& id) const {
        return graph_.find(id) != nullptr && graph_.definition(id).role == Role::feature;
    }

    const Graph& graph_;
    Ids nothing_;
    Volumes volumes_;
    std::string id_;
    std::vector<std::string> parts_;
};

double length_of(const Curve& curve, Interval range) {
    constexpr unsigned points = 15;
    const std::vector<double> breaks = breaks_of(curve, range);
    double length = 0;
    for (std::size_t i = 1; i < breaks.size(); ++i)
        length += boost::math::quadrature::gauss<double, points>::integrate(
            [&](double t) { return evaluate(curve, t).first.norm(); }, breaks[i - 1], breaks[i]);
    return length;
}

/// A member's face, such as `flange:plate.top`, gets a name that a relation can use.
std::string plain(std::string name) {
    std::ranges::replace_if(
        name, [](char c) { return c == '.' || c == path_mark; }, '_');
    return name;
}

std::vector<std::string> face_names_in(const Solid& solid, const std::vector<FaceId>& faces) {
    std::vector<std::string> names;
    for (const FaceId face : faces)
        for (const EntityNumber number : solid.sources(face)) names.push_back(face_name(number));
    return names;
}

std::vector<FaceId> faces_named(const std::map<std::string, std::vector<FaceId>>& named,
                                const std::vector<std::string>& names, const std::string& where) {
    std::set<FaceId> faces;
    for (const std::string& name : names) {
        if (!named.contains(name))
            refuse_request(where + ": " + text::unknown_name("face", name, keys_of(named)));
        faces.insert(named.at(name).begin(), named.at(name).end());
    }
    return {faces.begin(), faces.end()};
}

}  // namespace

Operation add_object(const std::string& id, const Object& object) {
    Value entry = typed_value(fmt::format("{{ class = \"{}\", step = {} }}", class_for(object.is_additive),
                                          text::toml_string(to_step(object.solid, id))),
                              id);
    const Solid stored = read_body(entry);
    const SolidQuery before(object.solid), after(stored);
    for (const auto& [name, faces] : object.names) {
        std::vector<FaceId> same;
        for (const FaceId face : faces) {
            if (!object.solid.all<Face>().contains(face))
                refuse_request(fmt::format("the name {} is given to a face that the solid lacks", name));
            if (const FaceId found = face_under(after, before, face)) same.push_back(found);
        }
        // The faces get numbers of their own in the new text, so their old ones would mislead.
        const bool is_number = name.starts_with("face") && name.size() > 4 &&
                               name.find_first_not_of("0123456789", 4) == std::string::npos;
        if (!is_number && !same.empty())
            set_path(entry, "names." + plain(name), typed_value(written(face_names_in(stored, same)), name));
    }
    return {Verb::add, id, written(entry)};
}

Object object_of(const Model& model, const std::string& id) { return Subject(model, id).object(); }

Object object_from_faces(const Solid& solid, const std::vector<FaceId>& faces) {
    if (faces.empty() ||
        !std::ranges::all_of(faces, [&](FaceId face) { return solid.all<Face>().contains(face); }))
        refuse_request("a volume needs some faces of the solid to enclose it");
    Object object = object_from(enclosed_by(solid, faces));
    const SolidQuery part(solid), volume(object.solid);
    std::set<FaceId> own;
    for (const FaceId face : faces) own.insert(face_under(volume, part, face));
    for (const FaceId face : object.solid.faces()) {
        if (!own.contains(face)) object.names["closure"].push_back(face);
        for (const std::string& name : face_names_in(object.solid, {face}))
            object.names[name].push_back(face);
    }
    return object;
}

Object object_from_faces(const Model& model, const std::vector<std::string>& names) {
    const Product product = model.product();
    std::map<std::string, std::vector<FaceId>> named;
    for (const FaceId face : product.solid->faces())
        for (const std::string& name : product.face_names[product.solid->sources(face).front() - 1])
            named[name].push_back(face);
    Object object = object_from_faces(*product.solid, faces_named(named, names, "on the part"));
    std::map<std::string, std::vector<FaceId>> numbered = std::exchange(object.names, {});
    object.names["closure"] = numbered["closure"];
    for (const std::string& name : names)
        for (const std::string& number : face_names_in(*product.solid, named[name]))
            std::ranges::copy(numbered[number], std::back_inserter(object.names[name]));
    return object;
}

Object divisible_object(const Model& model, const std::string& id) {
    const Item& item = Subject(model, id).item();
    const Given* given = item.definition->shape->given.get();
    if (given == nullptr || given->kind != Given::Kind::solid || given->keys.empty() || is_derived(id) ||
        item.entry.find("faces") != nullptr)
        refuse_request(
            fmt::format("only a feature that is a solid from a file can be divided, and {} is not", id));
    return object_from(*given->body);
}

std::vector<Operation> split_off(const Model& model, const std::string& id, const FaceGroups& groups) {
    const Object whole = divisible_object(model, id);
    const Item& item = model.session().graph()[id];
    std::vector<Operation> operations;
    Ids gone;
    for (const Value* earlier : one_or_many(item.entry.find("without"))) gone.insert(face_name(*earlier));
    for (const auto& [new_id, names] : groups) {
        const std::vector<FaceId> faces = faces_named(whole.names, names, "in " + id);
        const bool adds = object_from_faces(whole.solid, faces).is_additive ==
                          (item.definition->type->nature == Nature::additive);
        const std::vector<std::string> numbers = face_names_in(whole.solid, faces);
        gone.insert(numbers.begin(), numbers.end());
        Value entry = typed_value(
            fmt::format("{{ class = \"{}\", faces = {} }}", class_for(adds), written(numbers)), new_id);
        for (const char* key : {"file", "step", "solid", "names", "pattern", "instances"})
            if (const Value* value = item.entry.find(key)) set_path(entry, key, *value);
        for (const Value& relation : placement_at(id).items) set_path(entry, relation.key, relation);
        operations.push_back({Verb::add, new_id, written(entry)});
    }
    if (!groups.empty())
        operations.push_back({Verb::set, id + ".without", written(std::vector(gone.begin(), gone.end()))});
    return operations;
}

Measures measures_of(const Object& object) {
    const Mass mass = mass_of(object.solid);
    return {"solid", mass.volume, mass.area, 0, keys_of(object.names)};
}

Measures measures_of(const Model& model, const std::string& id) {
    Subject subject(model, id);
    if (subject.is_solid()) return measures_of(subject.object());
    const Skin skin = subject.skin();
    Measures measures{subject.open_form(), 0, 0, 0, {skin.names.begin(), skin.names.end()}};
    for (const auto& [curve, range] : skin.shape.curves) measures.length += length_of(curve, range);
    for (const auto& [solid, chosen] : skin.shape.faces) {
        for (const FaceId face : chosen) {
            measures.area += area_of(solid, face);
            for (const HalfedgeId side : solid.halfedges_of(face))
                if (!std::ranges::binary_search(chosen, solid.face_across(side)))
                    measures.length += length_of(solid.curve_of(edge_of(side)), solid[edge_of(side)].range);
        }
    }
    return measures;
}

std::string step_of(const Model& model, const std::string& id) {
    Subject subject(model, id);
    return subject.is_solid() ? to_step(subject.object().solid, id) : to_step(subject.skin().shape, id);
}

}  // namespace unmill::design
