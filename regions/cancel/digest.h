#pragma once

#include "regions/cancel/layout.h"

namespace unmill::cancelling {

/// A number that sites share if they have the same surfaces and edges in the same region, whatever their ids
/// are. Others all but never do; that would cost a lamina, and could not give a wrong one.
std::uint64_t digest_of(const Site& site);

}  // namespace unmill::cancelling
