#include "views/text/text_file.h"

#include <fmt/core.h>
#include <iconv.h>

#include <cstdint>
#include <optional>

#include "brep/refusal.h"
#include "brep/step/syntax/bytes.h"
#include "views/text/typing.h"

namespace unmill::text {
namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

const char* iconv_name(Encoding encoding) {
    switch (encoding) {
        case Encoding::utf8: return "UTF-8";
        case Encoding::utf16_little: return "UTF-16LE";
        case Encoding::utf16_big: return "UTF-16BE";
        case Encoding::windows_1252: return "WINDOWS-1252";
    }
    return "";
}

/// None where the bytes are not sound in the one encoding, or do not exist in the other.
std::optional<std::string> converted(std::string bytes, Encoding from, Encoding to) {
    constexpr std::size_t most_growth = 3;  // A euro sign, from Windows-1252 to UTF-8.
    std::string result(most_growth * bytes.size(), '\0');
    iconv_t converter = iconv_open(iconv_name(to), iconv_name(from));
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        throw Refusal(RefusalKind::unsupported,
                      fmt::format("this system cannot convert {} to {}", iconv_name(from), iconv_name(to)));
    char *in = bytes.data(), *out = result.data();
    std::size_t unread = bytes.size(), room = result.size();
    const std::size_t losses = iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
    if (losses != 0) return {};
    result.resize(result.size() - room);
    return result;
}

/// Without a mark, UTF-16 shows by the zero byte of its first character.
Encoding encoding_by_start(std::string_view bytes) {
    if (bytes.size() < 2) return Encoding::utf8;
    if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return Encoding::utf16_little;
    if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return Encoding::utf16_big;
    return Encoding::utf8;
}

/// Other code pages, and UTF-8 with a stray byte, would read as Windows-1252 too, but as nonsense.
void check_is_western(std::string_view bytes) {
    constexpr int longest_run = 3;  // Of letters beyond ASCII, in a western word.
    int line = 1, run = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        if (bytes[i] == '\n') ++line;
        run = (bytes[i] & 0x80) != 0 ? run + 1 : 0;
        const bool is_utf8 = run > 1 && (bytes[i - 1] & 0xFE) == 0xC2 && (bytes[i] & 0xC0) == 0x80;
        if (run > longest_run || is_utf8)
            throw Refusal(
                RefusalKind::unreadable,
                fmt::format("it is not all UTF-8, and line {} is not Windows-1252; save it as UTF-8", line));
    }
}

}  // namespace

File decode(std::string_view bytes) {
    Form form{.encoding = encoding_by_start(bytes)};
    auto text = converted(std::string(bytes), form.encoding, Encoding::utf8);
    if (!text && form.encoding == Encoding::utf8 && !bytes.starts_with(utf8_mark)) {
        check_is_western(bytes);
        form.encoding = Encoding::windows_1252;
        text = converted(std::string(bytes), form.encoding, Encoding::utf8);
    }
    if (!text || text->find('\0') != std::string::npos)
        throw Refusal(RefusalKind::unreadable, "it is not text in UTF-8, UTF-16 or Windows-1252");

    form.byte_order_mark = text->starts_with(utf8_mark);
    while (text->starts_with(utf8_mark)) text->erase(0, utf8_mark.size());
    if (const std::size_t end = text->find_first_of("\r\n"); end != std::string::npos)
        form.line_end = text->substr(end, text->compare(end, 2, "\r\n") == 0 ? 2 : 1);
    return {replaced(replaced(*text, "\r\n", "\n"), "\r", "\n"), form};
}

std::string encode(const File& file) {
    std::string text = replaced(file.text, "\n", file.form.line_end);
    if (file.form.byte_order_mark) text.insert(0, utf8_mark);
    return converted(text, Encoding::utf8, file.form.encoding).value_or(text);
}

File read_file(const std::filesystem::path& path) {
    try {
        return decode(step::Bytes::of_file(path, limits::text_bytes).view());
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.kind(), fmt::format("{}: {}", path.string(), refusal.what()));
    }
}

}  // namespace unmill::text
