// The classes that are round about their z.

#include <fmt/format.h>

#include "views/conversion/drafting/classes.h"

namespace unmill::conversion {
namespace {

class RoundReader {
public:
    /// The section has its top at 0.
    RoundReader(const Source& source, Entry& entry, Circuit section)
        : source_(source),
          entry_(entry),
          section_(std::move(section)),
          window_(Volume(Motion(), {section_}, {0, 1}, false).window),
          slack_(4 * source.gap()),
          is_rectangle_(section_.size() == 4 && std::ranges::all_of(section_, [&](const Stroke& stroke) {
                            return is_upright(stroke) || is_level(stroke);
                        })) {}

    bool read() {
        const bool is_ring = window_.min().x() > slack_;
        if (entry_.is_additive()) return is_rectangle_ && !is_ring && read_boss();
        return is_ring ? is_rectangle_ && read_groove() : read_hole();
    }

private:
    bool is_upright(const Stroke& stroke) const {
        return !stroke.is_arc() && std::abs(stroke.from.x() - stroke.to.x()) <= slack_;
    }
    bool is_level(const Stroke& stroke) const {
        return !stroke.is_arc() && std::abs(stroke.from.y() - stroke.to.y()) <= slack_;
    }
    bool is_taper(const Stroke& stroke) const {
        return !stroke.is_arc() && !is_upright(stroke) && !is_level(stroke);
    }

    double included_angle(const Stroke& stroke) const {
        const Vec2 run = (stroke.to - stroke.from).cwiseAbs();
        const double angle = to_degrees(2 * std::atan2(run.x(), run.y()));
        return round_number_near(angle, to_degrees(source_.gap() / stroke.length()) / 2).value_or(angle);
    }

    void add_ends(double depth) {
        add_plane(source_, entry_, "top", Vec3::UnitZ(), 0);
        add_plane(source_, entry_, "bottom", -Vec3::UnitZ(), depth);
    }

    bool has_wall_at(double radius) const {
        return std::ranges::any_of(entry_.marks, [&](const Mark& mark) {
            return std::abs(entry_.frame.axis().distance_to(mark.normal.origin) - radius) <=
                   source_.clearance();
        });
    }

    bool read_boss() {
        const double height = window_.sizes().y();
        add_ends(height);
        entry_.frame.origin -= height * entry_.frame.z;
        const bool is_boss = !entry_.planes[1].is_made && entry_.planes[0].is_made && entry_.layer > 0;
        entry_.class_name = is_boss ? "boss" : "cylinder";
        entry_.parameters = {{"diameter", 2 * window_.max().x()}, {is_boss ? "height" : "length", height}};
        entry_.attach = {"bottom"};
        return true;
    }

    bool read_groove() {
        const double inner = window_.min().x(), outer = window_.max().x(), height = window_.sizes().y();
        add_ends(height);
        entry_.attach = {"top", "bottom"};
        const bool has_inner = has_wall_at(inner), has_outer = has_wall_at(outer),
                   has_top = entry_.planes[0].is_made;
        if (has_inner && has_outer) {
            entry_.class_name = "groove";
            entry_.parameters = {{"diameter", 2 * outer}, {"width", outer - inner}, {"depth", height}};
            entry_.reach = {"depth", "top", "bottom"};
        } else if (has_inner && !has_top) {
            entry_.class_name = "turned_diameter";
            entry_.parameters = {{"diameter", 2 * inner}, {"length", height}, {"outer_diameter", 2 * outer}};
        } else if (has_inner != has_outer) {
            entry_.class_name = has_inner ? "shaft_groove" : "bore_groove";
            entry_.parameters = {
                {"diameter", 2 * (has_inner ? inner : outer)}, {"width", height}, {"depth", outer - inner}};
            entry_.mouth = has_inner ? outer : inner;
            entry_.attach.clear();
        } else {
            entry_.planes.clear();
        }
        return !entry_.planes.empty();
    }

    /// The strokes from the rim down to the axis, if the top is one level stroke from the axis to the rim.
    std::vector<Stroke> walls() const {
        Circuit strokes = section_;
        const auto axis = std::ranges::find_if(
            strokes, [&](const Stroke& stroke) { return is_upright(stroke) && stroke.to.x() <= slack_; });
        if (axis == strokes.end() || std::abs(axis->from.y()) > slack_) return {};
        std::rotate(strokes.begin(), axis, strokes.end());
        if (strokes.size() < 3 || !is_level(strokes.back())) return {};
        std::vector<Stroke> walls;
        for (std::size_t i = strokes.size() - 2; i > 0; --i)
            walls.push_back({strokes[i].to, strokes[i].from, -strokes[i].turn, strokes[i].centre});
        return walls;
    }

    bool read_hole() {
        const std::vector<Stroke> strokes = walls();
        const bool is_hole = entry_.seed != nullptr && entry_.seed->type == FeatureType::hole;
        if (strokes.empty() ||
            (!is_hole && !(is_rectangle_ && has_wall_at(window_.max().x()) &&
                           (entry_.seed == nullptr || entry_.seed->type != FeatureType::groove))))
            return false;
        const Stroke& end = strokes.back();
        const double depth = -end.from.y();
        if (strokes.size() == 1 || depth <= slack_) return false;
        add_ends(depth);
        const bool is_through = is_level(end) && !entry_.planes[1].is_made;
        entry_.attach =
            is_through ? std::vector<std::string>{"top", "bottom"} : std::vector<std::string>{"top"};
        entry_.reach = {"depth", "top", "bottom"};
        if (!read_standard_hole(strokes, is_through)) define_hole(strokes, is_through);
        return true;
    }

    bool read_standard_hole(const std::vector<Stroke>& strokes, bool is_through) {
        const Stroke &end = strokes.back(), &bore = strokes[strokes.size() - 2], &mouth = strokes.front();
        const bool narrows = mouth.from.x() > bore.from.x();
        const bool is_sunk = strokes.size() == 3 && narrows && is_taper(mouth);
        const bool is_stepped = strokes.size() == 4 && narrows && is_upright(mouth) && is_level(strokes[1]);
        if (!is_upright(bore) || end.is_arc() || end.to.y() > end.from.y() + slack_ ||
            (strokes.size() > 2 && !is_sunk && !is_stepped))
            return false;
        entry_.parameters = {{"diameter", 2 * bore.to.x()}, {"depth", -bore.to.y()}};
        if (!is_level(end)) entry_.parameters.emplace_back("tip_angle", included_angle(end));
        entry_.class_name = is_through ? "through_hole" : "blind_hole";
        if (!is_sunk && !is_stepped) return true;
        const std::string kind = is_sunk ? "countersink" : "counterbore";
        entry_.class_name = is_through ? kind : "blind_" + kind;
        entry_.parameters.emplace_back(kind + "_diameter", 2 * mouth.from.x());
        entry_.parameters.emplace_back(kind + (is_sunk ? "_angle" : "_depth"),
                                       is_sunk ? included_angle(mouth) : -mouth.to.y());
        if (is_stepped) add_plane(source_, entry_, "shoulder", -Vec3::UnitZ(), -mouth.to.y());
        return true;
    }

    /// Which corners are joined to a cylinder by nothing but chamfers and rounds, and so move with it.
    std::vector<bool> joined_to(const std::vector<Stroke>& strokes, const Stroke& cylinder) const {
        std::vector<bool> joined(strokes.size() + 1);
        for (std::size_t i = 0; i < strokes.size(); ++i)
            if (is_upright(strokes[i]) && std::abs(strokes[i].to.x() - cylinder.to.x()) <= slack_)
                joined[i] = joined[i + 1] = true;
        const auto spread = [&](std::size_t from, std::size_t to, std::size_t stroke) {
            const auto ends_cylinder = [&](std::size_t i) {
                return i < strokes.size() && is_upright(strokes[i]);
            };
            if (joined[from] && !is_level(strokes[stroke]) && !ends_cylinder(to) && !ends_cylinder(to - 1))
                joined[to] = true;
        };
        for (std::size_t i = 0; i + 1 < strokes.size(); ++i) spread(i, i + 1, i);
        for (std::size_t i = strokes.size(); i-- > 0;) spread(i + 1, i, i);
        return joined;
    }

    /// A class whose diameter is that of the narrowest cylinder, and whose depth moves all from the foot of
    /// the deepest one down.
    void define_hole(const std::vector<Stroke>& strokes, bool is_through) {
        const Stroke& end = strokes.back();
        std::vector<Stroke> cylinders = strokes;
        std::erase_if(cylinders, [&](const Stroke& stroke) { return !is_upright(stroke); });
        const double depth = -end.from.y(), foot = cylinders.empty() ? -depth : cylinders.back().to.y();
        std::vector<Corner> corners = corners_of(strokes);
        corners.insert(corners.begin(), {written(strokes[0].from.x()), "0", 0, "top"});
        const auto widen = [&](const std::string& name, const Stroke& cylinder) {
            const std::vector<bool> joined = joined_to(strokes, cylinder);
            for (std::size_t i = 0; i < strokes.size(); ++i)
                if (joined[i]) corners[i].x = plus(name + " / 2", strokes[i].from.x() - cylinder.to.x());
            entry_.parameters.emplace_back(name, 2 * cylinder.to.x());
        };
        if (!cylinders.empty()) {
            const Stroke bore =
                std::ranges::min(cylinders, {}, [](const Stroke& stroke) { return stroke.to.x(); });
            widen("diameter", bore);
            if (cylinders[0].to.x() > bore.to.x() + slack_) widen("counterbore_diameter", cylinders[0]);
        }
        for (std::size_t i = 0; i < strokes.size(); ++i)
            if (strokes[i].to.y() <= foot + slack_)
                corners[i + 1].y = plus("-depth", strokes[i].to.y() + depth);
        if (is_taper(end) && corners[strokes.size() - 1].x == plus("diameter / 2", 0) &&
            end.to.y() < end.from.y())
            corners.back().y =
                in_quotes(fmt::format("-depth - diameter / 2 / tan({})", written(included_angle(end) / 2)));
        corners.back().name = "bottom";
        corners.push_back({"0", "0"});
        entry_.parameters.emplace_back("depth", depth);
        if (!is_level(end)) entry_.planes.pop_back();
        entry_.class_name = cylinders.size() > 1 ? "stepped_hole" : "shaped_hole";
        std::string& text = entry_.own_class = "inherits = \"recess\"\ntype = \"hole\"\n";
        for (const auto& parameter : entry_.parameters)
            text += fmt::format("parameters.{} = {{ above = 0 }}\n", parameter.first);
        text += fmt::format(R"(boundary = {{ top = "completely off", bottom = "completely {}" }}
interface.attach = ["top"{}]

[[classes.@.shapes]]
shape = "revolution"
profile = {}
)",
                            is_through ? "off" : "on", is_through ? R"(, "bottom")" : "", written(corners));
    }

    const Source& source_;
    Entry& entry_;
    Circuit section_;
    Window window_;
    double slack_;
    bool is_rectangle_;
};

/// The same volume as a whole revolution, if it is one.
std::optional<Volume> as_revolution(const Volume& volume, double slack) {
    if (volume.motion.is_revolved)
        return volume.is_whole_turn() && volume.circuits.size() == 1 ? std::optional(volume) : std::nullopt;
    const Stroke &outer = volume.circuits.front().front(), &inner = volume.circuits.back().front();
    if (volume.circuits.size() > 2 || volume.stroke_count() > volume.circuits.size() ||
        (outer.centre - inner.centre).norm() > slack)
        return std::nullopt;
    Motion motion{volume.motion.frame, true};
    motion.frame.origin = volume.motion.point_at(outer.centre, 0);
    const Contour section = Contour::rectangle({&inner == &outer ? 0 : inner.radius(), volume.span.low},
                                               {outer.radius(), volume.span.high});
    return Volume(motion, {section.strokes()}, whole_turn, volume.is_additive);
}

}  // namespace

bool read_as_round(const Source& source, Entry& entry) {
    const std::optional<Volume> volume = as_revolution(entry.volume, 4 * source.gap());
    if (!volume) return false;
    const Frame& own = volume->motion.frame;
    const bool is_hole = entry.seed != nullptr && entry.seed->type == FeatureType::hole &&
                         Tolerance::parallel(entry.seed->frame.z, own.z);
    const bool is_up = (is_hole ? entry.seed->frame.z : way_up(source, entry)).dot(own.z) > 0;
    entry.frame = Frame::from(own.axis().at(is_up ? volume->window.max().y() : volume->window.min().y()),
                              is_up ? own.z : Vec3(-own.z), own.x);
    return entry.is_round = RoundReader(source, entry, section_in(*volume, entry.frame)[0]).read();
}

}  // namespace unmill::conversion
