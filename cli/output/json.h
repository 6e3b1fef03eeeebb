#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace unmill::cli {

/// Appends compact JSON to a string as it goes. Objects and arrays take a function that writes their
/// contents, so brackets always pair.
class JsonWriter {
public:
    explicit JsonWriter(std::string& out) : out_(out) {}

    void null() { literal("null"); }
    void value(std::string_view text);
    /// To ten significant digits. JSON has no infinity or NaN, so those become null.
    void value(double number);
    template <std::integral Number>
    void value(Number number) {
        if constexpr (std::same_as<Number, bool>) {
            literal(number ? "true" : "false");
        } else if constexpr (std::is_signed_v<Number>) {
            integer(static_cast<std::int64_t>(number));
        } else {
            integer(static_cast<std::uint64_t>(number));
        }
    }
    template <class Value>
    void value(const std::optional<Value>& maybe) {
        maybe ? value(*maybe) : null();
    }

    /// The next value, object or array belongs to this key, which is plain ASCII.
    JsonWriter& key(std::string_view name);

    template <class Value>
    void field(std::string_view name, const Value& content) {
        key(name).value(content);
    }

    template <class WriteFields>
    void object(const WriteFields& write_fields) {
        literal("{");
        write_fields();
        out_ += '}';
    }
    template <class WriteFields>
    void object(std::string_view name, const WriteFields& write_fields) {
        key(name).object(write_fields);
    }

    /// `write_item` writes one value for each item.
    template <class Range, class WriteItem>
    void array(const Range& items, const WriteItem& write_item) {
        literal("[");
        for (const auto& item : items) write_item(item);
        out_ += ']';
    }
    /// A field with an array of plain values.
    template <class Range>
    void values(std::string_view name, const Range& items) {
        key(name).array(items, [this](const auto& item) { this->value(item); });
    }
    /// A field with an array of objects, one for each item.
    template <class Range, class WriteFields>
    void objects(std::string_view name, const Range& items, const WriteFields& write_fields) {
        key(name).array(items, [&](const auto& item) { object([&] { write_fields(item); }); });
    }

private:
    void separate();
    void literal(std::string_view text);
    void integer(std::int64_t number);
    void integer(std::uint64_t number);

    std::string& out_;
};

}  // namespace unmill::cli
