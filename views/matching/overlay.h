#pragma once

#include "views/matching/specimen.h"

namespace unmill::matching {

/// A specimen laid over the part, and whether the part is void or material where the specimen is.
class Overlay {
protected:
    using Side = Specimen::Side;

    Overlay(const Terrain& part, const Specimen& specimen, const Pose& pose)
        : part_(part),
          specimen_(specimen),
          pose_(pose),
          anatomy_(specimen),
          gap_(part.gap() / specimen.scale),
          clearance_(4 * gap_) {}

    Vec3 world(const Vec3& point) const { return pose_.world(specimen_.scale * point); }
    Vec3 local(const Vec3& point) const { return pose_.local(point) / specimen_.scale; }
    const Piece& piece_of(const Side& side) const { return specimen_.pieces[side.piece]; }
    const FaceQuery& query_of(const Side& side) const { return anatomy_.query(side.piece)[side.face]; }

    std::vector<FaceId> faces_near(const Box& box) const;
    bool is_in_another(std::size_t piece, const Vec3& point) const;
    bool decides(std::size_t piece, const Vec3& point) const;
    double chord_from(const Side& side, const Axis& sample) const;
    bool has_clear_chords(const Side& side, const std::vector<Axis>& samples) const;
    bool intrudes(FaceId face, const SolidQuery& volume, const std::function<bool(const Vec3&)>& holds) const;
    bool has_zone(const Solid& zone, bool is_material) const;
    bool has_its_zones(std::size_t index) const;
    double material_share(std::size_t piece) const;
    bool has_its_nature(std::size_t piece, std::vector<FaceId>& intruders) const;

    const Terrain& part_;
    const Specimen& specimen_;
    const Pose& pose_;
    Anatomy anatomy_;
    double gap_;        ///< In the specimen's own units, as the next is.
    double clearance_;  ///< A step that surely leaves a face.
    std::vector<std::vector<Axis>> samples_;
};

}  // namespace unmill::matching
