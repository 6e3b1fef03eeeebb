#pragma once

#include <map>
#include <set>

#include "brep/measure/solid_query.h"
#include "regions/cancel/exchange.h"
#include "views/manufacturing/proof/unwind.h"

namespace unmill::proof {

using Passes = std::vector<std::size_t>;

/// The stock, ready for questions.
struct Blank {
    explicit Blank(const Solid& stock) : piece(stock), query(piece.solid()) {}

    /// Whether some of a face lies on the stock's boundary.
    bool has(const Workpiece& part, FaceId face, double slack = 0) const;
    /// Faces that no pass makes count as the stock's within this, as they do in recognition.
    double skin() const;

    Workpiece piece;
    SolidQuery query;
};

/// Which passes make each face of a workpiece, as cancelling changes it. No pass makes a face on the stock.
class Ledger {
public:
    Ledger(const Workpiece& part, const Blank& blank, const std::vector<Pass>& passes);

    const std::set<FaceId>& faces_of(std::size_t pass) const { return faces_[pass]; }
    const Passes& makers_of(FaceId face) const { return makers_[face]; }
    /// The faces that are not on the stock.
    const std::set<FaceId>& cut_faces() const { return cut_faces_; }

    /// Whether it is a face that no pass makes, too near the stock's boundary for any tool to tell.
    bool is_skin(FaceId face) const { return skin_.contains(face); }

    /// Whether no pass makes some face that the stock does not have, so that there must be a residual.
    bool has_unmade_faces() const;

    /// Whether some of these faces of the part looks away from a tool that points along `direction`.
    bool is_turned_away(const Solid& solid, const std::vector<FaceId>& faces, const Vec3& direction) const;

    /// The faces that only these passes make, in ascending order as they are.
    std::vector<FaceId> own_faces(const Passes& passes) const;

    void record(const Workpiece& part, const Lamina& lamina, const Succession& succession);
    /// Leaves its faces to the others that make them.
    void retire(std::size_t pass);

private:
    void credit(FaceId face, const Passes& makers);
    void strike(FaceId face);

    const Blank& blank_;
    std::vector<std::set<FaceId>> faces_;
    SideArray<FaceId, Passes> makers_;
    std::set<FaceId> cut_faces_, skin_;
    mutable std::map<FaceId, std::vector<Axis>> samples_;  ///< Of curved faces, until they are reshaped.
};

}  // namespace unmill::proof
