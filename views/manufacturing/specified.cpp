#include "views/manufacturing/specified.h"

#include <fmt/core.h>

#include <set>

#include "brep/refusal.h"

namespace unmill {
namespace {

using design::Attribute;
using design::Specification;
using Numbers = std::set<EntityNumber>;

Numbers numbers_in(const Solid& part, const std::vector<FaceId>& faces) {
    Numbers numbers;
    for (const FaceId face : faces) numbers.insert(part.sources(face).begin(), part.sources(face).end());
    return numbers;
}

bool meets(const std::vector<std::uint64_t>& faces, const Numbers& others) {
    return std::ranges::any_of(faces, [&](EntityNumber face) { return others.contains(face); });
}

/// None if the model has no such feature.
std::optional<Numbers> faces_of(const std::string& id, const std::vector<Specification>& specifications) {
    std::optional<Numbers> faces;
    for (const Specification& each : specifications) {
        if (each.feature != id && !each.feature.starts_with(id + ":")) continue;
        if (!faces) faces.emplace();
        faces->insert(each.faces.begin(), each.faces.end());
    }
    return faces;
}

std::vector<std::string> features_on(const std::string& id, const Numbers& faces, const Solid& part,
                                     const Recognition& recognition, Match match) {
    std::vector<std::string> within, touching;
    Numbers covered;
    for (const Feature& feature : recognition.features) {
        Numbers own = numbers_in(part, feature.faces);
        if (meets({own.begin(), own.end()}, faces)) touching.push_back(feature.id);
        if (!std::ranges::includes(faces, own)) continue;
        within.push_back(feature.id);
        covered.merge(own);
    }
    if (touching.empty())
        throw Refusal(RefusalKind::bad_request, fmt::format("no recognised feature has a face of {}", id));
    if (match == Match::exact && covered != faces)
        throw Refusal(
            RefusalKind::bad_request,
            fmt::format("{0} is not the same as any recognised features, such as {1}; name those, or "
                        "use 'edit --remove {0}'",
                        id, touching.front()));
    return within.empty() ? touching : within;
}

}  // namespace

void carry_specifications(const Solid& part, const std::vector<Specification>& specifications, Plan& plan) {
    if (specifications.empty()) return;
    Numbers all;
    for (Operation& operation : plan.operations) {
        const Numbers finished = numbers_in(part, operation.faces);
        all.insert(finished.begin(), finished.end());
        for (const Specification& specification : specifications) {
            if (!meets(specification.faces, finished)) continue;
            std::erase_if(
                operation.specifications.emplace_back(specification).attributes,
                [&](const Attribute& each) { return !each.face.empty() && !meets(each.faces, finished); });
        }
    }
    for (Specification rest : specifications) {
        const bool is_cut = meets(rest.faces, all);
        if (is_cut) rest.tolerances.clear();
        std::erase_if(rest.attributes, [&](const Attribute& each) {
            return each.face.empty() ? is_cut : meets(each.faces, all);
        });
        if (!rest.empty()) plan.other_specifications.push_back(std::move(rest));
    }
}

std::vector<std::string> recognised_ids(const std::vector<std::string>& ids, const Solid& part,
                                        const Recognition& recognition,
                                        const std::vector<Specification>& specifications, Match match) {
    std::vector<std::string> found;
    for (const std::string& id : ids) {
        const std::optional<Numbers> faces = faces_of(id, specifications);
        if (!faces) {
            found.push_back(id);
            continue;
        }
        for (std::string& each : features_on(id, *faces, part, recognition, match))
            if (std::ranges::count(found, each) == 0) found.push_back(std::move(each));
    }
    return found;
}

}  // namespace unmill
