#include <doctest/doctest.h>
#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include <random>

#include "brep/step/syntax/text.h"
#include "brep/step/syntax/tokens.h"
#include "tests/brep/step/step_text.h"

namespace unmill {
namespace {

std::string gzipped(const std::string& text) {
    z_stream stream{};
    deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    std::string packed(deflateBound(&stream, text.size()), '\0');
    stream.next_in = reinterpret_cast<const Bytef*>(text.data());
    stream.avail_in = text.size();
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = packed.size();
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

/// With each byte after the first statement rewritten.
template <class Change>
std::string rewritten(const std::string& text, Change change) {
    std::string result = text.substr(0, text.find(';') + 1);
    for (const char c : text.substr(result.size())) result += change(c);
    return result;
}

std::string wide(const std::string& text) {
    std::string result = "\xFF\xFE";
    for (const char c : text) result += {c, '\0'};
    return result;
}

TEST_CASE("a file means the same however it is spelt") {
    const std::string text = fixture_text("drilled_block_splines");
    const double volume = volume_of(parse_step(text));
    const std::string commented = replaced(text, ";\n#", "; /* it's #1; */\n#");
    for (const std::string& form :
         {replaced(text, "\n", "\r\n"), replaced(text, "\n", ""), "\xEF\xBB\xBF\n" + text, wide(text),
          gzipped(text), gzipped(text.substr(0, 999)) + gzipped(text.substr(999)),
          text + std::string(99, '\0'), commented, replaced(replaced(text, ",", " , "), "(", " ( "),
          replaced(text, "#", "#987654321"), replaced(text, "0.,", "0.E+000,"),
          replaced(text, "('',", "('it''s /* #5; )',"),
          rewritten(commented,
                    [](char c) {
                        return std::string{c, '\n'};
                    }),
          rewritten(text, [](char c) { return static_cast<char>(std::tolower(c)); })})
        CHECK(volume_of(parse_step(form)) == volume);
}

TEST_CASE("reals are rounded as the C library rounds them") {
    std::mt19937 random(1);
    for (int i = 0; i < 5000; ++i) {
        const double value = std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random), i % 70 - 20);
        const int digits = i % 23;
        std::string text =
            i % 3 == 0 ? fmt::format("{:.{}E},", value, digits) : fmt::format("{:#.{}f},", value, digits);
        text.append(128, '\0');
        const char* at = text.c_str();
        double read = 0;
        REQUIRE(step::take_real(at, read));
        REQUIRE(read == std::strtod(text.c_str(), nullptr));
    }
}

TEST_CASE("a real that is all but midway between two doubles is rounded once") {
    std::mt19937 random(2);
    for (int i = 0; i < 5000; ++i) {
        const double below = std::uniform_real_distribution(1.0, 10.0)(random);
        const long double midway = (static_cast<long double>(below) + std::nextafter(below, 10.0)) / 2;
        const std::string text = fmt::format("{:.17f}E+0){}", midway, std::string(128, '\0'));
        const char* at = text.c_str();
        double read = 0;
        REQUIRE(step::take_real(at, read));
        REQUIRE(read == std::strtod(text.c_str(), nullptr));
        REQUIRE(*at == ')');
    }
}

TEST_CASE("strings become UTF-8") {
    CHECK(step::decode_string(R"(it''s \X2\00D8D83DDE00\X0\ \X\E4 \S\D \\)") == "it's Ø😀 ä Ä \\");
    CHECK(step::decode_string("Geh\xE4use, Gehäuse") == "Gehäuse, Gehäuse");
    CHECK(step::decode_string("\xC0\x80\\X2\\D800") == "À\u0080\uFFFD");
}

TEST_CASE("other kinds of file are named") {
    check_refused("", RefusalKind::not_step, "empty");
    check_refused("<!DOCTYPE html>", RefusalKind::not_step, "web page");
    check_refused("solid part\n", RefusalKind::not_step, "STL");
    check_refused("version https://git-lfs.example/spec", RefusalKind::not_step, "LFS");
    check_refused(gzipped(fixture_text("block")).substr(0, 99), RefusalKind::unreadable, "cut short");
    CHECK_THROWS_AS(read_step("no such file.step"), Refusal);
}

TEST_CASE("a broken record is refused with its line and the cause") {
    const auto file_of = [](std::string_view data) {
        return replaced(StepText().text(), "DATA;\n", fmt::format("DATA;\n{}\n", data));
    };
    const std::string solid = "#1=MANIFOLD_SOLID_BREP('',";
    check_refused(file_of(solid + "#2);"), RefusalKind::bad_entity,
                  "line 5, #1 (MANIFOLD_SOLID_BREP): it refers to #2, which is not");
    check_refused(file_of(solid + "#1);"), RefusalKind::bad_entity, "a shell belongs here");
    check_refused(file_of(solid + "#1;"), RefusalKind::syntax, "bracket");
    check_refused(file_of(solid + std::string(1'000'000, '(') + ";"), RefusalKind::bad_entity, "a reference");
    check_refused(file_of(solid + "#2);#2=ORIENTED_CLOSED_SHELL('',*,#2,.T.);"), RefusalKind::bad_entity,
                  "itself");
    check_refused(file_of("#1=A();\n#1=B();"), RefusalKind::syntax, "line 6");
    check_refused(file_of("#1 A();"), RefusalKind::syntax, "line 5");
    check_refused(file_of("#1=A(');"), RefusalKind::syntax, "inside a string");
    check_refused(fixture_text("block").substr(0, 4000), RefusalKind::syntax, "cut short");
    check_refused(replaced(fixture_text("block"), "(0.,0.,0.)", "(1.E999,0.,0.)"), RefusalKind::bad_entity,
                  "too large");
}

TEST_CASE("a file without a solid says what it holds") {
    StepText step;
    step.add("GEOMETRIC_CURVE_SET('',())");
    step.add("TESSELLATED_SOLID('',(),$)");
    check_refused(step.text(), RefusalKind::no_solid, "a triangle mesh and wireframe curves");
    step.add("DOCUMENT_FILE('part.step','',$,$,'',$)");
    check_refused(step.text(), RefusalKind::no_solid, "other files");
}

TEST_CASE("a file with one byte changed is read or refused") {
    const std::string text = fixture_text("drilled_block_splines"), alphabet = "#'(),;$*.-09E/";
    std::mt19937 random(2);
    int refused = 0;
    for (int i = 0; i < 300; ++i) {
        std::string changed = text;
        changed[random() % text.size()] = alphabet[random() % alphabet.size()];
        try {
            CHECK(!parse_step(changed).bodies.empty());
        } catch (const Refusal&) {
            ++refused;
        }
    }
    CHECK(refused > 0);
}

}  // namespace
}  // namespace unmill
