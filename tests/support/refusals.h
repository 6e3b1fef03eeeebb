#pragma once

#include <string>

#include "brep/refusal.h"

namespace unmill {

/// The message with which a call is refused. Empty if it is not.
template <class Call>
std::string refusal_of(const Call& call) {
    try {
        call();
    } catch (const Refusal& refusal) {
        return refusal.what();
    }
    return "";
}

}  // namespace unmill
