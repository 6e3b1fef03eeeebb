#include "brep/mesh/triangulation.h"

#include <random>
#include <utility>

#include "brep/tolerance.h"

namespace unmill {

Triangulation::Triangulation(std::array<bool, 2> wraps, const Vec2& weights)
    : wraps_(wraps), weights_(weights) {
    const GridStep across(size, 0), up(0, size);
    const Node low_left = add_node(GridStep::Zero()), high_left = wraps[1] ? low_left : add_node(up);
    const Node low_right = wraps[0] ? low_left : add_node(across);
    const Node high_right = wraps[0] ? high_left : add_node(across + up);
    const Side bottom = add_side(low_left, low_right, across), right = add_side(low_right, high_right, up);
    const Side top = wraps[1] ? bottom ^ 1U : add_side(high_right, high_left, -across);
    const Side left = wraps[0] ? right ^ 1U : add_side(high_left, low_left, -up);
    const Side diagonal = add_side(low_left, high_right, across + up);
    join(bottom, right, diagonal ^ 1U, 0);
    join(diagonal, top, left, 0);
    for (const Side side : {bottom, right, top, left})
        if (next(side ^ 1U) == none) fix(side, {.is_wall = true});
    if (!wraps[1]) rim_nodes_ = static_cast<Node>(nodes_.size());
}

Triangulation::Node Triangulation::add_node(const GridStep& place) {
    nodes_.push_back({place, none});
    return static_cast<Node>(nodes_.size() - 1);
}

Triangulation::Side Triangulation::add_side(Node from, Node to, const GridStep& step) {
    sides_.push_back({step, from});
    sides_.push_back({-step, to});
    return static_cast<Side>(sides_.size() - 2);
}

void Triangulation::join(Side first, Side second, Side third, int winding) {
    sides_[first].next = second;
    sides_[second].next = third;
    sides_[third].next = first;
    for (const Side side : {first, second, third}) nodes_[origin(side)].side = side;
    set_winding(first, winding);
}

void Triangulation::set_winding(Side side, int winding) {
    for (const Side each : {side, next(side), previous(side)}) sides_[each].winding = winding;
}

GridStep Triangulation::step_between(const GridStep& from, const GridStep& to) const {
    GridStep step = to - from;
    for (const int axis : {0, 1})
        if (wraps_[axis]) step[axis] = ((step[axis] + size / 2) & (size - 1)) - size / 2;
    return step;
}

void Triangulation::fix(Side side, const Fence& fence) {
    for (const Side each : {side, side ^ 1U}) {
        SideData& data = sides_[each];
        data.is_fixed = true;
        data.fence = {data.fence.count + (each == side ? fence.count : -fence.count),
                      data.fence.is_wall || fence.is_wall, std::min(data.fence.tag, fence.tag)};
    }
}

Triangulation::Fence Triangulation::release(Side side) {
    sides_[side].is_fixed = sides_[side ^ 1U].is_fixed = false;
    sides_[side ^ 1U].fence = {};
    return std::exchange(sides_[side].fence, {});
}

Triangulation::Node Triangulation::insert(const GridStep& place, Node near) {
    std::minstd_rand chance;  // A walk that chooses its way by a fixed rule may go round in circles.
    Side side = side_from(near);
    GridStep offset = step_between(this->place(near), place);
    const auto advance = [&] {
        offset -= step(side);
        side = next(side);
    };
    for (int passed = 0; passed < 3;) {
        if (turn(step(side), offset) >= 0) {
            ++passed;
        } else {
            offset -= step(side);
            side ^= 1U;
            passed = 0;
            if (chance() % 2 == 0) advance();
        }
        advance();
    }
    for (int i = 0; i < 3; ++i, advance())
        if (offset.isZero()) return origin(side);
    for (int i = 0; i < 3 && turn(step(side), offset) != 0; ++i) advance();
    if (!split_triangle(side, offset)) split_side(side, offset);
    return static_cast<Node>(nodes_.size() - 1);
}

bool Triangulation::split_triangle(Side side, const GridStep& offset) {
    const std::array around{side, next(side), previous(side)};
    const std::array<GridStep, 3> arms{-offset, step(side) - offset, -step(around[2]) - offset};
    for (int i = 0; i < 3; ++i)
        if (turn(arms[i], arms[(i + 1) % 3]) <= 0) return false;
    const Node node = add_node(place(origin(side)) + offset);
    std::array<Side, 3> spokes{};
    for (int i = 0; i < 3; ++i) spokes[i] = add_side(node, origin(around[i]), arms[i]);
    for (int i = 0; i < 3; ++i) join(spokes[i], around[i], spokes[(i + 1) % 3] ^ 1U, winding(side));
    relax({around.begin(), around.end()});
    return true;
}

bool Triangulation::split_side(Side side, const GridStep& offset) {
    const Side back = side ^ 1U;
    const std::array around{next(back), previous(back), next(side), previous(side)};
    const std::array<GridStep, 4> arms{-offset, step(around[0]) - offset, step(side) - offset,
                                       -step(around[3]) - offset};
    for (int i = 0; i < 4; ++i)
        if (turn(arms[i], arms[(i + 1) % 4]) <= 0) return false;
    const Node node = add_node(place(origin(side)) + offset);
    const int inherited = winding(side);
    sides_[back] = {arms[0], node};
    sides_[side] = {offset, origin(side)};
    std::array<Side, 4> spokes{back};
    for (int i = 1; i < 4; ++i) spokes[i] = add_side(node, origin(around[i]), arms[i]);
    for (int i = 0; i < 4; ++i) join(spokes[i], around[i], spokes[(i + 1) % 4] ^ 1U, inherited);
    relax({around.begin(), around.end()});
    return true;
}

bool Triangulation::can_flip(Side side) const {
    const Side back = side ^ 1U;
    return !is_fixed(side) && turn(step(previous(side)), step(next(back))) > 0 &&
           turn(step(previous(back)), step(next(side))) > 0;
}

void Triangulation::flip(Side side) {
    const Side back = side ^ 1U;
    const std::array around{next(back), previous(back), next(side), previous(side)};
    const GridStep across = step(around[1]) + step(around[2]);
    const int inherited = winding(side);
    sides_[side] = {across, origin(around[1])};
    sides_[back] = {-across, origin(around[3])};
    join(side, around[3], around[0], inherited);
    join(back, around[1], around[2], inherited);
}

/// A doubt counts as yes, so every flip is a true gain and flipping ends.
bool Triangulation::is_delaunay(Side side) const {
    const Side back = side ^ 1U;
    double sum = 0, bound = 0;  // of the cotangents of the two angles that face the side
    for (const Side each : {side, back}) {
        const Vec2 in = weighted(step(next(each))), out = weighted(step(previous(each)));
        const auto area = static_cast<double>(turn(step(each), step(next(each))));
        sum -= in.dot(out) / area;
        bound += in.cwiseProduct(out).cwiseAbs().sum() / area;
    }
    return sum >= -Tolerance::roundoff * bound;
}

void Triangulation::relax(std::vector<Side> sides) {
    while (!sides.empty()) {
        const Side side = sides.back();
        sides.pop_back();
        if (is_fixed(side) || is_delaunay(side) || !can_flip(side)) continue;
        flip(side);
        sides.insert(sides.end(), {next(side), previous(side), next(side ^ 1U), previous(side ^ 1U)});
    }
}

}  // namespace unmill
