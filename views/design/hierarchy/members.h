#pragma once

#include "views/design/format/library.h"

// What a class that is made of other classes has beyond a plain one. These throw Refusal, with the line.

namespace unmill::design {

/// Takes in the `features` and `constraints` of a class's table. A member that is inherited changes key by
/// key.
void read_members(const Value& table, FeatureClass& made);

/// Gives a compound class the shape that it is attached by, which has datums and no volume.
void give_datums(const Value& table, FeatureClass& made);

/// Each member's class is known, no class contains itself, and none is nested too deeply.
void check_nesting(const Library& library);

}  // namespace unmill::design
