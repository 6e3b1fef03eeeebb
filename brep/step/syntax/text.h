#pragma once

#include <string>
#include <string_view>

namespace unmill::step {

/// What stands between the quotes of a STEP string, as UTF-8. Bytes that are not UTF-8 are taken as Latin-1.
std::string decode_string(std::string_view quoted);

std::string to_utf8(std::u16string_view units);

}  // namespace unmill::step
