#include "views/matching/settle.h"

#include "views/matching/verify.h"

namespace unmill::matching {
namespace {

using Values = std::vector<double>;

/// A size that a file's rounding has put just beside a whole number of micrometres is that number, and so
/// meets a limit that it lies on.
Values tidied(Values values, double gap) {
    constexpr double micrometres = 1000;
    for (double& value : values) {
        const double rounded = std::round(value * micrometres) / micrometres + 0.0;
        if (std::abs(rounded - value) <= gap / 100) value = rounded;
    }
    return values;
}

/// As far from a specimen towards some values as its variant goes.
std::optional<Specimen> towards(const Species& species, const Specimen& from, Values values, int& halvings) {
    for (; halvings >= 0; --halvings) {
        if (std::optional<Specimen> specimen = grow_like(species, from, values)) return specimen;
        for (std::size_t i = 0; i < values.size(); ++i) values[i] = (values[i] + from.values[i]) / 2;
    }
    return std::nullopt;
}

/// Newton's method on the shape itself. It leaves `fit` in `tangent`.
bool iterate(const Terrain& part, const Species& species, const Variant& variant,
             const std::vector<Tie>& ties, Fit& fit, Hull& tangent) {
    constexpr int most_steps = 16;
    constexpr double converged = 1e-6;
    int halvings = 24;
    std::optional<Specimen> specimen = variant.base;
    for (int i = 0; i < most_steps; ++i) {
        specimen = towards(species, *specimen, fit.values(), halvings);
        if (!specimen) return false;
        tangent = tangent_at(species, variant, *specimen);
        fit = Fit(tangent, part, fit.pose(), part[ties.front().face].centre, species.may_turn);
        const double miss = fit.solve(ties);
        if (std::ranges::equal(fit.values(), specimen->values,
                               [](double a, double b) { return std::abs(a - b) <= converged; }))
            return miss <= part.gap();
    }
    return false;
}

void sort_out(std::vector<FaceId>& faces) {
    std::ranges::sort(faces);
    faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
}

void add_faces(const Specimen& specimen, const Imprint& imprint, Occurrence& occurrence) {
    std::map<std::string, std::vector<FaceId>> named;
    for (std::size_t i = 0; i < specimen.sides.size(); ++i) {
        const std::string& piece = specimen.pieces[specimen.sides[i].piece].name;
        for (const FaceId face : imprint.faces[i]) {
            occurrence.faces.push_back(face);
            for (const std::string& name : specimen.names_of(specimen.sides[i]))
                named[design::Reference{piece, name}.text()].push_back(face);
        }
    }
    for (auto& entry : named) sort_out(entry.second);
    occurrence.named_faces = {named.begin(), named.end()};
    occurrence.intruders = imprint.intruders;
    sort_out(occurrence.faces);
    sort_out(occurrence.intruders);
}

}  // namespace

std::optional<Occurrence> settle(const Terrain& part, const Species& species, const Variant& variant,
                                 const std::vector<Tie>& ties, Fit fit) {
    Hull tangent(variant.base);
    if (variant.is_linear ? fit.solve(ties) > part.gap()
                          : !iterate(part, species, variant, ties, fit, tangent))
        return std::nullopt;
    Values values = tidied(fit.values(), part.gap());
    for (std::size_t i = 0; i < values.size(); ++i)
        if (fit.is_value_open(i) && species.parameters[i].fallback) values[i] = variant.base.values[i];
    const std::optional<Specimen> specimen = grow_like(species, variant.base, values);
    const std::optional<Imprint> imprint = specimen ? verify(part, *specimen, fit.pose()) : std::nullopt;
    if (!imprint) return std::nullopt;
    for (std::size_t i = 0; i < specimen->sides.size(); ++i)
        if (imprint->is_exposed[i] && (fit.is_open(i) || fit.is_open_within(i))) return std::nullopt;

    Occurrence occurrence;
    occurrence.class_name = species.name;
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (fit.is_value_open(i)) {
            occurrence.undetermined.push_back(species.parameters[i].name);
        } else {
            occurrence.parameters.emplace_back(species.parameters[i].name, specimen->values[i]);
        }
    }
    occurrence.origin = fit.pose().origin;
    for (int i = 0; i < 3; ++i) occurrence.axes[i] = fit.pose().turn.col(i);
    add_faces(*specimen, *imprint, occurrence);
    return occurrence;
}

}  // namespace unmill::matching
