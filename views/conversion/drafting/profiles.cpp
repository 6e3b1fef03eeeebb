// Extruded and revolved profiles, and slots of any section.

#include <fmt/format.h>

#include "views/conversion/drafting/classes.h"

namespace unmill::conversion {
namespace {

void add_profile(Entry& entry, const std::vector<Circuit>& circuits) {
    entry.shape.emplace_back("profile", written(circuits.front()));
    std::vector<std::string> holes;
    for (std::size_t i = 1; i < circuits.size(); ++i) holes.push_back(written(circuits[i]));
    if (!holes.empty()) entry.shape.emplace_back("holes", fmt::format("[{}]", fmt::join(holes, ", ")));
}

void read_extrusion(const Source& source, Entry& entry) {
    const Volume& volume = entry.volume;
    const Vec3 up = way_up(source, entry);
    const bool starts_low = (up.dot(volume.motion.frame.z) > 0) == volume.is_additive;
    entry.frame =
        Frame::from(volume.motion.point_at(Vec2::Zero(), starts_low ? volume.span.low : volume.span.high), up,
                    volume.motion.frame.x);
    // Corners are rounder numbers than the ends of arcs' boxes are.
    const std::vector<Circuit> drawn = section_in(volume, entry.frame);
    Window corners;
    for (const Stroke& stroke : drawn[0]) corners.extend(drawn[0].size() == 1 ? stroke.centre : stroke.to);
    entry.frame.origin = entry.frame.world({corners.min().x(), corners.min().y(), 0});
    const std::vector<Circuit> circuits = section_in(volume, entry.frame);
    const double height = volume.span.length();
    entry.class_name = volume.is_additive ? "extruded_protrusion" : "extruded_cut";
    entry.parameters = {{volume.is_additive ? "height" : "depth", height}};
    add_plane(source, entry, "top", Vec3::UnitZ(), volume.is_additive ? height : 0);
    add_plane(source, entry, "bottom", -Vec3::UnitZ(), volume.is_additive ? 0 : height);
    for (std::size_t i = 0; i < circuits[0].size(); ++i) {
        const Stroke& stroke = circuits[0][i];
        const Vec2 out = -stroke.left_at(stroke.to);
        if (!stroke.is_arc())
            add_plane(source, entry, fmt::format("side{}", i + 1), {out.x(), out.y(), 0}, out.dot(stroke.to));
    }
    entry.attach =
        volume.is_additive ? std::vector<std::string>{"bottom"} : std::vector<std::string>{"top", "bottom"};
    entry.reach = {"depth", "top", "bottom"};
    add_profile(entry, circuits);
}

void read_revolution(const Source& source, Entry& entry) {
    const Volume& volume = entry.volume;
    const Frame& frame = volume.motion.frame;
    entry.frame = Frame::from(frame.axis().at(volume.window.min().y()), frame.z,
                              frame.radial(volume.is_whole_turn() ? 0 : volume.span.low));
    entry.class_name = volume.is_additive ? "revolved_protrusion" : "revolved_cut";
    if (!volume.is_whole_turn()) entry.parameters = {{"angle", to_degrees(volume.span.length())}};
    const std::vector<Circuit> circuits = section_in(volume, entry.frame);
    for (std::size_t i = 0; i < circuits[0].size(); ++i) {
        const Stroke& stroke = circuits[0][i];
        const double way = stroke.to.x() < stroke.from.x() ? 1 : -1;
        if (!stroke.is_arc() && written(stroke.from.y()) == written(stroke.to.y()))
            add_plane(source, entry, fmt::format("side{}", i + 1), {0, 0, way}, way * stroke.to.y());
    }
    add_profile(entry, circuits);
}

/// The corners of a slot's section, whose opening is about the origin, in terms of its width and depth.
std::vector<Corner> stretchable(const Circuit& section, double width, double depth, double slack) {
    const auto is_half_round = [&](const Stroke& stroke) {
        return std::abs(stroke.turn - pi) < Tolerance::angle && std::abs(2 * stroke.radius() - width) < slack;
    };
    const bool has_round_floor = std::ranges::any_of(section, is_half_round);
    std::vector<Corner> corners;
    for (const Stroke& stroke : section) {
        const double x = stroke.to.x(), z = stroke.to.y();
        Corner corner{"0", "0", stroke.turn};
        if (std::abs(x) > slack)
            corner.x = plus(x > 0 ? "width / 2" : "-width / 2", x - std::copysign(width / 2, x));
        if (z < -slack)
            corner.y = has_round_floor ? plus("width / 2 - depth", z + depth - width / 2)
                                       : plus("-depth", z + depth);
        corners.push_back(std::move(corner));
    }
    return corners;
}

}  // namespace

std::vector<Circuit> section_in(const Volume& volume, const Frame& frame) {
    const Motion motion{frame, volume.motion.is_revolved};
    const auto moved = [&](const Vec2& place) {
        if (motion.is_revolved)
            return Vec2(place.x(), frame.axis().height_of(volume.motion.point_at(place, 0)));
        return motion.section_of(volume.motion.point_at(place, 0));
    };
    const bool is_mirrored = frame.z.dot(volume.motion.frame.z) < 0;
    std::vector<Circuit> circuits = volume.circuits;
    for (Circuit& circuit : circuits) {
        for (Stroke& stroke : circuit) {
            stroke = {moved(stroke.from), moved(stroke.to), stroke.turn, moved(stroke.centre)};
            if (is_mirrored) std::swap(stroke.from, stroke.to);
        }
        if (is_mirrored) std::ranges::reverse(circuit);
        // It starts at its lowest corner, so that equal shapes read the same.
        const auto lowest = std::ranges::min_element(
            circuit, {}, [](const Stroke& stroke) { return stroke.to.y() + 1e-3 * stroke.to.x(); });
        std::rotate(circuit.begin(), lowest, circuit.end());
    }
    return circuits;
}

bool is_made(const Source& source, const Entry& entry, const Axis& normal) {
    return std::ranges::any_of(entry.marks, [&](const Mark& mark) {
        return source.part().is_plane(mark.face) &&
               Tolerance::parallel(mark.normal.direction, normal.direction) &&
               std::abs(normal.height_of(mark.normal.origin)) <= source.clearance();
    });
}

void add_plane(const Source& source, Entry& entry, const std::string& name, const Vec3& normal,
               double offset) {
    const Axis placed{entry.frame.world(offset * normal), entry.frame.world_direction(normal)};
    entry.planes.push_back({name, placed, is_made(source, entry, placed)});
}

Vec3 way_up(const Source& source, const Entry& entry) {
    const Volume& volume = entry.volume;
    const Axis axis = volume.motion.frame.axis();
    const Interval ends =
        volume.motion.is_revolved ? Interval{volume.window.min().y(), volume.window.max().y()} : volume.span;
    const bool has_low = is_made(source, entry, {axis.at(ends.low), axis.direction});
    const bool has_high = is_made(source, entry, {axis.at(ends.high), axis.direction});
    if (entry.layer == 0) return axis.direction;
    if (has_low != has_high) return has_low != volume.is_additive ? axis.direction : -axis.direction;
    return entry.seed != nullptr && entry.seed->frame.z.dot(axis.direction) < -0.5 ? -axis.direction
                                                                                   : axis.direction;
}

std::string boundary_of(const Entry& entry) {
    std::vector<std::string> items;
    for (const Entry::Plane& plane : entry.planes)
        items.push_back(fmt::format("{} = \"partly {}\"", plane.name, plane.is_made ? "on" : "off"));
    return fmt::format("boundary = {{ {} }}\n", fmt::join(items, ", "));
}

void read_as_profile(const Source& source, Entry& entry) {
    entry.volume.motion.is_revolved ? read_revolution(source, entry) : read_extrusion(source, entry);
}

bool read_as_slot(const Source& source, Entry& entry) {
    const Volume& volume = entry.volume;
    const Vec3& way = volume.motion.frame.z;
    if (entry.seed == nullptr || entry.seed->type != FeatureType::slot || volume.is_additive ||
        volume.motion.is_revolved || volume.circuits.size() > 1 ||
        !Tolerance::perpendicular(entry.seed->frame.z, way))
        return false;
    // The opening is the one stroke that faces the way out.
    const auto faces_up = [&](const Stroke& stroke) {
        const Vec2 out = -stroke.left_at(stroke.to);
        const Vec2 up = volume.motion.frame.local_direction(entry.seed->frame.z).head<2>();
        return !stroke.is_arc() && (out - up).norm() <= Tolerance::angle &&
               std::ranges::all_of(volume.circuits[0], [&](const Stroke& other) {
                   return std::max(other.to.dot(out), other.at(0.5).dot(out)) <=
                          stroke.to.dot(out) + source.gap();
               });
    };
    if (std::ranges::count_if(volume.circuits[0], faces_up) != 1) return false;
    const Stroke opening = *std::ranges::find_if(volume.circuits[0], faces_up);
    const Vec3 middle = volume.motion.point_at(opening.at(0.5), volume.span.middle());
    const Frame across =
        Frame::from(middle, way, volume.motion.point_at(opening.from, volume.span.middle()) - middle);
    entry.frame = Frame::from(middle, across.y, across.x);
    const Circuit section = section_in(volume, across)[0];
    const double width = opening.length(), length = volume.span.length();
    const double depth = Volume(Motion(), {section}, {0, 1}, false).window.sizes().y(),
                 slack = 4 * source.gap();

    std::vector<Corner> corners = stretchable(section, width, depth, slack);
    for (std::size_t i = 0; i < section.size(); ++i) {
        const Stroke& stroke = section[i];
        const Vec2 out = -stroke.left_at(stroke.to);
        for (const auto& [name, normal, offset] : {std::tuple("top", Vec2(0, 1), 0.0),
                                                   {"bottom", {0, -1}, depth},
                                                   {"left", {-1, 0}, width / 2},
                                                   {"right", {1, 0}, width / 2}}) {
            if (stroke.is_arc() || (out - normal).norm() > Tolerance::angle ||
                std::abs(out.dot(stroke.to) - offset) > slack || entry.plane(name) != nullptr)
                continue;
            corners[i].name = name;
            add_plane(source, entry, name, {normal.x(), 0, normal.y()}, offset);
        }
    }
    add_plane(source, entry, "from", -Vec3::UnitY(), length / 2);
    add_plane(source, entry, "to", Vec3::UnitY(), length / 2);
    entry.parameters = {{"width", width}, {"depth", depth}, {"length", length}};
    if (std::ranges::all_of(corners, [](const Corner& corner) { return corner.y == "0"; }))
        entry.parameters.erase(entry.parameters.begin() + 1);
    entry.attach = {"top", "from", "to"};
    entry.reach = {"length", "from", "to"};
    const Profile profile = entry.seed->parameters.profile.value_or(Profile::general);
    entry.class_name = profile == Profile::general || profile == Profile::rectangle
                           ? "shaped_slot"
                           : fmt::format("{}_slot", name_of(profile));
    entry.own_class = "inherits = \"recess\"\ntype = \"slot\"\n";
    for (const auto& parameter : entry.parameters)
        entry.own_class += fmt::format("parameters.{} = {{ above = 0 }}\n", parameter.first);
    // A shape's `names` apply to its profile's faces too, so those that it would catch have others at first.
    for (Corner& corner : corners)
        if (corner.name == "top" || corner.name == "bottom")
            corner.name = corner.name == "top" ? "opening" : "floor";
    entry.own_class +=
        boundary_of(entry) + fmt::format(R"(interface.attach = ["top", "from", "to"]
datums.mid_y = {{ point = [0, 0, 0], normal = [0, -1, 0] }}

[[classes.@.shapes]]
shape = "extrusion"
z_axis = [0, -1, 0]
z = ["-length / 2", "length / 2"]
names = {{ top = "from", bottom = "to", opening = "top", {}mid_y = "mid_z" }}
profile = {}
)",
                                         entry.plane("bottom") != nullptr ? R"(floor = "bottom", )" : "",
                                         written(corners));
    return true;
}

}  // namespace unmill::conversion
