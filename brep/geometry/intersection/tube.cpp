#include "brep/geometry/intersection/tube.h"

#include "brep/geometry/intersection/level.h"

namespace unmill {

Tube::Tube(const Surface& surface, const Box& region)
    : surface_(surface),
      frame_(frame_of(surface)),
      straight_(std::holds_alternative<Cylinder>(surface) || std::holds_alternative<Cone>(surface)) {
    if (const auto* cylinder = std::get_if<Cylinder>(&surface)) radius_ = cylinder->radius;
    if (const auto* sphere = std::get_if<Sphere>(&surface)) radius_ = sphere->radius;
    if (const auto* torus = std::get_if<Torus>(&surface)) {
        radius_ = torus->minor_radius;
        spine_radius_ = torus->major_radius;
    }
    girth_ = std::min(radius_, region.diagonal().norm());
    if (!straight_) return;

    // The spare length is no round share, so that nothing special happens at an end.
    constexpr double spare = 0.0731;
    const double middle = frame_.axis().height_of(region.center());
    const double half = frame_.z.cwiseAbs().dot(region.sizes()) / 2 + spare * region.diagonal().norm();
    stations_ = {middle - half, middle + half};
    if (const auto* cone = std::get_if<Cone>(&surface)) {
        slope_ = std::tan(cone->half_angle);
        stations_.low = std::max(stations_.low, 0.0);
        girth_ = std::min(stations_.middle() * std::sin(cone->half_angle), half) / 2;
    }
}

Axis Tube::spine(double s) const {
    if (straight_) return {frame_.axis().at(s * (1 + slope_ * slope_)), frame_.z};
    const Vec3 radial = frame_.radial(s);
    return {frame_.origin + spine_radius_ * radial, frame_.z.cross(radial)};
}

double Tube::growth() const { return slope_ / std::hypot(1, slope_); }

Section Tube::ring(double s) const {
    if (straight_)
        return {Circle{{frame_.axis().at(s), frame_.x, frame_.y, frame_.z}, radius_ + slope_ * s},
                {0, full_turn}};
    const Vec3 radial = frame_.radial(s);
    const Frame frame{frame_.origin + spine_radius_ * radial, radial, frame_.z, radial.cross(frame_.z)};
    return {Circle{frame, radius_}, parameter_space(surface_).v};
}

Section Tube::rail(double angle) const {
    if (straight_) {
        const Vec3 radial = frame_.radial(angle), step = frame_.z + slope_ * radial;
        return {Line{frame_.origin + radius_ * radial, step.normalized()},
                {stations_.low * step.norm(), stations_.high * step.norm()}};
    }
    const double v = unwrapped(angle, 0, full_turn);
    const double kept = parameter_space(surface_).v.contains(v) ? v : 0;
    const Frame frame{frame_.axis().at(radius_ * std::sin(kept)), frame_.x, frame_.y, frame_.z};
    return {Circle{frame, spine_radius_ + radius_ * std::cos(kept)}, {0, full_turn}};
}

Vec2 Tube::place_of(const Vec3& point) const {
    const Vec2 uv = parameters_of(surface_, point);
    return straight_ ? Vec2(uv.y(), uv.x()) : uv;
}

double Tube::stride(double length) const {
    return length / (straight_ ? std::hypot(1, slope_) : std::max(spine_radius_, radius_));
}

}  // namespace unmill
