// Equal features at equal steps become instances of the first.

#include <fmt/format.h>

#include "recognition/part/grouping.h"
#include "views/conversion/drafting/placing.h"

namespace unmill::conversion {
namespace {

bool are_alike(const Entry& a, const Entry& b) {
    const auto attachments = [](Keys keys) {
        std::erase_if(keys, [](const auto& key) { return !key.second.starts_with('"'); });
        return keys;
    };
    const auto same = [](const auto& x, const auto& y) {
        return x.first == y.first && written(x.second) == written(y.second);
    };
    return a.class_name == b.class_name && a.own_class == b.own_class && a.layer == b.layer &&
           a.shape == b.shape && attachments(a.relations) == attachments(b.relations) &&
           std::ranges::equal(a.parameters, b.parameters, same) &&
           Tolerance::same_direction(a.frame.z, b.frame.z);
}

/// Empty where the members are not at exactly equal steps.
std::string pattern_of(const Source& source, const Frame& pose, const Pattern& pattern,
                       const std::vector<Entry*>& members, const Entry& base) {
    const auto origin = [&](std::size_t i) { return members[i]->frame.origin; };
    const auto all_at = [&](const auto& expected) {
        for (std::size_t i = 0; i < members.size(); ++i)
            if ((expected(i) - origin(i)).norm() > source.gap()) return false;
        return true;
    };
    const auto row = [&](std::size_t count, const Vec3& step) {
        return fmt::format("{{ count = {}, step = {} }}", count, written(pose.world_direction(step)));
    };
    if (pattern.type != PatternType::circular) {
        const auto length = static_cast<std::size_t>(pattern.counts[0]);
        const Vec3 step = origin(1) - origin(0),
                   next = length < members.size() ? Vec3(origin(length) - origin(0)) : Vec3::Zero();
        if (!all_at(
                [&](std::size_t i) { return Vec3(origin(0) + step * (i % length) + next * (i / length)); }))
            return "";
        return length == members.size()
                   ? row(length, step)
                   : fmt::format("[{}, {}]", row(length, step), row(members.size() / length, next));
    }
    const Vec3 a = origin(1) - origin(0), b = origin(2) - origin(0), normal = a.cross(b);
    const Axis axis{
        origin(0) + (a.squaredNorm() * b - b.squaredNorm() * a).cross(normal) / (2 * normal.squaredNorm()),
        normal.normalized()};
    const double angle = angle_between(axis.radial(origin(0)), axis.radial(origin(1)));
    if (!all_at([&](std::size_t i) {
            return Vec3(axis.origin + Eigen::AngleAxisd(angle * static_cast<double>(i), axis.direction) *
                                          axis.radial(origin(0)));
        }))
        return "";
    const bool is_whole =
        std::abs(angle * static_cast<double>(members.size()) - full_turn) < Tolerance::angle;
    const bool is_base_s = (base.is_round || base.volume.is_whole_turn()) && is_whole &&
                           Tolerance::parallel(base.frame.z, axis.direction) &&
                           axis.distance_to(base.frame.origin) <= source.gap();
    const std::string about =
        is_base_s ? in_quotes(base.id + ".axis")
                  : fmt::format("{{ point = {}, direction = {} }}", written(pose.world(axis.origin)),
                                written(pose.world_direction(axis.direction)));
    return fmt::format("{{ count = {}, about = {}{} }}", members.size(), about,
                       is_whole ? "" : ", angle = " + written(to_degrees(angle)));
}

}  // namespace

void repeat(const Source& source, const Frame& pose, const Recognition& recognition,
            std::vector<Entry>& entries) {
    std::set<std::string> hosts, copies;
    for (const Entry& entry : entries) hosts.insert(entry.parents.begin(), entry.parents.end());
    for (const Pattern& pattern : recognition.patterns) {
        std::vector<Entry*> members;
        for (const std::size_t member : pattern.members)
            for (Entry& entry : entries)
                if (entry.seed != nullptr && entry.seed->id == recognition.features[member].id)
                    members.push_back(&entry);
        const auto is_copy = [&](const Entry* member) {
            return !hosts.contains(member->id) && are_alike(*member, *members[0]);
        };
        if (members.size() != pattern.members.size() || !std::ranges::all_of(members, is_copy)) continue;
        const std::string text = pattern_of(source, pose, pattern, members, entries.front());
        if (text.empty()) continue;
        members[0]->pose.emplace_back("pattern", text);
        for (std::size_t i = 1; i < members.size(); ++i) {
            copies.insert(members[i]->id);
            ++members[0]->count;
            append(members[0]->marks, std::move(members[i]->marks));
            members[0]->prevails_over.merge(members[i]->prevails_over);
            for (Entry& entry : entries)
                if (entry.prevails_over.erase(members[i]->id) > 0) entry.prevails_over.insert(members[0]->id);
        }
    }
    std::erase_if(entries, [&](const Entry& entry) { return copies.contains(entry.id); });
}

}  // namespace unmill::conversion
