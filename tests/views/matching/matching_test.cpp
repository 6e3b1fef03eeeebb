#include "views/matching/matching.h"

#include <fmt/core.h>

#include <fstream>
#include <random>
#include <set>

#include "brep/step/writer.h"
#include "brep/topology/mirror.h"
#include "tests/support/fixture.h"
#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

namespace fs = std::filesystem;

/// A library file that is removed again.
class Shelf {
public:
    explicit Shelf(const std::string& classes)
        : path_(fs::temp_directory_path() / fmt::format("unmill-classes-{}.toml", std::random_device()())),
          classes_(classes) {
        std::ofstream(path_) << "format = 1\n" << classes;
    }
    Shelf(const Shelf&) = delete;
    Shelf& operator=(const Shelf&) = delete;
    ~Shelf() { fs::remove(path_); }

    Findings find_in(const Solid& part) const { return ClassLibrary({path_}).find_in(part); }
    /// In `base` with these features, which may be of the library's classes.
    Findings find_in(const std::string& features) const { return find_in(part_with(features)); }
    Solid part_with(const std::string& features) const {
        return *model_with(features + "\n" + classes_).product().solid;
    }

private:
    fs::path path_;
    std::string classes_;
};

/// Such as `dowel(6 12) pad(10)`.
std::string summary_of(const Findings& findings) {
    std::multiset<std::string> items;
    for (const Occurrence& found : findings.occurrences) {
        std::string sizes;
        for (const auto& parameter : found.parameters)
            sizes += fmt::format("{}{:.6g}", sizes.empty() ? "" : " ", parameter.second);
        items.insert(fmt::format("{}({})", found.class_name, sizes));
    }
    for (const Findings::Gap& gap : findings.gaps) items.insert(gap.class_name + "?");
    std::string words;
    for (const std::string& item : items) words += (words.empty() ? "" : " ") + item;
    return words;
}

const Occurrence& first_of(const Findings& findings, const std::string& class_name) {
    const auto found = std::ranges::find(findings.occurrences, class_name, &Occurrence::class_name);
    REQUIRE(found != findings.occurrences.end());
    return *found;
}

Transform odd_motion() {
    return Eigen::Translation3d(-310, 45.5, 77) * Eigen::AngleAxisd(2.1, Vec3(1, -2, 3).normalized());
}

std::string hole(const std::string& id, double x, double y, const std::string& keys) {
    return fmt::format("{} = {{ top = 'base.top', origin = [{}, {}, 40], {} }}\n", id, x, y, keys);
}

std::string through(const std::string& id, double x, double y, double diameter) {
    return hole(id, x, y,
                fmt::format("class = 'through_hole', bottom = 'base.bottom', diameter = {}", diameter));
}

TEST_CASE("the example library is found in the example plate, in any pose and through STEP") {
    const ClassLibrary library({fixture_path("bracket").replace_filename("shop-classes.toml")});
    const Solid plate = *example("fixture-plate.toml").product().solid;
    const Solid moved = parse_step(to_step(transformed(plate, odd_motion()))).bodies.front().solid;
    const Findings findings = library.find_in(moved);
    CHECK(
        summary_of(findings) ==
        "bolt_circle(22 44 5.5 5 25) cap_screw_seat(6.6 25 11 6.8) dovetail(16 8 100 55) dowel_hole(4 8 180) "
        "dowel_hole(6 12 180) dowel_hole(8 16 180) dowel_pad(12 4 4) keyway(36 8 4) locating_pin(10 6) "
        "locating_pin(12 4)");

    const Occurrence& key = first_of(findings, "keyway");
    CHECK(Tolerance().same(key.origin, odd_motion() * Vec3(75, 45, 25)));
    CHECK(Tolerance::same_direction(key.axes[2], odd_motion().linear() * Vec3::UnitZ()));
    CHECK(Tolerance::parallel(key.axes[0], odd_motion().linear() * Vec3(0.6, 0.8, 0)));
    CHECK(key.faces.size() == 5);
    const Recognition recognition = recognize(moved);
    const std::vector<std::size_t> covered = features_on(recognition, key.faces);
    REQUIRE(covered.size() == 1);
    CHECK(recognition.features[covered[0]].type == FeatureType::pocket);

    // The oil way has cut each face of the dovetail in two.
    CHECK(first_of(findings, "dovetail").faces.size() == 6);
    CHECK(first_of(findings, "bolt_circle").named_faces.at(2).first == "hole:2.side");
    CHECK(std::ranges::count(findings.occurrences, std::vector<std::string>{"dowel_pad-1"},
                             &Occurrence::within) == 2);
}

TEST_CASE("a class's equations, inequalities and limits decide what is an occurrence") {
    const Shelf shelf(
        "[classes.dowel]\ninherits = 'blind_hole'\nparameters.diameter = { max = 12 }\n"
        "constraints = ['depth = 2 * diameter', 'tip_angle > 100']");
    const auto blind = [](const char* id, double x, double diameter, double depth, double tip) {
        return hole(id, x, 30,
                    fmt::format("class = 'blind_hole', diameter = {}, depth = {}, tip_angle = {}", diameter,
                                depth, tip));
    };
    CHECK(summary_of(shelf.find_in(blind("flat", 8, 12, 24, 180) + blind("drilled", 22, 5, 10, 118) +
                                   blind("deep", 32, 6, 12.01, 180) + blind("shallow", 42, 6, 11.99, 180) +
                                   blind("wide", 60, 13, 26, 180) + blind("pointed", 80, 6, 12, 90))) ==
          "dowel(12 24 180) dowel(5 10 118)");
}

TEST_CASE("what only shares faces with a class is no occurrence of it") {
    const Shelf shelf(
        "[classes]\nbore.inherits = 'blind_hole'\nchannel.inherits = 'through_slot'\nwell.inherits = "
        "'pocket'\nround_well.inherits = 'rounded_pocket'");
    const std::string pocket =
        hole("p", 50, 30, "class = 'pocket', x_axis = [1, 0, 0], length = 40, width = 20, depth = 10");
    CHECK(summary_of(shelf.find_in(pocket)) == "well(40 20 10 0)");
    // The volume is not void.
    CHECK(summary_of(shelf.find_in(pocket + "pin = { class = 'boss', bottom = 'p.bottom', origin = [41, 27, "
                                            "30], diameter = 0.2, height = 1 }")) == "");
    // Its ends are half bores, and its middle a slot.
    CHECK(summary_of(shelf.find_in(
              hole("p", 50, 30,
                   "class = 'extruded_cut', depth = 5, x_axis = [1, 0, 0], profile = [[0, 0], [20, 0], { to "
                   "= [20, 8], arc = 180 }, [0, 8], { to = [-1, 0], arc = 170 }]"))) == "");
    // A hole in its bottom, which the class forbids.
    CHECK(summary_of(shelf.find_in(
              hole("h", 50, 30, "class = 'blind_hole', diameter = 30, depth = 10, boundary.bottom = 'any'") +
              through("vent", 57, 33, 1))) == "");
}

TEST_CASE("features that cross keep their whole sizes") {
    const Shelf shelf(
        "[classes]\nchannel.inherits = 'through_slot'\nseat.inherits = 'counterbore'\nwell.inherits = "
        "'rounded_pocket'\npin.inherits = 'boss'");
    const auto along = [](double depth) {
        return fmt::format(
            "along = {{ class = 'through_slot', top = 'base.top', from = 'base.left', to = 'base.right', "
            "origin = [0, 30, 40], width = 4, depth = {} }}\n",
            depth);
    };
    CHECK(summary_of(shelf.find_in(along(10) + "across = { " + slot_at(20, 12, 10) + " }")) ==
          "channel(12 10 60) channel(4 10 100)");
    CHECK(summary_of(shelf.find_in(along(15) + hole("p", 50, 30,
                                                    "class = 'rounded_pocket', x_axis = [0, 1, 0], length = "
                                                    "40, width = 20, depth = 10, corner_radius = 3"))) ==
          "channel(4 15 100) well(40 20 10 3)");
    CHECK(
        summary_of(shelf.find_in(along(15) + hole("s", 50, 30,
                                                  "class = 'counterbore', bottom = 'base.bottom', diameter = "
                                                  "10, counterbore_diameter = 18, counterbore_depth = 8"))) ==
        "channel(4 15 100) seat(10 40 18 8)");

    const Findings drilled = shelf.find_in(
        "b = { class = 'boss', bottom = 'base.top', origin = [50, 30, 40], diameter = 20, height = 12 }\n"
        "h = { class = 'blind_hole', top = 'b.top', axis = 'b.axis', diameter = 6, depth = 5 }");
    CHECK(summary_of(drilled) == "pin(20 12)");
    CHECK(first_of(drilled, "pin").intruders.size() == 2);
}

TEST_CASE("a compound class is found with the counts of its patterns") {
    const Shelf shelf(
        "[classes.rack]\nparameters = { n = { min = 3, max = 6, default = 3 }, pitch = { above = 0, default "
        "= 9 }, d = { above = 0, default = 4 }, torque = { default = 7 } }\n"
        "constraints = ['pitch > d']\n"
        "features.h = { class = 'through_hole', origin = [0, 0, 0], diameter = 'd', depth = 40, pattern = { "
        "count = 'n', step = ['pitch', 0, 0] } }");
    const Findings findings = shelf.find_in(
        "a = { class = 'rack', origin = [10, 10, 40], x_axis = [4, 1, 0], n = 5, pitch = 12.5, d = 6 }\n"
        "b = { class = 'rack', origin = [90, 8, 40], x_axis = [0, 1, 0], n = 3, pitch = 20, d = 3 }\n" +
        through("c", 10, 50, 5) + through("d", 20, 50, 5) + through("e", 31, 50, 5));
    CHECK(summary_of(findings) == "rack(3 20 3) rack(5 12.5 6)");
    CHECK(first_of(findings, "rack").undetermined == std::vector<std::string>{"torque"});
}

TEST_CASE("a volume that must be material is checked in the part") {
    const Shelf shelf(
        "[classes.walled]\ninherits = 'blind_hole'\nparameters.wall = { above = 0, default = 3 }\n"
        "volumes.rim = { must_be = 'material', shape = 'cylinder', diameter = 'diameter + 2 * "
        "wall', z = ['-depth', 0] }");
    const auto blind = [](const char* id, double x, double depth) {
        return hole(id, x, 30, fmt::format("class = 'blind_hole', diameter = 8, depth = {}", depth));
    };
    const Findings findings = shelf.find_in(blind("thin", 6.9, 10) + blind("thick", 93, 12) +
                                            blind("beside", 50, 14) + through("vent", 57, 30, 1));
    CHECK(summary_of(findings) == "walled(8 12 180)");
    CHECK(first_of(findings, "walled").undetermined == std::vector<std::string>{"wall"});
}

TEST_CASE("a class that is swept along a path is found") {
    const Shelf shelf(
        "[classes.elbow]\ninherits = 'cut'\nparameters = { d = { above = 0, default = 4 }, r = { above = 0, "
        "default = 8 }, down = { default = 20 }, out = { default = 25 } }\n"
        "boundary = { start = 'partly off', end = 'partly off', sides = 'partly on' }\n"
        "shapes = [{ shape = 'sweep', profile = { centre = [0, 0], diameter = 'd' }, path = [[0, 0, 0], { to "
        "= [0, 0, '-down'], bend = 'r' }, ['out', 0, '-down']] }]");
    CHECK(summary_of(shelf.find_in(
              "e = { class = 'elbow', origin = [60, 30, 40], d = 7, r = 12, down = 22, out = 40 }")) ==
          "elbow(7 12 40 22)");
}

TEST_CASE("classes that cannot be sought are named, and a bad library is refused") {
    CHECK(summary_of(
              Shelf("[classes]\nbevel.inherits = 'chamfer'\nany.inherits = 'extruded_cut'").find_in("")) ==
          "any? bevel?");
    check_has(refusal_of([] { Shelf("[classes.a]\ninherits = 'pockt'").find_in(Solid()); }), ".toml:3: ");
    check_has(refusal_of([] { Shelf("").find_in(Solid()); }), "no class to look for");
}

TEST_CASE("a template is found under its class of transforms, and under no wider one") {
    const auto outline = [](double scale, double hand) {
        return fmt::format("profile = [[0, 0], [{}, 0], [{}, {}], [0, {}]], depth = {}", 9 * scale, 7 * scale,
                           3 * scale * hand, 5 * scale * hand, 2 * scale);
    };
    const auto cut = [&](const char* id, double x, const char* x_axis, double scale, double hand) {
        return hole(id, x, 30,
                    fmt::format("class = 'extruded_cut', x_axis = {}, {}", x_axis, outline(scale, hand)));
    };
    const Solid part =
        *model_with(cut("moved", 3, "[1, 0, 0]", 1, 1) + cut("turned", 25, "[1, 2, 0]", 1, 1) +
                    cut("mirrored", 35, "[1, 0, 0]", 1, -1) + cut("larger", 50, "[1, 0, 0]", 2, 1) +
                    cut("both", 75, "[1, 1, 0]", 1.5, -1))
             .product()
             .solid;
    Template sought{*Model::parse("format = 1\n[features.t]\nclass = 'extruded_protrusion'\nheight = "
                                  "2\nprofile = [[0, 0], [9, 0], [7, 3], [0, 5]]")
                         .product()
                         .solid};
    const auto places = [&](Transforms transforms) {
        sought.transforms = transforms;
        std::string words;
        for (const Occurrence& found : find_template(part, sought).occurrences)
            words += fmt::format("{:.0f} ", found.origin.x());
        return words;
    };
    // A prism is its own mirror image once it is turned over, so its floor may be either end.
    CHECK(places({false, false, false}) == "3 ");
    CHECK(places({true, false, false}) == "3 25 35 ");
    CHECK(places({true, false, true}) == "3 25 35 50 75 ");
    CHECK(find_template(part, sought).occurrences.at(3).parameters.at(0).second == doctest::Approx(2));
    sought.is_additive = true;
    CHECK(places({true, true, true}) == "");
}

TEST_CASE("a template with a hand is mirrored only if it may be") {
    const std::string lug =
        "t = { class = 'extruded_protrusion', origin = [20, 20, 40], height = 4, profile = [[0, 0], [18, 0], "
        "[14, 6], [0, 10]] }\n"
        "pin = { class = 'boss', bottom = 't.top', origin = [24, 24, 44], diameter = 3, height = 2 }";
    const Solid part =
        moved_or_mirrored(*model_with(lug).product().solid,
                          odd_motion() * Transform(Eigen::Matrix3d(Vec3(1, -1, 1).asDiagonal())));
    Template sought{*Model::parse("format = 1\n[features]\n" + lug).product().solid, true};
    CHECK(find_template(part, sought).occurrences.empty());
    sought.transforms.mirror = true;
    const Findings findings = find_template(part, sought);
    REQUIRE(findings.occurrences.size() == 1);
    CHECK(findings.occurrences[0].is_mirrored());
    CHECK(findings.occurrences[0].faces.size() == 7);
}

}  // namespace
}  // namespace unmill::design
