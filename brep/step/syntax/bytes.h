#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include "brep/limits.h"

namespace unmill::step {

/// A file's content, followed by NULs, so that scanners may read whole words past its end.
class Bytes {
public:
    static constexpr std::size_t padding = 128;

    explicit Bytes(std::string_view content);
    /// Throws Refusal where the file cannot be read, or is past `limit`.
    static Bytes of_file(const std::filesystem::path& path, const Limit& limit = limits::step_bytes);
    /// Throws Refusal where the data are damaged, or unpack to too much.
    static Bytes of_gzip(std::string_view packed);

    std::string_view view() const { return {data_.get(), size_}; }

private:
    Bytes() = default;
    void reserve(std::size_t capacity);
    void pad();

    std::unique_ptr<char[]> data_;  ///< A vector would clear it first.
    std::size_t size_ = 0;
};

/// Unpacks gzip and narrows UTF-16. Throws Refusal, saying what the file is, unless it starts as STEP does.
Bytes as_step_text(Bytes bytes);

}  // namespace unmill::step
