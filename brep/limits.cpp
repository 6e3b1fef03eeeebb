#include "brep/limits.h"

#include <fmt/core.h>

#include "brep/refusal.h"

namespace unmill {

void Limit::refuse(std::string_view place, std::optional<double> found) const {
    throw Refusal(RefusalKind::too_large,
                  fmt::format("{}{}the limit on {} is {}, and this has {}", place, place.empty() ? "" : ": ",
                              name, most, found ? fmt::format("{:.15g}", *found) : "more"));
}

}  // namespace unmill
