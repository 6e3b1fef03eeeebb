#include "regions/transaction.h"

#include <algorithm>

namespace unmill {

RegionTransaction::RegionTransaction(RegionSolid& regions)
    : regions_(regions),
      counts_(regions.counts_),
      marks_(std::apply([](auto&... tables) { return std::tuple(tables.mark()...); }, regions.tables_)) {}

RegionTransaction::~RegionTransaction() {
    if (!open_) return;
    const auto roll_back = [&]<class Rows>(Rows& rows) {
        rows.roll_back(std::get<typename Rows::Mark>(marks_));
    };
    std::apply([&](auto&... tables) { (roll_back(tables), ...); }, regions_.tables_);
    regions_.counts_ = counts_;
}

std::vector<RegionId> RegionTransaction::touched() const {
    std::vector<RegionId> ids = regions_.all<Region>().touched_since(std::get<Table<Region>::Mark>(marks_));
    std::ranges::sort(ids);
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    return ids;
}

void RegionTransaction::commit() {
    if (std::exchange(open_, false))
        std::apply([](auto&... tables) { (tables.commit(), ...); }, regions_.tables_);
}

}  // namespace unmill
