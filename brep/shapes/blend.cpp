// A blend's section has three strokes: out over one face, across, and back over the other. It is carried
// along each edge of the chain in turn, from a hoop at one vertex to a hoop at the next.

#include "brep/shapes/blend.h"

#include <functional>

#include "brep/measure/face_query.h"
#include "brep/refusal.h"
#include "brep/sewing/make_solid.h"
#include "brep/sewing/sew.h"
#include "brep/shapes/edge_section.h"
#include "brep/shapes/inset.h"
#include "brep/topology/normalise.h"

namespace unmill {
namespace {

using Profile = std::array<Stroke, 3>;
/// None where the blend is too large for the section.
using Shaper = std::function<std::optional<Profile>(const EdgeSection&)>;

/// From one point to another of the line or circle of `flank`, the way that it runs.
Stroke part_of(const Stroke& flank, const Vec2& from, const Vec2& to) {
    if (!flank.is_arc()) return {from, to};
    const Vec2 first = from - flank.centre, last = to - flank.centre;
    const double turn = std::atan2(cross(first, last), first.dot(last));
    return {from, to, unwrapped(turn, std::copysign(pi, flank.turn), full_turn), flank.centre};
}

Profile profile_around(const EdgeSection& section, const Stroke& face) {
    return {part_of(section.flanks[0], Vec2::Zero(), face.from), face,
            part_of(section.flanks[1], face.to, Vec2::Zero())};
}

std::optional<Profile> bevel(const EdgeSection& section, const std::array<double, 2>& sizes) {
    std::array<Vec2, 2> feet;
    for (const int i : {0, 1}) {
        const Stroke& flank = section.flanks[i];
        if (flank.is_arc() && sizes[i] >= 2 * flank.radius()) return std::nullopt;
        const double share = flank.is_arc()
                                 ? 2 * std::asin(sizes[i] / (2 * flank.radius())) / std::abs(flank.turn)
                                 : sizes[i] / flank.length();
        feet[i] = flank.at(i == 0 ? share : 1 - share);
    }
    if (cross(feet[0], feet[1]) <= 0) return std::nullopt;
    return profile_around(section, {feet[0], feet[1]});
}

std::optional<Profile> rounding(const EdgeSection& section, double radius) {
    const std::optional<Vec2> centre = inset_corner(section.flanks[1], section.flanks[0], radius);
    if (!centre) return std::nullopt;
    const auto foot = [&](const Stroke& flank) -> Vec2 { return *centre - radius * flank.left_at(*centre); };
    const Stroke clockwise{*centre, *centre, -1, *centre};
    return profile_around(section, part_of(clockwise, foot(section.flanks[0]), foot(section.flanks[1])));
}

/// The halfedge that goes on from the end of `side` without a kink, if any does.
HalfedgeId sequel_of(const Solid& solid, HalfedgeId side) {
    const Axis end = along(solid, side, 1);
    for (const HalfedgeId other : solid.halfedges_of(solid.target(side)))
        if (angle_between(along(solid, other, 0).direction, end.direction) <= Tolerance::tangency)
            return other;
    return {};
}

std::vector<HalfedgeId> chain_through(const Solid& solid, HalfedgeId start) {
    std::vector<bool> taken(solid.all<Edge>().capacity());
    std::vector<HalfedgeId> chain;
    const auto follow = [&](HalfedgeId side) {
        for (; side && !taken[edge_of(side).index()]; side = sequel_of(solid, side)) {
            taken[edge_of(side).index()] = true;
            chain.push_back(side);
        }
    };
    follow(twin(start));
    std::ranges::reverse(chain);
    for (HalfedgeId& side : chain) side = twin(side);
    follow(sequel_of(solid, start));
    return chain;
}

/// An arc, as it falls along `direction` on a plane at a slant to its own.
Track shadow_of(const Track& arc, const Vec3& direction, const Frame& plane, const Vec3& start,
                const Vec3& end) {
    const auto& circle = std::get<Circle>(arc.curve);
    const double cosine = direction.dot(plane.z);
    const Vec3 centre =
        circle.frame.origin - plane.axis().height_of(circle.frame.origin) / cosine * direction;
    const Vec3 normal = cosine * circle.frame.z.dot(direction) * plane.z;
    const Curve ellipse = Ellipse{Frame::from(centre, normal, across(direction, plane.z)),
                                  circle.radius / std::abs(cosine), circle.radius};
    const double first = parameter_of(ellipse, start);
    return {ellipse, {first, unwrapped(parameter_of(ellipse, end), first + pi, full_turn)}};
}

class BlendBuilder {
public:
    BlendBuilder(const Solid& solid, Shaper shaper) : solid_(solid), shaper_(std::move(shaper)) {}

    Blend run(EdgeId edge) {
        const std::vector<HalfedgeId> chain = chain_through(solid_, forward(edge));
        const bool closed = sequel_of(solid_, chain.back()) == chain.front();
        Blend blend{Solid(), section_of(solid_, forward(edge), 0).convex, {}};
        for (std::size_t i = closed ? 0 : 1; i < chain.size(); ++i)
            check_joint(chain[(i + chain.size() - 1) % chain.size()], chain[i]);
        const Hoop first = closed ? add_hoop(chain.front(), 0, {}) : add_cap(chain.front(), 0);
        Hoop from = first;
        for (const HalfedgeId side : chain) {
            const Hoop to = side != chain.back() ? add_hoop(side, 1, {}) : closed ? first : add_cap(side, 1);
            add_walls(side, from, to);
            from = to;
            blend.edges.push_back(edge_of(side));
        }
        sew(work_);  // A corner on an axis is two points so far.
        std::vector<std::string> notes;
        blend.volume = normalise(make_solid(std::move(work_), notes));
        for (const FaceId face : blend.volume.faces()) blend.volume.set_sources(face, {});
        return blend;
    }

private:
    /// The profile at a vertex. Each stroke starts at the corner of its number.
    struct Hoop {
        std::array<PointId, 3> corners;
        std::array<StrandId, 3> strokes;
    };

    Profile profile_of(HalfedgeId side, const EdgeSection& section) const {
        const std::optional<Profile> profile = shaper_(section);
        if (!profile) refuse_edge(solid_, side, "has no room for a blend of that size");
        return *profile;
    }

    void check_joint(HalfedgeId before, HalfedgeId after) const {
        const EdgeSection end = section_of(solid_, before, 1), start = section_of(solid_, after, 0);
        const Profile last = profile_of(before, end), next = profile_of(after, start);
        const double gap = 2 * solid_.tolerance().length() + Tolerance::angle * last[0].length();
        for (int i = 0; i < 3; ++i)
            if ((place(end.frame, last[i].at(0.5)) - place(start.frame, next[i].at(0.5))).norm() > gap)
                refuse_edge(solid_, after, "has another section than the edge before it");
    }

    StrandId add_strand(const Track& track, PointId from, PointId to) {
        return work_.strands.add({{from, to}, work_.curves.add(track.curve), track.range});
    }

    void add_patch(const Wall& wall, std::vector<Use> uses) {
        const BoundId bound =
            work_.bounds.add({work_.patches.add({work_.surfaces.add(wall.surface), wall.reversed}), {}});
        std::erase_if(uses, [](const Use& use) { return !use.strand; });
        for (const Use& use : uses) work_.uses.push_back({use.strand, bound, use.forward});
    }

    /// Square to the edge, or else on the plane `slant`.
    Hoop add_hoop(HalfedgeId side, double fraction, const std::optional<Frame>& slant) {
        const EdgeSection section = section_of(solid_, side, fraction);
        const Profile profile = profile_of(side, section);
        const Vec3& heading = section.frame.z;
        Hoop hoop;
        for (int i = 0; i < 3; ++i) {
            Vec3 point = place(section.frame, profile[i].from);
            if (slant) point -= slant->axis().height_of(point) / heading.dot(slant->z) * heading;
            hoop.corners[i] = work_.points.add(point);
        }
        for (int i = 0; i < 3; ++i) {
            const Vec3 from = work_.points[hoop.corners[i]], to = work_.points[hoop.corners[(i + 1) % 3]];
            Track track = track_of(section.frame, profile[i]);
            if (slant)
                track = profile[i].is_arc() ? shadow_of(track, heading, *slant, from, to)
                                            : line_between(from, to);
            hoop.strokes[i] = add_strand(track, hoop.corners[i], hoop.corners[(i + 1) % 3]);
        }
        return hoop;
    }

    /// At the start of a halfedge or at its end, on the face that the chain runs into.
    Hoop add_cap(HalfedgeId side, double fraction) {
        const HalfedgeId arriving = fraction == 0 ? twin(side) : side;
        const FaceId face = solid_.face_across(solid_[arriving].next);
        const auto* plane = std::get_if<Plane>(&solid_.surface_of(face));
        const Vec3 heading = along(solid_, arriving, 1).direction;
        if (plane == nullptr || face != solid_.face_across(solid_[twin(arriving)].previous) ||
            std::abs(heading.dot(plane->frame.z)) <= Tolerance::tangency)
            refuse_edge(solid_, side, "does not end on one flat face");
        const bool square = Tolerance::parallel(heading, plane->frame.z);
        if (!square && !std::holds_alternative<Line>(solid_.curve_of(edge_of(side))))
            refuse_edge(solid_, side, "is an arc that ends at a slant");
        const Hoop hoop = add_hoop(side, fraction, square ? std::nullopt : std::optional(plane->frame));
        std::vector<Use> uses{{hoop.strokes[0], {}}, {hoop.strokes[1], {}}, {hoop.strokes[2], {}}};
        if (fraction == 0) reverse(uses);
        add_patch({*plane, heading.dot(plane->frame.z) < 0}, uses);
        return hoop;
    }

    static Track line_between(const Vec3& from, const Vec3& to) {
        return {Line{from, (to - from).normalized()}, {0, (to - from).norm()}};
    }

    /// A rail is where the blend meets a face, so all of it must be on that face.
    void check_on_face(HalfedgeId side, const Track& rail, FaceId face) const {
        constexpr int samples = 32;
        const FaceQuery query(solid_, face);
        for (int i = 0; i < samples; ++i)
            if (query.locate(point_at(rail.curve, rail.range.at((i + 0.5) / samples))) == Location::outside)
                refuse_edge(solid_, side, "has a face too narrow for a blend of that size");
    }

    void add_walls(HalfedgeId side, const Hoop& from, const Hoop& to) {
        const EdgeSection section = section_of(solid_, side, 0);
        const Profile profile = profile_of(side, section);
        std::optional<Frame> turning;
        if (const auto* circle = std::get_if<Circle>(&solid_.curve_of(edge_of(side))))
            turning = Frame::from(circle->frame.origin, is_forward(side) ? circle->frame.z : -circle->frame.z,
                                  section.frame.origin - circle->frame.origin);
        const auto turned = [&](const Vec2& point) {
            const Vec3 local = turning->local(place(section.frame, point));
            return Vec2(local.x(), local.z());
        };

        std::array<StrandId, 3> rails;
        for (int i = 0; i < 3; ++i) {
            const Vec3 start = work_.points[from.corners[i]], end = work_.points[to.corners[i]];
            const Vec2 corner =
                turning ? turned(profile[i].from) : Vec2((end - start).dot(section.frame.z), 0);
            if (turning && Tolerance().same(corner.x(), 0)) continue;  // It stays on the axis.
            if (corner.x() <= Tolerance::finest)
                refuse_edge(solid_, side, "has no room for a blend of that size");
            const Track rail = turning ? Track{Circle{raised(*turning, corner.y()), corner.x()},
                                               {0, solid_[edge_of(side)].range.length()}}
                                       : line_between(start, end);
            if (i > 0) check_on_face(side, rail, section.faces[i - 1]);
            rails[i] = add_strand(rail, from.corners[i], to.corners[i]);
        }
        for (int i = 0; i < 3; ++i) {
            const Stroke& stroke = profile[i];
            // A plane of radius and height is seen from behind, so the stroke is turned round.
            const Wall wall = turning ? revolved_wall(*turning, {turned(stroke.to), turned(stroke.from),
                                                                 stroke.turn, turned(stroke.centre)})
                                      : extruded_wall(section.frame, stroke);
            add_patch(wall, {{from.strokes[i], {}},
                             {rails[(i + 1) % 3], {}},
                             {to.strokes[i], {}, false},
                             {rails[i], {}, false}});
        }
    }

    const Solid& solid_;
    Shaper shaper_;
    PatchSet work_;
};

void check_request(const Solid& solid, EdgeId edge, double size) {
    if (!solid.all<Edge>().contains(edge))
        throw Refusal(RefusalKind::bad_request, "the solid has no such edge");
    if (!std::isfinite(size) || size <= solid.tolerance().length())
        throw Refusal(RefusalKind::bad_request, "a blend needs a finite size above the solid's tolerance");
}

}  // namespace

Blend chamfer_volume(const Solid& solid, EdgeId edge, double size, double other_size) {
    for (const double each : {size, other_size}) check_request(solid, edge, each);
    const auto shaper = [&](const EdgeSection& section) {
        return bevel(section, section.convex ? std::array{other_size, size} : std::array{size, other_size});
    };
    return BlendBuilder(solid, shaper).run(edge);
}

Blend fillet_volume(const Solid& solid, EdgeId edge, double radius) {
    check_request(solid, edge, radius);
    return BlendBuilder(solid, [&](const EdgeSection& section) { return rounding(section, radius); })
        .run(edge);
}

}  // namespace unmill
