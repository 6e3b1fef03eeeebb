#include "brep/step/syntax/records.h"

#include <fmt/core.h>

#include <algorithm>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace unmill::step {
namespace {

constexpr int block_size = 64;

/// One bit for each byte of a block that is `wanted`.
inline std::uint64_t places_of(char wanted, const char* block) {
    std::uint64_t places = 0;
#ifdef __SSE2__
#pragma GCC unroll 4
    for (int i = 0; i < block_size; i += 16) {
        const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block + i));
        places |= static_cast<std::uint64_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(wanted))))
                  << i;
    }
#else
    for (int i = 0; i < block_size; ++i) places |= static_cast<std::uint64_t>(block[i] == wanted) << i;
#endif
    return places;
}

/// Sets each bit that has an odd number of bits at or below it: given the quotes, the bytes of strings.
std::uint64_t running_parity(std::uint64_t bits) {
#pragma GCC unroll 6
    for (int shift = 1; shift < block_size; shift *= 2) bits ^= bits << shift;
    return bits;
}

}  // namespace

Records::Records(Bytes bytes) : bytes_(std::move(bytes)) {
    constexpr std::size_t short_record = 36;
    records_.reserve(std::min(bytes_.view().size() / short_record, limits::entities.most));
    scan();
    index_numbers();
}

// A statement follows each semicolon that is outside strings and comments.
void Records::scan() {
    const char* const end = bytes_.view().data() + bytes_.view().size();
    std::uint64_t starts_in_string = 0;
    for (const char* block = bytes_.view().data(); block < end;) {
        const std::uint64_t in_string = running_parity(places_of('\'', block)) ^ starts_in_string;
        starts_in_string = 0 - (in_string >> (block_size - 1));
        const char* next_block = block + block_size;
        for (auto marks = (places_of(';', block) | places_of('/', block)) & ~in_string; marks != 0;
             marks &= marks - 1) {
            const char* const mark = block + std::countr_zero(marks);
            if (*mark == ';') {
                if (!add_statement(mark + 1)) return;
            } else if (const char* const after = after_comment(mark); after != mark) {
                next_block = after;
                starts_in_string = 0;
                break;
            }
        }
        block = next_block;
    }
    refuse_syntax(end, starts_in_string != 0
                           ? "the file ends inside a string: it is cut short, or a quote is missing"
                           : "the file is cut short: it ends before END-ISO-10303-21");
}

/// Returns whether more may follow.
inline bool Records::add_statement(const char* at) {
    at = after_blanks(at);
    if (*at != '#') return take_name(at) != "END";

    std::uint64_t number = 0;
    const bool numbered = take_whole_number(++at, number);
    at = after_blanks(at);
    if (*at == 0) return true;
    if (!numbered || *at != '=') refuse_syntax(at, "a record must start with #, its number and =");
    at = after_blanks(at + 1);
    const bool is_complex = *at == '(';
    if (is_complex) at = after_blanks(at + 1);
    const char* const start = at;
    const Keyword type = take_keyword(at);
    if (*at != '(') at = after_blanks(at);
    if (records_.size() == limits::entities.most) limits::entities.refuse("");
    Record& record = records_.emplace_back();
    record.number = number;
    record.type = type;
    record.start = static_cast<std::uint32_t>(start - bytes_.view().data());
    record.bracket = static_cast<std::uint32_t>(at - start);
    record.is_complex = is_complex;
    return true;
}

void Records::index_numbers() {
    constexpr std::size_t widest_spacing = 12;  // Some systems count in tens.
    constexpr std::string_view twice = "another record has the same number";
    std::uint64_t highest = 0;
    for (const Record& record : records_) highest = std::max(highest, record.number);
    if (highest > widest_spacing * records_.size()) {
        std::ranges::stable_sort(records_, {}, &Record::number);
        const auto repeated = std::ranges::adjacent_find(records_, {}, &Record::number);
        if (repeated != records_.end()) refuse(repeated[1], twice, RefusalKind::syntax);
        return;
    }
    by_number_.resize(highest + 1);
    std::uint32_t place = 0;
    for (const Record& record : records_) {
        if (by_number_[record.number] != 0) refuse(record, twice, RefusalKind::syntax);
        by_number_[record.number] = ++place;
    }
}

const Record* Records::search(std::uint64_t number) const {
    const auto found = std::ranges::lower_bound(records_, number, {}, &Record::number);
    return found != records_.end() && found->number == number ? &*found : nullptr;
}

std::size_t Records::line_of(const char* at) const {
    std::size_t line = 1;
    for (const char* c = bytes_.view().data(); c < at; ++c)
        if (*c == '\n' || (*c == '\r' && c[1] != '\n')) ++line;
    return line;
}

std::string Records::describe(const Record& record) const {
    constexpr std::size_t longest_name = 80;
    const char* at = text_of(record);
    return fmt::format("#{} ({})", record.number, take_name(at).substr(0, longest_name));
}

std::string Records::place_of(const Record& record) const {
    return fmt::format("line {}, {}", line_of(text_of(record)), describe(record));
}

void Records::refuse(const Record& record, std::string_view cause, RefusalKind kind) const {
    throw Refusal(kind, fmt::format("{}: {}", place_of(record), cause));
}

void Records::count_decoded(std::size_t more) const {
    if ((decoded_ += more) > bytes_.view().size() + limits::reuse.most) limits::reuse.refuse("");
}

void Records::refuse_syntax(const char* at, std::string_view cause) const {
    throw Refusal(RefusalKind::syntax, fmt::format("line {}: {}", line_of(at), cause));
}

}  // namespace unmill::step
