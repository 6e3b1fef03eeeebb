#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <numbers>
#include <ostream>
#include <string>

#include "tests/support/refusals.h"
#include "views/design/model.h"

// Short ways to make, edit and judge feature models.

namespace unmill::design {

using Verb = Operation::Verb;

constexpr double rod_volume(double diameter, double length) {
    return std::numbers::pi * diameter * diameter / 4 * length;
}

/// The volume of `base`, a block of 100 x 60 x 40.
inline constexpr double base_volume = 240000;

/// `base`, and these lines of the table `features`. Other tables may follow them.
std::string text_with(const std::string& features);
inline Model model_with(const std::string& features) { return Model::parse(text_with(features)); }
Model example(const std::string& name);

/// Keys for a feature whose axis is upright, `x` from the left of `base` and `y` from its front.
std::string at(double x, double y);
/// Keys for a slot from the front of `base` to its back.
std::string slot_at(double x, double width, double depth);

/// Applies edits such as `hole.depth=12` as one, and gives the violations.
std::string set(Model& model, const std::vector<std::string>& edits);
/// Such as `absorption of hole, geometric of slot`; empty for a valid model.
std::string violations_of(const Model& model);

/// Also checks the solid, and that the model's text gives the same one again.
void check_volume(const Model& model, double expected);
double volume_of(const Model& model);
FeatureState feature_of(const Model& model, const std::string& id);

/// Applies the first hint that says this, and fails the test if there is none.
void take_hint(Model& model, const std::string& words);
/// Every violation has hints, and each ends it as it stands.
void check_hints(Model& model);

void check_has(const std::string& text, const std::string& part);

}  // namespace unmill::design
