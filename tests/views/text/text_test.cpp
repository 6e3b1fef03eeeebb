#include <doctest/doctest.h>

#include <functional>
#include <random>

#include "tests/support/refusals.h"
#include "views/text/toml.h"
#include "views/text/words.h"

namespace unmill::text {
namespace {

using namespace std::string_literals;

constexpr std::string_view sample = R"(format = 1
"größe" = "Ø6"  # wide characters
[tools.zeta]
depth = 6,5 # a comma
at = { y = [1, -2.5e1], x = true }
[[list]]
when = 2020-01-02
[tools.alpha]
side.deep = '1/4 in')";

TEST_CASE("text is read as it was saved, and written back the same") {
    for (const std::string& bytes :
         {"a\xC3\x98\nb"s, "\xEF\xBB\xBF\x61\xC3\x98\r\nb"s, "a\xD8\r\nb"s, "a\xD8\rb"s,
          "\xFF\xFE\x61\0\xD8\0\r\0\n\0b\0"s, "\xFE\xFF\0a\0\xD8\0\n\0b"s, "a\0\xD8\0\n\0b\0"s}) {
        const File file = decode(bytes);
        CHECK(file.text == "aØ\nb");
        CHECK(encode(file) == bytes);
    }
    CHECK(decode("").text.empty());
    for (const char* other : {"a\n\xD4\xF0\xE5\xE7\xE0", "\xE9\n\xC3\xA9"})
        CHECK(refusal_of([&] { decode(other); }).ends_with("line 2 is not Windows-1252; save it as UTF-8"));
    CHECK(encode({"孔", {.encoding = Encoding::windows_1252}}) == "孔");
    CHECK_THROWS_AS(decode("PK\x03\x04\0\0"s), Refusal);
    CHECK(refusal_of([] { read_file("no such.toml"); }).starts_with("no such.toml: cannot read"));
}

TEST_CASE("numbers are read as people type them, or refused") {
    for (const char* typed :
         {"6.35", "6,35", " 6.35 mm", "6,35MM", "1/4 in", "1/4\"", "0.635 cm", "+.25in", "1/4”"})
        CHECK(parse_length(typed) == doctest::Approx(6.35));
    CHECK(parse_length("-1 1/2 in") == doctest::Approx(-38.1));
    CHECK(parse_number("0,125") == 0.125);
    CHECK(parse_angle("90°") == 90);
    for (const char* typed :
         {"", "mm", "1,250", "1.250,5", "1 250", "1/0", "nan", "inf", "1e999", "--1", "6 kg"})
        CHECK_THROWS_AS(parse_length(typed), Refusal);
    CHECK_THROWS_AS(parse_number("6 mm"), Refusal);
}

TEST_CASE("a slip gets the nearest name") {
    const std::vector<std::string> known{"width", "depth"};
    CHECK(nearest_name("Detph", known) == "depth");
    CHECK(unknown_name("key", "colour", known) == "unknown key \"colour\"; expected one of: width, depth");
}

TEST_CASE("TOML keeps the file's order and the place of each value") {
    const Value root = parse_toml(sample, "a.toml");
    const auto typed = [](Span span) { return sample.substr(span.begin, span.end - span.begin); };
    const Value &zeta = root.at("tools").items[0], &deep = root.at("tools").at("alpha").at("side").at("deep");
    CHECK(zeta.key == "zeta");
    CHECK(typed(zeta.span) == "[tools.zeta]");
    CHECK(typed(root.at("größe").span) == "\"Ø6\"");
    CHECK(typed(root.at("größe").key_span) == "\"größe\"");
    CHECK(zeta.at("depth").as_length() == 6.5);
    CHECK(typed(zeta.at("depth").span) == "6,5");
    CHECK(typed(zeta.at("at").span) == "{ y = [1, -2.5e1], x = true }");
    CHECK(typed(zeta.at("at").items[0].as_array()[1].span) == "-2.5e1");
    CHECK(zeta.at("at").at("x").as_boolean());
    CHECK(root.at("list").as_array()[0].at("when").as_string() == "2020-01-02");
    CHECK(deep.as_length() == 6.35);
    CHECK(typed(deep.span) == "'1/4 in'");
    CHECK(typed(deep.key_span) == "deep");
    CHECK(parse_toml("a = " + toml_string("\"\\\n"), "").at("a").string == "\"\\\n");
}

TEST_CASE("TOML errors give the file, the line and the cause") {
    const Value root = parse_toml(sample, "a.toml");
    const Value& zeta = root.at("tools").at("zeta");
    CHECK(refusal_of([&] { zeta.at("width"); }) == "a.toml:3: zeta has no \"width\"");
    CHECK(refusal_of([&] { zeta.at("at").as_number(); }) == "a.toml:5: at must be a number, not a table");
    CHECK(refusal_of([&] {
              zeta.allow_only(std::vector<std::string>{"at", "depths"});
          }) == "a.toml:4: unknown key \"depth\"; did you mean \"depths\"?");
    CHECK(refusal_of([] { parse_toml("\na = 1,250", "b"); }).starts_with("b:2: \"1,250\" is ambiguous"));
}

TEST_CASE("TOML as people type it is read where it has one meaning") {
    constexpr std::string_view typed =
        "a\u00A0=\u202F6,5\u00A0mm # “c”\nb = { c = -12,5, d = 1 1/2 in, e = 90°, f = ‘x’ }\ng = [„é“, 1,5]\n"
        "h = '= 1,5 “'\ni = \"\"\"\n\\\"\"\" = 1,250\"\"\"\"\nj = { k = 1,2 = 0x1F }";
    const Value root = parse_toml(typed, "a");
    const Value& table = root.at("b");
    CHECK(root.at("a").as_length() == 6.5);
    CHECK(table.at("c").as_number() == -12.5);
    CHECK(table.at("d").as_length() == doctest::Approx(38.1));
    CHECK(table.at("e").as_angle() == 90);
    CHECK(typed.substr(table.at("f").span.begin).starts_with("‘x’ }"));
    CHECK(table.at("f").as_string() == "x");
    CHECK(root.at("g").as_array().size() == 3);
    CHECK(root.at("g").items[0].as_string() == "é");
    CHECK(root.at("h").as_string() == "= 1,5 “");
    CHECK(root.at("i").as_string() == "\"\"\" = 1,250\"");
    CHECK(root.at("j").at("2").as_number() == 31);
}

TEST_CASE("other slips get a hint") {
    for (const auto& [typed, hint] : std::vector<std::pair<std::string, std::string>>{
             {"a = base.top # c", "goes in quotes: \"base.top\""},
             {"a = [6 mm, 8 mm]", "a number with a unit, goes in quotes"},
             {"a = { b = 6 furlongs }", "a number with a unit, goes in quotes"},
             {"größe = 3", "a name with accents goes in quotes"},
             {"[features.größe]", "a name with accents goes in quotes"},
             {"a = \"x”", "use straight quotes"},
             {R"(a = ["lib\shop.toml"])", "for a backslash"},
             {R"({\rtf1\ansi)", "save it as plain text"},
             {"```toml", "that Markdown puts round it"},
             {"a = 1\na = 2", "'a'"}}) {
        const std::string message = refusal_of([&text = typed] { parse_toml(text, "b"); });
        CHECK_MESSAGE(message.ends_with(hint), message);
    }
}

TEST_CASE("damaged TOML is read or refused") {
    constexpr std::string_view signs = "[]{}=.,\"'#\n \\-+:0eT_\t";
    std::mt19937 random(1);
    int refused = 0;
    for (int trial = 0; trial < 5000; ++trial) {
        std::string text(sample);
        for (int i = 0; i <= trial % 3; ++i) text[random() % text.size()] = signs[random() % signs.size()];
        if (trial % 4 == 0) text.resize(random() % text.size());
        if (refusal_of([&] { parse_toml(text, "a"); }).starts_with("a:")) ++refused;
    }
    CHECK(refused > 1000);
    std::string nested = "a";
    for (int i = 0; i < 100000; ++i) nested += ".a";
    CHECK_THROWS_AS(parse_toml(nested + " = 1", "a"), Refusal);
}

}  // namespace
}  // namespace unmill::text
