#pragma once

#include <span>
#include <vector>

#include "brep/measure/solid_query.h"
#include "recognition/part/edge_breaks.h"
#include "recognition/recognize.h"
#include "regions/convexity.h"

namespace unmill {

using Faces = std::vector<FaceId>;

/// A face's neighbour across one edge.
struct Link {
    FaceId face;
    HalfedgeId side;  ///< Of the face that has the link.
    EdgeConvexity convexity;
};

/// An edge as a chain of chords, in the direction of its curve.
struct Polyline {
    std::span<const Vec3> points;
    double sag = 0;  ///< How far the curve may be from its chords.
};

/// A solid with all that recognisers ask of it, worked out once. It never changes, so threads can share it.
class Part {
public:
    explicit Part(const Solid& solid);
    Part(const Part&) = delete;  // its spans point into itself
    Part& operator=(const Part&) = delete;
    ~Part() = default;

    const Solid& solid() const { return query_.solid(); }
    const SolidQuery& query() const { return query_; }
    const Stock& stock() const { return stock_; }
    /// All faces, the largest first and then by position, so that no choice rests on the file's order.
    const Faces& faces() const { return faces_; }
    std::uint32_t rank(FaceId face) const { return facts_[face].rank; }
    void sort(Faces& faces) const;

    /// Lengths that differ by less are one length, to a recogniser.
    const Tolerance& tolerance() const { return tolerance_; }
    /// How far a probe keeps from a face, so that it never meets that face or its neighbours by chance.
    double margin() const { return margin_; }

    const Surface& surface(FaceId face) const { return solid().surface_of(face); }
    template <class Kind>
    const Kind* as(FaceId face) const {
        return std::get_if<Kind>(&surface(face));
    }
    bool is_plane(FaceId face) const { return facts_[face].bend == Bend::flat; }
    Bend bend(FaceId face) const { return facts_[face].bend; }
    bool is_stock(FaceId face) const { return facts_[face].on_stock; }
    /// Equal for faces on one surface that have their material on the same side of it.
    std::uint32_t sheet(FaceId face) const {
        return 2 * solid()[face].surface.index() + (solid()[face].reversed ? 1 : 0);
    }
    /// Exact for a polygon; otherwise good enough to compare faces by.
    double area(FaceId face) const { return facts_[face].area; }
    /// A point inside the face, and the outward normal there.
    const Axis& sample(FaceId face) const { return facts_[face].sample; }
    const Vec3& normal(FaceId face) const { return sample(face).direction; }
    std::span<const Link> links(FaceId face) const { return facts_[face].links; }
    /// Points on the face's edges, every vertex among them.
    std::span<const Vec3> points(FaceId face) const { return facts_[face].points; }
    const Polyline& polyline(EdgeId edge) const { return polylines_[edge]; }
    /// The direction of a straight edge, as its halfedge runs.
    std::optional<Vec3> direction_of(const Link& link) const;

    double length(EdgeId edge) const;

    const std::optional<double>& blend_radius(FaceId face) const { return facts_[face].blend_radius; }
    const std::optional<Bevel>& bevel(FaceId face) const { return facts_[face].bevel; }
    /// A round or a chamfer on an outer edge.
    bool is_outer_break(FaceId face) const;
    /// A fillet or an even chamfer in an inner corner. It is no obstacle: the cutter's shape is read without
    /// it.
    bool is_inner_break(FaceId face) const { return facts_[face].inner_break; }

    /// The exact range of `direction . point` over faces.
    Interval extent(FaceId face, const Vec3& direction) const;
    Interval extent(std::span<const FaceId> faces, const Vec3& direction) const;
    /// The angles that a cylinder, cone or torus covers about its own axis; and those of a torus round its
    /// tube.
    const Interval& arc(FaceId face) const { return facts_[face].arc; }
    const Interval& tube_arc(FaceId face) const { return facts_[face].tube_arc; }

    /// Whether the direction is along one of the part's own axes.
    bool is_aligned(const Vec3& direction) const;

    /// Edges and inner points of faces, for `is_clear`: a tree over `outlines`.
    const BoxTree& outline_tree() const { return outline_tree_; }
    const std::vector<Polyline>& outlines() const { return outlines_; }

private:
    struct Facts {
        Axis sample;
        double area = 0;
        Interval arc, tube_arc;
        std::span<const Link> links;
        std::span<const Vec3> points;
        std::optional<double> blend_radius;
        std::optional<Bevel> bevel;
        std::uint32_t rank = 0;
        Bend bend = Bend::flat;
        bool on_stock = false, straight_edged = false, inner_break = false;
    };

    void trace_edges();
    void study_faces();
    void rank_faces();
    void find_edge_breaks();
    void index_outlines();

    SolidQuery query_;
    Tolerance tolerance_;
    double margin_;
    Faces faces_;
    SideArray<FaceId, Facts> facts_;
    SideArray<EdgeId, Polyline> polylines_;
    std::vector<Vec3> edge_points_, face_points_;
    std::vector<Link> links_;
    std::vector<Polyline> outlines_;
    BoxTree outline_tree_;
    Stock stock_;
};

}  // namespace unmill
