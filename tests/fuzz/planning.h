#pragma once

namespace unmill {
class Solid;
}

namespace unmill::fuzz {

/// Validates, recognises and plans, as the `plan` command does.
void plan_if_valid(const Solid& solid);

}  // namespace unmill::fuzz
