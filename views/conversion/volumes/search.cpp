#include "views/conversion/volumes/search.h"

namespace unmill::conversion {
namespace {

Faces open_faces(const Witnesses& witnesses) {
    Faces faces = witnesses.source().part().faces();
    std::erase_if(faces, [&](FaceId face) { return !witnesses.is_open(face); });
    return faces;
}

/// The faces that one motion sweeps.
struct Family {
    struct Wall {
        FaceId face;
        Trace trace;
        Interval span;
    };

    Motion motion;
    std::vector<Wall> walls = {};

    Family(const Source& source, Motion given, const Faces& faces) : motion(std::move(given)) {
        for (const FaceId face : faces)
            if (const std::optional<Trace> trace = source.wall_of(face, motion))
                walls.push_back({face, *trace, source.span_of({&face, 1}, motion)});
    }

    double overlap(const Wall& wall, const Interval& span) const {
        if (!motion.is_revolved) return wall.span.overlap(span);
        if (span == whole_turn || wall.span == whole_turn) return std::min(span.length(), wall.span.length());
        const double shift = unwrapped(wall.span.middle(), span.middle(), full_turn) - wall.span.middle();
        return span.overlap({wall.span.low + shift, wall.span.high + shift});
    }

    /// Open walls across the span are solid. Those that only end at it outline what stands there.
    Sketch sketch(const Witnesses& witnesses, const Interval& span, bool is_additive,
                  Appetite appetite) const {
        const Source& source = witnesses.source();
        Sketch sketch{motion, span, source.window_of(motion), is_additive};
        sketch.rim_cost = is_additive ? 1.2 : 0.3;
        sketch.appetite = appetite;
        const double slack = motion.is_revolved ? Tolerance::tangency : source.clearance();
        for (const Wall& wall : walls) {
            const double shared = overlap(wall, span);
            const double beyond = wall.trace.carrier.is_circle() ? 1.4 : 1;
            if (shared > slack && witnesses.is_open(wall.face)) {
                sketch.guides.push_back({wall.trace, 0, beyond, true});
            } else if (shared > -slack) {
                sketch.guides.push_back({wall.trace, 1.5, 1.5 * beyond});
            }
        }
        return sketch;
    }
};

std::vector<Motion> motions_of(const Source& source, const Faces& faces) {
    std::vector<Motion> motions{source.along(Vec3::UnitZ()), source.along(Vec3::UnitY()),
                                source.along(Vec3::UnitX())};
    for (const FaceId face : faces)
        for (const Motion& motion : source.motions_of(face))
            if (std::ranges::none_of(motions,
                                     [&](const Motion& known) { return source.same(known, motion); }))
                motions.push_back(motion);
    return motions;
}

/// A span of a family, and how many open faces it could make at best.
struct Lead {
    std::size_t family;
    Interval span;
    double promise = 0;
};

std::vector<Lead> leads_of(const Source& source, const std::vector<Family>& families) {
    std::vector<Lead> leads;
    for (std::size_t i = 0; i < families.size(); ++i) {
        const Family& family = families[i];
        std::vector<Interval> spans;
        if (family.motion.is_revolved) spans.push_back(whole_turn);
        for (const Family::Wall& wall : family.walls)
            if (std::ranges::none_of(spans, [&](const Interval& known) {
                    return std::abs(known.low - wall.span.low) + std::abs(known.high - wall.span.high) <=
                           4 * source.gap();
                }))
                spans.push_back(wall.span);
        for (const Interval& span : spans) {
            double promise = 0;
            for (const Family::Wall& wall : family.walls)
                if (!family.motion.is_revolved || !source.part().is_plane(wall.face))
                    promise += std::pow(std::max(0.0, family.overlap(wall, span)), 2) / wall.span.length() /
                               span.length();
            leads.push_back({i, span, promise});
        }
    }
    std::ranges::stable_sort(leads, std::greater(),
                             [](const Lead& lead) { return std::round(1e3 * lead.promise); });
    return leads;
}

class Contest {
public:
    /// The volumes of one sketch. Each stroke counts a little against one, and a designer would rather add
    /// than cut.
    void enter(const std::vector<Volume>& volumes, const std::function<double(const Volume&)>& gain_of) {
        std::vector<double> worths;
        worths.reserve(volumes.size());
        for (const Volume& volume : volumes)
            worths.push_back(gain_of(volume) * (volume.is_additive ? 1.1 : 1) /
                             (1 + 0.02 * static_cast<double>(volume.stroke_count())));
        if (worths.empty() || std::ranges::max(worths) <= most_ * (1 + Tolerance::angle)) return;
        most_ = std::ranges::max(worths);
        winners.clear();
        for (std::size_t i = 0; i < volumes.size(); ++i)
            if (worths[i] > 0.7 * most_) winners.push_back({volumes[i]});
    }

    std::vector<Piece> winners;

private:
    double most_ = 0;
};

/// The levels at which faces and volumes end along a motion, round that of `point`: the nearest first.
std::vector<Interval> spans_round(const Source& source, const Family& family,
                                  const std::vector<Piece>& pieces, const Vec3& point) {
    const Motion& motion = family.motion;
    std::vector<Interval> known;
    for (const Piece& piece : pieces)
        if (source.same(piece.volume.motion, motion)) known.push_back(piece.volume.span);
    for (const Family::Wall& wall : family.walls) known.push_back(wall.span);
    known.push_back(source.span_of(motion));
    if (motion.is_revolved) {
        std::erase_if(known, [&](const Interval& span) { return !motion.passes(point, span); });
        known.erase(std::unique(known.begin(), known.end()), known.end());
        return known;
    }
    for (const Piece& piece : pieces)
        if (const Box box = piece.volume.box; motion.frame.z.maxCoeff() == 1)
            known.push_back({box.min().dot(motion.frame.z), box.max().dot(motion.frame.z)});
    const double level = motion.frame.axis().height_of(point);
    std::array<std::vector<double>, 2> ends;
    for (const Interval& span : known)
        for (const double end : {span.low, span.high}) ends[end > level ? 1 : 0].push_back(end);
    for (std::vector<double>& side : ends) {
        std::ranges::stable_sort(side, {}, [&](double end) { return std::abs(end - level); });
        side.erase(std::unique(side.begin(), side.end(),
                               [&](double a, double b) { return std::abs(a - b) < source.clearance(); }),
                   side.end());
        if (side.size() > 3) side.erase(side.begin() + 2, side.end() - 1);
    }
    std::vector<Interval> spans;
    for (const double low : ends[0])
        for (const double high : ends[1]) spans.push_back({low, high});
    return spans;
}

void follow(Sketch& sketch, const Source& source, const std::vector<Piece>& pieces) {
    for (const Piece& piece : pieces) {
        const Volume& volume = piece.volume;
        if (!source.same(volume.motion, sketch.motion) ||
            (!sketch.motion.is_revolved && volume.span.overlap(sketch.span) < -source.clearance()))
            continue;
        const auto moved = [&](const Vec2& place) {
            return sketch.motion.section_of(volume.motion.point_at(place, 0));
        };
        for (const Circuit& circuit : volume.circuits)
            for (const Stroke& stroke : circuit)
                sketch.guides.push_back(
                    {Trace::of({moved(stroke.from), moved(stroke.to), stroke.turn, moved(stroke.centre)}),
                     1.5, 2});
    }
}

}  // namespace

std::optional<Volume> find_base(Witnesses& witnesses) {
    const Source& source = witnesses.source();
    const Faces faces = open_faces(witnesses);
    std::optional<Volume> best;
    for (const Motion& motion : motions_of(source, faces)) {
        const auto fits = [&](FaceId face) {
            return source.is_cap(face, motion) || source.wall_of(face, motion);
        };
        if (!std::ranges::all_of(faces, fits)) continue;
        const Family family(source, motion, faces);
        std::vector<Interval> spans{source.span_of(motion)};
        if (!faces.empty())
            spans.insert(motion.is_revolved ? spans.end() : spans.begin(), source.span_of(faces, motion));
        for (const Interval& span : spans) {
            const std::vector<Volume> found =
                fit(witnesses, family.sketch(witnesses, span, true, Appetite::all));
            if (found.empty()) continue;
            if (!best || found[0].stroke_count() < best->stroke_count()) best = found[0];
            break;
        }
    }
    return best;
}

std::vector<Piece> find_for_faces(Witnesses& witnesses, bool may_add) {
    constexpr std::size_t fair_trial = 8;  // leads that are followed, if any of them gives a volume
    const Source& source = witnesses.source();
    Faces faces = open_faces(witnesses);
    const std::vector<Motion> motions = motions_of(source, faces);
    for (const bool with_all_walls : {false, true}) {
        std::vector<Family> families;
        families.reserve(motions.size());
        for (const Motion& motion : motions) families.emplace_back(source, motion, faces);
        const std::vector<Lead> leads = leads_of(source, families);
        if (with_all_walls)
            for (Family& family : families) family = {source, family.motion, source.part().faces()};
        Contest contest;
        for (std::size_t i = 0; i < leads.size() && (i < fair_trial || contest.winners.empty()); ++i)
            for (const bool is_additive : {true, false}) {
                if (is_additive && !may_add) continue;
                const Sketch sketch =
                    families[leads[i].family].sketch(witnesses, leads[i].span, is_additive, Appetite::faces);
                contest.enter(fit(witnesses, sketch),
                              [&](const Volume& volume) { return witnesses.faces_made_by(volume); });
            }
        if (!contest.winners.empty()) return contest.winners;
    }
    return {};
}

std::optional<Piece> find_for_space(Witnesses& witnesses, const std::vector<Piece>& pieces,
                                    bool is_additive) {
    constexpr std::size_t most_points = 4;
    const Source& source = witnesses.source();
    std::vector<Vec3> points;
    for (const Witness& witness : witnesses.open())
        if (witness.is_material == is_additive && source.stock().contains(witness.point))
            points.push_back(witness.point);
    for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / most_points) {
        const Vec3 room = Vec3::Constant(10 * source.clearance());
        const Box near(points[i] - room, points[i] + room);
        std::vector<Motion> motions = motions_of(source, source.part().query().faces_near(near));
        for (const Piece& piece : pieces)
            if (piece.volume.box.intersects(near) && std::ranges::none_of(motions, [&](const Motion& known) {
                    return source.same(known, piece.volume.motion);
                }))
                motions.push_back(piece.volume.motion);
        Contest contest;
        for (const Motion& motion : motions) {
            const Family family(source, motion, source.part().faces());
            for (const Interval& span : spans_round(source, family, pieces, points[i])) {
                Sketch sketch = family.sketch(witnesses, span, is_additive, Appetite::space);
                sketch.anchors = {motion.section_of(points[i])};
                follow(sketch, source, pieces);
                contest.enter(fit(witnesses, sketch), [&](const Volume& volume) {
                    return static_cast<double>(std::ranges::count_if(
                        points, [&](const Vec3& point) { return volume.contains(point); }));
                });
            }
        }
        if (!contest.winners.empty()) return contest.winners.front();
    }
    return std::nullopt;
}

}  // namespace unmill::conversion
