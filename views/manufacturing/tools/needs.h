#pragma once

#include <limits>
#include <span>

#include "views/manufacturing/operation_kind.h"
#include "views/manufacturing/tools/tool_list.h"

namespace unmill::planning {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

/// A tool within this many millimetres of a size has that size: finer than a drill holds.
inline constexpr double size_slack = 0.005;

/// What a tool must be like to make a cut in one manner.
struct Need {
    OperationKind kind = OperationKind::mill;
    ToolType type = ToolType::end_mill;
    double least = 0, most = unlimited;  ///< Its diameter; a grooving tool's width.
    double reach = 0;
    std::optional<double> angle = {};
    double largest_corner = unlimited;
};

/// The manner in which a cut is made, and the best tool for it.
struct Tooling {
    Need need;
    std::optional<std::size_t> tool;  ///< An index into the list; none where nothing fits.
};

/// Finds the tools of a list, which must outlive it.
class ToolRack {
public:
    explicit ToolRack(const ToolList& list);

    const Tool& operator[](std::size_t tool) const { return list_->tools[tool]; }

    /// The first of `needs` that a tool meets, with the largest such tool; where the need has only a least
    /// size, the smallest. Failing all, the first that does not ask for more than the largest of its type.
    Tooling tooling_for(std::span<const Need> needs) const;

    /// Lets cuts that are made in one setup share tools: each may take one down to half the size of its best.
    void share(std::span<Tooling* const> cuts) const;

    /// Of the tool of this type whose size is nearest. None if `size` is above them all.
    std::optional<double> nearest_size(ToolType type, double size) const;

private:
    std::span<const std::size_t> of_size(ToolType type, double least, double most) const;
    double size_of(std::size_t tool) const;
    bool fits(std::size_t tool, const Need& need) const;

    const ToolList* list_;
    std::vector<std::size_t> sorted_;  ///< By type, then size, then reach.
};

/// Such as "drill of Ø6.35 that reaches 80".
std::string words_for(const Need& need);

}  // namespace unmill::planning
