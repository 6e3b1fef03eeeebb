#include "tests/views/design/models.h"

#include <fmt/core.h>

#include "brep/measure/mass.h"
#include "brep/topology/validate.h"
#include "tests/support/fixture.h"

namespace unmill::design {

std::string text_with(const std::string& features) {
    return "format = 1\n[features]\nbase = { class = 'block', length = 100, width = 60, height = 40 }\n" +
           features + "\n";
}

Model example(const std::string& name) { return Model::read(fixture_path("bracket").replace_filename(name)); }

std::string at(double x, double y) {
    return fmt::format(
        "axis = [{{ parallel = 'base.left', distance = {} }}, {{ parallel = 'base.front', distance = {} }}]",
        x, y);
}

std::string slot_at(double x, double width, double depth) {
    return fmt::format(
        "class = 'through_slot', top = 'base.top', from = 'base.front', to = 'base.back', "
        "left = {{ parallel = 'base.left', distance = {} }}, width = {}, depth = {}",
        x, width, depth);
}

std::string set(Model& model, const std::vector<std::string>& edits) {
    std::vector<Operation> operations;
    operations.reserve(edits.size());
    for (const std::string& edit : edits)
        operations.push_back({Verb::set, edit.substr(0, edit.find('=')), edit.substr(edit.find('=') + 1)});
    model.apply(operations);
    return violations_of(model);
}

std::string violations_of(const Model& model) {
    std::string words;
    for (const Violation& violation : model.outcome().violations)
        words +=
            fmt::format("{}{} of {}", words.empty() ? "" : ", ", name_of(violation.kind), violation.feature);
    return words;
}

double volume_of(const Model& model) { return mass_of(*model.product().solid).volume; }

void check_volume(const Model& model, double expected) {
    const Product product = model.product();
    CHECK(flaws_of(*product.solid).empty());
    CHECK(mass_of(*product.solid).volume == doctest::Approx(expected).epsilon(1e-9));
    const Model again = Model::parse(model.text());
    CHECK(again.outcome().adjustments.empty());
    CHECK(again.product().face_names == product.face_names);
    CHECK(volume_of(again) == doctest::Approx(expected).epsilon(1e-9));
}

FeatureState feature_of(const Model& model, const std::string& id) {
    const std::vector<FeatureState> features = model.features();
    return features.at(std::ranges::find(features, id, &FeatureState::id) - features.begin());
}

void take_hint(Model& model, const std::string& words) {
    std::string offered;
    for (const Violation& violation : model.outcome().violations) {
        for (const Hint& hint : violation.hints) {
            offered += "\n" + hint.text;
            if (hint.text.find(words) == std::string::npos) continue;
            model.apply(hint.operations);
            return;
        }
    }
    throw std::runtime_error("no hint says '" + words + "' among:" + offered);
}

void check_hints(Model& model) {
    const std::vector<Violation> violations = model.outcome().violations;
    const std::string before = violations_of(model);
    for (const Violation& violation : violations) {
        CHECK_MESSAGE(!violation.hints.empty(), doctest::String(violation.message.c_str()));
        for (const Hint& hint : violation.hints) {
            const std::vector<Violation>& left = model.apply(hint.operations).violations;
            CHECK(std::ranges::find(left, violation.message, &Violation::message) == left.end());
            CHECK(left.empty() == hint.suffices);
            model.undo();
            CHECK(violations_of(model) == before);
        }
    }
}

void check_has(const std::string& text, const std::string& part) {
    const std::string shown = "no '" + part + "' in:\n" + text;
    CHECK_MESSAGE(text.find(part) != std::string::npos, doctest::String(shown.c_str()));
}

}  // namespace unmill::design
