#pragma once

#include "brep/measure/chart.h"
#include "brep/mesh/wireframe.h"

namespace unmill {

/// The wireframe around one face, in the parameters of its chart.
struct Border {
    struct Post {
        std::uint32_t point;
        Vec2 uv;
        std::uint32_t next = 0;  ///< The post that follows in the loop.
        WireLink link = {};      ///< From here to there. It has no edge where both posts are one point.
        /// By how much the straight way there, in parameters, misses the edge, beyond the solid's own gaps.
        double stray = 0;
    };

    /// A value of v at which a surface that wraps in u is a single point.
    struct Tip {
        double v;
        std::optional<std::uint32_t> point;  ///< That of a vertex there.
    };

    std::vector<Post> posts;
    std::vector<Tip> tips;         ///< Those that the face may reach.
    std::vector<WireLink> coarse;  ///< Links that are too long to stand for their edges on this surface.
};

Border border_of(const Chart& chart, FaceId face, const Wireframe& wires, double chord);

}  // namespace unmill
