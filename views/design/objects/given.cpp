#include "views/design/objects/given.h"

#include <fmt/core.h>

#include "brep/refusal.h"
#include "regions/cancel/cancel.h"
#include "views/design/generated/path.h"
#include "views/design/objects/bodies.h"
#include "views/design/objects/links.h"

namespace unmill::design {
namespace {

using Kind = Given::Kind;

Kind kind_of(const Value& table) {
    return static_cast<Kind>(read_choice(table.at("shape"), "shape", given_kinds()));
}

/// Those that a class may give in its table, or else leave to each feature. The first must be there.
std::vector<std::string> keys_for(Kind kind) {
    switch (kind) {
        case Kind::solid: return {"file", "step", "solid", "faces", "without", "names"};
        case Kind::faces: return {"faces", "file", "step", "solid", "names"};
        case Kind::sheet: return {"profile", "holes", "faces"};
        case Kind::profile: return {"profile", "holes"};
        default: return {"path"};
    }
}

TripleFormula formula_of(const Vec3& vector) { return {vector.x(), vector.y(), vector.z()}; }

/// None for a face that is neither flat nor round.
std::optional<Entity> entity_of(const Solid& solid, FaceId face) {
    const Surface& surface = solid.surface_of(face);
    if (const auto* plane = std::get_if<Plane>(&surface))
        return Entity{Entity::Kind::plane, formula_of(plane->frame.origin),
                      formula_of(outward_normal(solid, face, plane->frame.origin))};
    const std::optional<Axis> axis = axis_of(surface);
    if (!axis) return std::nullopt;
    // A file may run an axis either way, and a relation turns the feature to match it.
    const double way = axis->direction.dot(Vec3(1, 2, 4)) < 0 ? -1 : 1;
    Entity entity{Entity::Kind::axis, formula_of(axis->origin), formula_of(way * axis->direction)};
    if (const auto* cylinder = std::get_if<Cylinder>(&surface)) entity.radius = cylinder->radius;
    if (solid[face].reversed) entity.bulge = -1;
    return entity;
}

void add_frame(Shape& shape) {
    shape.entities.emplace("axis", Entity{Entity::Kind::axis, {}, {0, 0, 1}, false});
    shape.entities.emplace("mid_x", Entity{Entity::Kind::plane, {}, {-1, 0, 0}, false});
    shape.entities.emplace("mid_y", Entity{Entity::Kind::plane, {}, {0, -1, 0}, false});
    shape.entities.emplace(home_plane, Entity{Entity::Kind::plane, {}, {0, 0, 1}, false});
    shape.is_round = shape.can_mirror = false;
}

/// Refusals of the kernel's get the line of the key that they are about.
template <class Work>
auto at_key(const Value& key, const Work& work) {
    try {
        return work();
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.kind(), fmt::format("{}: {}: {}", key.where(), key.key, refusal.what()));
    }
}

Solid chosen_from(const Solid& whole, const Value& holder) {
    const Value *enclosing = holder.find("faces"), *dropped = holder.find("without");
    if (enclosing == nullptr && dropped == nullptr) return whole;
    if (enclosing != nullptr && dropped != nullptr) dropped->refuse("give faces or without, and not both");
    const std::vector<FaceId> faces = faces_numbered(whole, enclosing != nullptr ? *enclosing : *dropped);
    if (enclosing != nullptr) return at_key(*enclosing, [&] { return enclosed_by(whole, faces).solid; });
    return at_key(*dropped, [&] {
        Workpiece rest(whole);
        cancel(rest, faces);
        return rest.solid();
    });
}

std::multimap<EntityNumber, std::string> own_names(const Solid& whole, const Value& holder) {
    std::multimap<EntityNumber, std::string> names;
    if (holder.find("names") == nullptr) return names;
    for (const Value& name : holder.at("names").as_table()) {
        if (!is_plain_name(name.key)) name.refuse("a face's name takes only letters, digits and underscores");
        for (const FaceId face : faces_numbered(whole, name))
            names.emplace(whole.sources(face).front(), name.key);
    }
    return names;
}

void read_from_file(const Value& holder, Given& given, Shape& shape) {
    const Solid whole = read_body(holder);
    const std::multimap<EntityNumber, std::string> own = own_names(whole, holder);
    const bool is_solid = given.kind == Kind::solid;
    Extent body{is_solid ? chosen_from(whole, holder) : whole, {}};
    body.names.resize(body.solid.all<Face>().capacity());
    for (const FaceId face :
         is_solid ? to_vector(body.solid.faces()) : faces_numbered(whole, holder.at("faces"))) {
        std::vector<std::string>& names = body.names[face];
        for (const EntityNumber number : body.solid.sources(face)) {
            names.push_back(face_name(number));
            for (auto name = own.lower_bound(number); name != own.upper_bound(number); ++name)
                names.push_back(name->second);
        }
        if (names.empty()) names.emplace_back("closure");
        shape.faces.insert(names.begin(), names.end());
        if (const std::optional<Entity> entity = entity_of(body.solid, face))
            for (const std::string& name : names) shape.entities.emplace(name, *entity);
    }
    given.shown = shape.faces;
    given.body = std::make_shared<const Extent>(std::move(body));
}

/// A sheet is the walls of an extrusion, and a profile the bottom of one, whose walls stand for its strokes.
Shape read_drawing(const Value& table, const Value& holder, const Binder& binder,
                   const Binder& drawing_binder, Given& given) {
    const bool is_sheet = given.kind == Kind::sheet;
    Value extrusion = typed_value(is_sheet ? R"({ shape = "extrusion" })"
                                           : R"({ shape = "extrusion", z = [0, 1], names.bottom = "face" })",
                                  table.key);
    if (is_sheet) set_path(extrusion, "z", table.at("z"));
    const GivenProfile drawing{holder, drawing_binder};
    Shape shape = read_shape({extrusion}, {}, binder, &drawing);
    const std::vector<std::string> faces(shape.faces.begin(), shape.faces.end());
    for (const Value* name : one_or_many(holder.find("faces")))
        given.shown.insert(faces[read_choice(*name, "face", faces)]);
    if (given.shown.empty()) given.shown = {is_sheet ? "sides" : "face"};
    if (!is_sheet) {
        shape.entities.erase("top");
        shape.faces = given.shown;
    }
    return shape;
}

void read_wire(const Value& holder, const Binder& binder, Given& given, Shape& shape) {
    given.path = read_path(holder.at("path"), binder);
    for (const bool is_last : {false, true}) {
        const std::string name = is_last ? "end" : "start";
        const TripleFormula &point = (is_last ? given.path.back() : given.path.front()).to,
                            inwards = heading_into(given.path, is_last),
                            outwards{0 - inwards[0], 0 - inwards[1], 0 - inwards[2]};
        shape.entities[name] = {Entity::Kind::plane, point, outwards, false};
        shape.entities[name + "_axis"] = {Entity::Kind::axis, point, outwards, false};
    }
}

}  // namespace

std::vector<std::string> given_kinds() { return {"solid", "faces", "sheet", "profile", "wire"}; }

bool is_given(const Value& table) {
    return std::ranges::count(given_kinds(), table.at("shape").as_string()) > 0;
}

bool is_left_open(const Value& table) {
    return table.find(keys_for(kind_of(table)).front()) == nullptr && table.find("step") == nullptr;
}

Shape read_given(const Value& table, const Binder& binder, const GivenProfile* feature) {
    Given given{kind_of(table)};
    const bool is_open = is_left_open(table);
    std::vector<std::string> keys{"shape"};
    if (given.kind == Kind::sheet) keys.emplace_back("z");
    std::ranges::copy(keys_for(given.kind), std::back_inserter(is_open ? given.keys : keys));
    table.allow_only(keys);
    const Value& holder = is_open ? feature->feature : table;
    const Binder& names = is_open ? feature->binder : binder;

    Shape shape;
    if (given.kind == Kind::wire) {
        read_wire(holder, names, given, shape);
    } else if (given.kind == Kind::sheet || given.kind == Kind::profile) {
        shape = read_drawing(table, holder, binder, names, given);
    } else if (given.kind == Kind::solid || !is_open || holder.find("file") != nullptr ||
               holder.find("step") != nullptr) {
        read_from_file(holder, given, shape);
    } else {
        for (const Value* face : one_or_many(&holder.at("faces"))) given.borrowed.push_back(*face);
        if (given.borrowed.empty()) holder.at("faces").refuse("faces needs a face");
        given.keys = {"faces"};
        shape.faces = {"faces"};
    }
    add_frame(shape);
    shape.given = std::make_shared<const Given>(std::move(given));
    return shape;
}

}  // namespace unmill::design
