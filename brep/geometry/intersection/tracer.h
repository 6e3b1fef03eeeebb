#pragma once

#include "brep/geometry/intersection/branch.h"
#include "brep/geometry/intersection/tube.h"

namespace unmill {

/// Follows the branches on which two surfaces cross, from seeds. A branch closes, leaves the tube's stations,
/// or ends at one of the singular points, which must all be known.
class Tracer {
public:
    /// `found` has the singular points and the curves known already; `capture` is how near to a singular
    /// point a branch is followed before it is joined to it.
    Tracer(const Tube& tube, const Surface& other, Intersection found, double capture);

    /// Adds the branch through a point of both surfaces, unless it is known.
    void follow(const Vec3& seed);

    /// Branches that are lines, circles or ellipses come back as those.
    Intersection finish();

private:
    using Station = Branch::Station;

    bool is_known(const Vec3& seed) const;
    bool passes(const Station& from, const Station& to, const Vec3& point) const;
    std::optional<Station> step_from(const Station& from, double sense, double length) const;
    std::optional<Station> singular_end(const Station& from) const;
    double longest_step(const Vec3& point) const;
    /// Adds stations in the direction of the last one's tangent; true where they came round to the first.
    bool march(std::vector<Station>& stations, double sense) const;

    const Tube& tube_;
    std::array<Surface, 2> surfaces_;
    Intersection found_;
    double capture_;
    std::vector<Branch> branches_;
};

}  // namespace unmill
