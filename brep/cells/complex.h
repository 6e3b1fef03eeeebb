#pragma once

#include <map>
#include <string>

#include "brep/cells/box_index.h"
#include "brep/cells/origins.h"
#include "brep/measure/solid_query.h"

// The non-manifold structure behind a cellular union. Its vertices, edges, halfedges, loops, faces and
// surfaces are called nodes, arcs, fins, rims, facets and carriers. Geometry decides only nodes and arcs, and
// which operands each arc lies on or in; the rest follows by sorting and counting.

namespace unmill::cellular {

using NodeId = Id<struct Node>;
using ArcId = Id<struct Arc>;
using RimId = Id<struct Rim>;
using CarrierId = Id<struct Carrier>;

/// The one surface of all operands' faces that coincide.
struct Carrier {
    std::shared_ptr<const Surface> surface;
    Box box;  ///< Holds those faces.
    std::size_t face_count = 0;
};

struct Shape {
    explicit Shape(Solid given) : solid(std::move(given)), query(solid) {}
    Shape(const Shape&) = delete;
    Shape& operator=(const Shape&) = delete;

    Solid solid;
    SolidQuery query;
};

struct Seat {
    CarrierId carrier;
    bool flipped = false;  ///< The material is in front of the carrier.
};

struct Operand {
    std::shared_ptr<const Shape> shape;
    SideArray<FaceId, Seat> seats;
    Box box;
    bool is_open = false;  ///< It is a sheet: it divides cells but owns none, and may have free edges.
};

struct Node {
    Vec3 point;
    boost::container::small_vector<ArcId, 6> arcs = {};  ///< A closed arc is listed once.
    Owners corner_of = {};                               ///< The operands that have a vertex here.
};

/// A face that holds an arc, and the sides on which it does, seen from the front of its carrier.
struct Cover {
    OperandFace face;
    Seat seat;
    bool left = true, right = true;
};

/// Where a facet meets an arc. It is on the left of the arc if `forward`, and else on the right.
struct Fin {
    CarrierId carrier;
    bool forward = true;
    RimId rim = {};
    FacetOwners owners = {};
};

struct Arc {
    std::array<NodeId, 2> ends;  ///< At `range.low` and at `range.high`.
    std::shared_ptr<const Curve> curve;
    Interval range;
    Box box = {};
    std::vector<Cover> covers = {};                             ///< In the order of their faces.
    boost::container::small_vector<OperandEdge, 2> edges = {};  ///< That it is a part of.
    Owners within = {};                                         ///< The operands that it is strictly inside.
    std::vector<Fin> fins =
        {};  ///< Anticlockwise about the arc, which is from back to front of a forward one.

    CurvePoint at(double fraction) const { return evaluate(*curve, range.at(fraction)); }
    bool is_covered_by(OperandFace face) const;
    bool is_covered_by(OperandId operand) const;
    void add(const Cover& cover);
    /// The place among `fins`, or their count where there is no such fin.
    std::size_t fin_place(CarrierId carrier, bool forward) const;
};

struct Step {
    ArcId arc;
    bool forward = true;

    bool operator==(const Step&) const = default;
};

/// A cycle of fins on one carrier.
struct Rim {
    CarrierId carrier;
    FacetId facet = {};
    std::vector<Step> steps = {};
    Box box = {};
};

/// It has no list of its rims, so that one with thousands costs no more to change than one with a few.
struct Facet {
    CarrierId carrier;
    FacetOwners owners;
    std::size_t rim_count = 0;
};

class Complex {
public:
    explicit Complex(Tolerance given) : tolerance(given) {}

    double gap() const { return tolerance.length(); }
    Box padded(const Box& box, double gaps = 1) const;

    const Surface& surface_of(CarrierId carrier) const { return *carriers[carrier].surface; }
    const Seat& seat_of(OperandFace face) const { return operands[face.operand].seats[face.face]; }
    const FaceQuery& query_of(OperandFace face) const {
        return operands[face.operand].shape->query[face.face];
    }
    Box box_of(OperandFace face) const { return padded(query_of(face).box()); }
    FacetId facet_of(const Fin& fin) const { return rims[fin.rim].facet; }
    const Fin& fin_of(CarrierId carrier, Step step) const;
    /// "face #12 of operand 2"
    std::string describe(OperandFace face) const;

    std::vector<NodeId> nodes_near(const Box& box) const;
    std::vector<ArcId> arcs_near(const Box& box) const;
    std::vector<OperandId> operands_near(const Box& box) const;

    /// The nearest node within the tolerance, or else a new one.
    NodeId node_at(const Vec3& point);
    void remove_node(NodeId node);
    // These three note what is to be brought up to date. An arc's box and fins are made for it.
    ArcId add_arc(Arc arc);
    Arc& edit_arc(ArcId arc);
    void remove_arc(ArcId arc);

    void begin();
    void commit();
    void roll_back();
    /// Since `begin`.
    bool is_new(CarrierId carrier) const {
        return carrier.index() >= std::get<Table<Carrier>::Mark>(marks_).rows;
    }

    Tolerance tolerance;
    Table<Operand> operands;
    Table<Carrier> carriers;
    Table<Node> nodes;
    Table<Arc> arcs;
    Table<Rim> rims;
    Table<Facet> facets;
    BoxIndex operand_index;
    /// By their distance from one fixed point. After a roll-back it may list ids that are gone or reused.
    std::multimap<double, CarrierId> carrier_index;

    // Since `begin`. Both may have repeats, and arcs that are gone.
    std::vector<ArcId> changed_arcs;
    std::vector<RimId> stale_rims;

private:
    BoxIndex node_index_, arc_index_;
    std::tuple<Table<Operand>::Mark, Table<Carrier>::Mark, Table<Node>::Mark, Table<Arc>::Mark,
               Table<Rim>::Mark, Table<Facet>::Mark>
        marks_;
};

/// Throws the Refusal for facts that contradict each other, as they do where an intersection was missed.
[[noreturn]] void refuse_at(const Complex& complex, const Arc& arc, std::string_view fault);

/// Fractions of a range at which nothing special is likely to happen, for trying in turn.
inline constexpr std::array plain_fractions{0.4371, 0.6113, 0.2857, 0.7639, 0.1543, 0.8831};

template <class Container>
void sort_distinct(Container& values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
}

template <class Container, class Unwanted>
bool drop_if(Container& values, const Unwanted& unwanted) {
    const std::size_t before = values.size();
    values.erase(std::remove_if(values.begin(), values.end(), unwanted), values.end());
    return values.size() != before;
}

}  // namespace unmill::cellular
