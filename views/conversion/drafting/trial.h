#pragma once

#include "brep/measure/mass.h"
#include "views/conversion/drafting/entry.h"
#include "views/design/session.h"

namespace unmill::conversion {

/// A model's text, built without looking for hints.
class Trial {
public:
    /// Throws Refusal where the text gives no part. Interactions do not stop it.
    explicit Trial(const std::string& text);

    const design::Product& product() const { return product_; }
    /// By volume, area and a point of each face, which is enough to choose by. The proof comes last.
    bool is_like(const Mass& mass, const std::vector<Axis>& normals, double slack) const;

    /// Makes each entry's validity conditions allow what the part already is. False if they do already.
    bool relax(std::vector<Entry>& entries) const;
    /// Drops the precedences that decide nothing.
    void thin(std::vector<Entry>& entries) const;

private:
    design::Value root_;
    design::Session session_;
    design::Product product_;
};

}  // namespace unmill::conversion
