// Times Booleans on random pairs against OpenCASCADE, and one more hole in plates of several sizes.

#include <fmt/core.h>

#include "bench/opencascade.h"
#include "bench/timing.h"
#include "brep/cells/boolean.h"
#include "brep/cells/cellular_union.h"
#include "brep/step/writer.h"
#include "cli/heap.h"
#include "tests/brep/cells/operands.h"

namespace unmill::bench {
namespace {

#ifdef UNMILL_HAS_OPENCASCADE
/// None where OpenCASCADE does not finish: it takes minutes over some tori.
std::optional<double> peer_milliseconds(BooleanKind kind, const Solid& first, const Solid& second) {
    const std::array texts{to_step(first), to_step(second)};
    return in_child_process<double>([&]() -> std::optional<double> {
        const auto work = boolean_with_opencascade(kind, texts[0], texts[1]);
        return work ? std::optional(milliseconds_for(work)) : std::nullopt;
    });
}
#endif

void time_pairs(const char* name, Tier tier) {
    constexpr int pairs = 60;
    std::mt19937 random(1);
    std::vector<double> times, ratios;
    for (int i = 0; i < pairs; ++i) {
        const Solid block = box_between({0, 0, 0}, {20, 20, 20}).solid;
        const Solid body = boolean(BooleanKind::fuse, block, random_primitive(random, tier).solid).solid;
        const Solid tool = random_primitive(random, tier).solid;
        const auto kind = static_cast<BooleanKind>(i % 3);
        times.push_back(milliseconds_for([&] { boolean(kind, body, tool); }));
#ifdef UNMILL_HAS_OPENCASCADE
        if (const auto peer = peer_milliseconds(kind, body, tool)) ratios.push_back(*peer / times.back());
#endif
    }
    fmt::print("{:10} median {:.2f} ms", name, median_of(times));
    if (!ratios.empty())
        fmt::print(", {:.1f} times as fast as OpenCASCADE on the {} that it finishes", median_of(ratios),
                   ratios.size());
    fmt::print("\n");
}

void time_plate(int columns, int rows) {
    constexpr double pitch = 10, thickness = 5;
    CellularUnion cells;
    cells.add(box_between({0, 0, 0}, {pitch * (columns + 1), pitch * (rows + 1), thickness}).solid);
    const auto hole_at = [&](double i, double j) {
        return rod_along({{pitch * i, pitch * j, 0}}, 2, 2, thickness).solid;
    };
    for (int i = 1; i <= columns; ++i)
        for (int j = 1; j <= rows; ++j) cells.add(hole_at(i, j));
    std::vector<double> times;
    for (int i = 0; i < 20; ++i) {
        const Solid hole = hole_at(1.5 + (7 * i) % (columns - 1), 1.5 + (5 * i) % (rows - 1));
        times.push_back(milliseconds_for([&] { cells.remove(cells.add(hole)); }));
    }
    const double whole =
        milliseconds_for([&] { cells.combine([](const Owners& owners) { return owners.size() == 1; }); });
    fmt::print("{:4} holes: one more added and removed in {:.3f} ms; the whole solid built in {:.1f} ms\n",
               columns * rows, median_of(times), whole);
}

}  // namespace
}  // namespace unmill::bench

int main() {
    using namespace unmill;
    cli::keep_freed_memory();
    bench::time_pairs("planes", Tier::planes);
    bench::time_pairs("cylinders", Tier::cylinders);
    bench::time_pairs("quadrics", Tier::quadrics);
    bench::time_pairs("tori", Tier::tori);
    bench::time_plate(5, 4);
    bench::time_plate(50, 40);
}
