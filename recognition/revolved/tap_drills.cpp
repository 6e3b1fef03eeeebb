#include <array>

#include "recognition/revolved/revolved.h"

namespace unmill {
namespace {

struct TapDrill {
    const char* thread;
    double diameter;
    double minor_diameter = 0;  ///< At which CAD systems often draw a tapped hole instead.
};

constexpr double basic_minor(double major, double pitch) { return major - 1.082532 * pitch; }

constexpr double inch = 25.4;

// The usual drills for about three quarters of a full thread: metric coarse and fine, then UNC and UNF.
constexpr auto tap_drills = std::to_array<TapDrill>({
    {"M1.6", 1.25, basic_minor(1.6, 0.35)},
    {"M2", 1.6, basic_minor(2, 0.4)},
    {"M2.5", 2.05, basic_minor(2.5, 0.45)},
    {"M3", 2.5, basic_minor(3, 0.5)},
    {"M3.5", 2.9, basic_minor(3.5, 0.6)},
    {"M4", 3.3, basic_minor(4, 0.7)},
    {"M5", 4.2, basic_minor(5, 0.8)},
    {"M6", 5.0, basic_minor(6, 1)},
    {"M8", 6.8, basic_minor(8, 1.25)},
    {"M10", 8.5, basic_minor(10, 1.5)},
    {"M12", 10.2, basic_minor(12, 1.75)},
    {"M14", 12.0, basic_minor(14, 2)},
    {"M16", 14.0, basic_minor(16, 2)},
    {"M18", 15.5, basic_minor(18, 2.5)},
    {"M20", 17.5, basic_minor(20, 2.5)},
    {"M22", 19.5, basic_minor(22, 2.5)},
    {"M24", 21.0, basic_minor(24, 3)},
    {"M27", 24.0, basic_minor(27, 3)},
    {"M30", 26.5, basic_minor(30, 3.5)},
    {"M36", 32.0, basic_minor(36, 4)},
    {"M4x0.5", 3.5},
    {"M5x0.5", 4.5},
    {"M6x0.75", 5.2},
    {"M8x1", 7.0},
    {"M10x1", 9.0},
    {"M10x1.25", 8.8},
    {"M12x1.25", 10.8},
    {"M12x1.5", 10.5},
    {"M14x1.5", 12.5},
    {"M16x1.5", 14.5},
    {"M18x1.5", 16.5},
    {"M20x1.5", 18.5},
    {"M24x2", 22.0},
    {"#1-64 UNC", 0.0595 * inch},
    {"#2-56 UNC", 0.0700 * inch},
    {"#3-48 UNC", 0.0785 * inch},
    {"#4-40 UNC", 0.0890 * inch},
    {"#5-40 UNC", 0.1015 * inch},
    {"#6-32 UNC", 0.1065 * inch},
    {"#8-32 UNC", 0.1360 * inch},
    {"#10-24 UNC", 0.1495 * inch},
    {"#12-24 UNC", 0.1770 * inch},
    {"1/4-20 UNC", 0.2010 * inch},
    {"5/16-18 UNC", 0.2570 * inch},
    {"3/8-16 UNC", 0.3125 * inch},
    {"7/16-14 UNC", 0.3680 * inch},
    {"1/2-13 UNC", 0.4219 * inch},
    {"9/16-12 UNC", 0.4844 * inch},
    {"5/8-11 UNC", 0.5312 * inch},
    {"3/4-10 UNC", 0.6562 * inch},
    {"7/8-9 UNC", 0.7656 * inch},
    {"1-8 UNC", 0.8750 * inch},
    {"#0-80 UNF", 0.0469 * inch},
    {"#2-64 UNF", 0.0700 * inch},
    {"#4-48 UNF", 0.0935 * inch},
    {"#6-40 UNF", 0.1130 * inch},
    {"#8-36 UNF", 0.1360 * inch},
    {"#10-32 UNF", 0.1590 * inch},
    {"1/4-28 UNF", 0.2130 * inch},
    {"5/16-24 UNF", 0.2720 * inch},
    {"3/8-24 UNF", 0.3320 * inch},
    {"7/16-20 UNF", 0.3906 * inch},
    {"1/2-20 UNF", 0.4531 * inch},
    {"9/16-18 UNF", 0.5156 * inch},
    {"5/8-18 UNF", 0.5781 * inch},
    {"3/4-16 UNF", 0.6875 * inch},
});

}  // namespace

std::vector<std::string> threads_tapped_from(double diameter) {
    constexpr double rounding = 0.006;  // drawings give an inch drill to two decimals of a millimetre
    std::vector<std::string> threads;
    for (const TapDrill& drill : tap_drills)
        if (std::min(std::abs(drill.diameter - diameter), std::abs(drill.minor_diameter - diameter)) <=
            rounding)
            threads.emplace_back(drill.thread);
    return threads;
}

}  // namespace unmill
