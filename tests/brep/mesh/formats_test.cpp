#include "brep/mesh/formats.h"

#include <doctest/doctest.h>

#include <cstring>

#include "brep/refusal.h"
#include "brep/shapes/sweep.h"

namespace unmill {
namespace {

template <class Number>
Number number_at(const std::string& bytes, std::size_t offset) {
    Number number{};
    std::memcpy(&number, &bytes.at(offset), sizeof number);
    return number;
}

Body twice_placed_box() {
    Body body{make_box({Vec3::Zero(), Vec3(1, 2, 3)}),
              "a \"box\"\n\xff",
              0,
              {Transform::Identity(), Transform(Eigen::Translation3d(10, 0, 0))}};
    body.solid.set_sources(FaceId(0), {17, 23});
    return body;
}

TEST_CASE("STL has a facet for each triangle of each placement") {
    const Body body = twice_placed_box();
    const std::string bytes = to_stl({body}, {mesh_of(body.solid, 0.1)});
    REQUIRE(bytes.size() == 84 + 24 * 50);
    CHECK(number_at<std::uint32_t>(bytes, 80) == 24);
    double volume = 0, farthest = 0;
    for (std::size_t facet = 84; facet < bytes.size(); facet += 50) {
        const auto row = [&](std::size_t i) {
            const auto values = number_at<std::array<float, 3>>(bytes, facet + 12 * i);
            return Vec3(values[0], values[1], values[2]);
        };
        CHECK(row(0).isApprox((row(2) - row(1)).cross(row(3) - row(1)).normalized()));
        volume += row(1).dot(row(2).cross(row(3))) / 6;
        farthest = std::max(farthest, row(1).x());
    }
    CHECK(volume == doctest::Approx(12));
    CHECK(farthest == 11);
}

TEST_CASE("glTF has one mesh, with its faces, and a node for each placement") {
    const Body body = twice_placed_box();
    const std::string bytes = to_glb({body}, {mesh_of(body.solid, 0.1)});
    CHECK(number_at<std::uint32_t>(bytes, 8) == bytes.size());
    const std::string json = bytes.substr(20, number_at<std::uint32_t>(bytes, 12));
    CHECK(json.size() % 4 == 0);
    CHECK(number_at<std::uint32_t>(bytes, 20 + json.size()) == 4 * (24 * 7 + 36));
    for (const std::string part : {R"("children":[1,2])", R"("translation":[10,0,0])", R"("max":[1,2,3])",
                                   R"("faces":[[17,23],[],)", R"("name":"a \u0022box\u0022\u000a")"})
        CHECK_MESSAGE(json.find(part) != std::string::npos, part);
}

TEST_CASE("an empty mesh is not written") {
    CHECK_THROWS_AS(to_stl({}, {}), Refusal);
    CHECK_THROWS_AS(to_glb({Body{Solid(), "", 0, {}}}, {Mesh()}), Refusal);
}

}  // namespace
}  // namespace unmill
