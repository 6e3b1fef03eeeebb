#include "brep/cells/boolean.h"
#include "tests/views/comparison/versions.h"

namespace unmill::comparison::testing {
namespace {

TEST_CASE("a part has no changes, however it was saved") {
    const std::vector<std::pair<std::string, std::string>> twins{{"drilled_block", "drilled_block_halved"},
                                                                 {"drilled_block", "drilled_block_inch"},
                                                                 {"drilled_block", "drilled_block_splines"},
                                                                 {"sampler_splines", "sampler_halved"}};
    for (const auto& [one, other] : twins) {
        const SolidChanges changes = changes_of(load_fixture(one), load_fixture(other), {});
        CHECK(changes.change == Change::kept);
        CHECK(summary_of(changes).empty());
        for (const OperationChange& operation : changes.plan->operations)
            CHECK(operation.change == Change::kept);
    }
    CHECK(changes_of(design::example("bracket.toml"), load_fixture("bracket")).same_shape);
}

TEST_CASE("a shape that differs is never unchanged, though all sizes are") {
    // A window with a tooth, which is no parameter of it.
    const auto with_tooth = [](double tooth) {
        Outline outline{Contour::rectangle({0, 0}, {90, 50})};
        outline.holes.push_back(Contour::polygon(
            {{10, 10}, {50, 10}, {50, 30}, {35, 30}, {35, tooth}, {25, tooth}, {25, 30}, {10, 30}}));
        return extrude(outline, 8);
    };
    const Diff result = diff(with_tooth(22), with_tooth(21), features_only);
    CHECK(!result.is_unchanged());
    CHECK(summary_of(result.solids[0]) == "pocket-1 reshaped");
    CHECK(feature_of(result.solids[0], "pocket-1").after->changed_faces.size() == 1);

    // The sloping roof of a round void is in no feature.
    const auto with_void = [](double roof) {
        const Solid above =
            make_box({Vec3(-40, -40, 0), Vec3(40, 40, 40)}, Frame::from({24, 18, roof}, {1, 0.7, 3.9}));
        const Solid room = boolean(BooleanKind::cut, make_cylinder({{20, 15, 10}}, 8, 10), above).solid;
        return boolean(BooleanKind::cut, make_box({Vec3::Zero(), Vec3(50, 40, 30)}), room).solid;
    };
    const SolidChanges hollow = changes_of(with_void(18), with_void(17.8));
    CHECK(hollow.change == Change::changed);
    CHECK(summary_of(hollow) == "other faces");
    CHECK(hollow.after->other_faces.size() == 1);
}

TEST_CASE("a pole that moves in the middle of a spline is a change, though no edge does") {
    const auto with_dent = [](double depth) {
        const SplineBasis basis{3, {0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 6, 6, 6}};
        std::vector<Pole> poles;
        for (int i = 0; i < 9; ++i)
            for (int k = 0; k < 9; ++k)
                poles.push_back(weighted({5.0 * i, 4.0 * k, i == 5 && k == 3 ? 8 - depth : 8}));
        Solid part = plate({40, 32}, {});
        for (const FaceId face : part.faces()) {
            if (outward_normal(part, face, Vec3::Zero()).z() < 0.5) continue;
            part.edit(face).surface =
                part.add<Surface>(make_nurbs_surface(basis, basis, poles, Tolerance::finest));
            part.edit(face).reversed = false;
        }
        return part;
    };
    CHECK(changes_of(with_dent(1), transformed(with_dent(1), odd_motion())).change == Change::moved);
    const SolidChanges changes = changes_of(with_dent(1), with_dent(1.05));
    CHECK(summary_of(changes) == "freeform-1 reshaped");
}

}  // namespace
}  // namespace unmill::comparison::testing
