// A sketch has no solver of its own: its unknowns and equations join those of its feature.

#include "views/design/generated/sketch.h"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "views/text/words.h"

namespace unmill::design {
namespace {

using Point = StrokeFormula::Point;

Expression size_of(const Expression& value) { return {"abs", {value}}; }

/// Between -180 and 180.
Expression wrapped(const Expression& angle) {
    return {"atan2", {Expression("sin", {angle}), Expression("cos", {angle})}};
}

Expression distance_between(const Point& a, const Point& b) {
    const Expression dx = b[0] - a[0], dy = b[1] - a[1];
    return {"sqrt", {dx * dx + dy * dy}};
}

/// To the left of a line.
Expression offset_of(const Point& point, const StrokeFormula& line) {
    return (line.dx * (point[1] - line.from[1]) - line.dy * (point[0] - line.from[0])) / line.chord();
}

Expression length_of(const StrokeFormula& stroke) {
    return stroke.is_line() ? stroke.chord()
                            : stroke.radius() * size_of(stroke.turn) * (std::numbers::pi / 180);
}

bool is_set(const Value& item, const char* flag) {
    return item.find(flag) != nullptr && item.at(flag).as_boolean();
}

/// A stroke, with where it is written.
struct Entry {
    const Value* item;
    std::string path;
    std::size_t profile, place;
};

class Sketcher {
public:
    Sketcher(const Binder& binder, Shape& shape) : binder_(binder), shape_(shape) {}

    void add_profile(const Value& value, const std::string& path, const std::string& stem) {
        Profile& profile = profiles_.emplace_back();
        const auto add = [&](const Value& item, const std::string& at, Profile::Corner corner) {
            const Value* name = find_path(item, "name");
            if (name != nullptr && !is_plain_name(name->as_string()))
                name->refuse("a face's name takes only letters, digits and underscores");
            corner.names = {name != nullptr ? name->string
                                            : fmt::format("{}side{}", stem, profile.corners.size() + 1)};
            entries_.push_back({&item, at, profiles_.size() - 1, profile.corners.size()});
            profile.corners.push_back(std::move(corner));
        };
        if (value.type == Value::Type::table) {
            allow_only(value, {"centre", "near", "diameter", "name", "x", "y", "tangent", "concentric"});
            profile.diameter = read_expression(value.at("diameter"), binder_);
            const Point centre = place_of(value, "centre", path);
            return add(value, path, {centre[0], centre[1], 360, {}});
        }
        for (const Value& item : value.as_array()) {
            const std::string at = fmt::format("{}.{}", path, profile.corners.size() + 1);
            add(item, at, corner_of(item, at));
        }
        if (profile.corners.size() < 2) value.refuse("a profile needs three corners, or two and an arc");
    }

    std::vector<Profile> finish() {
        for (const Entry& entry : entries_) {
            if (entry.item->type != Value::Type::table) continue;
            add_measures(entry);
            for (const char* key :
                 {"parallel", "perpendicular", "collinear", "intersecting", "tangent", "equal", "concentric"})
                for (const Value* name : one_or_many(entry.item->find(key))) add_relation(entry, *name);
        }
        return std::move(profiles_);
    }

private:
    Expression unknown(const std::string& name, const Expression& guess) {
        // Several shapes of a class may take the one profile that a feature gives.
        if (std::ranges::count(shape_.unknowns, name, &Unknown::name) == 0)
            shape_.unknowns.push_back({name, guess});
        return Expression(Reference{"", name});
    }

    Point place_of(const Value& item, const char* exact_key, const std::string& path) {
        const Value* near = item.find("near");
        if (near != nullptr && item.find(exact_key) != nullptr)
            near->refuse(fmt::format("give either {} or near", exact_key));
        const std::vector<Expression> point =
            read_expressions(near != nullptr ? *near : item.at(exact_key), 2, binder_);
        if (near == nullptr) return {point[0], point[1]};
        return {unknown(path + ".x", point[0]), unknown(path + ".y", point[1])};
    }

    Profile::Corner corner_of(const Value& item, const std::string& path) {
        if (item.type != Value::Type::table) {
            const std::vector<Expression> to = read_expressions(item, 2, binder_);
            return {to[0], to[1], 0, {}};
        }
        allow_only(item, {"to",      "near",       "arc",       "near_arc",      "name",      "x",
                          "y",       "horizontal", "vertical",  "length",        "angle",     "radius",
                          "centre",  "parallel",   "distance",  "perpendicular", "collinear", "intersecting",
                          "tangent", "equal",      "concentric"});
        const Point to = place_of(item, "to", path);
        Expression turn;
        if (const Value* arc = item.find("arc"))
            turn = read_expression(*arc, binder_);
        else if (const Value* near = item.find("near_arc"))
            turn = unknown(path + ".arc", read_expression(*near, binder_));
        return {to[0], to[1], turn, {}, is_set(item, "horizontal"), is_set(item, "vertical")};
    }

    StrokeFormula stroke_of(const Entry& entry) const { return {profiles_[entry.profile], entry.place}; }

    void require(const Entry& entry, const Value& key, const Expression& error) {
        const std::string path = entry.path + "." + key.key;
        shape_.equations.push_back(
            {.left = error, .right = 0, .text = path + " = " + written(key), .key = path});
    }

    static void check_kind(const StrokeFormula& stroke, bool must_be_line, const Value& key) {
        if (stroke.is_line() != must_be_line)
            key.refuse(
                fmt::format("{} is only for {}", key.key, must_be_line ? "lines" : "arcs and circles"));
    }

    /// The constraints of one stroke by itself.
    void add_measures(const Entry& entry) {
        const Value& item = *entry.item;
        const StrokeFormula stroke = stroke_of(entry);
        const auto measure = [&](const char* key, const Expression& actual) {
            if (const Value* value = item.find(key))
                require(entry, *value, actual - read_expression(*value, binder_));
        };
        measure("x", stroke.to[0]);
        measure("y", stroke.to[1]);
        if (stroke.diameter) return;
        measure("length", length_of(stroke));
        for (const auto& [key, error] :
             {std::pair("horizontal", stroke.dy), std::pair("vertical", stroke.dx)})
            if (is_set(item, key)) require(entry, item.at(key), error);
        if (const Value* angle = item.find("angle"); angle != nullptr && item.find("intersecting") == nullptr)
            require(entry, *angle, wrapped(stroke.bearing() - read_expression(*angle, binder_)));
        if (const Value* radius = item.find("radius")) {
            check_kind(stroke, false, *radius);
            measure("radius", stroke.radius());
        }
        if (const Value* centre = item.find("centre")) {
            check_kind(stroke, false, *centre);
            const std::vector<Expression> wanted = read_expressions(*centre, 2, binder_);
            for (std::size_t i = 0; i < 2; ++i) require(entry, *centre, stroke.centre()[i] - wanted[i]);
        }
        if (const Value* distance = item.find("distance");
            distance != nullptr && item.find("parallel") == nullptr)
            distance->refuse("distance needs parallel");
    }

    const Entry& named(const Value& name, const Entry& user) const {
        std::vector<std::string> names;
        names.reserve(entries_.size());
        for (const Entry& entry : entries_)
            names.push_back(profiles_[entry.profile].corners[entry.place].names.front());
        const Entry& found = entries_[read_choice(name, "stroke", names)];
        if (std::ranges::count(names, name.string) > 1)
            name.refuse(fmt::format("several strokes are named {}", name.string));
        if (&found == &user) name.refuse(fmt::format("the stroke {} cannot refer to itself", name.string));
        return found;
    }

    bool follows(const Entry& entry, const Entry& other) const {
        return entry.profile == other.profile &&
               (other.place + 1) % profiles_[entry.profile].corners.size() == entry.place;
    }

    /// How far the pen turns from one of two strokes to the other, at their corner if they have one.
    Expression kink_between(const Entry& entry, const Entry& other) const {
        if (follows(other, entry) && !follows(entry, other)) return kink_between(other, entry);
        const StrokeFormula before = stroke_of(other), after = stroke_of(entry);
        return after.bearing() - after.turn / 2 - before.bearing() - before.turn / 2;
    }

    /// Of strokes that have no corner in common. Circles touch from outside or inside, whichever is nearer.
    static Expression gap_between(const StrokeFormula& a, const StrokeFormula& b, const Value& key) {
        if (a.is_line() && b.is_line()) key.refuse("two lines cannot be tangent; make them collinear");
        if (b.is_line()) return size_of(offset_of(a.centre(), b)) - a.radius();
        if (a.is_line()) return gap_between(b, a, key);
        const Expression apart = distance_between(a.centre(), b.centre());
        return {
            "min",
            {size_of(apart - a.radius() - b.radius()), size_of(apart - size_of(a.radius() - b.radius()))}};
    }

    void add_relation(const Entry& entry, const Value& name) {
        const Entry& other = named(name, entry);
        const StrokeFormula own = stroke_of(entry), target = stroke_of(other);
        const bool are_joined = follows(entry, other) || follows(other, entry);
        const std::string& kind = name.key;
        if (kind == "tangent")
            return require(entry, name,
                           are_joined ? wrapped(kink_between(entry, other)) : gap_between(own, target, name));
        if (kind == "equal") {
            if (own.is_line() != target.is_line()) name.refuse("equal is for two lines, or for two arcs");
            return require(entry, name,
                           own.is_line() ? own.chord() - target.chord() : own.radius() - target.radius());
        }
        if (kind != "intersecting" || !are_joined)
            for (const StrokeFormula* stroke : {&own, &target})
                check_kind(*stroke, kind != "concentric", name);
        const Expression kink = kink_between(entry, other);
        if (kind == "concentric") {
            for (std::size_t i = 0; i < 2; ++i) require(entry, name, own.centre()[i] - target.centre()[i]);
        } else if (kind == "intersecting") {
            const Value& angle = entry.item->at("angle");
            require(entry, angle, size_of(wrapped(kink + 180)) - read_expression(angle, binder_));
        } else {
            require(entry, name, wrapped(2 * kink + (kind == "perpendicular" ? 180 : 0)) / 2);
        }
        if (kind == "collinear") require(entry, name, offset_of(own.to, target));
        if (const Value* distance = entry.item->find("distance"); distance != nullptr && kind == "parallel")
            require(entry, *distance,
                    size_of(offset_of(own.to, target)) - read_expression(*distance, binder_));
    }

    const Binder& binder_;
    Shape& shape_;
    std::vector<Profile> profiles_;
    std::vector<Entry> entries_;
};

}  // namespace

StrokeFormula::StrokeFormula(const Profile& profile, std::size_t place) : diameter(profile.diameter) {
    const Profile::Corner &last = profile.corners[(place == 0 ? profile.corners.size() : place) - 1],
                          &own = profile.corners[place];
    from = {last.x, last.y};
    to = {own.x, own.y};
    dx = own.x - last.x;
    dy = own.y - last.y;
    turn = own.turn;
    is_level = is_line() && (own.is_horizontal || own.y == last.y);
    is_upright = is_line() && (own.is_vertical || own.x == last.x);
}

Expression StrokeFormula::chord() const { return distance_between(from, to); }
Expression StrokeFormula::bearing() const { return {"atan2", {dy, dx}}; }

Point StrokeFormula::centre() const {
    if (diameter) return to;
    const Expression share = Expression("cos", {turn / 2}) / (2 * Expression("sin", {turn / 2}));
    return {from[0] + dx / 2 - share * dy, from[1] + dy / 2 + share * dx};
}

Expression StrokeFormula::radius() const {
    return diameter ? *diameter / 2 : chord() / (2 * size_of(Expression("sin", {turn / 2})));
}

std::vector<Profile> read_sketch(const Value& table, const Binder& binder, const std::string& prefix,
                                 Shape& shape) {
    Sketcher sketcher(binder, shape);
    sketcher.add_profile(table.at("profile"), prefix + "profile", "");
    if (const Value* holes = table.find("holes"))
        for (std::size_t i = 1; i <= holes->as_array().size(); ++i)
            sketcher.add_profile(holes->items[i - 1], fmt::format("{}holes.{}", prefix, i),
                                 fmt::format("hole{}_", i));
    return sketcher.finish();
}

}  // namespace unmill::design
