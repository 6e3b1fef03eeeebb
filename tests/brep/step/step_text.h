#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "brep/refusal.h"
#include "brep/step/reader.h"

namespace unmill {

/// A STEP file written record by record. Each call returns a reference, such as "#7".
class StepText {
public:
    using Reference = std::string;

    Reference add(std::string_view record);
    Reference point(const Vec3& at);
    Reference direction(const Vec3& along);
    Reference frame(const Vec3& origin, const Vec3& z = Vec3::UnitZ());
    Reference vertex(const Vec3& at);
    Reference edge(const Reference& from, const Reference& to, const Reference& curve);
    /// An edge with a minus sign before it is used backwards.
    Reference face(const Reference& surface, const std::vector<std::vector<Reference>>& loops,
                   bool same_sense = true);
    Reference polygon(const std::vector<Vec3>& corners);
    /// Six polygons, facing outwards, that share nothing.
    std::vector<Reference> box_faces(const Vec3& low, const Vec3& high);
    Reference solid(const std::vector<Reference>& faces);
    Reference surfaces(const std::vector<Reference>& faces);

    /// Units are given by their factors alone: millimetres, and radians.
    Reference representation(const std::vector<Reference>& items, double length = 1, double angle = 1);
    /// Returns the product's definition.
    Reference product(std::string_view name, const Reference& representation);

    std::string text() const;
    /// Checks that every solid is valid, with and without normalising, and returns the normalised ones.
    StepFile read() const;

private:
    std::string data_;
    int count_ = 0;
};

std::string list_of(const std::vector<std::string>& items);
std::string fixture_text(std::string_view name);
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// Of all the bodies, each as often as it is placed.
double volume_of(const StepFile& file);

/// Checks that `text` is refused with a message that holds `words`.
void check_refused(std::string_view text, RefusalKind kind, std::string_view words);

}  // namespace unmill
