#include "brep/sewing/survey.h"

#include <fmt/core.h>

#include "brep/refusal.h"

namespace unmill {
namespace {

/// The tolerance over the widest gap found. It allows for wider ones between the samples, and for
/// normalising, which may move geometry by half the tolerance.
constexpr double margin = 4;

/// At the ends and the quarters.
using Samples = std::array<Vec3, 5>;

Samples samples_of(const Curve& curve, Interval range) {
    Samples samples;
    const auto* line = std::get_if<Line>(&curve);
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const double t = range.at(static_cast<double>(i) / (samples.size() - 1));
        samples[i] = line ? Vec3(line->origin + t * line->direction) : point_at(curve, t);
    }
    return samples;
}

class Surveyor {
public:
    explicit Surveyor(const PatchSet& work) : work_(work), turning_(work.patches.capacity()) {
        survey_.patches.resize(work.patches.capacity());
        samples_.reserve(work.strands.capacity());
        for (const StrandId id : work.strands.ids())
            samples_.push_back(samples_of(work.curves[work.strands[id].curve], work.strands[id].range));
    }

    Survey run() {
        work_.for_each_bound([&](std::size_t first, std::size_t last) {
            uv_.reset();
            for (std::size_t i = first; i < last; ++i) visit(work_.uses[i]);
        });
        for (const BoundId id : work_.bounds.ids()) {
            const Bound& bound = work_.bounds[id];
            if (!bound.lone_point) continue;
            const Vec3& point = work_.points[bound.lone_point];
            note_gap(distance_to(surface_of(bound.patch), point), bound.patch, "a lone vertex",
                     "its surface");
        }
        for (const PatchId patch : work_.patches.ids()) judge_normal(patch);
        survey_.tolerance = Tolerance(margin * widest_);
        return std::move(survey_);
    }

private:
    const Surface& surface_of(PatchId patch) const { return work_.surfaces[work_.patches[patch].surface]; }

    void note_gap(double gap, PatchId patch, std::string_view what, std::string_view from) {
        if (gap <= widest_) return;
        widest_ = gap;
        if (!(gap <= Tolerance::coarsest))
            throw Refusal(RefusalKind::invalid_solid,
                          fmt::format("{} of face #{} lies {:.3g} mm from {}; at most {} mm is allowed", what,
                                      work_.patches[patch].source, gap, from, Tolerance::coarsest));
    }

    void visit(const Use& use) {
        const PatchId patch = work_.patch_of(use);
        const Surface& surface = surface_of(patch);
        const Samples& samples = samples_[use.strand.index()];
        const auto sample = [&](std::size_t i) -> const Vec3& {
            return samples[use.forward ? i : samples.size() - 1 - i];
        };
        const bool straight = std::holds_alternative<Plane>(surface) &&
                              std::holds_alternative<Line>(work_.curves[work_.strands[use.strand].curve]);
        const std::size_t step = straight ? samples.size() - 1 : 1;
        note_gap((sample(0) - work_.points[work_.start_of(use)]).norm(), patch, "an edge", "its vertex");

        Survey::Estimate& estimate = survey_.patches[patch];
        const Vec3& origin = samples_[0][0];
        if (estimate.box.isEmpty()) estimate.hub = sample(0) - origin;
        const Vec3 hub = origin + estimate.hub;
        for (std::size_t i = 0; i < samples.size(); i += step) {
            note_gap(gap_to(surface, sample(i)), patch, "an edge", "its surface");
            if (i == 0) continue;
            estimate.area += (sample(i - step) - hub).cross(sample(i) - hub) / 2;
            estimate.box.extend(sample(i));
            if (!straight) turning_[patch] += area_under(surface, sample(i - step), sample(i));
        }
    }

    double gap_to(const Surface& surface, const Vec3& point) {
        if (const auto* plane = std::get_if<Plane>(&surface))
            return std::abs(plane->frame.axis().height_of(point));
        if (is_analytic(surface)) return distance_to(surface, point);
        const auto gap = [&] { return (point_at(surface, *uv_) - point).norm(); };
        if (uv_) {
            uv_ = parameters_near(surface, point, *uv_);
            // A search from near by is enough unless it would widen the tolerance.
            if (const double near = gap(); near <= 2 * widest_) return near;
        }
        const double near = uv_ ? gap() : infinity;
        uv_ = parameters_of(surface, point);
        return std::min(near, gap());
    }

    /// A segment's share of something that has the sign of the area on a cylinder or a cone.
    static double area_under(const Surface& surface, const Vec3& from, const Vec3& to) {
        const auto* cylinder = std::get_if<Cylinder>(&surface);
        const auto* cone = std::get_if<Cone>(&surface);
        if (!cylinder && !cone) return 0;
        const Frame& frame = cylinder ? cylinder->frame : cone->frame;
        const Vec3 a = frame.local(from), b = frame.local(to);
        const double chord = (a.head<2>().normalized() - b.head<2>().normalized()).norm();
        const double turn =
            std::copysign(2 * std::asin(std::min(1.0, chord / 2)), cross(a.head<2>(), b.head<2>()));
        return -turn * (a.z() + b.z());
    }

    void judge_normal(PatchId patch) {
        const Surface& surface = surface_of(patch);
        Survey::Estimate& estimate = survey_.patches[patch];
        if (estimate.box.isEmpty() && is_analytic(surface) &&
            !std::isfinite(parameter_space(surface).v.length()))
            throw Refusal(RefusalKind::invalid_solid,
                          fmt::format("face #{} has no edges to bound it", work_.patches[patch].source));
        const auto* plane = std::get_if<Plane>(&surface);
        const double area = plane ? estimate.area.dot(plane->frame.z) : turning_[patch];
        estimate.normal_in_doubt = work_.patches[patch].reversed ? area > 0 : area < 0;
    }

    const PatchSet& work_;
    std::vector<Samples> samples_;
    SideArray<PatchId, double> turning_;
    std::optional<Vec2> uv_;
    double widest_ = Tolerance::finest / margin;
    Survey survey_;
};

}  // namespace

Survey survey_of(const PatchSet& work) { return Surveyor(work).run(); }

}  // namespace unmill
