#include "brep/topology/transaction.h"

#include "brep/refusal.h"

namespace unmill {
namespace {

template <class AnyTable, class Marks>
auto& mark_of(const AnyTable& /*table*/, Marks& marks) {
    return std::get<typename AnyTable::Mark>(marks);
}

}  // namespace

Transaction::Transaction(Solid& solid) : solid_(solid) {
    std::apply([&](auto&... table) { ((mark_of(table, marks_) = table.mark()), ...); }, solid_.tables_);
}

template <class Entity>
std::vector<Id<Entity>> Transaction::touched_rows() const {
    const Table<Entity>& table = solid_.all<Entity>();
    std::vector<Id<Entity>> ids = table.touched_since(mark_of(table, marks_));
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    return ids;
}

template <class Entity>
std::vector<Id<Entity>> Transaction::edited_rows() const {
    std::vector<Id<Entity>> ids = touched_rows<Entity>();
    std::erase_if(ids,
                  [&](Id<Entity> id) { return id.index() >= mark_of(solid_.all<Entity>(), marks_).rows; });
    return ids;
}

Scope Transaction::touched() const {
    Scope scope{touched_rows<Vertex>(), touched_rows<Edge>(), touched_rows<Loop>(), touched_rows<Face>()};
    // Geometry does not know its users, so a change to it in place costs a search.
    if (const auto curves = edited_rows<Curve>(); !curves.empty())
        for (const EdgeId edge : solid_.edges())
            if (std::ranges::binary_search(curves, solid_[edge].curve)) scope.edges.push_back(edge);
    if (const auto surfaces = edited_rows<Surface>(); !surfaces.empty())
        for (const FaceId face : solid_.faces())
            if (std::ranges::binary_search(surfaces, solid_[face].surface)) scope.faces.push_back(face);
    return scope;
}

void Transaction::commit() {
    if (!std::exchange(open_, false)) throw Refusal(RefusalKind::bad_request, "the transaction has ended");
    std::apply([](auto&... table) { (table.commit(), ...); }, solid_.tables_);
}

void Transaction::verify_and_commit() {
    if (const Flaws flaws = open_ ? flaws_within(solid_, touched()) : Flaws(); !flaws.empty()) {
        roll_back();
        throw Refusal(RefusalKind::invalid_solid, "the change would spoil the solid: " + flaws.front());
    }
    commit();
}

void Transaction::roll_back() {
    if (std::exchange(open_, false))
        std::apply([&](auto&... table) { (table.roll_back(mark_of(table, marks_)), ...); }, solid_.tables_);
}

}  // namespace unmill
