#include "views/conversion/drafting/entry.h"

#include <fmt/format.h>

namespace unmill::conversion {
namespace {

std::string decimal(double number) {
    std::string text = fmt::format("{:.12f}", number);
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
    return text == "-0" ? "0" : text;
}

std::string degrees(double radians) {
    const double angle = to_degrees(radians);
    return written(round_number_near(angle, Tolerance::finest / 10).value_or(angle));
}

}  // namespace

const Entry::Plane* Entry::plane(std::string_view name) const {
    const auto found = std::ranges::find(planes, name, &Plane::name);
    return found != planes.end() ? &*found : nullptr;
}

std::string written(double number) {
    return decimal(round_number_near(number, Tolerance::finest / 100).value_or(number));
}

std::string written(const Vec3& vector) {
    constexpr double noise =
        100 * Tolerance::roundoff;  // It may be a direction, whose error a length multiplies.
    const auto part = [&](int i) { return decimal(round_number_near(vector[i], noise).value_or(vector[i])); };
    return fmt::format("[{}, {}, {}]", part(0), part(1), part(2));
}

std::string in_quotes(const std::string& text) { return '"' + text + '"'; }

std::string plus(const std::string& term, double number) {
    if (term.empty()) return written(number);
    const std::string size = written(std::abs(number));
    return in_quotes(size == "0" ? term : fmt::format("{} {} {}", term, number < 0 ? '-' : '+', size));
}

std::vector<Corner> corners_of(const Circuit& circuit) {
    std::vector<Corner> corners;
    for (const Stroke& stroke : circuit)
        corners.push_back({written(stroke.to.x()), written(stroke.to.y()), stroke.turn});
    return corners;
}

std::string written(const std::vector<Corner>& corners) {
    constexpr std::size_t longest_line = 90;
    std::vector<std::string> items;
    for (const Corner& corner : corners) {
        const std::string to = fmt::format("[{}, {}]", corner.x, corner.y);
        const std::string more = (corner.turn != 0 ? ", arc = " + degrees(corner.turn) : "") +
                                 (corner.name.empty() ? "" : ", name = " + in_quotes(corner.name));
        items.push_back(more.empty() ? to : fmt::format("{{ to = {}{} }}", to, more));
    }
    const std::string line = fmt::format("[{}]", fmt::join(items, ", "));
    return line.size() <= longest_line ? line : fmt::format("[\n    {},\n]", fmt::join(items, ",\n    "));
}

std::string written(const Circuit& circuit) {
    if (circuit.size() > 1) return written(corners_of(circuit));
    const Stroke& circle = circuit.front();
    return fmt::format("{{ centre = [{}, {}], diameter = {} }}", written(circle.centre.x()),
                       written(circle.centre.y()), written(2 * circle.radius()));
}

}  // namespace unmill::conversion
