#include "brep/step/reader.h"

#include <fmt/core.h>

#include "brep/parallel.h"
#include "brep/sewing/make_solid.h"
#include "brep/step/assembly.h"
#include "brep/step/contents.h"
#include "brep/step/faces.h"
#include "brep/topology/normalise.h"

namespace unmill {
namespace {

using namespace step;

/// The bodies and notes that one shape gives. Loose surfaces that do not close are left out with a note.
StepFile read_shape(const Records& records, const Shape& shape, bool is_loose, const ReadOptions& options) {
    const Record& item = *shape.items[0];
    PatchSet faces = read_faces({records, shape.units.value_or(Units{})}, shape.items);
    std::vector<std::string> notes;
    if (!shape.units) notes.emplace_back("the file gives no unit of length, so millimetres are assumed");
    StepFile read;
    try {
        std::vector<Solid> solids;
        if (is_loose)
            solids = make_solids(std::move(faces), notes);
        else
            solids.push_back(make_solid(std::move(faces), notes));
        for (Solid& solid : solids)
            read.bodies.push_back({options.normalise ? normalise(std::move(solid)) : std::move(solid),
                                   shape.name, item.number, shape.placements});
    } catch (const Refusal& refusal) {
        records.refuse(item, refusal.what(), refusal.kind());
    }
    for (const std::string& note : notes) read.notes.push_back(fmt::format("#{}: {}", item.number, note));
    return read;
}

StepFile read_shapes(const Records& records, const std::vector<Shape>& shapes, bool are_loose,
                     const ReadOptions& options) {
    const auto read = [&](const Shape& shape) { return read_shape(records, shape, are_loose, options); };
    StepFile file;
    for (StepFile& part : map_in_parallel(shapes, ItemCost::millisecond, read)) {
        std::ranges::move(part.bodies, std::back_inserter(file.bodies));
        std::ranges::move(part.notes, std::back_inserter(file.notes));
    }
    return file;
}

StepFile read_bytes(Bytes bytes, const ReadOptions& options) {
    const Records records(as_step_text(std::move(bytes)));
    const Shapes shapes = find_shapes(records);
    const bool only_loose = shapes.solids.empty();
    if (only_loose && shapes.surfaces.empty())
        throw Refusal(RefusalKind::no_solid, "the file holds no solid, only " + describe_contents(records));

    StepFile file = read_shapes(records, only_loose ? shapes.surfaces : shapes.solids, only_loose, options);
    if (file.bodies.empty())
        throw Refusal(RefusalKind::no_solid,
                      fmt::format("the file holds no solid, only open surfaces ({})", file.notes.back()));
    if (!only_loose && !shapes.surfaces.empty())
        file.notes.emplace_back("loose surfaces beside the solids are left out");
    if (shapes.refer_to_other_files)
        file.notes.emplace_back("parts that the assembly keeps in other files are left out");
    return file;
}

}  // namespace

StepFile read_step(const std::filesystem::path& path, const ReadOptions& options) {
    return read_bytes(step::Bytes::of_file(path), options);
}

StepFile parse_step(std::string_view bytes, const ReadOptions& options) {
    return read_bytes(step::Bytes(bytes), options);
}

}  // namespace unmill
