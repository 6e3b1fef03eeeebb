#include "views/conversion/comparison.h"

#include <fmt/format.h>

#include <set>

#include "brep/measure/mass.h"

namespace unmill::conversion {
namespace {

/// The faces of `solid` that leave the boundary of `other`.
std::vector<FaceId> strays(const SolidQuery& solid, const SolidQuery& other, double clearance,
                           std::vector<Axis>& where) {
    std::vector<FaceId> faces;
    for (const FaceId face : solid.solid().faces()) {
        std::vector<Axis> samples = rim_samples(solid, face, 3.1 * clearance);
        std::ranges::copy(solid[face].samples(16), std::back_inserter(samples));
        std::erase_if(samples, [&](const Axis& sample) { return lies_on(other, sample, clearance / 2); });
        if (!samples.empty()) faces.push_back(face);
        std::ranges::copy(samples, std::back_inserter(where));
    }
    return faces;
}

}  // namespace

bool are_joined_alike(const Solid& a, const Solid& b) {
    const auto corners_of = [](const Solid& solid) {
        return std::ranges::count_if(to_vector(solid.vertices()), [&](VertexId vertex) {
            return to_vector(solid.halfedges_of(vertex)).size() > 2;
        });
    };
    return a.all<Face>().size() == b.all<Face>().size() && corners_of(a) == corners_of(b);
}

bool lies_on(const SolidQuery& solid, const Axis& sample, double slack) {
    const std::vector<Hit> hits = solid.hits({sample.at(-slack), sample.direction}, {0, 2 * slack});
    return std::ranges::any_of(hits, [&](const Hit& hit) { return hit.normal.dot(sample.direction) > 0; });
}

std::vector<Axis> rim_samples(const SolidQuery& query, FaceId face, double inset) {
    const Solid& solid = query.solid();
    const Surface& surface = solid.surface_of(face);
    std::vector<Axis> samples;
    for (const HalfedgeId side : solid.halfedges_of(face)) {
        const Vec3 middle = along(solid, side, 0.5).origin;
        const double length =
            (along(solid, side, 0).origin - middle).norm() + (along(solid, side, 1).origin - middle).norm();
        const double near = std::min(0.213, 2.3 * inset / length);
        for (const double fraction : {near, 0.3371, 0.7113, 1 - near}) {
            const Axis at = along(solid, side, fraction);
            const Vec3 inwards = outward_normal(solid, face, at.origin).cross(at.direction);
            const Vec3 point = point_at(surface, parameters_of(surface, at.origin + inset * inwards));
            if (query[face].locate(point) == Location::inside)
                samples.push_back({point, outward_normal(solid, face, point)});
        }
    }
    return samples;
}

Differences differences_of(const SolidQuery& part, const Solid& copy, double clearance) {
    constexpr double mass_slack = 2e-5;  // relative; about what the edges of a coarse file leave open
    Differences differences;
    const SolidQuery query(copy);
    differences.faces = strays(part, query, clearance, differences.samples);
    strays(query, part, clearance, differences.samples);
    const Mass own = mass_of(part.solid()), other = mass_of(copy);
    differences.are_none = differences.samples.empty() &&
                           std::abs(own.volume - other.volume) <= mass_slack * own.volume &&
                           std::abs(own.area - other.area) <= mass_slack * own.area;
    return differences;
}

std::vector<EntityNumber> numbers_of(const Solid& solid, const std::vector<FaceId>& faces) {
    std::set<EntityNumber> numbers;
    for (const FaceId face : faces) numbers.insert(solid.sources(face).begin(), solid.sources(face).end());
    return {numbers.begin(), numbers.end()};
}

std::string faces_in_words(const std::vector<EntityNumber>& numbers) {
    if (numbers.empty()) return "the part's volume and area";
    constexpr std::size_t most = 40;
    const auto shown = static_cast<std::ptrdiff_t>(std::min(most, numbers.size()));
    return fmt::format("face{} #{}{}", numbers.size() == 1 ? "" : "s",
                       fmt::join(numbers.begin(), numbers.begin() + shown, ", #"),
                       numbers.size() > most ? fmt::format(" and {} more", numbers.size() - most) : "");
}

}  // namespace unmill::conversion
