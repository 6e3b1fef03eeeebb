#include "views/conversion/drafting/placing.h"

#include <fmt/format.h>

namespace unmill::conversion {
namespace {

void store_axes(const Frame& pose, Entry& entry) {
    const Vec3 z = pose.world_direction(entry.frame.z), x = pose.world_direction(entry.frame.x);
    entry.pose.emplace_back("z_axis", written(z));
    if (!entry.is_round) entry.pose.emplace_back("x_axis", written(x));
}

class Placer {
public:
    Placer(const Source& source, const Frame& pose, std::vector<Entry>& entries, Entry& entry)
        : source_(source), pose_(pose), entries_(entries), entry_(entry), base_(entries.front()) {}

    void run() {
        for (const std::string& name : entry_.attach) attach(*entry_.plane(name));
        if (attached_.contains(entry_.reach[1]) && attached_.contains(entry_.reach[2]))
            entry_.derived = entry_.reach[0];
        const Keys attachments = entry_.relations;
        const std::set<std::string> hosts = entry_.parents;
        const bool is_coaxial = entry_.is_round && share_axis();
        if (place_height() && (is_coaxial || place_across())) {
            if (!is_as_asked_) store_axes(pose_, entry_);
            return;
        }
        entry_.relations = attachments;
        entry_.parents = hosts;
        store_pose(pose_, entry_);
    }

private:
    bool descends_from(const Entry& entry, const std::string& id) const {
        return entry.id == id || std::ranges::any_of(entry.parents, [&](const std::string& parent) {
                   return descends_from(*std::ranges::find(entries_, parent, &Entry::id), id);
               });
    }

    /// A feature prevails over what it depends on, so that must not be in a higher layer.
    bool may_stand_on(const Entry& host) const {
        const Vec3 room = Vec3::Constant(source_.clearance());
        return host.layer <= entry_.layer && (host.seed == nullptr || !host.seed->is_blend()) &&
               host.volume.box.intersects(
                   Box(entry_.volume.box.min() - room, entry_.volume.box.max() + room)) &&
               !descends_from(host, entry_.id);
    }

    void attach(const Entry::Plane& own) {
        if (own.is_made) return;
        std::vector<Axis> samples;
        std::ptrdiff_t most = 0;
        std::string target, host_id;
        for (const Entry& host : entries_)
            for (const Entry::Plane& plane : host.planes) {
                const double sense = host.is_additive() == entry_.is_additive() ? -1 : 1;
                if (!plane.is_made ||
                    !Tolerance::same_direction(sense * plane.normal.direction, own.normal.direction) ||
                    std::abs(plane.normal.height_of(own.normal.origin)) > 2 * source_.gap() ||
                    !may_stand_on(host))
                    continue;
                if (samples.empty()) samples = skin_of(entry_.volume, 4 * source_.clearance());
                const std::ptrdiff_t shared = std::ranges::count_if(samples, [&](const Axis& sample) {
                    return std::abs(own.normal.height_of(sample.origin)) <= 2 * source_.gap() &&
                           host.volume.contains(sample.origin - source_.clearance() * plane.normal.direction);
                });
                if (shared <= most) continue;
                most = shared;
                target = host.id + "." + plane.name;
                host_id = host.id;
            }
        if (most == 0) return;
        entry_.relations.emplace_back(own.name, in_quotes(target));
        entry_.parents.insert(host_id);
        attached_.insert(own.name);
        fixed_.push_back(own.normal.direction);
    }

    bool is_fixed(const Vec3& way) const {
        return std::ranges::any_of(fixed_,
                                   [&](const Vec3& known) { return Tolerance::parallel(known, way); });
    }

    bool share_axis() {
        for (const Entry& host : entries_) {
            const bool has_axis = host.is_round || host.volume.is_whole_turn();
            if (!has_axis || (&host != &base_ && !entry_.parents.contains(host.id)) ||
                !Tolerance::parallel(host.frame.z, entry_.frame.z) ||
                host.frame.axis().distance_to(entry_.frame.origin) > 2 * source_.gap() ||
                (attached_.empty() && host.frame.z.dot(entry_.frame.z) < 0))
                continue;
            const bool is_in_side =
                entry_.mouth && host.class_name == "cylinder" &&
                std::abs(host.parameters[0].second - 2 * *entry_.mouth) <= 2 * source_.gap();
            entry_.relations.emplace_back(is_in_side ? "mouth" : "axis",
                                          is_in_side ? in_quotes(host.id + ".side")
                                                     : fmt::format("{{ coaxial = \"{}.axis\" }}", host.id));
            entry_.parents.insert(host.id);

            return true;
        }
        return false;
    }

    /// A relation to the plane of the base that suits one of the entry's best: the base's middle if it is
    /// there, then one that faces the same way, then the nearest.
    std::optional<std::string> relation_for(const Axis& own, bool has_side) {
        std::vector<Entry::Plane> planes = base_.planes;
        const Vec3 middle = base_.class_name == "block" ? base_.volume.box.center() : base_.frame.origin;
        planes.push_back({"mid_x", {middle, -base_.frame.x}});
        planes.push_back({"mid_y", {middle, -base_.frame.y}});
        std::erase_if(planes, [&](const Entry::Plane& plane) {
            return !Tolerance::parallel(plane.normal.direction, own.direction);
        });
        if (planes.empty()) return std::nullopt;
        const auto distance_of = [&](const Entry::Plane& plane) {
            return -plane.normal.height_of(own.origin);
        };
        const auto agrees = [&](const Entry::Plane& plane) {
            return !has_side || plane.normal.direction.dot(own.direction) > 0;
        };
        const Entry::Plane best = std::ranges::min(planes, {}, [&](const Entry::Plane& plane) {
            const double distance = distance_of(plane);
            const bool is_on = std::abs(distance) <= source_.gap();
            return std::tuple(!agrees(plane), !is_on, plane.name.starts_with("mid_"),
                              !round_number_near(distance, source_.gap()), distance < 0, std::abs(distance));
        });
        is_as_asked_ = is_as_asked_ && agrees(best);
        entry_.parents.insert(base_.id);
        if (std::abs(distance_of(best)) <= source_.gap())
            return fmt::format("{{ coplanar = \"{}.{}\" }}", base_.id, best.name);
        return fmt::format("{{ parallel = \"{}.{}\", distance = {} }}", base_.id, best.name,
                           written(distance_of(best)));
    }

    bool place(const std::string& name, const Axis& own) {
        const std::optional<std::string> relation = relation_for(own, true);
        if (relation) entry_.relations.emplace_back(name, *relation);
        return relation.has_value();
    }

    bool place_height() {
        const std::string name = entry_.is_additive() ? "bottom" : "top";
        if (attached_.contains(name)) return true;
        if (is_fixed(entry_.frame.z)) {
            is_as_asked_ = false;
            return true;
        }
        // The first relation turns a feature to face its target, whatever is stored.
        const bool is_placed = entry_.plane(name) != nullptr && place(name, entry_.plane(name)->normal);
        return is_placed && (std::exchange(is_as_asked_, false) || !attached_.empty());
    }

    bool place_across() {
        if (entry_.is_round) return place_axis();
        const bool is_boxed =
            entry_.class_name == "block" || entry_.class_name == "blind_slot" || entry_.class_name == "step";
        const Vec3 middle = is_boxed ? entry_.volume.motion.point_at(entry_.volume.window.center(),
                                                                     entry_.volume.span.middle())
                                     : entry_.frame.origin;
        return (is_fixed(entry_.frame.x) || place("mid_x", {middle, -entry_.frame.x})) &&
               (is_fixed(entry_.frame.y) || place("mid_y", {middle, -entry_.frame.y}));
    }

    bool place_axis() {
        std::vector<std::string> relations;
        for (const Vec3& way : {base_.frame.x, base_.frame.y, base_.frame.z})
            if (Tolerance::perpendicular(way, entry_.frame.z))
                if (const std::optional<std::string> relation =
                        relation_for({entry_.frame.origin, way}, false))
                    relations.push_back(*relation);
        entry_.relations.emplace_back("axis", fmt::format("[{}]", fmt::join(relations, ", ")));
        return relations.size() == 2;
    }

    const Source& source_;
    const Frame& pose_;
    std::vector<Entry>& entries_;
    Entry& entry_;
    const Entry& base_;
    std::set<std::string> attached_;
    std::vector<Vec3> fixed_;
    bool is_as_asked_ = true;  ///< The relations alone give it its way round.
};

}  // namespace

void store_pose(const Frame& pose, Entry& entry) {
    entry.pose = {{"origin", written(pose.world(entry.frame.origin))}};
    const Frame placed = transformed(entry.frame, pose.placement());
    if ((placed.z - Vec3::UnitZ()).norm() + (entry.is_round ? 0 : (placed.x - Vec3::UnitX()).norm()) >
            Tolerance::roundoff ||
        !entry.relations.empty())
        store_axes(pose, entry);
}

void relate(const Source& source, const Frame& pose, std::vector<Entry>& entries) {
    // The others are placed from its middle planes, so even a round base needs its x.
    Entry& base = entries.front();
    const bool is_round = std::exchange(base.is_round, false);
    store_pose(pose, base);
    base.is_round = is_round;
    for (std::size_t i = 1; i < entries.size(); ++i) Placer(source, pose, entries, entries[i]).run();
}

}  // namespace unmill::conversion
