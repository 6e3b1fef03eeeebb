// From the faces of a seed to its volumes.

#include "recognition/part/grouping.h"
#include "views/conversion/volumes/seeds.h"

namespace unmill::conversion {
namespace {

// What a millimetre of outline costs. A side of the faces' own box costs 1.
constexpr double own_wall_carried_on = 0.6, neighbour_s_wall = 1.5, flank = 0.1;

class Grower {
public:
    /// A ring keeps as far from its axis as its faces do.
    Grower(Witnesses& witnesses, Faces faces, bool is_additive, bool is_ring = false)
        : witnesses_(witnesses),
          source_(witnesses.source()),
          faces_(std::move(faces)),
          is_additive_(is_additive),
          is_ring_(is_ring) {}

    /// The corner that a blend fills or takes off lies between its neighbours, carried on.
    std::vector<Piece> corner(const Motion& motion) const {
        for (const Interval& span : edge_spans(motion)) {
            Sketch sketch = sketch_of(motion, span, 0);
            const Vec2 room = Vec2::Constant(2 * size_of(sketch.guides.front().trace));
            sketch.window = {sketch.window.min() - room, sketch.window.max() + room};
            if (motion.is_revolved) sketch.window.min().x() = 0;
            for (Guide& guide : sketch.guides) guide.cost_beyond = 1;
            add_neighbours(sketch, flank);
            std::vector<Piece> pieces = pieces_of(sketch);
            if (pieces.size() != 1) continue;
            const Window& found = pieces[0].volume.window;
            const bool is_closed =
                (sketch.window.max() - found.max()).minCoeff() > source_.clearance() &&
                found.min().y() - sketch.window.min().y() > source_.clearance() &&
                (motion.is_revolved || found.min().x() - sketch.window.min().x() > source_.clearance());
            pieces[0].sketch = sketch_of(motion, span, 0);
            if (is_closed) return pieces;
        }
        return {};
    }

    std::vector<Piece> body(const Motion& motion) const {
        // An end that would only touch a curved face is better clear of it.
        for (const bool with_neighbours : {false, true})
            for (const double spare : {400 * source_.clearance(), 0.0})
                for (const Interval& span : spans(motion, spare)) {
                    Sketch sketch = sketch_of(motion, span, spare);
                    if (with_neighbours) add_neighbours(sketch, neighbour_s_wall);
                    if (std::vector<Piece> pieces = pieces_of(sketch); !pieces.empty()) return pieces;
                }
        return {};
    }

    /// A through hole runs well past an end that is not square, so that it can be widened.
    std::vector<Piece> bore(const Motion& motion, double diameter) const {
        const Part& part = source_.part();
        for (const double room : {std::ceil(diameter), std::ceil(diameter / 4)}) {
            Sketch sketch = sketch_of(motion, whole_turn, 0);
            for (const auto& [end, way] :
                 {std::pair(&sketch.window.min().y(), -1.0), {&sketch.window.max().y(), 1.0}}) {
                bool is_square = false;
                for (const FaceId face : faces_)
                    for (const Link& link : part.links(face))
                        is_square = is_square ||
                                    (source_.is_cap(link.face, {motion.frame}) &&
                                     std::abs(motion.section_of(part.sample(link.face).origin).y() - *end) <=
                                         source_.clearance());
                if (!is_square) *end = way * std::floor(way * *end + room);
            }
            if (std::vector<Piece> pieces = pieces_of(sketch); !pieces.empty()) return pieces;
        }
        return {};
    }

    bool fits(const Motion& motion) const {
        return std::ranges::any_of(faces_,
                                   [&](FaceId face) { return source_.wall_of(face, motion).has_value(); }) &&
               std::ranges::all_of(faces_, [&](FaceId face) {
                   return source_.is_cap(face, motion) || source_.wall_of(face, motion);
               });
    }

private:
    static double size_of(const Trace& trace) { return trace.range.length() * trace.carrier.scale(); }

    double least_radius(const Motion& motion) const {
        double radius = infinity;
        for (const FaceId face : faces_)
            for (const Vec3& point : source_.part().points(face))
                radius = std::min(radius, motion.section_of(point).x());
        return source_.rounded(radius);
    }

    /// A blend that other blends have shortened is first tried over the whole of its edge.
    std::vector<Interval> edge_spans(const Motion& motion) const {
        std::vector<Interval> found = spans(motion, 0);
        if (motion.is_revolved) return found;
        const Part& part = source_.part();
        Faces faces = faces_;
        for (const FaceId face : faces_)
            for (const Link& link : part.links(face))
                if ((part.blend_radius(link.face) || part.bevel(link.face) ||
                     part.as<Cone>(link.face) != nullptr) &&
                    !source_.wall_of(link.face, motion))
                    faces.push_back(link.face);
        if (const Interval whole = source_.span_of(faces, motion); whole != found[0])
            found.insert(found.begin(), whole);
        return found;
    }

    std::vector<Interval> spans(const Motion& motion, double spare) const {
        const Interval span = source_.span_of(faces_, motion, spare);
        if (motion.is_revolved && span != whole_turn) return {whole_turn, span};
        return {span};
    }

    Sketch sketch_of(const Motion& motion, const Interval& span, double spare) const {
        Sketch sketch{motion, span, source_.window_of(faces_, motion, spare), is_additive_};
        if (is_ring_ && motion.is_revolved) sketch.window.min().x() = least_radius(motion);
        for (const FaceId face : faces_) {
            if (const std::optional<Trace> wall = source_.wall_of(face, motion)) {
                sketch.guides.push_back({*wall, 0, own_wall_carried_on, true, true});
                continue;
            }
            for (const Axis& sample : source_.part().query()[face].samples(8))
                sketch.anchors.push_back(motion.section_of(sample.origin));
        }
        return sketch;
    }

    void add_neighbours(Sketch& sketch, double cost) const {
        FaceSet seen(faces_.begin(), faces_.end());
        for (const FaceId face : faces_)
            for (const Link& link : source_.part().links(face))
                if (seen.insert(link.face).second)
                    if (const std::optional<Trace> wall = source_.wall_of(link.face, sketch.motion))
                        sketch.guides.push_back({*wall, cost, cost});
    }

    std::vector<Piece> pieces_of(const Sketch& sketch) const {
        std::vector<Piece> pieces;
        for (Volume& volume : fit(witnesses_, sketch)) pieces.push_back({std::move(volume), {}, sketch});
        return pieces;
    }

    Witnesses& witnesses_;
    const Source& source_;
    Faces faces_;
    bool is_additive_, is_ring_;
};

/// The motion that gives a blend its length comes first.
std::vector<Motion> motions_of_blend(const Source& source, FaceId face) {
    std::vector<Motion> motions = source.motions_of(face);
    if (source.part().is_plane(face))
        std::ranges::stable_sort(
            motions, {}, [&](const Motion& motion) { return source.wall_of(face, motion)->range.length(); });
    if (source.part().as<Cylinder>(face) != nullptr) motions.resize(std::min<std::size_t>(1, motions.size()));
    return motions;
}

std::vector<Piece> grow_blend(Witnesses& witnesses, const Seed& seed, bool may_add) {
    const Source& source = witnesses.source();
    const Part& part = source.part();
    for (const FaceId face : seed.faces) {
        if (!witnesses.is_open(face)) continue;
        const bool is_inner = part.bevel(face)
                                  ? !part.bevel(face)->convex
                                  : seed.type == FeatureType::fillet && part.bend(face) == Bend::concave;
        if (is_inner && !may_add) continue;
        // Another feature may have parted it.
        Faces faces = seed.faces;
        std::erase_if(faces, [&](FaceId other) { return part.sheet(other) != part.sheet(face); });
        const Grower grower(witnesses, faces, is_inner);
        for (const auto way : {&Grower::corner, &Grower::body})
            for (const Motion& motion : motions_of_blend(source, face)) {
                std::vector<Piece> pieces = (grower.*way)(motion);
                if (!pieces.empty() && witnesses.faces_made_by(pieces.front().volume) > 0) return pieces;
            }
    }
    return {};
}

}  // namespace

std::vector<Piece> grow(Witnesses& witnesses, const Seed& seed, bool may_add) {
    if (seed.is_blend()) return grow_blend(witnesses, seed, may_add);
    const Source& source = witnesses.source();
    const Frame& frame = seed.frame;
    const bool is_additive = seed.type == FeatureType::boss || seed.type == FeatureType::rib ||
                             (seed.type == FeatureType::marking && seed.parameters.height);
    if (is_additive && !may_add) return {};
    std::vector<Motion> motions{source.along(frame.z, frame.x), source.along(frame.x, frame.y),
                                source.along(frame.y, frame.x)};
    const bool is_round = seed.type == FeatureType::hole || seed.type == FeatureType::groove ||
                          seed.type == FeatureType::turned;
    for (const FaceId face : seed.faces)
        for (const Motion& motion : source.motions_of(face))
            if (std::ranges::none_of(motions,
                                     [&](const Motion& known) { return source.same(known, motion); }))
                motions.insert(is_round && motion.is_revolved ? motions.begin() : motions.end(), motion);
    Faces own = seed.faces;
    std::erase_if(own, [&](FaceId face) { return has(seed.shared, face); });
    for (const Faces& faces :
         own.size() < seed.faces.size() ? std::vector{own, seed.faces} : std::vector(1, own)) {
        const Grower grower(witnesses, faces, is_additive, seed.type == FeatureType::groove);
        if (seed.type == FeatureType::hole && seed.parameters.through.value_or(false) &&
            motions[0].is_revolved && grower.fits(motions[0]))
            if (std::vector<Piece> pieces = grower.bore(motions[0], seed.parameters.diameter.value_or(0));
                !pieces.empty())
                return pieces;
        for (const Motion& motion : motions)
            if (grower.fits(motion))
                if (std::vector<Piece> pieces = grower.body(motion); !pieces.empty()) return pieces;
    }
    return {};
}

std::optional<Piece> stretched(Witnesses& witnesses, const Piece& piece) {
    if (!piece.sketch || piece.volume.is_additive) return std::nullopt;
    const Source& source = witnesses.source();
    const auto gain_of = [&](const Volume& volume) {
        return std::ranges::count_if(witnesses.open(), [&](const Witness& witness) {
            return volume.contains(witness.point) && source.stock().contains(witness.point);
        });
    };
    const Interval span = source.span_of(piece.volume.motion);
    const Window window = source.window_of(piece.volume.motion);
    const auto ends = [](Interval& range, Window& box) {
        return std::array{&range.low,     &range.high,    &box.min().x(),
                          &box.max().x(), &box.min().y(), &box.max().y()};
    };
    Piece best = piece;
    std::ptrdiff_t most = 0;
    for (std::size_t end = piece.volume.motion.is_revolved ? 3 : 0; end < 6; ++end) {
        Sketch sketch = *best.sketch, widest{sketch.motion, span, window};
        const double limit = *ends(widest.span, widest.window)[end];
        double& moved = *ends(sketch.span, sketch.window)[end];
        if ((limit - moved) * (end % 2 == 0 ? -1 : 1) < source.clearance()) continue;
        moved = limit;
        sketch.appetite = Appetite::space;
        const std::vector<Volume> volumes = fit(witnesses, sketch);
        if (volumes.size() != 1 || volumes[0].stroke_count() > piece.volume.stroke_count() + 1) continue;
        if (const std::ptrdiff_t gain = gain_of(volumes[0]); gain > most) {
            best = {volumes[0], piece.seed, sketch};
            most = gain;
        }
    }
    return most > 0 ? std::optional(best) : std::nullopt;
}

}  // namespace unmill::conversion
