#pragma once

#include <optional>
#include <string>
#include <vector>

#include "brep/step/syntax/records.h"

namespace unmill::step {

/// Reads the parameters of a record from left to right. Each call takes one value, and throws Refusal,
/// naming the record, where another kind of value stands.
class Parameters {
public:
    /// Those of a simple record, or of the first part of a complex one.
    Parameters(const Records& records, const Record& record)
        : Parameters(records, record, records.text_of(record) + record.bracket) {}

    /// Those of one part of a complex record, or of a simple record of that very type.
    static std::optional<Parameters> of_part(const Records& records, const Record& record, Keyword part);

    /// Passes over values of any kind.
    Parameters& skip(int count = 1) {
        for (; count > 0; --count) {
            if (at_[0] == '\'' && at_[1] == '\'' && at_[2] == ',')
                at_ += 2;
            else if (at_[0] == '\'')
                at_ = after_string(at_);
            else if (at_[0] == '*')
                ++at_;
            else
                pass_value();
            finish_value();
        }
        return *this;
    }

    /// Takes `$` or `*` if that is next.
    bool omitted();
    bool at_reference() const { return *at_ == '#'; }
    bool at_end() const { return *at_ == ')'; }

    /// A finite number, bare or as in LENGTH_MEASURE(2.).
    double real();
    int integer();
    /// Unknown counts as true.
    bool logical();
    Keyword enumeration();
    /// In UTF-8; empty where it is omitted.
    std::string text();

    const Record& reference() {
        std::uint64_t number = 0;
        if (*at_ != '#' || !take_whole_number(++at_, number)) refuse_value("a reference");
        const Record* const found = records_->find(number);
        if (!found) refuse_missing(number);
        finish_value();
        return *found;
    }
    const Record& reference(Keyword type, std::string_view wanted) {
        const Record& found = reference();
        if (found.type != type) refuse_type(found, wanted);
        return found;
    }
    std::vector<const Record*> references();

    /// Steps into a list, of which the items are then taken one by one.
    void open() {
        if (*at_ != '(') refuse_value("a list");
        ++at_;
        pass_blanks();
    }

    /// Calls `take_item`, which must take one value, until the list ends.
    template <class Function>
    void list(Function take_item) {
        open();
        while (!at_end()) take_item();
        close();
    }

    std::string place() const { return records_->place_of(*record_); }
    [[noreturn]] void refuse(std::string_view cause) const { records_->refuse(*record_, cause); }
    [[noreturn]] void refuse_type(const Record& found, std::string_view wanted) const;

private:
    Parameters(const Records& records, const Record& record, const char* bracket)
        : records_(&records), record_(&record), at_(bracket) {
        open();
    }

    void pass_blanks() {
        if (*at_ == ' ') ++at_;
        if (*at_ <= ' ' || *at_ == '/') at_ = after_blanks(at_);
    }
    void close() {
        ++at_;
        finish_value();
    }
    void finish_value() {
        if (at_[0] == ',' && at_[1] > ' ' && at_[1] != '/')
            ++at_;
        else if (at_[0] != ')')
            finish_spaced_value();
    }
    void finish_spaced_value();
    void pass_value();
    void pass_to_delimiter(bool stop_at_comma);
    [[noreturn]] void refuse_value(std::string_view wanted) const;
    [[noreturn]] void refuse_missing(std::uint64_t number) const;
    [[noreturn]] void refuse_punctuation() const;

    const Records* records_;
    const Record* record_;
    const char* at_;
};

}  // namespace unmill::step
