#pragma once

#include "views/design/graph/graph.h"

namespace unmill::design {

using States = std::map<std::string, State>;
using DualTriple = std::array<Dual, 3>;

/// Turns are measured, as unknowns and as errors, by how far they move a point at this many millimetres.
inline constexpr double lever = 100;

Dual dot(const DualTriple& a, const DualTriple& b);
DualTriple cross(const DualTriple& a, const DualTriple& b);
DualTriple operator-(const DualTriple& a, const DualTriple& b);
DualTriple normalised(const DualTriple& a);
Triple values_of(const DualTriple& a);
inline DualTriple constant(const Triple& a) { return {{{a[0]}, {a[1]}, {a[2]}}}; }

inline double dot(const Triple& a, const Triple& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// An entity in the model's coordinates.
struct Placed {
    bool is_flat = true;
    DualTriple point, direction;
    double outward = 1;  ///< -1 for the flat face of a cut, whose direction points into the material.

    /// How far a plane is from the origin, along its direction.
    double offset() const { return dot(values_of(point), values_of(direction)); }
};

/// Gives formulas their values. `fresh` states hide those of the graph. The unknowns of an item in `columns`
/// start at the number given: its variables, and then its turns about x, y and z if it has a pose.
class Evaluator {
public:
    using Columns = std::map<std::string, std::size_t>;

    explicit Evaluator(const Graph& graph, const States* fresh = nullptr, const Columns* columns = nullptr)
        : graph_(graph), fresh_(fresh), columns_(columns) {}

    const Graph& graph() const { return graph_; }
    const State& state_of(const std::string& id) const;
    Dual variable(const std::string& id, std::size_t place) const;
    /// The names that have no item are those of `scope`.
    Expression::Lookup lookup(const std::string& scope) const;
    Dual value(const std::string& scope, const Expression& expression) const {
        return expression.evaluate(lookup(scope));
    }

    std::array<DualTriple, 3> axes_of(const std::string& id) const;
    Placed place(const Reference& entity) const;
    /// A point given in a feature's coordinates.
    DualTriple point(const std::string& id, const TripleFormula& local) const;
    /// And a direction.
    DualTriple turned(const std::string& id, const TripleFormula& local) const;

private:
    std::optional<std::size_t> column_of(const std::string& id) const;

    const Graph& graph_;
    const States* fresh_;
    const Columns* columns_;
};

}  // namespace unmill::design
