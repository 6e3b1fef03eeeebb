#include "views/manufacturing/proof/resorts.h"

#include "regions/convexity.h"

namespace unmill::proof {
namespace {

using Attempts = std::vector<Attempt>;
using Directions = std::vector<Vec3>;

Attempts with_and_without_lids(const Attempt& attempt) {
    Attempts attempts(2, attempt);
    attempts.back().with_lids = true;
    return attempts;
}

struct Resorts {
    std::size_t pass;
    const std::vector<Pass>& passes;
    const Solid& solid;
    const Ledger& ledger;

    std::vector<FaceId> all_faces() const {
        return {ledger.faces_of(pass).begin(), ledger.faces_of(pass).end()};
    }

    Attempt attempt_on(Passes group, Directions directions) const {
        std::vector<FaceId> faces = ledger.own_faces(group);
        return {std::move(group), faces.empty() ? all_faces() : std::move(faces), std::move(directions),
                passes[pass].undercut};
    }

    Attempt planned() const {
        const Directions& all = passes[pass].directions;
        return attempt_on({pass}, {all.begin(), all.begin() + (all.empty() ? 0 : 1)});
    }

    /// A concave blend has no way but lids, and must not wait while the faces beside it are cancelled.
    Attempts as_planned() const {
        if (passes[pass].type != FeatureType::fillet) return {planned()};
        Attempts attempts = with_and_without_lids(planned());
        attempts.front().is_long_shot = std::ranges::all_of(
            attempts.front().faces, [&](FaceId face) { return bend_of(solid, face) == Bend::concave; });
        return attempts;
    }

    Attempts widened() const {
        Attempts attempts = with_and_without_lids(planned());
        if (attempts.front().faces.size() == ledger.faces_of(pass).size()) return {attempts.back()};
        attempts.front().faces = all_faces();
        return attempts;
    }

    Attempts from(Directions directions, bool closes) const {
        if (directions.empty()) return {};
        Attempts attempts = with_and_without_lids(attempt_on({pass}, std::move(directions)));
        if (!closes) attempts.erase(attempts.begin());
        return attempts;
    }

    /// The pass's own, and then those that other passes have.
    Directions all_directions() const {
        Directions found = passes[pass].directions;
        if (found.empty()) return found;
        for (const Pass& other : passes)
            for (const Vec3& direction : other.directions)
                if (std::ranges::none_of(found, [&](const Vec3& known) {
                        return Tolerance::same_direction(known, direction);
                    }))
                    found.push_back(direction);
        return found;
    }

    bool is_alike(const Pass& other) const {
        const Pass& own = passes[pass];
        return other.type == own.type && other.undercut == own.undercut &&
               other.directions.empty() == own.directions.empty();
    }

    Attempts in_company() const {
        std::set company{pass};
        for (Passes waiting{pass}; !waiting.empty();) {
            const std::set<FaceId>& faces = ledger.faces_of(waiting.back());
            waiting.pop_back();
            for (const FaceId face : faces)
                for (const HalfedgeId side : solid.halfedges_of(face))
                    for (const FaceId near : {face, solid.face_across(side)})
                        for (const std::size_t other : ledger.makers_of(near))
                            if (is_alike(passes[other]) && company.insert(other).second)
                                waiting.push_back(other);
        }
        if (company.size() == 1) return {};
        return with_and_without_lids(attempt_on({company.begin(), company.end()}, passes[pass].directions));
    }

    Attempts in_parts() const {
        Attempts attempts;
        if (passes[pass].undercut) return attempts;
        for (const Vec3& direction : all_directions()) {
            Attempt attempt = attempt_on({pass}, {direction});
            const auto is_hidden = [&](FaceId face) {
                return ledger.is_turned_away(solid, {face}, direction);
            };
            if (std::erase_if(attempt.faces, is_hidden) > 0 && !attempt.faces.empty())
                std::ranges::move(with_and_without_lids(attempt), std::back_inserter(attempts));
        }
        return attempts;
    }
};

}  // namespace

std::vector<Attempt> attempts_at(Resort resort, std::size_t pass, bool closes,
                                 const std::vector<Pass>& passes, const Solid& solid, const Ledger& ledger) {
    const Resorts resorts{pass, passes, solid, ledger};
    const Directions& own = passes[pass].directions;
    switch (resort) {
        case Resort::as_planned:
        case Resort::again: return resorts.as_planned();
        case Resort::widened: return resorts.widened();
        case Resort::other_way: return resorts.from({own.begin() + (own.empty() ? 0 : 1), own.end()}, closes);
        case Resort::in_company: return resorts.in_company();
        case Resort::any_way: return resorts.from(resorts.all_directions(), closes);
        case Resort::in_parts: return resorts.in_parts();
        case Resort::none: break;
    }
    return {};
}

}  // namespace unmill::proof
