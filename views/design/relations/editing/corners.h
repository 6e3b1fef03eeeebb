#pragma once

#include "views/design/relations/editing/edits.h"

namespace unmill::design {

/// The plain numbers of a feature's own profile that place one of its walls. They are no variables, so for
/// the solver to change them, each is given a parameter that is added to it.
class LooseCorners {
public:
    /// There are none unless the wall is a line or a circle of a profile in its feature's entry.
    LooseCorners(const Graph& graph, const Reference& wall);

    const Ids& parameters() const { return parameters_; }
    /// Defines the parameters, as zero, and adds them to the numbers.
    Operations loosening() const;
    /// Turns the operations that set the parameters into ones that set the numbers.
    Operations tightened(Operations operations) const;

private:
    struct Number {
        std::string key;
        double value;
        std::string parameter;
    };

    void add_stroke(const std::string& path, const Profile& profile, std::size_t stroke, bool is_revolved);
    void add(const std::string& path, std::string parameter);

    const Graph& graph_;
    std::string id_;
    std::vector<Number> numbers_;
    Ids parameters_;
};

}  // namespace unmill::design
