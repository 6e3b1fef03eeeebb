#pragma once

#include <map>
#include <vector>

#include "recognition/feature.h"

namespace unmill {

/// Numbers directions from 0 as they are met; those that are the same within the tolerance get one number.
class DirectionNumbers {
public:
    std::size_t number_of(const Vec3& direction);
    const Vec3& operator[](std::size_t number) const { return directions_[number]; }

private:
    std::vector<Vec3> directions_;
    std::multimap<double, std::size_t> by_key_;
};

/// Likewise for features that one tool cuts in one way: those of one type, with the same sizes.
class FeatureNumbers {
public:
    explicit FeatureNumbers(Tolerance tolerance) : tolerance_(tolerance) {}
    std::size_t number_of(const Feature& feature);

private:
    struct Description {
        std::string words;
        std::vector<double> sizes;
    };

    Tolerance tolerance_;
    std::vector<Description> descriptions_;
    std::multimap<double, std::size_t> by_key_;
};

}  // namespace unmill
