#pragma once

#include "views/matching/specimen.h"

namespace unmill::matching {

/// An affine space that holds the values and forms of specimens with one signature. A point of it, which
/// may be no specimen, is given by `width` coordinates.
class Hull {
public:
    /// At first it is the one point.
    explicit Hull(const Specimen& base);

    /// Widens it to hold a specimen; false if it did already.
    bool include(const Specimen& specimen);
    std::size_t width() const { return basis_.size(); }

    std::vector<double> values_at(const std::vector<double>& place) const;
    Form form_at(std::size_t side, const std::vector<double>& place) const;

private:
    std::vector<double> numbers_of(const Specimen& specimen) const;
    double number_at(std::size_t row, const std::vector<double>& place) const;

    std::vector<Form> forms_;
    std::size_t value_count_;
    std::vector<double> origin_;
    std::vector<std::vector<double>> basis_;
};

/// That a side lies on the surface of a face of the part; or, with no face, only passes through a point.
struct Tie {
    std::size_t side = 0;
    FaceId face;
    Vec3 point = Vec3::Zero();
};

/// Sizes and a pose, found from ties by least squares. What the ties leave open stays as it was.
class Fit {
public:
    /// It turns about `centre`, if it may. The hull and the part must outlive it.
    Fit(const Hull& hull, const Terrain& part, const Pose& pose, Vec3 centre, bool may_turn);

    const Pose& pose() const { return pose_; }
    void rotate(const Vec3& spin) { pose_.rotate(spin, centre_); }
    std::vector<double> values() const { return hull_->values_at(place_); }
    /// In the part's coordinates.
    Form form_of(std::size_t side) const;

    /// Returns the worst miss, in millimetres.
    double solve(const std::vector<Tie>& ties);
    double miss_of(const Tie& tie) const;

    // Whether the ties that were last solved leave something open.
    bool is_open(std::size_t side) const;
    bool is_value_open(std::size_t parameter) const;
    /// Whether they let a side change in the shape's own coordinates.
    bool is_open_within(std::size_t side) const;

private:
    void add_errors(const Tie& tie, std::vector<double>& errors) const;
    Fit moved(const double* step) const;
    std::size_t unknown_count() const { return place_.size() + (may_turn_ ? 6 : 3); }
    template <class Measure>
    bool changes(const Measure& measure) const;

    const Hull* hull_;
    const Terrain* part_;
    std::vector<double> place_;
    Pose pose_;
    Vec3 centre_;
    bool may_turn_;
    std::shared_ptr<const std::vector<std::vector<double>>> freedoms_;  ///< Steps that no tie notices.
};

}  // namespace unmill::matching
