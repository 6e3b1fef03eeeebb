#include "recognition/part/stock.h"

#include "brep/measure/bounds.h"
#include "recognition/part/polygon.h"

namespace unmill {
namespace {

struct Vote {
    Vec3 direction;
    double weight;
};

/// Each plane votes for its normal and each round face for its axis, by area. The heaviest come first.
std::vector<Vote> poll(const Part& part) {
    constexpr std::size_t most_directions = 64;  // further ones belong to ever smaller faces
    Faces by_area = part.faces();
    std::ranges::sort(by_area, std::greater(), [&](FaceId face) { return part.area(face); });
    std::vector<Vote> votes;
    for (const FaceId face : by_area) {
        const std::optional<Axis> axis =
            part.is_plane(face) ? part.sample(face) : axis_of(part.surface(face));
        if (!axis) continue;
        const auto same = std::ranges::find_if(
            votes, [&](const Vote& vote) { return Tolerance::parallel(vote.direction, axis->direction); });
        if (same != votes.end()) {
            same->weight += part.area(face);
        } else if (votes.size() < most_directions) {
            votes.push_back({axis->direction, part.area(face)});
        }
    }
    std::ranges::stable_sort(votes, std::greater(), &Vote::weight);
    return votes;
}

/// Where nothing votes for a second axis, it points to the farthest face that is round about the first.
Vec3 fallback_x(const Part& part, const Vec3& z) {
    Vec3 middle = Vec3::Zero(), farthest = Vec3::Zero();
    double area = 0;
    for (const FaceId face : part.faces()) {
        middle += part.area(face) * part.query()[face].box().center();
        area += part.area(face);
    }
    middle /= std::max(area, Tolerance::roundoff);
    for (const FaceId face : part.faces()) {
        const std::optional<Axis> axis = axis_of(part.surface(face));
        if (!axis || !Tolerance::parallel(axis->direction, z)) continue;
        const auto key = [&](const Vec3& arm) {
            return std::tuple(std::round(arm.norm() / part.margin()), std::round(arm.x() / part.margin()),
                              std::round(arm.y() / part.margin()), arm.z());
        };
        if (const Vec3 arm = -axis->radial(middle); arm.norm() > part.margin() && key(arm) > key(farthest))
            farthest = arm;
    }
    return farthest.isZero(0) ? Vec3::UnitX() : farthest;
}

struct Candidate {
    Frame frame;
    double support;
};

std::vector<Candidate> candidate_frames(const Part& part) {
    constexpr std::size_t most_first_axes = 4, most_second_axes = 6;
    const std::vector<Vote> votes = poll(part);
    std::vector<Candidate> candidates;
    const auto offer = [&](const Frame& frame) {
        const auto is_axis = [&](const Vec3& direction) {
            return Tolerance::parallel(direction, frame.x) || Tolerance::parallel(direction, frame.y) ||
                   Tolerance::parallel(direction, frame.z);
        };
        if (std::ranges::any_of(candidates, [&](const Candidate& other) {
                return is_axis(other.frame.x) && is_axis(other.frame.z);
            }))
            return;
        double support = 0;
        for (const Vote& vote : votes) support += is_axis(vote.direction) ? vote.weight : 0;
        candidates.push_back({frame, support});
    };
    for (std::size_t i = 0; i < std::min(votes.size(), most_first_axes); ++i) {
        const Vec3& z = votes[i].direction;
        std::size_t seconds = 0;
        for (const Vote& vote : votes)
            if (Tolerance::perpendicular(z, vote.direction) && seconds++ < most_second_axes)
                offer(Frame::from(Vec3::Zero(), z, vote.direction));
        if (seconds == 0) offer(Frame::from(Vec3::Zero(), z, fallback_x(part, z)));
    }
    if (candidates.empty()) candidates.push_back({Frame(), 0});
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::support);
    return candidates;
}

/// The same three axes, named and signed as near the file's as they can be, so that reports read naturally.
Frame nearest_to_file(const Frame& frame) {
    std::array axes{frame.x, frame.y, frame.z};
    std::ranges::sort(axes, std::greater(), [](const Vec3& axis) { return std::abs(axis.z()); });
    const Vec3& x = std::abs(axes[1].x()) >= std::abs(axes[2].x()) ? axes[1] : axes[2];
    return Frame::from(Vec3::Zero(), axes[0].z() < 0 ? Vec3(-axes[0]) : axes[0], x.x() < 0 ? Vec3(-x) : x);
}

Stock box_along(const Part& part, Frame frame) {
    const Box bounds = bounds_of(part.query(), frame);
    frame.origin = frame.world(bounds.center());
    return {StockShape::box, frame, bounds.sizes(), bounds.volume()};
}

/// The less of the part lines up with other axes, the smaller their box must be to win.
Stock smallest_box(const Part& part) {
    constexpr std::size_t most_tried = 4;
    constexpr double least_support = 0.5, weight_of_support = 0.15, smaller = 0.999;
    const std::vector<Candidate> candidates = candidate_frames(part);
    Stock best = box_along(part, nearest_to_file(candidates.front().frame));
    for (std::size_t i = 1; i < std::min(candidates.size(), most_tried); ++i) {
        if (candidates[i].support < least_support * candidates.front().support) break;
        // The vertices alone rule most out.
        const double needed = smaller * best.volume *
                              std::pow(candidates[i].support / candidates.front().support, weight_of_support);
        Box corners;
        for (const VertexId vertex : part.solid().vertices())
            corners.extend(candidates[i].frame.local(part.solid()[vertex].point));
        if (!corners.isEmpty() && corners.volume() >= needed) continue;
        if (const Stock other = box_along(part, nearest_to_file(candidates[i].frame)); other.volume < needed)
            best = other;
    }
    return best;
}

bool faces_outwards(const Part& part, FaceId face, const Axis& axis) {
    return part.normal(face).dot(axis.radial(part.sample(face).origin)) > 0;
}

/// The farthest that the part gets from `axis`. It stops early once that is beyond `limit`.
double radius_about(const Part& part, const Axis& axis, double limit) {
    double radius = 0;
    for (const FaceId face : part.faces())
        for (const Vec3& point : part.points(face))
            radius = std::max(radius, axis.radial(point).squaredNorm());
    radius = std::sqrt(radius);
    if (radius > limit) return radius;
    for (const FaceId face : part.faces()) {
        if (part.is_plane(face)) continue;
        // Follow the face outwards from its farthest known point: each step turns towards the bulge.
        Vec3 arm = axis.radial(part.sample(face).origin);
        double sag = 0;
        for (const Vec3& point : part.points(face))
            if (axis.radial(point).squaredNorm() > arm.squaredNorm()) arm = axis.radial(point);
        for (const Link& link : part.links(face)) sag = std::max(sag, part.polyline(edge_of(link.side)).sag);
        const bool ruled = part.as<Cylinder>(face) != nullptr || part.as<Cone>(face) != nullptr;
        if (arm.norm() + (ruled ? sag : part.query()[face].box().diagonal().norm()) <= radius) continue;
        const std::optional<Axis> own = axis_of(part.surface(face));
        const bool coaxial = own && Tolerance::parallel(own->direction, axis.direction) &&
                             axis.distance_to(own->origin) <= part.margin();
        if (coaxial && ruled) continue;
        const Frame frame = Frame::from(axis.origin, axis.direction, arm);
        const auto reach = [&](double angle) {
            return part.extent(face, frame.radial(angle)).high - frame.radial(angle).dot(axis.origin);
        };
        double angle = 0, best = reach(0);
        for (double step = pi / 16;
             !coaxial && step > Tolerance::tangency / 10 && best * (1 + 2 * step * step) > radius;
             step /= 2) {
            const double before = reach(angle - step), after = reach(angle + step);
            if (std::max(before, after) <= best) continue;
            angle += after > before ? step : -step;
            best = std::max(before, after);
        }
        radius = std::max(radius, best);
    }
    return radius;
}

/// The axis about which the largest outward area is turned, if those faces go most of the way round.
std::optional<Axis> turning_axis(const Part& part, const Stock& box) {
    struct Spindle {
        Axis axis;
        double area = 0;
        std::vector<Interval> arcs;
    };
    std::vector<Spindle> spindles;
    for (const FaceId face : part.faces()) {
        const std::optional<Axis> axis = axis_of(part.surface(face));
        if (!axis || !faces_outwards(part, face, *axis)) continue;
        // A bar about an axis that is further off the middle cannot be smaller than the box.
        constexpr double farthest_share = 0.1;
        if (axis->distance_to(box.frame.origin) > farthest_share * box.size.maxCoeff()) continue;
        auto spindle = std::ranges::find_if(spindles, [&](const Spindle& other) {
            return Tolerance::parallel(other.axis.direction, axis->direction) &&
                   other.axis.distance_to(axis->origin) <= part.margin();
        });
        if (spindle == spindles.end()) spindle = spindles.insert(spindle, {*axis, 0, {}});
        spindle->area += part.area(face);
        const Frame frame = Frame::from(spindle->axis.origin, spindle->axis.direction);
        for (const Vec3& point : part.points(face)) {
            const double angle = angle_of(frame.local(point).head<2>());
            spindle->arcs.push_back({angle, angle});
        }
        if (part.points(face).empty()) spindle->arcs.push_back({0, full_turn});
    }
    std::erase_if(spindles, [](const Spindle& spindle) { return widest_gap(spindle.arcs) > 0.75 * pi; });
    if (spindles.empty()) return std::nullopt;
    return std::ranges::max_element(spindles, {}, &Spindle::area)->axis;
}

}  // namespace

Stock stock_of(const Part& part) {
    Stock box = smallest_box(part);
    const std::optional<Axis> axis = turning_axis(part, box);
    if (!axis) return box;

    // Keep the box's axes where one of them is the bar's, for the features that are milled on it.
    Frame frame = Frame::from(axis->origin, axis->direction, box.frame.x);
    for (const auto& [z, x] :
         {std::pair(box.frame.x, box.frame.y), {box.frame.y, box.frame.z}, {box.frame.z, box.frame.x}})
        if (Tolerance::parallel(z, axis->direction))
            frame = Frame::from(axis->origin, axis->direction * (z.dot(axis->direction) > 0 ? 1 : -1), x);
    const Interval length = Tolerance::parallel(frame.z, box.frame.x) ||
                                    Tolerance::parallel(frame.z, box.frame.y) ||
                                    Tolerance::parallel(frame.z, box.frame.z)
                                ? extent_of(box, frame.z)
                                : part.extent(part.faces(), frame.z);
    const double widest = std::sqrt(box.volume / (pi * length.length()));
    double radius = radius_about(part, *axis, widest);
    if (radius > widest) return box;
    // Edges may stand proud of their face by the tolerance.
    for (const FaceId face : part.faces())
        if (const auto* skin = part.as<Cylinder>(face);
            skin != nullptr && std::abs(skin->radius - radius) <= part.margin() &&
            skin->frame.axis().distance_to(axis->origin) <= part.margin())
            radius = skin->radius;
    frame.origin += (length.middle() - frame.z.dot(frame.origin)) * frame.z;
    return {StockShape::cylinder,
            frame,
            {2 * radius, 2 * radius, length.length()},
            pi * radius * radius * length.length()};
}

bool lies_on(const Part& part, FaceId face, const Stock& stock) {
    const Frame& frame = stock.frame;
    const bool is_bar = stock.shape == StockShape::cylinder;
    if (const auto* cylinder = part.as<Cylinder>(face)) {
        return is_bar && part.bend(face) == Bend::convex && Tolerance::parallel(cylinder->frame.z, frame.z) &&
               cylinder->frame.axis().distance_to(frame.origin) <= part.margin() &&
               std::abs(2 * cylinder->radius - stock.size.x()) <= 2 * part.margin();
    }
    if (!part.is_plane(face)) return false;
    for (int i = is_bar ? 2 : 0; i < 3; ++i) {
        const Vec3 axis = frame.world_direction(Vec3::Unit(i));
        if (part.normal(face).cross(axis).norm() > Tolerance::tangency) continue;
        const auto is_on_side = [&](const Vec3& point) {
            return std::copysign(1.0, part.normal(face).dot(axis)) * axis.dot(point - frame.origin) >=
                   stock.size[i] / 2 - part.margin();
        };
        // A face may lean a little, if all of it stays on the side.
        return is_on_side(part.sample(face).origin) && (Tolerance::parallel(part.normal(face), axis) ||
                                                        std::ranges::all_of(part.points(face), is_on_side));
    }
    return false;
}

Vec3 pointing_with_stock(const Part& part, const Vec3& direction) {
    const Vec3 local = part.stock().frame.local_direction(direction);
    for (const double component : {local.z(), local.y(), local.x()})
        if (std::abs(component) > Tolerance::tangency) return component > 0 ? direction : Vec3(-direction);
    return direction;
}

Interval extent_of(const Stock& stock, const Vec3& direction) {
    const double middle = direction.dot(stock.frame.origin);
    const double half = stock.frame.local_direction(direction).cwiseAbs().dot(stock.size) / 2;
    return {middle - half, middle + half};
}

}  // namespace unmill
