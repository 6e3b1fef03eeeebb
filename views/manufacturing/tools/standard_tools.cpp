#include "views/manufacturing/tools/tool_list.h"

namespace unmill {

std::string_view standard_tools_text() {
    return R"(# A tool list for `unmill plan --tools FILE`. Lengths are millimetres, or text such as "1/4 in".
format = 1

# Beyond these, a plan warns.
[limits]
corner_radius = 0.5  # the least radius between the walls of a milled feature
hole_depth = 5       # in diameters of the hole
pocket_depth = 4     # in diameters of the cutter
wall = 0.8           # the least thickness
undercut = 0         # the most that material may overhang

# Cubic centimetres a minute: round figures for aluminium on a small machine. They are for a tool of
# diameter 10, and go with the square of the diameter. A tool's own `rate` is taken as it is.
[rates]
drill = 25
flat_drill = 15
counterbore = 8
countersink = 1
face_mill = 3
end_mill = 12
bull_mill = 10
ball_mill = 4
chamfer_mill = 1
slot_cutter = 1.5
dovetail_cutter = 1.5
thread_mill = 0.5
engraver = 2
turning_tool = 80
grooving_tool = 15
boring_bar = 4
threading_tool = 2

# An entry with several sizes is a set, with one tool of each.
[[tools]]
type = "drill"
diameter = [
    { from = 0.5, to = 13, step = 0.1 },
    { from = 13.5, to = 25, step = 0.5 },
    { from = 26, to = 32, step = 1 },
    1.25, 2.05, 26.5,
    { from = "1/16 in", to = "1/2 in", step = "1/64 in" },
    { from = "9/16 in", to = "1 in", step = "1/16 in" },
]
reach_in_diameters = 8

[[tools]]
type = "drill"
name = "long drill"
diameter = [{ from = 1, to = 20, step = 0.5 }, 3.3, 4.2, 6.6, 6.8, 10.2]
reach_in_diameters = 20

[[tools]]
type = "flat_drill"
diameter = [{ from = 1, to = 13, step = 0.1 }, { from = 14, to = 20, step = 1 }]
reach_in_diameters = 5

[[tools]]
type = "counterbore"
diameter = [6, 6.5, 8, 10, 11, 15, 18, 20, 26]
reach_in_diameters = 3

[[tools]]
type = "countersink"
diameter = [6.3, 12.4, 20.5, 31]
angle = [60, 82, 90, 100, 120]

[[tools]]
type = "face_mill"
diameter = 50

[[tools]]
type = "end_mill"
diameter = [0.5, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20]
reach_in_diameters = 3

[[tools]]
type = "end_mill"
name = "long end mill"
diameter = [1, 2, 3, 4, 6, 8, 10, 12, 16, 20]
reach_in_diameters = 8

[[tools]]
type = "bull_mill"
diameter = [3, 4, 6, 8, 10, 12, 16]
corner_radius = [0.5, 1]
reach_in_diameters = 5

[[tools]]
type = "ball_mill"
diameter = [0.5, 1, 2, 3, 4, 6, 8, 10, 12]
reach_in_diameters = 8

[[tools]]
type = "chamfer_mill"
diameter = 12
angle = [60, 90, 120]

[[tools]]
type = "slot_cutter"
diameter = [4, 6, 8, 11, 12.5, 16, 18, 21, 25, 32, 40]
reach_in_diameters = 3

[[tools]]
type = "dovetail_cutter"
diameter = [8, 12, 16, 20, 25, 32]
reach_in_diameters = 1

[[tools]]
type = "thread_mill"
diameter = [1.5, 2.3, 3, 4.5, 6, 8, 12, 16]
reach_in_diameters = 4

[[tools]]
type = "engraver"
diameter = 3

[[tools]]
type = "turning_tool"

[[tools]]
type = "grooving_tool"
width = [0.5, 1, 1.5, 2, 3, 4, 6]
reach = 20

[[tools]]
type = "boring_bar"
diameter = [3, 5, 8, 12, 16, 25, 40]
reach_in_diameters = 6

[[tools]]
type = "threading_tool"
)";
}

}  // namespace unmill
