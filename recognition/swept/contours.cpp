// Walls that follow one another round a plate or a window are one contour to a machinist, though each inner
// corner on the way could be read as a step or a slot.

#include "recognition/part/clearance.h"
#include "recognition/swept/sweep.h"

namespace unmill {
namespace {

/// A feature, or a loose face.
struct Piece {
    Faces faces;
    std::optional<std::size_t> feature;
    bool used = false;
};

using Chain = std::vector<std::size_t>;

class Contours {
public:
    Contours(const Part& part, Features features, const Faces& loose)
        : part_(part), features_(std::move(features)), piece_of_(part.solid().all<Face>().capacity(), none) {
        for (std::size_t i = 0; i < features_.size(); ++i) pieces_.push_back({features_[i].faces, i});
        for (const FaceId face : loose) pieces_.push_back({{face}, std::nullopt});
        for (std::size_t i = 0; i < pieces_.size(); ++i)
            for (const FaceId face : pieces_[i].faces) piece_of_[face] = i;
    }

    Features joined() && {
        std::vector<std::pair<Chain, Vec3>> chains;
        for (const Vec3& axis : axes())
            for (Chain& chain : chains_along(axis)) chains.emplace_back(std::move(chain), axis);
        std::ranges::stable_sort(chains, std::greater(),
                                 [&](const auto& entry) { return faces_of(entry.first).size(); });
        Features result;
        for (auto& [chain, axis] : chains) {
            if (std::ranges::any_of(chain, [&](std::size_t i) { return pieces_[i].used; })) continue;
            if (std::optional<Feature> contour = contour_of(std::move(chain), axis))
                result.push_back(std::move(*contour));
        }
        for (const Piece& piece : pieces_)
            if (piece.feature && !piece.used) result.push_back(std::move(features_[*piece.feature]));
        return result;
    }

private:
    static constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

    std::vector<Vec3> axes() const {
        constexpr std::size_t most = 12;
        const Frame& frame = part_.stock().frame;
        std::vector<Vec3> found{frame.z, frame.y, frame.x};
        for (const Feature& feature : features_)
            if (found.size() < most && std::ranges::none_of(found, [&](const Vec3& axis) {
                    return Tolerance::parallel(axis, feature.reach.axis);
                }))
                found.push_back(feature.reach.axis);
        return found;
    }

    bool is_seam(const Link& link, const Vec3& axis) const {
        const std::span<const Vec3> points = part_.polyline(edge_of(link.side)).points;
        const Vec3 chord = points.back() - points.front();
        return std::abs(chord.dot(axis)) > std::cos(2 * most_draft) * chord.norm();
    }

    /// Whether the piece is walls along the axis and has no floor across it.
    bool is_wall(const Piece& piece, const Vec3& axis) const {
        return std::ranges::all_of(piece.faces, [&](FaceId face) {
            return runs_along(part_, face, axis) || (part_.is_aligned(axis) && is_drafted(part_, face, axis));
        });
    }

    std::vector<Chain> chains_along(const Vec3& axis) const {
        std::vector<std::uint8_t> open(pieces_.size());
        for (std::size_t i = 0; i < pieces_.size(); ++i) open[i] = is_wall(pieces_[i], axis) ? 1 : 0;
        std::vector<Chain> chains;
        for (std::size_t seed = 0; seed < pieces_.size(); ++seed) {
            if (std::exchange(open[seed], 0) == 0) continue;
            Chain chain{seed};
            for (std::size_t i = 0; i < chain.size(); ++i)
                for (const FaceId face : pieces_[chain[i]].faces)
                    for (const Link& link : part_.links(face))
                        if (const std::size_t next = piece_of_[link.face];
                            next != none && open[next] != 0 && is_seam(link, axis)) {
                            open[next] = 0;
                            chain.push_back(next);
                        }
            if (chain.size() > 1) chains.push_back(std::move(chain));
        }
        return chains;
    }

    Faces faces_of(const Chain& chain) const {
        Faces faces;
        for (const std::size_t i : chain) append(faces, pieces_[i].faces);
        part_.sort(faces);
        return faces;
    }

    /// Whether a seam of the face leads out of the chain.
    bool is_end(FaceId face, const FaceSet& members, const Vec3& axis) const {
        return std::ranges::any_of(part_.links(face), [&](const Link& link) {
            return !members.contains(link.face) && is_seam(link, axis);
        });
    }

    bool is_edge_break(std::size_t piece) const {
        return !pieces_[piece].feature && part_.is_outer_break(pieces_[piece].faces.front());
    }

    /// Whether the pieces tell the story better than the contour would.
    bool are_features_of_their_own(const Chain& chain, const Faces& faces, const Vec3& axis,
                                   bool closed) const {
        constexpr std::size_t most_crossing = 3;
        const auto count = [&](auto test) {
            return static_cast<std::size_t>(std::ranges::count_if(chain, test));
        };
        const std::size_t features = count([&](std::size_t i) { return pieces_[i].feature.has_value(); });
        const std::size_t breaks = count([&](std::size_t i) { return is_edge_break(i); });
        // One pass of a tool makes walls of one height.
        const Interval whole = part_.extent(faces, axis);
        const bool level = std::ranges::all_of(chain, [&](std::size_t i) {
            return part_.extent(pieces_[i].faces, axis).length() > whole.length() / 2;
        });
        if (!level) return true;
        if (closed)
            return features == chain.size() && features <= most_crossing &&
                   std::ranges::all_of(chain, [&](std::size_t i) { return is_plain(i); });
        // The side of a tool cannot finish the length of a bar.
        const Frame frame = Frame::from(Vec3::Zero(), axis, axis_across(part_, axis));
        const double girth =
            std::max(part_.extent(faces, frame.x).length(), part_.extent(faces, frame.y).length());
        if (whole.length() > 2 * girth && features > 0) return true;
        return features + breaks == chain.size() && features <= most_crossing &&
               (breaks == 0 || whole.length() > girth / 2);
    }

    bool is_plain(std::size_t piece) const {
        const Feature& feature = features_[pieces_[piece].feature.value_or(0)];
        return feature.type == FeatureType::hole || feature.parameters.profile != Profile::general;
    }

    std::optional<Feature> contour_of(Chain chain, const Vec3& axis) {
        // A chamfer or round at an end of the chain is on the rim of what lies between.
        const Faces all = faces_of(chain);
        const FaceSet members(all.begin(), all.end());
        const bool closed =
            std::ranges::none_of(all, [&](FaceId face) { return is_end(face, members, axis); });
        std::erase_if(chain, [&](std::size_t i) {
            return !pieces_[i].feature && is_end(pieces_[i].faces.front(), members, axis) && is_edge_break(i);
        });
        if (chain.size() < 2) return std::nullopt;

        Sweep sweep{axis, {}, faces_of(chain), {}, {}};
        constexpr std::size_t most_in_a_slot = 13;
        std::optional<Feature> contour;
        if (!closed && sweep.walls.size() >= 5 && sweep.walls.size() <= most_in_a_slot)
            contour = as_undercut_slot(sweep);
        if (!contour) {
            if (are_features_of_their_own(chain, sweep.walls, axis, closed)) return std::nullopt;
            contour = as_contour(sweep, closed);
            if (!contour) return std::nullopt;
        }
        Features pieces;
        Faces loose;
        for (const std::size_t i : chain) {
            pieces_[i].used = true;
            if (const std::optional<std::size_t> feature = pieces_[i].feature) {
                pieces.push_back(std::move(features_[*feature]));
            } else {
                append(loose, pieces_[i].faces);
            }
        }
        constexpr std::size_t most_in_an_alternative = 6;  // more are not as good a reading
        if (chain.size() <= most_in_an_alternative) {
            part_.sort(loose);
            append(pieces, find_all(part_, loose, {find_fillets, find_chamfers, find_faces}));
            if (loose.empty()) contour->alternatives.push_back(std::move(pieces));
        }
        return contour;
    }

    /// A T-slot, or a dovetail with a neck.
    std::optional<Feature> as_undercut_slot(const Sweep& sweep) const {
        Feature slot = describe_end_on(part_, sweep.walls, sweep.up, std::nullopt);
        if (slot.parameters.profile != Profile::tee && slot.parameters.profile != Profile::dovetail)
            return std::nullopt;
        // Two cuts that cross by chance are not symmetric.
        const Frame section = Frame::from(slot.frame.origin, slot.frame.x, slot.frame.y);
        double sum = 0;
        for (const Trace& trace : traces_of(part_, sweep.walls, section, false)) sum += trace.at(0.5).x();
        if (std::abs(sum) > static_cast<double>(sweep.walls.size()) * part_.margin()) return std::nullopt;
        slot.access = {-slot.frame.z};
        slot.reach.axis = sweep.up;
        return slot;
    }

    std::optional<Feature> as_contour(Sweep sweep, bool closed) const {
        const std::vector<Vec3> access =
            access_along(part_, sweep.walls, std::array<Vec3, 2>{sweep.up, -sweep.up});
        if (access.empty()) return std::nullopt;
        sweep.up = -access.front();
        const Frame frame = Frame::from(part_.stock().frame.origin, sweep.up, axis_across(part_, sweep.up));
        const Traces traces = traces_of(part_, sweep.walls, frame, false);
        double area = 0;
        for (const Trace& trace : traces) area += trace.swept_area();
        Feature contour;
        if (closed && area > 0) {
            contour = describe_from_above(part_, sweep);
            contour.type = FeatureType::pocket;
        } else {
            contour = describe_profile(sweep, frame, traces);
        }
        contour.access = access;
        contour.reach.axis = sweep.up;
        return contour;
    }

    Feature describe_profile(const Sweep& sweep, const Frame& frame, const Traces& traces) const {
        Feature profile;
        profile.type = FeatureType::profile;
        profile.faces = sweep.walls;
        const Interval height = part_.extent(sweep.walls, sweep.up);
        const Box2 stock = beyond_stock(part_, frame);
        Box2 box;
        double length = 0;
        for (const Trace& trace : traces) {
            box.extend(trace.start).extend(trace.end);
            length += trace.length();
            if (trace.turn > 0)
                profile.largest_cutter =
                    std::min(2 * trace.radius, profile.largest_cutter.value_or(infinity));
            // The material between a wall and the side of the stock that it looks at most squarely.
            const int i = std::abs(trace.normal.x()) >= std::abs(trace.normal.y()) ? 0 : 1;
            const double side = trace.normal[i] > 0 ? stock.max()[i] : stock.min()[i];
            profile.volume +=
                std::abs((trace.end - trace.start)[1 - i] * (side - trace.at(0.5)[i])) * height.length();
        }
        profile.parameters.length = length;
        profile.parameters.depth = height.length();
        profile.frame = frame;
        if (!box.isEmpty())
            profile.frame.origin =
                frame.world({box.center().x(), box.center().y(), height.high - sweep.up.dot(frame.origin)});
        return profile;
    }

    const Part& part_;
    Features features_;
    std::vector<Piece> pieces_;
    SideArray<FaceId, std::size_t> piece_of_;
};

}  // namespace

Features with_contours(const Part& part, Features features, const Faces& loose) {
    return Contours(part, std::move(features), loose).joined();
}

}  // namespace unmill
