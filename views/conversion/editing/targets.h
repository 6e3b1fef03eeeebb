#pragma once

#include "views/conversion/convert.h"
#include "views/design/format/expression.h"

namespace unmill::conversion {

/// What an operation names, without the view that it may start with.
struct Target {
    explicit Target(const std::string& text);

    /// No id of a model has a hyphen.
    bool is_a_view_s() const { return names_view || key.item.find('-') != std::string::npos; }

    Reading reading = Reading::manufacturing;
    design::Reference key;
    bool names_view = false;
};

Reading reading_of(const std::vector<design::Operation>& operations);

/// A model of the solid, in the view that the operations speak of. They are given its ids. It may be partial.
design::Model model_for(const Solid& solid, std::vector<design::Operation>& operations,
                        const std::string& title = {});

/// Throws Refusal unless the part is read as having each size that the operations gave to a view's feature.
void check_sizes(const Solid& before, const Solid& after, const std::vector<design::Operation>& operations);

}  // namespace unmill::conversion
