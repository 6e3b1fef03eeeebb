#include "brep/step/syntax/bytes.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <cstring>
#include <span>
#include <system_error>
#include <vector>

#include "brep/refusal.h"
#include "brep/step/syntax/text.h"

namespace unmill::step {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t chunk_size = 1 << 16;

void check_size(std::size_t size, const Limit& limit) {
    if (size > limit.most) limit.refuse("", size);
}

[[noreturn]] void refuse_with_errno() {
    throw Refusal(RefusalKind::unreadable, "cannot read the file: " + std::generic_category().message(errno));
}

struct OpenFile {
    explicit OpenFile(const std::filesystem::path& path)
        : descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (descriptor < 0) refuse_with_errno();
    }
    OpenFile(const OpenFile&) = delete;
    OpenFile& operator=(const OpenFile&) = delete;
    ~OpenFile() { close(descriptor); }

    int descriptor;
};

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

/// Gives the size of all that `packed` holds, of which what fits is left in `room`.
std::size_t unpack(std::string_view packed, std::span<char> room) {
    constexpr int gzip_window = MAX_WBITS + 16;
    z_stream stream{};
    if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
    stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
    stream.avail_in = static_cast<uInt>(packed.size());
    std::vector<char> spill(chunk_size);
    for (std::size_t size = 0;;) {
        const std::span<char> out = size < room.size() ? room.subspan(size) : spill;
        stream.next_out = reinterpret_cast<Bytef*>(out.data());
        stream.avail_out = static_cast<uInt>(out.size());
        const int status = inflate(&stream, Z_NO_FLUSH);
        size += out.size() - stream.avail_out;
        if (size > limits::unpacked_bytes.most) limits::unpacked_bytes.refuse("");
        if (status == Z_OK) continue;
        if (status != Z_STREAM_END)
            throw Refusal(RefusalKind::unreadable, fmt::format("cannot unpack the gzip data: {}",
                                                               stream.msg ? stream.msg : "it is cut short"));
        if (!is_gzip(packed.substr(packed.size() - stream.avail_in))) return size;
        inflateReset(&stream);
    }
}

std::string narrowed(std::string_view wide, bool low_byte_first) {
    std::u16string units;
    for (std::size_t i = 0; i + 1 < wide.size(); i += 2) {
        const auto first = static_cast<unsigned char>(wide[i]),
                   second = static_cast<unsigned char>(wide[i + 1]);
        units.push_back(static_cast<char16_t>(low_byte_first ? second << 8 | first : first << 8 | second));
    }
    return to_utf8(units);
}

/// The text after any byte order mark, blanks and comments.
std::string_view first_words(std::string_view text) {
    if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
    for (;;) {
        text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
        const std::size_t end = text.starts_with("/*") ? text.find("*/", 2) : std::string_view::npos;
        if (end == std::string_view::npos) return text;
        text.remove_prefix(end + 2);
    }
}

std::string_view guess_kind(std::string_view start) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 8> signs{{
        {"version https://git-lfs", "it is a Git LFS pointer; fetch the file itself with `git lfs pull`"},
        {"<?xml", "it is XML"},
        {"<", "it looks like a web page"},
        {"solid", "it looks like an STL mesh"},
        {"PK\x03\x04", "it is a zip archive; unpack it first"},
        {"%PDF", "it is a PDF document"},
        {"\xD0\xCF\x11\xE0", "it looks like a CAD system's own format; export it as STEP"},
        {"**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "it is a Parasolid file; export it as STEP"},
    }};
    if (start.empty()) return "it is empty";
    for (const auto& [sign, kind] : signs)
        if (start.starts_with(sign)) return kind;
    return "it does not start with ISO-10303-21";
}

}  // namespace

Bytes::Bytes(std::string_view content) {
    check_size(content.size(), limits::step_bytes);
    reserve(content.size());
    size_ = content.copy(data_.get(), content.size());
    pad();
}

void Bytes::reserve(std::size_t capacity) {
    decltype(data_) larger(new char[capacity + padding]);
    view().copy(larger.get(), size_);
    data_ = std::move(larger);
}

void Bytes::pad() { std::memset(data_.get() + size_, 0, padding); }

// Not mapped: unmapping stalls every other thread, and a mapped file that shrinks kills the process.
Bytes Bytes::of_file(const std::filesystem::path& path, const Limit& limit) {
    const OpenFile file(path);
    struct stat status {};
    if (fstat(file.descriptor, &status) != 0) refuse_with_errno();
    const bool size_is_known = S_ISREG(status.st_mode);
    std::size_t capacity = size_is_known ? status.st_size : chunk_size;
    check_size(capacity, limit);
    Bytes bytes;
    bytes.reserve(capacity);
    while (bytes.size_ < capacity) {
        const ssize_t count = read(file.descriptor, bytes.data_.get() + bytes.size_, capacity - bytes.size_);
        if (count == 0) break;
        if (count < 0 && errno != EINTR) refuse_with_errno();
        bytes.size_ += std::max<ssize_t>(count, 0);
        if (bytes.size_ > limit.most) limit.refuse("");
        if (bytes.size_ == capacity && !size_is_known) {
            capacity = std::min(2 * capacity, limit.most + 1);
            bytes.reserve(capacity);
        }
    }
    bytes.pad();
    return bytes;
}

// What outgrows the first guess is only counted, so that data past the limit cost no memory.
Bytes Bytes::of_gzip(std::string_view packed) {
    constexpr std::size_t generous_ratio = 16, largest_guess = 64 << 20;
    const std::size_t guess = std::min(generous_ratio * packed.size(), largest_guess);
    Bytes bytes;
    bytes.reserve(guess);
    const std::size_t size = unpack(packed, {bytes.data_.get(), guess});
    if (size > guess) {
        bytes.reserve(size);
        unpack(packed, {bytes.data_.get(), size});
    }
    bytes.size_ = size;
    bytes.pad();
    return bytes;
}

Bytes as_step_text(Bytes bytes) {
    if (is_gzip(bytes.view())) bytes = Bytes::of_gzip(bytes.view());
    const std::string_view mark = bytes.view().substr(0, 2);
    if (mark == "\xFF\xFE" || mark == "I\0"sv)
        bytes = Bytes(narrowed(bytes.view(), true));
    else if (mark == "\xFE\xFF" || mark == "\0I"sv)
        bytes = Bytes(narrowed(bytes.view(), false));

    const std::string_view start = first_words(bytes.view());
    if (!start.starts_with("ISO-10303-21") && !start.starts_with("iso-10303-21"))
        throw Refusal(RefusalKind::not_step, fmt::format("not a STEP file: {}", guess_kind(start)));
    return bytes;
}

}  // namespace unmill::step
