#pragma once

#include <atomic>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "brep/refusal.h"
#include "brep/step/syntax/bytes.h"
#include "brep/step/syntax/tokens.h"

namespace unmill::step {

/// Where one `#number = ...;` stands. Its parameters are decoded only on demand.
struct Record {
    std::uint64_t number;
    Keyword type;                ///< For a complex instance, that of its first part.
    std::uint32_t start;         ///< The offset of the type's name,
    std::uint32_t bracket : 31;  ///< and the distance from there to the bracket that opens its parameters.
    bool is_complex : 1;
};

/// The records of a file, found in one pass over its text.
class Records {
public:
    /// Throws Refusal where the text is cut short, or is no list of uniquely numbered records.
    explicit Records(Bytes bytes);

    const std::vector<Record>& all() const { return records_; }
    const char* text_of(const Record& record) const { return bytes_.view().data() + record.start; }

    /// Null where there is no such record.
    const Record* find(std::uint64_t number) const {
        if (by_number_.empty()) return search(number);
        return number < by_number_.size() && by_number_[number] != 0 ? &records_[by_number_[number] - 1]
                                                                     : nullptr;
    }

    /// Such as "#12 (LINE)".
    std::string describe(const Record& record) const;
    /// Such as "line 30, #12 (LINE)".
    std::string place_of(const Record& record) const;
    /// Throws Refusal with the record's line, number and type, and then `cause`.
    [[noreturn]] void refuse(const Record& record, std::string_view cause,
                             RefusalKind kind = RefusalKind::bad_entity) const;

    /// Counts edge uses and control points, and refuses a file whose shared records multiply into too many.
    void count_decoded(std::size_t more) const;

private:
    void scan();
    bool add_statement(const char* at);
    void index_numbers();
    const Record* search(std::uint64_t number) const;
    std::size_t line_of(const char* at) const;
    [[noreturn]] void refuse_syntax(const char* at, std::string_view cause) const;

    Bytes bytes_;
    std::vector<Record> records_;
    /// Places in `records_`, from 1. Left empty where numbers are sparse; `records_` is then sorted.
    std::vector<std::uint32_t> by_number_;
    /// On a cache line of its own, since all threads write to it.
    alignas(64) mutable std::atomic<std::size_t> decoded_ = 0;
};

}  // namespace unmill::step
