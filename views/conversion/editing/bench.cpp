#include "views/conversion/editing/bench.h"

#include "brep/refusal.h"
#include "views/design/cells/cellular_model.h"

namespace unmill::conversion {
namespace {

/// The model's libraries are named so that they are found from here.
constexpr const char* bench_path = "model.toml";

}  // namespace

Bench::Bench(const design::Model& model)
    : root_(text::parse_toml(model.text(bench_path), bench_path)),
      session_(design::read_library(root_, bench_path), root_) {}

design::Product Bench::product() const { return design::product_of(session_.graph(), session_.cells()); }

bool Bench::try_out(const std::vector<design::Operation>& operations) {
    try {
        session_.perform(operations);
    } catch (const Refusal&) {
        return false;
    }
    const bool has_shape = std::ranges::all_of(
        session_.outcome().violations,
        [](const design::Violation& violation) { return violation.kind > design::ViolationKind::dimension; });
    if (!has_shape) session_.undo();
    return has_shape;
}

bool Bench::holds(const std::string& face, const Vec3& point) const {
    const design::CellularModel& cells = session_.cells();
    const design::Reference name = design::Reference::from(face);
    if (!cells.holds(name.item)) return false;
    const design::Extent& extent = cells.extent_of(cells.operand_of(name.item));
    return std::ranges::any_of(to_vector(extent.solid.faces()), [&](FaceId each) {
        return std::ranges::count(extent.names[each], name.name) > 0 &&
               FaceQuery(extent.solid, each).locate(point) != Location::outside;
    });
}

Eigen::VectorXd Bench::gauge(const std::vector<Probe>& probes) const {
    const design::CellularModel& cells = session_.cells();
    Eigen::VectorXd offsets = Eigen::VectorXd::Zero(std::ssize(probes));
    for (Eigen::Index i = 0; i < offsets.size(); ++i) {
        const Probe& probe = probes[static_cast<std::size_t>(i)];
        const design::Reference face = design::Reference::from(probe.face);
        if (!cells.holds(face.item)) continue;
        const design::Extent& extent = cells.extent_of(cells.operand_of(face.item));
        double nearest = infinity;
        for (const FaceId each : extent.solid.faces()) {
            if (std::ranges::count(extent.names[each], face.name) == 0) continue;
            const Surface& surface = extent.solid.surface_of(each);
            const Vec3 way =
                point_at(surface, parameters_of(surface, probe.normal.origin)) - probe.normal.origin;
            if (way.norm() >= nearest) continue;
            nearest = way.norm();
            offsets[i] = std::copysign(nearest, way.dot(probe.normal.direction));
        }
    }
    return offsets;
}

std::vector<std::string> names_at(const design::Product& product, const SolidQuery& query, const Axis& normal,
                                  double slack) {
    const std::optional<Hit> hit = query.first_hit({normal.at(-slack), normal.direction}, {0, 2 * slack});
    return hit ? product.face_names[product.solid->sources(hit->face).front() - 1]
               : std::vector<std::string>();
}

}  // namespace unmill::conversion
