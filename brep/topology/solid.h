#pragma once

#include <array>
#include <cstdint>
#include <tuple>
#include <vector>

#include "brep/geometry/surface.h"
#include "brep/table.h"
#include "brep/tolerance.h"

namespace unmill {

using VertexId = Id<struct Vertex>;
using HalfedgeId = Id<struct Halfedge>;
using EdgeId = Id<struct Edge>;
using LoopId = Id<struct Loop>;
using FaceId = Id<struct Face>;
using ShellId = Id<struct Shell>;
using CurveId = Id<Curve>;
using SurfaceId = Id<Surface>;

/// The number of a record in a STEP file.
using EntityNumber = std::uint64_t;

/// A vertex has one fan of edges. Where a solid touches itself, vertices and edges coincide.
struct Vertex {
    Vec3 point = Vec3::Zero();
    HalfedgeId halfedge;  ///< One that starts here; none for the lone vertex of a loop without edges.
};

/// Seen from outside the solid, a halfedge has its face on the left.
struct Halfedge {
    VertexId origin;
    HalfedgeId next, previous;
    LoopId loop;
};

/// `sides[0]` runs along the curve from `range.low` to `range.high`, and `sides[1]` runs back.
/// An edge may be closed. On a closed curve the range may pass the end of the period.
struct Edge {
    std::array<Halfedge, 2> sides;
    CurveId curve;
    Interval range;
};

/// No loop is marked as the outer one: on a cylinder or a sphere there is no such thing.
struct Loop {
    FaceId face;
    HalfedgeId halfedge;    ///< None in a loop without edges,
    VertexId lone_vertex;   ///< which has this instead.
    LoopId next, previous;  ///< The circular list of the face's loops.
};

/// A connected part of a surface. Loops may wrap round it, an apex needs no vertex, and a whole sphere or
/// torus needs no loop.
struct Face {
    ShellId shell;
    LoopId loop;
    SurfaceId surface;
    bool reversed = false;  ///< The surface's own normal points into the material.
};

/// A connected set of faces: the outside of the solid, or of a void in it.
struct Shell {
    bool is_void = false;
};

inline EdgeId edge_of(HalfedgeId halfedge) { return EdgeId(halfedge.index() / 2); }
inline HalfedgeId twin(HalfedgeId halfedge) { return HalfedgeId(halfedge.index() ^ 1U); }
inline HalfedgeId forward(EdgeId edge) { return HalfedgeId(2 * std::size_t{edge.index()}); }
inline HalfedgeId backward(EdgeId edge) { return twin(forward(edge)); }
inline bool is_forward(HalfedgeId halfedge) { return halfedge.index() % 2 == 0; }

/// A half-edge boundary representation, as a value. Local changes go through the Euler operators, in a
/// Transaction; `add`, `edit` and `remove` are for those and for code that builds in bulk and validates.
class Solid {
public:
    explicit Solid(Tolerance tolerance = {}) : tolerance_(tolerance) {}

    const Tolerance& tolerance() const { return tolerance_; }

    /// `solid.all<Face>()` has the faces' `size`, `capacity` and `contains`.
    template <class Entity>
    const Table<Entity>& all() const {
        return std::get<Table<Entity>>(tables_);
    }
    auto vertices() const { return all<Vertex>().ids(); }
    auto edges() const { return all<Edge>().ids(); }
    auto loops() const { return all<Loop>().ids(); }
    auto faces() const { return all<Face>().ids(); }
    auto shells() const { return all<Shell>().ids(); }

    template <class Entity>
    const Entity& operator[](Id<Entity> id) const {
        return all<Entity>()[id];
    }
    const Halfedge& operator[](HalfedgeId id) const { return (*this)[edge_of(id)].sides[id.index() % 2]; }

    auto loops_of(FaceId face) const {
        return Ring((*this)[face].loop, [this](LoopId loop) { return (*this)[loop].next; });
    }
    auto halfedges_of(LoopId loop) const {
        return Ring((*this)[loop].halfedge, [this](HalfedgeId side) { return (*this)[side].next; });
    }
    /// The halfedges that start at `vertex`.
    auto halfedges_of(VertexId vertex) const {
        return Ring((*this)[vertex].halfedge, [this](HalfedgeId side) { return (*this)[twin(side)].next; });
    }
    /// The halfedges of all the face's loops.
    std::vector<HalfedgeId> halfedges_of(FaceId face) const;

    VertexId origin(HalfedgeId side) const { return (*this)[side].origin; }
    VertexId target(HalfedgeId side) const { return origin(twin(side)); }
    FaceId face_of(HalfedgeId side) const { return (*this)[(*this)[side].loop].face; }
    FaceId face_across(HalfedgeId side) const { return face_of(twin(side)); }
    const Curve& curve_of(EdgeId edge) const { return (*this)[(*this)[edge].curve]; }
    const Surface& surface_of(FaceId face) const { return (*this)[(*this)[face].surface]; }

    /// The numbers of the STEP faces that `face` was made from, in ascending order.
    const std::vector<EntityNumber>& sources(FaceId face) const;
    void set_sources(FaceId face, std::vector<EntityNumber> numbers);

    /// Geometry is added as `add<Curve>(line)` or `add<Surface>(plane)`.
    template <class Entity>
    Id<Entity> add(Entity entity) {
        return table<Entity>().add(std::move(entity));
    }
    template <class Entity>
    Entity& edit(Id<Entity> id) {
        return table<Entity>().edit(id);
    }
    Halfedge& edit(HalfedgeId id) { return edit(edge_of(id)).sides[id.index() % 2]; }
    template <class Entity>
    void remove(Id<Entity> id) {
        table<Entity>().remove(id);
    }
    template <class Entity>
    void reserve(std::size_t count) {
        table<Entity>().reserve(count);
    }

    /// Puts a loop on the list of a face, or takes it off, in constant time.
    void attach(LoopId loop, FaceId face);
    void detach(LoopId loop);

private:
    friend class Transaction;
    using SourceTable = Table<std::vector<EntityNumber>, FaceId>;

    template <class Entity>
    Table<Entity>& table() {
        return std::get<Table<Entity>>(tables_);
    }

    Tolerance tolerance_;
    std::tuple<Table<Vertex>, Table<Edge>, Table<Loop>, Table<Face>, Table<Shell>, Table<Curve>,
               Table<Surface>, SourceTable>
        tables_;
};

/// The point at `fraction` of the way along a halfedge, and the unit tangent in its direction.
Axis along(const Solid& solid, HalfedgeId side, double fraction);

/// The unit normal that points out of the material, at the point of the face's surface nearest to `point`.
Vec3 outward_normal(const Solid& solid, FaceId face, const Vec3& point);

Solid transformed(Solid solid, const Transform& motion);

}  // namespace unmill
