#include "views/conversion/editing/targets.h"

#include <fmt/format.h>

#include "brep/refusal.h"
#include "views/conversion/drafting/entries.h"
#include "views/design/format/entries.h"
#include "views/view.h"

namespace unmill::conversion {

using design::Operation;
using design::Reference;

namespace {

std::vector<Feature> features_of(const Solid& solid, Reading reading) {
    const Recognition recognition = recognize(solid);
    std::vector<Feature> features = recognition.features;
    if (reading == Reading::design)
        std::ranges::copy(view_of(solid, recognition, design_policy()).features,
                          std::back_inserter(features));
    return features;
}

/// The features of the model that make the one that a view names. Refuses a view's id that has none.
std::vector<design::FeatureState> pieces_of(const Conversion& conversion, const design::Model& model,
                                            const Target& target, Reading reading) {
    std::vector<design::FeatureState> pieces = model.features();
    std::erase_if(pieces, [&](const design::FeatureState& piece) {
        const auto feature = std::ranges::find(conversion.features, piece.id, &ModelFeature::id);
        return feature == conversion.features.end() ||
               (feature->recognised_as != target.key.item && piece.id != model_id(target.key.item));
    });
    if (!pieces.empty() || !target.is_a_view_s()) return pieces;
    std::vector<std::string> ids;
    ids.reserve(conversion.features.size());
    for (const ModelFeature& feature : conversion.features)
        ids.push_back(feature.recognised_as.empty() ? feature.id : feature.recognised_as);
    throw Refusal(RefusalKind::bad_request,
                  fmt::format("the {} view has no feature {} that can be edited; it has {}", name_of(reading),
                              target.key.item, fmt::join(ids, ", ")));
}

/// A class may give a size another name, or a name another size, so the keys are those that have its value:
/// under the same name, or else under just one other.
std::vector<std::string> keys_for(const std::vector<design::FeatureState>& pieces, const Reference& key,
                                  double size) {
    std::vector<std::string> namesakes, others, all;
    for (const design::FeatureState& piece : pieces)
        for (const auto& [name, value] : piece.parameters) {
            all.push_back(fmt::format("{}.{} = {:g}", piece.id, name, value));
            if (same_size(size, value))
                (name == key.name ? namesakes : others).push_back(piece.id + "." + name);
        }
    if (!namesakes.empty()) return namesakes;
    if (others.size() == 1) return others;
    throw Refusal(
        RefusalKind::unsupported,
        fmt::format("{} is {:g}, but no one size of its converted feature stands for that; the model has {}",
                    key.text(), size, all.empty() ? "only its profile" : design::in_words(all)));
}

}  // namespace

Target::Target(const std::string& text) : key(Reference::from(text)) {
    names_view = (key.item == "design" || key.item == "manufacturing") && !key.name.empty();
    const std::string view = key.item;
    if (names_view) key = Reference::from(key.name);
    const bool adds = key.item == "base" || key.item.starts_with("boss") || key.item.starts_with("rib") ||
                      key.item.starts_with("pad");
    reading = (names_view ? view == "design" : adds) ? Reading::design : Reading::manufacturing;
}

Reading reading_of(const std::vector<Operation>& operations) {
    const bool is_design = std::ranges::any_of(operations, [](const Operation& operation) {
        return Target(operation.target).reading == Reading::design;
    });
    return is_design ? Reading::design : Reading::manufacturing;
}

design::Model model_for(const Solid& solid, std::vector<Operation>& operations, const std::string& title) {
    const Reading reading = reading_of(operations);
    const Conversion conversion =
        convert(solid, {.reading = reading, .allows_partial = true, .finds_patterns = false, .title = title});
    design::Model model = design::Model::parse(conversion.text);
    const std::vector<Feature> features = features_of(solid, reading);
    std::vector<Operation> renamed;
    for (const Operation& operation : operations) {
        const Target target(operation.target);
        const auto feature = std::ranges::find(features, target.key.item, &Feature::id);
        const std::vector<design::FeatureState> pieces = pieces_of(conversion, model, target, reading);
        const std::optional<double> size =
            feature != features.end() ? size_named(feature->parameters, target.key.name) : std::nullopt;
        std::vector<std::string> keys{model_id(target.key.item) +
                                      (target.key.name.empty() ? "" : "." + target.key.name)};
        if (size && operation.verb == Operation::Verb::set) keys = keys_for(pieces, target.key, *size);
        if (operation.verb == Operation::Verb::remove && !pieces.empty()) {
            keys.clear();
            for (const design::FeatureState& piece : pieces) keys.push_back(piece.id);
        }
        for (std::string& key : keys) renamed.push_back({operation.verb, std::move(key), operation.value});
    }
    operations = std::move(renamed);
    return model;
}

void check_sizes(const Solid& before, const Solid& after, const std::vector<Operation>& operations) {
    const std::vector<Feature> old = features_of(before, reading_of(operations)),
                               now = features_of(after, reading_of(operations));
    for (const Operation& operation : operations) {
        const Reference key = Target(operation.target).key;
        const auto feature = std::ranges::find(old, key.item, &Feature::id);
        if (operation.verb != Operation::Verb::set || feature == old.end() ||
            !size_named(feature->parameters, key.name))
            continue;
        const design::Value value = design::typed_value(operation.value, operation.target);
        if (value.type != design::Value::Type::number || value.number == 0) continue;
        // The length is the greater, so the two may change names.
        const bool is_level = key.name == "length" || key.name == "width";
        const auto has_it = [&](const Feature& each) {
            return std::ranges::any_of(
                is_level ? std::vector<std::string>{"length", "width"} : std::vector{key.name},
                [&](const std::string& name) {
                    return each.type == feature->type &&
                           same_size(size_named(each.parameters, name).value_or(0), value.number);
                });
        };
        if (std::ranges::none_of(now, has_it))
            throw Refusal(RefusalKind::unsupported,
                          fmt::format("after that edit no {} would have the {} {}; convert the part, and "
                                      "edit the model's own sizes",
                                      name_of(feature->type), key.name, operation.value));
    }
}

}  // namespace unmill::conversion
