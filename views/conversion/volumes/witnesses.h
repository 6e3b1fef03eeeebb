#pragma once

#include "views/conversion/volumes/source.h"

namespace unmill::conversion {

/// A point that is known to be in the part, or out of it.
struct Witness {
    Vec3 point;
    bool is_material = false;
    FaceId face = {};  ///< That it stands beside, if any.
};

/// The points by which volumes are judged. A point is settled by the first volume that holds it, so each
/// volume answers only for those that are still open.
class Witnesses {
public:
    /// On both sides of every face, and inside the stock's.
    explicit Witnesses(const Source& source);

    const Source& source() const { return source_; }
    const std::vector<Witness>& all() const { return all_; }
    const std::vector<Witness>& open() const { return open_; }

    /// None for a point that is settled, or too near a face.
    std::optional<Witness> open_at(const Vec3& point) const;
    /// Adds one on each side of a point of some surface.
    void call(const Axis& normal, FaceId face = {});
    /// Looks under the volume's skin for open points that it would get wrong, and keeps them. With
    /// `is_last`, also for material that it would leave out.
    bool refute(const Volume& volume, bool is_last);

    /// A limit on searching that is the same on any machine, and grows with the part. It counts points looked
    /// at.
    void spend(std::size_t effort) { spent_ += effort; }
    bool is_spent() const;

    void settle(const Volume& volume);
    void reopen();

    /// Whether no volume has yet made all of the face.
    bool is_open(FaceId face) const { return !open_samples_[face].empty(); }
    /// How many faces the volume would make, counting parts of faces too.
    double faces_made_by(const Volume& volume) const;

private:
    bool is_settled(const Vec3& point) const;
    std::optional<Witness> witness_at(const Vec3& point) const;
    bool makes(const Volume& volume, const Axis& sample) const;

    const Source& source_;
    std::vector<Witness> all_, open_;
    SideArray<FaceId, std::vector<Axis>> samples_, open_samples_;
    std::vector<Volume> settled_;
    std::size_t spent_ = 0;
};

}  // namespace unmill::conversion
