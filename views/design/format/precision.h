#pragma once

namespace unmill::design {

/// How far a constraint may miss and still hold. It is the kernel's finest tolerance, named here for the
/// sources that need no geometry.
inline constexpr double slack = 1e-6;

/// A solved value that changes by less than this has not changed. It is far below `slack`, and far above
/// the solver's roundoff.
inline constexpr double grain = 1e-9;

}  // namespace unmill::design
