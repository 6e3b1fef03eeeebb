#include "views/conversion/drafting/blends.h"

#include <fmt/format.h>

#include "recognition/part/grouping.h"

namespace unmill::conversion {
namespace {

std::string owner_of(const std::string& face) { return face.substr(0, face.find('.')); }

/// A face of a blend, between two others.
struct Strip {
    const Entry* entry;
    FaceId face;
    std::array<std::string, 2> flanks;
    std::array<double, 2> sizes;  ///< The radius twice, or the leg on each flank.
};

/// Of the feature faces that one face of the part lies on, one that passes between two points.
std::string name_between(const std::vector<Entry>& entries, const std::vector<std::string>& names,
                         const Vec3& a, const Vec3& b) {
    for (const Entry& entry : entries)
        for (const std::string& name : names)
            if (owner_of(name) == entry.id && entry.volume.contains(a) != entry.volume.contains(b))
                return name;
    return names.front();
}

/// The corner between an edge's faces has three strokes, of which two lie on those faces.
std::optional<Strip> strip_of(const Source& source, const std::vector<Entry>& entries, const Entry& entry,
                              const FaceNames& names) {
    const Part& part = source.part();
    const Volume& volume = entry.volume;
    const auto own = std::ranges::find_if(
        entry.marks, [&](const Mark& mark) { return has(entry.seed->faces, mark.face); });
    if (own == entry.marks.end() || volume.stroke_count() != 3 || part.as<Sphere>(own->face) != nullptr)
        return std::nullopt;
    const auto lies_on = [&](const Stroke& stroke, FaceId face) {
        const std::optional<Trace> wall = source.wall_of(face, volume.motion);
        return wall && std::ranges::all_of(std::array{0.0, 0.5, 1.0}, [&](double fraction) {
                   const Vec2 point = stroke.at(fraction);
                   return (wall->carrier.at(wall->carrier.parameter_of(point)) - point).norm() <=
                          source.clearance();
               });
    };
    Strip strip{&entry, own->face, {}, {}};
    std::size_t found = 0;
    double radius = 0;
    for (const Stroke& stroke : volume.circuits[0]) {
        if (lies_on(stroke, own->face)) {
            radius = stroke.is_arc() ? stroke.radius() : 0;
            continue;
        }
        const auto flank = std::ranges::find_if(part.links(own->face), [&](const Link& link) {
            return !names[link.face].empty() && lies_on(stroke, link.face);
        });
        if (flank == part.links(own->face).end() || found == 2) return std::nullopt;
        const Vec2 place = stroke.at(0.5), off = source.clearance() * stroke.left_at(place);
        strip.flanks[found] = name_between(entries, names[flank->face],
                                           volume.motion.point_at(place - off, volume.span.middle()),
                                           volume.motion.point_at(place + off, volume.span.middle()));
        strip.sizes[found++] = (stroke.to - stroke.from).norm();
    }
    if (radius > 0) strip.sizes = {radius, radius};
    if ((radius > 0) != (entry.seed->type == FeatureType::fillet)) return std::nullopt;
    if (strip.sizes[0] < strip.sizes[1] - source.gap()) {
        std::swap(strip.sizes[0], strip.sizes[1]);
        std::swap(strip.flanks[0], strip.flanks[1]);
    }
    return strip;
}

/// A blend goes on along the edges that follow smoothly between the same features, so those need no naming.
std::vector<std::array<std::string, 2>> edges_of(const Part& part, const std::vector<Strip>& strips) {
    Faces faces;
    for (const Strip& strip : strips) faces.push_back(strip.face);
    const auto flanks_of = [&](FaceId face) { return std::ranges::find(strips, face, &Strip::face)->flanks; };
    const auto goes_on = [&](FaceId face, const Link& link) {
        const auto owners = [&](FaceId each) {
            return std::set{owner_of(flanks_of(each)[0]), owner_of(flanks_of(each)[1])};
        };
        return link.convexity == EdgeConvexity::smooth && owners(face) == owners(link.face);
    };
    std::vector<std::array<std::string, 2>> edges;
    for (const Faces& chain : connected_groups(part, faces, goes_on))
        if (std::ranges::count(edges, flanks_of(chain.front())) == 0)
            edges.push_back(flanks_of(chain.front()));
    return edges;
}

/// An even chamfer's edges all name their shared face first, so that another angle turns them all alike.
std::vector<Strip> aligned(std::vector<Strip> strips, double gap) {
    std::map<std::string, int> counts;
    for (const Strip& strip : strips)
        for (const std::string& flank : strip.flanks) ++counts[flank];
    for (Strip& strip : strips)
        if (strip.sizes[0] - strip.sizes[1] <= gap && counts[strip.flanks[1]] > counts[strip.flanks[0]])
            std::swap(strip.flanks[0], strip.flanks[1]);
    return strips;
}

EdgeBlend blend_of(const Source& source, const std::vector<Strip>& strips) {
    const Strip& first = strips.front();
    EdgeBlend blend{first.entry->id, first.entry->type, {}, edges_of(source.part(), strips), {}};
    blend.parameters = {{blend.class_name == "fillet" ? "radius" : "size", source.rounded(first.sizes[0])}};
    if (first.sizes[0] - first.sizes[1] > 2 * source.gap())
        blend.parameters.emplace_back("angle", to_degrees(std::atan2(first.sizes[1], first.sizes[0])));
    for (const Strip& strip : strips) blend.replaces.insert(strip.entry->id);
    return blend;
}

}  // namespace

std::vector<EdgeBlend> blends_of(const Source& source, const std::vector<Entry>& entries,
                                 const FaceNames& names) {
    std::vector<std::vector<Strip>> groups;
    for (const Entry& entry : entries) {
        if (entry.seed == nullptr || !entry.seed->is_blend()) continue;
        const std::optional<Strip> strip = strip_of(source, entries, entry, names);
        if (!strip) continue;
        const auto group = std::ranges::find_if(groups, [&](const std::vector<Strip>& strips) {
            const Strip& known = strips.front();
            return known.entry->seed == entry.seed && known.entry->is_additive() == entry.is_additive() &&
                   std::abs(known.sizes[0] - strip->sizes[0]) + std::abs(known.sizes[1] - strip->sizes[1]) <=
                       8 * source.gap();
        });
        (group != groups.end() ? *group : groups.emplace_back()).push_back(*strip);
    }
    std::vector<EdgeBlend> blends;
    blends.reserve(groups.size());
    for (const std::vector<Strip>& strips : groups)
        blends.push_back(blend_of(source, aligned(strips, source.gap())));
    return blends;
}

std::vector<Entry> with_blends(std::vector<Entry> entries, const std::vector<EdgeBlend>& blends) {
    std::map<std::string, std::string> successors;
    for (const EdgeBlend& blend : blends)
        for (const std::string& id : blend.replaces) successors[id] = blend.id;
    const auto named = [&](const std::string& id) -> Entry& {
        return *std::ranges::find(entries, id, &Entry::id);
    };
    for (const auto& [id, successor] : successors) {
        if (id == successor) continue;
        named(successor).prevails_over.merge(named(id).prevails_over);
        append(named(successor).marks, std::move(named(id).marks));
        std::erase_if(entries, [&id = id](const Entry& entry) { return entry.id == id; });
    }
    for (Entry& entry : entries)
        for (const auto& [id, successor] : successors)
            if (entry.prevails_over.erase(id) > 0) entry.prevails_over.insert(successor);
    const auto now = [&](const std::string& face) {
        return in_quotes(successors.contains(owner_of(face)) ? successors[owner_of(face)] + ".face" : face);
    };
    for (const EdgeBlend& blend : blends) {
        std::vector<std::string> pairs;
        for (const auto& [first, second] : blend.edges)
            if (std::string pair = fmt::format("[{}, {}]", now(first), now(second));
                std::ranges::count(pairs, pair) == 0)
                pairs.push_back(std::move(pair));
        Entry& entry = named(blend.id);
        entry.class_name = blend.class_name;
        entry.parameters = blend.parameters;
        entry.relations = {{"edges", pairs.size() == 1
                                         ? pairs[0]
                                         : fmt::format("[\n    {},\n]", fmt::join(pairs, ",\n    "))}};
        entry.pose = entry.shape = {};
        entry.derived = entry.own_class = "";
        entry.mouth.reset();
        for (const auto& pair : blend.edges) entry.parents.insert({owner_of(pair[0]), owner_of(pair[1])});
    }
    return entries;
}

}  // namespace unmill::conversion
