#pragma once

#include <vector>

#include "regions/region_solid.h"

namespace unmill {

/// Undoes the changes made to the regions during its life, unless it is committed. Transactions nest.
class RegionTransaction {
public:
    explicit RegionTransaction(RegionSolid& regions);
    RegionTransaction(const RegionTransaction&) = delete;
    RegionTransaction& operator=(const RegionTransaction&) = delete;
    ~RegionTransaction();

    /// The regions that were made, or that gained or lost faces or loops, in ascending order.
    std::vector<RegionId> touched() const;
    void commit();

private:
    RegionSolid& regions_;
    RegionCounts counts_;
    std::tuple<Table<Region>::Mark, Table<RegionLoop>::Mark, Table<RegionEdge>::Mark,
               RegionSolid::Members::Mark, RegionSolid::Covers::Mark>
        marks_;
    bool open_ = true;
};

}  // namespace unmill
