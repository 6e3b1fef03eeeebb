#pragma once

#include "views/conversion/editing/bench.h"

namespace unmill::conversion {

using Operations = std::vector<design::Operation>;

/// The numbers of a model that bear on the faces which must move, and what each does to the probes.
class Knobs {
public:
    Knobs(Bench& bench, std::vector<Bench::Probe> probes, Eigen::VectorXd targets, double slack);

    /// The smallest sets of them that bring each probe that `counts` to its target, with their new values.
    /// A set that should, but breaks a limit of the model, is among them. With `breaks_links`, a size that is
    /// an expression may become a number.
    std::vector<Operations> fewest(const std::vector<bool>& counts, bool breaks_links);

private:
    struct Knob {
        std::string key;
        double value = 0;
        bool is_linked = false;
        Eigen::VectorXd effect = {};  ///< On the probes, for each unit.
    };
    using Choice = std::set<std::size_t>;

    void add_knobs(const std::string& id);
    void add_corners(const std::string& key, const design::Value& value);
    void add(Knob knob);
    Eigen::MatrixXd effects_of(const Choice& choice, const std::vector<bool>& counts) const;
    std::optional<Operations> settle(const Choice& choice, const std::vector<bool>& counts);

    Bench& bench_;
    std::vector<Bench::Probe> probes_;
    Eigen::VectorXd targets_;
    double slack_;
    std::vector<Knob> knobs_;
};

}  // namespace unmill::conversion
