// A hole as a stack of segments, from its entry down.

#include <boost/range/adaptor/reversed.hpp>

#include "recognition/part/clearance.h"
#include "recognition/part/stock.h"
#include "recognition/revolved/revolved.h"

namespace unmill {
namespace {

/// The walls from the top down, one for each surface.
Bands stack_of(const Part& part, const Bands& bands) {
    Bands stack;
    for (const Band& band : boost::adaptors::reverse(bands)) {
        if (band.radial == 0) continue;
        const auto is_beside = [&](const Band& other) {
            return part.surface(other.face).index() == part.surface(band.face).index() &&
                   other.height.overlap(band.height) > band.height.length() / 2 &&
                   other.radii.overlap(band.radii) > -part.margin();
        };
        if (stack.empty() ||
            (part.sheet(stack.back().face) != part.sheet(band.face) && !is_beside(stack.back()))) {
            stack.push_back(band);
            continue;
        }
        Band& whole = stack.back();
        if (band.height.low < whole.height.low) whole.low_radius = band.low_radius;
        if (band.height.high > whole.height.high) whole.high_radius = band.high_radius;
        whole.height.extend(band.height);
        whole.radii.extend(band.radii);
    }
    return stack;
}

/// What closes the lower end, if anything does.
std::optional<Bottom> bottom_of(const Part& part, const Bands& bands) {
    const Band& last = bands.front();
    if (!last.faces_up) return std::nullopt;
    if (last.radial == 0) return Bottom::flat;
    // A point that has broken into another feature is still a point; a taper that runs out is not.
    const auto is_cylinder = [&](const Band& band) { return part.as<Cylinder>(band.face) != nullptr; };
    const bool closed = last.low_radius <= part.margin();
    const auto is_flat_end = [&](const Link& link) {
        return part.is_plane(link.face) &&
               std::holds_alternative<Circle>(part.solid().curve_of(edge_of(link.side)));
    };
    if (!closed &&
        (std::ranges::none_of(bands, is_cylinder) || std::ranges::any_of(part.links(last.face), is_flat_end)))
        return std::nullopt;
    return part.as<Cone>(last.face) != nullptr ? Bottom::conical : Bottom::spherical;
}

/// One end of a hole as its entry.
struct Entry {
    Axis axis;  ///< Out of the material.
    Bands bands;
    std::optional<Bottom> bottom;
    bool clear = false;  ///< A tool as wide as the entry can come in.

    bool has_steps() const {
        return std::ranges::any_of(bands, [](const Band& band) { return band.faces_up; });
    }
};

bool opens_to_outside(const Part& part, const Entry& entry) {
    const Band& top = entry.bands.back();
    const double base = entry.axis.direction.dot(entry.axis.origin);
    const double outside = extent_of(part.stock(), entry.axis.direction).high - base;
    if (outside <= top.height.high + part.margin()) return true;
    return is_bore_clear(part, entry.axis, top.high_radius,
                         {top.height.high - 2 * part.margin(), outside + 4 * part.margin()});
}

std::array<Entry, 2> entries_of(const Part& part, const Axis& axis, const Faces& faces) {
    std::array<Entry, 2> entries{Entry{axis, bands_of(part, faces, axis), {}},
                                 Entry{{axis.origin, -axis.direction}, {}, {}}};
    for (auto band = entries[0].bands.rbegin(); band != entries[0].bands.rend(); ++band) {
        Band& turned = entries[1].bands.emplace_back(*band);
        turned.height = {-band->height.high, -band->height.low};
        std::swap(turned.low_radius, turned.high_radius);
        std::swap(turned.faces_up, turned.faces_down);
    }
    for (Entry& entry : entries) entry.bottom = bottom_of(part, entry.bands);
    for (std::size_t i = 0; i < 2; ++i)
        entries.at(i).clear = !entries.at(1 - i).bottom && opens_to_outside(part, entries.at(i));

    // The entry is the open end; then the one with the wider bore, the wider mouth, the deeper step, a way
    // in.
    const auto merit = [&](const Entry& entry) {
        const auto steps = [&](double length) { return std::round(length / part.margin()); };
        const auto bore = std::find_if(entry.bands.rbegin(), entry.bands.rend(), [&](const Band& band) {
            return part.as<Cylinder>(band.face) != nullptr;
        });
        const bool none = bore == entry.bands.rend();
        return std::tuple(entry.bottom.has_value(), none ? 0 : steps(bore->radii.low),
                          steps(entry.bands.back().high_radius), none ? 0 : steps(bore->height.length()),
                          entry.clear);
    };
    if (merit(entries[1]) > merit(entries[0])) std::swap(entries[0], entries[1]);
    return entries;
}

SegmentKind kind_of(const Part& part, FaceId face) {
    if (part.as<Cylinder>(face) != nullptr) return SegmentKind::cylinder;
    return part.as<Cone>(face) != nullptr ? SegmentKind::cone : SegmentKind::round;
}

double included_angle(const Part& part, FaceId cone) {
    return to_degrees(2 * part.as<Cone>(cone)->half_angle);
}

void add_entry_sizes(const Part& part, const Bands& stack, std::size_t main, Parameters& sizes) {
    constexpr double least_sink = 30;  // degrees; a gentler cone is a taper
    for (std::size_t i = 0; i < main; ++i) {
        const Band& band = stack[i];
        const SegmentKind kind = kind_of(part, band.face);
        if (kind == SegmentKind::cylinder && !sizes.counterbore_diameter) {
            sizes.counterbore_diameter = 2 * band.radii.low;
            // A fillet in its corner is part of its depth.
            const bool rounded = i + 1 < main && kind_of(part, stack[i + 1].face) == SegmentKind::round &&
                                 part.bend(stack[i + 1].face) == Bend::concave;
            sizes.counterbore_depth = stack.front().height.high - stack[rounded ? i + 1 : i].height.low;
        }
        if (kind == SegmentKind::cone && band.faces_up && !sizes.countersink_diameter &&
            included_angle(part, band.face) >= least_sink) {
            sizes.countersink_diameter = 2 * band.high_radius;
            sizes.countersink_angle = included_angle(part, band.face);
        }
    }
}

Parameters sizes_of(const Part& part, const Entry& entry) {
    Parameters sizes;
    const Bands stack = stack_of(part, entry.bands);
    for (const Band& band : stack)
        sizes.segments.push_back(
            {kind_of(part, band.face), 2 * band.high_radius, 2 * band.low_radius, band.height.length()});

    const bool pointed = entry.bottom && entry.bottom != Bottom::flat;
    const std::size_t walls = stack.size() - (pointed && stack.size() > 1 ? 1 : 0);
    std::size_t main = 0;
    const auto narrowness = [&](const Band& band) {
        return std::pair(kind_of(part, band.face) != SegmentKind::cylinder, band.radii.low);
    };
    for (std::size_t i = 1; i < walls; ++i)
        if (narrowness(stack[i]) < narrowness(stack[main])) main = i;

    const bool dimple = pointed && stack.size() == 1;
    sizes.diameter = 2 * (dimple ? stack[main].radii.high : stack[main].radii.low);
    sizes.depth = stack.front().height.high -
                  (entry.bottom == Bottom::flat ? entry.bands.front() : stack[walls - 1]).height.low;
    sizes.through = !entry.bottom;
    sizes.bottom = entry.bottom;
    if (entry.bottom == Bottom::conical) sizes.tip_angle = included_angle(part, stack.back().face);
    if (const auto* taper = part.as<Cone>(stack[main].face); taper != nullptr && !dimple)
        sizes.draft = to_degrees(taper->half_angle);
    add_entry_sizes(part, stack, main, sizes);
    return sizes;
}

/// Whether the hole widens below a narrower place that neither end can reach past.
bool has_undercut(const Entry& entry) {
    bool widened = false;
    for (const Band& band : boost::adaptors::reverse(entry.bands)) {
        widened = widened || band.faces_down;
        if (widened && band.faces_up) return true;
    }
    return false;
}

/// A plain, flat and shallow recess is as likely to be milled as drilled.
std::optional<Feature> as_round_pocket(const Feature& hole) {
    const Parameters& sizes = hole.parameters;
    const auto is_bore = [](const Segment& segment) { return segment.kind == SegmentKind::cylinder; };
    if (std::ranges::count_if(sizes.segments, is_bore) != 1 ||
        sizes.bottom.value_or(Bottom::flat) != Bottom::flat)
        return std::nullopt;
    constexpr double widest_drill = 20;  // millimetres; a wider through hole is often milled round
    if (sizes.depth > sizes.diameter || (sizes.through == true && sizes.diameter < widest_drill))
        return std::nullopt;
    Feature pocket = hole;
    pocket.type = FeatureType::pocket;
    pocket.likely_threads.clear();
    pocket.parameters = {};
    pocket.parameters.profile = Profile::round;
    pocket.parameters.length = pocket.parameters.width = sizes.diameter;
    pocket.parameters.depth = sizes.depth;
    pocket.parameters.through = sizes.through;
    return pocket;
}

}  // namespace

Feature describe_hole(const Part& part, const Axis& axis, const Faces& faces) {
    const auto [entry, exit] = entries_of(part, axis, faces);
    Feature hole;
    hole.type = FeatureType::hole;
    hole.faces = faces;
    hole.parameters = sizes_of(part, entry);
    hole.frame = Frame::from(entry.axis.at(height_of(entry.bands).high), entry.axis.direction,
                             axis_across(part, entry.axis.direction));
    hole.volume = volume_inside(part, entry.bands, entry.axis);
    if (hole.parameters.segments.size() == 1 && entry.bottom == Bottom::flat &&
        hole.parameters.segments[0].kind == SegmentKind::cylinder)
        hole.volume *= hole.parameters.depth.value_or(0) / hole.parameters.segments[0].length;
    hole.undercut = has_undercut(entry);
    hole.largest_cutter = hole.parameters.diameter;
    hole.reach.axis = entry.axis.direction;
    hole.reach.whole = true;
    for (const Entry* end : {&entry, &exit})
        if (end->clear) hole.reach.exits.push_back(end->axis.direction);

    // Where something stands over the mouth, a tool as thin as the bore may still pass it.
    const double top = height_of(entry.bands).high;
    const bool reached =
        entry.clear ||
        (entry.has_steps() && is_bore_clear(part, entry.axis, hole.parameters.diameter.value_or(0) / 2,
                                            {top - 2 * part.margin(), top + part.stock().size.norm()}));
    if (reached) hole.access.emplace_back(-entry.axis.direction);
    if (exit.clear && (!entry.has_steps() || !reached)) hole.access.emplace_back(entry.axis.direction);
    if (reached && exit.clear && exit.has_steps() && entry.has_steps())
        hole.second_access = entry.axis.direction;
    hole.undercut = hole.undercut || (!reached && entry.has_steps()) || (!exit.clear && exit.has_steps());

    const auto is_bore = [](const Segment& segment) { return segment.kind == SegmentKind::cylinder; };
    if (std::ranges::any_of(hole.parameters.segments, is_bore))
        hole.likely_threads = threads_tapped_from(hole.parameters.diameter.value_or(0));
    if (std::optional<Feature> pocket = as_round_pocket(hole))
        hole.alternatives.push_back({std::move(*pocket)});
    return hole;
}

}  // namespace unmill
