#pragma once

#include "views/design/format/entries.h"

namespace unmill::design {

/// The TOML `text`, whose tree is `before`, changed as little as it can be to have the tree `after`. Comments
/// and layout stay, except those of what is taken out. New tables go at the end.
std::string rewritten(const std::string& text, const Value& before, const Value& after);

}  // namespace unmill::design
