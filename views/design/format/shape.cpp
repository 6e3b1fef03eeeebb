// Each basic shape becomes a sweep, and says where its faces are.

#include "views/design/format/shape.h"

#include <fmt/core.h>

#include "brep/tolerance.h"
#include "views/design/relations/datums.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

using Corner = Profile::Corner;

Triple triple_of(const Vec3& v) { return {v.x(), v.y(), v.z()}; }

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

    static std::string plain_name(const Value& value) {
        if (!is_plain_name(value.as_string()))
            value.refuse("a face's name takes only letters, digits and underscores");
        return value.string;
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
    std::string all_sides() { return *shape_.faces.insert(renamed("sides")).first; }

    void extrude() {
        const std::vector<Expression> z = pair("z");
        sweep_.low = z[0];
        sweep_.high = z[1];
        sweep_.cap_names = {face("bottom", level(z[0], -1)), face("top", level(z[1], 1))};
    }

    void read_profiles(const GivenProfile* given) {
        const bool is_open = lacks_profile(table_);
        const Value& holder = is_open ? given->feature : table_;
        const Binder& binder = is_open ? given->binder : binder_;
        add_profile(holder.at("profile"), binder, "");
        if (const Value* holes = holder.find("holes"))
            for (const Value& hole : holes->as_array())
                add_profile(hole, binder, fmt::format("hole{}_", sweep_.profiles.size()));
    }

    static Corner corner_of(const Value& item, const Binder& binder) {
        const bool is_table = item.type == Value::Type::table;
        if (is_table) allow_only(item, {"to", "arc", "name"});
        const std::vector<Expression> to = read_expressions(is_table ? item.at("to") : item, 2, binder);
        const Value *arc = find_path(item, "arc"), *name = find_path(item, "name");
        return {to[0], to[1], arc != nullptr ? read_expression(*arc, binder) : 0,
                name != nullptr ? std::vector{plain_name(*name)} : std::vector<std::string>()};
    }

    void add_profile(const Value& value, const Binder& binder, const std::string& prefix) {
        Profile& profile = sweep_.profiles.emplace_back();
        if (value.type == Value::Type::table) {
            allow_only(value, {"centre", "diameter"});
            const std::vector<Expression> centre = read_expressions(value.at("centre"), 2, binder);
            profile = {{{centre[0], centre[1], 360, {}}}, read_expression(value.at("diameter"), binder)};
        } else {
            for (const Value& item : value.as_array()) profile.corners.push_back(corner_of(item, binder));
            if (profile.corners.size() < 2) value.refuse("a profile needs three corners, or two and an arc");
        }
        const Expression way =
            profile.diameter ? 1 : Expression("sign", {doubled_area(profile)}) * (prefix.empty() ? 1 : -1);
        const std::string sides = all_sides();
        for (std::size_t i = 0; i < profile.corners.size(); ++i) {
            Corner& to = profile.corners[i];
            const Corner& from = profile.corners[(i == 0 ? profile.corners.size() : i) - 1];
            const std::string name =
                to.names.empty() ? fmt::format("{}side{}", prefix, i + 1) : to.names.front();
            to.names = {face(name, wall_of(profile, from, to, way)), sides};
        }
    }

    /// `way` is 1 where the area is on the left of the stroke, and else -1.
    Entity wall_of(const Profile& profile, const Corner& from, const Corner& to,
                   const Expression& way) const {
        const Expression dx = to.x - from.x, dy = to.y - from.y;
        if (sweep_.is_revolved) {
            if (to.turn == 0 && from.y == to.y) return level(to.y, 0 - way * dx);
            return to.turn == 0 && from.x == to.x ? upright(0, 0, to.x) : upright(0, 0);
        }
        if (profile.diameter) return upright(to.x, to.y, *profile.diameter / 2);
        const Expression chord("sqrt", {dx * dx + dy * dy}), sine("sin", {to.turn / 2});
        if (to.turn == 0) {
            if (sweep_.draft == 0) return {Entity::Kind::plane, {to.x, to.y, 0}, {way * dy, 0 - way * dx, 0}};
            const Expression rises("sign", {sweep_.low + sweep_.high});
            return {Entity::Kind::plane,
                    {to.x, to.y, (sweep_.low + sweep_.high - rises * (sweep_.high - sweep_.low)) / 2},
                    {way * dy, 0 - way * dx, rises * chord * Expression("tan", {sweep_.draft})}};
        }
        const Expression reach = 2 * Expression("tan", {to.turn / 2});
        return upright(from.x + dx / 2 - dy / reach, from.y + dy / 2 + dx / reach,
                       chord / (2 * Expression("abs", {sine})));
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
    is_round ? allow_only(table, {"shape", "radius"}) : allow_only(table, {"shape", "size", "other_size"});
    const Expression size = read_expression(table.at(is_round ? "radius" : "size"), binder);
    const Value* other = table.find("other_size");
    return {is_round, size, other != nullptr ? read_expression(*other, binder) : size};
}

}  // namespace

bool lacks_profile(const Value& table) {
    const std::string& kind = table.at("shape").as_string();
    return (kind == "extrusion" || kind == "revolution") && table.find("profile") == nullptr;
}

Shape read_shape(const std::vector<Value>& shapes, const std::vector<Value>& datums, const Binder& binder,
                 const GivenProfile* given) {
    const std::vector<std::string> kinds{"box",        "cylinder", "cone",  "extrusion",
                                         "revolution", "chamfer",  "fillet"};
    Shape shape;
    for (const Value& table : shapes) {
        const std::string& kind = kinds[read_choice(table.at("shape"), "shape", kinds)];
        if (kind == "box") SweepReader(table, binder, shape).box();
        if (kind == "cylinder") SweepReader(table, binder, shape).cylinder();
        if (kind == "cone") SweepReader(table, binder, shape).cone();
        if (kind == "extrusion") SweepReader(table, binder, shape).extrusion(given);
        if (kind == "revolution") SweepReader(table, binder, shape).revolution(given);
        if (kind != "chamfer" && kind != "fillet") continue;
        if (shapes.size() > 1) table.refuse(fmt::format("a {} must be the only shape of its class", kind));
        shape.blend = blend_of(table, kind == "fillet", binder);
        shape.faces = {"face"};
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
