#include "brep/cells/stages.h"
#include "brep/geometry/intersection/level.h"

namespace unmill::cellular {
namespace {

std::vector<Fin> fins_of(const Arc& arc) {
    std::vector<Fin> fins;
    fins.reserve(2 * arc.covers.size());
    for (const Cover& cover : arc.covers) {
        for (const bool forward : {true, false}) {
            if (!(forward ? cover.left : cover.right)) continue;
            auto fin = std::ranges::find_if(fins, [&](const Fin& other) {
                return other.carrier == cover.seat.carrier && other.forward == forward;
            });
            if (fin == fins.end()) fin = fins.insert(fin, Fin{cover.seat.carrier, forward});
            fin->owners.faces.push_back(cover.face);
        }
    }
    return fins;
}

/// By the way to a point of each a short step from the arc: so by angle, and then by curvature. Faces that
/// change places within that step never part by more than the tolerance before it.
void sort_round(const Complex& complex, const Arc& arc, std::vector<Fin>& fins) {
    const double step = std::sqrt(complex.gap());
    const CurvePoint at = arc.at(plain_fractions[0]);
    const Frame frame = Frame::from(at.point, at.first, Vec3(1, std::numbers::e, pi));
    boost::container::small_vector<std::pair<double, std::size_t>, 8> angles;
    for (const Fin& fin : fins) {
        const Surface& surface = complex.surface_of(fin.carrier);
        const Level level =
            is_analytic(surface) ? level_at(surface, at.point) : Level{0, normal_near(surface, at.point)};
        const Vec3 inwards = (fin.forward ? 1 : -1) * level.normal.cross(frame.z);
        const Vec3 way = inwards - step / 2 * level.bending(inwards) * level.normal;
        angles.emplace_back(angle_of({way.dot(frame.x), way.dot(frame.y)}), angles.size());
    }
    std::sort(angles.begin(), angles.end());
    std::vector<Fin> sorted;
    sorted.reserve(fins.size());
    for (const auto& entry : angles) sorted.push_back(std::move(fins[entry.second]));
    fins = std::move(sorted);
}

/// Going round the arc, an operand's faces must enter and leave it by turns.
void add_owner(const Complex& complex, const Arc& arc, OperandId operand, std::vector<Fin>& fins) {
    boost::container::small_vector<int, 8> depths{0};
    for (const Fin& fin : fins) {
        int depth = depths.back();
        for (const OperandFace face : fin.owners.faces)
            if (face.operand == operand) depth += complex.seat_of(face).flipped == fin.forward ? 1 : -1;
        depths.push_back(depth);
    }
    const auto [least, most] = std::ranges::minmax(depths);
    if (depths.back() != 0 || most - least != 1)
        refuse_at(complex, arc, "the faces round an edge do not alternate");
    for (std::size_t i = 0; i < fins.size(); ++i) {
        FacetOwners& owners = fins[i].owners;
        if (depths[i] == most) (fins[i].forward ? owners.back : owners.front).push_back(operand);
        if (depths[i + 1] == most) (fins[i].forward ? owners.front : owners.back).push_back(operand);
    }
}

}  // namespace

void sort_fins(Complex& complex) {
    sort_distinct(complex.changed_arcs);
    drop_if(complex.changed_arcs, [&](ArcId arc) { return !complex.arcs.contains(arc); });
    for (const ArcId id : complex.changed_arcs) {
        const Arc& arc = complex.arcs[id];
        std::vector<Fin> fins = fins_of(arc);
        if (fins.size() > 2) sort_round(complex, arc, fins);
        Owners operands = arc.within;
        for (const Cover& cover : arc.covers) operands.push_back(cover.face.operand);
        sort_distinct(operands);
        for (const OperandId operand : operands) {
            if (complex.operands[operand].is_open) continue;
            if (!owns(arc.within, operand)) {
                add_owner(complex, arc, operand, fins);
                continue;
            }
            for (Fin& fin : fins) {
                fin.owners.back.push_back(operand);
                fin.owners.front.push_back(operand);
            }
        }
        complex.arcs.edit(id).fins = std::move(fins);
    }
}

}  // namespace unmill::cellular
