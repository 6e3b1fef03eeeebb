#include "views/comparison/diff.h"

#include <map>
#include <numeric>

#include "brep/measure/mass.h"
#include "brep/parallel.h"
#include "brep/refusal.h"
#include "views/comparison/assignment.h"
#include "views/comparison/pose.h"
#include "views/comparison/solids.h"

namespace unmill::comparison {
namespace {

// What speaks against two solids being one. To remove one and add the other costs 1, so solids whose sizes
// differ by more than a fifth must have their name or their place in common.
constexpr double solid_size_cost = 0.5, unlike_sizes = 0.2, name_cost = 0.25, solid_leaving_cost = 0.25,
                 solid_travel_cost = 0.01;
constexpr std::size_t partners_tried = 4;

/// The solids of a version, and each of their placed copies.
struct Assembly {
    struct Member {
        std::optional<Skin> skin;
        Mass mass;
        Vec3 centre;
    };
    struct Copy {
        std::size_t body;
        Transform placement;
    };

    explicit Assembly(const Version& given) : version(given), members(given.bodies.size()) {
        for_each_in_parallel(members.size(), ItemCost::millisecond, [&](std::size_t i) {
            const Skin& skin =
                members[i].skin.emplace(std::make_shared<const Solid>(version.bodies[i].solid));
            members[i].mass = mass_of(skin.solid());
            const Wire wire = wire_of(skin.solid(), skin.part().faces());
            members[i].centre = wire.length > 0 ? wire.centre : skin.part().stock().frame.origin;
        });
        for (std::size_t i = 0; i < members.size(); ++i) {
            for (const Transform& placement : version.bodies[i].placements) copies.push_back({i, placement});
            if (version.bodies[i].placements.empty()) copies.push_back({i, Transform::Identity()});
        }
    }

    const Member& member_of(std::size_t copy) const { return members[copies[copy].body]; }
    const Skin& skin_of(std::size_t copy) const { return *member_of(copy).skin; }
    const std::string& name_of(std::size_t copy) const { return version.bodies[copies[copy].body].name; }
    Vec3 place_of(std::size_t copy) const { return copies[copy].placement * member_of(copy).centre; }
    std::size_t largest() const {
        return std::ranges::max_element(copies, {},
                                        [&](const Copy& copy) { return members[copy.body].mass.area; }) -
               copies.begin();
    }
    Subject subject_of(std::size_t copy) const {
        return {copies[copy].body, skin_of(copy).shared(), member_of(copy).mass.volume};
    }

    const Version& version;
    std::vector<Member> members;
    std::vector<Copy> copies;
};

class Comparer {
public:
    Comparer(const Version& before, const Version& after, const DiffOptions& options)
        : before_(before), after_(after), options_(options) {}

    Diff compare() const {
        const Pairing pairing = best_pairing();
        const std::vector<Case> cases = cases_of(pairing);
        Diff result{std::vector<SolidChanges>(cases.size())};
        for_each_in_parallel(cases.size(), ItemCost::millisecond, [&](std::size_t i) {
            result.solids[i] = changes_of(cases[i].couple, pairing.motion);
            result.solids[i].count = cases[i].count;
        });
        return result;
    }

private:
    struct Pairing {
        Transform motion;  ///< That of the whole assembly.
        std::vector<Couple> couples;
        double cost = 0;
    };
    /// Copies that one comparison serves.
    struct Case {
        Couple couple;
        std::size_t count = 1;
    };

    double cost_of(std::size_t old, std::size_t now, const Transform& motion) const {
        const auto apart = [](double a, double b) {
            return std::abs(a - b) / std::max(std::abs(a), std::abs(b));
        };
        const Mass &from = before_.member_of(old).mass, &to = after_.member_of(now).mass;
        const double unlike = std::max(apart(from.volume, to.volume), apart(from.area, to.area));
        const double distance = (motion * before_.place_of(old) - after_.place_of(now)).norm();
        const double reach = distance / before_.skin_of(old).diagonal();
        const bool has_its_name =
            !before_.name_of(old).empty() && before_.name_of(old) == after_.name_of(now);
        return solid_size_cost * std::min(1.0, unlike / unlike_sizes) + (has_its_name ? 0 : name_cost) +
               solid_leaving_cost * std::min(1.0, 2 * reach) + solid_travel_cost * reach / (1 + reach);
    }

    Pairing paired_under(const Transform& motion) const {
        const std::size_t old_count = before_.copies.size(), new_count = after_.copies.size();
        if (old_count == 1 && new_count == 1) return {motion, {{0, 0}}};
        std::vector<Candidate> candidates;
        for (std::size_t old = 0; old < old_count; ++old)
            for (std::size_t now = 0; now < new_count; ++now)
                if (const double cost = cost_of(old, now, motion); cost < 1)
                    candidates.push_back({old, now, cost});
        Pairing pairing{motion, assign(old_count, new_count, candidates)};
        for (const auto& [old, now] : pairing.couples)
            if (old) pairing.cost += now ? cost_of(*old, *now, motion) : 1;
        return pairing;
    }

    /// From the earlier solid's own coordinates to the later's, if the copy has gone with its assembly.
    Transform expected_of(const Couple& couple, const Transform& motion) const {
        return after_.copies[*couple.after].placement.inverse() * motion *
               before_.copies[*couple.before].placement;
    }

    double gap_of(const Couple& couple) const {
        return gap_between(before_.skin_of(*couple.before), after_.skin_of(*couple.after), options_);
    }

    bool are_one(const Transform& one, const Transform& other, const Couple& couple) const {
        return same_motion(one, other, before_.skin_of(*couple.before).part().query().box(), gap_of(couple));
    }

    Pose pose_of(const Couple& couple, const Transform& motion) const {
        if (options_.same_pose) return {expected_of(couple, motion)};
        // An edit of a model that happens to mirror its features is still an edit.
        const bool are_models = before_.version.is_model() && after_.version.is_model();
        return pose_between(before_.skin_of(*couple.before), after_.skin_of(*couple.after),
                            expected_of(couple, motion), gap_of(couple), !are_models);
    }

    /// In the files' coordinates; none if the copy has stayed.
    std::optional<Transform> in_assembly(const Transform& own, const Couple& couple) const {
        if (are_one(own, expected_of(couple, Transform::Identity()), couple)) return {};
        return after_.copies[*couple.after].placement * own *
               before_.copies[*couple.before].placement.inverse();
    }

    /// Where the whole assembly has moved, its largest solid tells how. That may have twins and mirror
    /// images, so its likeliest partners are each tried.
    Pairing best_pairing() const {
        const Transform staying = Transform::Identity();
        Pairing best = paired_under(staying);
        if (before_.copies.size() < 2 || after_.copies.size() < 2) return best;
        std::vector<std::size_t> partners(after_.copies.size());
        std::iota(partners.begin(), partners.end(), 0);
        const std::size_t largest = before_.largest();
        std::ranges::stable_sort(partners, {},
                                 [&](std::size_t now) { return cost_of(largest, now, staying); });
        partners.resize(std::min(partners.size(), partners_tried));

        const Pairing unmoved = best;
        std::size_t fewest = std::numeric_limits<std::size_t>::max();
        for (const std::size_t partner : partners) {
            const Pose pose = pose_of({largest, partner}, staying);
            const std::optional<Transform> motion = in_assembly(pose.motion, {largest, partner});
            Pairing pairing = motion ? paired_under(*motion) : unmoved;
            if (pairing.cost > unmoved.cost ||
                std::pair(pose.misses, pairing.cost) >= std::pair(fewest, best.cost))
                continue;
            best = std::move(pairing);
            fewest = pose.misses;
            if (!motion && fewest == 0) break;
        }
        return best;
    }

    std::vector<Case> cases_of(const Pairing& pairing) const {
        using Body = std::optional<std::size_t>;
        std::vector<Case> cases;
        std::map<std::pair<Body, Body>, std::vector<std::size_t>> known;
        for (const Couple& couple : pairing.couples) {
            std::vector<std::size_t>& alike =
                known[{couple.before ? Body(before_.copies[*couple.before].body) : Body(),
                       couple.after ? Body(after_.copies[*couple.after].body) : Body()}];
            const auto same = std::ranges::find_if(alike, [&](std::size_t index) {
                return !couple.before || !couple.after ||
                       are_one(expected_of(couple, pairing.motion),
                               expected_of(cases[index].couple, pairing.motion), couple);
            });
            if (same != alike.end()) {
                ++cases[*same].count;
            } else {
                alike.push_back(cases.size());
                cases.push_back({couple});
            }
        }
        return cases;
    }

    SolidChanges changes_of(const Couple& couple, const Transform& motion) const {
        if (!couple.before) return {Change::added, {}, after_.subject_of(*couple.after)};
        if (!couple.after) return {Change::removed, before_.subject_of(*couple.before), {}};
        const Transform own = pose_of(couple, motion).motion;
        SolidChanges changes = changes_between(
            {before_.version, before_.skin_of(*couple.before), before_.subject_of(*couple.before)},
            {after_.version, after_.skin_of(*couple.after), after_.subject_of(*couple.after)}, own, options_);
        changes.motion = in_assembly(own, couple);
        if (changes.motion && changes.change == Change::kept) changes.change = Change::moved;
        return changes;
    }

    Assembly before_, after_;
    const DiffOptions& options_;
};

}  // namespace

Version::Version(Solid solid) : bodies{{std::move(solid), "", 0, {Transform::Identity()}}} {}

Version::Version(const design::Model& model) : features(model.features()) {
    design::Product product = model.product();
    bodies.push_back({*product.solid, "", 0, {Transform::Identity()}});
    face_names = std::move(product.face_names);
}

bool Diff::is_unchanged() const {
    return std::ranges::all_of(solids, [](const SolidChanges& solid) {
        return solid.change == Change::kept || solid.change == Change::moved;
    });
}

Diff diff(const Version& before, const Version& after, const DiffOptions& options) {
    if (options.tolerance && !(*options.tolerance >= Tolerance::finest && std::isfinite(*options.tolerance)))
        throw Refusal(RefusalKind::bad_request, "the tolerance must be at least 0.000001 mm");
    return Comparer(before, after, options).compare();
}

std::string_view name_of(Change change) {
    constexpr std::array names{"kept",    "reshaped", "moved", "resized",
                               "retyped", "changed",  "added", "removed"};
    return names.at(static_cast<std::size_t>(change));
}

}  // namespace unmill::comparison
