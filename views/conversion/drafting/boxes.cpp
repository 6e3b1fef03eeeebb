// The classes whose shape is a box.

#include <fmt/format.h>

#include "views/conversion/drafting/classes.h"

namespace unmill::conversion {
namespace {

/// A volume's box, along its longest side.
struct Brick {
    Frame frame;  ///< At its middle, with z along the motion.
    Vec3 size;
    double radius = 0;
    int round_corners = 0;
    Vec3 round_side = Vec3::Zero();  ///< The sum of the ways to those corners.

    double extent(const Vec3& way) const { return size.dot(frame.local_direction(way).cwiseAbs()); }
    std::array<Vec3, 6> ways() const { return {frame.z, frame.x, frame.y, -frame.z, -frame.x, -frame.y}; }
    Axis side(const Vec3& way) const { return {frame.origin + extent(way) / 2 * way, way}; }
};

std::optional<Brick> brick_of(const Volume& volume, double slack) {
    if (volume.motion.is_revolved) return std::nullopt;
    const Stroke longest = std::ranges::max(
        volume.circuits[0], {}, [](const Stroke& stroke) { return stroke.is_arc() ? 0 : stroke.length(); });
    if (longest.is_arc()) return std::nullopt;
    const Frame& own = volume.motion.frame;
    Vec3 x = volume.motion.point_at(longest.to, 0) - volume.motion.point_at(longest.from, 0);
    if (Tolerance::parallel(x.normalized(), own.x) || Tolerance::parallel(x.normalized(), own.y)) x = own.x;
    Brick brick{Frame::from(own.axis().at(volume.span.middle()), own.z, x), {}};
    const Circuit section = section_in(volume, brick.frame)[0];
    const Window window = Volume(Motion(), {section}, volume.span, false).window;
    for (const Stroke& stroke : section) {
        const Vec2 middle = stroke.is_arc() ? stroke.centre : stroke.at(0.5);
        const Vec2 room = window.sizes() / 2 - (middle - window.center()).cwiseAbs();
        if (!stroke.is_arc() && room.minCoeff() > slack) return std::nullopt;
        if (!stroke.is_arc()) continue;
        const int quarters = static_cast<int>(std::lround(stroke.turn / (pi / 2)));
        if (quarters < 1 || std::abs(stroke.turn - quarters * pi / 2) * stroke.radius() > slack ||
            (room.array() - stroke.radius()).abs().maxCoeff() > slack ||
            (brick.round_corners > 0 && std::abs(brick.radius - stroke.radius()) > slack))
            return std::nullopt;
        brick.radius = stroke.radius();
        brick.round_corners += quarters;
        const Vec2 out = (stroke.at(0.5) - stroke.centre).normalized();
        brick.round_side += brick.frame.world_direction({out.x(), out.y(), 0});
    }
    brick.size = {window.sizes().x(), window.sizes().y(), volume.span.length()};
    brick.frame.origin = brick.frame.world({window.center().x(), window.center().y(), 0});
    return brick;
}

class BoxReader {
public:
    BoxReader(const Source& source, Entry& entry, Brick brick)
        : source_(source), entry_(entry), brick_(std::move(brick)) {}

    bool read_protrusion() {
        if (brick_.round_corners > 0 || entry_.volume.circuits.size() > 1) return false;
        const bool is_rib = entry_.seed != nullptr && entry_.seed->type == FeatureType::rib;
        const Vec3 up = entry_.layer == 0 ? most_along(Vec3::UnitZ()) : Vec3(-open_way(-1));
        const std::array<Vec3, 2> level = ways_across(up);
        const bool is_first_longer = brick_.extent(level[0]) > brick_.extent(level[1]);
        start(up, level[is_rib && is_first_longer ? 1 : 0], -up);
        if (is_rib) {
            finish("rib", {"width", "length", "height"}, {"left", "right", "from", "to"});
            entry_.attach = {"bottom"};
            return true;
        }
        finish("block", {"length", "width", "height"}, {"left", "right", "front", "back"});
        entry_.frame.origin = entry_.frame.world({-size_.x() / 2, -size_.y() / 2, 0});
        entry_.attach = {"bottom"};
        return true;
    }

    bool read_cut() {
        const bool is_rounded = brick_.round_corners > 0 || entry_.volume.circuits.size() > 1;
        const Vec3 up = is_rounded ? way_up(source_, entry_) : open_way(1);
        const std::array<Vec3, 2> level = ways_across(up);
        std::vector<Vec3> walls, gaps;
        for (const Vec3& way : {level[0], level[1], Vec3(-level[0]), Vec3(-level[1])})
            (has_side(way) ? walls : gaps).push_back(way);
        const bool is_pocket = entry_.seed != nullptr && entry_.seed->type == FeatureType::pocket;
        if (brick_.round_corners == 4 ||
            (brick_.round_corners == 0 && (gaps.empty() || (is_pocket && !has_side(-up)))))
            return read_pocket(up, level[brick_.extent(level[0]) >= brick_.extent(level[1]) ? 0 : 1]);
        if (entry_.volume.circuits.size() > 1 || has_side(up)) return false;
        if (brick_.round_corners == 2 && brick_.round_side.norm() > 0.5) {
            const Vec3 end = most_along(brick_.round_side);
            return has_side(-up) && !has_side(-end) && read_blind_slot(up, end);
        }
        if (is_rounded || walls.empty()) return false;
        if (gaps.size() == 1) return read_blind_slot(up, -gaps[0]);
        if (walls.size() == 2 && walls[0].dot(walls[1]) < -0.5) {
            start(up, walls[0], up);
            finish("through_slot", {"width", "length", "depth"}, {"left", "right", "from", "to"});
            entry_.attach = {"top", "from", "to"};
            return true;
        }
        return read_step(up,
                         std::ranges::min(walls, {}, [&](const Vec3& way) { return brick_.extent(way); }));
    }

private:
    bool has_side(const Vec3& way) const { return is_made(source_, entry_, brick_.side(way)); }

    Vec3 most_along(const Vec3& direction) const {
        return std::ranges::max(brick_.ways(), {}, [&](const Vec3& way) { return way.dot(direction); });
    }

    /// The two other axes, the one that is more like x first.
    std::array<Vec3, 2> ways_across(const Vec3& up) const {
        const Vec3 x = most_along(across(Vec3(1, 0.5, 0.25), up));
        const Vec3 y = up.cross(x);
        return {x, y.sum() < 0 ? Vec3(-y) : y};
    }

    /// The side that is not there: the seed's, or else one across from a side that is, and the nearest such.
    Vec3 open_way(double seed_sense) const {
        return std::ranges::max(brick_.ways(), {}, [&](const Vec3& way) {
            const bool is_seed_s = entry_.seed != nullptr && seed_sense * entry_.seed->frame.z.dot(way) > 0.9;
            return std::tuple(!has_side(way), is_seed_s, has_side(-way), -brick_.extent(way));
        });
    }

    /// The origin is at the middle of the side towards `foot`.
    void start(const Vec3& up, const Vec3& x, const Vec3& foot) {
        entry_.frame = Frame::from(brick_.side(foot).origin, up, x);
        size_ = {brick_.extent(x), brick_.extent(entry_.frame.y), brick_.extent(up)};
    }

    void finish(const std::string& name, const std::array<std::string, 3>& sizes,
                const std::array<std::string, 4>& walls) {
        entry_.class_name = name;
        entry_.parameters = {{sizes[0], size_.x()}, {sizes[1], size_.y()}, {sizes[2], size_.z()}};
        const Frame& frame = entry_.frame;
        for (const auto& [face, way] : {std::pair<std::string, Vec3>("top", frame.z),
                                        {"bottom", -frame.z},
                                        {walls[0], -frame.x},
                                        {walls[1], frame.x},
                                        {walls[2], -frame.y},
                                        {walls[3], frame.y}})
            entry_.planes.push_back({face, brick_.side(way), has_side(way)});
        entry_.reach = {sizes[1], "from", "to"};
    }

    bool read_pocket(const Vec3& up, const Vec3& x) {
        start(up, x, up);
        const bool is_rounded = brick_.radius > 0,
                   is_obround = size_.y() - 2 * brick_.radius < 4 * source_.gap();
        const char* blind = is_rounded ? "rounded_pocket" : "pocket";
        finish(has_side(-up) ? blind : "passage", {"length", "width", "depth"},
               {"left", "right", "front", "back"});
        entry_.attach = {"top", "bottom"};
        entry_.reach = {"depth", "top", "bottom"};
        if (is_rounded && !is_obround) entry_.parameters.emplace_back("corner_radius", brick_.radius);
        if (is_obround) entry_.planes.erase(entry_.planes.begin() + 2, entry_.planes.begin() + 4);
        if (is_obround || entry_.volume.circuits.size() > 1) define_pocket(is_obround);
        return true;
    }

    /// A pocket that has round ends or islands is no box.
    void define_pocket(bool is_obround) {
        const std::string radius = is_obround ? "width / 2" : "corner_radius";
        const auto inset = [&](const std::string& half) {
            return in_quotes(
                brick_.radius > 0 ? fmt::format("{} {} {}", half, half[0] == '-' ? '+' : '-', radius) : half);
        };
        const std::string left = "-length / 2", right = "length / 2", front = "-width / 2",
                          back = "width / 2";
        const double turn = is_obround ? pi : pi / 2;
        std::vector<Corner> corners{
            {inset(left), in_quotes(front), turn},  {inset(right), in_quotes(front), 0, "front"},
            {in_quotes(right), inset(front), turn}, {in_quotes(right), inset(back), 0, "right"},
            {inset(right), in_quotes(back), turn},  {inset(left), in_quotes(back), 0, "back"},
            {in_quotes(left), inset(back), turn},   {in_quotes(left), inset(front), 0, "left"}};
        if (is_obround) corners = {corners[0], corners[1], corners[4], corners[5]};
        if (brick_.radius == 0) std::erase_if(corners, [](const Corner& corner) { return corner.turn != 0; });
        std::string& text = entry_.own_class = "inherits = \"recess\"\ntype = \"pocket\"\n";
        for (const auto& parameter : entry_.parameters)
            text += fmt::format("parameters.{} = {{ above = 0 }}\n", parameter.first);
        if (brick_.radius > 0)
            text += is_obround ? "constraints = [\"width < length\"]\n"
                               : "constraints = [\"corner_radius < min(length, width) / 2\"]\n";
        text += boundary_of(entry_) +
                "interface.attach = [\"top\", \"bottom\"]\n\n[[classes.@.shapes]]\nshape = \"extrusion\"\nz "
                "= [\"-depth\", 0]\nprofile = " +
                written(corners) + "\n";
        std::vector<std::string> islands;
        const std::vector<Circuit> circuits = section_in(entry_.volume, entry_.frame);
        for (std::size_t i = 1; i < circuits.size(); ++i) islands.push_back(written(circuits[i]));
        if (!islands.empty()) text += fmt::format("holes = [{}]\n", fmt::join(islands, ", "));
        entry_.class_name = fmt::format("{}_{}", islands.empty() ? "obround" : "island",
                                        entry_.plane("bottom")->is_made ? "pocket" : "passage");
    }

    bool read_blind_slot(const Vec3& up, const Vec3& end) {
        start(up, end.cross(up), up);
        finish("blind_slot", {"width", "length", "depth"}, {"left", "right", "from", "end"});
        entry_.frame.origin -= size_.y() / 2 * end;
        entry_.attach = {"top", "from"};
        if (brick_.radius == 0) return true;
        if (size_.x() - 2 * brick_.radius < 4 * source_.gap()) {
            entry_.shape.emplace_back("corner_radius", in_quotes("width / 2"));
        } else {
            entry_.parameters.emplace_back("corner_radius", brick_.radius);
        }
        return true;
    }

    bool read_step(const Vec3& up, const Vec3& wall) {
        start(up, wall, up);
        finish("step", {"width", "length", "depth"}, {"side", "wall", "from", "to"});
        entry_.frame.origin -= size_.x() / 2 * wall;
        entry_.attach = {"top", "side", "from", "to"};
        return true;
    }

    const Source& source_;
    Entry& entry_;
    Brick brick_;
    Vec3 size_ = Vec3::Zero();
};

}  // namespace

bool read_as_box(const Source& source, Entry& entry) {
    const std::optional<Brick> brick = brick_of(entry.volume, 4 * source.gap());
    if (!brick) return false;
    BoxReader reader(source, entry, *brick);
    return entry.is_additive() ? reader.read_protrusion() : reader.read_cut();
}

}  // namespace unmill::conversion
