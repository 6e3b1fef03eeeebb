#pragma once

#include <optional>
#include <vector>

#include "brep/topology/solid.h"

namespace unmill {

/// A face's loops, drawn in the parameters of its surface. The solid must outlive it, unchanged.
///
/// Parameters are unwrapped along each loop, so a loop that goes round the surface ends whole periods from
/// its start. Gaps at vertices, and the jump across a pole, are closed by straight bridges.
class Chart {
public:
    struct Piece {
        EdgeId edge;                ///< None on a bridge.
        double start = 0, end = 0;  ///< On the edge's curve, in the direction of the loop.
        Vec2 from, to;
        Vec2 slack = Vec2::Zero();  ///< How far the piece may stray from the straight line between its ends.
    };

    /// A loop that goes round in v, which only one on a torus or its like can do.
    struct Lap {
        double u;   ///< Where it starts.
        int turns;  ///< Signed.
    };

    Chart(const Solid& solid, FaceId face);

    /// The face's surface; a sphere is turned so that no edge comes near a pole.
    const Surface& surface() const { return turned_sphere_ ? *turned_sphere_ : solid_->surface_of(face_); }
    const Solid& solid() const { return *solid_; }
    FaceId face() const { return face_; }
    const ParameterSpace& space() const { return space_; }
    const std::vector<Piece>& pieces() const { return pieces_; }
    const std::vector<Lap>& laps() const { return laps_; }

    /// 1 where the face is on the left of its pieces, and -1 where it is on the right.
    int sense() const { return (*solid_)[face_].reversed ? -1 : 1; }
    /// How often the loops together go round in u. Where this is not zero, the face holds a pole.
    int net_turns() const { return net_turns_; }
    /// Whether the surface closes above the highest v, so that loops may bound it from outside.
    bool closes_above() const;
    /// The range of the parameters over the pieces.
    const Eigen::AlignedBox2d& span() const { return span_; }

    /// The two halves of a piece of an edge.
    std::pair<Piece, Piece> split(const Piece& piece) const;

private:
    void trace(LoopId loop);
    void trace(HalfedgeId side, std::optional<Vec2>& position);
    bool trace_evenly(const Piece& whole, std::size_t count);
    /// `first` is the place of the first piece that the undivided one gives.
    void add(const Piece& piece, int depth, std::size_t first = 0);
    void bridge(const Vec2& from, const Vec2& to);
    Piece piece_of(EdgeId edge, double start, double end, const Vec2& from,
                   const std::optional<Vec2>& to = {}) const;

    const Solid* solid_;
    FaceId face_;
    std::optional<Surface> turned_sphere_;
    ParameterSpace space_;
    std::vector<Piece> pieces_;
    std::vector<Lap> laps_;
    Eigen::AlignedBox2d span_;
    int net_turns_ = 0;
};

}  // namespace unmill
