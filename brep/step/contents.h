#pragma once

#include <string>

#include "brep/step/syntax/records.h"

namespace unmill::step {

/// What a file without solids or surface models holds, such as "a triangle mesh and wireframe curves".
std::string describe_contents(const Records& records);

}  // namespace unmill::step
