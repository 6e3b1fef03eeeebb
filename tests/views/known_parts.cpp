#include "tests/views/known_parts.h"

#include "regions/extent.h"
#include "tests/support/fixture.h"

namespace unmill {

KnownPart::KnownPart(Solid shape) : solid(std::move(shape)) {
    const Box whole = outline_box(solid, to_vector(solid.faces()), {});
    for (const FaceId face : solid.faces()) {
        const Box box = outline_box(solid, std::array{face}, {});
        const double gap =
            std::min((box.max() - whole.min()).minCoeff(), (whole.max() - box.min()).minCoeff());
        (solid.tolerance().same(gap, 0) ? recognition.stock_faces : recognition.unexplained).push_back(face);
    }
}

KnownPart& KnownPart::with(FeatureType type, const Vec3& low, const Vec3& high, std::vector<Vec3> access) {
    const Vec3 slack = Vec3::Constant(Tolerance::coarsest);
    Feature feature;
    const auto number = 1 + std::ranges::count(recognition.features, type, &Feature::type);
    feature.id = std::string(name_of(type)) + "-" + std::to_string(number);
    feature.type = type;
    feature.access = std::move(access);
    feature.volume = (high - low).prod();
    std::erase_if(recognition.unexplained, [&](FaceId face) {
        const bool inside = Box(low - slack, high + slack).contains(outline_box(solid, std::array{face}, {}));
        if (inside) feature.faces.push_back(face);
        return inside;
    });
    REQUIRE_FALSE(feature.faces.empty());
    recognition.features.push_back(std::move(feature));
    return *this;
}

KnownPart pocket_with_hole() {
    return KnownPart(load_fixture("pocket_with_hole"))
        .with(FeatureType::hole, {26, 16, 0}, {34, 24, 12}, {Vec3::UnitZ(), -Vec3::UnitZ()})
        .with(FeatureType::pocket, {10, 10, 12}, {50, 30, 20});
}

KnownPart two_ribs() {
    return KnownPart(load_fixture("two_ribs"))
        .with(FeatureType::slot, {10, 0, 10}, {35, 40, 30})
        .with(FeatureType::step, {45, 0, 10}, {80, 40, 30});
}

doctest::String tree_of(const View& view, std::size_t index) {
    const ViewRegion& region = view.regions[index];
    std::string text = (region.parent && region.nature == Nature::additive ? "+" : "") + region.type;
    for (const std::size_t child : region.children)
        text += (child == region.children.front() ? "(" : " ") + std::string(tree_of(view, child).c_str());
    return (region.children.empty() ? text : text + ")").c_str();
}

}  // namespace unmill
