#pragma once

#include "views/design/cells/extent.h"
#include "views/matching/form.h"

namespace unmill::matching {

/// One volume of a shape: the whole of a plain class, or an instance of a member of a compound one.
struct Piece {
    std::string name;  ///< Empty where it is the whole.
    std::shared_ptr<const design::Extent> extent;
    design::Validity validity = {};
    std::vector<std::string> attach = {};
    std::vector<std::size_t> gives_way_to = {};  ///< The pieces that prevail over it.
    bool is_blend = false;

    bool is_cut() const { return extent->nature == design::Nature::subtractive; }
    /// Whether the class says that this face closes the volume, or is attached by it.
    bool closes_with(FaceId face) const;
    /// Whether it says so of no face, so that any may be the one.
    bool is_unstated() const;
    /// Whether the part must come right up to this face, where that closes the volume.
    bool must_reach(FaceId face) const;
    design::Presence presence_of(const std::string& face_name) const;
};

/// A shape at one set of sizes, in its own coordinates.
struct Specimen {
    struct Side {
        std::size_t piece = 0;
        FaceId face;
        Form form;
    };

    std::vector<double> values;  ///< Of the parameters.
    std::vector<Piece> pieces;
    double scale = 1;  ///< The pieces are to be enlarged by this. The forms have been.
    std::vector<Side> sides = {};
    /// Specimens with the same signature have the same sides, in the same order.
    std::string signature = {};

    const Solid& solid_of(const Side& side) const { return pieces[side.piece].extent->solid; }
    const std::vector<std::string>& names_of(const Side& side) const {
        return pieces[side.piece].extent->names[side.face];
    }
};

Specimen specimen_of(std::vector<double> values, std::vector<Piece> pieces, double scale = 1);

/// A specimen, or else why there is none.
struct Trial {
    std::optional<Specimen> specimen;
    std::size_t faults = 0;  ///< Fewer is nearer to a specimen.
    std::string cause = {};
};

/// A shape whose sizes are open.
struct Species {
    struct Parameter {
        std::string name;
        std::optional<double> fallback = {};
        Interval range = {-infinity, infinity};
    };

    std::string name;
    std::vector<Parameter> parameters;
    /// Keeps as many of the values as the shape's equations let it, and refuses those that break a limit.
    std::function<Trial(const std::vector<double>&)> grow;
    bool may_turn = true, may_mirror = false;
};

/// The class is evaluated as a model evaluates it. The library must outlive the result.
Species species_of(const design::Library& library, const std::string& class_name);

/// Whether a point is inside a solid, and farther than `margin` from its faces.
bool is_deep_in(const SolidQuery& solid, const Vec3& point, double margin);

/// Tells what a specimen has at a point of its own coordinates, before they are scaled.
class Anatomy {
public:
    explicit Anatomy(const Specimen& specimen);

    const SolidQuery& query(std::size_t piece) const { return queries_[piece]; }
    /// The piece whose nature holds at a point, if any holds it.
    std::optional<std::size_t> decider(const Vec3& point) const;
    bool holds(std::size_t piece, const Vec3& point, double margin) const {
        return is_deep_in(queries_[piece], point, margin);
    }
    bool touches(std::size_t piece, const Vec3& point, double margin) const;
    /// Points of a side, with their normals, where no other piece covers it within `margin`.
    std::vector<Axis> exposed_samples(const Specimen::Side& side, double margin) const;

private:
    const Specimen& specimen_;
    std::vector<SolidQuery> queries_;
};

}  // namespace unmill::matching
