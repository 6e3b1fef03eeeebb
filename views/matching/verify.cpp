#include "views/matching/verify.h"

#include "brep/measure/mass.h"
#include "views/matching/overlay.h"

namespace unmill::matching {
namespace {

using design::Presence;

/// Of the faces that are there at all, other features may have taken no more than the rest.
constexpr double least_coverage = 1.0 / 3;

/// Whether points lie all round an axis, and not only in about one half of a turn.
bool surround(const Form& form, const std::vector<Vec3>& points) {
    constexpr double widest_gap = to_radians(175);
    const Frame frame = Frame::from(form.point, form.direction);
    std::vector<double> angles;
    angles.reserve(points.size() + 1);
    for (const Vec3& point : points)
        angles.push_back(std::atan2(frame.local(point).y(), frame.local(point).x()));
    if (angles.empty()) return false;
    std::ranges::sort(angles);
    angles.push_back(angles.front() + full_turn);
    return std::ranges::adjacent_find(angles, [](double a, double b) { return b - a > widest_gap; }) ==
           angles.end();
}

class Verifier : Overlay {
public:
    Verifier(const Terrain& part, const Specimen& specimen, const Pose& pose)
        : Overlay(part, specimen, pose) {}

    std::optional<Imprint> run() {
        for (const Side& side : specimen_.sides) {
            samples_.push_back(anatomy_.exposed_samples(side, clearance_));
            imprint_.is_exposed.push_back(!samples_.back().empty());
            if (piece_of(side).is_cut() && !has_clear_chords(side, samples_.back())) return std::nullopt;
        }
        for (std::size_t i = 0; i < samples_.size(); ++i) find_faces(i);
        if (!is_mostly_there()) return std::nullopt;
        for (std::size_t i = 0; i < samples_.size(); ++i)
            if (!meets_boundary(i) || !ends_rightly(i) || !goes_round(i)) return std::nullopt;
        for (std::size_t piece = 0; piece < specimen_.pieces.size(); ++piece)
            if (!meets_others_rightly(piece) || !has_its_nature(piece, imprint_.intruders) ||
                !has_its_zones(piece))
                return std::nullopt;
        return std::move(imprint_);
    }

private:
    bool lies_on(FaceId face, const Side& side) const {
        const Terrain::Patch& patch = part_[face];
        if (!patch.form.is_like(side.form) || patch.samples.empty()) return false;
        const Solid& solid = specimen_.solid_of(side);
        return std::ranges::all_of(patch.samples, [&](const Axis& sample) {
            const Vec3 point = local(sample.origin);
            // Far from a small side, a large face magnifies the error of the pose.
            const double reach =
                query_of(side).box().exteriorDistance(point) / query_of(side).box().diagonal().norm();
            return distance_to(solid.surface_of(side.face), point) <= gap_ * (1 + reach) &&
                   ((pose_.turn * outward_normal(solid, side.face, point)).dot(sample.direction) < 0) ==
                       piece_of(side).is_cut();
        });
    }

    bool is_on(const std::vector<FaceId>& faces, const Vec3& point) const {
        const Vec3 placed = world(point);
        return std::ranges::any_of(faces, [&](FaceId face) {
            return part_.query()[face].box().exteriorDistance(placed) <= part_.gap() &&
                   part_.query()[face].locate(placed) != Location::outside;
        });
    }

    void find_faces(std::size_t index) {
        const Side& side = specimen_.sides[index];
        const std::vector<Axis>& samples = samples_[index];
        std::vector<FaceId>& faces = imprint_.faces.emplace_back();
        for (const FaceId face : samples.empty() ? std::vector<FaceId>() : faces_near(query_of(side).box())) {
            const auto is_in_side = [&](const Axis& sample) {
                return query_of(side).locate(local(sample.origin)) == Location::inside;
            };
            const auto is_in_face = [&](const Axis& sample) { return is_on({face}, sample.origin); };
            if (lies_on(face, side) && (std::ranges::any_of(part_[face].samples, is_in_side) ||
                                        std::ranges::any_of(samples, is_in_face)))
                faces.push_back(face);
        }
        std::ranges::sort(faces);
        hits_.push_back(
            std::ranges::count_if(samples, [&](const Axis& sample) { return is_on(faces, sample.origin); }));
    }

    bool is_mostly_there() const {
        double whole = 0, there = 0;
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            const Side& side = specimen_.sides[i];
            if (imprint_.faces[i].empty()) continue;
            const double area = area_of(specimen_.solid_of(side), side.face);
            whole += area;
            there += area * static_cast<double>(hits_[i]) / static_cast<double>(samples_[i].size());
        }
        return whole > 0 && there >= least_coverage * whole;
    }

    /// Samples can miss a small hole in a face, which its area shows. Other pieces may trim it, though.
    bool is_complete(std::size_t index) const {
        if (hits_[index] < samples_[index].size()) return false;
        if (specimen_.pieces.size() > 1) return true;
        const Side& side = specimen_.sides[index];
        double area = 0;
        for (const FaceId face : imprint_.faces[index]) area += area_of(part_.solid(), face);
        return area / std::pow(specimen_.scale, 2) >= area_of(specimen_.solid_of(side), side.face) -
                                                          clearance_ * query_of(side).box().diagonal().norm();
    }

    /// Whether any exposed side of a piece with this name passes the test; true also if none is exposed.
    template <class Test>
    bool any_named(std::size_t piece, const std::string& name, const Test& test) const {
        bool is_hidden = true;
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            const Side& side = specimen_.sides[i];
            if (side.piece != piece || samples_[i].empty() ||
                std::ranges::count(specimen_.names_of(side), name) == 0)
                continue;
            if (test(i)) return true;
            is_hidden = false;
        }
        return is_hidden;
    }

    bool meets_boundary(std::size_t index) const {
        const Side& side = specimen_.sides[index];
        const Piece& piece = piece_of(side);
        const auto is_present = [&](std::size_t i) { return !imprint_.faces[i].empty(); };
        const bool must_be_clear =
            piece.is_cut() && piece.validity.forbidden.contains(design::ViolationKind::boundary_clearance);
        return samples_[index].empty() ||
               std::ranges::all_of(specimen_.names_of(side), [&](const std::string& name) {
                   if (imprint_.faces[index].size() > 1 && piece.validity.undivided.contains(name))
                       return false;
                   switch (piece.presence_of(name)) {
                       case Presence::completely_on: return is_complete(index);
                       case Presence::partly_on: return any_named(side.piece, name, is_present);
                       case Presence::completely_off: return !is_present(index);
                       case Presence::partly_off:
                           return must_be_clear ? !is_present(index)
                                                : any_named(side.piece, name, [&](std::size_t i) {
                                                      return hits_[i] < samples_[i].size();
                                                  });
                       default: return true;
                   }
               });
    }

    const std::vector<FaceId>& faces_on(std::size_t piece, FaceId face) const {
        const auto found = std::ranges::find_if(
            specimen_.sides, [&](const Side& side) { return side.piece == piece && side.face == face; });
        return imprint_.faces[found - specimen_.sides.begin()];
    }

    /// A side that the part lacks is only a lid if the faces beside it stop there. One of several may run on,
    /// as the floor of a slot does that leads into another.
    bool ends_rightly(std::size_t index) const {
        const Side& side = specimen_.sides[index];
        if (samples_[index].empty() || !imprint_.faces[index].empty() || piece_of(side).is_blend) return true;
        const Solid& solid = specimen_.solid_of(side);
        int balance = 0;
        std::vector<FaceId> beside;
        for (const HalfedgeId edge : solid.halfedges_of(side.face)) {
            const std::vector<FaceId>& faces = faces_on(side.piece, solid.face_across(edge));
            if (faces.empty()) continue;
            beside.insert(beside.end(), faces.begin(), faces.end());
            for (const double fraction : {0.1, 0.3, 0.5, 0.7, 0.9}) {
                const Axis at = along(solid, edge, fraction);
                const Vec3 beyond =
                    at.origin +
                    clearance_ *
                        outward_normal(solid, solid.face_across(edge), at.origin).cross(at.direction);
                const bool runs_on = is_on(faces, beyond) && !is_in_another(side.piece, beyond);
                balance += runs_on ? 1 : -1;
            }
        }
        if (beside.empty()) return !piece_of(side).is_unstated();
        return balance <= 0 && (!piece_of(side).must_reach(side.face) || is_reached(side, beside));
    }

    /// A face that other features share says less about where this one ends, so it counts only if all are
    /// such.
    bool is_reached(const Side& lid, const std::vector<FaceId>& beside) const {
        std::vector<FaceId> own = beside;
        std::erase_if(own, [&](FaceId face) {
            return std::ranges::any_of(part_[face].rim, [&](const Vec3& point) {
                return !anatomy_.touches(lid.piece, local(point), clearance_) &&
                       !anatomy_.holds(lid.piece, local(point), 0);
            });
        });
        const Vec3 outwards = (piece_of(lid).is_cut() ? -1 : 1) * (pose_.turn * lid.form.direction);
        return std::ranges::any_of(own.empty() ? beside : own, [&](FaceId face) {
            if (lid.form.kind == Form::Kind::plane &&
                std::abs(part_.query()[face].extent(outwards).high -
                         outwards.dot(pose_.world(lid.form.point))) <= part_.gap())
                return true;
            return std::ranges::any_of(part_[face].rim, [&](const Vec3& point) {
                return distance_to(specimen_.solid_of(lid).surface_of(lid.face), local(point)) <= gap_;
            });
        });
    }

    /// Half a bore is the end of a slot, and no hole.
    bool goes_round(std::size_t index) const {
        const Side& side = specimen_.sides[index];
        if (imprint_.faces[index].empty() ||
            (side.form.kind != Form::Kind::cylinder && side.form.kind != Form::Kind::cone))
            return true;
        std::vector<Vec3> wanted, found;
        for (const Axis& sample : samples_[index]) wanted.emplace_back(specimen_.scale * sample.origin);
        for (const FaceId face : imprint_.faces[index])
            for (const Vec3& point : part_[face].rim) found.push_back(pose_.local(point));
        return !surround(side.form, wanted) || surround(side.form, found);
    }

    /// Whether a face that is not the specimen's carries on from one that is, as one cutter's faces do.
    bool is_inner_corner(FaceId face, FaceId other, Bend bend, const Vec3& point) const {
        if (bend != Bend::smooth) return bend == Bend::concave;
        const auto bulge_of = [&](FaceId each) {
            const Surface& surface = part_.solid().surface_of(each);
            const Interval curvatures = curvatures_at(surface, parameters_of(surface, point));
            const double tightest = -curvatures.low > curvatures.high ? curvatures.low : curvatures.high;
            return part_.solid()[each].reversed ? -tightest : tightest;
        };
        return (part_[other].form.kind == Form::Kind::plane ? bulge_of(face) : bulge_of(other)) < 0;
    }

    /// Two cuts meet at a convex edge, so an inner corner shows that a cut is only a part of another. A
    /// protrusion stands on something, and so does have one.
    bool meets_others_rightly(std::size_t piece) const {
        const bool is_cut = specimen_.pieces[piece].is_cut();
        std::set<FaceId> own, all;
        bool has_lid = false;
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            all.insert(imprint_.faces[i].begin(), imprint_.faces[i].end());
            if (specimen_.sides[i].piece != piece) continue;
            own.insert(imprint_.faces[i].begin(), imprint_.faces[i].end());
            has_lid = has_lid || (!samples_[i].empty() && hits_[i] == 0);
        }
        if (specimen_.pieces[piece].is_blend || (!is_cut && (!has_lid || own.empty()))) return true;
        const Solid& solid = part_.solid();
        for (const FaceId face : own) {
            for (const HalfedgeId edge : solid.halfedges_of(face)) {
                if ((is_cut ? all : own).contains(solid.face_across(edge))) continue;
                const Vec3 middle = along(solid, edge, 0.5).origin;
                if (anatomy_.touches(piece, local(middle), gap_) &&
                    is_inner_corner(face, solid.face_across(edge), bend_at(solid, edge, false), middle))
                    return !is_cut;
            }
        }
        return is_cut;
    }

    std::vector<std::size_t> hits_;  ///< How many of each side's samples are on faces of the part.
    Imprint imprint_;
};

}  // namespace

std::optional<Imprint> verify(const Terrain& part, const Specimen& specimen, const Pose& pose) {
    return Verifier(part, specimen, pose).run();
}

}  // namespace unmill::matching
