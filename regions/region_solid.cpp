#include "regions/region_solid.h"

namespace unmill {
namespace {

/// Takes `item` off the circular list that starts at `first`, and returns the list's new start.
template <class Row, class Key>
Key unlink(Table<Row, Key>& rows, Key item, Key first) {
    const Row old = rows[item];
    rows.edit(old.previous).next = old.next;
    rows.edit(old.next).previous = old.previous;
    if (first != item) return first;
    return old.next == item ? Key() : old.next;
}

/// Puts `item` at the end of such a list, and returns its start.
template <class Row, class Key>
Key append(Table<Row, Key>& rows, Key item, Key first) {
    const Key last = first ? rows[first].previous : item;
    if (!first) first = item;
    rows.edit(item).next = first;
    rows.edit(item).previous = last;
    rows.edit(last).next = item;
    rows.edit(first).previous = item;
    return first;
}

}  // namespace

std::string_view name_of(Nature nature) { return nature == Nature::additive ? "additive" : "subtractive"; }

RegionId RegionSolid::region_of(FaceId face) const {
    const auto& members = std::get<Members>(tables_);
    return members.contains(face) ? members[face].region : RegionId();
}

RegionHalfedgeId RegionSolid::along(HalfedgeId side) const {
    const auto& covers = std::get<Covers>(tables_);
    if (!covers.contains(edge_of(side))) return {};
    const RegionHalfedgeId cover = covers[edge_of(side)];
    return !cover || is_forward(side) ? cover : twin(cover);
}

HalfedgeId RegionSolid::first_of(RegionHalfedgeId side) const {
    const Path& path = (*this)[edge_of(side)].path;
    return is_forward(side) ? path.front() : twin(path.back());
}

Path RegionSolid::path_of(RegionHalfedgeId side) const {
    Path path = (*this)[edge_of(side)].path;
    if (is_forward(side)) return path;
    std::ranges::reverse(path);
    for (HalfedgeId& step : path) step = twin(step);
    return path;
}

void RegionSolid::move(FaceId face, RegionId region) {
    auto& members = std::get<Members>(tables_);
    while (members.capacity() <= face.index()) members.add({});
    if (const RegionId old = members[face].region) {
        Region& row = edit(old);
        row.face = unlink(members, face, row.face);
        --row.face_count;
    }
    members.edit(face).region = region;
    if (!region) return;
    Region& row = edit(region);
    row.face = append(members, face, row.face);
    ++row.face_count;
}

void RegionSolid::move(RegionLoopId loop, RegionId region) {
    auto& rows = std::get<Table<RegionLoop>>(tables_);
    if (const RegionId old = rows[loop].region) edit(old).loop = unlink(rows, loop, (*this)[old].loop);
    rows.edit(loop).region = region;
    if (region) edit(region).loop = append(rows, loop, (*this)[region].loop);
}

void RegionSolid::set_along(HalfedgeId side, RegionHalfedgeId cover) {
    auto& covers = std::get<Covers>(tables_);
    while (covers.capacity() <= edge_of(side).index()) covers.add({});
    covers.edit(edge_of(side)) = !cover || is_forward(side) ? cover : twin(cover);
}

}  // namespace unmill
