#pragma once

#include "brep/cells/cellular_union.h"
#include "views/design/cells/extent.h"

namespace unmill::design {

/// By the ids of their features. A null one stands for a feature that is not there.
using Extents = std::map<std::string, std::shared_ptr<const Extent>>;

/// The cellular union of the features' extents, with a journal like the graph's.
class CellularModel {
public:
    explicit CellularModel(Tolerance tolerance = {}) : tolerance_(tolerance), cells_(tolerance) {}

    Tolerance tolerance() const { return tolerance_; }
    const CellularUnion& cells() const { return cells_; }
    /// Holds all that has ever been in it.
    const Box& bounds() const { return bounds_; }

    bool holds(const std::string& id) const { return operands_.contains(id); }
    OperandId operand_of(const std::string& id) const { return operands_.at(id); }
    const std::string& id_of(OperandId operand) const { return members_[operand].id; }
    const Extent& extent_of(OperandId operand) const { return *members_[operand].extent; }
    /// Also that of a cancelled feature, which has no cells. Null if there is none.
    std::shared_ptr<const Extent> find(const std::string& id) const;
    /// The extents that watch a box, or are cancelled.
    const Extents& watchers() const { return watchers_; }
    Box box_of(const std::string& id) const { return cells_.box_of(operand_of(id)); }

    /// The features of the other nature that share a cell with this one.
    Ids opposing(const std::string& id) const;

    /// Takes these features out, and puts their new extents in. Throws Refusal, naming the feature, where
    /// the union does; the caller then rolls back.
    void replace(const Extents& extents);

    void begin() { journal_.emplace_back(); }
    void roll_back();

private:
    struct Member {
        std::string id;
        std::shared_ptr<const Extent> extent;
    };

    void exchange(const Extents& extents);

    Tolerance tolerance_;
    CellularUnion cells_;
    std::map<std::string, OperandId> operands_;
    SideArray<OperandId, Member> members_;
    Extents watchers_;
    Box bounds_;
    std::vector<Extents> journal_;
};

/// A feature that holds a cell.
struct Claim {
    std::string id;
    Nature nature;
};

/// The place of the one whose nature the cell has: one that no owner of the other nature prevails over, and
/// a cut where that leaves a choice.
std::size_t decider_among(const Graph& graph, const std::vector<Claim>& owners);

/// Says which cells are material, by the precedence among their owners. It is good until the model changes.
class Interpretation {
public:
    Interpretation(const Graph& graph, const CellularModel& model) : graph_(graph), model_(model) {}

    /// As `decider_among`. None for the open air.
    OperandId decider(const Owners& owners);
    bool is_material(const Owners& owners);

    /// The material as one solid. Throws Refusal where the union does.
    Combination part();

private:
    const Graph& graph_;
    const CellularModel& model_;
    std::map<Owners, OperandId> deciders_;
};

Product product_of(const Graph& graph, const CellularModel& model);

}  // namespace unmill::design
