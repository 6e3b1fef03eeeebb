// Each basic shape becomes a sweep, and says where its faces are.

#include "views/design/format/shape.h"

#include <fmt/core.h>

#include "brep/tolerance.h"
#include "views/design/generated/path.h"
#include "views/design/generated/sketch.h"
#include "views/design/objects/given.h"
#include "views/design/relations/curved_wall.h"
#include "views/design/relations/datums.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Corner = Profile::Corner;

Triple triple_of(const Vec3& v) { return {v.x(), v.y(), v.z()}; }

std::string plain_name(const Value& value) {
    if (!is_plain_name(value.as_string()))
        value.refuse("a face's name takes only letters, digits and underscores");
    return value.string;
}

/// Twice the area inside a chain; negative where it runs clockwise.
Expression doubled_area(const Profile& profile) {
    Expression area;
    const Corner* from = &profile.corners.back();
    for (const Corner& to : profile.corners) {
        area = area + from->x * to.y - to.x * from->y;
        if (to.turn != 0) {
            const Expression dx = to.x - from->x, dy = to.y - from->y, sine("sin", {to.turn / 2});
            area = area + (dx * dx + dy * dy) / (4 * sine * sine) *
                              (to.turn * to_radians(1) - Expression("sin", {to.turn}));
        }
        from = &to;
    }
    return area;
}

class SweepReader {
public:
    SweepReader(const Value& table, const Binder& binder, Shape& shape)
        : table_(table), binder_(binder), shape_(shape) {
        sweep_.axes = read_axes(table);
        if (const Value* origin = table.find("origin"))
            std::ranges::copy(read_expressions(*origin, 3, binder), sweep_.origin.begin());
    }

    void box() {
        allow({"x", "y", "z", "corner_radius"});
        const std::vector<Expression> x = pair("x"), y = pair("y");
        std::vector<Expression> r(4);
        if (const Value* radius = table_.find("corner_radius"))
            r = radius->type == Value::Type::array ? read_expressions(*radius, 4, binder_)
                                                   : std::vector(4, read_expression(*radius, binder_));
        const std::string sides = all_sides();
        const auto wall = [&](const char* name, const TripleFormula& point, const TripleFormula& normal) {
            return std::vector{face(name, {Entity::Kind::plane, point, normal}), sides};
        };
        const auto round = [&](const char* name, int corner, const Expression& at_x, const Expression& at_y) {
            return std::vector{face(name, upright(at_x, at_y, r[corner])), sides};
        };
        sweep_.profiles = {{{{x[0] + r[0], y[0], 90, round("front_left", 0, x[0] + r[0], y[0] + r[0])},
                             {x[1] - r[1], y[0], 0, wall("front", {0, y[0], 0}, {0, -1, 0})},
                             {x[1], y[0] + r[1], 90, round("front_right", 1, x[1] - r[1], y[0] + r[1])},
                             {x[1], y[1] - r[2], 0, wall("right", {x[1], 0, 0}, {1, 0, 0})},
                             {x[1] - r[2], y[1], 90, round("back_right", 2, x[1] - r[2], y[1] - r[2])},
                             {x[0] + r[3], y[1], 0, wall("back", {0, y[1], 0}, {0, 1, 0})},
                             {x[0], y[1] - r[3], 90, round("back_left", 3, x[0] + r[3], y[1] - r[3])},
                             {x[0], y[0] + r[0], 0, wall("left", {x[0], 0, 0}, {-1, 0, 0})}}}};
        extrude();
        finish((x[0] + x[1]) / 2, (y[0] + y[1]) / 2, false, true);
    }

    void cylinder() {
        allow({"diameter", "z"});
        const Expression diameter = read_expression(table_.at("diameter"), binder_);
        sweep_.profiles = {{{{0, 0, 0, {face("side", upright(0, 0, diameter / 2))}}}, diameter}};
        extrude();
        finish(0, 0, true, false);
    }

    void cone() {
        allow({"diameter", "z"});
        const std::vector<Expression> diameter = pair("diameter"), z = pair("z");
        sweep_.profiles = {{{{0, z[0], 0, {}},
                             {diameter[0] / 2, z[0], 0, {face("bottom", level(z[0], -1))}},
                             {diameter[1] / 2, z[1], 0, {face("side", upright(0, 0))}},
                             {0, z[1], 0, {face("top", level(z[1], 1))}}}}};
        sweep_.is_revolved = true;
        sweep_.high = 360;
        finish(0, 0, true, false);
    }

    void extrusion(const GivenProfile* given) {
        allow({"profile", "holes", "z", "draft"});
        if (const Value* draft = table_.find("draft")) sweep_.draft = read_expression(*draft, binder_);
        extrude();
        read_profiles(given);
        finish(0, 0, false, false);
    }

    void revolution(const GivenProfile* given) {
        allow({"profile", "holes", "angle"});
        sweep_.is_revolved = true;
        read_profiles(given);
        const Value* angle = table_.find("angle");
        sweep_.high = angle != nullptr ? read_expression(*angle, binder_) : 360;
        if (angle != nullptr) {
            const Expression sine("sin", {sweep_.high}), cosine("cos", {sweep_.high});
            sweep_.cap_names = {face("start", {Entity::Kind::plane, {}, {0, -1, 0}}),
                                face("end", {Entity::Kind::plane, {}, {0 - sine, cosine, 0}})};
        }
        finish(0, 0, angle == nullptr, false);
    }

    /// Its walls bend with the path, so they are in no one place that a relation could use.
    void along_path(const GivenProfile* given) {
        allow({"profile", "holes", "path"});
        const Value* own = table_.find("path");
        sweep_.path =
            own != nullptr ? read_path(*own, binder_) : read_path(given->feature.at("path"), given->binder);
        read_profiles(given);
        const auto end_of = [&](bool is_last, const char* cap, const char* axis) {
            const TripleFormula &point = (is_last ? sweep_.path.back() : sweep_.path.front()).to,
                                inwards = heading_into(sweep_.path, is_last),
                                outwards{0 - inwards[0], 0 - inwards[1], 0 - inwards[2]};
            face(axis, {Entity::Kind::axis, point, outwards, false});
            return face(cap, {Entity::Kind::plane, point, outwards});
        };
        sweep_.cap_names = {end_of(false, "start", "start_axis"), end_of(true, "end", "end_axis")};
        finish(0, 0, false, false);
    }

private:
    static Entity upright(const Expression& x, const Expression& y, std::optional<Expression> radius = {}) {
        return {Entity::Kind::axis, {x, y, 0}, {0, 0, 1}, true, std::move(radius)};
    }
    static Entity level(const Expression& z, const Expression& way) {
        return {Entity::Kind::plane, {0, 0, z}, {0, 0, way}};
    }

    void allow(std::vector<std::string> keys) const {
        keys.insert(keys.end(), {"shape", "names", "origin", "z_axis", "x_axis"});
        table_.allow_only(keys);
    }

    std::vector<Expression> pair(const char* key) const {
        return read_expressions(table_.at(key), 2, binder_);
    }

    TripleFormula turned(const TripleFormula& local, TripleFormula sum) const {
        for (int i = 0; i < 3; ++i)
            for (int j = 0; j < 3; ++j)
                if (sweep_.axes[i][j] != 0) sum[j] = sum[j] + sweep_.axes[i][j] * local[i];
        return sum;
    }

    std::string renamed(const std::string& name) {
        own_names_.push_back(name);
        const Value* names = table_.find("names");
        const Value* other = names != nullptr ? names->find(name) : nullptr;
        return other != nullptr ? plain_name(*other) : name;
    }

    /// The first shape to use a name says where it is.
    std::string face(const std::string& own_name, Entity entity) {
        std::string name = renamed(own_name);
        entity.point = turned(entity.point, sweep_.origin);
        entity.direction = turned(entity.direction, {});
        if (entity.is_face) shape_.faces.insert(name);
        shape_.entities.emplace(name, std::move(entity));
        return name;
    }

    /// A name for all the walls together, which is in no one place.
    std::string all_sides() {
        return *shape_.faces.insert(*shape_.groups.insert(renamed("sides")).first).first;
    }

    void extrude() {
        const std::vector<Expression> z = pair("z");
        sweep_.low = z[0];
        sweep_.high = z[1];
        sweep_.cap_names = {face("bottom", level(z[0], -1)), face("top", level(z[1], 1))};
    }

    void read_profiles(const GivenProfile* given) {
        sweep_.profiles =
            table_.find("profile") == nullptr
                ? read_sketch(given->feature, given->binder, "", shape_)
                : read_sketch(table_, binder_, fmt::format("shapes.{}.", shape_.sweeps.size() + 1), shape_);
        const std::string sides = all_sides();
        for (Profile& profile : sweep_.profiles) {
            const bool is_hole = &profile != &sweep_.profiles.front();
            const Expression way =
                (profile.diameter ? 1 : Expression("sign", {doubled_area(profile)})) * (is_hole ? -1 : 1);
            for (std::size_t i = 0; i < profile.corners.size(); ++i) {
                std::vector<std::string>& names = profile.corners[i].names;
                names = {sweep_.path.empty() ? face(names.front(), wall_of({profile, i}, way))
                                             : *shape_.faces.insert(renamed(names.front())).first,
                         sides};
            }
        }
    }

    /// `way` is 1 where the area is on the left of the stroke, and else -1.
    Entity wall_of(const StrokeFormula& stroke, const Expression& way) const {
        const auto& [x, y] = stroke.to;
        if (sweep_.is_revolved && stroke.is_level) return level(y, 0 - way * stroke.dx);
        if (sweep_.is_revolved || !stroke.is_line()) return curved_wall(stroke, way, sweep_.is_revolved);
        Entity wall{Entity::Kind::plane, {x, y, 0}, {way * stroke.dy, 0 - way * stroke.dx, 0}};
        if (sweep_.draft == 0) return wall;
        const Expression rises("sign", {sweep_.low + sweep_.high});
        wall.point[2] = (sweep_.low + sweep_.high - rises * (sweep_.high - sweep_.low)) / 2;
        wall.direction[2] = rises * stroke.chord() * Expression("tan", {sweep_.draft});
        return wall;
    }

    void finish(const Expression& x, const Expression& y, bool is_round, bool is_box) {
        face("axis", {Entity::Kind::axis, {x, y, 0}, {0, 0, 1}, false});
        face("mid_x", {Entity::Kind::plane, {x, y, 0}, {-1, 0, 0}, false});
        face("mid_y", {Entity::Kind::plane, {x, y, 0}, {0, -1, 0}, false});
        if (const Value* names = table_.find("names")) names->allow_only(own_names_);
        const bool is_upright = sweep_.axes == Sweep().axes;
        shape_.is_round =
            shape_.is_round && is_round && is_upright && sweep_.origin[0] == 0 && sweep_.origin[1] == 0;
        shape_.can_mirror = is_box && is_upright && shape_.sweeps.empty();
        shape_.sweeps.push_back(std::move(sweep_));
    }

    const Value& table_;
    const Binder& binder_;
    Shape& shape_;
    Sweep sweep_;
    std::vector<std::string> own_names_;
};

EdgeBlend blend_of(const Value& table, bool is_round, const Binder& binder) {
    is_round ? allow_only(table, {"shape", "radius", "edges", "name"})
             : allow_only(table, {"shape", "size", "other_size", "edges", "name"});
    const Expression size = read_expression(table.at(is_round ? "radius" : "size"), binder);
    const Value* other = table.find("other_size");
    return {is_round, size, other != nullptr ? read_expression(*other, binder) : size};
}

/// Its edges are between the faces of the shapes before it.
void add_own_blend(const Value& table, EdgeBlend blend, Shape& shape) {
    const std::vector<std::string> faces(shape.faces.begin(), shape.faces.end());
    const Value& edges = table.at("edges");
    const bool is_one = edges.as_array().empty() || edges.items.front().type != Value::Type::array;
    for (const Value* edge : is_one ? std::vector{&edges} : one_or_many(&edges)) {
        if (edge->as_array().size() != 2) edge->refuse(R"(an edge is two faces, as ["bottom", "sides"])");
        blend.edges.push_back({faces[read_choice(edge->items[0], "face", faces)],
                               faces[read_choice(edge->items[1], "face", faces)]});
    }
    const Value* name = table.find("name");
    blend.name = name != nullptr ? plain_name(*name) : table.at("shape").string;
    shape.faces.insert(blend.name);
    shape.own_blends.push_back(std::move(blend));
    shape.can_mirror = false;
}

}  // namespace

bool lacks_profile(const Value& table) {
    const std::string& kind = table.at("shape").as_string();
    if (is_given(table)) return is_left_open(table);
    if (kind == "sweep") return table.find("profile") == nullptr || table.find("path") == nullptr;
    return (kind == "extrusion" || kind == "revolution") && table.find("profile") == nullptr;
}

Shape read_shape(const std::vector<Value>& shapes, const std::vector<Value>& datums, const Binder& binder,
                 const GivenProfile* given) {
    const std::vector<std::string> kinds{"box",        "cylinder", "cone",    "extrusion",
                                         "revolution", "sweep",    "chamfer", "fillet"};
    Shape shape;
    for (const Value& table : shapes) {
        if (is_given(table)) {
            if (shapes.size() > 1) table.refuse("this must be the only shape of its class");
            shape = read_given(table, binder, given);
            break;
        }
        const std::string& kind = kinds[read_choice(table.at("shape"), "shape", kinds)];
        if (!shape.own_blends.empty() && kind != "chamfer" && kind != "fillet")
            table.refuse("chamfers and fillets come after all other shapes");
        if (kind == "box") SweepReader(table, binder, shape).box();
        if (kind == "cylinder") SweepReader(table, binder, shape).cylinder();
        if (kind == "cone") SweepReader(table, binder, shape).cone();
        if (kind == "extrusion") SweepReader(table, binder, shape).extrusion(given);
        if (kind == "revolution") SweepReader(table, binder, shape).revolution(given);
        if (kind == "sweep") SweepReader(table, binder, shape).along_path(given);
        if (kind != "chamfer" && kind != "fillet") continue;
        EdgeBlend blend = blend_of(table, kind == "fillet", binder);
        if (shapes.size() > 1 || table.find("edges") != nullptr) {
            add_own_blend(table, std::move(blend), shape);
        } else {
            shape.faces = {blend.name};
            shape.blend = std::move(blend);
        }
    }
    read_datums(datums, binder, shape);
    return shape;
}

Triple read_direction(const Value& value) {
    if (value.as_array().size() != 3) value.refuse(value.key + " needs 3 numbers");
    const Vec3 direction(value.items[0].as_number(), value.items[1].as_number(), value.items[2].as_number());
    if (direction.norm() <= Tolerance::roundoff) value.refuse(value.key + " has no length");
    return triple_of(direction.stableNormalized());
}

std::array<Triple, 3> read_axes(const Value& table) {
    const Value *z_axis = table.find("z_axis"), *x_axis = table.find("x_axis");
    const Vec3 z = z_axis != nullptr ? Vec3(read_direction(*z_axis).data()) : Vec3::UnitZ();
    const Vec3 x = x_axis != nullptr ? Vec3(read_direction(*x_axis).data()) : Vec3::UnitX();
    if (x_axis != nullptr && z_axis != nullptr && Tolerance::parallel(x, z))
        x_axis->refuse("x_axis must not be parallel to z_axis");
    const Frame frame = Frame::from(Vec3::Zero(), z, x);
    return {triple_of(frame.x), triple_of(frame.y), triple_of(frame.z)};
}

}  // namespace unmill::design
