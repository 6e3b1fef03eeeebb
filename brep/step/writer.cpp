#include "brep/step/writer.h"

#include <map>
#include <set>

#include "brep/geometry/intersection/branch.h"
#include "brep/io/write_file.h"
#include "brep/measure/solid_query.h"
#include "brep/refusal.h"
#include "brep/step/open_writer.h"
#include "brep/step/writing/geometry.h"
#include "brep/step/writing/pinches.h"
#include "brep/topology/seams.h"

namespace unmill {
namespace {

using namespace step_writer;

/// The innermost outer shell around a void: the first that a ray from the void leaves without having entered.
ShellId shell_around(const SolidQuery& query, ShellId cavity) {
    constexpr std::size_t tries = 4;
    const Solid& solid = query.solid();
    for (const FaceId face : solid.faces()) {
        if (solid[face].shell != cavity) continue;
        for (const Axis& ray : query[face].samples(tries)) {
            SideArray<ShellId, int> depth(solid.all<Shell>().capacity());
            for (const Hit& hit : query.hits(ray)) {
                const ShellId shell = solid[hit.face].shell;
                if (solid[shell].is_void) continue;
                if (hit.on_edge) break;
                depth[shell] += hit.normal.dot(ray.direction) < 0 ? 1 : -1;
                if (depth[shell] < 0) return shell;
            }
        }
    }
    throw Refusal(RefusalKind::invalid_solid, "a void lies outside the solid");
}

/// The loop of a flat face that reaches farthest along some direction is its outer one.
LoopId outer_loop(const Solid& solid, FaceId face) {
    const LoopId first = solid[face].loop;
    if (first && solid[first].next == first) return first;
    const auto* plane = std::get_if<Plane>(&solid.surface_of(face));
    if (plane == nullptr) return {};
    const Vec3 direction = plane->frame.radial(1);  // at a slant, where no hole is likely to tie
    const auto reach = [&](HalfedgeId side) {
        return extent_of(solid.curve_of(edge_of(side)), solid[edge_of(side)].range, direction).high;
    };
    return solid[std::ranges::max(solid.halfedges_of(face), {}, reach)].loop;
}

class SolidWriter {
public:
    SolidWriter(step_writer::Records& records, const Solid& solid)
        : records_(records),
          solid_(solid),
          vertices_(solid.all<Vertex>().capacity()),
          edges_(solid.all<Edge>().capacity()),
          curves_(solid.all<Curve>().capacity()),
          surfaces_(solid.all<Surface>().capacity()) {}

    /// One solid of STEP for each outer shell.
    std::vector<Reference> run(const std::string& name) {
        add_vertices_and_edges();
        SideArray<ShellId, std::vector<Reference>> faces(solid_.all<Shell>().capacity());
        for (const FaceId face : solid_.faces()) faces[solid_[face].shell].push_back(add_face(face));
        const auto add_shell = [&](ShellId shell) {
            return records_.add("CLOSED_SHELL('',{})", list(faces[shell]));
        };

        std::vector<ShellId> outers, cavities;
        for (const ShellId shell : solid_.shells())
            (solid_[shell].is_void ? cavities : outers).push_back(shell);
        std::optional<SolidQuery> query;
        if (outers.size() != 1 && !cavities.empty()) query.emplace(solid_);
        SideArray<ShellId, std::vector<Reference>> voids(faces.size());
        for (const ShellId cavity : cavities)
            voids[query ? shell_around(*query, cavity) : outers.front()].push_back(
                records_.add("ORIENTED_CLOSED_SHELL('',*,{},.F.)", add_shell(cavity)));

        std::vector<Reference> solids;
        solids.reserve(outers.size());
        for (const ShellId outer : outers)
            solids.push_back(
                voids[outer].empty()
                    ? records_.add("MANIFOLD_SOLID_BREP({},{})", name, add_shell(outer))
                    : records_.add("BREP_WITH_VOIDS({},{},{})", name, add_shell(outer), list(voids[outer])));
        return solids;
    }

    /// One open shell for each connected set among these faces, which are in ascending order.
    std::vector<Reference> run_open(const std::vector<FaceId>& chosen) {
        add_vertices_and_edges(&chosen);
        std::vector<Reference> shells;
        for (std::set<FaceId> left(chosen.begin(), chosen.end()); !left.empty();) {
            std::vector<FaceId> connected{left.extract(left.begin()).value()};
            std::vector<Reference> faces;
            for (std::size_t i = 0; i < connected.size(); ++i) {
                faces.push_back(add_face(connected[i]));
                for (const HalfedgeId side : solid_.halfedges_of(connected[i]))
                    if (left.erase(solid_.face_across(side)) > 0)
                        connected.push_back(solid_.face_across(side));
            }
            shells.push_back(records_.add("OPEN_SHELL('',{})", list(faces)));
        }
        return shells;
    }

private:
    /// All of them, or those of some faces.
    void add_vertices_and_edges(const std::vector<FaceId>* chosen = nullptr) {
        const auto is_chosen = [&](HalfedgeId side) {
            return chosen == nullptr || std::ranges::binary_search(*chosen, solid_.face_of(side));
        };
        // Where a shell touches itself, other kernels take two vertices at one point for loops that cross.
        std::map<std::tuple<ShellId, double, double, double>, Reference> written;
        for (const VertexId vertex : solid_.vertices()) {
            const auto& [point, side] = solid_[vertex];
            if (chosen != nullptr && side &&
                std::ranges::none_of(to_vector(solid_.halfedges_of(vertex)), is_chosen))
                continue;
            const ShellId shell = side ? solid_[solid_.face_of(side)].shell : ShellId();
            Reference& record = written[{shell, point.x(), point.y(), point.z()}];
            if (record.empty() || !side)
                record = records_.add("VERTEX_POINT('',{})", add_point(records_, point));
            vertices_[vertex] = record;
        }
        for (const EdgeId edge : solid_.edges()) {
            if (!is_chosen(forward(edge)) && !is_chosen(backward(edge))) continue;
            Reference& curve = curves_[solid_[edge].curve];
            // STEP has no exact form for these. Each edge gets a spline of its own, which ends where it does.
            if (std::holds_alternative<IntersectionCurve>(solid_.curve_of(edge)))
                curve = add_curve(
                    records_, fit_spline(solid_.curve_of(edge), solid_[edge].range, Tolerance::finest / 4));
            if (curve.empty()) curve = add_curve(records_, solid_.curve_of(edge));
            edges_[edge] =
                records_.add("EDGE_CURVE('',{},{},{},.T.)", vertices_[solid_.origin(forward(edge))],
                             vertices_[solid_.target(forward(edge))], curve);
        }
    }

    Reference add_loop(LoopId loop, bool flipped) {
        if (!solid_[loop].halfedge)
            return records_.add("VERTEX_LOOP('',{})", vertices_[solid_[loop].lone_vertex]);
        std::vector<Reference> sides;
        for (const HalfedgeId side : solid_.halfedges_of(loop))
            sides.push_back(records_.add("ORIENTED_EDGE('',*,*,{},{})", edges_[edge_of(side)],
                                         logical(is_forward(side) != flipped)));
        if (flipped) std::ranges::reverse(sides);
        return records_.add("EDGE_LOOP('',{})", list(sides));
    }

    /// STEP has a void as the shell of the missing material, which is then used in reverse.
    Reference add_face(FaceId face) {
        const bool flipped = solid_[solid_[face].shell].is_void;
        if (!solid_[face].loop)
            throw Refusal(RefusalKind::unsupported, "a face without a boundary cannot be written");
        const LoopId outer = outer_loop(solid_, face);
        std::vector<Reference> bounds;
        for (const LoopId loop : solid_.loops_of(face))
            bounds.insert(loop == outer ? bounds.begin() : bounds.end(),
                          records_.add("{}('',{},.T.)", loop == outer ? "FACE_OUTER_BOUND" : "FACE_BOUND",
                                       add_loop(loop, flipped)));
        Reference& surface = surfaces_[solid_[face].surface];
        if (surface.empty()) surface = add_surface(records_, solid_.surface_of(face));
        return records_.add("ADVANCED_FACE('',{},{},{})", list(bounds), surface,
                            logical(solid_[face].reversed == flipped));
    }

    step_writer::Records& records_;
    const Solid& solid_;
    SideArray<VertexId, Reference> vertices_;
    SideArray<EdgeId, Reference> edges_;
    SideArray<CurveId, Reference> curves_;
    SideArray<SurfaceId, Reference> surfaces_;
};

class FileWriter {
public:
    FileWriter() {
        const Reference application = records_.add("APPLICATION_CONTEXT('automotive design')");
        records_.add("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{})",
                     application);
        product_context_ = records_.add("PRODUCT_CONTEXT('',{},'mechanical')", application);
        design_context_ =
            records_.add("PRODUCT_DEFINITION_CONTEXT('part definition',{},'design')", application);
        units_ = {records_.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))"),
                  records_.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"),
                  records_.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")};
    }

    void add_product(Solid solid, std::string_view title) {
        if (solid.all<Face>().size() == 0)
            throw Refusal(RefusalKind::no_solid, "an empty solid cannot be written");
        spell_out_pinches(solid);
        solid = with_seams(std::move(solid));
        const std::string name = literal(title);
        const Reference shape = add_definition(name);
        std::vector<Reference> items = SolidWriter(records_, solid).run(name);
        items.push_back(add_frame(records_, {}));
        const Reference representation = records_.add("ADVANCED_BREP_SHAPE_REPRESENTATION({},{},{})", name,
                                                      list(items), add_context(solid.tolerance()));
        records_.add("SHAPE_DEFINITION_REPRESENTATION({},{})", shape, representation);
    }

    void add_product(const OpenShape& open, std::string_view title) {
        const std::string name = literal(title);
        const Reference shape = add_definition(name);
        std::vector<Reference> shells, curves, items;
        double tolerance = 0;
        for (const auto& [solid, chosen] : open.faces) {
            const Solid seamed = with_seams(solid);
            std::ranges::move(SolidWriter(records_, seamed).run_open(chosen), std::back_inserter(shells));
            tolerance = std::max(tolerance, solid.tolerance().length());
        }
        curves.reserve(open.curves.size());
        for (const OpenShape::Stretch& stretch : open.curves) curves.push_back(add_stretch(stretch));
        if (!shells.empty())
            items.push_back(records_.add("SHELL_BASED_SURFACE_MODEL({},{})", name, list(shells)));
        if (!curves.empty()) items.push_back(records_.add("GEOMETRIC_CURVE_SET({},{})", name, list(curves)));
        if (items.empty()) throw Refusal(RefusalKind::no_solid, "there is no face or curve to write");
        items.push_back(add_frame(records_, {}));
        const char* kind = curves.empty()   ? "MANIFOLD_SURFACE_"
                           : shells.empty() ? "GEOMETRICALLY_BOUNDED_WIREFRAME_"
                                            : "";
        const Reference representation = records_.add("{}SHAPE_REPRESENTATION({},{},{})", kind, name,
                                                      list(items), add_context(Tolerance(tolerance)));
        records_.add("SHAPE_DEFINITION_REPRESENTATION({},{})", shape, representation);
    }

    /// The time stamp is fixed, so that equal solids give equal files.
    std::string finish(std::string_view title) const {
        return fmt::format(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
            "FILE_NAME({},'1970-01-01T00:00:00',(''),(''),'unmill','unmill','');\n"
            "FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\n"
            "DATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
            literal(title), records_.text());
    }

private:
    Reference add_definition(const std::string& name) {
        const Reference product = records_.add("PRODUCT({0},{0},'',({1}))", name, product_context_);
        records_.add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({}))", product);
        const Reference version = records_.add("PRODUCT_DEFINITION_FORMATION('','',{})", product);
        const Reference design =
            records_.add("PRODUCT_DEFINITION('design','',{},{})", version, design_context_);
        return records_.add("PRODUCT_DEFINITION_SHAPE('','',{})", design);
    }

    Reference add_stretch(const OpenShape::Stretch& stretch) {
        const Reference curve = add_curve(records_, stretch.curve),
                        from = add_point(records_, point_at(stretch.curve, stretch.range.low)),
                        to = add_point(records_, point_at(stretch.curve, stretch.range.high));
        return records_.add("TRIMMED_CURVE('',{},({}),({}),.T.,.CARTESIAN.)", curve, from, to);
    }

    Reference add_context(const Tolerance& tolerance) {
        // Readers fit every edge to its faces only as well as this, so one wide gap must not set it.
        constexpr double coarsest_accuracy = 1e-3;
        const Reference accuracy =
            records_.add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{},'distance_accuracy_value','')",
                         real(std::min(tolerance.length(), coarsest_accuracy)), units_.front());
        return records_.add(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({}))"
            "GLOBAL_UNIT_ASSIGNED_CONTEXT({})REPRESENTATION_CONTEXT('','3D'))",
            accuracy, list(units_));
    }

    step_writer::Records records_;
    Reference product_context_, design_context_;
    std::vector<Reference> units_;
};

}  // namespace

std::string to_step(const Solid& solid, std::string_view name) {
    FileWriter file;
    file.add_product(solid, name);
    return file.finish(name);
}

std::string to_step(const std::vector<Body>& bodies) {
    if (bodies.empty()) throw Refusal(RefusalKind::no_solid, "there is no solid to write");
    FileWriter file;
    for (const Body& body : bodies) {
        if (body.placements.empty()) file.add_product(body.solid, body.name);
        for (const Transform& placement : body.placements)
            file.add_product(transformed(body.solid, placement), body.name);
    }
    return file.finish(bodies.front().name);
}

std::string to_step(const OpenShape& shape, std::string_view name) {
    FileWriter file;
    file.add_product(shape, name);
    return file.finish(name);
}

void write_step(const std::filesystem::path& path, const Solid& solid, std::string_view name) {
    write_file(path, to_step(solid, name));
}

}  // namespace unmill
