#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

namespace unmill::step_writer {

/// "#12": how one record names another.
using Reference = std::string;

/// The data section of a file, in the making.
class Records {
public:
    /// Arguments must not themselves add records, but for one: their order of evaluation is not fixed.
    template <class... Arguments>
    Reference add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        Reference reference = fmt::format("#{}", ++count_);
        text_ += reference + '=' + fmt::format(format, std::forward<Arguments>(arguments)...) + ";\n";
        return reference;
    }
    const std::string& text() const { return text_; }

private:
    std::string text_;
    std::size_t count_ = 0;
};

/// The shortest form that reads back as the same number. Throws Refusal where it is not finite.
std::string real(double value);
/// A string literal in plain ASCII. Bytes that are not UTF-8 become the replacement character.
std::string literal(std::string_view text);
/// Long lists are broken into lines.
std::string list(const std::vector<std::string>& items);
inline std::string_view logical(bool value) { return value ? ".T." : ".F."; }

}  // namespace unmill::step_writer
