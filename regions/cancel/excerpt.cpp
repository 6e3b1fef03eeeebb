#include "regions/cancel/excerpt.h"

#include <boost/container/flat_map.hpp>

#include "brep/geometry/intersection/level.h"

namespace unmill::cancelling {
namespace {

constexpr LoopId faceless(0);

/// An edge whose sides are both free.
EdgeId add_edge(Solid& sheet, const Curve& curve, Interval range, VertexId start, VertexId end) {
    const EdgeId edge = sheet.add(
        Edge{{Halfedge{start, {}, {}, faceless}, Halfedge{end, {}, {}, faceless}}, sheet.add(curve), range});
    sheet.edit(start).halfedge = forward(edge);
    sheet.edit(end).halfedge = backward(edge);
    return edge;
}

void add_loop(Solid& sheet, FaceId face, const std::vector<HalfedgeId>& sides) {
    const LoopId loop = sheet.add(Loop{{}, sides.front(), {}, {}, {}});
    sheet.attach(loop, face);
    for (std::size_t i = 0; i < sides.size(); ++i)
        sheet.edit(sides[i]) = {sheet.origin(sides[i]), sides[(i + 1) % sides.size()],
                                sides[(i + sides.size() - 1) % sides.size()], loop};
}

void add_rectangle(Solid& sheet, const Plane& plane, const Box& local) {
    const std::array corners{Box::BottomLeftFloor, Box::BottomRightFloor, Box::TopRightFloor,
                             Box::TopLeftFloor};
    const auto corner = [&](std::size_t i) {
        const Vec3 point = local.corner(corners.at(i % corners.size()));
        return plane.frame.world({point.x(), point.y(), 0});
    };
    std::array<Curve, corners.size()> lines;
    std::vector<Stretch> loop;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const Vec3 side = corner(i + 1) - corner(i);
        lines.at(i) = Line{corner(i), side.normalized()};
        loop.push_back({&lines.at(i), {0, side.norm()}});
    }
    add_loose_face(sheet, plane, {loop});
}

/// Of a cylinder or a cone, between two heights; it takes in an apex that lies between them.
void add_band(Solid& sheet, const Surface& surface, Interval heights, double start) {
    const Frame& frame = frame_of(surface);
    const auto circle_at = [&](double height) -> Curve {
        return Circle{Frame::from(frame.axis().at(height), frame.z, frame.radial(start)),
                      frame.axis().distance_to(point_at(surface, {0, height}))};
    };
    const Curve top = circle_at(heights.high), bottom = circle_at(heights.low);
    std::vector<std::vector<Stretch>> loops{{{&top, {0, full_turn}, false}}};
    if (std::holds_alternative<Cylinder>(surface) || heights.low > 0)
        loops.push_back({{&bottom, {0, full_turn}}});
    add_loose_face(sheet, surface, loops);
}

}  // namespace

Solid empty_sheet(Tolerance tolerance) {
    Solid sheet(tolerance);
    sheet.add(Loop{});
    return sheet;
}

FaceId add_loose_face(Solid& sheet, const Surface& surface, const std::vector<std::vector<Stretch>>& loops) {
    const FaceId face = sheet.add(Face{{}, {}, sheet.add(surface)});
    for (const std::vector<Stretch>& loop : loops) {
        const std::size_t first = sheet.all<Vertex>().capacity();
        for (const Stretch& stretch : loop)
            sheet.add(Vertex{
                point_at(*stretch.curve, stretch.forward ? stretch.range.low : stretch.range.high), {}});
        std::vector<HalfedgeId> sides;
        for (std::size_t i = 0; i < loop.size(); ++i) {
            VertexId start(first + i), end(first + (i + 1) % loop.size());
            if (!loop[i].forward) std::swap(start, end);
            const EdgeId edge = add_edge(sheet, *loop[i].curve, loop[i].range, start, end);
            sides.push_back(loop[i].forward ? forward(edge) : backward(edge));
        }
        add_loop(sheet, face, sides);
    }
    return face;
}

Solid sheet_across(const Surface& surface, const Box& box, std::size_t number, Tolerance tolerance) {
    constexpr double spare = 0.02;  // of the box's size, at least, and at most twice that
    const double scatter = std::fmod(static_cast<double>(number + 1) * std::numbers::phi, 1);
    const Frame& frame = frame_of(surface);
    Box local;
    for (int i = 0; i <= Box::TopRightCeil; ++i)
        local.extend(frame.local(box.corner(static_cast<Box::CornerType>(i))));
    local = grown(local, spare * (1 + scatter) * box.diagonal().norm());

    Solid sheet = empty_sheet(tolerance);
    if (const auto* plane = std::get_if<Plane>(&surface)) {
        add_rectangle(sheet, *plane, local);
    } else if (std::holds_alternative<Cylinder>(surface) || std::holds_alternative<Cone>(surface)) {
        add_band(sheet, surface, {local.min().z(), local.max().z()}, scatter);
    } else {
        add_loose_face(sheet, surface, {});
    }
    return sheet;
}

Excerpt excerpt_of(const Workpiece& part, std::vector<FaceId> faces, const Box& box, Tolerance tolerance) {
    const Solid& solid = part.solid();
    Excerpt copy{empty_sheet(tolerance), std::move(faces), {}, {}};
    const auto is_flat = [&](FaceId face) { return std::holds_alternative<Plane>(solid.surface_of(face)); };
    for (const FaceId face : copy.faces) {
        const SurfaceId surface = copy.sheet.add(solid.surface_of(face));
        copy.sheet.set_sources(copy.sheet.add(Face{{}, {}, surface, solid[face].reversed}),
                               solid.sources(face));
        if (is_flat(face)) continue;
        for (const LoopId loop : solid.loops_of(face)) copy.loops.push_back(loop);
    }
    for (const LoopId loop : part.loops_near(box))
        if (holds(copy.faces, solid[loop].face) && is_flat(solid[loop].face)) copy.loops.push_back(loop);

    boost::container::flat_map<VertexId, VertexId> vertices;
    boost::container::flat_map<EdgeId, EdgeId> edges;
    const auto copy_of_vertex = [&](VertexId vertex) {
        VertexId& known = vertices[vertex];
        return known ? known : known = copy.sheet.add(Vertex{solid[vertex].point, {}});
    };
    for (const LoopId loop : copy.loops) {
        std::vector<HalfedgeId> sides;
        for (const HalfedgeId side : solid.halfedges_of(loop)) {
            const EdgeId edge = edge_of(side);
            EdgeId& known = edges[edge];
            if (!known) {
                const VertexId start = copy_of_vertex(solid.origin(forward(edge)));
                known = add_edge(copy.sheet, solid.curve_of(edge), solid[edge].range, start,
                                 copy_of_vertex(solid.target(forward(edge))));
                copy.edges.push_back(edge);
            }
            sides.push_back(is_forward(side) ? forward(known) : backward(known));
        }
        add_loop(copy.sheet,
                 FaceId(std::ranges::lower_bound(copy.faces, solid[loop].face) - copy.faces.begin()), sides);
    }
    return copy;
}

}  // namespace unmill::cancelling
