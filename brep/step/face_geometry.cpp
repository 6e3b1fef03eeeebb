#include "brep/step/face_geometry.h"

#include "brep/parallel.h"
#include "brep/step/curves.h"
#include "brep/step/surfaces.h"

namespace unmill::step {
namespace {

/// Gives an empty table its rows, from `read(index)`.
template <class Row, class Read>
void fill(Table<Row>& table, std::size_t count, const Row& blank, Read read) {
    table.reserve(count);
    for (std::size_t i = 0; i < count; ++i) table.add(blank);
    for_each_in_parallel(count, ItemCost::microsecond,
                         [&](std::size_t i) { table.edit(Id<Row>(i)) = read(i); });
}

/// Sets the strand's range, and puts its ends in the curve's order. The result is reversed if that swapped
/// them.
CurveReading curve_along(const Source& source, const GeometryRecords::OfStrand& records,
                         const Table<Vec3>& points, Strand& strand) {
    auto& [start, end] = strand.ends;
    if (records.curve == nullptr) {
        const Vec3 chord = points[end] - points[start];
        strand.range = {0, chord.norm()};
        return {Line{points[start], chord.isZero(0) ? Vec3::UnitX() : chord.normalized()}};
    }
    CurveReading reading = read_curve(source, *records.curve);
    reading.reversed = reading.reversed == records.same_sense;
    if (reading.reversed) std::swap(start, end);
    strand.range = range_between(reading.curve, points[start], points[end]);
    if (!std::isfinite(strand.range.length()))
        source.records.refuse(*records.edge, "its vertices are not on its curve");
    if (strand.range.empty()) {  // On an open curve the vertices are surer than the flag.
        std::swap(start, end);
        std::swap(strand.range.low, strand.range.high);
        reading.reversed = !reading.reversed;
    }
    return reading;
}

/// The start and the middle of each use.
std::vector<Vec3> samples_along(const PatchSet& work, std::span<const Use> uses) {
    std::vector<Vec3> samples;
    samples.reserve(2 * uses.size());
    for (const Use& use : uses) {
        const Strand& strand = work.strands[use.strand];
        samples.push_back(work.points[work.start_of(use)]);
        samples.push_back(point_at(work.curves[strand.curve], strand.range.middle()));
    }
    return samples;
}

SurfaceReading surface_under(const Source& source, const GeometryRecords::OfSurface& records,
                             const PatchSet& work) {
    if (records.surface != nullptr && !may_have_two_sheets(*records.surface))
        return read_surface(source, *records.surface, {});
    const auto uses = std::span(work.uses).subspan(records.first_use, records.last_use - records.first_use);
    const std::vector<Vec3> samples = samples_along(work, uses);
    if (records.surface != nullptr) return read_surface(source, *records.surface, samples);

    Vec3 area = Vec3::Zero();
    for (std::size_t i = 0; i < uses.size(); ++i) {
        const Vec3 &start = samples[2 * i], &middle = samples[2 * i + 1],
                   &end = work.points[work.end_of(uses[i])];
        area += (end - start).cross(samples[0] - middle) + (middle - start).cross(end - start);
    }
    if (area.isZero(0)) source.records.refuse(*records.face, "it has neither a surface nor an area");
    return {Plane{Frame::from(samples[0], area)}};
}

}  // namespace

void read_geometry(const Source& source, const GeometryRecords& records, PatchSet& work) {
    fill(work.points, records.points.size(), Vec3(0, 0, 0),
         [&](std::size_t i) { return point_of(source, *records.points[i]); });

    std::vector<std::uint8_t> turned(records.strands.size());  // Threads cannot share a vector of bool.
    fill(work.curves, records.strands.size(), Curve(Line{Vec3::Zero(), Vec3::UnitX()}), [&](std::size_t i) {
        Strand& strand = work.strands.edit(StrandId(i));
        strand.curve = CurveId(i);
        CurveReading reading = curve_along(source, records.strands[i], work.points, strand);
        turned[i] = reading.reversed ? 1 : 0;
        return std::move(reading.curve);
    });
    for (Use& use : work.uses) use.forward = use.forward == (turned[use.strand.index()] == 0);

    turned.resize(records.surfaces.size());
    fill(work.surfaces, records.surfaces.size(), Surface(Plane()), [&](std::size_t i) {
        SurfaceReading reading = surface_under(source, records.surfaces[i], work);
        turned[i] = reading.reversed ? 1 : 0;
        return std::move(reading.surface);
    });
    for (const PatchId id : work.patches.ids()) {
        Patch& patch = work.patches.edit(id);
        patch.reversed = patch.reversed == (turned[patch.surface.index()] == 0);
    }
}

}  // namespace unmill::step
