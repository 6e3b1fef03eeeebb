#include "brep/cells/cellular_union.h"

#include "brep/cells/stages.h"
#include "brep/refusal.h"

namespace unmill {
namespace {

using namespace cellular;

/// Makes a change to the arcs, and brings fins, rims and facets up to date; or else changes nothing.
template <class Change>
void revise(Complex& complex, const Change& change) {
    complex.begin();
    try {
        change();
        sort_fins(complex);
        regroup_facets(complex, retrace_rims(complex));
    } catch (...) {
        complex.roll_back();
        throw;
    }
    complex.commit();
}

const Operand& known(const Complex& complex, OperandId operand) {
    if (!complex.operands.contains(operand))
        throw Refusal(RefusalKind::bad_request, "the union has no such operand");
    return complex.operands[operand];
}

}  // namespace

CellularUnion::CellularUnion(Tolerance tolerance) : complex_(std::make_unique<Complex>(tolerance)) {}
CellularUnion::CellularUnion(const CellularUnion& other)
    : complex_(std::make_unique<Complex>(*other.complex_)) {}
CellularUnion::CellularUnion(CellularUnion&& other) noexcept = default;
CellularUnion::~CellularUnion() = default;

CellularUnion& CellularUnion::operator=(CellularUnion other) noexcept {
    complex_.swap(other.complex_);
    return *this;
}

OperandId CellularUnion::add(Solid solid) {
    if (solid.tolerance().length() > complex_->gap())
        throw Refusal(RefusalKind::bad_request, "the solid's tolerance is coarser than that of the union");
    OperandId operand;
    revise(*complex_, [&] {
        operand = enrol(*complex_, std::move(solid));
        imprint(*complex_, operand);
    });
    return operand;
}

void CellularUnion::remove(OperandId operand) {
    known(*complex_, operand);
    revise(*complex_, [&] { withdraw(*complex_, operand); });
}

std::vector<OperandId> CellularUnion::operands() const { return to_vector(complex_->operands.ids()); }

const Solid& CellularUnion::operator[](OperandId operand) const {
    return known(*complex_, operand).shape->solid;
}

const FacetOwners& CellularUnion::operator[](FacetId facet) const {
    if (!complex_->facets.contains(facet))
        throw Refusal(RefusalKind::bad_request, "the union has no such facet");
    return complex_->facets[facet].owners;
}

std::vector<FacetId> CellularUnion::facets() const { return to_vector(complex_->facets.ids()); }

std::vector<FacetId> CellularUnion::facets_of(OperandFace face) const {
    std::vector<FacetId> found;
    for (const ArcId arc : complex_->arcs_near(box_of(face)))
        for (const Fin& fin : complex_->arcs[arc].fins)
            if (std::ranges::binary_search(fin.owners.faces, face)) found.push_back(complex_->facet_of(fin));
    sort_distinct(found);
    return found;
}

bool CellularUnion::holds(FacetId facet) const { return complex_->facets.contains(facet); }
FacetId CellularUnion::next_facet() const { return FacetId(complex_->facets.capacity()); }

Box CellularUnion::box_of(OperandId operand) const { return known(*complex_, operand).box; }

Box CellularUnion::box_of(OperandFace face) const {
    if (!(*this)[face.operand].all<Face>().contains(face.face))
        throw Refusal(RefusalKind::bad_request, "the operand has no such face");
    return complex_->box_of(face);
}

std::vector<OperandId> CellularUnion::operands_near(const Box& box) const {
    return complex_->operands_near(box);
}

std::vector<Junction> CellularUnion::junctions_near(const Box& box) const {
    std::vector<Junction> junctions;
    for (const ArcId id : complex_->arcs_near(box)) {
        const Arc& arc = complex_->arcs[id];
        Junction& junction = junctions.emplace_back();
        junction.curve = arc.curve.get();
        junction.range = arc.range;
        for (const Fin& fin : arc.fins) junction.faces.push_back({complex_->facet_of(fin), fin.forward});
    }
    return junctions;
}

std::vector<Cell> CellularUnion::cells() const {
    return gather_cells(*complex_, to_vector(complex_->arcs.ids()),
                        [](const Owners& owners) { return !owners.empty(); });
}

std::vector<Cell> CellularUnion::cells_of(OperandId operand) const {
    return gather_cells(*complex_, complex_->arcs_near(known(*complex_, operand).box),
                        [&](const Owners& owners) { return owns(owners, operand); });
}

Combination CellularUnion::combine(const std::function<bool(const Owners&)>& is_material) const {
    return assemble(*complex_, to_vector(complex_->arcs.ids()), [&](CellFace face) {
        const Owners& owners = complex_->facets[face.facet].owners.side(face.front);
        return !owners.empty() && is_material(owners);
    });
}

Combination CellularUnion::shape_of(const std::vector<Cell>& cells) const {
    Box all;
    std::vector<CellFace> faces;
    for (const Cell& cell : cells) {
        Box box;
        for (const OperandId owner : cell.owners)
            box = box.isEmpty() ? known(*complex_, owner).box : box.intersection(known(*complex_, owner).box);
        all.extend(box);
        for (const CellFace face : cell.faces)
            if ((*this)[face.facet].side(face.front) != cell.owners)
                throw Refusal(RefusalKind::bad_request, "the union has no such cell");
        faces.insert(faces.end(), cell.faces.begin(), cell.faces.end());
    }
    std::ranges::sort(faces);
    return assemble(*complex_, complex_->arcs_near(all),
                    [&](CellFace face) { return std::ranges::binary_search(faces, face); });
}

}  // namespace unmill
