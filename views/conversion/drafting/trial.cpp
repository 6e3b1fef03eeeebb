#include "views/conversion/drafting/trial.h"

#include "brep/refusal.h"
#include "views/conversion/comparison.h"
#include "views/design/cells/cellular_model.h"
#include "views/design/hierarchy/paths.h"

namespace unmill::conversion {

using design::ViolationKind;

Trial::Trial(const std::string& text)
    : root_(text::parse_toml(text, "the converted model")),
      session_(design::read_library(root_, "model.toml"), root_) {
    for (const design::Violation& violation : session_.outcome().violations)
        if (violation.kind <= ViolationKind::dimension)
            throw Refusal(RefusalKind::unsupported, violation.message);
    product_ = design::product_of(session_.graph(), session_.cells());
}

bool Trial::is_like(const Mass& mass, const std::vector<Axis>& normals, double slack) const {
    const SolidQuery query(*product_.solid);
    if (!std::ranges::all_of(normals, [&](const Axis& normal) { return lies_on(query, normal, slack); }))
        return false;
    const double share = std::max(1e-7, product_.solid->tolerance().length() / 10);
    const Mass own = mass_of(*product_.solid);
    return std::abs(own.volume - mass.volume) <= share * mass.volume &&
           std::abs(own.area - mass.area) <= share * mass.area;
}

bool Trial::relax(std::vector<Entry>& entries) const {
    const std::vector<Entry> before = session_.outcome().violations.empty() ? std::vector<Entry>() : entries;
    for (const design::Violation& violation : session_.outcome().violations) {
        const auto entry = std::ranges::find(entries, design::outermost(violation.feature), &Entry::id);
        if (entry == entries.end()) continue;
        const bool is_boundary =
            violation.kind == ViolationKind::topologic || violation.kind == ViolationKind::transmutation;
        if (!is_boundary) entry->allow.emplace(name_of(violation.kind));
        for (const std::string& effect : is_boundary ? violation.effects : std::vector<std::string>()) {
            const std::string face = design::Reference::from(effect).name;
            const Entry::Plane* plane = entry->plane(face);
            const bool is_first =
                !before[static_cast<std::size_t>(entry - entries.begin())].boundary.contains(face);
            const bool may_stay = plane != nullptr ? plane->is_made : face == "bottom";
            entry->boundary[face] = !is_first ? "any" : may_stay ? "partly on" : "partly off";
        }
    }
    return !before.empty();
}

void Trial::thin(std::vector<Entry>& entries) const {
    for (Entry& entry : entries) {
        if (entry.prevails_over.empty() || entry.count > 1) continue;
        std::set<std::string> opposed;
        for (const std::string& id : session_.cells().opposing(entry.id))
            opposed.insert(design::outermost(id));
        std::erase_if(entry.prevails_over, [&](const std::string& id) {
            return !opposed.contains(id) || session_.graph().depends_on(entry.id, id);
        });
    }
}

}  // namespace unmill::conversion
