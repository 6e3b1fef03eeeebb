#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <ostream>
#include <random>

#include "cli/output/escape.h"
#include "cli/output/json.h"
#include "cli/output/text.h"
#include "cli/progress.h"

namespace unmill::cli {
namespace {

template <class Value>
std::string as_json(const Value& value) {
    std::string text;
    JsonWriter(text).value(value);
    return text;
}

TEST_CASE("JSON numbers have ten digits, and are never NaN or minus zero") {
    CHECK(as_json(6.6000000000000005) == "6.6");
    CHECK(as_json(1.0 / 3) == "0.3333333333");
    CHECK(as_json(-2.5e20) == "-2.5e+20");
    CHECK(as_json(-0.0) == "0");
    CHECK(as_json(std::numeric_limits<double>::quiet_NaN()) == "null");
    CHECK(as_json(std::numeric_limits<double>::infinity()) == "null");
    CHECK(as_json(std::numeric_limits<std::uint64_t>::max()) == "18446744073709551615");
}

TEST_CASE("JSON numbers are rounded as the C library rounds them") {
    std::mt19937 random(1);
    for (int i = 0; i < 5000; ++i) {
        const double any = std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random), i % 50 - 15);
        const double tie = 1 + static_cast<double>(random() % 1000) * 1e-9 + 5e-10;
        for (const double number : {any, tie, std::round(any * 100) / 100 + 0.001})
            REQUIRE(as_json(number) == fmt::format("{:.10g}", number));
    }
    CHECK(as_json(9.99999999996) == "10");
    CHECK(as_json(-0.05) == "-0.05");
    CHECK(as_json(120000.0) == "120000");
}

TEST_CASE("JSON strings are valid UTF-8, whatever the bytes") {
    CHECK(as_json("a\"b\\c\n") == R"("a\"b\\c\u000a")");
    CHECK(as_json("Ø部品🔩") == "\"Ø部品🔩\"");
    CHECK(as_json("caf\xE9!") == "\"caf\uFFFD!\"");
    CHECK(as_json("cut short \xE2\x82") == "\"cut short \uFFFD\uFFFD\"");
    CHECK(as_json("overlong \xC0\xAF") == "\"overlong \uFFFD\uFFFD\"");
    CHECK(as_json("surrogate \xED\xA0\x80") == "\"surrogate \uFFFD\uFFFD\uFFFD\"");
    CHECK(as_json("too high \xF4\x90\x80\x80\xFF") == "\"too high \uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\"");
}

TEST_CASE("JSON has commas between values and nowhere else") {
    std::string text;
    JsonWriter json(text);
    json.object([&] {
        json.field("a", "[");
        json.values("b", std::vector<int>{});
        json.objects("c", std::vector{1, 2}, [&](int n) { json.field("odd", n == 1); });
        json.field("d", std::optional<double>{});
    });
    CHECK(text == R"({"a":"[","b":[],"c":[{"odd":true},{"odd":false}],"d":null})");
}

TEST_CASE("names cannot steer a terminal or Graphviz") {
    CHECK(printable("a\x1b[2J\nØ") == "a\uFFFD[2J\uFFFDØ");
    CHECK(dot_escaped(R"(a"]; \N &lt;)") == R"(a\"]; \\N &amp;lt;)");
}

TEST_CASE("numbers for people are short") {
    CHECK(decimal(40) == "40");
    CHECK(decimal(6.5999999) == "6.6");
    CHECK(decimal(-0.0001) == "0");
    CHECK(amount(120000.4) == "120000");
    CHECK(amount(0.012345) == "0.0123");
    CHECK(listed({"a", "b", "c"}, 2) == "a, b and 1 more");
}

TEST_CASE("a table lines up by characters, not bytes") {
    TextTable table({{"Size"}, {"mm³", true}});
    table.add_title("Setup 1");
    table.add_row({"Ø10", "5"});
    CHECK(table.text() == "    Size  mm³\n  Setup 1\n    Ø10     5\n");
}

TEST_CASE("the progress line fits the terminal") {
    CHECK(progress_line(50, 200, 25, 60) == "[#####---------------] 25% 50/200 files, 1:15 left");
    CHECK(progress_line(50, 200, 25, 20).size() == 19);
}

}  // namespace
}  // namespace unmill::cli
