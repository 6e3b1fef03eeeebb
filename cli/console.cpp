#include "cli/console.h"

#include <cerrno>
#include <string>
#include <system_error>

#include "cli/output/escape.h"

namespace unmill::cli {

bool write_to(std::FILE* stream, std::string_view text) {
    return std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
}

bool Console::answer(std::string_view text) const {
    if (text.empty() || write_to(out, text)) return true;
    const int cause = errno;
    if (cause != EPIPE) complain("cannot write the output: " + std::generic_category().message(cause));
    return false;
}

void Console::complain(std::string_view message) const {
    write_to(err, "unmill: " + printable(message) + "\n");
}

}  // namespace unmill::cli
