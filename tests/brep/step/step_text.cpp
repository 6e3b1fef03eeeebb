#include "tests/brep/step/step_text.h"

#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "brep/measure/mass.h"
#include "tests/support/fixture.h"
#include "tests/support/valid.h"

namespace unmill {

StepText::Reference StepText::add(std::string_view record) {
    data_ += fmt::format("#{}={};\n", ++count_, record);
    return fmt::format("#{}", count_);
}

StepText::Reference StepText::point(const Vec3& at) {
    return add(fmt::format("CARTESIAN_POINT('',({},{},{}))", at.x(), at.y(), at.z()));
}

StepText::Reference StepText::direction(const Vec3& along) {
    return add(fmt::format("DIRECTION('',({},{},{}))", along.x(), along.y(), along.z()));
}

StepText::Reference StepText::frame(const Vec3& origin, const Vec3& z) {
    const Reference at = point(origin);
    return add(fmt::format("AXIS2_PLACEMENT_3D('',{},{},$)", at, direction(z)));
}

StepText::Reference StepText::vertex(const Vec3& at) {
    return add(fmt::format("VERTEX_POINT('',{})", point(at)));
}

StepText::Reference StepText::edge(const Reference& from, const Reference& to, const Reference& curve) {
    return add(fmt::format("EDGE_CURVE('',{},{},{},.T.)", from, to, curve));
}

StepText::Reference StepText::face(const Reference& surface, const std::vector<std::vector<Reference>>& loops,
                                   bool same_sense) {
    std::vector<Reference> bounds;
    for (std::vector<Reference> loop : loops) {
        for (Reference& use : loop)
            use = add(fmt::format("ORIENTED_EDGE('',*,*,{},.{}.)", use.substr(use[0] == '-' ? 1 : 0),
                                  use[0] == '-' ? 'F' : 'T'));
        bounds.push_back(
            add(fmt::format("FACE_BOUND('',{},.T.)", add("EDGE_LOOP(''," + list_of(loop) + ")"))));
    }
    return add(fmt::format("ADVANCED_FACE('',{},{},.{}.)", list_of(bounds), surface, same_sense ? 'T' : 'F'));
}

StepText::Reference StepText::polygon(const std::vector<Vec3>& corners) {
    std::vector<Reference> points(corners.size());
    std::ranges::transform(corners, points.begin(), [&](const Vec3& corner) { return point(corner); });
    const Reference loop = add("POLY_LOOP(''," + list_of(points) + ")");
    return add(fmt::format("FACE('',({}))", add("FACE_OUTER_BOUND(''," + loop + ",.T.)")));
}

std::vector<Reference> StepText::box_faces(const Vec3& low, const Vec3& high) {
    std::vector<Reference> faces;
    for (int axis = 0; axis < 3; ++axis) {
        const auto side = [&](int i) -> Vec3 { return Vec3::Unit((axis + i) % 3).cwiseProduct(high - low); };
        faces.push_back(polygon({low, low + side(2), low + side(1) + side(2), low + side(1)}));
        faces.push_back(polygon({high, high - side(1), high - side(1) - side(2), high - side(2)}));
    }
    return faces;
}

StepText::Reference StepText::solid(const std::vector<Reference>& faces) {
    return add("MANIFOLD_SOLID_BREP('solid'," + add("CLOSED_SHELL(''," + list_of(faces) + ")") + ")");
}

StepText::Reference StepText::surfaces(const std::vector<Reference>& faces) {
    return add("SHELL_BASED_SURFACE_MODEL('',(" + add("OPEN_SHELL(''," + list_of(faces) + ")") + "))");
}

StepText::Reference StepText::representation(const std::vector<Reference>& items, double length,
                                             double angle) {
    const auto unit = [&](std::string_view quantity, std::string_view si, double factor) {
        const Reference base = add(fmt::format("({}_UNIT()NAMED_UNIT(*)SI_UNIT({}))", quantity, si));
        const Reference measure =
            add(fmt::format("{0}_MEASURE_WITH_UNIT({0}_MEASURE({1}),{2})", quantity, factor, base));
        return add(fmt::format("(CONVERSION_BASED_UNIT('',{}){}_UNIT()NAMED_UNIT(*))", measure, quantity));
    };
    const std::string units =
        list_of({unit("LENGTH", ".MILLI.,.METRE.", length), unit("PLANE_ANGLE", "$,.RADIAN.", angle)});
    const Reference context = add("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(" +
                                  units + ")REPRESENTATION_CONTEXT('',''))");
    return add(fmt::format("SHAPE_REPRESENTATION('',{},{})", list_of(items), context));
}

StepText::Reference StepText::product(std::string_view name, const Reference& representation) {
    const Reference formation =
        add("PRODUCT_DEFINITION_FORMATION('',''," + add(fmt::format("PRODUCT('id','{}','',())", name)) + ")");
    Reference definition = add("PRODUCT_DEFINITION('',''," + formation + ",$)");
    add("SHAPE_DEFINITION_REPRESENTATION(" + add("PRODUCT_DEFINITION_SHAPE('',''," + definition + ")") + "," +
        representation + ")");
    return definition;
}

std::string StepText::text() const {
    return "ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n" + data_ + "ENDSEC;\nEND-ISO-10303-21;\n";
}

StepFile StepText::read() const {
    const StepFile as_written = parse_step(text(), {.normalise = false});
    StepFile file = parse_step(text());
    for (const Body& body : as_written.bodies) check_valid(body.solid);
    for (const Body& body : file.bodies) check_valid(body.solid);
    CHECK(volume_of(file) == doctest::Approx(volume_of(as_written)));
    return file;
}

std::string list_of(const std::vector<std::string>& items) {
    return fmt::format("({})", fmt::join(items, ","));
}

std::string fixture_text(std::string_view name) {
    std::ostringstream text;
    text << std::ifstream(fixture_path(name)).rdbuf();
    return text.str();
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    REQUIRE(text.find(from) != std::string::npos);
    std::string result;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos; done = at + from.size())
        result.append(text, done, at - done).append(to);
    return result + text.erase(0, done);
}

double volume_of(const StepFile& file) {
    double volume = 0;
    for (const Body& body : file.bodies)
        volume += mass_of(body.solid).volume * static_cast<double>(body.placements.size());
    return volume;
}

void check_refused(std::string_view text, RefusalKind kind, std::string_view words) {
    try {
        parse_step(text);
        FAIL_CHECK("accepted, instead of: " << doctest::String(std::string(words).c_str()));
    } catch (const Refusal& refusal) {
        INFO(doctest::String(refusal.what()));
        CHECK(refusal.kind() == kind);
        CHECK(std::string_view(refusal.what()).find(words) != std::string_view::npos);
    }
}

}  // namespace unmill
