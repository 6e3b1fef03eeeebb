#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <string>

#include "recognition/recognize.h"
#include "tests/support/fixture.h"

namespace unmill {

/// A solid with what was recognised in it. Making one checks that every face is accounted for.
struct Recognised {
    Solid solid;
    Recognition found;

    explicit Recognised(Solid part);
    explicit Recognised(std::string_view fixture) : Recognised(load_fixture(fixture)) {}

    /// Such as "2 hole, 1 slot".
    std::string census() const;
    /// The only feature of a type; or the only one with a size of that value. Fails the test otherwise.
    const Feature& only(FeatureType type) const;
    const Feature& with(FeatureType type, std::optional<double> Parameters::*size, double value) const;
    const Feature& with(FeatureType type, Profile profile) const;
    /// Each feature's type and parameters on a line, with lengths divided by `scale`.
    std::string summary(double scale = 1) const;
};

/// A size that is there, for comparing with `about`; NaN otherwise.
inline double size(const std::optional<double>& value) { return value.value_or(std::nan("")); }
inline doctest::Approx about(double value) { return doctest::Approx(value).epsilon(1e-5); }

bool is_reached_along(const Feature& feature, const Vec3& direction);

}  // namespace unmill
