#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace unmill {

enum class RefusalKind {
    unreadable,     ///< The file cannot be opened, read, unpacked or written.
    not_step,       ///< It is some other kind of file.
    syntax,         ///< The text breaks the rules of ISO 10303-21, or is cut short.
    bad_entity,     ///< A record is missing, of the wrong type, or holds an impossible value.
    no_solid,       ///< The file is sound, but holds no solid.
    invalid_solid,  ///< The faces do not bound a solid.
    unsupported,    ///< Legal input that unmill does not handle.
    bad_request,    ///< The caller asked for something that does not exist or cannot be built.
    too_large,      ///< The input is past one of the stated limits.
};

std::string_view name_of(RefusalKind kind);

/// The one exception for input that unmill will not work on. The message names the cause.
class Refusal : public std::runtime_error {
public:
    Refusal(RefusalKind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
    RefusalKind kind() const { return kind_; }

private:
    RefusalKind kind_;
};

[[noreturn]] inline void refuse_request(const std::string& cause) {
    throw Refusal(RefusalKind::bad_request, cause);
}

}  // namespace unmill
