#include "brep/step/faces.h"

#include <utility>

#include "brep/step/chains.h"
#include "brep/step/curves.h"
#include "brep/step/face_geometry.h"
#include "brep/step/surfaces.h"

namespace unmill::step {
namespace {

/// What has been made of each record. Its size follows the solid's, since a file may hold thousands.
class Memo {
public:
    void reserve(std::size_t count) {
        if (2 * count <= slots_.size()) return;
        const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(std::bit_ceil(2 * count)));
        for (const Slot& slot : old)
            if (slot.key != 0) slot_of(slot.key) = slot;
    }

    /// `make` is called the first time only, and may itself use the memo.
    template <class Make>
    std::uint32_t get(const Record& record, Make make) {
        if (const Slot& slot = slot_of(record.start); slot.key != 0) return slot.value;
        const std::uint32_t value = make();
        reserve(++size_);
        slot_of(record.start) = {record.start, value};
        return value;
    }

private:
    struct Slot {
        std::uint32_t key = 0, value = 0;
    };

    Slot& slot_of(std::uint32_t key) {
        constexpr std::uint64_t odd_scrambler = 0x9E3779B97F4A7C15;
        for (std::size_t i = key * odd_scrambler >> 32;; ++i)
            if (Slot& slot = slots_[i & (slots_.size() - 1)]; slot.key == key || slot.key == 0) return slot;
    }

    std::vector<Slot> slots_ = std::vector<Slot>(2);
    std::size_t size_ = 0;
};

/// Follows the connections. The geometry is only noted, to be decoded afterwards on several threads.
class FaceReader {
public:
    explicit FaceReader(const Source& source) : source_(source) {}

    void read_item(const Record& item) {
        if (item.is_complex) {
            auto outer = Parameters::of_part(source_.records, item, "MANIFOLD_SOLID_BREP"_kw);
            if (!outer) source_.records.refuse(item, "it has no shell");
            read_shell(outer->reference(), false);
            if (auto voids = Parameters::of_part(source_.records, item, "BREP_WITH_VOIDS"_kw))
                read_shells(*voids, true);
            return;
        }
        Parameters at = parameters(item);
        if (item.type == "SHELL_BASED_SURFACE_MODEL"_kw || item.type == "FACE_BASED_SURFACE_MODEL"_kw) {
            read_shells(at, false);
            return;
        }
        read_shell(at.reference(), false);
        if (item.type == "BREP_WITH_VOIDS"_kw) read_shells(at, true);
    }

    PatchSet take() {
        read_geometry(source_, geometry_, work_);
        return std::move(work_);
    }

private:
    /// Those after the name.
    Parameters parameters(const Record& record) const {
        Parameters at(source_.records, record);
        at.skip();
        return at;
    }

    /// Looks through any ORIENTED_... records around another, which have `derived` parameters before it.
    const Record& unwrap(const Record& outer, Keyword wrapper, int derived, bool& agrees) const {
        const Record* record = &outer;
        for (int depth = 0; record->type == wrapper; ++depth) {
            if (depth > deepest_definition) refuse_chain(source_.records, *record);
            Parameters at = parameters(*record);
            record = &at.skip(derived).reference();
            agrees = agrees == at.logical();
        }
        return *record;
    }

    void expect(const Record& record, std::initializer_list<Keyword> types, std::string_view cause) const {
        if (std::ranges::find(types, record.type) == types.end()) source_.records.refuse(record, cause);
    }

    void read_shells(Parameters& at, bool are_voids) {
        for (const Record* shell : at.references()) read_shell(*shell, are_voids);
    }

    void read_shell(const Record& oriented, bool is_void) {
        bool agrees = true;
        const Record& shell = unwrap(unwrap(oriented, "ORIENTED_CLOSED_SHELL"_kw, 1, agrees),
                                     "ORIENTED_OPEN_SHELL"_kw, 1, agrees);
        expect(shell, {"CLOSED_SHELL"_kw, "OPEN_SHELL"_kw, "CONNECTED_FACE_SET"_kw}, "a shell belongs here");
        const std::vector<const Record*> faces = parameters(shell).references();
        source_.records.count_decoded(faces.size());
        if (work_.patches.size() == 0) reserve(faces.size());
        for (const Record* listed : faces) {
            bool face_agrees = agrees;
            const Record& face = unwrap(*listed, "ORIENTED_FACE"_kw, 1, face_agrees);
            expect(face, {"ADVANCED_FACE"_kw, "FACE_SURFACE"_kw, "FACE"_kw}, "a face belongs here");
            // A face that is listed twice the same way round is there once.
            faces_[face_agrees ? 0 : 1].get(face,
                                            [&] { return read_face(face, face_agrees, is_void).index(); });
        }
    }

    /// By Euler's formula, with three edges at most vertices.
    void reserve(std::size_t faces) {
        geometry_.points.reserve(2 * faces);
        work_.strands.reserve(3 * faces);
        geometry_.strands.reserve(3 * faces);
        work_.uses.reserve(6 * faces);
        work_.bounds.reserve(2 * faces);
        work_.patches.reserve(faces);
        geometry_.surfaces.reserve(faces);
        points_.reserve(2 * faces);
        strands_.reserve(3 * faces);
        surfaces_.reserve(faces);
        faces_[0].reserve(faces);
    }

    PatchId read_face(const Record& face, bool agrees, bool in_void) {
        const PatchId patch = work_.patches.add({{}, false, in_void, face.number});
        const std::size_t first_use = work_.uses.size();
        Parameters at = parameters(face);
        at.list([&] { read_bound(at.reference(), patch, agrees); });
        Patch& row = work_.patches.edit(patch);
        const Record* surface = face.type == "FACE"_kw ? nullptr : &at.reference();
        const auto add_surface = [&] {
            geometry_.surfaces.push_back({&face, surface, first_use, work_.uses.size()});
            return static_cast<std::uint32_t>(geometry_.surfaces.size() - 1);
        };
        const bool depends_on_face = surface == nullptr || may_have_two_sheets(*surface);
        row.surface = SurfaceId(depends_on_face ? add_surface() : surfaces_.get(*surface, add_surface));
        row.reversed = surface != nullptr && at.logical() != agrees;
        return patch;
    }

    void read_bound(const Record& record, PatchId patch, bool face_agrees) {
        expect(record, {"FACE_BOUND"_kw, "FACE_OUTER_BOUND"_kw}, "a bound of a face belongs here");
        Parameters bound = parameters(record);
        const Record& loop = bound.reference();
        expect(loop, {"EDGE_LOOP"_kw, "VERTEX_LOOP"_kw, "POLY_LOOP"_kw}, "a loop belongs here");
        const std::size_t first = work_.uses.size();
        const BoundId id = work_.bounds.add({patch, {}});
        Parameters at = parameters(loop);
        if (loop.type == "EDGE_LOOP"_kw)
            at.list([&] { read_use(at.reference(), id); });
        else if (loop.type == "POLY_LOOP"_kw)
            read_polygon(at, id);
        else
            work_.bounds.edit(id).lone_point = take_vertex(at);
        source_.records.count_decoded(1 + work_.uses.size() - first);
        if (bound.logical() != face_agrees) reverse(std::span(work_.uses).subspan(first));
    }

    /// Its edges are its own, until sewing finds their partners.
    void read_polygon(Parameters& at, BoundId bound) {
        const std::size_t first = geometry_.points.size();
        at.list([&] { add_point(at); });
        const std::size_t count = geometry_.points.size() - first;
        for (std::size_t i = 0; i < count; ++i)
            work_.uses.push_back(
                {add_strand({PointId(first + i), PointId(first + (i + 1) % count)}, {}), bound, true});
    }

    void read_use(const Record& oriented, BoundId bound) {
        bool agrees = true;
        const Record& edge = unwrap(oriented, "ORIENTED_EDGE"_kw, 2, agrees);
        work_.uses.push_back(
            {StrandId(strands_.get(edge, [&] { return read_edge(edge).index(); })), bound, agrees});
    }

    StrandId read_edge(const Record& edge) {
        expect(edge, {"EDGE_CURVE"_kw}, "an edge belongs here");
        Parameters at = parameters(edge);
        const std::array<PointId, 2> ends{take_vertex(at), take_vertex(at)};
        if (!at.at_reference() && at.omitted()) return add_strand(ends, {});
        return add_strand(ends, {&edge, &at.reference(), at.logical()});
    }

    StrandId add_strand(const std::array<PointId, 2>& ends, const GeometryRecords::OfStrand& records) {
        geometry_.strands.push_back(records);
        return work_.strands.add({ends, {}, {}});
    }

    PointId take_vertex(Parameters& from) {
        const Record& vertex = from.reference("VERTEX_POINT"_kw, "a vertex");
        return PointId(points_.get(vertex, [&] {
            Parameters at = parameters(vertex);
            return add_point(at).index();
        }));
    }

    PointId add_point(Parameters& from) {
        geometry_.points.push_back(&from.reference("CARTESIAN_POINT"_kw, "a point"));
        return PointId(geometry_.points.size() - 1);
    }

    const Source& source_;
    PatchSet work_;
    Memo points_, strands_, surfaces_;
    std::array<Memo, 2> faces_;
    GeometryRecords geometry_;
};

}  // namespace

PatchSet read_faces(const Source& source, const std::vector<const Record*>& items) {
    FaceReader reader(source);
    for (const Record* item : items) reader.read_item(*item);
    return reader.take();
}

}  // namespace unmill::step
