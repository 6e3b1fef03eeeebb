#include "brep/step/splines.h"

#include <array>

#include "brep/limits.h"

namespace unmill::step {
namespace {

static_assert(limits::spline_degree.most == SplineBasis::highest_degree);

enum class Spacing { listed, uniform, quasi_uniform, bezier };

/// The names that differ between curves and surfaces.
struct Family {
    Keyword spline, rational;
    std::array<Keyword, 4> by_spacing;
};

constexpr Family curves{
    "B_SPLINE_CURVE"_kw,
    "RATIONAL_B_SPLINE_CURVE"_kw,
    {"B_SPLINE_CURVE_WITH_KNOTS"_kw, "UNIFORM_CURVE"_kw, "QUASI_UNIFORM_CURVE"_kw, "BEZIER_CURVE"_kw}};
constexpr Family surfaces{"B_SPLINE_SURFACE"_kw,
                          "RATIONAL_B_SPLINE_SURFACE"_kw,
                          {"B_SPLINE_SURFACE_WITH_KNOTS"_kw, "UNIFORM_SURFACE"_kw, "QUASI_UNIFORM_SURFACE"_kw,
                           "BEZIER_SURFACE"_kw}};

/// Reads the parts of a spline in turn, which a simple record lists in one run.
class SplineParts {
public:
    SplineParts(const Source& source, const Record& record, const Family& family)
        : source_(source), record_(record), family_(family), at_(source.records, record) {
        if (!record.is_complex)
            at_.skip();
        else if (!move_to(family.spline))
            source.records.refuse(record, "this kind of curve or surface is not supported",
                                  RefusalKind::unsupported);
    }

    int degree() {
        const int degree = at_.integer();
        if (degree < 1) at_.refuse("its degree must be at least 1");
        if (degree > SplineBasis::highest_degree)
            limits::spline_degree.refuse(source_.records.place_of(record_), degree);
        return degree;
    }

    void take_row(std::vector<Pole>& poles) {
        const std::size_t before = poles.size();
        at_.list([&] {
            if (poles.size() == limits::control_points.most)
                limits::control_points.refuse(source_.records.place_of(record_));
            poles.push_back(weighted(take_point(source_, at_)));
        });
        source_.records.count_decoded(poles.size() - before);
    }

    /// Returns the number of rows.
    std::size_t take_grid(std::vector<Pole>& poles) {
        std::size_t rows = 0, columns = 0;
        at_.list([&] {
            take_row(poles);
            if (++rows == 1) columns = poles.size();
            if (poles.size() != rows * columns) at_.refuse("its rows of control points differ in length");
        });
        if (poles.empty()) at_.refuse("it has no control points");
        return rows;
    }

    /// Moves on to the knots, past `flags` parameters that the geometry itself tells better.
    Spacing spacing(int flags) {
        at_.skip(flags);
        for (std::size_t i = 0; i < family_.by_spacing.size(); ++i)
            if (record_.is_complex ? move_to(family_.by_spacing[i]) : record_.type == family_.by_spacing[i])
                return static_cast<Spacing>(i);
        at_.refuse("it does not say what its knots are");
    }

    std::vector<int> multiplicities() {
        std::vector<int> counts;
        at_.list([&] {
            counts.push_back(at_.integer());
            if (counts.back() < 1 || counts.back() > 2 * SplineBasis::highest_degree)
                at_.refuse("a knot has an impossible multiplicity");
        });
        return counts;
    }

    std::vector<double> knots(const std::vector<int>& multiplicities, std::size_t expected) {
        std::vector<double> all;
        all.reserve(expected);
        std::size_t i = 0;
        at_.list([&] {
            if (i == multiplicities.size()) at_.refuse("it has more knots than multiplicities");
            if (all.size() > expected) at_.refuse("its knots do not match its control points");
            all.insert(all.end(), multiplicities[i++], at_.real());
        });
        return all;
    }

    void apply_weights(std::vector<Pole>& poles, bool in_rows) {
        if (!record_.is_complex || !move_to(family_.rational)) return;
        std::size_t count = 0;
        const auto take_weights = [&] {
            at_.list([&] {
                const double weight = at_.real();
                if (count < poles.size()) poles[count] *= weight;
                ++count;
            });
        };
        in_rows ? at_.list(take_weights) : take_weights();
        if (count != poles.size()) at_.refuse("it needs one weight for each control point");
    }

private:
    bool move_to(Keyword part) {
        const std::optional<Parameters> found = Parameters::of_part(source_.records, record_, part);
        if (found) at_ = *found;
        return found.has_value();
    }

    const Source& source_;
    const Record& record_;
    const Family& family_;
    Parameters at_;
};

std::vector<double> implied_knots(Spacing spacing, int degree, std::size_t pole_count) {
    const auto spans = static_cast<double>(pole_count) - degree;
    std::vector<double> knots(pole_count + degree + 1);
    for (std::size_t i = 0; i < knots.size(); ++i) {
        const double uniform = static_cast<double>(i) - degree;
        const double clamped = std::max(0.0, std::min(uniform, spans));
        knots[i] = spacing == Spacing::uniform  ? uniform
                   : spacing == Spacing::bezier ? std::ceil(clamped / degree)
                                                : clamped;
    }
    return knots;
}

/// Adds the record's place to what the geometry finds wrong.
template <class Make>
auto checked(const Source& source, const Record& record, Make make) {
    try {
        return make();
    } catch (const Refusal& refusal) {
        source.records.refuse(record, refusal.what());
    }
}

constexpr std::size_t usual_pole_count = 16;

}  // namespace

NurbsCurve read_spline_curve(const Source& source, const Record& record) {
    SplineParts parts(source, record, curves);
    SplineBasis basis{parts.degree(), {}};
    std::vector<Pole> poles;
    poles.reserve(usual_pole_count);
    parts.take_row(poles);
    const Spacing spacing = parts.spacing(3);
    basis.knots = spacing == Spacing::listed
                      ? parts.knots(parts.multiplicities(), poles.size() + basis.degree + 1)
                      : implied_knots(spacing, basis.degree, poles.size());
    parts.apply_weights(poles, false);
    return checked(source, record,
                   [&] { return make_nurbs_curve(std::move(basis), std::move(poles), closing_gap); });
}

NurbsSurface read_spline_surface(const Source& source, const Record& record, double gap) {
    SplineParts parts(source, record, surfaces);
    SplineBasis u{parts.degree(), {}}, v{parts.degree(), {}};
    std::vector<Pole> poles;
    poles.reserve(usual_pole_count);
    const std::size_t rows = parts.take_grid(poles), columns = poles.size() / rows;
    if (const Spacing spacing = parts.spacing(4); spacing == Spacing::listed) {
        const std::vector<int> in_u = parts.multiplicities(), in_v = parts.multiplicities();
        u.knots = parts.knots(in_u, rows + u.degree + 1);
        v.knots = parts.knots(in_v, columns + v.degree + 1);
    } else {
        u.knots = implied_knots(spacing, u.degree, rows);
        v.knots = implied_knots(spacing, v.degree, columns);
    }
    if (u.pole_count() != rows) source.records.refuse(record, "its knots do not match its control points");
    parts.apply_weights(poles, true);
    return checked(source, record,
                   [&] { return make_nurbs_surface(std::move(u), std::move(v), std::move(poles), gap); });
}

NurbsCurve read_polyline(const Source& source, const Record& record) {
    std::vector<Pole> poles;
    SplineParts(source, record, curves).take_row(poles);
    poles.erase(std::unique(poles.begin(), poles.end()), poles.end());
    SplineBasis basis{1, implied_knots(Spacing::quasi_uniform, 1, poles.size())};
    return checked(source, record,
                   [&] { return make_nurbs_curve(std::move(basis), std::move(poles), closing_gap); });
}

}  // namespace unmill::step
