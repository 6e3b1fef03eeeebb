#include "views/comparison/pose.h"

#include <tuple>

#include "views/rank.h"

namespace unmill::comparison {
namespace {

// The search is bounded, so that its cost is linear in the faces.
constexpr std::size_t most_anchors = 8, most_motions_of_anchor = 48, samples_tried = 3;
/// A direction that a wire gives is trusted where it spans this share of its length squared.
constexpr double least_spread = 0.001;
/// A second landmark fixes the turn about the first if it is this share of the diagonal off its line.
constexpr double least_lever = 0.02;
/// One face that has moved misses once in each solid.
constexpr std::size_t one_face = 2;

using Motions = std::vector<Transform>;

Transform carrying(const Frame& from, const Frame& to) { return to.placement() * from.placement().inverse(); }

/// The shifts that put a side or the middle of one stock on that of the other, along each axis.
void add_shifts(const Stock& from, const Frame& axes, const Vec3& size, double gap, Motions& motions) {
    std::vector<Frame> frames{axes};
    for (int axis = 0; axis < 3; ++axis) {
        const double slack = (size[axis] - from.size[axis]) / 2;
        if (std::abs(slack) <= gap) continue;
        for (const Frame& frame : std::vector(frames))
            for (const double shift : {-slack, slack})
                frames.emplace_back(frame).origin += shift * axes.world_direction(Vec3::Unit(axis));
    }
    for (const Frame& frame : frames) motions.push_back(carrying(from.frame, frame));
}

/// Each of the 24 ways to turn one stock's axes onto the other's.
void add_stock_motions(const Stock& from, const Stock& to, double gap, Motions& motions) {
    const auto signed_axis = [](int index) { return Vec3((index < 3 ? 1 : -1) * Vec3::Unit(index % 3)); };
    for (int z = 0; z < 6; ++z)
        for (int x = 0; x < 6; ++x) {
            if (x % 3 == z % 3) continue;
            const Frame axes = Frame::from(to.frame.origin, to.frame.world_direction(signed_axis(z)),
                                           to.frame.world_direction(signed_axis(x)));
            add_shifts(from, axes, {to.size[x % 3], to.size[3 - x % 3 - z % 3], to.size[z % 3]}, gap,
                       motions);
        }
}

/// A face that can be known again in another pose.
struct Landmark {
    double length;
    Axis axis;
    bool is_directed;
};

/// By length.
std::vector<Landmark> landmarks_of(const Skin& skin) {
    std::vector<Landmark> landmarks;
    for (const FaceId face : skin.part().faces()) {
        const Wire wire = wire_of(skin.solid(), {face});
        if (skin.part().is_plane(face)) {
            landmarks.push_back({wire.length, {wire.centre, skin.part().normal(face)}, true});
        } else if (const std::optional<Axis> axis = axis_of(skin.part().surface(face))) {
            landmarks.push_back({wire.length, {wire.centre, axis->direction}, false});
        } else if (wire.spanned.norm() > least_spread * wire.length * wire.length) {
            landmarks.push_back({wire.length, {wire.centre, wire.spanned.normalized()}, true});
        }
    }
    std::ranges::stable_sort(landmarks, {}, &Landmark::length);
    return landmarks;
}

/// Motions that take two faces of one solid to two like them, for a part whose stock does not tell its pose.
class Surveyor {
public:
    Surveyor(const Skin& before, const Skin& after, double gap)
        : own_(landmarks_of(before)),
          others_(landmarks_of(after)),
          slack_(full_turn * gap),
          lever_(least_lever * before.diagonal()) {
        std::erase_if(own_, [&](const Landmark& landmark) { return twins_of(landmark).empty(); });
        std::ranges::stable_sort(own_, {}, [&](const Landmark& landmark) {
            return std::pair(twins_of(landmark).size(), -rank_of(landmark.length));
        });
    }

    void add_motions(Motions& motions) const {
        for (std::size_t i = 0; i < std::min(own_.size(), most_anchors); ++i) {
            const Landmark& first = own_[i];
            const auto second = std::ranges::find_if(own_, [&](const Landmark& other) {
                return first.axis.distance_to(other.axis.origin) > lever_;
            });
            const std::size_t limit = motions.size() + most_motions_of_anchor;
            const std::span<const Landmark> twins = twins_of(first);
            for (const Landmark& twin : twins.first(std::min(twins.size(), most_motions_of_anchor))) {
                const Landmark* other = second == own_.end() ? nullptr : &*second;
                add_turns(first.axis, twin.axis, other, limit, motions);
                if (!twin.is_directed)
                    add_turns(first.axis, {twin.axis.origin, -twin.axis.direction}, other, limit, motions);
            }
        }
    }

private:
    std::span<const Landmark> twins_of(const Landmark& landmark) const {
        return {std::ranges::lower_bound(others_, landmark.length - slack_, {}, &Landmark::length),
                std::ranges::upper_bound(others_, landmark.length + slack_, {}, &Landmark::length)};
    }

    /// Those that take `from` to `to`, and `second` to a twin. Without one, any turn will do.
    void add_turns(const Axis& from, const Axis& to, const Landmark* second, std::size_t limit,
                   Motions& motions) const {
        if (second == nullptr) {
            motions.push_back(
                carrying(Frame::from(from.origin, from.direction), Frame::from(to.origin, to.direction)));
            return;
        }
        const Vec3& point = second->axis.origin;
        for (const Landmark& twin : twins_of(*second)) {
            if (motions.size() >= limit) return;
            if (std::abs(from.height_of(point) - to.height_of(twin.axis.origin)) > slack_ ||
                std::abs(from.distance_to(point) - to.distance_to(twin.axis.origin)) > slack_)
                continue;
            motions.push_back(carrying(Frame::from(from.origin, from.direction, from.radial(point)),
                                       Frame::from(to.origin, to.direction, to.radial(twin.axis.origin))));
        }
    }

    std::vector<Landmark> own_, others_;
    double slack_, lever_;
};

/// The faces of both solids that a motion does not lay on the other.
struct Misses {
    std::size_t outer = 0, all = 0;  ///< The outer are those on the stock.

    /// A stock that is the same in both tells the pose, however many features have moved in it.
    auto rank() const { return std::tuple(outer > 0, all, outer); }
};

class Referee {
public:
    Referee(const Skin& before, const Skin& after, double gap) : before_(before), after_(after), gap_(gap) {
        for (const Skin* skin : {&before, &after})
            for (const FaceId face : skin->part().faces())
                (skin->part().is_stock(face) ? outer_ : inner_).emplace_back(skin, face);
    }

    std::size_t outer_count() const { return outer_.size(); }

    /// It gives up once they are no better than `bound`.
    Misses misses_of(const Transform& motion, const std::optional<Misses>& bound = {}) const {
        const Transform inverse = motion.inverse();
        Misses misses;
        for (const auto* faces : {&outer_, &inner_})
            for (const auto& [skin, face] : *faces) {
                if (bound && misses.rank() >= bound->rank()) return misses;
                if (skin == &before_ ? lands(before_, face, motion, after_)
                                     : lands(after_, face, inverse, before_))
                    continue;
                ++misses.all;
                if (faces == &outer_) ++misses.outer;
            }
        return misses;
    }

private:
    bool lands(const Skin& own, FaceId face, const Transform& motion, const Skin& other) const {
        const std::vector<Axis>& samples = own.samples(face);
        // One point of a curved face may be on the other by chance, but one of a plane may be over a hole.
        const std::size_t count =
            std::min(samples.size(), own.part().is_stock(face) ? samples.size() : samples_tried);
        std::size_t needed = own.part().is_plane(face) || count == 1 ? 1 : 2;
        for (std::size_t i = 0; i < count && needed > 0; ++i)
            if (!other.faces_at(transformed(samples[i], motion), gap_).empty()) --needed;
        return needed == 0;
    }

    const Skin &before_, &after_;
    double gap_;
    std::vector<std::pair<const Skin*, FaceId>> outer_, inner_;
};

double angle_of(const Transform& motion) { return Eigen::AngleAxisd(motion.linear()).angle(); }

/// The same shape in another pose is a motion. Otherwise the files' coordinates stand while the outsides of
/// the solids fit no better in any others, unless a turn in place explains most of what has changed.
bool is_clearly_better(const Misses& moved, const Misses& staying, bool is_turn, std::size_t outer_count) {
    if (moved.all == 0) return true;
    if (moved.all + one_face >= staying.all || moved.outer > staying.outer) return false;
    if (moved.outer < staying.outer || 2 * staying.outer >= outer_count) return true;
    return is_turn && 2 * moved.all < staying.all;
}

}  // namespace

Pose pose_between(const Skin& before, const Skin& after, const Transform& expected, double gap,
                  bool may_turn_in_place) {
    const Referee referee(before, after, gap);
    const Misses staying = referee.misses_of(expected);
    if (staying.all == 0) return {expected};

    Motions motions{Transform::Identity()};
    add_stock_motions(before.part().stock(), after.part().stock(), gap, motions);
    Surveyor(before, after, gap).add_motions(motions);
    // Of the motions that a symmetry makes equal, the least is taken.
    const Transform undo = expected.inverse();
    const Vec3& middle = before.part().stock().frame.origin;
    std::ranges::stable_sort(motions, {}, [&](const Transform& motion) {
        return std::pair(rank_of(angle_of(undo * motion)), rank_of((undo * motion * middle - middle).norm()));
    });

    Transform best = expected;
    Misses fewest = staying;
    for (const Transform& motion : motions) {
        const Misses misses = referee.misses_of(motion, fewest);
        if (!may_turn_in_place && misses.outer >= staying.outer && referee.outer_count() > 0) continue;
        const bool is_turn = angle_of(undo * motion) > Tolerance::angle;
        if (misses.rank() >= fewest.rank() ||
            !is_clearly_better(misses, staying, is_turn, referee.outer_count()))
            continue;
        best = motion;
        fewest = misses;
    }
    return {best, fewest.all};
}

bool same_motion(const Transform& one, const Transform& other, const Box& box, double gap) {
    for (int i = 0; i < 8; ++i) {
        const Vec3 corner = box.corner(static_cast<Box::CornerType>(i));
        if ((one * corner - other * corner).norm() > gap) return false;
    }
    return true;
}

Wire wire_of(const Solid& solid, const Faces& faces) {
    // Gauss's rule of three points, on each smooth piece of an edge.
    const double offset = std::sqrt(0.15);
    const std::array<std::pair<double, double>, 3> rule{
        {{0.5 - offset, 5.0 / 18}, {0.5, 8.0 / 18}, {0.5 + offset, 5.0 / 18}}};
    Wire wire;
    std::optional<Vec3> origin;
    for (const FaceId face : faces)
        for (const HalfedgeId side : solid.halfedges_of(face)) {
            const Curve& curve = solid.curve_of(edge_of(side));
            const std::vector<double> breaks = breaks_of(curve, solid[edge_of(side)].range);
            if (!origin) origin = solid[solid.origin(side)].point;
            for (std::size_t i = 1; i < breaks.size(); ++i)
                for (const auto& [place, weight] : rule) {
                    const Interval piece{breaks[i - 1], breaks[i]};
                    const CurvePoint at = evaluate(curve, piece.at(place));
                    const Vec3 step = weight * piece.length() * at.first;
                    wire.length += step.norm();
                    wire.centre += step.norm() * at.point;
                    wire.spanned += (is_forward(side) ? 0.5 : -0.5) * (at.point - *origin).cross(step);
                }
        }
    if (wire.length > 0) wire.centre /= wire.length;
    return wire;
}

}  // namespace unmill::comparison
