// Cancels features of random blocks beside OpenCASCADE's defeaturing, and one hole in plates of two sizes.

#include "regions/cancel/cancel.h"

#include <fmt/core.h>
#include <tbb/global_control.h>

#include "bench/opencascade.h"
#include "bench/timing.h"
#include "brep/measure/solid_query.h"
#include "brep/refusal.h"
#include "brep/shapes/sweep.h"
#include "brep/step/writer.h"
#include "cli/heap.h"
#include "regions/extent.h"
#include "tests/views/upkeep/blocks.h"
#include "views/upkeep/selection.h"
#include "views/upkeep/viewed_part.h"

namespace unmill::bench {
namespace {

struct Tally {
    int right = 0, wrong = 0, refused = 0;
    std::vector<double> times;

    void add(const std::optional<Mass>& result, const Mass& truth) {
        constexpr double precision = 1e-5;  // what is left of exact curves after STEP's splines
        if (!result) {
            ++refused;
        } else {
            const bool is_right = std::abs(result->volume / truth.volume - 1) < precision &&
                                  std::abs(result->area / truth.area - 1) < precision;
            ++(is_right ? right : wrong);
        }
    }

    void print(std::string_view name) const {
        fmt::print("{:12} {} right, {} refused, {} wrong; median {:.2f} ms\n", name, right, refused, wrong,
                   median_of(times));
    }
};

/// The time includes that of indexing the solid.
void cancel_with_unmill(const CutBlock& block, const Mass& truth, Tally& tally) {
    std::optional<Workpiece> part;
    tally.times.push_back(milliseconds_for([&] {
        try {
            cancel(part.emplace(block.solid), block.faces.front());
        } catch (const Refusal&) {
            part.reset();
        }
    }));
    tally.add(part ? std::optional(mass_of(part->solid())) : std::nullopt, truth);
}

#ifdef UNMILL_HAS_OPENCASCADE
/// Returns the time, unless OpenCASCADE hangs or crashes, which counts as a refusal.
std::optional<double> cancel_with_peer(const CutBlock& block, const Mass& truth, Tally& tally) {
    const SolidQuery query(block.solid);
    std::vector<Vec3> points;
    for (const FaceId face : block.faces.front())
        for (const Axis& sample : query[face].samples(1)) points.push_back(sample.origin);
    const std::string text = to_step(block.solid);
    const auto peer = in_child_process<Defeaturing>([&] { return defeature_with_opencascade(text, points); });
    tally.add(peer ? peer->mass : std::nullopt, truth);
    return peer ? std::optional(tally.times.emplace_back(peer->milliseconds)) : std::nullopt;
}
#endif

void compare_on_blocks() {
    constexpr unsigned blocks = 300;
    Tally ours, theirs;
    std::vector<double> ratios;
    for (unsigned seed = 1; seed <= blocks; ++seed) {
        std::mt19937 random(seed);
        const CutBlock block = random_block(random);
        const Mass truth = mass_of(block.without(0));
        cancel_with_unmill(block, truth, ours);
#ifdef UNMILL_HAS_OPENCASCADE
        if (const auto time = cancel_with_peer(block, truth, theirs))
            ratios.push_back(*time / ours.times.back());
#endif
    }
    ours.print("unmill");
    if (ratios.empty()) return;
    theirs.print("OpenCASCADE");
    fmt::print("unmill is {:.1f} times as fast, by the median of the ratios\n", median_of(ratios));
}

/// Holes in the floor of a pocket reshape a feature, which must then be recognised again.
void time_plate(int columns, int rows, bool in_pocket) {
    constexpr int cancels = 9;
    Solid plate = perforated_plate(columns, rows);
    if (in_pocket) {
        const Box whole = outline_box(plate, to_vector(plate.faces()), {});
        const Solid pocket = make_box({whole.min() + Vec3::Constant(3), whole.max() - Vec3(3, 3, 0)});
        plate = CutBlock(std::move(plate), {pocket}).solid;
    }
    Workpiece bare(plate);
    ViewedPart viewed(plate);
    std::vector<double> alone, with_views;
    for (int i = 1; i <= cancels; ++i) {
        const std::string id = fmt::format("hole-{}", i * columns * rows / cancels);
        const std::vector<FaceId> faces = target_named(id, viewed.recognition(), viewed.views()).faces;
        alone.push_back(milliseconds_once([&] { cancel(bare, faces); }));
        with_views.push_back(milliseconds_once([&] { viewed.cancel(id); }));
    }
    const Solid& left = bare.solid();
    fmt::print(
        "{:4} holes in a {:6}: one cancelled in {:.3f} ms, or {:.3f} ms with the views; all read afresh in "
        "{:.3f} ms\n",
        columns * rows, in_pocket ? "pocket" : "plate", median_of(alone), median_of(with_views),
        milliseconds_for([&] { views_of(left, recognize(left)); }));
}

}  // namespace
}  // namespace unmill::bench

int main() {
    using namespace unmill;
    cli::keep_freed_memory();
    const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
    for (const bool in_pocket : {false, true}) {
        bench::time_plate(5, 4, in_pocket);
        bench::time_plate(50, 40, in_pocket);
    }
    bench::compare_on_blocks();
}
