#include "views/manufacturing/schedule/precedence.h"

#include <fmt/core.h>

#include <map>

#include "views/rank.h"
#include "views/view.h"

namespace unmill::planning {

Faces blended_by(const Part& part, FaceId face, FeatureType type) {
    std::map<FaceId, double> shared;
    for (const Link& link : part.links(face))
        if ((link.convexity == EdgeConvexity::smooth) == (type == FeatureType::fillet))
            shared[link.face] += part.length(edge_of(link.side));
    Faces faces;
    for (const auto& entry : shared) faces.push_back(entry.first);
    std::ranges::sort(faces, {},
                      [&](FaceId other) { return std::pair(-rank_of(shared[other]), part.rank(other)); });
    if (type == FeatureType::chamfer && faces.size() > 2) faces.resize(2);
    return faces;
}

namespace {

class WaitFinder {
public:
    WaitFinder(const Brief& brief, const std::vector<Cut>& cuts)
        : part_(brief.part),
          cuts_(cuts),
          view_(view_of(part_.solid(), brief.recognition, manufacturing_policy())),
          region_of_(part_.solid().all<Face>().capacity()),
          cuts_on_(part_.solid().all<Face>().capacity()),
          cuts_of_(brief.recognition.features.size()) {
        for (std::size_t region = 0; region < view_.regions.size(); ++region)
            for (const FaceId face : view_.regions[region].faces) region_of_[face] = region;
        for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
            if (const auto feature = cuts[cut].feature) cuts_of_[*feature].push_back(cut);
            if (cuts[cut].feature || !brief.blank.squared)
                for (const FaceId face : cuts[cut].faces) cuts_on_[face].push_back(cut);
        }
    }

    std::vector<Wait> waits() {
        for (const std::vector<std::size_t>& cuts : cuts_of_) {
            for (const std::size_t cut : cuts) {
                if (is_edge_finish(cuts_[cut].type)) {
                    add_blended(cut);
                } else {
                    add_openings(cut, cuts);
                }
                if (cut != cuts.front()) add_pilots(cut, cuts.front());
            }
        }
        return std::move(waits_);
    }

private:
    void add_blended(std::size_t blend) {
        for (const FaceId face : cuts_[blend].faces)
            for (const FaceId other : blended_by(part_, face, cuts_[blend].type))
                for (const std::size_t cut : cuts_on_[other])
                    if (!is_edge_finish(cuts_[cut].type))
                        waits_.push_back({cut, blend, PrecedenceKind::blend});
    }

    /// A step of a hole follows the bore, and a rim the stretches that it lies between.
    void add_pilots(std::size_t step, std::size_t bore) {
        if (cuts_[bore].portion == Portion::bore || cuts_[step].portion == Portion::undercut)
            waits_.push_back({bore, step, PrecedenceKind::pilot});
        if (cuts_[step].portion != Portion::rim) return;
        for (const FaceId face : cuts_[step].faces)
            for (const Link& link : part_.links(face))
                for (const std::size_t cut : cuts_on_[link.face])
                    if (cuts_[cut].feature == cuts_[step].feature &&
                        cuts_[cut].portion == Portion::wider_bore)
                        waits_.push_back({cut, step, PrecedenceKind::blend});
    }

    /// A cut follows those that it touches in its region's parent. A hole with steps waits only for what is
    /// at the end that it is cut from.
    void add_openings(std::size_t cut, const std::vector<std::size_t>& siblings) {
        for (const FaceId face : cuts_[cut].faces) {
            for (const Link& link : part_.links(face)) {
                if (view_.regions[region_of_[face]].parent != region_of_[link.face]) continue;
                for (const std::size_t host : cuts_on_[link.face]) {
                    if (cuts_[host].feature == cuts_[cut].feature || is_edge_finish(cuts_[host].type))
                        continue;
                    for (const std::size_t guest : {cut, siblings.front()})
                        if (siblings.size() == 1 || !are_opposed(cuts_[host], cuts_[guest]))
                            waits_.push_back({host, guest, PrecedenceKind::opening});
                }
            }
        }
    }

    static bool are_opposed(const Cut& first, const Cut& second) {
        return Tolerance::same_direction(first.ways.front().hold, -second.ways.front().hold);
    }

    const Part& part_;
    const std::vector<Cut>& cuts_;
    View view_;
    SideArray<FaceId, std::size_t> region_of_;
    SideArray<FaceId, std::vector<std::size_t>> cuts_on_;
    std::vector<std::vector<std::size_t>> cuts_of_;  ///< Of each feature.
    std::vector<Wait> waits_;
};

}  // namespace

std::vector<Wait> waits_of(const Brief& brief, const std::vector<Cut>& cuts) {
    return cuts.size() < 2 ? std::vector<Wait>() : without_cycles(WaitFinder(brief, cuts).waits());
}

std::vector<bool> on_cycles(const std::vector<Wait>& waits) {
    std::vector<Digraph::Arc> arcs;
    std::size_t size = 0;
    for (const Wait& wait : waits) {
        arcs.emplace_back(wait.earlier, wait.later);
        size = std::max({size, wait.earlier + 1, wait.later + 1});
    }
    if (waits.empty()) return {};
    const std::vector<std::size_t> components = Digraph(size, std::move(arcs)).strong_components();
    std::vector<bool> cyclic;
    cyclic.reserve(waits.size());
    for (const Wait& wait : waits) cyclic.push_back(components[wait.earlier] == components[wait.later]);
    return cyclic;
}

std::vector<Wait> without_cycles(std::vector<Wait> waits) {
    using enum PrecedenceKind;
    std::ranges::sort(waits);
    waits.erase(std::unique(waits.begin(), waits.end()), waits.end());
    for (const PrecedenceKind weakest : {opening, blend, shape, reach, pilot}) {
        const std::vector<bool> cyclic = on_cycles(waits);
        if (std::find(cyclic.begin(), cyclic.end(), true) == cyclic.end()) break;
        std::vector<Wait> kept;
        for (std::size_t i = 0; i < waits.size(); ++i)
            if (!cyclic[i] || waits[i].kind != weakest) kept.push_back(waits[i]);
        waits = std::move(kept);
    }
    return waits;
}

std::string reason_for(const Wait& wait, const Recognition& recognition, const std::vector<Cut>& cuts) {
    const std::string earlier = words_for(recognition, cuts[wait.earlier]),
                      later = words_for(recognition, cuts[wait.later]);
    switch (wait.kind) {
        case PrecedenceKind::opening: return fmt::format("{} opens in {}", later, earlier);
        case PrecedenceKind::pilot:
            return fmt::format("{} follows its {}", later,
                               cuts[wait.later].portion == Portion::undercut ? "neck" : "bore");
        case PrecedenceKind::blend: return fmt::format("{} breaks an edge of {}", later, earlier);
        case PrecedenceKind::shape: return fmt::format("{} makes faces that bound {}", earlier, later);
        case PrecedenceKind::reach:
            return fmt::format("{} clears the way for the tool of {}", earlier, later);
        default: return fmt::format("{} was asked for before {}", earlier, later);
    }
}

}  // namespace unmill::planning
