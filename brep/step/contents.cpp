#include "brep/step/contents.h"

#include <algorithm>

namespace unmill::step {
namespace {

std::string_view kind_of(Keyword type) {
    switch (type) {
        case "TESSELLATED_SOLID"_kw:
        case "TESSELLATED_SHELL"_kw:
        case "TRIANGULATED_FACE"_kw:
        case "COMPLEX_TRIANGULATED_FACE"_kw:
        case "TRIANGULATED_SURFACE_SET"_kw: return "a triangle mesh";
        case "GEOMETRIC_CURVE_SET"_kw:
        case "EDGE_BASED_WIREFRAME_MODEL"_kw:
        case "SHELL_BASED_WIREFRAME_MODEL"_kw: return "wireframe curves";
        case "GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION"_kw:
            return "surfaces without edges between them";
        case "ADVANCED_FACE"_kw:
        case "FACE_SURFACE"_kw: return "faces that belong to no solid";
        case "CSG_SOLID"_kw:
        case "EXTRUDED_AREA_SOLID"_kw:
        case "EXTRUDED_FACE_SOLID"_kw:
        case "REVOLVED_AREA_SOLID"_kw:
        case "REVOLVED_FACE_SOLID"_kw: return "solids given by construction steps, not by their faces";
        case "DOCUMENT_FILE"_kw: return "references to other files";
        case "DRAWING_SHEET_REVISION"_kw: return "a drawing";
        case "IFCPROJECT"_kw: return "an IFC building model";
        default: return {};
    }
}

}  // namespace

std::string describe_contents(const Records& records) {
    std::vector<std::string_view> kinds;
    for (const Record& record : records.all())
        if (const std::string_view kind = kind_of(record.type);
            !kind.empty() && std::ranges::count(kinds, kind) == 0)
            kinds.push_back(kind);

    if (kinds.empty())
        return records.all().empty() ? "an empty data section" : "records that describe no shape";
    std::ranges::sort(kinds);
    std::string text(kinds[0]);
    for (std::size_t i = 1; i < kinds.size(); ++i)
        text.append(i + 1 < kinds.size() ? ", " : " and ").append(kinds[i]);
    return text;
}

}  // namespace unmill::step
