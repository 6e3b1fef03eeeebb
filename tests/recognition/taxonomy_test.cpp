#include "recognition/taxonomy.h"

#include <set>

#include "tests/recognition/recognised.h"

namespace unmill {
namespace {

using Names = std::multiset<std::string_view>;

Names classes_in(std::string_view fixture, Taxonomy taxonomy = Taxonomy::mfcad_plus_plus) {
    const Recognised part(fixture);
    const Labels labels = labels_of(part.solid, part.found, taxonomy);
    Names names;
    std::size_t labelled = part.found.stock_faces.size();
    for (const Instance& instance : labels.instances) {
        names.insert(instance.name);
        labelled += instance.faces.size();
        for (const FaceId face : instance.faces) CHECK(labels.faces[face] == instance.name);
    }
    CHECK(labelled == part.solid.all<Face>().size());
    return names;
}

TEST_CASE("a class is the cutter's, whatever crosses it") {
    CHECK(classes_in("parted_features") == Names{"rectangular_through_slot", "rectangular_through_slot",
                                                 "rectangular_pocket", "through_hole"});
    CHECK(classes_in("overlapping_cuts") ==
          Names{"6sides_passage", "rectangular_passage", "rectangular_blind_slot"});
}

TEST_CASE("the bores of a clevis are one through hole to a benchmark") {
    CHECK(classes_in("clevis") == Names{"rectangular_through_slot", "through_hole"});
}

TEST_CASE("chamfers and rounds in a feature are instances of their own") {
    CHECK(classes_in("chamfered_pocket") == Names{"rectangular_pocket", "chamfer", "chamfer"});
    CHECK(classes_in("steps") == Names{"rectangular_through_step", "rectangular_blind_step", "round"});
}

TEST_CASE("slots and pockets are named by their section") {
    const Names slots = classes_in("slot_shapes"), pockets = classes_in("pocket_shapes");
    for (const char* name : {"triangular_through_slot", "circular_through_slot", "v_circular_end_blind_slot"})
        CHECK(slots.contains(name));
    for (const char* name :
         {"6sides_pocket", "triangular_pocket", "circular_end_pocket", "rectangular_passage"})
        CHECK(pockets.contains(name));
    CHECK(classes_in("face_grooves").contains("Oring"));
}

TEST_CASE("what a set has no class for is unknown") {
    CHECK(classes_in("clevis", Taxonomy::mfcad) == Names{"rectangular_through_slot", "unknown"});
    CHECK(classes_in("sculpted_block") == Names{"unknown"});
}

}  // namespace
}  // namespace unmill
