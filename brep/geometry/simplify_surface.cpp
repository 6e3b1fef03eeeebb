// With normals beside the points, each analytic surface is a small linear fit. A candidate is fitted to a
// coarse grid, and then checked against a fine one.

#include <Eigen/Eigenvalues>

#include <array>

#include "brep/geometry/simplify.h"
#include "brep/tolerance.h"

namespace unmill {
namespace {

using Matrix = Eigen::Matrix3d;

struct Sample {
    Vec3 point, normal;
};

constexpr std::size_t grid_size = 4;
using Samples = std::array<Sample, grid_size * grid_size>;

Sample sample_at(const Surface& surface, const Vec2& uv) {
    const SurfacePoint at = evaluate(surface, uv);
    return {at.point, at.du.cross(at.dv).normalized()};
}

Sample mean_of(const Samples& samples) {
    Sample mean{Vec3::Zero(), Vec3::Zero()};
    for (const Sample& sample : samples) {
        mean.point += sample.point / samples.size();
        mean.normal += sample.normal / samples.size();
    }
    return mean;
}

Vec3 weakest_direction(const Matrix& moments) {
    return Eigen::SelfAdjointEigenSolver<Matrix>(moments).eigenvectors().col(0);
}

Matrix normal_moments(const Samples& samples, const Vec3& about = Vec3::Zero()) {
    Matrix moments = Matrix::Zero();
    for (const Sample& sample : samples)
        moments += (sample.normal - about) * (sample.normal - about).transpose();
    return moments;
}

struct Ball {
    Vec3 centre;
    double radius;
};

/// The best fit of point = centre + radius normal, where the normals may point either way.
Ball ball_of(const Samples& samples) {
    const Sample mean = mean_of(samples);
    double together = 0, spread = 0;
    for (const Sample& sample : samples) {
        together += (sample.point - mean.point).dot(sample.normal - mean.normal);
        spread += (sample.normal - mean.normal).squaredNorm();
    }
    return {mean.point - together / spread * mean.normal, std::abs(together / spread)};
}

Surface fit_plane(const Samples& samples) {
    const Sample mean = mean_of(samples);
    return Plane{Frame::from(mean.point, mean.normal)};
}

Surface fit_cylinder(const Samples& samples) {
    const Vec3 axis = weakest_direction(normal_moments(samples));
    Samples flat = samples;
    for (Sample& sample : flat)
        sample.point = samples[0].point + across(sample.point - samples[0].point, axis);
    const Ball section = ball_of(flat);
    return Cylinder{Frame::from(section.centre, axis), section.radius};
}

Surface fit_sphere(const Samples& samples) {
    const Ball ball = ball_of(samples);
    return Sphere{Frame::from(ball.centre, Vec3::UnitZ()), ball.radius};
}

/// All tangent planes pass through the apex, and all normals make one angle with the axis.
Surface fit_cone(const Samples& samples) {
    const Sample mean = mean_of(samples);
    Vec3 pull = Vec3::Zero();
    for (const Sample& sample : samples) pull += sample.normal * sample.normal.dot(sample.point - mean.point);
    Axis axis{mean.point + normal_moments(samples).inverse() * pull,
              weakest_direction(normal_moments(samples, mean.normal))};
    if (axis.height_of(mean.point) < 0) axis.direction = -axis.direction;
    Vec2 ruling = Vec2::Zero();
    for (const Sample& sample : samples)
        ruling += Vec2(axis.height_of(sample.point), axis.distance_to(sample.point));
    return Cone{Frame::from(axis.origin, axis.direction), std::atan2(ruling.y(), ruling.x())};
}

/// The line that all normals meet: in Pluecker's coordinates, normal . moment + (point x normal) . direction
/// = 0.
Axis axis_of_normals(const Samples& samples) {
    const Vec3 middle = mean_of(samples).point;
    Matrix moments = Matrix::Zero(), mixed = Matrix::Zero();
    for (const Sample& sample : samples) {
        const Vec3 moment = (sample.point - middle).cross(sample.normal);
        moments += moment * moment.transpose();
        mixed += sample.normal * moment.transpose();
    }
    const Matrix moment_of = -normal_moments(samples).inverse() * mixed;
    const Vec3 direction = weakest_direction(moments + mixed.transpose() * moment_of);
    return {middle + direction.cross(moment_of * direction), direction};
}

Surface fit_torus(const Samples& samples) {
    const Axis axis = axis_of_normals(samples);
    Samples section = samples;
    for (Sample& sample : section) {
        const Vec3 radial = axis.radial(sample.point);
        sample = {{radial.norm(), axis.height_of(sample.point), 0},
                  {sample.normal.dot(radial.normalized()), sample.normal.dot(axis.direction), 0}};
    }
    const Ball tube = ball_of(section);
    // A tube that is wholly beyond the axis has no points; a radius that is no number fails every check.
    const double minor =
        tube.centre.x() + tube.radius > 0 ? tube.radius : std::numeric_limits<double>::quiet_NaN();
    return Torus{Frame::from(axis.at(tube.centre.y()), axis.direction), tube.centre.x(), minor};
}

/// Points within the gap are not enough: a narrow strip of any surface is near a plane.
bool matches(const SimpleSurface& candidate, const Samples& samples, double gap) {
    const auto is_near = [&](const Sample& sample) {
        return distance_to(candidate.surface, sample.point) <= gap;
    };
    const auto is_tangent = [&](const Sample& sample) {
        const Vec3 normal = (candidate.reversed ? -1 : 1) * normal_near(candidate.surface, sample.point);
        return (normal - sample.normal).norm() <= Tolerance::tangency / 4;
    };
    return std::ranges::all_of(samples, is_near) && std::ranges::all_of(samples, is_tangent);
}

std::vector<double> refined(const std::vector<double>& breaks) {
    std::vector<double> places{breaks.front()};
    for (std::size_t i = 1; i < breaks.size(); ++i)
        for (const double fraction : {0.3, 0.65, 1.0})
            places.push_back(Interval{breaks[i - 1], breaks[i]}.at(fraction));
    return places;
}

bool stays_near(const Surface& candidate, const Surface& surface, Interval u, Interval v, double gap) {
    const std::vector<double> columns = refined(v_breaks_of(surface, v));
    for (const double row : refined(u_breaks_of(surface, u)))
        for (const double column : columns)
            if (!(distance_to(candidate, point_at(surface, {row, column})) <= gap)) return false;
    return true;
}

}  // namespace

std::optional<SimpleSurface> simplify(const Surface& surface, Interval u, Interval v, double gap) {
    // Clear of the borders, where there may be a pole.
    constexpr std::array<double, grid_size> fractions{0.07, 0.36, 0.64, 0.93};
    Samples samples;
    for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i] = sample_at(surface, {u.at(fractions[i / grid_size]), v.at(fractions[i % grid_size])});

    for (const auto fit : {fit_plane, fit_cylinder, fit_sphere, fit_cone, fit_torus}) {
        SimpleSurface candidate{fit(samples)};
        if (!(distance_to(candidate.surface, samples[0].point) <= gap)) continue;
        candidate.reversed = normal_near(candidate.surface, samples[0].point).dot(samples[0].normal) < 0;
        if (matches(candidate, samples, gap) && stays_near(candidate.surface, surface, u, v, gap))
            return candidate;
    }
    return {};
}

}  // namespace unmill
