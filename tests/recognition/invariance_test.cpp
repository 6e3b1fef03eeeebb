#include <fstream>
#include <random>
#include <sstream>

#include "tests/recognition/recognised.h"

namespace unmill {
namespace {

constexpr std::array parts{
    "sampler",        "hole_stacks", "awkward_holes", "pocket_shapes",    "island_pocket",   "slot_shapes",
    "crossing_slots", "steps",       "spindle",       "overlapping_cuts", "parted_features", "dressed_block",
    "lettered_plate", "lever",       "face_grooves",  "bracket"};

std::string text_of(std::string_view fixture) {
    std::ostringstream text;
    text << std::ifstream(fixture_path(fixture)).rdbuf();
    return text.str();
}

Recognised read_text(const std::string& text) {
    return Recognised(std::move(parse_step(text).bodies.front().solid));
}

std::string with_faces_shuffled(std::string text, std::mt19937& random) {
    const std::size_t start = text.find('#', text.find("CLOSED_SHELL")), end = text.find(')', start);
    std::istringstream list(text.substr(start, end - start));
    std::vector<std::string> faces;
    for (std::string face; std::getline(list, face, ',');) faces.push_back(face);
    std::shuffle(faces.begin(), faces.end(), random);
    std::string shuffled;
    for (const std::string& face : faces) shuffled += (shuffled.empty() ? "" : ",") + face;
    return text.replace(start, end - start, shuffled);
}

TEST_CASE("a slope over just half of the stock's height is a chamfer in every pose") {
    const Recognised plain("awkward_holes");
    CHECK(plain.summary().starts_with("chamfer"));
    for (int i = 1; i <= 12; ++i) {
        const Transform motion(Eigen::AngleAxisd(i, Vec3(1, 2, i).normalized()));
        CHECK(Recognised(transformed(plain.solid, motion)).summary() == plain.summary());
    }
}

TEST_CASE("the pose changes nothing") {
    std::mt19937 random(3);
    std::uniform_real_distribution<double> any(-1, 1);
    for (const char* name : parts) {
        CAPTURE(name);
        const Recognised plain(name);
        Transform motion = Transform::Identity();
        motion.translate(500 * Vec3{any(random), any(random), any(random)});
        motion.rotate(
            Eigen::AngleAxisd(3 * any(random), Vec3{any(random), any(random), any(random)}.normalized()));
        const Recognised posed(transformed(plain.solid, motion));
        CHECK(posed.summary() == plain.summary());
        CHECK(posed.found.stock.volume == about(plain.found.stock.volume));
    }
}

TEST_CASE("the scale changes only the sizes") {
    for (const char* name : parts) {
        CAPTURE(name);
        std::string text = text_of(name);
        text.replace(text.find(".MILLI."), 7, ".CENTI.");
        CHECK(read_text(text).summary(10) == Recognised(name).summary());
    }
}

TEST_CASE("the order of the faces changes nothing, not even the ids") {
    std::mt19937 random(5);
    for (const char* name : parts) {
        CAPTURE(name);
        const Recognised plain(name), shuffled = read_text(with_faces_shuffled(text_of(name), random));
        REQUIRE(shuffled.summary() == plain.summary());
        for (std::size_t i = 0; i < plain.found.features.size(); ++i)
            CHECK((shuffled.found.features[i].frame.origin - plain.found.features[i].frame.origin).norm() <
                  1e-6);
    }
}

TEST_CASE("split faces, inches and splines change nothing") {
    const std::string plain = Recognised("sampler").summary();
    CHECK(Recognised("sampler_halved").summary() == plain);
    CHECK(Recognised("sampler_splines").summary() == plain);
}

}  // namespace
}  // namespace unmill
