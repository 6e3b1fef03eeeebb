#include "brep/sewing/sew.h"

#include <map>

#include "brep/disjoint_sets.h"

namespace unmill {
namespace {

/// Points sorted along a direction that no drawing favours, so that few share a place in the order.
class PointIndex {
public:
    PointIndex(const PatchSet& work, const std::vector<PointId>& points) {
        for (const PointId point : points) entries_.emplace_back(direction().dot(work.points[point]), point);
        std::ranges::sort(entries_);
        entries_.erase(std::unique(entries_.begin(), entries_.end()), entries_.end());
    }

    static Vec3 direction() { return Vec3(1, std::numbers::e, pi).normalized(); }

    template <class Visit>
    void for_each_in(Interval range, double slack, Visit visit) const {
        auto entry = std::ranges::lower_bound(entries_, std::pair(range.low - slack, PointId(0)));
        for (; entry != entries_.end() && entry->first <= range.high + slack; ++entry) visit(entry->second);
    }

private:
    std::vector<std::pair<double, PointId>> entries_;
};

template <class Visit>
void for_each_break(const PatchSet& work, Visit visit) {
    work.for_each_bound([&](std::size_t first, std::size_t last) {
        for (std::size_t before = last - 1, i = first; i < last; before = i++)
            if (work.end_of(work.uses[before]) != work.start_of(work.uses[i]))
                visit(work.uses[before], work.uses[i]);
    });
}

/// One round of sewing, at one gap.
class Sewing {
public:
    Sewing(PatchSet& work, double gap) : work_(work), gap_(gap) {}

    void run() {
        weld_points();
        drop_specks();
        unite_strands();
        split_strands();
        unite_strands();
    }

private:
    std::vector<StrandId> free_strands() const {
        const UsesByStrand uses(work_);
        std::vector<StrandId> strands;
        for (const StrandId strand : work_.strands.ids())
            if (uses[strand].size() % 2 == 1) strands.push_back(strand);
        return strands;
    }

    std::vector<PointId> ends_of(const std::vector<StrandId>& strands) const {
        std::vector<PointId> points;
        for (const StrandId strand : strands)
            for (const PointId end : work_.strands[strand].ends) points.push_back(end);
        return points;
    }

    Vec3 point_on(const Strand& strand, double fraction) const {
        return point_at(work_.curves[strand.curve], strand.range.at(fraction));
    }

    /// The parameter at which a strand passes through `point`, if it does.
    std::optional<double> passage(const Strand& strand, const Vec3& point) const {
        const Curve& curve = work_.curves[strand.curve];
        const double t = parameter_of(curve, point, strand.range);
        return (point_at(curve, t) - point).norm() <= gap_ ? std::optional(t) : std::nullopt;
    }

    void weld_points() {
        std::vector<PointId> loose = ends_of(free_strands());
        for_each_break(work_, [&](const Use& before, const Use& after) {
            loose.push_back(work_.end_of(before));
            loose.push_back(work_.start_of(after));
        });
        const PointIndex index(work_, loose);
        DisjointSets welded(work_.points.capacity());
        for (const PointId point : loose) {
            if (welded.find(point.index()) != point.index()) continue;
            const double place = PointIndex::direction().dot(work_.points[point]);
            index.for_each_in({place, place}, gap_, [&](PointId other) {
                if ((work_.points[other] - work_.points[point]).norm() <= gap_)
                    welded.unite(point.index(), other.index());
            });
        }
        for (const StrandId strand : work_.strands.ids())
            for (PointId& end : work_.strands.edit(strand).ends) end = PointId(welded.find(end.index()));
    }

    /// Strands without length, such as some systems put at an apex.
    void drop_specks() {
        SideArray<StrandId, bool> is_speck(work_.strands.capacity());
        for (const StrandId id : free_strands()) {
            const Strand& strand = work_.strands[id];
            const auto stays = [&](double fraction) {
                return (point_on(strand, fraction) - point_on(strand, 0)).norm() <= gap_;
            };
            is_speck[id] = strand.ends[0] == strand.ends[1] && stays(0.5) && stays(0.25);
        }
        std::erase_if(work_.uses, [&](const Use& use) { return is_speck[use.strand]; });
    }

    /// Whether `other`, between the same points, runs the same way; nothing where it takes another path.
    std::optional<bool> agreement(const Strand& strand, const Strand& other) const {
        const auto early = passage(strand, point_on(other, 0.3)),
                   late = passage(strand, point_on(other, 0.7));
        if (!early || !late) return {};
        return strand.ends[0] == strand.ends[1] ? *early < *late : strand.ends[0] == other.ends[0];
    }

    void unite_strands() {
        std::map<std::pair<PointId, PointId>, std::vector<StrandId>> between;
        Replacements replacements;
        for (const StrandId id : free_strands()) {
            const Strand& strand = work_.strands[id];
            std::vector<StrandId>& others = between[std::minmax(strand.ends[0], strand.ends[1])];
            for (const StrandId other : others) {
                const std::optional<bool> agrees = agreement(work_.strands[other], strand);
                if (!agrees) continue;
                replacements[id] = {{other, {}, *agrees}};
                break;
            }
            if (!replacements.contains(id)) others.push_back(id);
        }
        replace(replacements);
    }

    void split_strands() {
        const std::vector<StrandId> strands = free_strands();
        const PointIndex index(work_, ends_of(strands));
        Replacements replacements;
        for (const StrandId id : strands) {
            Strand rest = work_.strands[id];
            std::map<double, PointId> cuts;
            index.for_each_in(extent_of(work_.curves[rest.curve], rest.range, PointIndex::direction()), gap_,
                              [&](PointId point) {
                                  if (point == rest.ends[0] || point == rest.ends[1]) return;
                                  const std::optional<double> t = passage(rest, work_.points[point]);
                                  if (t && *t > rest.range.low && *t < rest.range.high) cuts[*t] = point;
                              });
            if (cuts.empty()) continue;
            cuts[rest.range.high] = rest.ends[1];
            for (const auto& [t, point] : cuts) {
                replacements[id].push_back(
                    {work_.strands.add({{rest.ends[0], point}, rest.curve, {rest.range.low, t}}), {}, true});
                rest.ends[0] = point;
                rest.range.low = t;
            }
        }
        replace(replacements);
    }

    /// For a strand, the uses that stand for a forward use of it.
    using Replacements = std::map<StrandId, std::vector<Use>>;

    void replace(const Replacements& replacements) {
        std::vector<Use> uses;
        for (const Use& use : work_.uses) {
            const auto found = replacements.find(use.strand);
            if (found == replacements.end()) {
                uses.push_back(use);
                continue;
            }
            for (const Use& piece : found->second) uses.push_back({piece.strand, use.bound, piece.forward});
            if (!use.forward) reverse(std::span(uses).last(found->second.size()));
        }
        work_.uses = std::move(uses);
    }

    PatchSet& work_;
    double gap_;
};

/// The same uses as one chain from the first, if they make one. Any that must be are turned round.
std::optional<std::vector<Use>> chained(const PatchSet& work, std::span<const Use> uses) {
    std::multimap<PointId, std::size_t> at_point;
    for (std::size_t i = 1; i < uses.size(); ++i) at_point.emplace(work.start_of(uses[i]), i);
    for (std::size_t i = 1; i < uses.size(); ++i) at_point.emplace(work.end_of(uses[i]), i);
    std::vector<bool> taken(uses.size());
    std::vector<Use> chain{uses[0]};
    while (chain.size() < uses.size()) {
        const PointId point = work.end_of(chain.back());
        const auto found = at_point.lower_bound(point);
        if (found == at_point.end() || found->first != point) return {};
        if (Use use = uses[found->second]; !taken[found->second]) {
            if (work.start_of(use) != point) use.forward = !use.forward;
            chain.push_back(use);
        }
        taken[found->second] = true;
        at_point.erase(found);
    }
    return work.end_of(chain.back()) == work.start_of(chain[0]) ? std::optional(chain) : std::nullopt;
}

/// Of a chain and its reverse, the one that keeps more uses as they were. Lines are the surer witnesses.
void keep_direction(const PatchSet& work, std::span<const Use> before, std::span<Use> chain) {
    std::map<StrandId, int> direction;
    for (const Use& use : before) direction[use.strand] += use.forward ? 1 : -1;
    int agreement = 0;
    for (const Use& use : chain) {
        const int weight = period_of(work.curves[work.strands[use.strand].curve]) ? 1 : 2;
        agreement += weight * direction[use.strand] * (use.forward ? 1 : -1);
    }
    if (agreement < 0) reverse(chain);
}

/// Where every use of an arc had to be turned, it is the arc that has its ends swapped: the rest of its
/// closed curve is meant.
void take_other_arcs(PatchSet& work, const std::vector<Use>& before) {
    std::map<std::pair<StrandId, BoundId>, int> direction;
    for (const Use& use : before) direction[{use.strand, use.bound}] += use.forward ? 1 : -1;
    const auto was_turned = [&](std::uint32_t place) {
        const Use& use = work.uses[place];
        return direction[{use.strand, use.bound}] == (use.forward ? -1 : 1);
    };
    const UsesByStrand uses(work);
    for (const StrandId id : work.strands.ids()) {
        const std::optional<double> period = period_of(work.curves[work.strands[id].curve]);
        Strand& strand = work.strands.edit(id);
        if (!period || strand.ends[0] == strand.ends[1] || uses[id].size() != 2 ||
            !std::ranges::all_of(uses[id], was_turned))
            continue;
        strand = {
            {strand.ends[1], strand.ends[0]}, strand.curve, {strand.range.high, strand.range.low + *period}};
        for (const std::uint32_t place : uses[id]) work.uses[place].forward = !work.uses[place].forward;
    }
}

void order_bounds(PatchSet& work) {
    SideArray<BoundId, bool> is_broken(work.bounds.capacity());
    for_each_break(work, [&](const Use& before, const Use& /*after*/) { is_broken[before.bound] = true; });
    std::vector<Use> before;
    work.for_each_bound([&](std::size_t first, std::size_t last) {
        const std::span<Use> uses = std::span(work.uses).subspan(first, last - first);
        std::optional<std::vector<Use>> chain = is_broken[uses[0].bound] ? chained(work, uses) : std::nullopt;
        if (!chain) return;
        keep_direction(work, uses, *chain);
        before.insert(before.end(), uses.begin(), uses.end());
        std::ranges::copy(*chain, uses.begin());
    });
    if (!before.empty()) take_other_arcs(work, before);
}

}  // namespace

std::vector<Opening> openings_of(const PatchSet& work, const UsesByStrand& uses) {
    std::vector<Opening> openings;
    const auto add = [&](const Use& use) {
        openings.push_back({work.patch_of(use), work.points[work.start_of(use)]});
    };
    for (const StrandId strand : work.strands.ids())
        if (uses[strand].size() % 2 == 1) add(work.uses[uses[strand][0]]);
    for_each_break(work, [&](const Use& /*before*/, const Use& after) { add(after); });
    return openings;
}

void sew(PatchSet& work) {
    // Narrow gaps go first, so that a wide one cannot swallow small faces that fit well.
    for (const double gap : {Tolerance::finest, 1e-5, 1e-4, 1e-3, 1e-2, Tolerance::coarsest / 2}) {
        Sewing(work, gap).run();
        order_bounds(work);
        if (openings_of(work, UsesByStrand(work)).empty()) return;
    }
}

}  // namespace unmill
