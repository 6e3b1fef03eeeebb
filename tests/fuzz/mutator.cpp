// Changes of bytes seldom get past a parser. These change whole numbers, references, flags, words and lines,
// of STEP and TOML alike. Changing all equal numbers at once moves a face together with its edges and
// vertices.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <cstdlib>
#include <random>
#include <string>
#include <string_view>
#include <vector>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerMutate(char* data, std::size_t size, std::size_t room);

namespace {

enum class Kind { number, reference, flag, word };

struct Token {
    Kind kind;
    std::string_view text;
    std::size_t at;
};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0 || c == '_'; }

double value_of(const Token& token) { return std::strtod(std::string(token.text).c_str(), nullptr); }

std::vector<Token> tokens_of(const std::string& text) {
    std::vector<Token> tokens;
    for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
        const char first = text[at];
        end = at + 1;
        Kind kind = Kind::word;
        if (is_digit(first) || (first == '-' && is_digit(text[end]))) {
            kind = Kind::number;
            while (is_digit(text[end]) || text[end] == '.' || (text[end] | ' ') == 'e' ||
                   ((text[end - 1] | ' ') == 'e' && (text[end] == '-' || text[end] == '+')))
                ++end;
        } else if (is_letter(first) || (first == '#' && is_digit(text[end]))) {
            while (is_letter(text[end]) || is_digit(text[end])) ++end;
        } else {
            continue;
        }
        const std::string_view spelt = std::string_view(text).substr(at, end - at);
        if (first == '#') kind = Kind::reference;
        if (spelt == "T" || spelt == "F" || spelt == "true" || spelt == "false") kind = Kind::flag;
        if (kind != Kind::reference || text[end] != '=') tokens.push_back({kind, spelt, at});
    }
    return tokens;
}

class Mutator {
public:
    explicit Mutator(unsigned seed) : random_(seed) {}

    std::size_t below(std::size_t count) { return random_() % count; }

    /// `donor` gives the new words and lines.
    std::string changed(const std::string& text, const std::string& donor) {
        if (below(24) == 0) return distorted(text);
        return below(6) == 0 ? with_other_lines(text, donor) : with_other_token(text, donor);
    }

private:
    template <class List>
    auto any_of(const List& list) {
        return list[below(list.size())];
    }

    std::string_view any_line(std::string_view text) {
        const std::size_t start = text.rfind('\n', below(text.size() + 1)) + 1;
        return text.substr(start, std::min(text.find('\n', start), text.size() - 1) + 1 - start);
    }

    /// Gives the whole part another scale, or the noise of a careless exporter. Counts and degrees stay.
    std::string distorted(const std::string& text) {
        const double power = std::pow(10.0, static_cast<double>(below(18)) - 9);
        const bool is_noise = power < 0.1 && below(2) == 0;
        std::string result;
        std::size_t done = 0;
        for (const Token& token : tokens_of(text)) {
            const double value = token.kind == Kind::number ? value_of(token) : 0;
            if (token.kind != Kind::number || (token.text.size() == 1 && value < 5)) continue;
            const double noise = power * (static_cast<double>(below(201)) / 100 - 1);
            result.append(text, done, token.at - done);
            result += fmt::format("{:.12g}", is_noise ? value + noise : value * power);
            done = token.at + token.text.size();
        }
        return result.append(text, done);
    }

    /// Drops a line, adds one, or does both.
    std::string with_other_lines(std::string text, const std::string& donor) {
        const std::string_view line = any_line(text);
        const std::size_t choice = below(3);
        return text.replace(line.data() - text.data(), choice == 0 ? 0 : line.size(),
                            choice == 1 ? "" : any_line(donor));
    }

    std::string with_other_token(const std::string& text, const std::string& donor) {
        constexpr std::array kinds{Kind::number,    Kind::number, Kind::number, Kind::number,
                                   Kind::reference, Kind::flag,   Kind::word,   Kind::word};
        const Kind kind = any_of(kinds);
        const auto of_kind = [kind](const std::string& whole) {
            std::vector<Token> tokens = tokens_of(whole);
            std::erase_if(tokens, [kind](const Token& token) { return token.kind != kind; });
            return tokens;
        };
        const std::vector<Token> tokens = of_kind(text), others = of_kind(donor);
        if (tokens.empty() || others.empty()) return with_other_lines(text, donor);
        const Token chosen = any_of(tokens);
        const std::string next = replacement(chosen, like(chosen, text, others, donor));

        // The one token, all that are equal, or those of them that stand between the same signs.
        const std::size_t scope = below(kind == Kind::number ? 4 : 2);
        std::string result;
        std::size_t done = 0;
        for (const Token& token : tokens) {
            const bool in_scope = scope == 0 || (scope == 1 && kind != Kind::number && below(8) != 0)
                                      ? token.at == chosen.at
                                      : scope == 1 || signs_at(token, text) == signs_at(chosen, text);
            if (token.text != chosen.text || !in_scope) continue;
            result.append(text, done, token.at - done).append(next);
            done = token.at + token.text.size();
        }
        return result.append(text, done);
    }

    static std::pair<char, char> signs_at(const Token& token, const std::string& text) {
        return {token.at > 0 ? text[token.at - 1] : '\n', text[token.at + token.text.size()]};
    }

    /// A token of the donor, and if one is soon found, one that stands between the same signs.
    Token like(const Token& chosen, const std::string& text, const std::vector<Token>& others,
               const std::string& donor) {
        constexpr int most_tries = 30;
        Token other = any_of(others);
        for (int i = 0; i < most_tries && signs_at(other, donor) != signs_at(chosen, text); ++i)
            other = any_of(others);
        return other;
    }

    std::string replacement(const Token& chosen, const Token& other) {
        if (chosen.kind == Kind::flag)
            return chosen.text == "T"      ? "F"
                   : chosen.text == "F"    ? "T"
                   : chosen.text == "true" ? "false"
                                           : "true";
        if (chosen.kind != Kind::number) return std::string(other.text);
        return fmt::format("{}", number_from(value_of(chosen), value_of(other)));
    }

    double number_from(double old, double other) {
        constexpr std::array extremes{0.0,  1.0,  -1.0, 1e-320, 1e-100, 1e-12, 1e-7, 1e-6, 1e-3,  90.0,
                                      180., 360., 1e5,  1e7,    3e9,    1e12,  1e19, 1e50, 1e100, 1e308};
        const double nudge = (below(2) == 0 ? 1 : -1) * std::pow(10.0, -static_cast<double>(below(10)));
        switch (below(8)) {
            case 0: return any_of(extremes);
            case 1: return -old;
            case 2: return other;
            case 3: return other + nudge;
            case 4: return old + nudge;
            case 5: return old * any_of(std::array{0.1, 0.5, 2.0, 3.0});
            case 6: return old + static_cast<double>(below(21)) - 10;
            default: return below(2) == 0 ? -any_of(extremes) : old + other;
        }
    }

    std::mt19937 random_;
};

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerCustomMutator(char* data, std::size_t size, std::size_t room,
                                               unsigned seed) {
    Mutator mutator(seed);
    if (mutator.below(8) == 0) return LLVMFuzzerMutate(data, size, room);
    const std::string text(data, size);
    return mutator.changed(text, text).copy(data, room);
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" std::size_t LLVMFuzzerCustomCrossOver(const char* data, std::size_t size, const char* donor,
                                                 std::size_t donor_size, char* out, std::size_t room,
                                                 unsigned seed) {
    return Mutator(seed).changed({data, size}, {donor, donor_size}).copy(out, room);
}
