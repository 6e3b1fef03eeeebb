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
    const double step = range.length() / (samples.size() - 1);
    if (const auto* line = std::get_if<Line>(&curve)) {
        for (int i = 0; i < std::ssize(samples); ++i)
            samples[i] = line->origin + (range.low + i * step) * line->direction;
    } else if (const auto* circle = std::get_if<Circle>(&curve)) {
        const Eigen::Matrix2d turn = turn_by(step);
        Vec2 spoke = circle->radius * heading(range.low);
        for (Vec3& sample : samples) {
            sample = circle->frame.origin + spoke.x() * circle->frame.x + spoke.y() * circle->frame.y;
            spoke = turn * spoke;
        }
    } else {
        for (int i = 0; i < std::ssize(samples); ++i) samples[i] = point_at(curve, range.low + i * step);
    }
    return samples;
}

const Frame* frame_if_ruled(const Surface& surface) {
    if (const auto* cylinder = std::get_if<Cylinder>(&surface)) return &cylinder->frame;
    if (const auto* cone = std::get_if<Cone>(&surface)) return &cone->frame;
    return nullptr;
}

/// Sums along a face's bounds in the parameters of its surface.
struct Circulation {
    double area = 0, turn = 0;

    void add(double u_step, double v) {
        area -= u_step * v;
        turn += u_step;
    }
};

class Surveyor {
public:
    explicit Surveyor(const PatchSet& work) : work_(work), circulations_(work.patches.capacity()) {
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
        if (!(gap <= widest_)) widen(gap, patch, what, from);
    }

    void widen(double gap, PatchId patch, std::string_view what, std::string_view from) {
        widest_ = gap;
        if (!(gap <= Tolerance::coarsest))
            throw Refusal(RefusalKind::invalid_solid,
                          fmt::format("{} of face #{} lies {:.3g} mm from {}; at most {} mm is allowed", what,
                                      work_.patches[patch].source, gap, from, Tolerance::coarsest));
    }

    void visit(const Use& use) {
        const PatchId patch = work_.patch_of(use);
        const Surface& surface = surface_of(patch);
        const Strand& strand = work_.strands[use.strand];
        Samples samples = samples_[use.strand.index()];
        if (!use.forward) std::ranges::reverse(samples);
        const bool straight = std::holds_alternative<Line>(work_.curves[strand.curve]);
        const std::size_t step = straight ? samples.size() - 1 : 1;
        note_gap((samples[0] - work_.points[work_.start_of(use)]).norm(), patch, "an edge", "its vertex");

        Survey::Estimate& estimate = survey_.patches[patch];
        const Vec3& origin = samples_[0][0];
        if (estimate.box.isEmpty()) estimate.hub = samples[0] - origin;
        const Vec3 hub = origin + estimate.hub;
        for (std::size_t i = step; i < samples.size(); i += step) {
            estimate.area += (samples[i - step] - hub).cross(samples[i] - hub) / 2;
            estimate.box.extend(samples[i]);
        }

        if (const auto* plane = std::get_if<Plane>(&surface)) {
            for (std::size_t i = 0; i < samples.size(); i += step)
                note_gap(std::abs((samples[i] - plane->frame.origin).dot(plane->frame.z)), patch, "an edge",
                         "its surface");
        } else if (is_analytic(surface)) {
            for (const Vec3& sample : samples)
                note_gap(distance_to(surface, sample), patch, "an edge", "its surface");
            if (const Frame* frame = frame_if_ruled(surface); frame && !straight)
                circle_axis(*frame, use, samples);
        } else {
            follow_free_form(surface, samples, patch);
        }
    }

    void circle_axis(const Frame& frame, const Use& use, const Samples& samples) {
        Circulation& sums = circulations_[work_.patch_of(use)];
        const Strand& strand = work_.strands[use.strand];
        if (const auto* circle = std::get_if<Circle>(&work_.curves[strand.curve])) {
            const double sense = (use.forward ? 1 : -1) * circle->frame.z.dot(frame.z);
            sums.add(sense * strand.range.length(), frame.axis().height_of(circle->frame.origin));
            return;
        }
        for (std::size_t i = 1; i < samples.size(); ++i) {
            const Vec3 a = frame.local(samples[i - 1]), b = frame.local(samples[i]);
            sums.add(angle_of({a.head<2>().dot(b.head<2>()), cross(a.head<2>(), b.head<2>())}),
                     (a.z() + b.z()) / 2);
        }
    }

    void follow_free_form(const Surface& surface, const Samples& samples, PatchId patch) {
        Vec2 stride = Vec2::Zero();
        for (std::size_t i = 0; i < samples.size(); ++i) {
            // An edge that starts just where the last one ended has nothing new to tell there.
            if (i == 0 && uv_ && (samples[0] - last_sample_).norm() <= widest_) continue;
            const std::optional<Vec2> from = uv_;
            if (uv_) *uv_ += stride;
            note_gap(gap_to(surface, samples[i]), patch, "an edge", "its surface");
            if (!from) continue;
            stride = *uv_ - *from;
            circulations_[patch].add(stride.x(), from->y() + stride.y() / 2);
        }
        last_sample_ = samples.back();
    }

    /// Moves `uv_` to the foot of the point.
    double gap_to(const Surface& surface, const Vec3& point) {
        const auto gap_at = [&](const Vec2& uv) { return (point_at(surface, uv) - point).norm(); };
        if (!uv_) return gap_at(uv_.emplace(parameters_of(surface, point)));
        uv_ = parameters_near(surface, point, *uv_);
        // A search from near by is enough unless it would widen the tolerance.
        const double near = gap_at(*uv_);
        if (near <= 2 * widest_) return std::min(near, widest_);
        const Vec2 found = parameters_of(surface, point);
        const double gap = gap_at(found);
        if (gap < near / 2) uv_ = found;
        return std::min(near, gap);
    }

    void judge_normal(PatchId patch) {
        const Surface& surface = surface_of(patch);
        Survey::Estimate& estimate = survey_.patches[patch];
        if (estimate.box.isEmpty() && is_analytic(surface) &&
            !std::isfinite(parameter_space(surface).v.length()))
            throw Refusal(RefusalKind::invalid_solid,
                          fmt::format("face #{} has no edges to bound it", work_.patches[patch].source));
        const auto* plane = std::get_if<Plane>(&surface);
        const double area = plane ? estimate.area.dot(plane->frame.z) : circulations_[patch].area;
        estimate.normal_in_doubt = work_.patches[patch].reversed ? area > 0 : area < 0;
        const double turn = std::abs(circulations_[patch].turn);
        if (std::holds_alternative<Cylinder>(surface) && turn > pi) estimate.normal_in_doubt = true;
        if (std::holds_alternative<Sphere>(surface) || std::holds_alternative<Torus>(surface))
            estimate.normal_in_doubt = true;
        // Through a pole, or round a closed surface, the bounds do not close in the parameters.
        if (!is_analytic(surface) && turn > Tolerance::tangency * parameter_space(surface).u.length())
            estimate.normal_in_doubt = false;
    }

    const PatchSet& work_;
    std::vector<Samples> samples_;
    SideArray<PatchId, Circulation> circulations_;
    Vec3 last_sample_ = Vec3::Zero();
    std::optional<Vec2> uv_;
    double widest_ = Tolerance::finest / margin;
    Survey survey_;
};

}  // namespace

Survey survey_of(const PatchSet& work) { return Surveyor(work).run(); }

}  // namespace unmill
