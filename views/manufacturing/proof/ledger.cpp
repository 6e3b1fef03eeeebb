#include "views/manufacturing/proof/ledger.h"

#include "brep/geometry/compare.h"
#include "regions/cancel/excerpt.h"
#include "views/manufacturing/proof/reach.h"

namespace unmill::proof {

double Blank::skin() const { return 4 * Tolerance::angle * piece.box().diagonal().norm(); }

bool Blank::has(const Workpiece& part, FaceId face, double slack) const {
    constexpr std::size_t spread = 6;
    const Solid &solid = part.solid(), &stock = piece.solid();
    const Surface& surface = solid.surface_of(face);
    const double gap = slack + 2 * std::max(solid.tolerance().length(), stock.tolerance().length());
    std::vector<FaceId> alike = piece.faces_near(cancelling::grown(part.box_of(face), gap));
    std::erase_if(alike, [&](FaceId other) {
        return is_analytic(surface) ? !same_surface(surface, stock.surface_of(other), part.box_of(face), gap)
                                    : is_analytic(stock.surface_of(other));
    });
    if (alike.empty()) return false;
    return std::ranges::any_of(FaceQuery(solid, face).samples(spread), [&](const Axis& sample) {
        return std::ranges::any_of(alike, [&](FaceId other) {
            return (is_analytic(surface) || distance_to(stock.surface_of(other), sample.origin) <= gap) &&
                   query[other].locate(sample.origin) != Location::outside &&
                   outward_normal(stock, other, sample.origin).dot(sample.direction) > 0;
        });
    });
}

Ledger::Ledger(const Workpiece& part, const Blank& blank, const std::vector<Pass>& passes)
    : blank_(blank), faces_(passes.size()), makers_(part.solid().all<Face>().capacity()) {
    for (const FaceId face : part.solid().faces())
        if (!blank.has(part, face)) cut_faces_.insert(cut_faces_.end(), face);
    for (std::size_t pass = 0; pass < passes.size(); ++pass)
        for (const FaceId face : passes[pass].faces) credit(face, {pass});
    for (const FaceId face : cut_faces_)
        if (makers_[face].empty() && blank.has(part, face, blank.skin())) skin_.insert(face);
}

void Ledger::credit(FaceId face, const Passes& makers) {
    if (!cut_faces_.contains(face)) return;
    for (const std::size_t pass : makers)
        if (faces_[pass].insert(face).second) makers_[face].push_back(pass);
}

void Ledger::strike(FaceId face) {
    for (const std::size_t pass : std::exchange(makers_[face], {})) faces_[pass].erase(face);
    cut_faces_.erase(face);
    samples_.erase(face);
}

void Ledger::retire(std::size_t pass) {
    for (const FaceId face : std::exchange(faces_[pass], {})) std::erase(makers_[face], pass);
}

bool Ledger::has_unmade_faces() const {
    return std::ranges::any_of(cut_faces_,
                               [&](FaceId face) { return makers_[face].empty() && !is_skin(face); });
}

bool Ledger::is_turned_away(const Solid& solid, const std::vector<FaceId>& faces,
                            const Vec3& direction) const {
    return std::ranges::any_of(faces, [&](FaceId face) {
        const Surface& surface = solid.surface_of(face);
        if (const auto* plane = std::get_if<Plane>(&surface))
            return (solid[face].reversed ? -1 : 1) * plane->frame.z.dot(direction) > upright;
        if (const auto* cylinder = std::get_if<Cylinder>(&surface);
            cylinder != nullptr && Tolerance::parallel(cylinder->frame.z, direction))
            return false;
        constexpr std::size_t spread = 24;
        const auto [entry, is_new] = samples_.try_emplace(face);
        if (is_new) entry->second = FaceQuery(solid, face).samples(spread);
        return std::ranges::any_of(entry->second, [&](const Axis& sample) {
            return sample.direction.dot(direction) > Tolerance::tangency;
        });
    });
}

std::vector<FaceId> Ledger::own_faces(const Passes& passes) const {
    std::set<FaceId> own;
    for (const std::size_t pass : passes)
        for (const FaceId face : faces_[pass])
            if (std::ranges::all_of(makers_[face],
                                    [&](std::size_t maker) { return cancelling::holds(passes, maker); }))
                own.insert(face);
    return {own.begin(), own.end()};
}

void Ledger::record(const Workpiece& part, const Lamina& lamina, const Succession& succession) {
    makers_.resize(part.solid().all<Face>().capacity());
    for (const FaceId face : succession.reshaped) samples_.erase(face);
    for (const auto& [before, after] : succession.born) {
        if (!before || blank_.has(part, after)) continue;
        cut_faces_.insert(after);
        if (is_skin(before) && blank_.has(part, after, blank_.skin())) skin_.insert(after);
        credit(after, Passes(makers_[before]));
    }
    for (const auto& [before, after] : succession.merged) {
        if (!cut_faces_.contains(before)) strike(after);
        credit(after, Passes(makers_[before]));
        strike(before);
    }
    for (const FaceId face : lamina.feature) strike(face);
    for (const FaceId face : succession.buried) strike(face);
}

}  // namespace unmill::proof
