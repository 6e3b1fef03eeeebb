#include "tests/views/upkeep/blocks.h"

#include <set>

#include "brep/cells/boolean.h"
#include "brep/shapes/sweep.h"
#include "brep/topology/normalise.h"

namespace unmill {
namespace {

constexpr double half = 25;  ///< Of the block's side.

/// The standard distributions differ between libraries, and this does not.
double between(std::mt19937& random, double low, double high) {
    return low + (high - low) * static_cast<double>(random()) / std::mt19937::max();
}

/// At the middle of one side of the block, with z outwards.
Frame random_side(std::mt19937& random) {
    const auto axis = static_cast<int>(random() % 3), turn = static_cast<int>(random() % 2);
    const double outward = random() % 2 == 0 ? 1 : -1, sense = random() % 2 == 0 ? 1 : -1;
    return Frame::from(half * outward * Vec3::Unit(axis), outward * Vec3::Unit(axis),
                       sense * Vec3::Unit((axis + 1 + turn) % 3));
}

Contour polygon_about(const Vec2& centre, double radius, int corners, double phase) {
    std::vector<Vec2> points;
    for (int i = 0; i < corners; ++i) {
        const double angle = phase + full_turn * i / corners;
        points.emplace_back(centre + radius * Vec2(std::cos(angle), std::sin(angle)));
    }
    return Contour::polygon(points);
}

Contour random_section(std::mt19937& random) {
    const std::array sizes{between(random, -14, 14), between(random, -14, 14), between(random, 3, 7),
                           between(random, 3, 7), between(random, 0, full_turn)};
    const auto [x, y, width, length, phase] = sizes;
    const double beyond = half + 1, inset = half - 2 * length;
    switch (random() % 8) {
        case 0: return Contour::rectangle({x - width, y - length}, {x + width, y + length});
        case 1: return Contour::rectangle({x - width, inset}, {x + width, beyond});      // a slot
        case 2: return Contour::rectangle({half - 2 * width, inset}, {beyond, beyond});  // a step
        case 3: return polygon_about({x, y}, width + 2, 3, phase);
        case 4: return polygon_about({x, y}, width + 2, 6, phase);
        case 5: return Contour::polygon({{x, inset}, {x + width, beyond}, {x - width, beyond}});  // a vee
        default: return Contour::circle({x, y}, width);
    }
}

Solid random_tool(std::mt19937& random) {
    const Frame side = random_side(random);
    const Contour section = random_section(random);
    const double depth = random() % 2 == 0 ? 2 * half : between(random, 5, 35);
    return normalise(extrude({section}, -depth, side));
}

bool is_whole(const CutBlock& block) {
    std::set<FaceId> taken;
    for (std::size_t tool = 0; tool < block.tools.size(); ++tool) {
        std::set<SurfaceId> surfaces;
        for (const FaceId face : block.faces[tool]) {
            if (!taken.insert(face).second) return false;
            surfaces.insert(block.solid[face].surface);
        }
        if (surfaces.size() != CutBlock(block.blank, {block.tools[tool]}).faces.front().size()) return false;
    }
    return block.solid.all<Shell>().size() == 1;
}

}  // namespace

CutBlock::CutBlock(Solid stock, std::vector<Solid> cutters)
    : blank(std::move(stock)), tools(std::move(cutters)), faces(tools.size()) {
    Combination cut = boolean(BooleanKind::cut, std::vector{blank}, tools);
    solid = std::move(cut.solid);
    for (const FaceId face : solid.faces()) {
        const std::vector<OperandFace>& origins = cut.face_origins[face];
        if (std::ranges::any_of(origins, [](const OperandFace& one) { return one.operand.index() == 0; }))
            continue;
        for (const OperandFace& origin : origins) faces[origin.operand.index() - 1].push_back(face);
    }
}

Solid CutBlock::without(std::size_t tool) const {
    std::vector<Solid> others = tools;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(tool));
    return others.empty() ? blank : CutBlock(blank, std::move(others)).solid;
}

CutBlock random_block(std::mt19937& random) {
    const std::size_t count = 3 + random() % 6;
    while (true) {
        std::vector<Solid> tools;
        while (tools.size() < count) tools.push_back(random_tool(random));
        CutBlock block(make_box({Vec3::Constant(-half), Vec3::Constant(half)}), std::move(tools));
        if (is_whole(block)) return block;
    }
}

Solid perforated_plate(int columns, int rows) {
    constexpr double pitch = 10, thickness = 5, radius = 2;
    std::vector<Solid> holes;
    for (int i = 1; i <= columns; ++i)
        for (int j = 1; j <= rows; ++j)
            holes.push_back(make_cylinder({{pitch * i, pitch * j, 0}}, radius, thickness));
    const Vec3 size(pitch * (columns + 1), pitch * (rows + 1), thickness);
    return CutBlock(make_box({Vec3::Zero(), size}), std::move(holes)).solid;
}

}  // namespace unmill
