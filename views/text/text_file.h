#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace unmill::text {

enum class Encoding { utf8, utf16_little, utf16_big, windows_1252 };

/// How a file was saved.
struct Form {
    Encoding encoding = Encoding::utf8;
    bool byte_order_mark = false;
    std::string line_end = "\n";  ///< That of its first line.

    bool operator==(const Form&) const = default;
};

struct File {
    std::string text;  ///< UTF-8 with no byte-order mark, whose lines end in `\n`.
    Form form;
};

/// Bytes that are neither UTF-16 nor UTF-8 are taken as Windows-1252. Throws Refusal for what is not text, or
/// looks like another code page.
File decode(std::string_view bytes);

/// The bytes to save. Text that Windows-1252 cannot hold comes as UTF-8 instead.
std::string encode(const File& file);

/// Throws Refusal, which names the file and the cause.
File read_file(const std::filesystem::path& path);

}  // namespace unmill::text
