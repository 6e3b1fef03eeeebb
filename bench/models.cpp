// What it costs to edit one feature of a model, against the number of features and against building it anew.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <stdexcept>

#include "views/design/model.h"

namespace {

using namespace unmill::design;

constexpr int pitch = 20, edited_features = 50, rounds = 5;

int side_for(int count) { return static_cast<int>(std::ceil(std::sqrt(count))); }

/// A plate with a grid of blind holes, through holes, rounded pockets and bosses.
std::string plate_with(int count) {
    constexpr std::array kinds{
        "class = 'blind_hole', top = 'base.top', diameter = 8, depth = 10",
        "class = 'through_hole', top = 'base.top', bottom = 'base.bottom', diameter = 8",
        "class = 'rounded_pocket', top = 'base.top', x_axis = [1, 0, 0], length = 8, width = 10, depth = 5, "
        "corner_radius = 2",
        "class = 'boss', bottom = 'base.top', diameter = 8, height = 6"};
    const int side = side_for(count);
    std::string text = fmt::format(
        "format = 1\n[features]\nbase = {{ class = 'block', length = {0}, width = {0}, height = 20 }}\n",
        pitch * (side + 1));
    for (int i = 1; i < count; ++i)
        text += fmt::format(
            "f{} = {{ {}, axis = [{{ parallel = 'base.left', distance = {} }}, {{ parallel = 'base.front', "
            "distance = {} }}] }}\n",
            i, kinds[i % kinds.size()], pitch * (1 + i % side), pitch * (1 + i / side));
    return text;
}

/// Of processor time.
template <class Work>
double milliseconds_for(const Work& work) {
    const std::clock_t start = std::clock();
    work();
    return 1000.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// The mean over features spread through the plate, each resized or moved. Every edit must be valid.
double edit_cost(Model& model, int count, int round) {
    return milliseconds_for([&] {
               for (int n = 0; n < edited_features; ++n) {
                   const int i = 1 + n % 4 + 4 * (n * (count / 4 - 1) / edited_features);
                   const Operation resizing{Operation::Verb::set,
                                            fmt::format("f{}.{}", i, i % 4 == 2 ? "length" : "diameter"),
                                            std::to_string(9 + round % 2)};
                   const Operation moving{Operation::Verb::set, fmt::format("f{}.axis.1.distance", i),
                                          std::to_string(pitch * (1 + i % side_for(count)) + 1 + round % 2)};
                   if (!model.apply({n % 8 < 4 ? resizing : moving}).violations.empty())
                       throw std::logic_error("an edit is not valid");
               }
           }) /
           edited_features;
}

struct Cost {
    double edit = HUGE_VAL, rebuild = HUGE_VAL;
};

Cost cost_among(int count) {
    const std::string text = plate_with(count);
    Cost best;
    for (int round = 0; round < rounds; ++round) {
        Model model;
        best.rebuild = std::min(best.rebuild, milliseconds_for([&] { model = Model::parse(text); }));
        best.edit = std::min(best.edit, edit_cost(model, count, round));
    }
    fmt::print("{:8}  {:8.3f}  {:11.1f}\n", count, best.edit, best.rebuild);
    return best;
}

}  // namespace

int main() {
    fmt::print("Features  Edit, ms  Rebuild, ms\n");
    const Cost small = cost_among(100), large = cost_among(1000);
    const double growth = large.edit / small.edit, saving = large.rebuild / large.edit;
    fmt::print(
        "An edit among 1,000 costs {:.2f} times one among 100, and {:.0f} times less than rebuilding.\n",
        growth, saving);
    return growth <= 2 && saving >= 50 ? 0 : 1;
}
