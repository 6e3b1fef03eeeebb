#include <fmt/core.h>

#include "brep/disjoint_sets.h"
#include "brep/measure/mass.h"
#include "views/design/validity/interactions.h"

namespace unmill::design {
namespace {

/// The facets of the part's boundary at some junctions, joined where they bound one wedge of material.
class Skin {
public:
    Skin(Scene& scene, const std::vector<Box>& windows) : scene_(scene) {
        std::vector<std::pair<std::size_t, std::size_t>> joints;
        for (const Box& window : windows) {
            for (const Junction& junction : scene.model.cells().junctions_near(window)) {
                std::vector<CellFace> faces(junction.faces.begin(), junction.faces.end());
                std::erase_if(faces, [&](CellFace face) { return !is_boundary(scene, face.facet); });
                for (std::size_t i = 0; i < faces.size(); ++i)
                    if (is_material(faces[i]))
                        joints.emplace_back(place_of(faces[i].facet),
                                            place_of(faces[(i + 1) % faces.size()].facet));
            }
        }
        sets_ = DisjointSets(places_.size());
        for (const auto& [a, b] : joints) sets_.unite(a, b);
    }

    static bool is_boundary(Scene& scene, FacetId facet) {
        const FacetOwners& owners = scene.model.cells()[facet];
        return scene.interpretation.is_material(owners.back) !=
               scene.interpretation.is_material(owners.front);
    }

    std::vector<FacetId> facets() const {
        std::vector<FacetId> all;
        for (const auto& entry : places_) all.push_back(entry.first);
        return all;
    }

    bool joins(FacetId a, FacetId b) {
        return a == b || (places_.contains(a) && places_.contains(b) &&
                          sets_.find(places_[a]) == sets_.find(places_[b]));
    }

    bool joins_all(const std::vector<FacetId>& some) {
        return std::ranges::all_of(some, [&](FacetId facet) { return joins(some.front(), facet); });
    }

private:
    bool is_material(CellFace face) const {
        return scene_.interpretation.is_material(scene_.model.cells()[face.facet].side(face.front));
    }
    std::size_t place_of(FacetId facet) { return places_.emplace(facet, places_.size()).first->second; }

    Scene& scene_;
    std::map<FacetId, std::size_t> places_;
    DisjointSets sets_{0};
};

/// The features on a shell, by their natures.
struct Bounders {
    Ids additive, subtractive;
};

void add_violations(const Scene& scene, Bounders bounders, bool is_void, double volume,
                    std::vector<Violation>& violations) {
    Ids &subjects = is_void ? bounders.subtractive : bounders.additive,
        &causes = is_void ? bounders.additive : bounders.subtractive;
    // A loose core may be bounded by cuts alone, and a void by added material alone.
    if (subjects.empty())
        for (const std::string& cause : causes) subjects.merge(scene.model.opposing(cause));
    const ViolationKind kind = is_void ? ViolationKind::closure : ViolationKind::disconnection;
    for (const std::string& id : subjects) {
        const auto is_told = [&](const Violation& other) {
            return other.kind == kind && other.feature == id;
        };
        if (!scene.graph.definition(id).validity.forbidden.contains(kind) ||
            std::ranges::any_of(violations, is_told))
            continue;
        Violation violation{kind, id, "", {causes.begin(), causes.end()}};
        violation.message = is_void ? fmt::format("{} is shut in a void of {} mm³", id, in_words(volume))
                                    : fmt::format("{} has a piece of {} mm³ that is not joined to the part",
                                                  id, in_words(volume));
        if (!causes.empty()) violation.message += ", because of " + in_words(violation.causes);
        violations.push_back(std::move(violation));
    }
}

}  // namespace

Shells check_shells(Scene& scene) {
    if (Skin skin(scene, {scene.model.bounds()}); skin.joins_all(skin.facets())) return {true, {}};
    const Combination part = scene.interpretation.part();
    SideArray<ShellId, Bounders> bounders(part.solid.all<Shell>().capacity());
    for (const FaceId face : part.solid.faces()) {
        Bounders& on_shell = bounders[part.solid[face].shell];
        for (const OperandFace origin : part.face_origins[face])
            (scene.model.extent_of(origin.operand).nature == Nature::additive ? on_shell.additive
                                                                              : on_shell.subtractive)
                .insert(scene.model.id_of(origin.operand));
    }
    // The largest piece is the part. Names decide between equal ones.
    std::vector<std::tuple<double, Ids, Ids, ShellId>> shells;
    for (const ShellId shell : part.solid.shells())
        shells.emplace_back(-static_cast<float>(mass_of(part.solid, shell).volume), bounders[shell].additive,
                            bounders[shell].subtractive, shell);
    std::ranges::sort(shells);
    Shells result;
    for (std::size_t i = 1; i < shells.size(); ++i) {
        const ShellId shell = std::get<ShellId>(shells[i]);
        add_violations(scene, bounders[shell], part.solid[shell].is_void,
                       std::abs(std::get<double>(shells[i])), result.violations);
    }
    return result;
}

ShellWatch watch_shells(const CellularModel& model, const std::vector<Box>& changes) {
    ShellWatch watch{{}, model.cells().next_facet()};
    for (const Box& change : changes)
        for (const Junction& junction : model.cells().junctions_near(change))
            for (const CellFace face : junction.faces) watch.facets.push_back(face.facet);
    return watch;
}

// Any shell that is new, or has come apart, has a facet that the change has touched. So there is one shell if
// all those are joined to each other, and to a facet that was on the old shell.
bool stays_single(Scene& scene, const ShellWatch& watch, std::vector<Box> changes, const Ids& changed) {
    const CellularUnion& cells = scene.model.cells();
    const auto is_all = [&](const Box& window) { return window.contains(scene.model.bounds()); };
    if (std::ranges::any_of(changes, is_all)) return false;
    Skin skin(scene, changes);
    std::vector<FacetId> touched = skin.facets();
    touched.insert(touched.end(), watch.facets.begin(), watch.facets.end());
    for (std::size_t i = watch.first_new.index(); i < cells.next_facet().index(); ++i)
        touched.emplace_back(i);
    std::erase_if(touched,
                  [&](FacetId facet) { return !cells.holds(facet) || !Skin::is_boundary(scene, facet); });
    if (touched.empty()) return true;

    const auto is_changed = [&](OperandId owner) { return changed.contains(scene.model.id_of(owner)); };
    const auto is_sure = [&](Skin& near) {
        return near.joins_all(touched) && std::ranges::any_of(near.facets(), [&](FacetId facet) {
                   return facet < watch.first_new && near.joins(facet, touched.front()) &&
                          std::ranges::none_of(cells[facet].back, is_changed) &&
                          std::ranges::none_of(cells[facet].front, is_changed);
               });
    };
    if (is_sure(skin)) return true;
    constexpr std::size_t most_windows = 8;  // More would overlap, and soon cost more than the whole.
    while (changes.size() <= most_windows) {
        std::ranges::transform(changes, changes.begin(), widened);
        if (std::ranges::any_of(changes, is_all)) break;
        if (Skin wider(scene, changes); is_sure(wider)) return true;
    }
    return false;
}

}  // namespace unmill::design
