#include "brep/cells/face_pairs.h"

#include <fmt/core.h>

#include "brep/cells/stages.h"
#include "brep/refusal.h"

namespace unmill::cellular {
namespace {

using CarrierPair = std::pair<CarrierId, CarrierId>;

void append_faces_near(const Complex& complex, OperandId operand, const Box& box, NearFaces& faces) {
    const Shape& shape = *complex.operands[operand].shape;
    if (shape.solid.all<Face>().capacity() > 1) {
        for (const FaceId face : shape.query.faces_near(complex.padded(box)))
            faces.push_back({operand, face});
    } else if (shape.query.box().intersects(complex.padded(box))) {
        faces.push_back({operand, FaceId(0)});
    }
}

CarrierPair carriers_of(const Complex& complex, const FacePair& pair) {
    return {complex.seat_of(pair.own).carrier, complex.seat_of(pair.other).carrier};
}

Intersection intersection_of(const Complex& complex, const FacePair& pair, const Box& region) {
    const CarrierPair carriers = carriers_of(complex, pair);
    try {
        return intersect(complex.surface_of(carriers.first), complex.surface_of(carriers.second), region,
                         complex.gap());
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.kind(), fmt::format("{} and {}: {}", complex.describe(pair.other),
                                                  complex.describe(pair.own), refusal.what()));
    }
}

}  // namespace

NearFaces faces_near(const Complex& complex, OperandId operand, const Box& box) {
    NearFaces faces;
    append_faces_near(complex, operand, box, faces);
    return faces;
}

NearFaces other_faces_near(const Complex& complex, OperandId operand, const Box& box) {
    NearFaces faces;
    for (const OperandId other : complex.operands_near(box))
        if (other != operand) append_faces_near(complex, other, box, faces);
    return faces;
}

std::vector<FacePair> face_pairs_of(const Complex& complex, OperandId operand) {
    struct Meeting {
        Box region;
        std::shared_ptr<const Intersection> intersection;
    };
    std::map<CarrierPair, Meeting> meetings;
    std::vector<FacePair> pairs;
    for (const FaceId face : complex.operands[operand].shape->solid.faces()) {
        const OperandFace own{operand, face};
        const Box first = complex.box_of(own);
        for (const OperandFace other : other_faces_near(complex, operand, first)) {
            const Box second = complex.box_of(other);
            const FacePair pair{own, other, first.intersection(second)};
            const CarrierPair carriers = carriers_of(complex, pair);
            if (!is_analytic(complex.surface_of(carriers.first))) {
                check_clear(complex, own, other);
            } else if (!is_analytic(complex.surface_of(carriers.second))) {
                check_clear(complex, other, own);
            } else if (carriers.first != carriers.second && !pair.box.isEmpty()) {
                pairs.push_back(pair);
                // Where the boxes only touch, their overlap is too small to give the pair a scale.
                meetings[carriers].region.extend(first.diagonal().norm() < second.diagonal().norm() ? first
                                                                                                    : second);
            }
        }
    }
    for (FacePair& pair : pairs) {
        Meeting& meeting = meetings[carriers_of(complex, pair)];
        if (!meeting.intersection)
            meeting.intersection =
                std::make_shared<const Intersection>(intersection_of(complex, pair, meeting.region));
        pair.intersection = meeting.intersection;
    }
    return pairs;
}

}  // namespace unmill::cellular
