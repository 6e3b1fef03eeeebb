#pragma once

#include "brep/topology/euler.h"

// Where a seam can run on one face. Parameters are numbered: 0 is u and 1 is v.

namespace unmill {

/// A loop, sampled in the parameters of its surface, which are unwrapped along it.
struct LoopTrace {
    struct Sample {
        HalfedgeId side;
        double fraction;  ///< Of the way along `side`.
        Vec2 uv;
    };
    /// Where the loop visits a pole.
    struct Tip {
        HalfedgeId leaving;
        double v;
    };

    LoopId loop;
    std::vector<Sample> samples;  ///< Both ends of each halfedge are among them.
    Eigen::AlignedBox2d span;
    Eigen::Vector2i turns = Eigen::Vector2i::Zero();  ///< Round the surface; none are counted past a tip.
    std::optional<Tip> tip;

    /// Whether the line on which parameter `fixed` has `value` comes near the loop.
    bool is_near(int fixed, double value, double period) const;
};

LoopTrace trace_of(const Solid& solid, LoopId loop, const std::vector<double>& poles);

/// Where a seam meets a loop: at the origin of `corner`, or further along its halfedge.
struct Stop {
    Corner corner;
    double fraction = 0;
    double height = 0;  ///< The parameter that runs along the seam.
};

struct Route {
    double value = 0;         ///< Of the fixed parameter.
    std::vector<Stop> stops;  ///< The start and the end of each piece, in order. Empty where there is no way.
};

/// The seam from one loop up to another that passes the fewest holes, and then splits the fewest edges.
Route best_route(const Solid& solid, int fixed, const LoopTrace& lower, const LoopTrace& upper,
                 const std::vector<LoopTrace>& holes);

/// On a torus or its like: the seam of constant u that leaves the top of a hole and comes round to its
/// bottom.
Route round_route(const Solid& solid, const LoopTrace& hole, const std::vector<LoopTrace>& others);

/// Values of a wrapping parameter that are worth a try for a seam.
std::vector<double> trial_values(Interval period, int fixed, const std::vector<LoopTrace>& holes);

}  // namespace unmill
