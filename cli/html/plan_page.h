#pragma once

#include <string>
#include <vector>

#include "views/manufacturing/plan.h"

namespace unmill::cli {

/// A solid, and the plan that was made for it.
struct PlannedSolid {
    const Solid& solid;
    const Plan& plan;
    std::string name = {};
    std::size_t count = 1;  ///< How often its file places it.
};

/// A whole HTML document that needs no other file: the solids in 3D, their trees and their plans. `title` and
/// `notes` are those of the file, and may hold any bytes. Throws Refusal in a build without three.js.
std::string plan_page(const std::string& title, const std::vector<PlannedSolid>& solids,
                      const std::vector<std::string>& notes = {});

}  // namespace unmill::cli
